//! The recurrence for a single start in each tree, with every cell kept. Mappings are traced from it.
//!
//! ```text
//! S[i][j] = max(S[i - 1][j], S[i][j - 1], S[before i][before j] + M[place i][place j])
//! ```

use core::cell::Cell;

use crate::base::arena::plain;
use crate::base::build::LINES_TOGETHER;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::scores::{Matrix, Row, Scores};
use crate::base::slices::Slice;
use crate::base::width::{Score, for_width};

/// The first edges of a forest in postorder, told by the last of them.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Prefix {
    /// The prefix without that edge and what lies below it.
    pub before: u32,
    /// That edge's row or column of the matches.
    pub place: u32,
}

plain!(Prefix = 2 * 4);

/// The scores of all prefixes of one forest against all prefixes of another. Each list starts with
/// the empty prefix.
pub struct PrefixTable<'a> {
    pub scores: Scores<'a>,
    pub down: &'a [Prefix],
    pub across: &'a [Prefix],
}

/// One line of the table, and what it reads besides the line above it.
struct Line<'a, S> {
    target: &'a [Cell<S>],
    before: &'a [Cell<S>],
    matches: &'a [Cell<S>],
}

impl PrefixTable<'_> {
    fn line(&self, index: u32) -> Scores<'_> {
        let length = self.across.len();
        self.scores.part(index as usize * length, length)
    }

    /// The score of the first `down` edges of one forest against the first `across` of the other.
    pub fn score(&self, down: u32, across: u32) -> u64 {
        self.line(down).get(across as usize)
    }

    pub fn fill(&self, matches: &Matrix, meter: &mut Meter) -> Result<(), Stop> {
        let is_valid = |prefix: &Prefix| {
            ((prefix.before as usize) < self.across.len()) & (prefix.place < matches.columns)
        };
        if !self
            .across
            .iter()
            .fold(true, |valid, prefix| valid & is_valid(prefix))
        {
            return Err(Stop::Inconsistent);
        }
        self.line(0).clear();
        let (last, mut done) = (self.down.len() as u32 - 1, 0);
        while done < last {
            let count = LINES_TOGETHER.min(last - done);
            for_width!(self.scores.width, S => match count {
                2 => self.fill_lines::<S, 2>(done, matches),
                _ => self.fill_lines::<S, 1>(done, matches),
            });
            meter.count(u64::from(count) * self.across.len() as u64)?;
            done += count;
        }
        Ok(())
    }

    /// Fills the `N` lines below line `done`, whose chains of maxima then overlap. Inlined, the loop
    /// would lose its pointers to the stack.
    #[inline(never)]
    fn fill_lines<S: Score, const N: usize>(&self, done: u32, matches: &Matrix) {
        let lines: [Line<S>; N] = core::array::from_fn(|index| {
            let Prefix { before, place } = self.down.at(done + 1 + index as u32);
            Line {
                target: self.line(done + 1 + index as u32).region.integers(),
                before: self.line(before).region.integers(),
                matches: matches.row(Row(place)).region.integers(),
            }
        });
        let fits = |line: &Line<S>| {
            line.before.len().min(line.target.len()) >= self.across.len()
                && line.matches.len() >= matches.columns as usize
        };
        debug_assert!(lines.iter().all(fits));
        if !lines.iter().all(fits) {
            return;
        }
        let (previous, mut left) = (self.line(done).region.integers::<S>(), [0; N]);
        for (index, (prefix, above)) in self.across.iter().zip(previous).enumerate() {
            let mut above = above.get().widen();
            for (line, left) in lines.iter().zip(&mut left) {
                // SAFETY: `fill` has checked the prefix's indices, and the lines are long enough.
                unsafe {
                    let matched = line
                        .before
                        .get_unchecked(prefix.before as usize)
                        .get()
                        .widen()
                        + line
                            .matches
                            .get_unchecked(prefix.place as usize)
                            .get()
                            .widen();
                    *left = opaque(above.max(matched)).max(*left);
                    above = *left;
                    line.target.get_unchecked(index).set(S::narrow(above));
                }
            }
        }
    }
}

/// See [`crate::kernel::vectors::vector::Vector::opaque`].
#[inline(always)]
fn opaque(value: u64) -> u64 {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    let value = {
        let mut value = value;
        // SAFETY: the assembly is empty.
        unsafe {
            core::arch::asm!("/* {0} */", inout(reg) value, options(pure, nomem, nostack, preserves_flags));
        }
        value
    };
    value
}
