//! The paths of the least estimate, for a follower that is not cut.
//!
//! A path saves sweeping a child's subtree again, but pays for a table at every stage. So small
//! subtrees are best swept *flat*, from the empty forest. For each vertex v, children first:
//!
//! ```text
//! flat(v)    = the sum of alone(child)  +  one sweep of v's forest
//! through(v) = min(flat(v), for a child c:  through(c) + the others' alone + the stages from c to v)
//! alone(v)   = through(v), or 0 if another vertex fills v's row
//! ```
//!
//! Heavy paths are among the choices, so the result is within Klein's bound.

use super::phases::{Driver, NO_PATH};
use super::policy::{BARRIER, Policy, TURN};
use crate::base::Side;
use crate::base::arena::{Arena, plain};
use crate::base::error::Stop;
use crate::base::numbers::product;
use crate::base::slices::Slice;
use crate::cost::Gains;
use crate::tree::{Tour, Vertex};

/// Sets of sides.
const LEFT: u32 = 1;
const RIGHT: u32 = 2;

#[repr(C)]
#[derive(Clone, Copy, Default)]
struct Estimate {
    cost: u64,
    /// The strips of the vertex's own path, which a longer path may need wider lanes for.
    strips: u32,
    /// The sides on which the sweep of that path can end.
    sides: u32,
}

plain!(Estimate = 8 + 2 * 4);

/// Gives each top of a path its bottom, and every other vertex [`NO_PATH`]. Returns the cost.
pub fn paths(
    driver: &Driver,
    policy: &Policy,
    gains: &Gains,
    bottoms: &mut [Vertex],
    arena: &mut Arena,
) -> Result<u64, Stop> {
    let (tour, arena) = (driver.tour, &mut arena.scope());
    let estimates = arena.array::<Estimate>(tour.edge_count() + 1)?;
    let fillers = Fillers::new(driver, arena)?;
    let strip_of = |vertex| policy.strip(gains.width_for((driver.size)(vertex)));
    for vertex in tour.vertices().rev() {
        bottoms.put(vertex, NO_PATH);
        if !fillers.fills(vertex) {
            continue;
        }
        let (strips, strip) = (tour.below(vertex), strip_of(vertex));
        let costs = tour.children(vertex).map(|child| estimates.at(child).cost);
        let children = costs.fold(policy.row(), u64::saturating_add);
        let flat_strip = if vertex == Vertex::ROOT {
            policy.last_strip()
        } else {
            strip
        };
        let mut best = Estimate {
            cost: children.saturating_add(product(flat_strip, strips.into())),
            strips,
            sides: LEFT | RIGHT,
        };
        let mut bottom = vertex;
        let may_continue =
            |&child: &Vertex| tour.below(child) > 0 && fillers.may_continue_path(child);
        for child in tour
            .children(vertex)
            .filter(|_| policy.has_tables())
            .filter(may_continue)
        {
            let next = estimates.at(child);
            let (added, sides) = stages(tour, child, next.sides);
            let widening = product(strip.saturating_sub(strip_of(child)), next.strips.into());
            let cost = children
                .saturating_add(widening)
                .saturating_add(product(strip, added.into()));
            if cost < best.cost {
                let strips = next.strips + added;
                (best, bottom) = (
                    Estimate {
                        cost,
                        strips,
                        sides,
                    },
                    bottoms.at(child),
                );
            }
        }
        estimates.put(vertex, best);
        bottoms.put(vertex, bottom);
    }
    for top in tour.vertices() {
        let mut vertex = bottoms.at(top);
        while vertex != NO_PATH && vertex != top {
            bottoms.put(vertex, NO_PATH);
            vertex = tour.parent(vertex);
        }
    }
    Ok(estimates.at(Vertex::ROOT).cost)
}

/// The strips, moves of the table included, that take a path from `child` up to its parent; and the
/// sides on which they can end, if those before end on `sides`.
fn stages(tour: &Tour, child: Vertex, sides: u32) -> (u32, u32) {
    let needed = LEFT * u32::from(!tour.comes_first(child, Side::Right))
        + RIGHT * u32::from(!tour.comes_first(child, Side::Left));
    let (moves, last) = match needed {
        0 => (BARRIER, sides),
        LEFT | RIGHT if needed & sides != 0 => (BARRIER, needed),
        LEFT | RIGHT => (BARRIER + TURN, needed),
        _ if sides == needed => (2 * BARRIER + TURN, needed),
        _ => (2 * BARRIER + TURN, needed & !sides),
    };
    (
        tour.below(tour.parent(child)) - tour.below(child) + moves,
        last,
    )
}

/// Which vertex fills each row: of those that share it, the last in preorder.
///
/// The ancestors of a filler are fillers. Otherwise a later subtree equal to the ancestor's would
/// hold a later one equal to the filler's.
struct Fillers<'a> {
    driver: &'a Driver<'a>,
    last: &'a [Vertex],
    /// Whether a row is also that of another filler's child.
    is_shared: &'a [bool],
}

impl<'a> Fillers<'a> {
    fn new(driver: &'a Driver<'a>, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        let (tour, rows) = (driver.tour, driver.rows);
        let (last, is_shared) = (arena.array(rows.count)?, arena.array(rows.count)?);
        tour.vertices()
            .for_each(|vertex| last.put(rows.of(vertex), vertex));
        let fills = |vertex| last.at(rows.of(vertex)) == vertex;
        for vertex in tour
            .vertices()
            .filter(|&vertex| !fills(vertex) && fills(tour.parent(vertex)))
        {
            is_shared.put(rows.of(vertex), true);
        }
        Ok(Self {
            driver,
            last,
            is_shared,
        })
    }

    fn fills(&self, vertex: Vertex) -> bool {
        self.last.at(self.driver.rows.of(vertex)) == vertex
    }

    /// A shared row starts a path of its own, so that it is ready before any forest that needs it is
    /// swept. That costs O(n) more strips in all: charge each to a twin that is no filler but whose
    /// parent is, since all of those are disjoint.
    fn may_continue_path(&self, vertex: Vertex) -> bool {
        self.fills(vertex) && !self.is_shared.at(self.driver.rows.of(vertex))
    }
}
