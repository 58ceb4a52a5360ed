//! The strips of one block, and the operations that need nothing but them and the matches.

use core::ptr;

use super::program::{Action, Op};
use crate::base::IS_COMPACT;
use crate::base::scores::{Matrix, Row};
use crate::base::slices::Two;
use crate::base::width::{Score, for_width, specialised};
use crate::kernel::Routines;
use crate::kernel::loops::recurrence::{Masking, Operands, Step};
use crate::kernel::vectors::vector::Mask;

/// Which way an edge's *line* runs through the table of matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    /// The arguments of a program are rows, and the places of steps are columns.
    Rows,
    /// The other way round.
    Columns,
}

/// The bytes of a strip of `vectors` vectors. An odd number keeps the same step of different strips
/// in different sets of the cache.
pub fn strip_bytes(routines: &Routines, vectors: u32) -> u64 {
    u64::from(vectors | 1) * routines.vector_bytes() as u64
}

/// Whoever makes one vouches that the slots and arguments of the operations it is given, and the
/// offsets and places of their steps and records, lie within `memory` and the matches.
#[derive(Clone, Copy)]
pub struct Strips<'a> {
    pub routines: &'static Routines,
    pub masking: Masking,
    /// With lanes by level: the bytes in which the program's levels repeat.
    pub period: usize,
    pub matches: &'a Matrix<'a>,
    pub axis: Axis,
    pub memory: *mut u8,
    pub strip_bytes: usize,
    /// The bytes of a strip before its entry.
    pub head: usize,
}

/// Where a strip's entry comes from and where its last vector goes: see [`Operands`].
pub type Ends = (*const u8, *mut u8);
pub const NO_ENDS: Ends = (ptr::null(), ptr::null_mut());

impl Strips<'_> {
    #[inline(always)]
    pub fn start(&self, slot: u32) -> *mut u8 {
        self.memory.wrapping_add(slot as usize * self.strip_bytes)
    }

    /// `next`, if it can be filled at once with `op`.
    #[inline(always)]
    pub fn companion<'o>(&self, op: &Op, next: Option<&'o Op>) -> Option<&'o Op> {
        let follows = |next: &&Op| next.action == Action::Grow && next.previous == op.slot;
        next.filter(|next| !IS_COMPACT && self.routines.fill_two.is_some() && follows(next))
    }

    /// Fills the strip of `op`, and that of its [`companion`](Self::companion).
    #[inline(always)]
    pub fn fill(&self, steps: &[Step], op: &Op, companion: Option<&Op>, ends: [Ends; 2]) {
        let (matches, masking) = (self.matches, self.masking as usize & 1);
        let stride = match self.axis {
            Axis::Rows => matches.width().bytes(),
            Axis::Columns => matches.width().bytes() * matches.columns as usize,
        };
        let first = self.operands(op, ends[0]);
        // SAFETY: by the promise of whoever made `self`.
        unsafe {
            match self.routines.fill_two.as_ref().zip(companion) {
                Some((fill, next)) => {
                    fill[masking](steps, stride, &[first, self.operands(next, ends[1])])
                }
                None => self.routines.fill_one[masking](steps, stride, &[first]),
            }
        }
    }

    #[inline(always)]
    fn operands(&self, op: &Op, (entry, exit): Ends) -> Operands {
        let (matches, lane_bytes) = (self.matches, self.routines.width.bytes());
        let line = match self.axis {
            Axis::Rows => op.argument as usize * matches.columns as usize,
            Axis::Columns => op.argument as usize,
        };
        // A lane reads the low bytes of a match, which are all that it has in this phase.
        let spare = matches.width().bytes() - lane_bytes;
        let low = usize::from(cfg!(target_endian = "big")) * spare;
        let first_match = matches.scores.region.start().wrapping_add(low);
        Operands {
            previous: self.start(op.previous).wrapping_add(self.head),
            target: self.start(op.slot).wrapping_add(self.head),
            before: self.start(op.before),
            matches: first_match.wrapping_add(line * matches.width().bytes()),
            entry,
            exit,
            mask: match IS_COMPACT {
                true => Mask::default(),
                false => Mask::new(self.period, (usize::from(op.level) + 1) * lane_bytes),
            },
        }
    }

    /// The score at an offset in a strip.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn score(&self, slot: u32, offset: u32) -> u64 {
        let lane = self.start(slot).wrapping_add(offset as usize);
        // SAFETY: by the promise of whoever made `self`.
        for_width!(self.routines.width, L => unsafe { lane.cast::<L>().read().widen() })
    }

    /// Adds the score at the offset of each record to its place in the row of `op`.
    pub fn record_insides(&self, records: &[Two], op: &Op) {
        let (row, width) = (self.matches.row(Row(op.argument)), self.routines.width);
        let level = u32::from(op.level) * width.bytes() as u32;
        if IS_COMPACT || row.width != width {
            for &Two(offset, place) in records {
                row.add(place as usize, self.score(op.slot, offset + level));
            }
            return;
        }
        let lanes = self.start(op.slot).wrapping_add(level as usize);
        specialised(
            width,
            #[inline(always)]
            |width| {
                for &Two(offset, place) in records {
                    let lane = lanes.wrapping_add(offset as usize);
                    // SAFETY: by the promise of whoever made `self`.
                    let score = for_width!(width, L => unsafe { lane.cast::<L>().read().widen() });
                    row.of_width(width).add(place as usize, score);
                }
            },
        );
    }
}
