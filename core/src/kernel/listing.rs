//! What a block of lanes needs to know about its window: the same for every row.

use core::slice;

use super::Routines;
use super::pass::{Lines, Pass};
use super::sweep::{EMPTY, MASK_UNIT, Step};
use crate::engine::Extent;
use crate::slices::{Slice, Two};

/// The positions at which a block's lanes start.
#[derive(Clone, Copy)]
pub enum Starts<'a> {
    /// Consecutive ones, from this one.
    From(u32),
    /// These, in order, in a ring. Such a block can neither load a table nor store one.
    Sampled(&'a [u32]),
}

impl Starts<'_> {
    pub fn at(self, lane: u32) -> u32 {
        match self {
            Self::From(first) => first + lane,
            Self::Sampled(starts) => starts.at(lane),
        }
    }
}

/// The most entries in each list.
#[derive(Clone, Copy)]
pub struct Capacity {
    pub steps: u32,
    ends: u32,
    taps: u32,
}

impl Capacity {
    pub fn new(routines: &Routines, window: Extent) -> Self {
        Self {
            // The last is spare: it ends the kernel's loop.
            steps: window.closings + window.overhang + 1,
            ends: window.positions + window.overhang,
            taps: if window.is_ring() {
                routines.lanes
            } else {
                routines.lanes.max(window.closings)
            },
        }
    }

    /// The bytes of a listing: a whole number of cache lines.
    pub fn bytes(self) -> u64 {
        let lists = u64::from(self.steps) * size_of::<Step>() as u64
            + u64::from(self.ends) * 4
            + u64::from(self.taps) * size_of::<Two>() as u64;
        (size_of::<Counts>() as u64 + lists + 63) & !63
    }
}

/// How much of each list is in use. A listing with no ends has yet to be made.
#[repr(C)]
pub struct Counts {
    pub ends: u32,
    pub steps: u32,
    taps: u32,
}

pub struct Listing<'a> {
    pub counts: &'a mut Counts,
    steps: &'a mut [Step],
    /// For each end, counted from the block's first start, the offset of its vector in a row.
    pub offsets: &'a mut [u32],
    /// The offsets in a row of the scores to take out, and where each goes.
    taps: &'a mut [Two],
}

impl Listing<'_> {
    /// # Safety
    /// `memory` is aligned to 4, has `capacity.bytes()` bytes, and is not used by anything else.
    pub unsafe fn at(memory: *mut u8, capacity: Capacity) -> Self {
        // SAFETY: these are the parts that `bytes` adds up. They hold `u32`s alone, so each is
        // aligned and any bytes are values.
        unsafe {
            let steps = memory.add(size_of::<Counts>()).cast::<Step>();
            let offsets = steps.add(capacity.steps as usize).cast::<u32>();
            let taps = offsets.add(capacity.ends as usize).cast::<Two>();
            Self {
                counts: &mut *memory.cast(),
                steps: slice::from_raw_parts_mut(steps, capacity.steps as usize),
                offsets: slice::from_raw_parts_mut(offsets, capacity.ends as usize),
                taps: slice::from_raw_parts_mut(taps, capacity.taps as usize),
            }
        }
    }

    /// The steps, and after them the one that ends the kernel's loop.
    pub fn steps(&self) -> &[Step] {
        self.steps.part(0, self.counts.steps + 1)
    }

    pub fn taps(&self) -> &[Two] {
        self.taps.part(0, self.counts.taps)
    }

    pub fn make(&mut self, pass: &Pass, starts: Starts) {
        self.list_steps(pass, starts);
        self.counts.taps = 0;
        if let Starts::From(first) = starts {
            self.point_at_givens(pass, first);
            self.list_taps(pass, first);
        }
    }

    /// Lists the tokens that close an edge which opens at or after the first start.
    fn list_steps(&mut self, pass: &Pass, starts: Starts) {
        let (window, lanes, vector) = (
            pass.window,
            pass.routines.lanes,
            pass.routines.vector_bytes() as u32,
        );
        let (first, last) = (starts.at(0), starts.at(lanes - 1));
        let tokens = window.tokens(pass.side);
        // A ring is unrolled until the last lane has gone all the way round.
        let laps = match window.is_ring {
            true => [tokens.part(first, window.positions), tokens.part(0, last)],
            false => [tokens.part(first, window.positions - 1), &[]],
        };
        let (steps, offsets) = (&mut *self.steps, &mut *self.offsets);
        let (mut index, mut count) = (0u32, 0);
        offsets.put(0, EMPTY * vector);
        for lap in laps {
            for token in lap {
                // Written whether or not it counts, which spares a branch that cannot be predicted.
                let opens = index.saturating_sub(token.back);
                steps.put(
                    count,
                    Step {
                        before: offsets.at(opens),
                        mask: opens,
                        place: token.place,
                    },
                );
                count += u32::from(token.back <= index);
                index += 1;
                offsets.put(index, (EMPTY + count) * vector);
            }
        }
        steps.put(count, Step::default());
        for step in steps.iter_mut().take(count as usize) {
            let started = match starts {
                Starts::From(_) => (step.mask + 1).min(lanes),
                Starts::Sampled(starts) => {
                    starts.partition_point(|&start| start <= first + step.mask) as u32
                }
            };
            step.mask = started * pass.routines.width.bytes() as u32 * MASK_UNIT;
        }
        (self.counts.ends, self.counts.steps) = (index + 1, count);
    }

    /// A given token's score is read, like any other, from the row `before`, plus column 0.
    fn point_at_givens(&mut self, pass: &Pass, first: u32) {
        let (positions, vector) = (pass.window.positions, pass.routines.vector_bytes() as u32);
        let Some(tokens) = pass.window.given_tokens(pass.side) else {
            return;
        };
        for (given, token) in (0..).zip(tokens) {
            let mut index = token
                .checked_sub(first)
                .unwrap_or(token + positions - first);
            while index + 1 < self.counts.ends {
                let step = (self.offsets.at(index) >> vector.trailing_zeros()) - EMPTY;
                self.steps.put(
                    step,
                    Step {
                        before: given * vector,
                        ..self.steps.at(step)
                    },
                );
                index += positions;
            }
        }
    }

    /// The offset in a row of a lane's score for the interval that stops at `end`.
    pub fn offset(&self, pass: &Pass, lane: u32, end: u32) -> u32 {
        self.offsets.at(end) + lane * pass.routines.width.bytes() as u32
    }

    fn list_taps(&mut self, pass: &Pass, first: u32) {
        let (positions, lanes) = (pass.window.positions, pass.routines.lanes);
        let mut tap = |lane: u32, length: u32, target: u32| {
            self.taps.put(
                self.counts.taps,
                Two(self.offset(pass, lane, lane + length), target),
            );
            self.counts.taps += 1;
        };
        if pass.lines == Lines::Rows {
            let tokens = pass.window.tokens(pass.side);
            for lane in 0..lanes {
                let opener = tokens.at((first + lane).checked_sub(1).unwrap_or(positions - 1));
                if opener.tap != 0 {
                    tap(lane, positions - 1 - opener.back, opener.tap);
                }
            }
        } else {
            for (index, forest) in (0..).zip(pass.givens.forests) {
                let lane = forest.start.wrapping_sub(first);
                if forest.read_on == pass.side && lane < lanes {
                    tap(lane, forest.end - forest.start, index);
                }
            }
        }
    }
}
