//! Plane trees as arrays of edges in preorder.

use crate::base::MAX_EDGES;
use crate::base::error::Error;

/// Labels with a fixed meaning. Every label table starts with them.
pub mod label {
    /// The empty text.
    pub const EMPTY: u32 = 0;
    /// `U`, an unpaired base.
    pub const UNPAIRED: u32 = 1;
    /// `P`, a base pair.
    pub const PAIRED: u32 = 2;
}

/// One edge of a [`Tree`]. It points down, away from the root.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Edge {
    /// What [`Costs::Weights`](crate::Costs::Weights) charges. Builders write 1 where the input has none.
    pub weight: f64,
    /// Edges with equal labels are alike.
    pub label: u32,
    /// How many edges lie below this one. They follow it in the array.
    pub descendants: u32,
    /// The caller's number for this edge, which results use.
    pub number: u32,
    /// The caller's number for the vertex at its lower end.
    pub vertex: u32,
}

/// An edge-labelled tree with a cyclic order at each vertex, as its edges in preorder.
///
/// A walk round the tree from the root passes each of the n edges twice, down and later up. The 2n
/// places between these steps are the tree's *rootings*: rooting `r` is where the walk stands after
/// `r` steps. The empty tree has the single rooting 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tree<'a> {
    edges: &'a [Edge],
}

impl<'a> Tree<'a> {
    /// Checks, in linear time, that every edge's descendants lie within its parent's.
    ///
    /// # Errors
    /// [`Error::TooManyEdges`] and [`Error::MalformedTree`].
    pub fn new(edges: &'a [Edge]) -> Result<Self, Error> {
        if edges.len() > MAX_EDGES {
            return Err(Error::TooManyEdges { edges: edges.len() });
        }
        check_siblings(edges, 0, edges.len())?;
        for (index, edge) in edges.iter().enumerate() {
            // The check of this edge's parent has already kept the end within the array.
            check_siblings(edges, index + 1, index + 1 + edge.descendants as usize)?;
        }
        Ok(Self { edges })
    }

    /// For edges that nest by the way they were written. `None` if they are too many.
    pub(crate) fn from_nested(edges: &'a [Edge]) -> Option<Self> {
        debug_assert!(edges.len() > MAX_EDGES || Self::new(edges).is_ok());
        (edges.len() <= MAX_EDGES).then_some(Self { edges })
    }

    /// The edges in preorder.
    pub fn edges(&self) -> &'a [Edge] {
        self.edges
    }

    /// The number of edges.
    pub fn len(&self) -> usize {
        self.edges.len()
    }

    /// Whether the tree is a single vertex.
    pub fn is_empty(&self) -> bool {
        self.edges.is_empty()
    }

    /// The number of rootings: 2n, or 1 for the empty tree.
    pub fn rootings(&self) -> usize {
        (2 * self.len()).max(1)
    }
}

/// Checks that the subtrees from `index` on end exactly at `end`.
fn check_siblings(edges: &[Edge], mut index: usize, end: usize) -> Result<(), Error> {
    while let Some(edge) = edges.get(index).filter(|_| index < end) {
        if edge.descendants as usize >= end - index {
            return Err(Error::MalformedTree { index });
        }
        index += 1 + edge.descendants as usize;
    }
    Ok(())
}
