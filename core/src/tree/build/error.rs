//! Why an input is no tree.

use core::fmt;

use crate::base::MAX_EDGES;

/// Why a tree could not be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BuildError {
    /// The tree would have more than [`MAX_EDGES`] edges.
    TooManyEdges {
        /// How many it would have.
        edges: usize,
    },
    /// The scratch is too short.
    ScratchTooSmall {
        /// The words that are enough.
        needed: usize,
    },
    /// The buffer for the edges is too short.
    OutputTooSmall {
        /// The edges that are enough.
        needed: usize,
    },
    /// The labels or the weights are not as many as the things that they describe.
    WrongLength {
        /// How many there should be.
        expected: usize,
        /// How many there are.
        found: usize,
    },
    /// An entry of the parents, the neighbours or the edge list names no vertex.
    VertexOutOfRange {
        /// The entry's place in its array.
        index: usize,
    },
    /// The root is no vertex, or the rooting is not one of the tree's.
    RootOutOfRange,
    /// The offsets do not rise from 0 to the number of neighbours.
    MalformedOffsets {
        /// The place of the offset at fault.
        index: usize,
    },
    /// The edges form a cycle. A loop and a doubled edge are cycles.
    Cycle {
        /// A vertex on it.
        vertex: u32,
    },
    /// The edges form more than one tree.
    Forest {
        /// A vertex that is not connected to the root.
        vertex: u32,
    },
    /// A vertex lists a neighbour that does not list it back with the same label and weight.
    OneSidedEdge {
        /// The entry's place among the neighbours.
        index: usize,
    },
    /// A coordinate, or the length of an edge, is infinite or NaN.
    NotFinite {
        /// The point, or the first end of the edge.
        vertex: u32,
    },
    /// The ends of an edge coincide, so it has no direction.
    CoincidentPoints {
        /// The edge's place in the edge list.
        index: usize,
    },
    /// Two edges leave a vertex at the same angle, so they have no order.
    EqualAngles {
        /// That vertex.
        vertex: u32,
    },
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::TooManyEdges { edges } => {
                write!(f, "the tree has {edges} edges; the limit is {MAX_EDGES}")
            }
            Self::ScratchTooSmall { needed } => {
                write!(f, "the scratch is too short: {needed} words are needed")
            }
            Self::OutputTooSmall { needed } => {
                write!(f, "the output is too short: {needed} edges are needed")
            }
            Self::WrongLength { expected, found } => {
                write!(f, "there are {found} labels or weights, not {expected}")
            }
            Self::VertexOutOfRange { index } => {
                write!(f, "entry {index} names a vertex that does not exist")
            }
            Self::RootOutOfRange => f.write_str("the tree has no such root or rooting"),
            Self::MalformedOffsets { index } => write!(
                f,
                "offset {index} is wrong: offsets rise from 0 to the number of neighbours"
            ),
            Self::Cycle { vertex } => write!(f, "vertex {vertex} lies on a cycle"),
            Self::Forest { vertex } => write!(f, "vertex {vertex} is not connected to the root"),
            Self::OneSidedEdge { index } => write!(
                f,
                "the neighbour in entry {index} does not list the same edge back"
            ),
            Self::NotFinite { vertex } => write!(
                f,
                "a coordinate of vertex {vertex}, or the length of an edge at it, is not finite"
            ),
            Self::CoincidentPoints { index } => write!(f, "the ends of edge {index} coincide"),
            Self::EqualAngles { vertex } => {
                write!(f, "two edges leave vertex {vertex} at the same angle")
            }
        }
    }
}

impl core::error::Error for BuildError {}
