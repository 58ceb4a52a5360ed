//! What a block of lanes needs to know about its window: the same for every strip.
//!
//! ```text
//! a strip:   | supplied | supplied | entry | step | step | ...
//! ```
//!
//! The steps are the tokens that close an edge which opens at or after the block's first start.

use core::ops::Range;
use core::slice;

use super::pass::Pass;
use super::window::Extent;
use crate::base::IS_COMPACT;
use crate::base::arena::LINE;
use crate::base::slices::{Slice, Two};
use crate::kernel::Routines;
use crate::kernel::loops::recurrence::Step;
use crate::kernel::programs::strips::Axis;
use crate::kernel::vectors::vector::Mask;

/// The index in a strip of the entry, which holds the empty intervals.
pub const ENTRY: u32 = 2;

/// The most entries in each list.
#[derive(Clone, Copy)]
pub struct Capacity {
    pub steps: u32,
    ends: u32,
    records: u32,
}

impl Capacity {
    pub fn new(routines: &Routines, window: Extent) -> Self {
        // A ring is unrolled until the last lane has gone all the way round.
        let overhang = u32::from(window.is_ring()) * routines.lanes;
        Self {
            // One is spare, since a step is written before it is known to count.
            steps: window.steps + overhang + 1,
            ends: window.positions + overhang,
            records: if window.is_ring() {
                routines.lanes
            } else {
                routines.lanes.max(window.steps)
            },
        }
    }

    /// The bytes of a list: a whole number of lines.
    pub fn bytes(self) -> u64 {
        let lists = u64::from(self.steps) * size_of::<Step>() as u64
            + u64::from(self.ends) * size_of::<u32>() as u64
            + u64::from(self.records) * size_of::<Two>() as u64;
        (size_of::<Counts>() as u64 + lists).next_multiple_of(LINE as u64)
    }
}

/// How much of each list is in use. A list with no ends has yet to be made.
#[repr(C)]
pub struct Counts {
    pub ends: u32,
    pub steps: u32,
    records: u32,
}

pub struct StepList<'a> {
    pub counts: &'a mut Counts,
    steps: &'a mut [Step],
    /// For each end, counted from the block's first start, the offset of its vector in a strip.
    pub offsets: &'a mut [u32],
    /// The offsets in a strip of the scores to record, and where each goes.
    records: &'a mut [Two],
}

impl StepList<'_> {
    /// # Safety
    /// `memory` is aligned to 4, has `capacity.bytes()` bytes, and is not used by anything else.
    /// Either it holds a list, or [`make`](Self::make) is called first.
    pub unsafe fn at(memory: *mut u8, capacity: Capacity) -> Self {
        // SAFETY: these are the parts that `bytes` adds up. They hold `u32`s alone, so each is
        // aligned and any bytes are values.
        unsafe {
            let steps = memory.add(size_of::<Counts>()).cast::<Step>();
            let offsets = steps.add(capacity.steps as usize).cast::<u32>();
            let records = offsets.add(capacity.ends as usize).cast::<Two>();
            Self {
                counts: &mut *memory.cast(),
                steps: slice::from_raw_parts_mut(steps, capacity.steps as usize),
                offsets: slice::from_raw_parts_mut(offsets, capacity.ends as usize),
                records: slice::from_raw_parts_mut(records, capacity.records as usize),
            }
        }
    }

    pub fn steps(&self) -> &[Step] {
        self.steps.part(0, self.counts.steps)
    }

    pub fn records(&self) -> &[Two] {
        self.records.part(0, self.counts.records)
    }

    /// Lists the block whose lanes start at the positions from `first` on.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn make(&mut self, pass: &Pass, first: u32) {
        self.list_steps(pass, first);
        self.point_at_supplied(pass, first);
        self.list_records(pass, first);
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn list_steps(&mut self, pass: &Pass, first: u32) {
        let (extent, routines) = (pass.window.extent, pass.routines);
        let (lanes, vector) = (routines.lanes, routines.vector_bytes());
        let tokens = pass.window.tokens(pass.side);
        let laps = match extent.is_ring() {
            true => [
                tokens.part(first, extent.positions),
                tokens.part(0, first + lanes - 1),
            ],
            false => [tokens.part(first, extent.positions - 1), &[]],
        };
        // A lap has no more ends and steps than the capacity that its window gave.
        let (ends, offsets) = (self.offsets.len(), self.offsets.as_mut_ptr());
        let Range {
            start: mut step,
            end: steps_end,
        } = self.steps.as_mut_ptr_range();
        let (mut index, mut offset) = (0u32, ENTRY * vector as u32);
        let all_lanes = Mask::new(vector, vector);
        for &lap in &laps {
            for token in lap {
                debug_assert!(step < steps_end && (index as usize) < ends);
                let counts = token.back <= index;
                // SAFETY: by the capacity above; and `opens` is at most `index`.
                unsafe {
                    offsets.add(index as usize).write(offset);
                    // A large processor writes it either way, which spares a branch that cannot be
                    // predicted.
                    if counts || !IS_COMPACT {
                        let opens = index.saturating_sub(token.back);
                        step.write(Step {
                            before: offsets.add(opens as usize).read(),
                            mask: match IS_COMPACT && opens >= lanes {
                                true => all_lanes,
                                false => started_by(routines, opens),
                            },
                            place: token.place,
                        });
                        step = step.add(counts.into());
                        offset += u32::from(counts) * vector as u32;
                    }
                }
                index += 1;
            }
        }
        self.offsets.put(index, offset);
        (self.counts.ends, self.counts.steps) =
            (index + 1, (offset >> vector.trailing_zeros()) - ENTRY);
    }

    /// The step of a supplied token reads its scores from the head of the strip `before`, and adds
    /// place 0 of the matches, which holds zeros.
    fn point_at_supplied(&mut self, pass: &Pass, first: u32) {
        let positions = pass.window.extent.positions;
        let vector = pass.routines.vector_bytes() as u32;
        let Some(tokens) = pass.window.supplied_tokens(pass.side) else {
            return;
        };
        for (supplied, &token) in (0..).zip(&tokens) {
            let mut index = token
                .checked_sub(first)
                .unwrap_or(token + positions - first);
            while index + 1 < self.counts.ends {
                let step = (self.offsets.at(index) >> vector.trailing_zeros()) - ENTRY;
                if let Some(step) = self.steps.get_mut(step as usize) {
                    step.before = supplied * vector;
                }
                index += positions;
            }
        }
    }

    /// The offset in a strip of a lane's score for its interval of `length` tokens.
    pub fn offset(&self, pass: &Pass, lane: u32, length: u32) -> u32 {
        self.offsets.at(lane + length) + lane * pass.routines.width.bytes() as u32
    }

    fn list_records(&mut self, pass: &Pass, first: u32) {
        let (positions, lanes) = (pass.window.extent.positions, pass.routines.lanes);
        self.counts.records = 0;
        let mut record = |lane: u32, length: u32, target: u32| {
            let offset = self.offset(pass, lane, length);
            self.records.put(self.counts.records, Two(offset, target));
            self.counts.records += 1;
        };
        if pass.axis == Axis::Rows {
            let tokens = pass.window.tokens(pass.side);
            for lane in 0..lanes {
                let opener = tokens.at((first + lane).checked_sub(1).unwrap_or(positions - 1));
                if opener.recorded != 0 {
                    record(lane, positions - 1 - opener.back, opener.recorded);
                }
            }
        } else {
            for (index, forest) in (0..).zip(pass.supplied.forests) {
                let lane = forest.start.wrapping_sub(first);
                if forest.read_on == pass.side && lane < lanes {
                    record(lane, forest.end - forest.start, index);
                }
            }
        }
    }
}

/// The lanes that have started by this many tokens after the first.
#[cfg_attr(target_os = "none", inline(never), cold)]
#[cfg_attr(not(target_os = "none"), inline(always))]
fn started_by(routines: &Routines, tokens: u32) -> Mask {
    let lanes = (tokens + 1).min(routines.lanes) as usize;
    Mask::new(routines.vector_bytes(), lanes * routines.width.bytes())
}
