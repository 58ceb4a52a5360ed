//! Running a program on the blocks of a window.

use super::Routines;
use super::block::{Worker, scratch_bytes};
use super::listing::{Capacity, Starts};
use crate::arena::{Arena, Region};
use crate::engine::{Action, Extent, Forest, Matches, Op, Program, Window, ZERO_SLOT};
use crate::error::Stop;
use crate::meter::Meter;
use crate::numbers::product;
use crate::score::Width;
use crate::slices::span;
use crate::tour::Side;
use crate::{Executor, IS_COMPACT};

/// Which tree drives a sweep, and so which way its lines run through the table of matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lines {
    /// Rows are edges of A, and the window lies over B.
    Rows,
    /// Rows are darts of B, and the window lies over A.
    Columns,
}

/// The starts that a pass covers.
#[derive(Clone, Copy)]
pub enum Blocks<'a> {
    All,
    /// The block that holds this start.
    Around(u32),
    /// These starts of a ring, in order: a whole number of blocks. The program may only fill rows
    /// and tap the rootings.
    Sampled(&'a [u32]),
}

/// InsideGroup's scores of the intervals that end with Up or with Dn: for each edge of A below the
/// path's top, and each of those two tokens, a lane for every start.
#[derive(Clone, Copy, Default)]
pub struct Givens<'a> {
    pub region: Region<'a>,
    /// The forest of A's path that each edge completes.
    pub forests: &'a [Forest],
    pub first_edge: u32,
    /// The positions of the cluster's window.
    pub positions: u32,
}

/// Room to keep every block's listings from pass to pass, for a window that is laid only once.
#[derive(Clone, Copy, Default)]
pub struct Listings<'a>(Region<'a>);

impl<'a> Listings<'a> {
    /// No room at all, if the arena lacks it.
    pub fn new(routines: &Routines, window: Extent, arena: &mut Arena<'a>) -> Self {
        let (each, count) = (
            Capacity::new(routines, window).bytes(),
            2 * window.blocks(routines),
        );
        let Ok(region) = arena.region(each * u64::from(count)) else {
            return Self::default();
        };
        // A listing starts with the count that says whether it has been made.
        (0..count as usize).for_each(|index| region.set(Width::U32, index * each as usize / 4, 0));
        Self(region)
    }

    pub(super) fn place(self, pass: &Pass, start: u32) -> Option<*mut u8> {
        let each = Capacity::new(pass.routines, pass.extent()).bytes();
        let index = u64::from(2 * pass.routines.block_of(start) + pass.side as u32);
        ((index + 1) * each <= self.0.len() as u64)
            .then(|| self.0.start().wrapping_add((index * each) as usize))
    }
}

/// Scratch memory for each thread.
pub struct Workers<'a> {
    region: Region<'a>,
    each: usize,
    pub(super) count: usize,
    #[cfg_attr(not(target_has_atomic = "ptr"), expect(dead_code))]
    pub(super) executor: Option<&'a dyn Executor>,
}

impl<'a> Workers<'a> {
    /// As many of the executor's threads as there is room for, with `each` bytes.
    pub fn new(
        each: u64,
        executor: Option<&'a dyn Executor>,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let each = usize::try_from(each).map_err(|_| Stop::Exhausted)?;
        let executor = executor.filter(|_| !IS_COMPACT);
        let room = arena
            .remaining()
            .saturating_sub(64)
            .checked_div(each)
            .unwrap_or(0);
        let count = executor.map_or(1, Executor::threads).min(room).max(1);
        Ok(Self {
            region: arena.region(count as u64 * each as u64)?,
            each,
            count,
            executor,
        })
    }

    pub(super) fn scratch(&self, index: usize) -> *mut u8 {
        self.region.start().wrapping_add(index * self.each)
    }
}

/// One program, and all that it reads and writes.
#[derive(Clone, Copy)]
pub struct Pass<'a> {
    pub routines: &'static Routines,
    pub window: &'a Window<'a>,
    pub side: Side,
    pub blocks: Blocks<'a>,
    pub listings: Listings<'a>,
    pub program: &'a Program<'a>,
    pub matches: &'a Matches<'a>,
    pub lines: Lines,
    pub tables: Region<'a>,
    pub givens: Givens<'a>,
    /// A score for each rooting of B, as wide as the matches.
    pub rootings: Region<'a>,
}

impl<'a> Pass<'a> {
    pub fn run(&self, workers: &Workers, meter: &mut Meter) -> Result<(), Stop> {
        let count = match self.blocks {
            Blocks::All => self.window.extent().blocks(self.routines),
            Blocks::Around(_) => 1,
            Blocks::Sampled(starts) => self.routines.block_of(starts.len() as u32),
        };
        if meter.is_rehearsing() {
            return meter.count(product(self.cells(0..count), self.program.rows.into()));
        }
        // The engine's programs are in bounds by construction, on every target alike.
        if (!IS_COMPACT || cfg!(debug_assertions)) && !self.is_in_bounds(workers) {
            return Err(Stop::Inconsistent);
        }
        #[cfg(target_has_atomic = "ptr")]
        if !IS_COMPACT && let Some(result) = super::threads::run(self, count, workers, meter) {
            return result;
        }
        // SAFETY: the bounds are checked, and no other thread is at work.
        let mut worker = unsafe { Worker::new(self, workers.scratch(0)) };
        for index in 0..count {
            let cells = self.cells(index..index + 1);
            // SAFETY: the pass has `count` blocks.
            unsafe { worker.run(index, &mut |rows| meter.count(cells * u64::from(rows)))? };
        }
        Ok(())
    }

    /// The window's size, with room for the starts of this pass.
    pub(super) fn extent(&self) -> Extent {
        if self.samples().is_some() {
            self.window.extent().for_samples()
        } else {
            self.window.extent()
        }
    }

    /// A compact build takes none, and this lets it drop their code.
    fn samples(&self) -> Option<&'a [u32]> {
        match self.blocks {
            Blocks::Sampled(starts) if !IS_COMPACT => Some(starts),
            _ => None,
        }
    }

    pub(super) fn starts(&self, index: u32) -> Starts<'a> {
        let lanes = self.routines.lanes;
        match (self.samples(), self.blocks) {
            (Some(starts), _) => {
                Starts::Sampled(span(starts, (index * lanes) as usize, lanes as usize))
            }
            (_, Blocks::Around(start)) => Starts::From(start & !(lanes - 1)),
            _ => Starts::From(index * lanes),
        }
    }

    /// The cells in one row of these blocks. The window's cells are shared out evenly.
    pub(super) fn cells(&self, blocks: core::ops::Range<u32>) -> u64 {
        let (share, rest) = self.window.cells_per_block;
        share * blocks.len() as u64 + u64::from(blocks.end.min(rest) - blocks.start.min(rest))
    }

    /// Whether every address that a block computes from the program lies in its region.
    fn is_in_bounds(&self, workers: &Workers) -> bool {
        let (routines, window, givens) = (self.routines, self.window, &self.givens);
        let (sources, places) = match self.lines {
            Lines::Rows => (self.matches.classes.len() as u32, self.matches.columns),
            Lines::Columns => (self.matches.columns, self.matches.class_count),
        };
        let has_givens = |edge: u32| {
            givens.positions == window.positions
                && (edge.wrapping_sub(givens.first_edge) as usize) < givens.forests.len()
        };
        let table_bytes = window.extent().table_bytes(routines);
        let is_valid = |op: &Op| match op.action {
            Action::Row => {
                op.slot != ZERO_SLOT
                    && op.source < sources
                    && (window.down.is_none() || has_givens(op.source))
            }
            Action::TapRootings => true,
            _ if matches!(self.blocks, Blocks::Sampled(_)) => false,
            Action::TapInsides => self.lines == Lines::Rows && op.source < sources,
            Action::TapForests => op.source < 2 * givens.positions,
            _ => (u64::from(op.source) + 1) * table_bytes <= self.tables.len() as u64,
        };
        let has_blocks = match self.blocks {
            Blocks::All => true,
            Blocks::Around(start) => start < window.positions,
            Blocks::Sampled(starts) => {
                window.is_ring
                    && window.down.is_none()
                    && starts.is_sorted()
                    && starts.last() < Some(&window.positions)
            }
        };
        let given_lanes = 2 * u64::from(givens.positions) * givens.forests.len() as u64;
        has_blocks
            && scratch_bytes(routines, self.extent(), self.program.slots) <= workers.each as u64
            && routines.width <= self.matches.width
            && window.last_place < places
            && given_lanes * routines.width.bytes() as u64 <= givens.region.len() as u64
            && self.program.ops().iter().all(|op| {
                op.slot.max(op.previous).max(op.before) < self.program.slots && is_valid(op)
            })
    }
}
