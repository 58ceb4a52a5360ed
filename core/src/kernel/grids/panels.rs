//! Running a grid, in pieces that fit the cache and that threads can share.
//!
//! The steps are cut into *panels*, each with strips of its own, and the program into *chunks*. A
//! chunk of a panel needs the chunk above it and the same chunk of the panel on its left, so those
//! of one *round* are independent:
//!
//! ```text
//!               panel 0   1   2
//!     chunk 0         0   1   2      the round in which each runs
//!           1         1   2   3
//!           2         2   3   4
//! ```
//!
//! For each strip a panel passes a *seam* to the next: its last vector, and the few that a later
//! step reads as its `before`. Those become the head of the next panel's strip.

use core::ptr;

use super::grid::{Grid, Lanes};
use crate::base::arena::{Arena, LINE, Region};
use crate::base::error::Stop;
use crate::base::executor::Executor;
use crate::base::meter::Meter;
use crate::base::numbers::{product, quotient};
use crate::base::slices::{Slice, Two, span};
use crate::kernel::loops::recurrence::{Masking, Step};
use crate::kernel::programs::program::{Action, Op, Program};
use crate::kernel::programs::strips::{Axis, Ends, NO_ENDS, Strips, strip_bytes};
use crate::kernel::threads::Team;

/// The most bytes in a strip of a panel, which keeps the strips in use within the second cache.
const PANEL_BYTES: u32 = 96 << 10;
/// Cutting takes time for each panel and step, which a short program would not repay.
const STRIPS_PER_PANEL: u32 = 16;
/// The operations of a chunk.
const CHUNK: usize = 128;
/// A grid with fewer steps of strips ends before another thread has woken.
const LEAST_SHARED_STEPS: u64 = 1 << 17;
/// A thread's panel has at least this many steps, and this many for each vector of a seam.
const LEAST_STEPS: u32 = 64;
const STEPS_PER_SEAM_VECTOR: u32 = 4;

pub struct Panels<'a> {
    grid: &'a Grid<'a>,
    program: &'a Program<'a>,
    team: Team<'a>,
    cuts: Cuts<'a>,
    strips: Region<'a>,
}

/// How the steps are cut.
#[derive(Clone, Copy, Default)]
struct Cuts<'a> {
    count: u32,
    /// The steps of each panel but the last.
    length: u32,
    /// The vectors of a strip before its entry.
    head: u32,
    /// For each panel, `head` offsets in its strip: of the vectors that it passes on.
    passed_on: &'a [u32],
    /// For each panel, two chunks of seams: one being written, and one being read.
    seams: Region<'a>,
}

impl<'a> Panels<'a> {
    /// The grid and the program are in bounds.
    pub fn new(
        grid: &'a mut Grid,
        program: &'a Program<'a>,
        executor: Option<&'a dyn Executor>,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let (steps, vector) = (grid.len(), grid.routines.vector_bytes() as u32);
        let is_large = u64::from(steps) * u64::from(program.strips) >= LEAST_SHARED_STEPS;
        let team = Team::new(
            executor.filter(|_| is_large),
            (steps / LEAST_STEPS) as usize,
        );
        let threads = team.threads() as u32;
        let wanted = (steps * vector).div_ceil(PANEL_BYTES * threads) * threads;
        let wanted = wanted.min(program.strips / STRIPS_PER_PANEL);
        let whole = Cuts {
            count: 1,
            length: steps,
            ..Cuts::default()
        };
        let cuts = match wanted > 1 {
            true => Cuts::new(grid, wanted, program.slots, arena).unwrap_or(whole),
            false => whole,
        };
        let panels = Self {
            strips: arena.region(cuts.strips_bytes(grid, program.slots))?,
            grid,
            program,
            team,
            cuts,
        };
        for panel in 0..cuts.count {
            let strips = panels.strips(panel);
            // SAFETY: each panel has the zero strip.
            unsafe { ptr::write_bytes(strips.memory, 0, strips.strip_bytes) };
        }
        Ok(panels)
    }

    fn strips(&self, panel: u32) -> Strips<'_> {
        let (grid, routines, cuts) = (self.grid, self.grid.routines, &self.cuts);
        let strip_bytes = strip_bytes(routines, cuts.head + 1 + cuts.length) as usize;
        let first_slot = panel as usize * self.program.slots as usize;
        Strips {
            routines,
            masking: match grid.lanes {
                Lanes::Starts => Masking::Starts,
                Lanes::Levels { .. } => Masking::Levels,
            },
            period: grid.lanes.program_levels() as usize * routines.width.bytes(),
            matches: grid.matches,
            axis: Axis::Rows,
            memory: self.strips.start().wrapping_add(first_slot * strip_bytes),
            strip_bytes,
            head: cuts.head as usize * routines.vector_bytes(),
        }
    }

    pub fn run(&self, meter: &mut Meter) -> Result<(), Stop> {
        let (ops, count) = (self.program.ops(), self.cuts.count);
        if count == 1 {
            return self.run_ops(0, ops, 0, &mut |levels| {
                meter.count(levels * self.grid.cells)
            });
        }
        let chunks = ops.len().div_ceil(CHUNK) as u32;
        // The cells of a strip are shared out evenly, and the last panel takes the remainder.
        let share = quotient(self.grid.cells, count.into());
        let cells = |panel| match panel + 1 == count {
            true => self.grid.cells - share * u64::from(panel),
            false => share,
        };
        for round in 0..chunks + count - 1 {
            let (first, end) = ((round + 1).saturating_sub(chunks), count.min(round + 1));
            let chunk_of = |panel: u32| {
                let start = (round - panel) as usize * CHUNK;
                span(ops, start, CHUNK.min(ops.len() - start))
            };
            if self.team.threads() == 1 {
                for panel in first..end {
                    let filled = &mut |levels| meter.count(levels * cells(panel));
                    self.run_ops(panel, chunk_of(panel), round, filled)?;
                }
                continue;
            }
            // SAFETY: a panel writes its own strips and seams, and its own columns in the rows of
            // its chunk. The others of this round are in other chunks, and read other seams.
            unsafe {
                self.team.share(end - first, &|_, tasks| {
                    for panel in tasks.map(|task| first + task) {
                        _ = self.run_ops(panel, chunk_of(panel), round, &mut |_| Ok(()));
                    }
                });
            }
            for panel in first..end {
                let strips = chunk_of(panel)
                    .iter()
                    .filter(|op| op.action == Action::Grow);
                meter.count(product(strips.map(levels).sum(), cells(panel)))?;
            }
        }
        Ok(())
    }

    /// Runs a chunk, or all of the program if there is one panel. `filled` hears how many of the
    /// program's levels were in use in the strips just filled.
    fn run_ops(
        &self,
        panel: u32,
        ops: &[Op],
        round: u32,
        filled: &mut dyn FnMut(u64) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let (strips, (steps, records)) = (self.strips(panel), self.lists(panel));
        let has_seams = self.cuts.count > 1;
        let mut index = 0;
        while let Some(op) = ops.get(index) {
            if op.action != Action::Grow {
                self.record(&strips, panel, records, op);
                index += 1;
                continue;
            }
            let companion = strips.companion(op, ops.get(index + 1));
            let together = span(ops, index, 1 + usize::from(companion.is_some()));
            let mut ends = [NO_ENDS; 2];
            for (ends, (index, op)) in ends
                .iter_mut()
                .zip((index..).zip(together))
                .filter(|_| has_seams)
            {
                *ends = self.take_seam(panel, round, index, strips.start(op.slot));
            }
            strips.fill(steps, op, companion, ends);
            for (&(_, seam), op) in ends.iter().zip(together).filter(|_| has_seams) {
                self.pass_on(panel, strips.start(op.slot), seam);
            }
            filled(together.iter().map(levels).sum())?;
            index += together.len();
        }
        Ok(())
    }

    fn lists(&self, panel: u32) -> (&[Step], &[Two]) {
        let (steps, records) = (self.grid.steps.as_slice(), self.grid.records.as_slice());
        let (length, vector) = (self.cuts.length, self.grid.routines.vector_bytes() as u32);
        let (start, end) = (panel * length, self.grid.len().min((panel + 1) * length));
        // The records of the empty forest add nothing.
        let up_to = |step: u32| records.partition_point(|record| record.0 < (step + 1) * vector);
        (
            steps.part(start, end),
            records.part(up_to(start) as u32, up_to(end) as u32),
        )
    }

    /// Records count their offsets as if all steps were in one strip with no head.
    fn record(&self, strips: &Strips, panel: u32, records: &[Two], op: &Op) {
        let skipped = (panel * self.cuts.length) as usize * self.grid.routines.vector_bytes();
        let memory = strips
            .memory
            .wrapping_add(strips.head)
            .wrapping_sub(skipped);
        Strips { memory, ..*strips }.record_insides(records, op);
    }

    /// The seam that a panel writes in a round, for the `index`-th operation of its chunk.
    fn seam(&self, panel: u32, round: u32, index: usize) -> *mut u8 {
        let bytes = (self.cuts.head + 1) as usize * self.grid.routines.vector_bytes();
        let chunk = (2 * panel + round % 2) as usize;
        self.cuts
            .seams
            .start()
            .wrapping_add((chunk * CHUNK + index) * bytes)
    }

    /// Copies the head of `strip` from the panel on the left, and returns the ends of the strip.
    #[inline]
    fn take_seam(&self, panel: u32, round: u32, index: usize, strip: *mut u8) -> Ends {
        let (vector, own) = (
            self.grid.routines.vector_bytes(),
            self.seam(panel, round, index),
        );
        let Some(left) = panel.checked_sub(1) else {
            return (ptr::null(), own);
        };
        let seam = self.seam(left, round - 1, index);
        // SAFETY: a seam has a vector and then a head.
        unsafe {
            ptr::copy_nonoverlapping(seam.add(vector), strip, self.cuts.head as usize * vector)
        };
        (seam, own)
    }

    #[inline]
    fn pass_on(&self, panel: u32, strip: *const u8, seam: *mut u8) {
        let (vector, head) = (self.grid.routines.vector_bytes(), self.cuts.head);
        let offsets = self.cuts.passed_on.part(panel * head, (panel + 1) * head);
        for (index, &offset) in (1..)
            .zip(offsets)
            .take_while(|(_, offset)| **offset != UNUSED)
        {
            // SAFETY: the offsets lie in the strip, and a seam has a vector and then a head.
            unsafe {
                ptr::copy_nonoverlapping(
                    strip.add(offset as usize),
                    seam.add(index * vector),
                    vector,
                )
            };
        }
    }

    /// The score of a lane after a step, in the last strip.
    pub fn last_score(&self, step: u32, lane: u32) -> u64 {
        let (routines, cuts) = (self.grid.routines, &self.cuts);
        let step = step.min(self.grid.len());
        let panel = step.saturating_sub(1).checked_div(cuts.length).unwrap_or(0);
        let vector = (cuts.head + step - panel * cuts.length) * routines.vector_bytes() as u32;
        let lane = (lane & (routines.lanes - 1)) * routines.width.bytes() as u32;
        self.strips(panel)
            .score(self.program.current_slot(), vector + lane)
    }
}

fn levels(op: &Op) -> u64 {
    u64::from(op.level) + 1
}

/// Ends the offsets that a panel passes on.
const UNUSED: u32 = u32::MAX;

impl<'a> Cuts<'a> {
    fn strips_bytes(&self, grid: &Grid, slots: u32) -> u64 {
        let strips = u64::from(self.count) * u64::from(slots);
        strip_bytes(grid.routines, self.head + 1 + self.length) * strips
    }

    /// Cuts the grid into about `count` panels, and points its steps into their own panels. If the
    /// arena or the panels would be too small, it takes and changes nothing.
    fn new(grid: &mut Grid, count: u32, slots: u32, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        let (steps, vector) = (grid.len(), grid.routines.vector_bytes() as u32);
        let length = steps.div_ceil(count.max(1)).max(1);
        let (count, shift) = (steps.div_ceil(length), vector.trailing_zeros());
        // The vectors that come before a panel's entry and are read after it.
        let crossing = |last_readers: &[u32], panel: u32, vector: u32| {
            last_readers.at(vector) > panel * length
        };
        let mut cuts = Self {
            count,
            length,
            ..Self::default()
        };
        let trial = &mut arena.scope();
        let last_readers = Self::last_readers(grid, trial)?;
        for panel in 1..count {
            let head = (0..panel * length).filter(|&vector| crossing(last_readers, panel, vector));
            cuts.head = cuts.head.max(head.count() as u32);
        }
        let seam_bytes = u64::from((cuts.head + 1) * vector) * 2 * CHUNK as u64 * u64::from(count);
        trial.array::<u32>(steps + count * cuts.head)?;
        trial.region(seam_bytes + cuts.strips_bytes(grid, slots) + 2 * LINE as u64)?;
        if cuts.head * STEPS_PER_SEAM_VECTOR > length {
            return Err(Stop::Exhausted);
        }

        let passed_on = arena.array::<u32>(count * cuts.head)?;
        cuts.seams = arena.region(seam_bytes)?;
        let arena = &mut arena.scope();
        let (last_readers, offsets) =
            (Self::last_readers(grid, arena)?, arena.array::<u32>(steps)?);
        passed_on.fill(UNUSED);
        for panel in 0..count {
            let (start, end) = (panel * length, steps.min((panel + 1) * length));
            let head = (0..start).filter(|&vector| crossing(last_readers, panel, vector));
            for (index, crosser) in (0..).zip(head) {
                passed_on.put((panel - 1) * cuts.head + index, offsets.at(crosser));
                offsets.put(crosser, index * vector);
            }
            let own = grid.steps.as_mut_slice().iter_mut().skip(start as usize);
            for (number, step) in (start..end).zip(own) {
                offsets.put(number, (cuts.head + number - start) * vector);
                step.before = offsets.at(step.before >> shift);
            }
        }
        Ok(Self { passed_on, ..cuts })
    }

    /// For each vector, the last step that has it as its `before`.
    fn last_readers<'r>(grid: &Grid, arena: &mut Arena<'r>) -> Result<&'r [u32], Stop> {
        let (readers, shift) = (
            arena.array::<u32>(grid.len())?,
            grid.routines.vector_bytes().trailing_zeros(),
        );
        for (number, step) in (1..).zip(grid.steps.as_slice()) {
            readers.put(step.before >> shift, number);
        }
        Ok(readers)
    }
}
