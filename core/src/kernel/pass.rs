//! Running a program on the blocks of a window, on one thread or several.

use super::Routines;
use super::block::{Block, scratch_bytes};
use crate::arena::{Arena, EXHAUSTED, Region};
use crate::engine::{Action, Forest, Matches, Program, Window, ZERO_SLOT};
use crate::meter::Meter;
use crate::tour::Side;
use crate::{Error, Executor};

/// Which tree drives a sweep, and so which way its lines run through the table of matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lines {
    /// Rows are edges of A, and the window lies over B.
    Rows,
    /// Rows are darts of B, and the window lies over A.
    Columns,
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

/// One program, and all that it reads and writes.
#[derive(Clone, Copy)]
pub struct Pass<'a> {
    pub routines: &'static Routines,
    pub window: &'a Window<'a>,
    pub side: Side,
    pub program: &'a Program<'a>,
    pub matches: Matches<'a>,
    pub lines: Lines,
    pub tables: Region<'a>,
    pub givens: Givens<'a>,
    /// A score for each rooting of B, as wide as the matches.
    pub rootings: Region<'a>,
}

/// Scratch memory for each thread.
pub struct Workers<'a> {
    region: Region<'a>,
    each: usize,
    pub count: usize,
    #[cfg_attr(not(target_has_atomic = "ptr"), expect(dead_code))]
    executor: Option<&'a dyn Executor>,
}

impl<'a> Workers<'a> {
    /// As many of the executor's threads as there is room for, with `each` bytes.
    pub fn new(
        each: u64,
        executor: Option<&'a dyn Executor>,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Error> {
        let each = usize::try_from(each).map_err(|_| EXHAUSTED)?;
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

    fn scratch(&self, index: usize) -> *mut u8 {
        self.region.start().wrapping_add(index * self.each)
    }
}

impl Pass<'_> {
    pub fn blocks(&self) -> u32 {
        self.window.extent().blocks(self.routines)
    }

    /// Runs the program on the `chosen` blocks, which are distinct, or else on all.
    pub fn run(
        &self,
        chosen: Option<&[u32]>,
        workers: &Workers,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let blocks = self.blocks();
        let count = chosen.map_or(blocks, |chosen| chosen.len() as u32);
        let block_at = |index: u32| {
            chosen.map_or(index, |chosen| {
                chosen.get(index as usize).copied().unwrap_or(0)
            })
        };
        let cells = RowCells::new(self.window.cells, blocks);
        if meter.is_rehearsing() {
            return (0..count).try_for_each(|index| {
                meter.count(cells.of(block_at(index)) * u64::from(self.program.rows))
            });
        }
        if !self.is_in_bounds(workers) || (0..count).any(|index| block_at(index) >= blocks) {
            return Err(Error::Inconsistent);
        }
        #[cfg(target_has_atomic = "ptr")]
        if let Some(executor) = workers.executor.filter(|_| workers.count > 1 && count > 1)
            && self.window.cells.saturating_mul(self.program.rows.into()) >= threads::LEAST_CELLS
        {
            return threads::run(self, executor, workers, count, &block_at, cells, meter);
        }
        // SAFETY: the bounds are checked, and no other thread is at work.
        let mut runner = unsafe { Block::new(self, workers.scratch(0)) };
        for block in (0..count).map(block_at) {
            let each = cells.of(block);
            runner.run(block, &mut |rows| meter.count(each * u64::from(rows)))?;
        }
        Ok(())
    }

    /// Whether every address that a block computes from the program lies in its region.
    fn is_in_bounds(&self, workers: &Workers) -> bool {
        let Self {
            routines,
            window,
            program,
            matches,
            givens,
            ..
        } = *self;
        let (sources, places) = match self.lines {
            Lines::Rows => (matches.classes.len() as u32, matches.columns),
            Lines::Columns => (matches.columns, matches.class_count),
        };
        let table_bytes = window.extent().table_bytes(routines);
        let given_lanes = 2 * u64::from(givens.positions) * givens.forests.len() as u64;
        let is_given = |edge: u32| {
            givens.positions == window.positions
                && (edge.wrapping_sub(givens.first_edge) as usize) < givens.forests.len()
        };
        let is_valid = |action, slot, source: u32| match action {
            Action::Row => {
                slot != ZERO_SLOT && source < sources && (window.down.is_none() || is_given(source))
            }
            Action::TapInsides => self.lines == Lines::Rows && source < sources,
            Action::TapRootings => true,
            Action::TapForests => source < 2 * givens.positions,
            _ => (u64::from(source) + 1) * table_bytes <= self.tables.len() as u64,
        };
        scratch_bytes(routines, window.extent(), program.slots) <= workers.each as u64
            && routines.width <= matches.width
            && window.last_place < places
            && given_lanes * routines.width.bytes() as u64 <= givens.region.len() as u64
            && program.ops().iter().all(|op| {
                op.slot.max(op.previous).max(op.before) < program.slots
                    && is_valid(op.action, op.slot, op.source)
            })
    }
}

/// The cells of one row, shared out among the blocks.
#[derive(Clone, Copy)]
struct RowCells {
    share: u64,
    rest: u64,
}

impl RowCells {
    fn new(cells: u64, blocks: u32) -> Self {
        let share = cells.checked_div(blocks.into()).unwrap_or(0);
        Self {
            share,
            rest: cells - share * u64::from(blocks),
        }
    }

    fn of(self, block: u32) -> u64 {
        self.share + u64::from(u64::from(block) < self.rest)
    }
}

#[cfg(target_has_atomic = "ptr")]
mod threads {
    use core::sync::atomic::{AtomicUsize, Ordering};

    use super::{Block, Error, Executor, Meter, Pass, RowCells, Workers};

    /// A pass with fewer cells ends before another thread has woken.
    pub const LEAST_CELLS: u64 = 1 << 19;
    /// Under a progress callback, threads are given about this many cells at a time.
    const ROUND_CELLS: u64 = 1 << 28;

    struct Shared<'a>(&'a Pass<'a>, &'a Workers<'a>);

    // SAFETY: the threads use only the workers' scratch, of which each claims its own part, and the
    // pass. Of the pass's regions a block writes only its own tiles and the scores of its own lanes,
    // and no other block of the pass reads those.
    unsafe impl Sync for Shared<'_> {}

    impl Shared<'_> {
        /// A closure that named the fields would capture them, and not the whole.
        fn parts(&self) -> (&Pass<'_>, &Workers<'_>) {
            (self.0, self.1)
        }
    }

    pub fn run(
        pass: &Pass,
        executor: &dyn Executor,
        workers: &Workers,
        count: u32,
        block_at: &(dyn Fn(u32) -> u32 + Sync),
        cells: RowCells,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let (rows, threads) = (
            u64::from(pass.program.rows),
            workers.count.min(count as usize),
        );
        let each = ROUND_CELLS
            .checked_div(cells.share * rows * threads as u64)
            .unwrap_or(0)
            .clamp(1, count.into());
        let round = if meter.is_watched() {
            (each * threads as u64).min(count.into()) as u32
        } else {
            count
        };
        let shared = &Shared(pass, workers);
        let mut start = 0;
        while start < count {
            let end = count.min(start + round);
            let (next_scratch, next_block) =
                (AtomicUsize::new(0), AtomicUsize::new(start as usize));
            let work = || {
                let (pass, workers) = shared.parts();
                let scratch = next_scratch.fetch_add(1, Ordering::Relaxed);
                if scratch >= threads || next_block.load(Ordering::Relaxed) >= end as usize {
                    return;
                }
                // SAFETY: the caller has checked the bounds, and this call alone has this scratch.
                let mut runner = unsafe { Block::new(pass, workers.scratch(scratch)) };
                while let index = next_block.fetch_add(1, Ordering::Relaxed)
                    && index < end as usize
                {
                    // Only the callback can fail.
                    _ = runner.run(block_at(index as u32), &mut |_| Ok(()));
                }
            };
            executor.run(threads, &work);
            // Finishes the round if the executor could start no thread.
            work();
            meter.count(
                (start..end)
                    .map(|index| cells.of(block_at(index)) * rows)
                    .sum(),
            )?;
            start = end;
        }
        Ok(())
    }
}
