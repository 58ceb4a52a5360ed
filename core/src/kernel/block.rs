//! Running a program on one block of starts.

use core::{ptr, slice};

use super::Routines;
use super::pass::{Lines, Pass};
use super::sweep::{EMPTY, MASK_UNIT, Row, Step, TileMove};
use crate::Error;
use crate::engine::{Action, Extent, Op};
use crate::score::{Score, for_stored_width, for_width};
use crate::slices::{Slice, Two, span};
use crate::tour::Side;

/// The parts of a thread's scratch memory.
struct Sizes {
    steps: u32,
    ends: u32,
    taps: u32,
    row_bytes: u64,
}

impl Sizes {
    fn new(routines: &Routines, window: Extent) -> Self {
        // A ring is unrolled past one lap by the width of a block.
        let overhang = if window.is_ring { routines.lanes } else { 0 };
        let steps = window.closings + overhang;
        // An odd number of vectors keeps equal ends of different rows in different cache sets.
        let vectors = (EMPTY + 1 + steps) | 1;
        Self {
            steps: steps + 1,
            ends: window.positions + overhang,
            taps: if window.is_ring {
                routines.lanes
            } else {
                routines.lanes.max(window.closings)
            },
            row_bytes: u64::from(vectors) * routines.vector_bytes() as u64,
        }
    }
}

/// The scratch memory that one thread needs for a program of `slots` slots: a whole number of lines.
pub fn scratch_bytes(routines: &Routines, window: Extent, slots: u32) -> u64 {
    let sizes = Sizes::new(routines, window);
    let lists = u64::from(sizes.steps) * size_of::<Step>() as u64
        + u64::from(sizes.ends) * 4
        + u64::from(sizes.taps) * size_of::<Two>() as u64;
    (sizes.row_bytes * u64::from(slots) + lists + 63) & !63
}

/// A thread's view of a pass. It exists only for a pass whose bounds have been checked.
pub struct Block<'a> {
    pass: &'a Pass<'a>,
    rows: *mut u8,
    row_bytes: usize,
    steps: &'a mut [Step],
    /// For each end, counted from the block's first start, the offset of its vector in a row.
    offsets: &'a mut [u32],
    /// The offsets in a row of the scores to take out, and where each goes.
    taps: &'a mut [Two],
    block: u32,
    step_count: u32,
    end_count: u32,
    tap_count: u32,
}

impl<'a> Block<'a> {
    /// # Safety
    /// `pass.is_in_bounds` holds, and `scratch` is a part of its workers' region that nothing else uses.
    pub unsafe fn new(pass: &'a Pass<'a>, scratch: *mut u8) -> Self {
        let sizes = Sizes::new(pass.routines, pass.window.extent());
        let row_bytes = sizes.row_bytes as usize;
        // SAFETY: these are the parts that `scratch_bytes` adds up. Rows are multiples of 8 bytes and
        // the lists hold `u32`s alone, so each part is aligned and any bytes are values.
        unsafe {
            ptr::write_bytes(scratch, 0, row_bytes);
            let steps = scratch
                .add(row_bytes * pass.program.slots as usize)
                .cast::<Step>();
            let offsets = steps.add(sizes.steps as usize).cast::<u32>();
            let taps = offsets.add(sizes.ends as usize).cast::<Two>();
            Self {
                pass,
                rows: scratch,
                row_bytes,
                steps: slice::from_raw_parts_mut(steps, sizes.steps as usize),
                offsets: slice::from_raw_parts_mut(offsets, sizes.ends as usize),
                taps: slice::from_raw_parts_mut(taps, sizes.taps as usize),
                block: 0,
                step_count: 0,
                end_count: 0,
                tap_count: 0,
            }
        }
    }

    /// Runs the program on a block of the window. `filled` hears of the rows as they are filled.
    pub fn run(
        &mut self,
        block: u32,
        filled: &mut dyn FnMut(u32) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.block = block;
        self.list_steps();
        self.list_taps();
        let Pass {
            routines,
            window,
            matches,
            ..
        } = *self.pass;
        let stride = match self.pass.lines {
            Lines::Rows => matches.width.bytes(),
            Lines::Columns => matches.width.bytes() * matches.columns as usize,
        };
        let two_rows = routines.two_rows.filter(|_| window.down.is_none());
        let mut ops = self.pass.program.ops();
        while let Some((op, rest)) = ops.split_first() {
            ops = rest;
            match op.action {
                Action::Row => {
                    let steps = self.steps.part(0, self.step_count);
                    let next = rest
                        .split_first()
                        .filter(|(next, _)| next.action == Action::Row && next.previous == op.slot);
                    if let Some((fill, (next, rest))) = two_rows.zip(next) {
                        ops = rest;
                        // SAFETY: slots, sources and places are checked, and the steps fit a row.
                        unsafe { fill(steps, stride, &[self.operands(op), self.operands(next)]) };
                        filled(2)?;
                    } else {
                        self.supply_givens(op);
                        // SAFETY: as above.
                        unsafe { (routines.row)(steps, stride, &[self.operands(op)]) };
                        filled(1)?;
                    }
                }
                Action::Load => self.move_tiles(op, routines.load_tile),
                Action::LoadTurned => self.move_tiles(op, routines.load_turned_tile),
                Action::Store => self.move_tiles(op, routines.store_tile),
                Action::LoadPacked | Action::StorePacked => self.move_packed(op),
                Action::TapInsides => {
                    for_width!(routines.width, L => for_stored_width!(matches.width, S => self.tap_insides::<L, S>(op)))
                }
                Action::TapRootings => self.tap_rootings(op),
                Action::TapForests => self.tap_forests(op),
            }
        }
        Ok(())
    }

    fn first_start(&self) -> u32 {
        self.block * self.pass.routines.lanes
    }

    /// Lists the tokens that close an edge which opens at or after the block's first start.
    fn list_steps(&mut self) {
        let Pass {
            routines,
            window,
            side,
            ..
        } = *self.pass;
        let (first, lanes, vector) = (
            self.first_start(),
            routines.lanes,
            routines.vector_bytes() as u32,
        );
        let lane_mask = routines.width.bytes() as u32 * MASK_UNIT;
        self.end_count = if window.is_ring {
            window.positions + lanes
        } else {
            window.positions - first
        };
        let tokens = window.tokens(side);
        let laps = [
            tokens.part(first, window.positions - u32::from(!window.is_ring)),
            tokens.part(0, if window.is_ring { first + lanes - 1 } else { 0 }),
        ];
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
                        mask: (opens + 1).min(lanes) * lane_mask,
                        place: token.place,
                    },
                );
                count += u32::from(token.back <= index);
                index += 1;
                offsets.put(index, (EMPTY + count) * vector);
            }
        }
        self.step_count = count;
        // A given token's score is read, like any other, from the row `before`, plus column 0.
        for (given, token) in (0..).zip(window.given_tokens(side).into_iter().flatten()) {
            let mut index = token
                .checked_sub(first)
                .unwrap_or(token + window.positions - first);
            while index + 1 < self.end_count {
                let step = (offsets.at(index) >> vector.trailing_zeros()) - EMPTY;
                steps.put(
                    step,
                    Step {
                        before: given * vector,
                        ..steps.at(step)
                    },
                );
                index += window.positions;
            }
        }
    }

    /// The offset in a row of the score of an interval that starts in the block.
    fn offset(&self, lane: u32, length: u32) -> u32 {
        self.offsets.at(lane + length) + lane * self.pass.routines.width.bytes() as u32
    }

    fn list_taps(&mut self) {
        let Pass {
            routines,
            window,
            side,
            givens,
            ..
        } = *self.pass;
        let (first, mut count) = (self.first_start(), 0);
        if self.pass.lines == Lines::Rows {
            let tokens = window.tokens(side);
            for lane in 0..routines.lanes {
                let opener = tokens.at((first + lane)
                    .checked_sub(1)
                    .unwrap_or(window.positions - 1));
                if opener.tap != 0 {
                    self.taps.put(
                        count,
                        Two(
                            self.offset(lane, window.positions - 1 - opener.back),
                            opener.tap,
                        ),
                    );
                    count += 1;
                }
            }
        } else {
            for (index, forest) in (0..).zip(givens.forests) {
                let lane = forest.start.wrapping_sub(first);
                if forest.read_on == side && lane < routines.lanes {
                    self.taps.put(
                        count,
                        Two(self.offset(lane, forest.end - forest.start), index),
                    );
                    count += 1;
                }
            }
        }
        self.tap_count = count;
    }

    fn row(&self, slot: u32) -> *mut u8 {
        self.rows.wrapping_add(slot as usize * self.row_bytes)
    }

    fn operands(&self, op: &Op) -> Row {
        let Pass {
            routines, matches, ..
        } = *self.pass;
        let line = match self.pass.lines {
            Lines::Rows => matches.classes.at(op.source) as usize * matches.columns as usize,
            Lines::Columns => op.source as usize,
        };
        // A lane reads the low bytes of a match, which are all that it has in this phase.
        let low = if cfg!(target_endian = "big") {
            matches.width.bytes() - routines.width.bytes()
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
        let Pass {
            routines,
            window,
            givens,
            ..
        } = *self.pass;
        for given in 0..if window.down.is_some() { 2 } else { 0 } {
            let lane = (2 * (op.source - givens.first_edge) as usize + given)
                * givens.positions as usize
                + self.first_start() as usize;
            // SAFETY: the edge has givens for all the window's positions, and a row starts with two
            // vectors for them.
            unsafe {
                let source = givens.region.start().add(lane * routines.width.bytes());
                ptr::copy_nonoverlapping(
                    source,
                    self.row(op.before).add(given * routines.vector_bytes()),
                    routines.vector_bytes(),
                );
            }
        }
    }

    fn tile(&self, table: u32, distance: u32) -> *mut u8 {
        let Pass {
            routines,
            window,
            side,
            tables,
            ..
        } = *self.pass;
        let tile = window.extent().tile(routines, side, self.block, distance);
        let table = table as usize * window.extent().table_bytes(routines) as usize;
        tables
            .start()
            .wrapping_add(table + tile * routines.lanes as usize * routines.vector_bytes())
    }

    fn move_tiles(&self, op: &Op, routine: unsafe fn(TileMove)) {
        let lanes = self.pass.routines.lanes;
        for distance in (0..self.end_count >> lanes.trailing_zeros()).rev() {
            let offsets = span(self.offsets, (distance * lanes) as usize, lanes as usize).as_ptr();
            // SAFETY: the table is checked, and the block has an offset for each end of its tiles.
            unsafe {
                routine(TileMove {
                    tile: self.tile(op.source, distance),
                    row: self.row(op.slot),
                    offsets,
                })
            }
        }
    }

    /// A row has no more vectors than ends, so as it stands it fits the block's own tiles.
    fn move_packed(&self, op: &Op) {
        let (lanes, vector) = (self.pass.routines.lanes, self.pass.routines.vector_bytes());
        let (mut done, mut distance) = (0, 0);
        while done <= self.step_count {
            let bytes = lanes.min(self.step_count + 1 - done) as usize * vector;
            let (tile, row) = (
                self.tile(op.source, distance),
                self.row(op.slot)
                    .wrapping_add((EMPTY + done) as usize * vector),
            );
            let (from, to) = if op.action == Action::LoadPacked {
                (tile, row)
            } else {
                (row, tile)
            };
            // SAFETY: the table is checked, and the vectors are within the row and the tile.
            unsafe { ptr::copy_nonoverlapping(from, to, bytes) };
            (done, distance) = (done + lanes, distance + 1);
        }
    }

    /// The score at an offset that [`Self::offset`] gave.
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
        for &Two(offset, place) in self.taps.part(0, self.tap_count) {
            if let Some(cell) = row.get(place as usize) {
                cell.set(cell.get().plus(S::narrow(self.score::<L>(op.slot, offset))));
            }
        }
    }

    fn tap_rootings(&self, op: &Op) {
        let Pass {
            routines,
            window,
            side,
            matches,
            rootings,
            ..
        } = *self.pass;
        for lane in 0..routines.lanes {
            let start = self.first_start() + lane;
            let whole = if window.is_ring {
                window
                    .rooting(side, start)
                    .map(|rooting| (rooting, window.positions))
            } else {
                (start
                    == window.seen_from(
                        side,
                        if side == Side::Right {
                            0
                        } else {
                            window.length
                        },
                    ))
                .then_some((0, window.length))
            };
            if let Some((rooting, length)) = whole {
                rootings.set(
                    matches.width,
                    rooting as usize,
                    self.any_score(op.slot, self.offset(lane, length)),
                );
            }
        }
    }

    fn tap_forests(&self, op: &Op) {
        let Pass {
            routines, givens, ..
        } = *self.pass;
        for &Two(offset, forest) in self.taps.part(0, self.tap_count) {
            let lane = 2 * forest as usize * givens.positions as usize + op.source as usize;
            givens
                .region
                .set(routines.width, lane, self.any_score(op.slot, offset));
        }
    }
}
