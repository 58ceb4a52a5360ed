//! Why a sequence and a structure are no molecule.

use core::fmt;

use crate::base::MAX_EDGES;

/// Why a sequence and a structure were refused. A position counts from 0, and in messages from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A letter of the sequence is neither a base nor an IUPAC code. A gap is none.
    UnknownBase {
        /// Where it is.
        position: usize,
    },
    /// A symbol of the structure is neither a dot nor a parenthesis.
    UnknownSymbol {
        /// Where it is.
        position: usize,
    },
    /// A parenthesis is never closed.
    UnclosedBracket {
        /// Where it is.
        position: usize,
    },
    /// A parenthesis closes nothing.
    UnopenedBracket {
        /// Where it is.
        position: usize,
    },
    /// A base's mate is not another base that names it back.
    OneSidedPair {
        /// Where the first base is.
        position: usize,
    },
    /// A pair crosses another.
    CrossingPairs {
        /// Where it opens.
        position: usize,
    },
    /// The structure is not as long as the sequence.
    LengthMismatch {
        /// The bases in the sequence.
        sequence: usize,
        /// The bases in the structure.
        structure: usize,
    },
    /// The tree would have more than [`MAX_EDGES`] edges.
    TooManyEdges {
        /// How many it would have.
        edges: usize,
    },
    /// The buffer for the edges is too short.
    OutputTooSmall {
        /// The edges that are enough.
        needed: usize,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (position, fault) = match *self {
            Self::UnknownBase { position } => (position, "is not A, C, G, U, T or an IUPAC code"),
            Self::UnknownSymbol { position } => (position, "has neither a dot nor a parenthesis"),
            Self::UnclosedBracket { position } => (position, "opens a pair that is never closed"),
            Self::UnopenedBracket { position } => (position, "closes a pair that was never opened"),
            Self::OneSidedPair { position } => (position, "has a mate that does not name it back"),
            Self::CrossingPairs { position } => (position, "opens a pair that crosses another"),
            Self::LengthMismatch {
                sequence,
                structure,
            } => {
                return write!(
                    f,
                    "the structure has {structure} bases, but its sequence has {sequence}"
                );
            }
            Self::TooManyEdges { edges } => {
                return write!(f, "the tree has {edges} edges; the limit is {MAX_EDGES}");
            }
            Self::OutputTooSmall { needed } => {
                return write!(f, "the output is too short: {needed} edges are needed");
            }
        };
        write!(f, "base {} {fault}", position.saturating_add(1))
    }
}

impl core::error::Error for Error {}
