//! The memory of a phase that cuts B into clusters, and its tables.
//!
//! Here B drives the sweeps, and the window lies over the subtree of A below the path's top. A table
//! holds the scores of one forest of B against all intervals of that window.

use super::Engine;
use super::inside_group::Forest;
use super::ladder::Ladder;
use super::path::Sweeper;
use super::program::{Program, Sources, Table, slots_for};
use super::window::{Extent, Window};
use crate::arena::{Arena, Region};
use crate::error::Stop;
use crate::kernel::{Givens, Lines, Listings, Routines, Workers, scratch_bytes};
use crate::meter::Meter;
use crate::plan::Phase;
use crate::score::Width;
use crate::tour::{Interval, Side};

/// Group takes the smaller half first, so no more clusters wait than B's size can be halved.
/// On 32-bit targets the stack is shorter, and clusters are made larger rather than outgrow it.
pub const MOST_WAITING: usize = if usize::BITS < 64 || crate::IS_COMPACT {
    10
} else {
    crate::MAX_EDGES.ilog2() as usize
};

/// A bit for each of the at most `4 * MOST_WAITING + 4` tables.
#[cfg(target_pointer_width = "64")]
type TableSet = u128;
#[cfg(not(target_pointer_width = "64"))]
type TableSet = u64;

/// The state of one phase.
pub struct Cut<'a> {
    pub engine: &'a Engine<'a>,
    pub phase: Phase,
    /// The most edges in a cluster that is not split.
    pub limit: u32,
    pub sweeper: Sweeper<'a>,
    pub over_a: Window<'a>,
    pub forests: &'a mut [Forest],
    pub givens: Region<'a>,
    pub tables: Region<'a>,
    in_use: TableSet,
    /// For each vertex of B, the leaf that ends its heavy path.
    pub feet: &'a mut [u32],
}

impl Engine<'_> {
    pub(super) fn run_cut(
        &self,
        phase: Phase,
        limit: u32,
        width: Width,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        for vertex in self.path(phase) {
            self.clear_row(vertex, meter);
            self.add_gains(vertex, meter)?;
        }
        if self.a.tour.below(phase.top()) > 0 {
            self.cut(phase, limit, width, meter, arena)?;
        }
        self.path(phase)
            .for_each(|vertex| self.join_stem(vertex, meter));
        Ok(())
    }

    #[inline(never)]
    fn cut(
        &self,
        phase: Phase,
        limit: u32,
        width: Width,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        // Vectors would be nearly all padding around a few edges.
        let is_tiny = self.a.tour.below(phase.top()) < 4;
        for routines in self.kernels(width).iter().skip(is_tiny.into()) {
            if let Ok(cut) = &mut Cut::new(self, phase, limit, routines, &mut arena.scope()) {
                return cut.run(meter);
            }
        }
        Err(Stop::Exhausted)
    }
}

impl<'a> Cut<'a> {
    #[inline(never)]
    fn new(
        engine: &'a Engine<'a>,
        phase: Phase,
        limit: u32,
        routines: &'static Routines,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let (b, edges, rooted) = (
            &engine.b.tour,
            engine.a.tour.below(phase.top()),
            engine.options.rooted,
        );

        let limit = limit.max(b.edges().div_ceil(1 << MOST_WAITING));
        let over_a = Extent::new(2 * edges, edges, false, routines);
        let over_b = Extent::new(2 * limit + 2, limit + 2, !rooted, routines);
        // Each waiting cluster has four tables, and a split has eight.
        let halvings = (b.edges() - 1)
            .checked_div(limit)
            .and_then(u32::checked_ilog2)
            .unwrap_or(0);
        let tables = if rooted { 1 } else { 4 * halvings + 8 };
        // A sweep can hold a whole ladder open while it enters a subtree.
        let slots_for_b = slots_for((2 * b.branching_depth()).min(b.edges() / 2) + 1);
        let slots_for_a = engine.slots(edges);
        let scratch = scratch_bytes(routines, over_a, slots_for_b)
            .max(scratch_bytes(routines, over_b, slots_for_a))
            .max(scratch_bytes(
                routines,
                Extent::new(2 * limit, limit, false, routines),
                slots_for_a,
            ));
        let given_lanes = if rooted {
            0
        } else {
            2 * u64::from(edges) * u64::from(over_b.positions)
        };
        let most_open = b.edges().max(edges);
        let ops = most_open.max(over_b.positions + limit) + 4;
        Ok(Self {
            engine,
            phase,
            limit,
            over_a: Window::new(2 * edges, 2 * edges, routines, arena)?,
            forests: arena.array(edges)?,
            givens: arena.region(given_lanes * routines.width.bytes() as u64)?,
            tables: arena.region(u64::from(tables) * over_a.table_bytes(routines))?,
            in_use: 0,
            feet: arena.array(b.edges() + 1)?,
            sweeper: Sweeper {
                routines,
                window: Window::new(2 * limit + 2, 2 * limit, routines, arena)?,
                program: Program::new(ops, most_open, slots_for_a.max(slots_for_b), arena)?,
                table: arena.region(over_b.table_bytes(routines))?,
                workers: Workers::new(scratch, engine.options.executor, arena)?,
                listings: Listings::default(),
                sampler: None,
            },
        })
    }

    /// Grows a forest on one side. Before each stretch of darts it jumps to the table given with it.
    /// The result takes the place of `replaced`, if there is one.
    pub fn sweep(
        &mut self,
        side: Side,
        stretches: &[(Option<Table>, Interval)],
        replaced: Option<Table>,
        meter: &mut Meter,
    ) -> Result<Option<Table>, Stop> {
        // An earlier stretch matters only for the edges that it leaves open.
        let unused = if stretches.last().is_some_and(|(_, darts)| darts.len() == 0) {
            stretches.len() - 1
        } else {
            0
        };
        self.sweeper.program.clear();
        for &(table, darts) in stretches.iter().skip(unused) {
            self.sweeper.program.load(table, side);
            self.sweeper
                .program
                .sweep(&self.engine.b.tour, darts, side, Sources::Columns);
        }
        self.store(side, replaced, meter)
    }

    /// Grows `table` along a ladder, into a new table. With `records`, the scores of each subtree on
    /// the way go into the matches, where the next row needs them.
    pub fn grow(
        &mut self,
        mut table: Option<Table>,
        from: Interval,
        to: Interval,
        records: bool,
        meter: &mut Meter,
    ) -> Result<Option<Table>, Stop> {
        let b = &self.engine.b.tour;
        let mut stages =
            Ladder::new(b, from, to, table.map_or(Side::Right, Table::side)).peekable();
        let mut own = None;
        while let Some(first) = stages.next() {
            if let Some(dart) = first.wraps.filter(|_| records && !meter.is_rehearsing()) {
                for vertex in self.engine.path(self.phase) {
                    self.engine.matches.add(
                        vertex,
                        b.column(dart),
                        self.score(table, self.engine.a.tour.inside(vertex)),
                    );
                }
            }
            let program = &mut self.sweeper.program;
            program.clear();
            program.load(table, first.side);
            let mut next = Some(first);
            while let Some(stage) = next {
                stage
                    .wraps
                    .into_iter()
                    .for_each(|dart| program.wrap(b.column(dart)));
                program.sweep(b, stage.darts, stage.side, Sources::Columns);
                let continues =
                    !records && stages.peek().is_some_and(|next| next.side == stage.side);
                next = if continues { stages.next() } else { None };
            }
            own = self.store(first.side, own, meter)?;
            table = own;
        }
        Ok(own)
    }

    /// Ends the program with a store, and runs it.
    fn store(
        &mut self,
        side: Side,
        replaced: Option<Table>,
        meter: &mut Meter,
    ) -> Result<Option<Table>, Stop> {
        let index = replaced.map_or(self.in_use.trailing_ones(), Table::index);
        self.in_use |= TableSet::wrapping_shl(1, index);
        let table = Table::new(index, side);
        self.sweeper.program.store(table);
        self.run_over_a(side, &Givens::default(), meter)?;
        Ok(Some(table))
    }

    pub fn release(&mut self, table: Option<Table>) {
        self.in_use &= !table.map_or(0, |table| TableSet::wrapping_shl(1, table.index()));
    }

    pub fn run_over_a(&self, side: Side, givens: &Givens, meter: &mut Meter) -> Result<(), Stop> {
        let mut pass = self.engine.pass(&self.sweeper, side);
        (pass.window, pass.lines) = (&self.over_a, Lines::Columns);
        (pass.tables, pass.givens) = (self.tables, *givens);
        pass.run(&self.sweeper.workers, meter)
    }

    /// The score in `table` of a forest of A.
    pub fn score(&self, table: Option<Table>, forest: Interval) -> u64 {
        let Some(table) = table.filter(|_| forest.len() > 0) else {
            return 0;
        };
        let (routines, extent) = (self.sweeper.routines, self.over_a.extent());
        let Interval { start, end } = self.over_a.positions_of(forest, table.side());
        let (shift, lane) = (routines.lanes.trailing_zeros(), routines.lanes as usize - 1);
        let tile = extent.tile(
            routines,
            table.side(),
            start >> shift,
            (end >> shift) - (start >> shift),
        );
        let first = (table.index() as usize * extent.table_bytes(routines) as usize)
            >> routines.width as u32;
        self.tables.get(
            routines.width,
            first + (((tile << shift) + (end as usize & lane)) << shift) + (start as usize & lane),
        )
    }
}
