//! Walking the tiers of one tree, as the program of a grid or as its steps.
//!
//! Edges are taken in the order in which they close. The forest before an edge then ends as many
//! places earlier as its subtree has edges, so the walk needs no stack, and has no branch to mispredict.

use super::Shape;
use crate::base::Side;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::scores::Column;
use crate::base::slices::{Slice, Stack, span};
use crate::kernel::{Action, Grid, Program};
use crate::tree::{Classes, Closing, Tour, Vertex};

/// The tiers of one tree, each after all that lie below it.
pub struct Tiers<'a> {
    tour: &'a Tour<'a>,
    classes: Classes<'a>,
    closings: &'a [Closing],
    levels: u32,
    /// The place among the closings of each tier's top. The first `taken` are done with.
    tops: Stack<'a, u32>,
    taken: usize,
    /// Whether a class needs no record: an earlier walk has made it, or none is wanted.
    pub is_done: &'a mut [bool],
}

impl<'a> Tiers<'a> {
    /// Tiers of `levels` levels, a power of two.
    pub fn new(
        shape: &Shape<'a>,
        side: Side,
        levels: u32,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let (tour, classes) = (&shape.tree.tour, shape.classes);
        let closings = match shape.closings {
            Some(prepared) => prepared[side as usize & 1],
            None => Closing::list(tour, side, arena)?,
        };
        let edges = tour.edge_count();
        let is_one_tier = shape.profile.keyroot_edges(side, levels) == u64::from(edges);
        let mut tops = Stack::new(arena.array(if is_one_tier {
            1
        } else {
            edges + 1 - tour.leaves
        })?);
        for (place, closing) in (0..).zip(closings).take_while(|_| !is_one_tier) {
            let starts_tier =
                (closing.level() > closing.outer_level()) & (closing.level() & (levels - 1) == 0);
            tops.push_if(starts_tier & (tour.below(closing.vertex) > 0), place);
        }
        tops.push(edges);
        let is_done = arena.array(classes.count)?;
        Ok(Self {
            tour,
            classes,
            closings,
            levels,
            tops,
            taken: 0,
            is_done,
        })
    }

    pub fn restart(&mut self) {
        self.taken = 0;
        self.is_done.fill(false);
    }

    /// Leaves the root's forest out. The first child's, which was a part of it, takes its place.
    /// Forests must grow on the right.
    pub fn leave_out_root(&mut self) {
        self.tops.pop();
        self.tops.push(self.tour.below(Vertex(1)));
    }

    fn is_done(&self, top: Closing) -> bool {
        self.is_done.at(self.classes.of(top.vertex))
    }

    /// The strips of the tiers that are not done.
    pub fn strips(&self) -> u64 {
        let tops = self
            .tops
            .as_slice()
            .iter()
            .map(|&place| self.closings.at(place));
        tops.filter(|&top| !self.is_done(top))
            .map(|top| u64::from(self.tour.below(top.vertex)))
            .sum()
    }

    /// The class, level and forest of the next tier that is not done, if `fits` its edges.
    fn take(&mut self, fits: impl Fn(u32) -> bool) -> Option<(u32, u32, &'a [Closing])> {
        for &place in self.tops.as_slice().iter().skip(self.taken) {
            let top = self.closings.at(place);
            let (class, edges) = (self.classes.of(top.vertex), self.tour.below(top.vertex));
            if !self.is_done(top) && !fits(edges) {
                return None;
            }
            self.taken += 1;
            if !self.is_done(top) {
                self.is_done.put(class, true);
                return Some((
                    class,
                    top.level(),
                    span(self.closings, (place - edges) as usize, edges as usize),
                ));
            }
        }
        None
    }

    /// An edge's class, the edges below it, and whether their forest is to be recorded now.
    #[inline(always)]
    fn close(&mut self, edge: Closing) -> (u32, u32, bool) {
        let (class, below) = (self.classes.of(edge.vertex), self.tour.below(edge.vertex));
        let is_due = (below > 0) & !self.is_done.at(class);
        self.is_done.put(class, true);
        (class, below, is_due)
    }

    /// Writes as many tiers of the driver as fit, and says whether there were any.
    pub fn write(&mut self, program: &mut Program) -> bool {
        program.clear();
        let last_lane = self.levels - 1;
        while let Some((top, top_level, forest)) = self.take(|edges| 2 * edges < program.room()) {
            let lane = |level: u32| (level - top_level).min(last_lane) as u16;
            program.start_over();
            for &edge in forest {
                let (row, below, is_due) = self.close(edge);
                program.level = lane(edge.level());
                program.apply_if(is_due, Action::RecordInsides, row);
                // The edges from a leaf up to a keyroot all have the same forest before them.
                program.level = lane(edge.outer_level());
                program.open_if(below == 0);
                program.close_if(edge.level() > edge.outer_level(), row);
            }
            program.apply(Action::RecordInsides, top);
        }
        program.strips > 0
    }

    /// Lists as many tiers of the follower as fit, and says whether there were any.
    pub(super) fn list(&mut self, grid: &mut Grid) -> bool {
        while let Some((top, top_level, forest)) = self.take(|edges| edges < grid.room()) {
            if grid.len() > 0 {
                // A step with no lanes is the empty forest again.
                grid.step(0, 0, Column(0));
            }
            for &edge in forest {
                let (class, below, is_due) = self.close(edge);
                grid.record_if(is_due, edge.level() - top_level, Column(class));
                let active = (edge.outer_level() - top_level + 1).min(self.levels);
                grid.step(grid.len() - below, active, Column(class));
            }
            // The root's column follows those of the other classes.
            let column = if top == 0 { self.classes.count } else { top };
            grid.record_if(true, 0, Column(column));
        }
        grid.len() > 0
    }
}
