//! Walking along a path of a tree, in stages that each grow a forest on one side.
//!
//! A *ladder* is a path written as nested balanced intervals. A *rung* between two of them is one
//! subtree on the left, one on the right, or the path's own edge.
//!
//! ```text
//!  a( x y b( z c( c) b) w a)      the ladder of the path a, b, c, from the outside in:
//!                                 edge a, subtrees x, y and w, edge b, subtree z, edge c
//! ```

use crate::base::Side;
use crate::tree::{Dart, Interval, Tour, Vertex};

/// The path's edge, if one is crossed, and then all the subtrees on one side.
#[derive(Clone, Copy)]
pub struct Stage {
    /// The dart of the path whose subtree is the forest so far.
    pub wraps: Option<Dart>,
    /// The ladder's interval before `darts` are taken.
    pub from: Interval,
    pub darts: Interval,
    pub side: Side,
    /// Whether no subtree is left at this vertex.
    pub ends_vertex: bool,
}

/// The stages from one interval of a ladder to another. Outwards, the forest is the interval (Dn
/// grows); inwards, it is all that lies outside (Up grows).
pub struct Ladder<'a> {
    tour: &'a Tour<'a>,
    at: Interval,
    goal: Interval,
    side: Side,
    is_inward: bool,
}

impl<'a> Ladder<'a> {
    /// Stages stay on `side` for as long as they can.
    pub fn new(tour: &'a Tour<'a>, from: Interval, goal: Interval, side: Side) -> Self {
        Self {
            tour,
            at: from,
            goal,
            side,
            is_inward: goal.len() < from.len(),
        }
    }

    /// From nothing to the forest below `top`, by the path from `bottom`. It starts on the side on
    /// which the first light subtree above the bottom lies, which spares a change of side.
    pub fn up_path(tour: &'a Tour<'a>, top: Vertex, bottom: Vertex) -> Self {
        let mut vertex = bottom;
        while vertex != top && tour.has_only_child(tour.parent(vertex)) {
            vertex = tour.parent(vertex);
        }
        let inside = tour.inside(bottom);
        let (start, side) = match vertex != top && tour.comes_first(vertex, Side::Left) {
            true => (inside.end, Side::Left),
            false => (inside.start, Side::Right),
        };
        Self::new(tour, Interval::new(start, start), tour.inside(top), side)
    }

    /// The interval after one rung on `side`, if there is a subtree there.
    fn past_subtree(&self, at: Interval, side: Side) -> Option<Interval> {
        let (tour, goal) = (self.tour, self.goal);
        match (self.is_inward, side) {
            (false, Side::Right) if at.end < goal.end && tour.is_down(at.end) => {
                Some(Interval::new(at.start, tour.mate(at.end) + 1))
            }
            (false, Side::Left) if at.start > goal.start && !tour.is_down(at.start - 1) => {
                Some(Interval::new(tour.mate(at.start - 1), at.end))
            }
            (true, Side::Right) if at.start < goal.start && tour.mate(at.start) < goal.start => {
                Some(Interval::new(tour.mate(at.start) + 1, at.end))
            }
            (true, Side::Left) if at.end > goal.end && tour.mate(at.end - 1) >= goal.end => {
                Some(Interval::new(at.start, tour.mate(at.end - 1)))
            }
            _ => None,
        }
    }

    fn past_any_subtree(&self) -> Option<Interval> {
        self.past_subtree(self.at, Side::Right)
            .or_else(|| self.past_subtree(self.at, Side::Left))
    }

    /// Crosses the path's edge, and returns the dart that points at the forest.
    fn cross(&mut self) -> Dart {
        let Interval { start, end } = self.at;
        self.at = if self.is_inward {
            Interval::new(start + 1, end - 1)
        } else {
            Interval::new(start - 1, end + 1)
        };
        if self.is_inward { end - 1 } else { start - 1 }
    }

    /// Takes one rung, and returns the interval after it, unless that is the goal.
    pub fn next_rung(&mut self) -> Option<Interval> {
        match self.past_any_subtree() {
            Some(next) => self.at = next,
            None => _ = self.cross(),
        }
        (self.at != self.goal).then_some(self.at)
    }
}

impl Iterator for Ladder<'_> {
    type Item = Stage;

    fn next(&mut self) -> Option<Stage> {
        if self.at == self.goal {
            return None;
        }
        let wraps = self.past_any_subtree().is_none().then(|| self.cross());
        let from = self.at;
        if self.past_subtree(from, self.side).is_none() && self.past_any_subtree().is_some() {
            self.side = self.side.other();
        }
        while let Some(next) = self.past_subtree(self.at, self.side) {
            self.at = next;
        }
        let (old, new) = if from.start == self.at.start {
            (from.end, self.at.end)
        } else {
            (from.start, self.at.start)
        };
        let darts = Interval::new(old.min(new), old.max(new));
        Some(Stage {
            wraps,
            from,
            darts,
            side: self.side,
            ends_vertex: self.past_any_subtree().is_none(),
        })
    }
}
