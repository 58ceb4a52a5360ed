//! Few edges can be matched against their direction.
//!
//! With both trees rooted, a mapping may match an edge e of the driver with the *up* dart of an edge
//! p of the follower. Then every other pair has its edge of the driver below e, or its edge of the
//! follower below p:
//!
//! ```text
//!     driver:    root ---- e ---- below e            e's lower end meets p's upper end
//!     follower:  below p -- p ---- root
//!
//!     score <= mass(e) + mass(p),   mass = the sum of the largest gains of a subtree's edges
//! ```
//!
//! So only *candidates*, whose masses can reach the target, need their matches. Below a centroid no
//! subtree has over half its tree, and few come near that.
//!
//! If that leaves many, a pass round the follower bounds the driver's side more tightly. Drop the
//! pairs on p, above p and below p. The others lie below e, and so within one arm of the driver's
//! root, and they use down darts alone:
//!
//! ```text
//!     score <= the best of an arm against any lap + mass(p) + the largest gains of the edges above p
//! ```
//!
//! At a rooting of the follower, the up darts that can be matched are those of the edges above it.
//! Dropping such a pair from a mapping loses at most that edge's largest gain. The sum of those, over
//! the candidates above a rooting whose columns are not filled, is its *slack*.
//!
//! A column is filled once, in the rows that can reach the target of that moment, and holds 0 in the
//! others. The target only rises. A candidate's ancestors are candidates, and are filled no later.
//! So nothing inside a filled column changes afterwards, and a mapping can be traced through it.

use super::circuit::Circuit;
use crate::base::Side;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::scores::{Column, Row, Scores};
use crate::base::slices::Slice;
use crate::shortcuts::keyroots::{Keyroots, Shape, Tiers};
use crate::shortcuts::{Shortcut, Shortcuts};
use crate::tree::{Dart, EdgeId, Rooting, Tour, Vertex};

/// An arm is worth a pass if it has this share of the driver.
const LARGE_ARMS: u32 = 8;

/// The masses of one tree.
struct Masses<'a> {
    by_class: &'a mut [u64],
    /// That of the heaviest subtree.
    most: u64,
}

impl<'a> Masses<'a> {
    fn new(shape: &Shape, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        let by_class = arena.array(shape.classes.count)?;
        Ok(Self { by_class, most: 0 })
    }

    /// `sums` is scratch for each vertex.
    fn weigh(&mut self, shape: &Shape, largest_gain: &dyn Fn(u32) -> u64, sums: &mut [u64]) {
        let tour = &shape.tree.tour;
        sums.fill(0);
        for vertex in tour.edges().rev().map(EdgeId::lower) {
            let (class, parent) = (shape.classes.of(vertex), tour.parent(vertex));
            let mass = sums.at(vertex).saturating_add(largest_gain(class));
            sums.put(parent, sums.at(parent).saturating_add(mass));
            self.by_class.put(class, mass);
            self.most = self.most.max(mass);
        }
    }
}

pub struct Reversals<'a> {
    keyroots: &'a Keyroots<'a>,
    follower: &'a Tour<'a>,
    /// Whether any edge is ruled out by its mass.
    weighs: bool,
    masses: [Masses<'a>; 2],
    /// The largest gain of each of the driver's rows, and of the follower's columns.
    largest: [Scores<'a>; 2],
    /// The two terms of the tighter bound: the driver's, and the follower's by edge.
    best_arm: u64,
    with_path: &'a mut [u64],
    /// By edge of the follower: the column of its up dart, or 0; and whether that is wanted.
    up_columns: &'a mut [Column],
    is_wanted: &'a mut [bool],
    next_column: Column,
    /// The largest mass of a wanted edge.
    wanted_mass: u64,
    /// Scratch for each vertex of either tree.
    sums: &'a mut [u64],
    /// The driver's keyroots, of which the candidates are swept for the wanted darts.
    sweeps: Tiers<'a>,
}

impl<'a> Reversals<'a> {
    pub fn new(
        keyroots: &'a Keyroots<'a>,
        shortcuts: Shortcuts,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let (driver, follower, width) =
            (&keyroots.driver, &keyroots.follower, keyroots.table.width());
        let (n, m) = (
            driver.tree.tour.edge_count(),
            follower.tree.tour.edge_count(),
        );
        let mut sweeps = Tiers::new(driver, Side::Right, 1, arena)?;
        sweeps.leave_out_root();
        let mut largest = |shape: &Shape| Scores::new(shape.classes.count.into(), width, arena);
        Ok(Self {
            keyroots,
            follower: &follower.tree.tour,
            weighs: shortcuts.has(Shortcut::Reversals),
            largest: [largest(driver)?, largest(follower)?],
            masses: [Masses::new(driver, arena)?, Masses::new(follower, arena)?],
            best_arm: u64::MAX,
            with_path: arena.array(m + 1)?,
            up_columns: arena.array(m + 1)?,
            is_wanted: arena.array(m + 1)?,
            next_column: keyroots.root_column() + 1,
            wanted_mass: 0,
            sums: arena.array(n.max(m) + 1)?,
            sweeps,
        })
    }

    /// Works out the masses, while the table holds the gains alone.
    pub fn weigh(&mut self) {
        let (keyroots, [of_rows, of_columns]) = (self.keyroots, self.largest);
        of_columns.clear();
        for row in 1..keyroots.table.rows {
            let gains = keyroots.table.row(Row(row)).part(0, of_columns.len());
            of_columns.raise_to(gains);
            of_rows.set(row as usize, gains.largest());
        }
        let shapes = [&keyroots.driver, &keyroots.follower]
            .into_iter()
            .zip(self.largest);
        for (masses, (shape, largest)) in self.masses.iter_mut().zip(shapes) {
            masses.weigh(shape, &|class| largest.get(class as usize), self.sums);
        }
    }

    /// The column of a dart of the follower; 0 for an up dart that has none yet.
    #[inline]
    pub fn column(&self, dart: Dart) -> Column {
        let edge = self.follower.edge(dart);
        match self.follower.is_down(dart) {
            true => Column(self.keyroots.follower.classes.of(edge.lower())),
            false => self.up_columns.at(edge),
        }
    }

    fn mass(&self, edge: EdgeId) -> u64 {
        self.masses[1]
            .by_class
            .at(self.keyroots.follower.classes.of(edge.lower()))
    }

    fn is_candidate(&self, edge: EdgeId, target: u64) -> bool {
        let by_masses = self.mass(edge).saturating_add(self.masses[0].most);
        !self.weighs
            || by_masses.min(self.with_path.at(edge).saturating_add(self.best_arm)) >= target
    }

    /// Works out the tighter bound, with `samples` lanes round the follower for each large arm.
    pub fn tighten(
        &mut self,
        samples: u32,
        circuit: &mut Circuit,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let (driver, lap) = (&self.keyroots.driver, self.follower.dart_count());
        let (tour, samples) = (&driver.tree.tour, samples.min(lap));
        let start = |sample: u32| (sample * lap).checked_div(samples).unwrap_or(0);
        self.best_arm = 0;
        for arm in tour.children(Vertex::ROOT) {
            let mut best = self.masses[0].by_class.at(driver.classes.of(arm));
            if best > self.best_arm && tour.below(arm) >= tour.edge_count() / LARGE_ARMS {
                let mass = core::mem::take(&mut best);
                circuit.write_sweep(tour.subtree(arm.edge()));
                for block in circuit.blocks(samples) {
                    let span = (start(block.start), start(block.end) - 1 + lap);
                    circuit.list(span, &mut block.clone().map(start), |dart| {
                        (self.column(dart), None)
                    });
                    circuit.run(meter, arena, &mut |score_at| {
                        for (lane, sample) in (0..).zip(block.clone()) {
                            best =
                                best.max(score_at(lane, Rooting(start(sample + 1) - 1)).min(mass));
                        }
                    })?;
                }
            }
            self.best_arm = self.best_arm.max(best);
        }
        self.sum_gains(|_, _| true);
        for edge in self.follower.edges() {
            let above = self.sums.at(self.follower.parent(edge.lower()));
            self.with_path
                .put(edge, above.saturating_add(self.mass(edge)));
        }
        Ok(())
    }

    /// Gives each vertex the sum of the largest gains of those edges above it that `count`.
    fn sum_gains(&mut self, count: impl Fn(&Self, EdgeId) -> bool) {
        self.sums.put(Vertex::ROOT, 0);
        for edge in self.follower.edges() {
            let class = self.keyroots.follower.classes.of(edge.lower());
            let gain = u64::from(count(self, edge)) * self.largest[1].get(class as usize);
            let above = self.sums.at(self.follower.parent(edge.lower()));
            self.sums.put(edge, above.saturating_add(gain));
        }
    }

    /// The vertex at which the walk stands before a dart.
    fn tail(&self, dart: Dart) -> Vertex {
        let lower = self.follower.edge(dart).lower();
        if self.follower.is_down(dart) {
            self.follower.parent(lower)
        } else {
            lower
        }
    }

    /// Asks `is_open`, with its slack, about each rooting that a mapping of the `target` score might
    /// need. The candidates above the open ones become wanted, if they have no column. Returns how
    /// many those are.
    ///
    /// Just below an edge that is no candidate, that edge is unmatched, and the rooting just above
    /// it does as well. So the rootings that are left lie between siblings, or beside a candidate.
    pub fn visit_rootings(
        &mut self,
        target: u64,
        is_open: &mut dyn FnMut(Rooting, u64) -> bool,
    ) -> u32 {
        let follower = self.follower;
        let is_missing = |this: &Self, edge| {
            this.is_candidate(edge, target) && this.up_columns.at(edge) == Column(0)
        };
        self.sum_gains(is_missing);
        let (mut wanted, mut has_just_descended, mut last_open) = (0, false, None);
        self.wanted_mass = 0;
        for dart in follower.darts() {
            let (edge, is_down) = (follower.edge(dart), follower.is_down(dart));
            let is_candidate = self.is_candidate(edge, target);
            let is_needed = !has_just_descended && (is_down || is_candidate);
            if is_needed && is_open(dart.rooting(), self.sums.at(self.tail(dart))) {
                last_open = Some(dart);
            }
            has_just_descended = is_down && !is_candidate;
            if !is_down {
                let is_wanted = is_missing(self, edge) && last_open > Some(follower.mate(dart));
                self.is_wanted.put(edge, is_wanted);
                wanted += u32::from(is_wanted);
                self.wanted_mass = self.wanted_mass.max(u64::from(is_wanted) * self.mass(edge));
            }
        }
        wanted
    }

    /// Tells `raise` of each rooting whose score the wanted darts can raise, and by how much.
    pub fn visit_wanted(&mut self, raise: &mut dyn FnMut(Rooting, u64)) {
        self.sum_gains(|this, edge| this.is_wanted.at(edge));
        for dart in self.follower.darts() {
            let gain = self.sums.at(self.tail(dart));
            if gain > 0 {
                raise(dart.rooting(), gain);
            }
        }
    }

    /// Whether an edge of this row and a wanted edge can reach the target.
    fn is_candidate_row(&self, row: u32, target: u64) -> bool {
        let mass = self.masses[0].by_class.at(row);
        !self.weighs || mass.saturating_add(self.wanted_mass) >= target
    }

    /// Chooses the sweeps that the wanted darts need, and returns their strips.
    pub fn choose_sweeps(&mut self, target: u64) -> u64 {
        self.sweeps.restart();
        for row in 0..self.keyroots.table.rows {
            self.sweeps
                .is_done
                .put(row, !self.is_candidate_row(row, target));
        }
        self.sweeps.strips()
    }

    /// Fills the columns of the wanted darts. It takes them in
    /// preorder, since what lies inside an up dart holds the up darts above it.
    pub fn fill(
        &mut self,
        target: u64,
        circuit: &mut Circuit,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let (follower, lap) = (self.follower, self.follower.dart_count());
        let mut edges = follower.edges();
        loop {
            let first_column = self.next_column;
            while self.next_column.0 - first_column.0 < circuit.lanes()
                && let Some(edge) = edges.find(|&edge| self.is_wanted.at(edge))
            {
                self.add_column(edge, target, meter)?;
            }
            // A lane starts after its edge's up dart, and ends before its down dart in the next lap.
            let ups = follower.darts().filter(|&dart| !follower.is_down(dart));
            self.choose_sweeps(target);
            let ups = ups.filter(|&dart| self.up_columns.at(follower.edge(dart)) >= first_column);
            let Some((first, last)) = ups
                .clone()
                .next()
                .zip(ups.clone().map(|up| follower.mate(up)).max())
            else {
                return Ok(());
            };
            while self.sweeps.write(&mut circuit.program) {
                let starts = &mut ups.clone().map(|up| up.0 + 1);
                circuit.list((first.0, last.0 + lap + 1), starts, |dart| {
                    let column = self.column(dart);
                    (column, (column >= first_column).then_some(column))
                });
                circuit.run(meter, arena, &mut |_| {})?;
            }
        }
    }

    /// Gives an edge's up dart a column, with its gains in the candidates' rows and 0 in the others.
    fn add_column(&mut self, edge: EdgeId, target: u64, meter: &mut Meter) -> Result<(), Stop> {
        let (keyroots, column) = (self.keyroots, self.next_column);
        if column.0 >= keyroots.table.columns {
            return Err(Stop::Exhausted);
        }
        let (driver, other) = (keyroots.driver.tree, self.follower.source(edge));
        for row in 0..keyroots.table.rows {
            let mut gain = 0;
            if row > 0 && self.is_candidate_row(row, target) {
                let own = driver.tour.source(keyroots.examples.at(row).edge());
                gain = keyroots.gains.gain_from(driver, own, other)?;
            }
            keyroots.table.row(Row(row)).set(column.0 as usize, gain);
        }
        self.up_columns.put(edge, column);
        self.next_column = column + 1;
        meter.count(keyroots.table.rows.into())
    }
}
