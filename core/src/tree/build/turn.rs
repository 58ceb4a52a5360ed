//! The same tree from another rooting, and its reflection.

use super::tour::Tour;
use super::words::{NONE, Words};
use super::{BuildError, finish, reserve};
use crate::tree::{Edge, Tree};

/// The same plane tree with `rooting` as its rooting 0, and the number of its new root vertex, in
/// linear time.
///
/// Edges and vertices keep their numbers. A [`Tree`] does not hold the number of its root vertex, so
/// `root` gives it.
///
/// # Errors
/// Those of [every builder](crate::build), and [`BuildError::RootOutOfRange`] if the tree has no such
/// rooting.
pub fn reroot<'e>(
    tree: Tree,
    mut root: u32,
    rooting: u32,
    mut scratch: &mut [u32],
    edges: &'e mut [Edge],
) -> Result<(Tree<'e>, u32), BuildError> {
    if rooting as usize >= tree.rootings() {
        return Err(BuildError::RootOutOfRange);
    }
    let edges = reserve(tree.len() + 1, scratch, edges)?;
    let tour = Tour::new(tree, &mut scratch);
    // The edges above the rooting turn over, and their upper ends become lower ends.
    let mut upper_ends = Words::take(&mut scratch, tree.len(), NONE);
    for dart in tour.walk(0, false).take(rooting as usize) {
        if dart.returns.is_some_and(|time| time >= rooting) {
            upper_ends.set(dart.index, root);
            root = dart.edge.vertex;
        }
    }
    write_walk(tour, rooting, false, &upper_ends, edges);
    Ok((finish(edges)?, root))
}

/// The reflection of a tree, with the same root and the same numbers, in linear time.
///
/// # Errors
/// Those of [every builder](crate::build).
pub fn mirror<'e>(
    tree: Tree,
    mut scratch: &mut [u32],
    edges: &'e mut [Edge],
) -> Result<Tree<'e>, BuildError> {
    let edges = reserve(tree.len() + 1, scratch, edges)?;
    let tour = Tour::new(tree, &mut scratch);
    write_walk(tour, 0, true, &Words(&mut []), edges);
    finish(edges)
}

fn write_walk(tour: Tour, rooting: u32, backwards: bool, upper_ends: &Words, edges: &mut [Edge]) {
    let first_visits = tour
        .walk(rooting, backwards)
        .filter_map(|dart| Some((dart, dart.returns?)));
    for (edge, (dart, returns)) in edges.iter_mut().zip(first_visits) {
        *edge = dart.edge;
        edge.descendants = (returns - dart.time) / 2;
        if !dart.down {
            edge.vertex = upper_ends.get(dart.index);
        }
    }
}
