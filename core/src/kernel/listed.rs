//! Blocks whose steps and taps the engine lists itself, in place of a window.

use super::Routines;
use super::pass::Lines;
use super::rows::{Rows, row_bytes};
use super::sweep::{EMPTY, MASK_UNIT, Step};
use crate::arena::{Arena, Region};
use crate::engine::{Action, Matches, Op, Program, ZERO_SLOT};
use crate::error::Stop;
use crate::meter::Meter;
use crate::slices::{Slice, Stack, Two};

/// Where a block's steps and taps end, and the cells in one of its rows.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct BlockEnd {
    steps: u32,
    taps: u32,
    cells: u32,
}

/// The most that the blocks will hold.
pub struct Room {
    pub blocks: u32,
    pub steps: u32,
    pub longest: u32,
    pub taps: u32,
    pub slots: u32,
}

/// Entries are clamped as they are added, so that none can point outside a row or the matches.
pub struct Listed<'a> {
    routines: &'static Routines,
    matches: &'a Matches<'a>,
    steps: Stack<'a, Step>,
    taps: Stack<'a, Two>,
    ends: Stack<'a, BlockEnd>,
    rows: Region<'a>,
    longest: u32,
    slots: u32,
}

impl<'a> Listed<'a> {
    pub fn new(
        routines: &'static Routines,
        matches: &'a Matches<'a>,
        room: &Room,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let row_bytes = row_bytes(routines, room.longest + 1);
        let rows = arena.region(row_bytes * u64::from(room.slots.max(1)))?;
        // SAFETY: the region has the zero row.
        unsafe { rows.start().write_bytes(0, row_bytes as usize) };
        Ok(Self {
            routines,
            matches,
            steps: Stack::new(arena.array(room.steps.saturating_add(room.blocks))?),
            taps: Stack::new(arena.array(room.taps)?),
            ends: Stack::new(arena.array(room.blocks)?),
            rows,
            longest: room.longest,
            slots: room.slots,
        })
    }

    /// The steps of the block so far.
    pub fn len(&self) -> u32 {
        self.steps.len() - self.ends.last().unwrap_or_default().steps
    }

    fn offset(&self, steps: u32) -> u32 {
        (EMPTY + steps.min(self.longest)) * self.routines.vector_bytes() as u32
    }

    /// Adds an edge that opened after `before` steps, when `lanes` lanes had started.
    pub fn step(&mut self, before: u32, lanes: u32, column: u32) {
        let mask = lanes.min(self.routines.lanes) * self.routines.width.bytes() as u32 * MASK_UNIT;
        self.steps.push(Step {
            before: self.offset(before),
            mask,
            place: column.min(self.matches.columns - 1),
        });
    }

    /// Sends a lane's score after the steps so far to a column of the matches.
    pub fn tap(&mut self, lane: u32, column: u32) {
        let lane = lane.min(self.routines.lanes - 1) * self.routines.width.bytes() as u32;
        self.taps.push(Two(self.offset(self.len()) + lane, column));
    }

    pub fn end_block(&mut self, cells: u32) {
        self.steps.push(Step::default());
        self.ends.push(BlockEnd {
            steps: self.steps.len(),
            taps: self.taps.len(),
            cells,
        });
    }

    /// Runs a program of rows and taps of insides on each block in turn.
    pub fn run(&self, program: &Program, meter: &mut Meter) -> Result<(), Stop> {
        let Self {
            routines, matches, ..
        } = *self;
        let row_bytes = row_bytes(routines, self.longest + 1) as usize;
        let rows = Rows {
            routines,
            matches,
            lines: Lines::Rows,
            memory: self.rows.start(),
            row_bytes,
        };
        let is_valid = |op: &Op| {
            op.slot.max(op.previous).max(op.before) < self.slots
                && (op.slot != ZERO_SLOT || op.action != Action::Row)
        };
        if routines.width > matches.width || !program.ops().iter().all(is_valid) {
            return Err(Stop::Inconsistent);
        }
        let mut start = BlockEnd::default();
        for &end in self.ends.as_slice() {
            let (steps, mut ops) = (
                self.steps.as_slice().part(start.steps, end.steps),
                program.ops(),
            );
            if steps.len() > self.longest as usize + 1 {
                return Err(Stop::Inconsistent);
            }
            while let Some((op, rest)) = ops.split_first() {
                ops = rest;
                if op.action == Action::Row {
                    let count = rows.fill(steps, op, rest.first());
                    ops = rest.get(count as usize - 1..).unwrap_or_default();
                    meter.count(u64::from(count * end.cells))?;
                } else {
                    rows.tap_insides(self.taps.as_slice().part(start.taps, end.taps), op);
                }
            }
            start = end;
        }
        Ok(())
    }
}
