//! Zhang and Shasha's algorithm for rooted trees: both trees are cut into paths that keep to one side.
//!
//! Every forest then grows on the other side alone, so a sweep needs only the starts of B's paths,
//! and each only as far as its path's forest goes. A block takes consecutive ones as its lanes. It
//! needs no matches but its own and those of the blocks before it.

use super::matches::clear;
use super::program::{Action, Program, Sources, slots_for_forest};
use super::{Matches, Solved};
use crate::Kernel;
use crate::arena::Arena;
use crate::error::Stop;
use crate::gains::{Gains, Operand, Partners};
use crate::kernel::{self, Listed, Room, Routines};
use crate::meter::Meter;
use crate::numbers::product;
use crate::score::for_stored_width;
use crate::slices::{Slice, Stack, Two};
use crate::tour::{Interval, Side};
use crate::twins::Twins;

/// A tree cut into paths for forests that grow on `side`.
#[derive(Clone, Copy)]
pub struct Paths<'a> {
    pub tree: &'a Operand<'a>,
    pub twins: &'a Twins<'a>,
    pub side: Side,
}

impl Paths<'_> {
    /// The child that a sweep of the vertex's forest starts with, if the path runs on through it.
    fn next_on_path(&self, vertex: u32) -> Option<u32> {
        let (tour, inside) = (&self.tree.tour, self.tree.tour.inside(vertex));
        let child = tour.edge(inside.towards(self.side).next()?);
        (tour.below(child) > 0 && self.twins.may_continue_path(child)).then_some(child)
    }

    fn is_keyroot(&self, vertex: u32) -> bool {
        let tour = &self.tree.tour;
        tour.below(vertex) > 0
            && self.twins.is_model(vertex)
            && (vertex == 0 || self.next_on_path(tour.parent(vertex)) != Some(vertex))
    }

    /// The vertices that start a path, each after all that lie below it.
    pub(super) fn keyroots(&self) -> impl Iterator<Item = u32> {
        (0..self.tree.tour.edges() + 1)
            .rev()
            .filter(|&vertex| self.is_keyroot(vertex))
    }

    fn bottom(&self, top: u32) -> u32 {
        core::iter::successors(Some(top), |&vertex| self.next_on_path(vertex))
            .last()
            .unwrap_or(top)
    }

    /// Sweeps the forest below `top` from the bottom of its path up, tapping each vertex below `top`
    /// and, with `taps_top`, that too.
    pub(super) fn write_sweep(&self, top: u32, taps_top: bool, program: &mut Program) {
        let tour = &self.tree.tour;
        let mut vertex = self.bottom(top);
        let mut darts = tour.inside(vertex);
        program.load(None, self.side);
        loop {
            program.sweep(tour, darts, self.side, Sources::Edges);
            if vertex != top || taps_top {
                program.tap(Action::TapInsides, vertex);
            }
            if vertex == top {
                return;
            }
            program.wrap(vertex);
            let (done, all) = (tour.subtree(vertex), tour.inside(tour.parent(vertex)));
            darts = match self.side {
                Side::Right => Interval::new(done.end, all.end),
                Side::Left => Interval::new(all.start, done.start),
            };
            vertex = tour.parent(vertex);
        }
    }

    /// The rows of the sweeps of all paths.
    pub fn rows(&self) -> u64 {
        self.keyroots()
            .map(|top| u64::from(self.tree.tour.below(top)))
            .sum()
    }

    /// The steps of a row against all paths, in blocks of `lanes`, which is a power of two.
    pub fn steps(&self, lanes: u32, arena: &mut Arena) -> Result<u64, Stop> {
        let arena = &mut arena.scope();
        let tops = self.list_keyroots(arena)?;
        Ok(tops
            .chunks(lanes.max(1) as usize)
            .map(|block| u64::from(self.span(block)))
            .sum())
    }

    fn list_keyroots<'k>(&self, arena: &mut Arena<'k>) -> Result<&'k [u32], Stop> {
        let mut tops = Stack::new(arena.array(self.twins.class_count)?);
        self.keyroots().for_each(|top| tops.push(top));
        Ok(tops.into_slice())
    }

    /// The keyroots of a block that lie below no other of it.
    fn outermost(&self, block: &[u32]) -> impl Iterator<Item = u32> {
        let mut next = 0;
        block.iter().rev().copied().filter(move |&top| {
            let is_outside = top >= next;
            next = next.max(top + self.tree.tour.below(top) + 1);
            is_outside
        })
    }

    /// The steps of a block.
    fn span(&self, block: &[u32]) -> u32 {
        self.outermost(block)
            .map(|top| self.tree.tour.below(top))
            .sum()
    }

    /// Lists the blocks of these paths.
    fn list<'l>(
        &self,
        routines: &'static Routines,
        matches: &'l Matches<'l>,
        slots: u32,
        meter: &mut Meter,
        arena: &mut Arena<'l>,
    ) -> Result<Listed<'l>, Stop> {
        let (tour, classes) = (&self.tree.tour, self.twins.classes);
        let blocks = self
            .list_keyroots(arena)?
            .chunks(routines.lanes.max(1) as usize);
        let mut room = Room {
            blocks: 0,
            steps: 0,
            longest: tour.edges(),
            taps: self.twins.class_count,
            slots,
        };
        for block in blocks.clone() {
            (room.blocks, room.steps) =
                (room.blocks + 1, room.steps.saturating_add(self.span(block)));
        }
        let mut listed = Listed::new(routines, matches, &room, arena)?;
        // For each open edge, the steps and the lanes before it; and for each vertex, 1 + the lane of
        // its path, if the block has one.
        let mut open = Stack::new(arena.array::<Two>(tour.edges())?);
        let lanes_of = arena.array::<u32>(tour.edges() + 1)?;
        for block in blocks {
            let (mut lanes, last) = (0, block.first().copied().unwrap_or(0));
            for top in self.outermost(block) {
                lanes += 1;
                lanes_of.put(top, lanes);
                for dart in tour.inside(top).towards(self.side) {
                    let edge = tour.edge(dart);
                    if tour.is_down(dart) == (self.side == Side::Right) {
                        open.push(Two(listed.len(), lanes));
                        let is_on_path = self.next_on_path(tour.parent(edge)) == Some(edge);
                        let starts_lane = edge <= last && self.is_keyroot(edge);
                        lanes += u32::from(starts_lane);
                        lanes_of.put(
                            edge,
                            if is_on_path {
                                lanes_of.at(tour.parent(edge))
                            } else {
                                lanes * u32::from(starts_lane)
                            },
                        );
                        continue;
                    }
                    if let Some(lane) = lanes_of.at(edge).checked_sub(1) {
                        listed.tap(lane, classes.at(edge));
                    }
                    let Two(before, started) = open.pop().unwrap_or_default();
                    listed.step(before, started, classes.at(edge));
                }
                listed.tap(
                    lanes_of.at(top) - 1,
                    if top == 0 {
                        self.twins.class_count
                    } else {
                        classes.at(top)
                    },
                );
            }
            listed.end_block(block.iter().map(|&top| tour.below(top)).sum());
            meter.tick(tour.edges().into())?;
        }
        Ok(listed)
    }
}

/// Fills the matches of two rooted trees, where `b` is not much the larger. The columns are B's classes,
/// and after them one for its root, since column 0 stays zero.
#[inline(never)]
pub fn solve<'a>(
    [a, b]: [Paths<'a>; 2],
    gains: &Gains,
    kernel: Kernel,
    meter: &mut Meter,
    arena: &mut Arena<'a>,
) -> Result<Solved<'a>, Stop> {
    let (width, classes, tour) = (gains.stored_width(), b.twins.class_count, &a.tree.tour);
    let matches = Matches::new(
        a.twins.classes,
        a.twins.class_count,
        classes + 1,
        width,
        arena,
    )?;
    let rootings = arena.region(width.bytes() as u64)?;
    let arena = &mut arena.scope();
    let gain_cells = u64::from(a.twins.class_count - 1) * u64::from(classes - 1);
    meter.expect(product(a.rows(), b.rows()).saturating_add(gain_cells));

    let mut partners = Partners::new(classes - 1, arena)?;
    for edge in (1..b.tree.tour.edges() + 1).filter(|&edge| b.twins.is_model(edge)) {
        partners.set(b.twins.classes.at(edge) - 1, b.tree, edge);
    }
    for vertex in (0..tour.edges() + 1).filter(|&vertex| a.twins.is_model(vertex)) {
        for_stored_width!(width, S => clear(matches.row::<S>(vertex)));
        if vertex != 0 {
            for_stored_width!(width, S => partners.fill(gains, a.tree, vertex, 0, matches.row::<S>(vertex).get(1..classes as usize).unwrap_or_default())?);
            meter.count(u64::from(classes - 1))?;
        }
    }

    let slots = slots_for_forest(tour.branching_depth(), tour.edges());
    let mut program = Program::new(2 * tour.edges() + 1, tour.edges(), slots, arena)?;
    // A lane is busy only within its own forest, so a few portable ones are slower than one.
    let lane_width = gains.lane_width(tour.edges());
    let vectors = kernel::vectors(kernel, lane_width);
    for routines in vectors.into_iter().chain([kernel::single_lane(lane_width)]) {
        let arena = &mut arena.scope();
        let listed = b.list(routines, &matches, slots, meter, arena);
        let listed = match &listed {
            Err(Stop::Exhausted) => continue,
            listed => listed.as_ref().map_err(|&stop| stop)?,
        };
        for top in a.keyroots() {
            program.clear();
            a.write_sweep(top, true, &mut program);
            listed.run(&program, meter)?;
        }
        rootings.set(width, 0, matches.get(0, classes));
        return Ok(Solved {
            a: a.tree,
            b: b.tree,
            matches,
            classes_of_b: Some(b.twins.classes),
            rootings,
        });
    }
    Err(Stop::Exhausted)
}
