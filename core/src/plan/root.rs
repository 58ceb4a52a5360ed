//! Where to root the driving tree.

use crate::tour::Tour;

/// An arm with no more edges than this is not worth running the top path along.
const SHORT_ARM: u32 = 16;

/// A rooting from which one path runs through the centroid and along its two largest arms, so that
/// the fewest edges are swept twice.
pub fn choose(tour: &Tour) -> u32 {
    let size = |dart: u32| tour.wrap(tour.mate(dart) + tour.darts() - dart).div_ceil(2);
    // The largest subtree at the tail of `dart`, other than its own.
    let largest_beside = |dart: u32| {
        let next = |&dart: &u32| Some(tour.wrap(tour.mate(dart) + 1));
        core::iter::successors(next(&dart), next)
            .take_while(|&other| other != dart)
            .max_by_key(|&other| size(other))
    };
    let mut arm = largest_beside(0)
        .filter(|&other| size(other) > size(0))
        .unwrap_or(0);
    while 2 * size(arm) > tour.edges() + 1 {
        let back = tour.mate(arm);
        arm = largest_beside(back)
            .filter(|&other| size(other) > size(back))
            .unwrap_or(back);
    }
    // Where the two arms are a small part of the tree, a last pass over all of it costs less, since
    // that pass can skip rootings.
    let arms = size(arm) + largest_beside(arm).map_or(0, size);
    if 5 * arms <= 3 * tour.edges() {
        return arm;
    }
    while let Some(second) = largest_beside(arm).filter(|&second| size(second) > SHORT_ARM) {
        arm = tour.mate(second);
    }
    arm
}
