//! Why a script could not be derived or applied.

use core::fmt;

use super::Name;
use crate::base::error::Error;

/// Why a script could not be derived or applied. Steps and pairs count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ScriptError {
    /// The scratch is too short.
    ScratchTooSmall {
        /// The words that are enough.
        needed: usize,
    },
    /// The buffer for the edited tree is too short.
    OutputTooSmall {
        /// The edges that are enough.
        needed: usize,
    },
    /// Two edges of a tree, or two uncontractions, have one number.
    DuplicateNumber {
        /// The name that they share.
        name: Name,
    },
    /// The comparison gave no distance, and so no mapping.
    NoMapping,
    /// A pair names an edge that does not exist, or that an earlier pair names.
    InvalidPair {
        /// That pair.
        index: usize,
    },
    /// B has no such rooting, or the pairs do not keep the order and nesting of the edges at it.
    InvalidMapping,
    /// A step names an edge that the tree does not have at that time.
    UnknownEdge {
        /// That step.
        step: usize,
    },
    /// The run of an uncontraction does not lie among the edges below its vertex.
    InvalidRun {
        /// That step.
        step: usize,
    },
    /// A step follows the reflection.
    StepAfterMirror {
        /// That step.
        step: usize,
    },
    /// The cost model refused an edge, or the edited tree has too many.
    Core(Error),
}

impl From<Error> for ScriptError {
    fn from(error: Error) -> Self {
        Self::Core(error)
    }
}

impl fmt::Display for ScriptError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::ScratchTooSmall { needed } => {
                write!(f, "the script needs {needed} words of scratch")
            }
            Self::OutputTooSmall { needed } => {
                write!(f, "the edited tree needs room for {needed} edges")
            }
            Self::DuplicateNumber { name } => match name {
                Name::A(number) => write!(f, "two edges of A have the number {number}"),
                Name::B(number) => write!(f, "two edges of B have the number {number}"),
            },
            Self::NoMapping => f.write_str("without a distance there is no script"),
            Self::InvalidPair { index } => write!(
                f,
                "pair {index} names an edge that does not exist or is already matched"
            ),
            Self::InvalidMapping => f.write_str("the pairs are no mapping at this rooting"),
            Self::UnknownEdge { step } => {
                write!(f, "step {step} names an edge that the tree does not have")
            }
            Self::InvalidRun { step } => write!(
                f,
                "step {step} adopts neighbours that its vertex does not have"
            ),
            Self::StepAfterMirror { step } => {
                write!(f, "step {step} follows the reflection, which must be last")
            }
            Self::Core(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for ScriptError {}
