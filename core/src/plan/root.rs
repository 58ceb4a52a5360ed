//! Where to root a tree whose rooting is free.

use crate::tree::{Dart, Rooting, Tour, Vertex};

/// An arm with no more edges than this is not worth running the top path along.
const SHORT_ARM: u32 = 16;

/// A rooting at a vertex none of whose arms has over half the edges, rounded up.
pub fn centroid(tour: &Tour) -> Rooting {
    let is_over_half = |&child: &Vertex| 2 * tour.below(child) >= tour.edge_count();
    let mut vertex = Vertex::ROOT;
    while let Some(child) = tour.children(vertex).find(is_over_half) {
        vertex = child;
    }
    tour.inside(vertex).start.rooting()
}

/// A rooting from which one path runs through the centroid and along its two largest arms, so that
/// the fewest edges are swept twice.
pub fn along_two_arms(tour: &Tour) -> Rooting {
    let size = |dart: Dart| tour.darts_to_mate(dart).div_ceil(2);
    // The largest arm at the tail of `dart`, other than its own.
    let largest_beside = |dart: Dart| {
        let next = |&dart: &Dart| Some(tour.wrap(tour.mate(dart) + 1));
        core::iter::successors(next(&dart), next)
            .take_while(|&other| other != dart)
            .max_by_key(|&other| size(other))
    };
    let first = centroid(tour).dart();
    let larger = largest_beside(first).filter(|&other| size(other) > size(first));
    let mut arm = larger.unwrap_or(first);
    while let Some(second) = largest_beside(arm).filter(|&second| size(second) > SHORT_ARM) {
        arm = tour.mate(second);
    }
    arm.rooting()
}
