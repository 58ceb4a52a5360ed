//! Walking the groups of one tree, as the program of a grid or as its steps.

use super::Shape;
use crate::base::Side;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::scores::Column;
use crate::base::slices::{Slice, Stack};
use crate::kernel::{Action, Grid, Program};
use crate::tree::{Classes, Tour, Vertex};

/// The groups of one tree, each after all that lie below it.
pub struct Groups<'a> {
    tour: &'a Tour<'a>,
    classes: Classes<'a>,
    side: Side,
    /// In preorder; the last `taken` are done with.
    tops: &'a [Vertex],
    taken: usize,
    /// Whether a class needs no lane: an earlier walk has recorded its scores, or none are wanted.
    is_done: &'a mut [bool],
}

/// What a walk through a group meets.
enum Event {
    Open,
    /// The forest below a vertex of this class is complete, at this level.
    Record(u32, u32),
    /// An edge of this class closes, within forests up to this level.
    Close(u32, u32),
}

impl<'a> Groups<'a> {
    /// Groups of `levels` levels, a power of two.
    pub(super) fn new(
        shape: &Shape<'a>,
        side: Side,
        levels: u32,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let (tour, is_done) = (&shape.tree.tour, arena.array(shape.classes.count)?);
        if shape.profile.keyroot_edges(side, levels) == u64::from(tour.edge_count()) {
            return Ok(Self::of(shape, side, &[Vertex::ROOT], is_done));
        }
        let mut tops = Stack::new(arena.array(tour.edge_count() + 1 - tour.leaves)?);
        tops.push(Vertex::ROOT);
        let scope = &mut arena.scope();
        let level_of = scope.array::<u32>(tour.edge_count() + 1)?;
        for vertex in tour.vertices().skip(1) {
            let is_keyroot = !tour.comes_first(vertex, side);
            let level = level_of.at(tour.parent(vertex)) + u32::from(is_keyroot);
            level_of.put(vertex, level);
            if is_keyroot & (level & (levels - 1) == 0) & (tour.below(vertex) > 0) {
                tops.push(vertex);
            }
        }
        Ok(Self::of(shape, side, tops.into_slice(), is_done))
    }

    /// Groups with these tops, which are in preorder.
    pub fn of(shape: &Shape<'a>, side: Side, tops: &'a [Vertex], is_done: &'a mut [bool]) -> Self {
        let (tour, classes) = (&shape.tree.tour, shape.classes);
        Self {
            tour,
            classes,
            side,
            tops,
            taken: 0,
            is_done,
        }
    }

    pub(super) fn restart(&mut self) {
        self.taken = 0;
        self.is_done.fill(false);
    }

    /// The next group that is not done, if `fits` its edges.
    fn take(&mut self, fits: impl Fn(u32) -> bool) -> Option<Vertex> {
        for &top in self.tops.iter().rev().skip(self.taken) {
            let is_done = self.is_done.at(self.classes.of(top));
            if !is_done && !fits(self.tour.below(top)) {
                return None;
            }
            self.taken += 1;
            if !is_done {
                return Some(top);
            }
        }
        None
    }

    #[inline(always)]
    fn walk(&mut self, top: Vertex, mut meet: impl FnMut(Event)) {
        let (tour, mut level) = (self.tour, 0);
        for dart in tour.inside(top).towards(self.side) {
            let vertex = tour.edge(dart).lower();
            let class = self.classes.of(vertex);
            let is_new = (tour.below(vertex) > 0) & !self.is_done.at(class);
            let has_lane = u32::from(is_new & !tour.comes_first(vertex, self.side));
            if tour.opens(dart, self.side) {
                level += has_lane;
                meet(Event::Open);
                continue;
            }
            if is_new {
                self.is_done.put(class, true);
                meet(Event::Record(class, level));
            }
            level -= has_lane;
            meet(Event::Close(class, level));
        }
        self.is_done.put(self.classes.of(top), true);
        meet(Event::Record(self.classes.of(top), 0));
    }

    /// Writes as many groups of the driver as fit, and says whether there were any.
    pub fn write(&mut self, program: &mut Program) -> bool {
        program.clear();
        while let Some(top) = self.take(|edges| 2 * edges < program.room()) {
            program.restart();
            self.walk(top, |event| match event {
                Event::Open => program.open(0),
                Event::Record(row, level) => {
                    program.level = level as u16;
                    program.apply(Action::RecordInsides, row);
                }
                Event::Close(row, level) => {
                    program.level = level as u16;
                    program.close(row);
                }
            });
        }
        program.strips > 0
    }

    /// Lists as many groups of the follower as fit, and says whether there were any.
    pub(super) fn list(&mut self, grid: &mut Grid, open: &mut Stack<u32>) -> bool {
        let root_column = self.classes.count;
        while let Some(top) = self.take(|edges| edges < grid.room()) {
            if grid.len() > 0 {
                // A step with no lanes is the empty forest again.
                grid.step(0, 0, Column(0));
            }
            self.walk(top, |event| match event {
                Event::Open => open.push(grid.len()),
                Event::Record(0, _) => grid.record(0, Column(root_column)),
                Event::Record(class, level) => grid.record(level, Column(class)),
                Event::Close(class, level) => {
                    grid.step(open.pop().unwrap_or(0), level + 1, Column(class))
                }
            });
        }
        grid.len() > 0
    }
}
