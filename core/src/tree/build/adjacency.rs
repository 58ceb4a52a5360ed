//! Trees from adjacency lists.

use super::graph::Graph;
use super::words::word;
use super::{Attributes, BuildError, finish, reserve};
use crate::tree::{Edge, Tree};

/// The tree in which vertex `v` has the neighbours `neighbours[offsets[v]..offsets[v + 1]]`, in that
/// cyclic order, in linear time.
///
/// `labels` and `weights` run parallel to `neighbours`, and must agree at the two entries of an edge.
/// An edge's number is the place of the earlier of these entries. Rooting 0 is at `root`, just before
/// its first neighbour.
///
/// ```
/// use urted::build;
///
/// // The path 0 - 1 - 2, rooted at its middle.
/// let (offsets, neighbours) = ([0, 1, 3, 4], [1, 0, 2, 1]);
/// let (mut scratch, mut edges) = ([0; build::scratch_len(3)], [urted::Edge::default(); 2]);
/// let tree = build::from_adjacency(&offsets, &neighbours, None, None, 1, &mut scratch, &mut edges)?;
/// assert!(tree.edges().iter().map(|edge| edge.vertex).eq([0, 2]));
/// # Ok::<(), build::BuildError>(())
/// ```
///
/// # Errors
/// - Those of [every builder](crate::build).
/// - Of the arguments: [`BuildError::WrongLength`], [`BuildError::MalformedOffsets`],
///   [`BuildError::VertexOutOfRange`] and [`BuildError::RootOutOfRange`].
/// - Of the graph: [`BuildError::OneSidedEdge`], [`BuildError::Cycle`] and [`BuildError::Forest`].
pub fn from_adjacency<'e>(
    offsets: &[u32],
    neighbours: &[u32],
    labels: Option<&[u32]>,
    weights: Option<&[f64]>,
    root: u32,
    scratch: &mut [u32],
    edges: &'e mut [Edge],
) -> Result<Tree<'e>, BuildError> {
    let vertices = offsets.len().saturating_sub(1);
    let edges = reserve(vertices, scratch, edges)?;
    let attributes = Attributes::new(labels, weights, neighbours.len())?;
    check_offsets(offsets, neighbours.len())?;
    if let Some(index) = neighbours.iter().position(|&to| to as usize >= vertices) {
        return Err(BuildError::VertexOutOfRange { index });
    }
    let graph = Graph {
        offsets,
        neighbour: &|slot| word(neighbours, slot),
        describe: &|down, up| {
            let (first, second) = (attributes.edge(down.min(up)), attributes.edge(down.max(up)));
            let same_weight =
                first.weight == second.weight || first.weight.is_nan() && second.weight.is_nan();
            if first.label == second.label && same_weight {
                Ok(first)
            } else {
                Err(BuildError::OneSidedEdge {
                    index: down as usize,
                })
            }
        },
    };
    graph.walk(root, scratch, edges)?;
    finish(edges)
}

fn check_offsets(offsets: &[u32], slots: usize) -> Result<(), BuildError> {
    let mut previous = 0;
    for (index, &offset) in offsets.iter().enumerate() {
        let most = if index == 0 { 0 } else { slots };
        if !(previous..=most).contains(&(offset as usize)) {
            return Err(BuildError::MalformedOffsets { index });
        }
        previous = offset as usize;
    }
    if previous != slots {
        return Err(BuildError::MalformedOffsets {
            index: offsets.len().saturating_sub(1),
        });
    }
    Ok(())
}
