//! A phase that cuts B into clusters: section 5 of the paper.
//!
//! Here B drives the sweeps, and the window lies over the subtree of A below the path's top. A table
//! holds the scores of one forest of B against all intervals of that window.

use super::Engine;
use super::inside_group::Forest;
use super::ladder::Ladder;
use super::path::{Cover, Sweeper};
use super::program::{Program, Sources, Table, slots_for};
use super::window::{Extent, Shape, Window};
use crate::arena::{Arena, Region};
use crate::error::Stop;
use crate::kernel::{Givens, Lines, Listings, Routines, Workers, scratch_bytes};
use crate::meter::Meter;
use crate::plan::Phase;
use crate::score::Width;
use crate::slices::Slice;
use crate::tour::{Interval, Side};

/// A stretch of a ladder of B, between two of its intervals. The tour reads `Up left Dn right`,
/// where Dn is `inner` and Up lies outside `outer`. The four tables are the paper's Data(A, B).
#[derive(Clone, Copy)]
pub struct Cluster {
    pub outer: Interval,
    pub inner: Interval,
    pub up: Option<Table>,
    pub down: Option<Table>,
    pub up_left_down: Option<Table>,
    pub down_right_up: Option<Table>,
}

impl Cluster {
    pub fn left(&self) -> Interval {
        Interval::new(self.outer.start, self.inner.start)
    }

    pub fn right(&self) -> Interval {
        Interval::new(self.inner.end, self.outer.end)
    }

    fn darts(&self) -> u32 {
        self.outer.len() - self.inner.len()
    }
}

/// Group takes the smaller half first, so no more clusters wait than B's size can be halved.
/// On 32-bit targets the stack is shorter, and clusters are made larger rather than outgrow it.
const MOST_WAITING: usize = if usize::BITS < 64 || crate::IS_COMPACT {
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
    limit: u32,
    pub sweeper: Sweeper<'a>,
    pub over_a: Window<'a>,
    pub forests: &'a mut [Forest],
    pub givens: Region<'a>,
    pub tables: Region<'a>,
    in_use: TableSet,
    /// For each vertex of B, the leaf that ends its heavy path.
    feet: &'a mut [u32],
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

    fn run(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let Engine { a, b, matches, .. } = self.engine;
        self.over_a.lay(
            &a.tour,
            Shape::Line(a.tour.inside(self.phase.top())),
            Some(matches.classes),
        );
        for vertex in (0..b.tour.edges() + 1).rev() {
            self.feet.put(
                vertex,
                b.tour
                    .heavy_child(vertex)
                    .map_or(vertex, |child| self.feet.at(child)),
            );
        }
        self.descend(meter)?;
        if self.engine.options.rooted {
            return Ok(());
        }
        self.list_forests();
        let whole = self.process_heavy_path(0, None, meter)?;
        self.group(whole, meter)
    }

    /// The outermost and innermost intervals of the ladder of the heavy path from `top`.
    fn ladder_ends(&self, top: u32) -> (Interval, Interval) {
        let b = &self.engine.b.tour;
        (
            if top == 0 {
                b.inside(0)
            } else {
                b.subtree(top)
            },
            b.inside(self.feet.at(top)),
        )
    }

    /// Demaine et al.'s pass, which fills the path's matches with the down darts of B.
    #[inline(never)]
    fn descend(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let (engine, b) = (self.engine, &self.engine.b.tour);
        let starts_path = |feet: &[u32], edge: u32| feet.at(b.parent(edge)) != feet.at(edge);
        let mut edge = 1;
        while edge <= b.edges() {
            if starts_path(self.feet, edge) && (1..self.limit).contains(&b.below(edge)) {
                self.sweeper
                    .window
                    .lay(b, Shape::Line(b.subtree(edge)), None);
                engine.sweep_path(
                    &mut self.sweeper,
                    self.phase,
                    Cover::Part(&Givens::default()),
                    meter,
                )?;
                edge += b.below(edge);
            }
            edge += 1;
        }
        for top in (0..b.edges() + 1).rev() {
            if top != 0 && !(starts_path(self.feet, top) && b.below(top) >= self.limit) {
                continue;
            }
            let (outer, inner) = self.ladder_ends(top);
            let table = self.grow(None, inner, outer, true, meter)?;
            if top == 0 && self.phase.top() == 0 && engine.options.rooted && !meter.is_rehearsing()
            {
                engine.rootings.set(
                    engine.matches.width,
                    0,
                    self.score(table, engine.a.tour.inside(0)),
                );
            }
            self.release(table);
        }
        Ok(())
    }

    /// The paper's ProcessHeavyPath, up to its call of Group: fills the matches with the up darts of
    /// the heavy path from `top`, and returns its whole ladder as a cluster.
    fn process_heavy_path(
        &mut self,
        top: u32,
        up: Option<Table>,
        meter: &mut Meter,
    ) -> Result<Cluster, Stop> {
        let (outer, inner) = self.ladder_ends(top);
        let grown = self.grow(up, outer, inner, true, meter)?;
        self.release(grown);
        let mut cluster = Cluster {
            outer,
            inner,
            up,
            down: None,
            up_left_down: None,
            down_right_up: None,
        };
        cluster.up_left_down = self.sweep(Side::Right, &[(up, cluster.left())], None, meter)?;
        cluster.down_right_up = self.sweep(Side::Left, &[(up, cluster.right())], None, meter)?;
        Ok(cluster)
    }

    /// The paper's Group, with a stack in place of its recursion.
    #[inline(never)]
    fn group(&mut self, mut cluster: Cluster, meter: &mut Meter) -> Result<(), Stop> {
        let mut waiting = heapless::Vec::<Cluster, MOST_WAITING>::new();
        loop {
            if cluster.darts() <= 2 * self.limit {
                self.inside_group(&cluster, meter)?;
                [
                    cluster.up,
                    cluster.down,
                    cluster.up_left_down,
                    cluster.down_right_up,
                ]
                .into_iter()
                .for_each(|table| self.release(table));
                let Some(next) = waiting.pop() else {
                    return Ok(());
                };
                cluster = next;
            } else if let Some(pivot) = self.pivot(&cluster) {
                let [outer, inner] = self.split(&cluster, pivot, meter)?;
                let (smaller, larger) = if outer.darts() <= inner.darts() {
                    (outer, inner)
                } else {
                    (inner, outer)
                };
                waiting.push(larger).map_err(|_| Stop::Inconsistent)?;
                cluster = smaller;
            } else {
                // One rung, with a light subtree too big for a cluster. All the rest is its Up.
                let (subtree, up, unused) = match cluster.left().len() {
                    0 => (cluster.right(), cluster.up_left_down, cluster.down_right_up),
                    _ => (cluster.left(), cluster.down_right_up, cluster.up_left_down),
                };
                [cluster.up, cluster.down, unused]
                    .into_iter()
                    .for_each(|table| self.release(table));
                cluster =
                    self.process_heavy_path(self.engine.b.tour.edge(subtree.start), up, meter)?;
            }
        }
    }

    /// The interval of the ladder that best halves the cluster's edges, unless it is a single rung.
    ///
    /// This stands in for the paper's special nodes. A light subtree of w edges on a path of W is
    /// reached in O(1 + log(W/w)) splits, and along any route down B the logarithms telescope.
    fn pivot(&self, cluster: &Cluster) -> Option<Interval> {
        let mut ladder = Ladder::new(
            &self.engine.b.tour,
            cluster.outer,
            cluster.inner,
            Side::Right,
        );
        core::iter::from_fn(|| ladder.next_rung())
            .min_by_key(|pivot| (2 * (cluster.outer.len() - pivot.len())).abs_diff(cluster.darts()))
    }

    /// The outer and the inner half. They take over the cluster's tables.
    #[inline(never)]
    fn split(
        &mut self,
        cluster: &Cluster,
        pivot: Interval,
        meter: &mut Meter,
    ) -> Result<[Cluster; 2], Stop> {
        let Cluster {
            up,
            down,
            up_left_down,
            down_right_up,
            ..
        } = *cluster;
        let (left, right) = (cluster.left(), cluster.right());
        let (mut outer, mut inner) = (
            Cluster {
                inner: pivot,
                ..*cluster
            },
            Cluster {
                outer: pivot,
                ..*cluster
            },
        );
        inner.up = self.grow(up, cluster.outer, pivot, false, meter)?;
        outer.down = self.grow(down, cluster.inner, pivot, false, meter)?;
        outer.up_left_down = self.sweep(
            Side::Right,
            &[(up, left), (up_left_down, inner.right())],
            None,
            meter,
        )?;
        outer.down_right_up = self.sweep(
            Side::Left,
            &[(up, right), (down_right_up, inner.left())],
            None,
            meter,
        )?;
        inner.up_left_down = self.sweep(
            Side::Left,
            &[(down, left), (up_left_down, outer.right())],
            up_left_down,
            meter,
        )?;
        inner.down_right_up = self.sweep(
            Side::Right,
            &[(down, right), (down_right_up, outer.left())],
            down_right_up,
            meter,
        )?;
        Ok([outer, inner])
    }

    /// Grows a forest on one side. Before each stretch of darts it jumps to the table given with it.
    /// The result takes the place of `replaced`, if there is one.
    fn sweep(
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
    fn grow(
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

    fn release(&mut self, table: Option<Table>) {
        self.in_use &= !table.map_or(0, |table| TableSet::wrapping_shl(1, table.index()));
    }

    pub fn run_over_a(&self, side: Side, givens: &Givens, meter: &mut Meter) -> Result<(), Stop> {
        let mut pass = self.engine.pass(&self.sweeper, side);
        (pass.window, pass.lines) = (&self.over_a, Lines::Columns);
        (pass.tables, pass.givens) = (self.tables, *givens);
        pass.run(&self.sweeper.workers, meter)
    }

    /// The score in `table` of a forest of A.
    fn score(&self, table: Option<Table>, forest: Interval) -> u64 {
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
