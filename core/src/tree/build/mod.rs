//! Trees from parent arrays, adjacency lists and coordinates, and from other trees.
//!
//! Every builder writes a tree of `v` vertices into the first `v - 1` elements of `edges`, and works
//! in [`scratch_len`]`(v)` words of scratch with any content. No vertices give the empty tree, as one
//! vertex does. Absent labels are [`label::EMPTY`](crate::label::EMPTY), and absent weights are 1.
//!
//! Every function here can fail with [`BuildError::ScratchTooSmall`], [`BuildError::OutputTooSmall`]
//! or [`BuildError::TooManyEdges`].
//!
//! ```
//! use urted::build::{self, NO_PARENT};
//!
//! let mut scratch = [0; build::scratch_len(4)];
//! let mut edges = [urted::Edge::default(); 3];
//! let tree = build::from_parents(&[2, 2, NO_PARENT, 0], None, None, &mut scratch, &mut edges)?;
//! assert!(tree.edges().iter().map(|edge| edge.number).eq([0, 3, 1]));
//! # Ok::<(), build::BuildError>(())
//! ```

mod adjacency;
mod coordinates;
mod error;
mod graph;
mod parents;
pub(crate) mod tour;
mod turn;
pub(crate) mod words;

pub use adjacency::from_adjacency;
pub use coordinates::from_coordinates;
pub use error::BuildError;
pub use parents::{NO_PARENT, from_parents};
pub use turn::{mirror, reroot};

use crate::base::MAX_EDGES;
use crate::tree::{Edge, Tree};

/// The words of scratch that any function of this module needs for a tree of so many vertices.
pub const fn scratch_len(vertices: usize) -> usize {
    vertices.saturating_mul(6).saturating_add(1)
}

/// Checks the caller's buffers, and cuts `edges` to the tree's size.
fn reserve<'e>(
    vertices: usize,
    scratch: &[u32],
    edges: &'e mut [Edge],
) -> Result<&'e mut [Edge], BuildError> {
    let count = vertices.saturating_sub(1);
    if count > MAX_EDGES {
        return Err(BuildError::TooManyEdges { edges: count });
    }
    let needed = scratch_len(vertices);
    if scratch.len() < needed {
        return Err(BuildError::ScratchTooSmall { needed });
    }
    edges
        .get_mut(..count)
        .ok_or(BuildError::OutputTooSmall { needed: count })
}

fn finish(edges: &[Edge]) -> Result<Tree<'_>, BuildError> {
    // A builder nests its edges properly, so their number is all that could be refused.
    Tree::new(edges).map_err(|_| BuildError::TooManyEdges { edges: edges.len() })
}

/// The caller's optional labels and weights.
#[derive(Clone, Copy)]
struct Attributes<'a> {
    labels: &'a [u32],
    weights: &'a [f64],
}

impl<'a> Attributes<'a> {
    fn new(
        labels: Option<&'a [u32]>,
        weights: Option<&'a [f64]>,
        expected: usize,
    ) -> Result<Self, BuildError> {
        for found in [labels.map(<[_]>::len), weights.map(<[_]>::len)] {
            if let Some(found) = found.filter(|&found| found != expected) {
                return Err(BuildError::WrongLength { expected, found });
            }
        }
        Ok(Self {
            labels: labels.unwrap_or_default(),
            weights: weights.unwrap_or_default(),
        })
    }

    /// The edge with this number, yet to be placed in a tree.
    fn edge(&self, number: u32) -> Edge {
        let at = number as usize;
        Edge {
            label: self
                .labels
                .get(at)
                .copied()
                .unwrap_or(crate::tree::label::EMPTY),
            weight: self.weights.get(at).copied().unwrap_or(1.0),
            number,
            ..Edge::default()
        }
    }
}
