//! Section 5 of the paper: cutting B into clusters, for one path of A.

use super::Engine;
use super::cut::{Cut, MOST_WAITING};
use super::ladder::Ladder;
use super::path::Cover;
use super::program::Table;
use super::window::Shape;
use crate::error::Stop;
use crate::kernel::Givens;
use crate::meter::Meter;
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

impl Cut<'_> {
    pub(super) fn run(&mut self, meter: &mut Meter) -> Result<(), Stop> {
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
}
