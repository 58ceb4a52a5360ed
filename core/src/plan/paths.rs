//! Cutting A into paths, each of which is a phase.

use super::policy::Policy;
use crate::arena::Arena;
use crate::error::Stop;
use crate::gains::Gains;
use crate::numbers::product;
use crate::slices::{Slice, Stack, Two};
use crate::tour::Tour;
use crate::twins::Twins;

/// A path of A. All that lies below its bottom is swept as light subtrees.
pub type Phase = Two;

impl Phase {
    /// The top phase, when it sweeps all of A from the empty forest.
    pub const ROOT_ALONE: Self = Two(0, 0);

    pub fn top(self) -> u32 {
        self.0
    }

    pub fn bottom(self) -> u32 {
        self.1
    }
}

/// In rows: storing a table and loading it again; and what a change of side adds.
const BARRIER: u32 = 4;
const TURN: u32 = 4;

const LEFT: u32 = 1;
const RIGHT: u32 = 2;
/// Marks a vertex that lies on the path of a phase above it.
const TAKEN: u32 = 4;

/// The cheapest ways to deal with one vertex and all that lies below it.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Estimate {
    /// As the top of a phase, under the policy.
    alone: u64,
    /// As the top of a phase that does not cut B.
    uncut: u64,
    /// As a part of a longer path.
    through: u64,
    /// The phases that hang from its heavy path.
    light: u64,
    /// The rows of a sweep of its forest.
    rows: u32,
    uncut_bottom: u32,
    through_bottom: u32,
    heavy_bottom: u32,
    /// The rows that `through` pays for on its own path, which a longer path may need wider lanes for.
    through_rows: u32,
    /// The sides on which the sweep for `through` can end; or `TAKEN`.
    sides: u32,
}

struct Planner<'a> {
    tour: &'a Tour<'a>,
    twins: &'a Twins<'a>,
    policy: &'a Policy,
    gains: &'a Gains<'a>,
    estimates: &'a mut [Estimate],
}

/// The phases in order of size, and their cost.
pub fn choose<'a>(
    tour: &Tour,
    twins: &Twins,
    policy: &Policy,
    gains: &Gains,
    arena: &mut Arena<'a>,
) -> Result<(&'a [Phase], u64), Stop> {
    let vertices = tour.edges() + 1;
    let sorted = arena.array::<Phase>(twins.class_count)?;
    let mut arena = arena.scope();
    let planner = Planner {
        tour,
        twins,
        policy,
        gains,
        estimates: arena.array(vertices)?,
    };
    for vertex in (0..vertices).rev() {
        let estimate = planner.estimate(vertex);
        planner.estimates.put(vertex, estimate);
    }

    let estimates = planner.estimates;
    let mut phases = Stack::new(arena.array::<Phase>(twins.class_count)?);
    let starts = arena.array::<u32>(vertices + 1)?;
    for top in (0..vertices).filter(|&top| twins.is_model(top)) {
        let (estimate, below) = (estimates.at(top), tour.below(top));
        if estimate.sides == TAKEN {
            continue;
        }
        let is_heavy = !policy.chooses_paths() || policy.cluster_limit(below).is_some();
        let mut vertex = if is_heavy {
            estimate.heavy_bottom
        } else {
            estimate.uncut_bottom
        };
        phases.push(Two(top, vertex));
        starts.put(below + 1, starts.at(below + 1) + 1);
        while vertex != top {
            estimates.put(
                vertex,
                Estimate {
                    sides: TAKEN,
                    ..Estimate::default()
                },
            );
            vertex = tour.parent(vertex);
        }
    }
    for below in 0..vertices {
        starts.put(below + 1, starts.at(below + 1) + starts.at(below));
    }
    for &phase in phases.as_slice() {
        let below = tour.below(phase.top());
        sorted.put(starts.at(below), phase);
        starts.put(below, starts.at(below) + 1);
    }
    Ok(((*sorted).part(0, phases.len()), estimates.at(0).alone))
}

impl Planner<'_> {
    /// The rows of a sweep of an edge and its forest.
    fn subtree_rows(&self, edge: u32) -> u32 {
        self.estimates.at(edge).rows + u32::from(!self.tour.has_only_child(edge))
    }

    /// The rows, moves of the table included, that take a path from `child` up to a vertex whose
    /// forest has `rows`; and the sides on which they can end, if those before end on `sides`.
    fn climb(&self, vertex: u32, child: u32, rows: u32, sides: u32) -> (u32, u32) {
        let has_right = child + self.tour.below(child) < vertex + self.tour.below(vertex);
        let needed = LEFT * u32::from(child > vertex + 1) + RIGHT * u32::from(has_right);
        let (moves, last) = match needed {
            0 => (BARRIER, sides),
            LEFT | RIGHT if needed & sides != 0 => (BARRIER, needed),
            LEFT | RIGHT => (BARRIER + TURN, needed),
            _ if sides == needed => (2 * BARRIER + TURN, needed),
            _ => (2 * BARRIER + TURN, needed & !sides),
        };
        (rows - self.subtree_rows(child) + 1 + moves, last)
    }

    fn estimate(&self, vertex: u32) -> Estimate {
        let (tour, policy, below) = (self.tour, self.policy, self.tour.below(vertex));
        let mut best = Estimate {
            uncut_bottom: vertex,
            through_bottom: vertex,
            heavy_bottom: vertex,
            sides: LEFT | RIGHT,
            ..Estimate::default()
        };
        let (mut children, mut heavy) = (0u64, vertex);
        for child in tour.children(vertex) {
            best.rows += self.subtree_rows(child);
            children = children.saturating_add(self.estimates.at(child).alone);
            if heavy == vertex || tour.below(child) > tour.below(heavy) {
                heavy = child;
            }
        }
        if below == 0 || !self.twins.is_model(vertex) {
            return best;
        }

        let row_of = |below: u32| policy.row(self.gains.lane_width(below));
        let (row, tap) = (row_of(below), policy.tap());
        let sweep = |rows: u32, row: u64| product(row, rows.into()).saturating_add(tap);
        (best.through, best.through_rows) =
            (children.saturating_add(sweep(best.rows, row)), best.rows);
        let own_row = if vertex == 0 { policy.last_row() } else { row };
        best.uncut =
            children.saturating_add(sweep(if below == 1 { 0 } else { best.rows }, own_row));
        for child in tour
            .children(vertex)
            .filter(|&child| tour.below(child) > 0 && self.twins.may_continue_path(child))
        {
            let next = self.estimates.at(child);
            let is_stem = vertex != 0 && tour.has_only_child(vertex);
            if !is_stem && !policy.has_tables {
                continue;
            }
            let (rows, sides) = if is_stem {
                (0, next.sides)
            } else {
                self.climb(vertex, child, best.rows, next.sides)
            };
            let widening = product(
                row.saturating_sub(row_of(tour.below(child))),
                next.through_rows.into(),
            );
            let through = (children - next.alone)
                .saturating_add(next.through)
                .saturating_add(widening)
                .saturating_add(sweep(rows, row));
            if through < best.through {
                (best.through, best.through_bottom) = (through, next.through_bottom);
                (best.through_rows, best.sides) = (next.through_rows + rows, sides);
            }
            let (uncut, bottom) = if is_stem {
                (next.uncut.saturating_add(tap), next.uncut_bottom)
            } else {
                (through, next.through_bottom)
            };
            if uncut < best.uncut {
                (best.uncut, best.uncut_bottom) = (uncut, bottom);
            }
        }

        best.light = children;
        if self.twins.may_continue_path(heavy) {
            let next = self.estimates.at(heavy);
            (best.light, best.heavy_bottom) = (
                (children - next.alone).saturating_add(next.light),
                next.heavy_bottom,
            );
        }
        best.alone = if policy.cluster_limit(below).is_some() {
            best.light.saturating_add(policy.cut(below))
        } else {
            best.uncut
        };
        best
    }
}
