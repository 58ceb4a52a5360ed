//! Running a program on one block of a window.

use core::ptr;

use super::pass::Pass;
use super::step_list::{Capacity, ENTRY, StepList};
use super::window::Extent;
use crate::base::Side;
use crate::base::arena::LINE;
use crate::base::error::Stop;
use crate::base::slices::{Slice, Two, span};
use crate::kernel::Routines;
use crate::kernel::loops::recurrence::Masking;
use crate::kernel::loops::tiles::TileMove;
use crate::kernel::programs::program::{Action, Op};
use crate::kernel::programs::strips::{NO_ENDS, Strips, strip_bytes};

/// The memory that one thread needs for a program of `slots` slots: a step list, then the strips.
pub fn scratch_bytes(routines: &Routines, window: Extent, slots: u32) -> u64 {
    let capacity = Capacity::new(routines, window);
    let strips = strip_bytes(routines, ENTRY + capacity.steps) * u64::from(slots);
    (capacity.bytes() + strips).next_multiple_of(LINE as u64)
}

/// A thread's part in a pass. It exists only for a pass whose bounds have been checked.
pub struct Worker<'a> {
    pass: &'a Pass<'a>,
    capacity: Capacity,
    scratch: *mut u8,
    strips: Strips<'a>,
}

impl<'a> Worker<'a> {
    /// # Safety
    /// `pass.is_in_bounds` holds, and `scratch` is a part of its workers' region that nothing else uses.
    pub unsafe fn new(pass: &'a Pass<'a>, scratch: *mut u8) -> Self {
        let (routines, vector) = (pass.routines, pass.routines.vector_bytes());
        let capacity = Capacity::new(routines, pass.window.extent);
        let strips = Strips {
            routines,
            masking: Masking::Starts,
            period: vector,
            matches: pass.matches,
            axis: pass.axis,
            memory: scratch.wrapping_add(capacity.bytes() as usize),
            strip_bytes: strip_bytes(routines, ENTRY + capacity.steps) as usize,
            head: ENTRY as usize * vector,
        };
        // SAFETY: the scratch has the zero strip.
        unsafe { ptr::write_bytes(strips.memory, 0, strips.strip_bytes) };
        Self {
            pass,
            capacity,
            scratch,
            strips,
        }
    }

    /// Runs the program on a block. `filled` hears of strips as they are filled.
    ///
    /// # Safety
    /// The window has that block, and no other thread is running it.
    pub unsafe fn run(
        &self,
        block: u32,
        filled: &mut dyn FnMut(u32) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let (pass, first) = (self.pass, block * self.pass.routines.lanes);
        let kept = pass.kept_lists.place(pass, block);
        // SAFETY: the scratch is this thread's, and a kept list is its block's.
        let mut list = unsafe { StepList::at(kept.unwrap_or(self.scratch), self.capacity) };
        if kept.is_none() || list.counts.ends == 0 {
            list.make(pass, first);
        }
        let strips = &self.strips;
        Block {
            pass,
            list: &list,
            first,
            strips,
        }
        .run(filled)
    }
}

struct Block<'a> {
    pass: &'a Pass<'a>,
    list: &'a StepList<'a>,
    /// The position at which the first lane starts.
    first: u32,
    strips: &'a Strips<'a>,
}

impl Block<'_> {
    #[cfg_attr(target_os = "none", inline(never))]
    fn run(&self, filled: &mut dyn FnMut(u32) -> Result<(), Stop>) -> Result<(), Stop> {
        let (pass, routines) = (self.pass, self.pass.routines);
        let (mut ops, mut forest) = (pass.program.ops(), pass.supplied.first_forest);
        while let Some((op, rest)) = ops.split_first() {
            ops = rest;
            match op.action {
                Action::Grow => {
                    let mut companion = self.strips.companion(op, rest.first());
                    if pass.window.second_supplied.is_some() {
                        // Two strips with one `before` would need its head for different scores.
                        companion = companion.filter(|next| next.before != op.before);
                        for op in [op].into_iter().chain(companion) {
                            self.supply(op, forest);
                            forest += 1;
                        }
                    }
                    self.strips
                        .fill(self.list.steps(), op, companion, [NO_ENDS, NO_ENDS]);
                    ops = rest
                        .get(usize::from(companion.is_some())..)
                        .unwrap_or_default();
                    filled(1 + u32::from(companion.is_some()))?;
                }
                Action::Load => self.move_tiles(op, routines.load_tile),
                Action::LoadTurned => self.move_tiles(op, routines.load_turned_tile),
                Action::Store => self.move_tiles(op, routines.store_tile),
                Action::LoadPacked | Action::StorePacked => self.move_packed(op),
                Action::RecordInsides => self.strips.record_insides(self.list.records(), op),
                Action::RecordLaps => self.record_laps(op),
                Action::RecordSupplied => self.record_supplied(op),
            }
        }
        Ok(())
    }

    /// Copies the two supplied vectors of a forest to the head of the strip `before`.
    #[cfg_attr(target_os = "none", inline(never))]
    fn supply(&self, op: &Op, forest: u32) {
        let (routines, supplied) = (self.pass.routines, &self.pass.supplied);
        for token in 0..2 {
            let lane = supplied.index(forest, token * supplied.positions + self.first);
            let target = self.strips.start(op.before);
            // SAFETY: the forest has scores for all the window's positions, and a strip's head has
            // two vectors.
            unsafe {
                ptr::copy_nonoverlapping(
                    supplied
                        .scores
                        .region
                        .start()
                        .add(lane * routines.width.bytes()),
                    target.add(token as usize * routines.vector_bytes()),
                    routines.vector_bytes(),
                );
            }
        }
    }

    /// The block's tiles in a table, by their distance.
    #[inline(always)]
    fn tiles(&self, table: u32) -> impl Fn(u32) -> *mut u8 + use<> {
        let (pass, routines, extent) = (self.pass, self.pass.routines, self.pass.window.extent);
        let skipped = table as usize * extent.table_bytes(routines) as usize;
        let table = pass.tables.start().wrapping_add(skipped);
        let tile_bytes = routines.lanes as usize * routines.vector_bytes();
        let (side, block) = (pass.side, routines.block_of(self.first));
        let blocks = extent.blocks(routines);
        move |distance| table.wrapping_add(extent.tile(blocks, side, block, distance) * tile_bytes)
    }

    fn move_tiles(&self, op: &Op, routine: unsafe fn(TileMove)) {
        let lanes = self.pass.routines.lanes as usize;
        let count = self.pass.routines.block_of(self.list.counts.ends);
        let (tile_at, strip) = (self.tiles(op.argument), self.strips.start(op.slot));
        let offsets = span(self.list.offsets, 0, count as usize * lanes).as_ptr();
        let mut tile = tile_at(count - 1);
        for distance in (0..count).rev() {
            let next = tile_at(distance.saturating_sub(1));
            let offsets = offsets.wrapping_add(distance as usize * lanes);
            // SAFETY: the table is checked, and the block has an offset for each end of its tiles.
            unsafe {
                routine(TileMove {
                    tile,
                    next,
                    strip,
                    offsets,
                })
            };
            tile = next;
        }
    }

    /// A strip has no more vectors than ends, so as it stands it fits the block's own tiles.
    #[cfg_attr(target_os = "none", inline(never))]
    fn move_packed(&self, op: &Op) {
        let (lanes, vector) = (self.pass.routines.lanes, self.pass.routines.vector_bytes());
        let (count, mut done, mut distance) = (self.list.counts.steps + 1, 0, 0);
        let (tile_at, strip) = (self.tiles(op.argument), self.strips.start(op.slot));
        // On the right, the tiles of a block lie one after another.
        let run = if self.pass.side == Side::Right {
            count
        } else {
            lanes
        };
        while done < count {
            let tile = tile_at(distance);
            let strip = strip.wrapping_add((ENTRY + done) as usize * vector);
            let (from, to) = if op.action == Action::LoadPacked {
                (tile, strip)
            } else {
                (strip, tile)
            };
            // SAFETY: the table is checked, and the vectors are within the strip and the tile.
            unsafe { ptr::copy_nonoverlapping(from, to, run.min(count - done) as usize * vector) };
            (done, distance) = (done + run, distance + 1);
        }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn record_laps(&self, op: &Op) {
        let (pass, window) = (self.pass, self.pass.window);
        for lane in 0..pass.routines.lanes {
            let start = self.first + lane;
            let (position, length) = match window.extent.is_ring() {
                true => (window.seen_from(pass.side, start), window.extent.positions),
                false if start == window.whole_line(pass.side) => (0, window.length),
                false => continue,
            };
            if position < window.length && pass.laps.places.at(position) != u32::MAX {
                let score = self
                    .strips
                    .score(op.slot, self.list.offset(pass, lane, length));
                pass.laps
                    .scores
                    .set(pass.laps.places.at(position) as usize, score);
            }
        }
    }

    fn record_supplied(&self, op: &Op) {
        let supplied = &self.pass.supplied;
        for &Two(offset, forest) in self.list.records() {
            let score = self.strips.score(op.slot, offset);
            supplied
                .scores
                .set(supplied.index(forest, op.argument), score);
        }
    }
}
