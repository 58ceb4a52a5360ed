//! Running a program on one block of lanes.

use core::ptr;

use super::Routines;
use super::listing::{Capacity, Listing, Starts};
use super::pass::{Lines, Pass};
use super::sweep::{EMPTY, Row, TileMove};
use crate::engine::{Action, Extent, Op};
use crate::error::Stop;
use crate::score::{Score, for_stored_width, for_width};
use crate::slices::{Two, span};

/// An odd number of vectors keeps equal ends of different rows in different cache sets.
fn row_bytes(routines: &Routines, capacity: Capacity) -> u64 {
    u64::from((EMPTY + capacity.steps) | 1) * routines.vector_bytes() as u64
}

/// The memory that one thread needs for a program of `slots` slots: a listing, then the rows.
pub fn scratch_bytes(routines: &Routines, window: Extent, slots: u32) -> u64 {
    let capacity = Capacity::new(routines, window);
    (capacity.bytes() + row_bytes(routines, capacity) * u64::from(slots) + 63) & !63
}

/// A thread's part in a pass. It exists only for a pass whose bounds have been checked.
pub struct Worker<'a> {
    pass: &'a Pass<'a>,
    capacity: Capacity,
    scratch: *mut u8,
    rows: *mut u8,
    row_bytes: usize,
}

impl<'a> Worker<'a> {
    /// # Safety
    /// `pass.is_in_bounds` holds, and `scratch` is a part of its workers' region that nothing else uses.
    pub unsafe fn new(pass: &'a Pass<'a>, scratch: *mut u8) -> Self {
        let capacity = Capacity::new(pass.routines, pass.extent());
        let (rows, row_bytes) = (
            scratch.wrapping_add(capacity.bytes() as usize),
            row_bytes(pass.routines, capacity) as usize,
        );
        // SAFETY: the scratch has the zero row.
        unsafe { ptr::write_bytes(rows, 0, row_bytes) };
        Self {
            pass,
            capacity,
            scratch,
            rows,
            row_bytes,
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
            rows: self.rows,
            row_bytes: self.row_bytes,
        }
        .run(filled)
    }
}

struct Block<'a> {
    pass: &'a Pass<'a>,
    listing: Listing<'a>,
    starts: Starts<'a>,
    rows: *mut u8,
    row_bytes: usize,
}

impl Block<'_> {
    fn run(&self, filled: &mut dyn FnMut(u32) -> Result<(), Stop>) -> Result<(), Stop> {
        let (pass, steps) = (self.pass, self.listing.steps());
        let (routines, stored) = (pass.routines, pass.matches.width);
        let stride = match pass.lines {
            Lines::Rows => stored.bytes(),
            Lines::Columns => stored.bytes() * pass.matches.columns as usize,
        };
        let two_rows = routines
            .two_rows
            .filter(|_| !crate::IS_COMPACT && pass.window.down.is_none());
        let mut ops = pass.program.ops();
        while let Some((op, rest)) = ops.split_first() {
            ops = rest;
            let follows =
                |(next, _): &(&Op, _)| next.action == Action::Row && next.previous == op.slot;
            match (op.action, two_rows.zip(rest.split_first().filter(follows))) {
                (Action::Row, Some((fill, (next, rest)))) => {
                    ops = rest;
                    // SAFETY: slots, sources and places are checked, and the steps fit a row.
                    unsafe { fill(steps, stride, &[self.operands(op), self.operands(next)]) };
                    filled(2)?;
                }
                (Action::Row, None) => {
                    self.supply_givens(op);
                    // SAFETY: as above.
                    unsafe { (routines.row)(steps, stride, &[self.operands(op)]) };
                    filled(1)?;
                }
                (Action::Load, _) => self.move_tiles(op, routines.load_tile),
                (Action::LoadTurned, _) => self.move_tiles(op, routines.load_turned_tile),
                (Action::Store, _) => self.move_tiles(op, routines.store_tile),
                (Action::LoadPacked | Action::StorePacked, _) => self.move_packed(op),
                (Action::TapInsides, _) => {
                    for_width!(routines.width, L => for_stored_width!(stored, S => self.tap_insides::<L, S>(op)))
                }
                (Action::TapRootings, _) => self.tap_rootings(op),
                (Action::TapForests, _) => self.tap_forests(op),
            }
        }
        Ok(())
    }

    fn row(&self, slot: u32) -> *mut u8 {
        self.rows.wrapping_add(slot as usize * self.row_bytes)
    }

    fn operands(&self, op: &Op) -> Row {
        let matches = &self.pass.matches;
        let line = match self.pass.lines {
            Lines::Rows => matches.index(op.source, 0),
            Lines::Columns => op.source as usize,
        };
        // A lane reads the low bytes of a match, which are all that it has in this phase.
        let spare = matches.width.bytes() - self.pass.routines.width.bytes();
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
                let target = self.row(op.before).add(given * routines.vector_bytes());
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
                    row: self.row(op.slot),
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

    /// The score at an offset that the listing gave.
    fn score<L: Score>(&self, slot: u32, offset: u32) -> u64 {
        // SAFETY: the slot is checked, and the offset is a lane of one of the row's vectors.
        unsafe {
            self.row(slot)
                .add(offset as usize)
                .cast::<L>()
                .read()
                .widen()
        }
    }

    fn any_score(&self, slot: u32, offset: u32) -> u64 {
        for_width!(self.pass.routines.width, L => self.score::<L>(slot, offset))
    }

    fn tap_insides<L: Score, S: Score>(&self, op: &Op) {
        let row = self.pass.matches.row::<S>(op.source);
        for &Two(offset, place) in self.listing.taps() {
            if let Some(cell) = row.get(place as usize) {
                cell.set(cell.get().plus(S::narrow(self.score::<L>(op.slot, offset))));
            }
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
                    self.any_score(op.slot, offset),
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
                self.any_score(op.slot, offset),
            );
        }
    }
}
