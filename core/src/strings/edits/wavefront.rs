//! The edit distances between the prefixes of two similar strings (Ukkonen, 1985).
//!
//! Along a diagonal, where j - i is fixed, the distance between i symbols of A and j of B never
//! falls. So it is enough to know how far each number of edits reaches on each diagonal. Only the
//! diagonals from which the strings' ends can still be met within the most edits are filled.

use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::slices::Slice;
use crate::strings::spelling::{Spelling, Text};

const UNREACHED: i32 = i32::MIN / 2;

pub struct Wavefront<'a> {
    /// A row of `width` diagonals for each number of edits: the largest i, as the bits of an `i32`.
    reach: &'a mut [u32],
    width: u32,
}

impl<'a> Wavefront<'a> {
    pub fn bytes_for(most: u64) -> u64 {
        4 * (most + 1) * (2 * most + 5) + 8
    }

    /// Room for up to `most` string edits.
    pub fn new(most: u32, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        let width = 2 * most + 5;
        let reach = arena.array((most + 1) * width)?;
        Ok(Self { reach, width })
    }

    fn place(&self, edits: u32, diagonal: i32) -> u32 {
        (edits * self.width + self.width / 2).wrapping_add_signed(diagonal)
    }

    /// Fills the row for `edits`, after those for fewer. The lengths differ by at most `most`.
    pub fn fill(&mut self, [a, b]: [Text; 2], spelling: Spelling, edits: u32, most: u32) {
        let (n, m) = (a.len() as i32, b.len() as i32);
        let (spent, left) = (edits as i32, (most - edits) as i32);
        let low = (-spent).max(m - n - left).max(-n);
        let high = spent.min(m - n + left).min(m);
        let substitution = i32::from(spelling == Spelling::Darts);
        for diagonal in [low - 2, low - 1, high + 1, high + 2] {
            self.reach
                .put(self.place(edits, diagonal), UNREACHED as u32);
        }
        for diagonal in low..high + 1 {
            let mut i = edits.checked_sub(1).map_or(0, |fewer| {
                let before = |shift| self.reach.at(self.place(fewer, diagonal + shift)) as i32;
                before(-1).max(before(0) + substitution).max(before(1) + 1)
            });
            let end = n.min(m - diagonal);
            while i < end {
                let differ = a.eight(i as u32) ^ b.eight((i + diagonal) as u32);
                i += (differ.trailing_zeros() / 8) as i32;
                if differ != 0 {
                    break;
                }
            }
            self.reach
                .put(self.place(edits, diagonal), i.min(end) as u32);
        }
    }

    /// Whether i symbols of A and j of B are within `edits`. The row is filled, and what remains of
    /// the most edits covers the difference in length of the rest.
    #[inline]
    pub fn reaches(&self, i: u32, j: u32, edits: u32) -> bool {
        i.abs_diff(j) <= edits
            && self.reach.at(self.place(edits, j as i32 - i as i32)) as i32 >= i as i32
    }
}
