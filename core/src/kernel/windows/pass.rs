//! Running a program on all blocks of a window. Blocks do not depend on each other.

use super::block::{Worker, scratch_bytes};
use super::step_list::Capacity;
use super::window::{Extent, Window};
use crate::base::arena::{Arena, LINE, Region, plain};
use crate::base::error::Stop;
use crate::base::executor::Executor;
use crate::base::meter::Meter;
use crate::base::numbers::{product, quotient};
use crate::base::scores::{Matrix, Scores};
use crate::base::{IS_COMPACT, Side};
use crate::kernel::Routines;
use crate::kernel::programs::program::{Action, Op, Program, ZERO_SLOT};
use crate::kernel::programs::strips::Axis;
use crate::kernel::threads::Team;

/// A pass with fewer cells ends before another thread has woken.
const LEAST_SHARED_CELLS: u64 = 1 << 19;
/// Under a progress callback, the threads are given about this many cells at a time.
const ROUND_CELLS: u64 = 1 << 28;

/// The starts that a pass covers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Starts {
    All,
    /// Only the block in which the whole of a line starts.
    OfWholeLine,
}

/// An interval of one window that is the forest of a strip against another.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Forest {
    /// Its positions, as `read_on` counts them.
    pub start: u32,
    pub end: u32,
    /// The side of the passes that record its scores.
    pub read_on: Side,
}

plain!(Forest = 3 * 4);

/// The scores of the intervals that end with a supplied token: for each forest, and each of the two
/// tokens, a lane for every start. Passes over one window record them, and passes over another, the
/// one with those tokens, read them.
#[derive(Clone, Copy, Default)]
pub struct Supplied<'a> {
    pub scores: Scores<'a>,
    /// In the order of the strips that read them.
    pub forests: &'a [Forest],
    /// The forest of a reading pass's first strip.
    pub first_forest: u32,
    /// The positions of the window that reads.
    pub positions: u32,
}

impl Supplied<'_> {
    pub(super) fn index(&self, forest: u32, lane: u32) -> usize {
        2 * forest as usize * self.positions as usize + lane as usize
    }
}

/// Where the score of the full lap from each position goes: `u32::MAX` for nowhere. A line has one
/// lap, from position 0.
#[derive(Clone, Copy)]
pub struct Laps<'a> {
    pub scores: Scores<'a>,
    pub places: &'a [u32],
}

/// Room to keep every block's step lists from pass to pass, for a window that is written only once.
#[derive(Clone, Copy, Default)]
pub struct KeptLists<'a>(Region<'a>);

impl<'a> KeptLists<'a> {
    /// No room at all, if the arena lacks it.
    pub fn new(routines: &Routines, window: Extent, arena: &mut Arena<'a>) -> Self {
        if IS_COMPACT {
            return Self::default();
        }
        let each = Capacity::new(routines, window).bytes();
        let count = 2 * window.blocks(routines);
        let region = arena.region(each * u64::from(count)).unwrap_or_default();
        // A list starts with the count that says whether it has been made.
        let counts = region
            .integers::<u32>()
            .iter()
            .step_by((each as usize / 4).max(1));
        counts.for_each(|count| count.set(0));
        Self(region)
    }

    pub(super) fn place(self, pass: &Pass, block: u32) -> Option<*mut u8> {
        let each = Capacity::new(pass.routines, pass.window.extent).bytes();
        let index = u64::from(2 * block + pass.side as u32);
        (!IS_COMPACT && (index + 1) * each <= self.0.len() as u64)
            .then(|| self.0.start().wrapping_add((index * each) as usize))
    }
}

/// Scratch memory for each thread.
pub struct Workers<'a> {
    region: Region<'a>,
    each: usize,
    team: Team<'a>,
}

impl<'a> Workers<'a> {
    /// As many of the executor's threads as there is room for, with `each` bytes.
    pub fn new(
        each: u64,
        executor: Option<&'a dyn Executor>,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let each = usize::try_from(each).map_err(|_| Stop::Exhausted)?;
        let room = arena.remaining().saturating_sub(LINE).checked_div(each);
        let team = Team::new(executor, room.unwrap_or(0));
        Ok(Self {
            region: arena.region(team.threads() as u64 * each as u64)?,
            each,
            team,
        })
    }

    fn scratch(&self, thread: usize) -> *mut u8 {
        self.region.start().wrapping_add(thread * self.each)
    }
}

/// One program, and all that it reads and writes.
#[derive(Clone, Copy)]
pub struct Pass<'a> {
    pub routines: &'static Routines,
    pub window: &'a Window<'a>,
    pub side: Side,
    pub starts: Starts,
    pub kept_lists: KeptLists<'a>,
    pub program: &'a Program<'a>,
    pub matches: &'a Matrix<'a>,
    pub axis: Axis,
    pub tables: Region<'a>,
    pub supplied: Supplied<'a>,
    pub laps: Laps<'a>,
}

impl Pass<'_> {
    pub fn run(&self, workers: &Workers, meter: &mut Meter) -> Result<(), Stop> {
        let (window, strips) = (self.window, u64::from(self.program.strips));
        let (mut start, end) = match self.starts {
            Starts::All => (0, window.extent.blocks(self.routines)),
            Starts::OfWholeLine => {
                let block = self.routines.block_of(window.whole_line(self.side));
                (block, block + 1)
            }
        };
        let cells = product(self.cells(start, end), strips);
        if meter.is_rehearsing() {
            return meter.count(cells);
        }
        // The engine's programs are in bounds by construction, on every target alike.
        if (!IS_COMPACT || cfg!(debug_assertions)) && !self.is_in_bounds(workers) {
            return Err(Stop::Inconsistent);
        }
        let threads = (workers.team.threads() as u32).min(end - start);
        if threads > 1 && cells >= LEAST_SHARED_CELLS {
            let turns = quotient(ROUND_CELLS, product(self.cells(0, threads), strips)).max(1);
            let round = if meter.is_watched() {
                turns * u64::from(threads)
            } else {
                u64::MAX
            };
            while start < end {
                let count = round.min((end - start).into()) as u32;
                // SAFETY: the bounds are checked, and each thread has its own scratch. Of the pass's
                // regions a block writes only its own tiles and list and the scores of its own
                // lanes, and no other block reads those. Only the callback could fail.
                unsafe {
                    workers.team.share(count, &|thread, tasks| {
                        let worker = Worker::new(self, workers.scratch(thread));
                        tasks.for_each(|block| _ = worker.run(start + block, &mut |_| Ok(())));
                    });
                }
                meter.count(product(self.cells(start, start + count), strips))?;
                start += count;
            }
            return Ok(());
        }
        // SAFETY: the bounds are checked, and no other thread is at work.
        let worker = unsafe { Worker::new(self, workers.scratch(0)) };
        for block in start..end {
            let cells = self.cells(block, block + 1);
            // SAFETY: the window has this block.
            unsafe { worker.run(block, &mut |strips| meter.count(cells * u64::from(strips)))? };
        }
        Ok(())
    }

    /// The cells in one strip of the blocks `start..end`. The window's cells are shared out evenly.
    fn cells(&self, start: u32, end: u32) -> u64 {
        let (share, rest) = self.window.cells_per_block;
        share * u64::from(end - start) + u64::from(end.min(rest) - start.min(rest))
    }

    /// Whether every address that a block computes from the program lies in its region.
    fn is_in_bounds(&self, workers: &Workers) -> bool {
        let (routines, window, supplied) = (self.routines, self.window, &self.supplied);
        let (arguments, places) = match self.axis {
            Axis::Rows => (self.matches.rows, self.matches.columns),
            Axis::Columns => (self.matches.columns, self.matches.rows),
        };
        let table_bytes = window.extent.table_bytes(routines);
        let is_valid = |op: &Op| match op.action {
            Action::Grow => op.slot != ZERO_SLOT && op.argument < arguments,
            Action::RecordLaps | Action::RecordInsides | Action::RecordSupplied => op.level == 0,
            _ => (u64::from(op.argument) + 1) * table_bytes <= self.tables.len() as u64,
        };
        let is_supplied = window.second_supplied.is_none()
            || supplied.positions == window.extent.positions
                && supplied.scores.width == routines.width
                && supplied.index(supplied.first_forest + self.program.strips, 0)
                    <= supplied.scores.len();
        is_supplied
            && scratch_bytes(routines, window.extent, self.program.slots) <= workers.each as u64
            && routines.width <= self.matches.width()
            && window.last_place < places
            && self.program.ops().iter().all(|op| {
                op.slot.max(op.previous).max(op.before) < self.program.slots && is_valid(op)
            })
    }
}
