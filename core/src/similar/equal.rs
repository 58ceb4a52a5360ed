//! Equal trees, in linear time and no memory.
//!
//! ```text
//! spell each dart as (darts from it to its mate, round the tour; label; weight, if costs read it)
//! if B's string, turned by some r (by 0 if rooted), is A's string,
//!    and each edge matches its counterpart at no cost:
//!     the distance is 0, at rooting r
//! ```
//!
//! The spelling does not depend on the rooting, and fixes which darts are mates. So equal strings
//! are equal trees, edge for edge. That mapping costs 0, and no cost is negative.

use core::cmp::Ordering;

use super::Direction;
use crate::labels::mix;
use crate::tour::Tour;
use crate::{Costs, Edge, Options};

/// The walk round B that is A's.
#[derive(Clone, Copy)]
pub struct Equality {
    pub rooting: u32,
    pub direction: Direction,
}

impl Equality {
    /// Prefers B to its reflection. An invalid cost is left for pricing to report.
    pub fn find([a, b]: [&[Edge]; 2], [in_a, in_b]: &[Tour; 2], options: &Options) -> Option<Self> {
        let checksum = |edges: &[Edge]| {
            let hashes = edges.iter().map(|edge| mix(mix(0, edge.label), 0));
            hashes.fold(0, u32::wrapping_add)
        };
        if a.len() != b.len() || a.is_empty() || checksum(a) != checksum(b) {
            return None;
        }
        let (darts, costs) = (in_a.darts(), &options.costs);
        let reads_weights = matches!(costs, Costs::Weights | Costs::Function(_));
        let letter = |edge: Option<&Edge>, span: u32| {
            edge.map(|edge| {
                (
                    span,
                    edge.label,
                    if reads_weights {
                        edge.weight.to_bits()
                    } else {
                        0
                    },
                )
            })
        };
        let span = |tour: &Tour, dart| tour.wrap(tour.mate(dart) + darts - dart);
        let edge_of_a = |dart| a.get(in_a.edge(dart) as usize - 1);
        let edge_of_b = |dart| b.get(in_b.edge(dart) as usize - 1);
        Direction::allowed(options).find_map(|direction| {
            let is_direct = direction == Direction::Direct;
            let walked = |step| if is_direct { step } else { darts - 1 - step };
            let turn = turn_between(darts, options, &|i, j| {
                let (i, j) = (in_a.wrap(i), walked(in_b.wrap(j)));
                let ahead = if is_direct {
                    span(in_b, j)
                } else {
                    darts - span(in_b, j)
                };
                letter(edge_of_a(i), span(in_a, i)).cmp(&letter(edge_of_b(j), ahead))
            })?;
            let is_free = |dart| {
                let pair = edge_of_a(dart).zip(edge_of_b(walked(in_b.wrap(dart + turn))));
                pair.is_some_and(|(from, to)| costs.relabel(from, to) == Ok(0.0))
            };
            let rooting = if is_direct {
                turn
            } else {
                in_b.wrap(darts - turn)
            };
            let mut down_darts = (0..darts).filter(|&dart| in_a.is_down(dart));
            down_darts
                .all(is_free)
                .then_some(Self { rooting, direction })
        })
    }
}

/// How far the second of two cyclic strings must be turned to give the first (after Shiloach).
///
/// If the strings from `i` and `j` agree on k letters and then the first is greater, no start from
/// `i` to `i + k` is the least rotation of equal strings, since the other has a lesser one for each.
/// So neither index passes its least rotation, and each comparison is paid for by a step of one.
fn turn_between(
    length: u32,
    options: &Options,
    order: &dyn Fn(u32, u32) -> Ordering,
) -> Option<u32> {
    let starts = if options.rooted { 1 } else { length };
    let (mut i, mut j, mut agreed) = (0, 0, 0);
    while i < starts && j < starts {
        if agreed == length {
            return Some(if j >= i { j - i } else { j + length - i });
        }
        match order(i + agreed, j + agreed) {
            Ordering::Equal => agreed += 1,
            Ordering::Greater => (i, agreed) = (i + agreed + 1, 0),
            Ordering::Less => (j, agreed) = (j + agreed + 1, 0),
        }
    }
    None
}
