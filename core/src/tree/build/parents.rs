//! Trees from parent arrays.

use super::graph::{Graph, group};
use super::words::{NONE, word};
use super::{Attributes, BuildError, finish, reserve};
use crate::tree::{Edge, Tree};

/// The parent of the root. It has the bits of a 32-bit -1.
pub const NO_PARENT: u32 = u32::MAX;

/// The tree in which vertex `v` hangs from `parents[v]`, in linear time.
///
/// A parent may come before or after its children, and siblings stand in the order of their numbers.
/// The edge above `v` has the number `v`, the label `labels[v]` and the weight `weights[v]`; the
/// root's label and weight are not read.
///
/// The [module's page](crate::build) has an example.
///
/// # Errors
/// Those of [every builder](crate::build), [`BuildError::WrongLength`],
/// [`BuildError::VertexOutOfRange`], [`BuildError::Cycle`], and [`BuildError::Forest`] for a second root.
pub fn from_parents<'e>(
    parents: &[u32],
    labels: Option<&[u32]>,
    weights: Option<&[f64]>,
    mut scratch: &mut [u32],
    edges: &'e mut [Edge],
) -> Result<Tree<'e>, BuildError> {
    let edges = reserve(parents.len(), scratch, edges)?;
    let attributes = Attributes::new(labels, weights, parents.len())?;
    let Some(root) = find_root(parents)? else {
        return finish(edges);
    };

    // Dart v leads up from v, and dart `vertices + v` down to it, so a parent precedes the children.
    let vertices = parents.len() as u32;
    let tail = |dart: u32| match dart.checked_sub(vertices) {
        Some(child) => word(parents, child),
        None if dart == root => NONE,
        None => dart,
    };
    let (offsets, darts) = group(parents.len(), 2 * vertices, &tail, &mut scratch);
    let graph = Graph {
        offsets: offsets.0,
        neighbour: &|slot| {
            let dart = darts.get(slot);
            dart.checked_sub(vertices).unwrap_or(word(parents, dart))
        },
        describe: &|_, up| Ok(attributes.edge(darts.get(up))),
    };
    match graph.walk(root, scratch, edges) {
        Ok(()) => finish(edges),
        Err(BuildError::Forest { vertex }) => Err(cycle_above(parents, vertex)),
        Err(error) => Err(error),
    }
}

/// The only root, or `None` if there are no vertices.
fn find_root(parents: &[u32]) -> Result<Option<u32>, BuildError> {
    let mut root = None;
    for (index, &parent) in parents.iter().enumerate() {
        let vertex = index as u32;
        if parent != NO_PARENT && parent as usize >= parents.len() {
            return Err(BuildError::VertexOutOfRange { index });
        }
        if parent == NO_PARENT && root.replace(vertex).is_some() {
            return Err(BuildError::Forest { vertex });
        }
    }
    if root.is_none() && !parents.is_empty() {
        return Err(cycle_above(parents, 0));
    }
    Ok(root)
}

/// A climb that never meets the root is on a cycle after as many steps as there are vertices.
fn cycle_above(parents: &[u32], start: u32) -> BuildError {
    let vertex = parents.iter().fold(start, |at, _| word(parents, at));
    BuildError::Cycle { vertex }
}
