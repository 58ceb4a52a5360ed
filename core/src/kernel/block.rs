//! Running a program on one block of lanes.

use core::ptr;

use super::Routines;
use super::listing::{Capacity, Listing, Starts};
use super::pass::Pass;
use super::rows::{Rows, row_bytes};
use super::sweep::{EMPTY, TileMove};
use crate::engine::{Action, Extent, Op};
use crate::error::Stop;

use crate::slices::{Two, span};

/// The memory that one thread needs for a program of `slots` slots: a listing, then the rows.
pub fn scratch_bytes(routines: &Routines, window: Extent, slots: u32) -> u64 {
    let capacity = Capacity::new(routines, window);
    (capacity.bytes() + row_bytes(routines, capacity.steps) * u64::from(slots) + 63) & !63
}

/// A thread's part in a pass. It exists only for a pass whose bounds have been checked.
pub struct Worker<'a> {
    pass: &'a Pass<'a>,
    capacity: Capacity,
    scratch: *mut u8,
    rows: Rows<'a>,
}

impl<'a> Worker<'a> {
    /// # Safety
    /// `pass.is_in_bounds` holds, and `scratch` is a part of its workers' region that nothing else uses.
    pub unsafe fn new(pass: &'a Pass<'a>, scratch: *mut u8) -> Self {
        let capacity = Capacity::new(pass.routines, pass.extent());
        let rows = Rows {
            routines: pass.routines,
            matches: pass.matches,
            lines: pass.lines,
            memory: scratch.wrapping_add(capacity.bytes() as usize),
            row_bytes: row_bytes(pass.routines, capacity.steps) as usize,
        };
        // SAFETY: the scratch has the zero row.
        unsafe { ptr::write_bytes(rows.memory, 0, rows.row_bytes) };
        Self {
            pass,
            capacity,
            scratch,
            rows,
        }
    }

    /// Runs the program on the pass's `index`-th block. `filled` hears of rows as they are filled.
    ///
    /// # Safety
    /// The pass has that block, and no other thread is running it.
    pub unsafe fn run(
        &mut self,
        index: u32,
        filled: &mut dyn FnMut(u32) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let (pass, starts) = (self.pass, self.pass.starts(index));
        let kept = match starts {
            Starts::From(first) if !crate::IS_COMPACT => pass.listings.place(pass, first),
            _ => None,
        };
        // SAFETY: the scratch is this thread's, and a kept listing is its block's.
        let mut listing = unsafe { Listing::at(kept.unwrap_or(self.scratch), self.capacity) };
        if kept.is_none() || listing.counts.ends == 0 {
            listing.make(pass, starts);
        }
        Block {
            pass,
            listing,
            starts,
            rows: &self.rows,
        }
        .run(filled)
    }
}

struct Block<'a> {
    pass: &'a Pass<'a>,
    listing: Listing<'a>,
    starts: Starts<'a>,
    rows: &'a Rows<'a>,
}

impl Block<'_> {
    fn run(&self, filled: &mut dyn FnMut(u32) -> Result<(), Stop>) -> Result<(), Stop> {
        let routines = self.pass.routines;
        let mut ops = self.pass.program.ops();
        while let Some((op, rest)) = ops.split_first() {
            ops = rest;
            match op.action {
                Action::Row => {
                    self.supply_givens(op);
                    // Each row has givens of its own, so in a cluster rows go one at a time.
                    let next = rest.first().filter(|_| self.pass.window.down.is_none());
                    let count = self.rows.fill(self.listing.steps(), op, next);
                    ops = rest.get(count as usize - 1..).unwrap_or_default();
                    filled(count)?;
                }
                Action::Load => self.move_tiles(op, routines.load_tile),
                Action::LoadTurned => self.move_tiles(op, routines.load_turned_tile),
                Action::Store => self.move_tiles(op, routines.store_tile),
                Action::LoadPacked | Action::StorePacked => self.move_packed(op),
                Action::TapInsides => self.rows.tap_insides(self.listing.taps(), op),
                Action::TapRootings => self.tap_rootings(op),
                Action::TapForests => self.tap_forests(op),
            }
        }
        Ok(())
    }

    fn supply_givens(&self, op: &Op) {
        let (routines, givens) = (self.pass.routines, &self.pass.givens);
        for given in 0..if self.pass.window.down.is_some() {
            2
        } else {
            0
        } {
            let line = 2 * (op.source - givens.first_edge) as usize + given;
            let lane = line * givens.positions as usize + self.starts.at(0) as usize;
            // SAFETY: the edge has givens for all the window's positions, and a row starts with two
            // vectors for them.
            unsafe {
                let source = givens.region.start().add(lane * routines.width.bytes());
                let target = self
                    .rows
                    .row(op.before)
                    .add(given * routines.vector_bytes());
                ptr::copy_nonoverlapping(source, target, routines.vector_bytes());
            }
        }
    }

    fn tile(&self, table: u32, distance: u32) -> *mut u8 {
        let (pass, routines, extent) = (self.pass, self.pass.routines, self.pass.extent());
        let tile = extent.tile(
            routines,
            pass.side,
            routines.block_of(self.starts.at(0)),
            distance,
        );
        let table = table as usize * extent.table_bytes(routines) as usize;
        pass.tables
            .start()
            .wrapping_add(table + tile * routines.lanes as usize * routines.vector_bytes())
    }

    fn move_tiles(&self, op: &Op, routine: unsafe fn(TileMove)) {
        let lanes = self.pass.routines.lanes;
        let count = self.pass.routines.block_of(self.listing.counts.ends);
        let mut tile = self.tile(op.source, count - 1);
        for distance in (0..count).rev() {
            let next = self.tile(op.source, distance.saturating_sub(1));
            let offsets = span(
                self.listing.offsets,
                (distance * lanes) as usize,
                lanes as usize,
            )
            .as_ptr();
            // SAFETY: the table is checked, and the block has an offset for each end of its tiles.
            unsafe {
                routine(TileMove {
                    tile,
                    next,
                    row: self.rows.row(op.slot),
                    offsets,
                })
            };
            tile = next;
        }
    }

    /// A row has no more vectors than ends, so as it stands it fits the block's own tiles.
    fn move_packed(&self, op: &Op) {
        let (lanes, vector) = (self.pass.routines.lanes, self.pass.routines.vector_bytes());
        let (count, mut done, mut distance) = (self.listing.counts.steps + 1, 0, 0);
        while done < count {
            let tile = self.tile(op.source, distance);
            let row = self
                .rows
                .row(op.slot)
                .wrapping_add((EMPTY + done) as usize * vector);
            let (from, to) = if op.action == Action::LoadPacked {
                (tile, row)
            } else {
                (row, tile)
            };
            // SAFETY: the table is checked, and the vectors are within the row and the tile.
            unsafe {
                ptr::copy_nonoverlapping(from, to, lanes.min(count - done) as usize * vector)
            };
            (done, distance) = (done + lanes, distance + 1);
        }
    }

    fn tap_rootings(&self, op: &Op) {
        let (pass, window) = (self.pass, self.pass.window);
        let length = if window.is_ring {
            window.positions
        } else {
            window.length
        };
        for lane in 0..pass.routines.lanes {
            let start = self.starts.at(lane);
            if let Some(rooting) = window.rooting(pass.side, start) {
                let offset = self
                    .listing
                    .offset(pass, lane, start - self.starts.at(0) + length);
                pass.rootings.set(
                    pass.matches.width,
                    rooting as usize,
                    self.rows.score(op.slot, offset),
                );
            }
        }
    }

    fn tap_forests(&self, op: &Op) {
        let givens = &self.pass.givens;
        for &Two(offset, forest) in self.listing.taps() {
            let lane = 2 * forest as usize * givens.positions as usize + op.source as usize;
            givens.region.set(
                self.pass.routines.width,
                lane,
                self.rows.score(op.slot, offset),
            );
        }
    }
}
