//! Sweeping a path of A against all intervals of a window over B. Over the whole of B this is
//! Klein's algorithm; over a cluster it is the last step of InsideGroup.

use super::ladder::Ladder;
use super::matches::combine;
use super::program::{Action, Program, Sources, Table, slots_for_forest};
use super::rootings::Sampler;
use super::window::{Extent, Shape, Window};
use super::{Engine, Wanted};
use crate::arena::{Arena, Region};
use crate::error::Stop;
use crate::kernel::{
    self, Blocks, Givens, Lines, Listings, Pass, Routines, Workers, scratch_bytes,
};
use crate::meter::Meter;
use crate::plan::Phase;
use crate::score::{Width, for_stored_width};
use crate::slices::span;
use crate::tour::Side;
use crate::{IS_COMPACT, Kernel};

/// The memory for sweeps that A drives.
pub struct Sweeper<'a> {
    pub routines: &'static Routines,
    pub window: Window<'a>,
    pub program: Program<'a>,
    pub table: Region<'a>,
    pub workers: Workers<'a>,
    pub listings: Listings<'a>,
    pub sampler: Option<Sampler<'a>>,
}

/// How much of B a window covers.
#[derive(Clone, Copy)]
pub enum Cover<'a> {
    /// All of it. A row of the matches starts at zero, and gets its gains when its sweep ends.
    Whole,
    /// A part. The rows of the path have their gains already.
    Part(&'a Givens<'a>),
}

impl Engine<'_> {
    /// The slots for sweeping a subtree of A with this many edges.
    pub(super) fn slots(&self, edges: u32) -> u32 {
        slots_for_forest(self.depth, edges)
    }

    /// The chosen kernel, and then the portable one, whose rows need less memory.
    pub(super) fn kernels(&self, width: Width) -> [&'static Routines; 2] {
        [self.options.kernel, Kernel::Portable].map(|kernel| kernel::routines(kernel, width))
    }

    pub(super) fn pass<'p>(&'p self, sweeper: &'p Sweeper<'p>, side: Side) -> Pass<'p> {
        Pass {
            routines: sweeper.routines,
            window: &sweeper.window,
            side,
            program: &sweeper.program,
            blocks: Blocks::All,
            listings: sweeper.listings,
            matches: &self.matches,
            lines: Lines::Rows,
            tables: sweeper.table,
            givens: Givens::default(),
            rootings: self.rootings,
        }
    }

    /// Whether a phase is one sweep from the empty forest, with at most a stem above it.
    fn is_flat(&self, phase: Phase) -> bool {
        let (top, bottom) = (phase.top(), phase.bottom());
        let is_stem = self.policy.joins_stems()
            && top != 0
            && self.a.tour.below(top) - self.a.tour.below(bottom) == bottom - top;
        top == bottom || is_stem && (top..bottom).all(|vertex| self.a.tour.has_only_child(vertex))
    }

    /// Runs phases without cutting B.
    #[inline(never)]
    pub(super) fn run_uncut(
        &self,
        phases: &[Phase],
        width: Width,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let b = &self.b.tour;
        let may_sample = !IS_COMPACT
            && self.policy.samples_rootings()
            && self.wanted != Wanted::Every
            && phases.last() == Some(&Phase::ROOT_ALONE);
        let [chosen, portable] = self.kernels(self.lanes_for(width));
        for (routines, samples) in [(chosen, true), (chosen, false), (portable, false)] {
            if (may_sample || !samples)
                && let Ok(sweeper) =
                    &mut self.sweeper(phases, routines, samples, &mut arena.scope())
            {
                sweeper
                    .window
                    .lay(b, Shape::whole(b, self.options.rooted), None);
                return self.run_on(sweeper, phases, meter);
            }
        }
        Err(Stop::Exhausted)
    }

    fn sweeper<'s>(
        &'s self,
        phases: &[Phase],
        routines: &'static Routines,
        samples: bool,
        arena: &mut Arena<'s>,
    ) -> Result<Sweeper<'s>, Stop> {
        let (a, b) = (&self.a.tour, &self.b.tour);
        let largest = phases.last().map_or(0, |phase| a.below(phase.top()));
        // The phases of a batch are disjoint subtrees.
        let ops = phases
            .iter()
            .map(|phase| a.below(phase.top()) + 1)
            .fold(0, u32::saturating_add)
            .min(a.edges())
            + 4;
        let needs_table = !phases.iter().all(|&phase| self.is_flat(phase));
        let (slots, extent) = (
            self.slots(largest),
            Extent::new(b.tokens(), b.edges(), !self.options.rooted, routines),
        );
        let scratch = scratch_bytes(
            routines,
            if samples {
                extent.for_samples()
            } else {
                extent
            },
            slots,
        );
        Ok(Sweeper {
            routines,
            window: Window::new(b.tokens(), b.darts(), routines, arena)?,
            program: Program::new(ops, largest, slots, arena)?,
            table: arena.region(if needs_table {
                extent.table_bytes(routines)
            } else {
                0
            })?,
            sampler: (samples && !IS_COMPACT)
                .then(|| Sampler::new(extent.positions, arena))
                .transpose()?,
            workers: Workers::new(scratch, self.options.executor, arena)?,
            // Each page that listings are kept in costs as much as making a few of them.
            listings: if IS_COMPACT || !needs_table {
                Listings::default()
            } else {
                Listings::new(routines, extent, arena)
            },
        })
    }

    /// Flat phases that do not depend on each other share a pass, and so its lists of steps.
    fn run_on(
        &self,
        sweeper: &mut Sweeper,
        mut phases: &[Phase],
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let a = &self.a.tour;
        while let Some(&first) = phases.first() {
            // A phase depends only on phases no larger than the children of its bottom.
            let smallest = a.below(first.top());
            let joins = |&&phase: &&Phase| {
                phase.top() != 0
                    && self.is_flat(phase)
                    && a.children(phase.bottom())
                        .all(|child| a.below(child) < smallest)
            };
            let batch = span(phases, 0, phases.iter().take_while(joins).count());
            if batch.is_empty() {
                self.sweep_path(sweeper, first, Cover::Whole, meter)?;
            } else {
                self.sweep_batch(sweeper, batch, meter)?;
            }
            phases = phases.get(batch.len().max(1)..).unwrap_or_default();
        }
        Ok(())
    }

    fn sources(&self, cover: Cover) -> Sources {
        if self.policy.joins_stems() && matches!(cover, Cover::Whole) {
            Sources::Stems
        } else {
            Sources::Edges
        }
    }

    fn sweep_batch(
        &self,
        sweeper: &mut Sweeper,
        batch: &[Phase],
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let a = &self.a.tour;
        sweeper.program.clear();
        for bottom in batch.iter().map(|phase| phase.bottom()) {
            self.clear_row(bottom, meter);
            if a.below(bottom) == 1 && self.policy.joins_stems() {
                self.lift(bottom, meter)?;
            } else if a.below(bottom) > 0 {
                sweeper.program.load(None, Side::Right);
                sweeper
                    .program
                    .sweep(a, a.inside(bottom), Side::Right, self.sources(Cover::Whole));
                sweeper.program.tap(Action::TapInsides, bottom);
            }
        }
        if sweeper.program.rows > 0 {
            self.pass(sweeper, Side::Right)
                .run(&sweeper.workers, meter)?;
        }
        batch
            .iter()
            .try_for_each(|phase| self.finish_rows(phase.bottom(), phase.top(), meter))
    }

    /// Grows A's forest from nothing to all that lies below the top of the path. Wrapping an edge
    /// needs its matches from every block, so each stage is a pass, and a table lies between them.
    pub(super) fn sweep_path(
        &self,
        sweeper: &mut Sweeper,
        phase: Phase,
        cover: Cover,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let (a, sources) = (&self.a.tour, self.sources(cover));
        let is_whole = matches!(cover, Cover::Whole);
        let (mut vertex, mut table) = (phase.bottom(), None);
        if is_whole && a.below(vertex) == 0 {
            self.clear_row(vertex, meter);
            self.finish_rows(vertex, phase.top(), meter)?;
        }
        let mut stages =
            Ladder::up_path(a, phase.top(), phase.bottom(), sources == Sources::Stems).peekable();
        while let Some(stage) = stages.next() {
            let program = &mut sweeper.program;
            program.clear();
            program.load(table, stage.side);
            if let Some(edge) = stage.wraps.map(|dart| a.edge(dart)) {
                program.wrap(edge);
                vertex = a.parent(edge);
            }
            program.sweep(a, stage.darts, stage.side, sources);
            table = stages.peek().map(|next| {
                if next.side == stage.side {
                    Table::packed()
                } else {
                    Table::new(0, stage.side)
                }
            });
            if let Some(table) = table {
                program.store(table);
            }
            let ends_tree = stage.ends_vertex && vertex == 0;
            if ends_tree && (is_whole || sweeper.window.is_ring) {
                program.tap(Action::TapRootings, 0);
            }
            if stage.ends_vertex && (vertex != 0 || self.wanted == Wanted::Every) {
                program.tap(Action::TapInsides, vertex);
            }
            if stage.ends_vertex && is_whole {
                self.clear_row(vertex, meter);
            }
            if ends_tree && is_whole {
                return self.run_last_pass(sweeper, stage.side, meter);
            }
            let mut pass = self.pass(sweeper, stage.side);
            if let Cover::Part(givens) = cover {
                pass.givens = *givens;
            }
            pass.run(&sweeper.workers, meter)?;
            if stage.ends_vertex && is_whole {
                self.finish_rows(vertex, phase.top(), meter)?;
            }
        }
        Ok(())
    }

    /// Completes the row of `edge`, which holds the scores of what lies below it, and then the rows
    /// of the stem above it, if stems are joined.
    fn finish_rows(&self, mut edge: u32, top: u32, meter: &mut Meter) -> Result<(), Stop> {
        loop {
            let parent = self.a.tour.parent(edge);
            let climbs = self.policy.joins_stems()
                && edge != top
                && parent != 0
                && self.a.tour.has_only_child(parent);
            if climbs && !meter.is_rehearsing() {
                for_stored_width!(self.matches.width, S => combine(self.matches.row::<S>(parent), self.matches.row(edge), |_, inside| inside));
            }
            self.add_gains(edge, meter)?;
            self.join_stem(edge, meter);
            if !climbs {
                return Ok(());
            }
            self.lift(parent, meter)?;
            edge = parent;
        }
    }

    fn lift(&self, parent: u32, meter: &mut Meter) -> Result<(), Stop> {
        if !meter.is_rehearsing() {
            for_stored_width!(self.matches.width, S => self.matches.lift::<S>(parent, &self.b.tour));
        }
        meter.count(u64::from(self.matches.columns - 1))
    }
}
