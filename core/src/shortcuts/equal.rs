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

use crate::base::hash::mix;
use crate::base::slices::Slice;
use crate::cost::Costs;
use crate::tree::{Dart, Direction, Edge, Mode, Rooting, Tour};

/// The walk round B that is A's.
#[derive(Clone, Copy)]
pub struct Equality {
    pub rooting: Rooting,
    pub direction: Direction,
}

impl Equality {
    /// Takes the first of `directions` that will do. An invalid cost is left for pricing to report.
    pub fn find(
        [a, b]: [&[Edge]; 2],
        [in_a, in_b]: &[Tour; 2],
        costs: &Costs,
        mode: Mode,
        directions: &[Direction],
    ) -> Option<Self> {
        let checksum = |edges: &[Edge]| {
            let hashes = edges.iter().map(|edge| mix(mix(0, edge.label), 0));
            hashes.fold(0, u32::wrapping_add)
        };
        if a.len() != b.len() || a.is_empty() || checksum(a) != checksum(b) {
            return None;
        }
        let reads_weights = matches!(costs, Costs::Weights | Costs::Function(_));
        let letter = |edge: Edge, span: u32| {
            (
                span,
                edge.label,
                u64::from(reads_weights) * edge.weight.to_bits(),
            )
        };
        let edge_of_a = |dart| a.at(in_a.source(in_a.edge(dart)));
        let edge_of_b = |dart| b.at(in_b.source(in_b.edge(dart)));
        let darts = in_a.dart_count();
        directions.iter().find_map(|&direction| {
            let is_forward = direction == Direction::Forward;
            let walked = |step: u32| match in_b.wrap(Dart(step)) {
                dart if is_forward => dart,
                dart => Dart(darts - 1 - dart.0),
            };
            let turn = turn_between(darts, mode, &|i, j| {
                let (i, j) = (in_a.wrap(Dart(i)), walked(j));
                let ahead = in_b.darts_to_mate(j);
                let ahead = if is_forward { ahead } else { darts - ahead };
                letter(edge_of_a(i), in_a.darts_to_mate(i)).cmp(&letter(edge_of_b(j), ahead))
            })?;
            let is_free = |dart: Dart| {
                costs.relabel(&edge_of_a(dart), &edge_of_b(walked(dart.0 + turn))) == Ok(0.0)
            };
            let rooting = in_b
                .wrap(Dart(if is_forward { turn } else { darts - turn }))
                .rooting();
            let mut down_darts = in_a.darts().filter(|&dart| in_a.is_down(dart));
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
fn turn_between(length: u32, mode: Mode, order: &dyn Fn(u32, u32) -> Ordering) -> Option<u32> {
    let starts = if mode == Mode::Rooted { 1 } else { length };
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
