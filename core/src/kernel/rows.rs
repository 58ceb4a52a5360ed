//! The rows of one block, and the operations that need nothing but them and the matches.

use super::Routines;
use super::pass::Lines;
use super::sweep::{EMPTY, Row, Step};
use crate::engine::{Action, Matches, Op};
use crate::score::{Score, for_stored_width, for_width};
use crate::slices::Two;

/// The bytes of a row for a list of `steps`, the one that ends it included. An odd number of vectors
/// keeps equal ends of different rows in different cache sets.
pub fn row_bytes(routines: &Routines, steps: u32) -> u64 {
    u64::from((EMPTY + steps) | 1) * routines.vector_bytes() as u64
}

/// Whoever makes one vouches that the slots and sources of the operations it is given, and the
/// offsets and places of their steps and taps, lie within `memory` and the matches.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    pub routines: &'static Routines,
    pub matches: &'a Matches<'a>,
    pub lines: Lines,
    pub memory: *mut u8,
    pub row_bytes: usize,
}

impl Rows<'_> {
    pub fn row(&self, slot: u32) -> *mut u8 {
        self.memory.wrapping_add(slot as usize * self.row_bytes)
    }

    /// Fills the row of `op`, and that of `next` too if it can. Returns how many it filled.
    pub fn fill(&self, steps: &[Step], op: &Op, next: Option<&Op>) -> u32 {
        let stride = match self.lines {
            Lines::Rows => self.matches.width.bytes(),
            Lines::Columns => self.matches.width.bytes() * self.matches.columns as usize,
        };
        let next = next.filter(|next| {
            !crate::IS_COMPACT && next.action == Action::Row && next.previous == op.slot
        });
        // SAFETY: by the promise of whoever made `self`.
        unsafe {
            if let Some((fill, next)) = self.routines.two_rows.zip(next) {
                fill(steps, stride, &[self.operands(op), self.operands(next)]);
                return 2;
            }
            (self.routines.row)(steps, stride, &[self.operands(op)]);
        }
        1
    }

    fn operands(&self, op: &Op) -> Row {
        let matches = self.matches;
        let line = match self.lines {
            Lines::Rows => matches.index(op.source, 0),
            Lines::Columns => op.source as usize,
        };
        // A lane reads the low bytes of a match, which are all that it has in this phase.
        let spare = matches.width.bytes() - self.routines.width.bytes();
        let low = if cfg!(target_endian = "big") {
            spare
        } else {
            0
        };
        Row {
            previous: self.row(op.previous),
            before: self.row(op.before),
            target: self.row(op.slot),
            matches: matches
                .region
                .start()
                .wrapping_add(line * matches.width.bytes() + low),
        }
    }

    /// The score at an offset in a row.
    pub fn score(&self, slot: u32, offset: u32) -> u64 {
        for_width!(self.routines.width, L => self.score_as::<L>(slot, offset))
    }

    fn score_as<L: Score>(&self, slot: u32, offset: u32) -> u64 {
        // SAFETY: by the promise of whoever made `self`.
        unsafe {
            self.row(slot)
                .add(offset as usize)
                .cast::<L>()
                .read()
                .widen()
        }
    }

    /// Adds the scores at the offsets of `taps` to their places in the matches of the op's edge.
    pub fn tap_insides(&self, taps: &[Two], op: &Op) {
        for_width!(self.routines.width, L => for_stored_width!(self.matches.width, S => self.tap_insides_as::<L, S>(taps, op)));
    }

    fn tap_insides_as<L: Score, S: Score>(self, taps: &[Two], op: &Op) {
        let (row, slot) = (self.matches.row::<S>(op.source), op.slot);
        for &Two(offset, place) in taps {
            if let Some(cell) = row.get(place as usize) {
                cell.set(cell.get().plus(S::narrow(self.score_as::<L>(slot, offset))));
            }
        }
    }
}
