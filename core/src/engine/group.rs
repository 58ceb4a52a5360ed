//! Section 5 of the paper: cutting the follower into clusters, for one path of the driver.

use super::ladder::Ladder;
use super::layout::Cover;
use super::path::Share;
use super::tables::{Cut, MOST_WAITING, Matching};
use crate::base::Side;
use crate::base::error::{Stop, in_place};
use crate::base::meter::Meter;
use crate::base::slices::Slice;
use crate::kernel::{Supplied, Table};
use crate::tree::{Classes, Interval, Mode, Vertex};

/// A stretch of a ladder of the follower, between two of its intervals. The four tables are the
/// paper's Data(A, B).
///
/// ```text
///          |<------------ outer ------------>|
///   ... Up |   left   |    Dn    |   right   | Up ...
///                     |<-inner ->|
/// ```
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
        let (engine, follower) = (self.engine, self.engine.follower);
        let subtree = Cover::Line(engine.driver.inside(self.phase.top));
        self.over_driver.lay(engine.driver, subtree, engine.rows);
        for vertex in follower.vertices().rev() {
            let heavy = follower.heavy_child(vertex);
            self.feet
                .put(vertex, heavy.map_or(vertex, |child| self.feet.at(child)));
        }
        self.descend(meter)?;
        if engine.mode == Mode::Rooted {
            return Ok(());
        }
        self.list_forests();
        in_place!(let whole = self.process_heavy_path(Vertex::ROOT, None, meter));
        self.group(whole, meter)
    }

    /// The outermost and innermost intervals of the ladder of the heavy path from `top`.
    fn ladder_ends(&self, top: Vertex) -> (Interval, Interval) {
        let follower = self.engine.follower;
        let outer = match top {
            Vertex::ROOT => follower.inside(top),
            _ => follower.subtree(top.edge()),
        };
        (outer, follower.inside(self.feet.at(top)))
    }

    fn starts_path(&self, vertex: Vertex) -> bool {
        self.feet.at(self.engine.follower.parent(vertex)) != self.feet.at(vertex)
    }

    /// Demaine et al.'s pass, which fills the path's matches with the down darts of the follower.
    #[inline(never)]
    fn descend(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let (engine, follower) = (self.engine, self.engine.follower);
        // Against each maximal light subtree that is no larger than a cluster, the path is swept.
        let mut vertex = Vertex(1);
        while vertex.0 <= follower.edge_count() {
            if self.starts_path(vertex) && (1..self.cluster_limit).contains(&follower.below(vertex))
            {
                let subtree = Cover::Line(follower.subtree(vertex.edge()));
                self.sweeper
                    .layout
                    .lay(follower, subtree, Classes::default());
                let share = Share::Part(&Supplied::default());
                engine.sweep_path(&mut self.sweeper, self.phase, share, meter)?;
                vertex = vertex + follower.below(vertex);
            }
            vertex = vertex + 1;
        }
        // Each larger heavy path is itself swept, against the path's subtree.
        for top in follower.vertices().rev() {
            if top != Vertex::ROOT
                && !(self.starts_path(top) && follower.below(top) >= self.cluster_limit)
            {
                continue;
            }
            let (outer, inner) = self.ladder_ends(top);
            let table = self.climb(None, (inner, outer), Matching::Fills, meter)?;
            let are_whole_trees = top == Vertex::ROOT && self.phase.top == Vertex::ROOT;
            if are_whole_trees && engine.mode == Mode::Rooted {
                let score = self.score(table, engine.driver.inside(Vertex::ROOT));
                engine.matches.rootings.set(0, score);
            }
            self.release(&[table]);
        }
        Ok(())
    }

    /// The paper's ProcessHeavyPath, up to its call of Group: fills the matches with the up darts of
    /// the heavy path from `top`, and returns its whole ladder as a cluster.
    fn process_heavy_path(
        &mut self,
        top: Vertex,
        up: Option<Table>,
        meter: &mut Meter,
    ) -> Result<Cluster, Stop> {
        let (outer, inner) = self.ladder_ends(top);
        // Only the columns that this fills are wanted, and not the table that it ends with.
        let grown = self.climb(up, (outer, inner), Matching::Fills, meter)?;
        self.release(&[grown]);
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
    fn group(&mut self, cluster: &mut Cluster, meter: &mut Meter) -> Result<(), Stop> {
        let mut waiting = heapless::Vec::<Cluster, MOST_WAITING>::new();
        loop {
            let Cluster {
                up,
                down,
                up_left_down,
                down_right_up,
                ..
            } = *cluster;
            if cluster.darts() <= 2 * self.cluster_limit {
                self.inside_group(cluster, meter)?;
                self.release(&[up, down, up_left_down, down_right_up]);
                let Some(next) = waiting.pop() else {
                    return Ok(());
                };
                *cluster = next;
            } else if let Some(pivot) = self.pivot(cluster) {
                let mut other = *cluster;
                self.split([cluster, &mut other], pivot, meter)?;
                if cluster.darts() > other.darts() {
                    core::mem::swap(cluster, &mut other);
                }
                waiting.push(other).map_err(|_| Stop::Inconsistent)?;
            } else {
                // One rung, with a light subtree too big for a cluster. All the rest is its Up.
                let (subtree, rest, unused) = match cluster.left().len() {
                    0 => (cluster.right(), up_left_down, down_right_up),
                    _ => (cluster.left(), down_right_up, up_left_down),
                };
                self.release(&[up, down, unused]);
                let top = self.engine.follower.edge(subtree.start).lower();
                *cluster = self.process_heavy_path(top, rest, meter)?;
            }
        }
    }

    /// The interval of the ladder that best halves the cluster's edges, unless it is a single rung.
    ///
    /// This stands in for the paper's special nodes. A light subtree of w edges on a path of W is
    /// reached in O(1 + log(W/w)) splits, and along any route down the tree the logarithms telescope.
    fn pivot(&self, cluster: &Cluster) -> Option<Interval> {
        let mut ladder = Ladder::new(
            self.engine.follower,
            cluster.outer,
            cluster.inner,
            Side::Right,
        );
        let (mut best, mut least) = (None, u32::MAX);
        while let Some(pivot) = ladder.next_rung() {
            let imbalance = (2 * (cluster.outer.len() - pivot.len())).abs_diff(cluster.darts());
            if imbalance < least {
                (best, least) = (Some(pivot), imbalance);
            }
        }
        best
    }

    /// Turns two copies of a cluster into its outer and its inner half, which take over its tables.
    #[inline(never)]
    fn split(
        &mut self,
        [outer, inner]: [&mut Cluster; 2],
        pivot: Interval,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let Cluster {
            up,
            down,
            up_left_down,
            down_right_up,
            ..
        } = *outer;
        let (left, right) = (outer.left(), outer.right());
        (outer.inner, inner.outer) = (pivot, pivot);
        inner.up = self.climb(up, (outer.outer, pivot), Matching::IsFilled, meter)?;
        outer.down = self.climb(down, (inner.inner, pivot), Matching::IsFilled, meter)?;

        // Each half's merged table is one of the cluster's, grown by the other half's darts. Those
        // darts close edges that opened in an earlier stretch, so that stretch is swept first, for
        // its open edges alone, and then the sweep jumps to the merged table.
        //
        //     outer: Up left Dn + inner.right        inner.left + Dn right Up
        //     inner: outer.right + Up left Dn        Dn right Up + outer.left
        let stretches = [(up, left), (up_left_down, inner.right())];
        outer.up_left_down = self.sweep(Side::Right, &stretches, None, meter)?;
        let stretches = [(up, right), (down_right_up, inner.left())];
        outer.down_right_up = self.sweep(Side::Left, &stretches, None, meter)?;
        let stretches = [(down, left), (up_left_down, outer.right())];
        inner.up_left_down = self.sweep(Side::Left, &stretches, up_left_down, meter)?;
        let stretches = [(down, right), (down_right_up, outer.left())];
        inner.down_right_up = self.sweep(Side::Right, &stretches, down_right_up, meter)?;
        Ok(())
    }
}
