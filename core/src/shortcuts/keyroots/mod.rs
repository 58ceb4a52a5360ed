//! Zhang and Shasha's algorithm, with all its nested tables in the lanes of one pass.
//!
//! Let every forest grow on one side. Then the forests below a vertex and below its first child
//! start at the same place, and only the root and the later children, the *keyroots*, start forests
//! of their own. Zhang and Shasha fill a table for each pair of keyroots:
//!
//! ```text
//! S[i][j] = max(S[i - 1][j], S[i][j - 1], S[before i][before j] + M[i][j])      in postorder
//! M[i][j] = gain(i, j) + S[i - 1][j - 1],   in the table of the nearest keyroots above i and j
//! ```
//!
//! At a cell (i, j) all tables that contain it read the same neighbours and the same match. They
//! differ only in where they start. So each is a lane, chosen by the *levels* of its two keyroots,
//! which count the keyroots above them. A lane is cleared when its keyroot ends, for the next to use:
//!
//! ```text
//! the follower   r( a  b( c  d( e )d )b  f( g )f )r        steps   a  c  e  d  b  g  f
//!                                                          level 0 *  *  *  *  *  *  *    below r
//!                                                          level 1    *  *  *     *       below b, f
//!                                                          level 2       *                below d
//! ```
//!
//! A vector has lanes for only so many levels of each tree. Deeper keyroots start *tiers* of their
//! own, which run first. On real trees that comes to one or two steps for each pair of edges.

mod tiers;

pub use tiers::Tiers;

use crate::base::Side;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::hash::{mix, probe, table_size};
use crate::base::meter::Meter;
use crate::base::numbers::product;
use crate::base::scores::{Column, Matrix, Row};
use crate::base::slices::Slice;
use crate::base::width::Width;
use crate::cost::{Gains, Operand, Partners};
use crate::engine::Solved;
use crate::kernel::{Grid, Lanes, Machine, Program, Routines, slots_for};
use crate::plan::planned_lanes;
use crate::tree::{Classes, Closing, Dart, Profile, Rooting, Vertex};

/// In steps: what a strip costs besides them.
const STRIP_START: u64 = 24;
/// In steps: first touching a vector of the workspace; and the bytes of the table that a step is worth.
const FRESH_VECTOR: u64 = 32;
const TABLE_BYTES_PER_STEP: u64 = 2;
/// Quarter vectors are taken unless they add over one step in this many.
const QUARTER_TOLERANCE: u64 = 8;
/// A deeper follower cannot be cut into panels, and each of its steps then costs this many.
const DEEPEST_IN_PANELS: u32 = 256;
const OUT_OF_CACHE: u64 = 3;

#[derive(Clone, Copy)]
pub struct Shape<'a> {
    pub tree: &'a Operand<'a>,
    pub classes: Classes<'a>,
    pub profile: &'a Profile,
    /// For each side, if the tree is prepared.
    pub closings: Option<[&'a [Closing]; 2]>,
}

/// How the lanes are shared out.
#[derive(Clone, Copy)]
struct Split {
    cost: u64,
    side: Side,
    driver_levels: u32,
}

impl Split {
    fn cheapest([driver, follower]: [&Profile; 2], lanes: u32) -> Self {
        let mut best = Self {
            cost: u64::MAX,
            side: Side::Right,
            driver_levels: 1,
        };
        for side in [Side::Right, Side::Left] {
            for shift in 0..=lanes.trailing_zeros() {
                let steps = follower.keyroot_edges(side, lanes >> shift) + STRIP_START;
                let cost = product(driver.keyroot_edges(side, 1 << shift), steps);
                if cost < best.cost {
                    best = Self {
                        cost,
                        side,
                        driver_levels: 1 << shift,
                    };
                }
            }
        }
        best
    }
}

/// The steps for a driver and a follower of these sizes and profiles, their memory included.
pub fn cost([n, m]: [u32; 2], profiles: [&Profile; 2], width: Width) -> u64 {
    let table = u64::from(n) * u64::from(m) * width.bytes() as u64 / TABLE_BYTES_PER_STEP;
    let strips = u64::from(slots_for(profiles[0].branching_depth)) * u64::from(m) * FRESH_VECTOR;
    let slowdown = if profiles[1].branching_depth > DEEPEST_IN_PANELS {
        OUT_OF_CACHE
    } else {
        1
    };
    product(
        Split::cheapest(profiles, planned_lanes(width)).cost,
        slowdown,
    )
    .saturating_add(table + strips)
}

/// The matches of a driver with the down darts of a follower.
///
/// A row is a class of the driver, and a column a class of the follower. The follower's root has
/// the column after those, since column 0 holds zeros. Any further columns are the caller's.
pub struct Keyroots<'a> {
    pub gains: &'a Gains<'a>,
    pub driver: Shape<'a>,
    pub follower: Shape<'a>,
    pub machine: Machine<'a>,
    pub table: Matrix<'a>,
    /// A vertex of each of the driver's classes.
    pub examples: &'a [Vertex],
}

impl<'a> Keyroots<'a> {
    #[inline(never)]
    pub fn new(
        gains: &'a Gains<'a>,
        [driver, follower]: [Shape<'a>; 2],
        (width, further_columns): (Width, u32),
        machine: Machine<'a>,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let examples = arena.array(driver.classes.count)?;
        let vertices = driver.tree.tour.vertices();
        vertices.for_each(|vertex| examples.put(driver.classes.of(vertex), vertex));
        let columns = follower.classes.count + 1 + further_columns;
        let table = Matrix::new(driver.classes.count, columns, width, arena)?;
        Ok(Self {
            gains,
            driver,
            follower,
            machine,
            table,
            examples,
        })
    }

    pub fn root_column(&self) -> Column {
        Column(self.follower.classes.count)
    }

    /// After [`fill`](Self::fill): the score of the two trees at their rootings.
    pub fn score(&self) -> u64 {
        self.table.get(Row(0), self.root_column())
    }

    /// The filled table, with the column of each dart and the best rooting and its score.
    pub fn solved<'s>(
        &'s self,
        columns: &'s dyn Fn(Dart) -> Column,
        (rooting, score): (Rooting, u64),
    ) -> Solved<'s> {
        Solved {
            gains: self.gains,
            driver: self.driver.tree,
            follower: self.follower.tree,
            table: &self.table,
            rows: self.driver.classes,
            columns: Some(columns),
            rooting,
            score,
        }
    }

    /// The slots for sweeping the driver.
    pub fn slots(&self) -> u32 {
        let edges = self.driver.tree.tour.edge_count();
        slots_for(self.driver.profile.branching_depth.min(edges / 2))
    }

    /// Room for sweeps of `strips` strips in all, and at least for that of the whole driver.
    pub fn program<'p>(&self, strips: u32, arena: &mut Arena<'p>) -> Result<Program<'p>, Stop> {
        let edges = self.driver.tree.tour.edge_count();
        Program::new(2 * strips.max(edges) + 1, edges, self.slots(), arena)
    }

    /// Fills the table. `after_gains` sees the gains before the scores are added to them. Whatever does
    /// not fit is found before any work.
    #[inline(never)]
    pub fn fill(
        &self,
        after_gains: &mut dyn FnMut(),
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let (driver, follower) = (&self.driver, &self.follower);
        let edges = follower.tree.tour.edge_count();
        let (width, profiles) = (self.table.width(), [driver.profile, follower.profile]);
        let cost = |lanes| Split::cheapest(profiles, lanes).cost;
        let full = cost(planned_lanes(width));
        let is_enough = |quarter: &&Routines| {
            cost(quarter.lanes) <= full.saturating_add(full / QUARTER_TOLERANCE)
        };
        // Who prepares trees compares many, and so keeps a workspace whose pages are touched already.
        let quarter = Routines::quarter(width)
            .filter(|_| driver.closings.is_none())
            .filter(is_enough);
        for routines in quarter
            .into_iter()
            .chain(self.machine.kernel.routines(width))
        {
            let arena = &mut arena.scope();
            let Split {
                side,
                driver_levels,
                ..
            } = Split::cheapest(profiles, routines.lanes);
            let follower_levels = routines.lanes >> driver_levels.trailing_zeros();
            let lanes = Lanes::Levels {
                program_levels: driver_levels,
            };
            let room = (2 * edges + 1, follower.classes.count);
            let mut grid = Grid::new(routines, lanes, &self.table, room, arena)?;
            let strips = driver.profile.keyroot_edges(side, driver_levels);
            // A longer program runs in batches, and the steps are listed again for each.
            let most = driver.tree.tour.edge_count() * 3 / 2;
            let mut program = self.program(strips.min(most.into()) as u32, arena)?;
            let mut strips = Tiers::new(driver, side, driver_levels, arena)?;
            let mut steps = Tiers::new(follower, side, follower_levels, arena)?;
            if !grid.fits(self.slots(), arena) {
                continue;
            }

            let sizes = [driver, follower].map(|shape| shape.profile.keyroot_edges(side, 1));
            let pairs = u64::from(driver.classes.count) * u64::from(follower.classes.count);
            meter.expect(product(sizes[0], sizes[1]).saturating_add(pairs));
            self.fill_gains(meter, arena)?;
            after_gains();
            while strips.write(&mut program) {
                steps.restart();
                while steps.list(&mut grid) {
                    grid.run(&program, self.machine.executor, meter, arena, &mut |_| {})?;
                }
            }
            return Ok(());
        }
        Err(Stop::Exhausted)
    }

    /// Gives the down darts their gains alone.
    pub fn fill_gains(&self, meter: &mut Meter, arena: &mut Arena) -> Result<(), Stop> {
        let (driver, follower, arena) = (self.driver.tree, &self.follower, &mut arena.scope());
        let columns = follower.classes.count as usize + 1;
        let mut partners = Partners::new(follower.classes.count - 1, arena)?;
        for edge in follower.tree.tour.edges() {
            partners.set(follower.classes.of(edge.lower()) - 1, follower.tree, edge);
        }
        // A cost table is slow to read, so each label's gains are worked out once. This finds the
        // first row of each label.
        let copies = self.gains.depends_on_labels_alone() && !self.gains.counts_operations();
        let size = if copies {
            table_size(self.table.rows)
        } else {
            0
        };
        let firsts = arena.array::<Row>(size).unwrap_or_default();
        let label = |row: Row| driver.label(self.examples.at(row).edge());

        self.table.row(Row(0)).part(0, columns).clear();
        for row in (1..self.table.rows).map(Row) {
            let scores = self.table.row(row).part(0, columns);
            meter.count(columns as u64 - 2)?;
            if !firsts.is_empty() {
                let is_it =
                    |place| firsts.at(place) == Row(0) || label(firsts.at(place)) == label(row);
                let place = probe(mix(0, label(row)), size, is_it);
                if firsts.at(place) != Row(0) {
                    scores.copy_from(self.table.row(firsts.at(place)));
                    continue;
                }
                firsts.put(place, row);
            }
            let edge = self.examples.at(row).edge();
            partners.fill(self.gains, driver, edge, 0, scores.part(1, columns - 2))?;
            scores.set(0, 0);
            scores.set(columns - 1, 0);
        }
        Ok(())
    }
}
