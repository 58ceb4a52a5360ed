//! The memory of a phase that cuts the follower into clusters, and the sweeps that fill its tables.
//!
//! In these sweeps the roles are swapped: a forest of the follower grows, and the window lies over
//! the driver's subtree below the path's top. A table holds the scores of one forest of the
//! follower against all intervals of that window.

use super::ladder::Ladder;
use super::layout::Layout;
use super::matches::column_of;
use super::sweep::{Room, Sweeper, grow};
use super::{Engine, Phase};
use crate::base::arena::Arena;
use crate::base::build::HAS_SHORT_STACK;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::scores::Scores;
use crate::base::width::Width;
use crate::base::{MAX_EDGES, Side};
use crate::kernel::{
    Axis, Extent, Forest, Routines, Supplied, Table, Topology, scratch_bytes, slots_for,
};
use crate::tree::{Dart, Interval, Mode, Vertex};

/// Group takes the smaller half first, so no more clusters wait than the follower's size can be
/// halved. Where the stack is short, clusters are made larger rather than outgrow it.
pub const MOST_WAITING: usize = if HAS_SHORT_STACK {
    10
} else {
    MAX_EDGES.ilog2() as usize
};

/// A bit for each of the at most `4 * MOST_WAITING + 4` tables.
#[cfg(target_pointer_width = "64")]
type TableSet = u128;
#[cfg(not(target_pointer_width = "64"))]
type TableSet = u64;

/// Below this many edges, and with clusters as small, the widest vectors would be nearly all padding.
const FEWEST_FOR_VECTORS: u32 = 4;

/// Whether the scores of the subtrees that a forest passes through go into the matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Matching {
    Fills,
    IsFilled,
}

/// The state of one phase.
pub struct Cut<'a> {
    pub engine: &'a Engine<'a>,
    pub phase: Phase,
    /// The most edges in a cluster that is not split.
    pub cluster_limit: u32,
    pub sweeper: Sweeper<'a>,
    pub over_driver: Layout<'a>,
    pub forests: &'a mut [Forest],
    pub supplied: Scores<'a>,
    tables: Scores<'a>,
    in_use: TableSet,
    /// For each vertex of the follower, the leaf that ends its heavy path.
    pub feet: &'a mut [Vertex],
}

impl Engine<'_> {
    #[inline(never)]
    pub(super) fn run_cut(
        &self,
        phase: Phase,
        cluster_limit: u32,
        width: Width,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        for vertex in self.path(phase) {
            self.matches.clear(self.row(vertex), meter);
            if vertex != Vertex::ROOT {
                (self.complete)(vertex, meter)?;
            }
        }
        if phase.size == 0 {
            return Ok(());
        }
        let is_tiny = phase.size.max(cluster_limit) < FEWEST_FOR_VECTORS;
        let fastest = if is_tiny { 1 } else { 0 };
        for routines in (fastest..).map_while(|rank| self.routines(width, rank)) {
            if let Ok(cut) = &mut Cut::new(self, phase, cluster_limit, routines, &mut arena.scope())
            {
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
        cluster_limit: u32,
        routines: &'static Routines,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let (follower, size) = (engine.follower, phase.size);
        let (edges, is_rooted) = (follower.edge_count(), engine.mode == Mode::Rooted);
        let cluster_limit = cluster_limit.max(edges.div_ceil(1 << MOST_WAITING));
        let over_driver = Extent::new(2 * size, size, Topology::Line, routines);
        // Each waiting cluster has four tables, and a split has eight.
        let halvings = (edges - 1)
            .checked_div(cluster_limit)
            .and_then(u32::checked_ilog2);
        let tables = if is_rooted {
            1
        } else {
            4 * halvings.unwrap_or(0) + 8
        };

        let cluster = (2 * cluster_limit + 2, cluster_limit + 2);
        let mut room = Room::new(
            (size, engine.branching_depth),
            cluster,
            engine.mode,
            routines,
        );
        let subtree = Extent::new(2 * cluster_limit, cluster_limit, Topology::Line, routines);
        // A sweep of the follower can hold a whole ladder open while it enters a subtree.
        let slots = slots_for((2 * follower.branching_depth()).min(edges / 2) + 1);
        room.scratch_bytes = (room.scratch_bytes)
            .max(scratch_bytes(routines, subtree, room.slots))
            .max(scratch_bytes(routines, over_driver, slots));
        room.slots = room.slots.max(slots);
        room.strips = edges.max(size).max(room.window.positions + cluster_limit);

        let supplied =
            u64::from(!is_rooted) * 2 * u64::from(size) * u64::from(room.window.positions);
        let table_cells = over_driver.table_bytes(routines) >> routines.width as u32;
        Ok(Self {
            engine,
            phase,
            cluster_limit,
            over_driver: Layout::new(over_driver, routines, arena)?,
            forests: arena.array(size)?,
            supplied: Scores::new(supplied, routines.width, arena)?,
            tables: Scores::new(u64::from(tables) * table_cells, routines.width, arena)?,
            in_use: 0,
            feet: arena.array(edges + 1)?,
            sweeper: Sweeper::new(&room, routines, engine.machine.executor, arena)?,
        })
    }

    fn grow(&mut self, darts: Interval, side: Side) {
        let follower = self.engine.follower;
        grow(&mut self.sweeper.program, follower, darts, side, &|dart| {
            column_of(follower, dart).0
        });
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
        let ends_empty = stretches.last().is_some_and(|(_, darts)| darts.len() == 0);
        let unused = if ends_empty { stretches.len() - 1 } else { 0 };
        self.sweeper.program.clear();
        for &(table, darts) in stretches.iter().skip(unused) {
            self.sweeper.program.load(table, side);
            self.grow(darts, side);
        }
        self.store(side, replaced, meter)
    }

    /// Grows `table` along a ladder, from one of its intervals to another, into a new table.
    pub fn climb(
        &mut self,
        mut table: Option<Table>,
        (from, to): (Interval, Interval),
        matching: Matching,
        meter: &mut Meter,
    ) -> Result<Option<Table>, Stop> {
        let follower = self.engine.follower;
        let side = table.map_or(Side::Right, Table::side);
        let mut stages = Ladder::new(follower, from, to, side);
        let (mut next, mut own) = (stages.next(), None);
        while let Some(first) = next {
            if let Some(dart) = first.wraps.filter(|_| matching == Matching::Fills) {
                self.fill_column(dart, table, meter);
            }
            self.sweeper.program.clear();
            self.sweeper.program.load(table, first.side);
            while let Some(stage) = next.filter(|stage| stage.side == first.side) {
                if let Some(dart) = stage.wraps {
                    self.sweeper.program.wrap(column_of(follower, dart).0);
                }
                self.grow(stage.darts, stage.side);
                next = stages.next();
                // Where no match waits for the table, stages on one side are one pass.
                if matching == Matching::Fills {
                    break;
                }
            }
            own = self.store(first.side, own, meter)?;
            table = own;
        }
        Ok(own)
    }

    /// Adds the scores of `table`, whose forest is inside `dart`, to the matches of the path.
    fn fill_column(&self, dart: Dart, table: Option<Table>, meter: &Meter) {
        let (engine, column) = (self.engine, column_of(self.engine.follower, dart));
        let rows = engine
            .path(self.phase)
            .map_while(|vertex| Some((vertex, engine.matches.row(engine.row(vertex), meter)?)));
        for (vertex, row) in rows {
            row.add(
                column.0 as usize,
                self.score(table, engine.driver.inside(vertex)),
            );
        }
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
        self.run_over_driver(side, &Supplied::default(), meter)?;
        Ok(Some(table))
    }

    pub fn release(&mut self, tables: &[Option<Table>]) {
        for table in tables.iter().flatten() {
            self.in_use &= !TableSet::wrapping_shl(1, table.index());
        }
    }

    pub fn run_over_driver(
        &self,
        side: Side,
        supplied: &Supplied,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let mut pass = self.sweeper.pass(self.engine, side);
        (pass.window, pass.axis) = (&self.over_driver.window, Axis::Columns);
        (pass.tables, pass.supplied) = (self.tables.region, *supplied);
        pass.run(&self.sweeper.workers, meter)
    }

    /// The score in `table` of a forest of the driver.
    pub fn score(&self, table: Option<Table>, forest: Interval) -> u64 {
        let Some(table) = table.filter(|_| forest.len() > 0) else {
            return 0;
        };
        let (start, end) = self.over_driver.positions_of(forest, table.side());
        let extent = self.over_driver.window.extent;
        self.tables
            .get(extent.cell(self.sweeper.routines, table, start, end))
    }
}
