//! Why a comparison was refused or stopped.

use core::fmt;

use super::MAX_EDGES;

/// Why a comparison was refused or stopped. The workspace can be used again after any of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A tree has more than [`MAX_EDGES`] edges.
    TooManyEdges {
        /// How many it has.
        edges: usize,
    },
    /// An edge's descendants reach past its parent's, or past the array.
    MalformedTree {
        /// The edge's place in the array.
        index: usize,
    },
    /// A cost or weight is negative or NaN.
    InvalidCost,
    /// The costs are integers, and their sum is too large to be exact.
    CostOverflow,
    /// The cost model has no cost for a label.
    UnknownLabel {
        /// That label.
        label: u32,
    },
    /// The slices of a cost table disagree in length, or sparse costs are not in order.
    MalformedCostTable,
    /// The bound on the distance is negative or NaN.
    InvalidBound,
    /// The algorithm is for rooted trees only.
    RootedOnly,
    /// Distances at every rooting were asked for in rooted mode.
    UnrootedOnly,
    /// This processor lacks the kernel that was asked for.
    KernelUnavailable,
    /// The workspace would be larger than the address space.
    SizeOverflow,
    /// The workspace is too small.
    WorkspaceTooSmall {
        /// The bytes that are enough.
        needed: usize,
    },
    /// The buffer for pairs or rootings is too short.
    OutputTooSmall {
        /// The elements that are enough.
        needed: usize,
    },
    /// The progress callback asked to stop.
    Cancelled,
    /// A cost function changed its answers, or the library has a fault.
    Inconsistent,
    /// The lean build leaves out these costs or this algorithm.
    LeftOut,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::TooManyEdges { edges } => {
                write!(f, "a tree has {edges} edges; the limit is {MAX_EDGES}")
            }
            Self::MalformedTree { index } => write!(
                f,
                "the descendants of the edge at index {index} reach past its parent's"
            ),
            Self::InvalidCost => f.write_str("a cost or weight is negative or NaN"),
            Self::CostOverflow => f.write_str("the integer costs are too large for an exact sum"),
            Self::UnknownLabel { label } => {
                write!(f, "the cost model has no cost for label {label}")
            }
            Self::MalformedCostTable => f.write_str(
                "a cost table for L labels needs L deletions, L insertions and L * L relabellings; \
                 sparse costs must be sorted, and list each relabelling's reverse",
            ),
            Self::InvalidBound => f.write_str("the maximum distance is negative or NaN"),
            Self::RootedOnly => f.write_str("this algorithm is for rooted trees only"),
            Self::UnrootedOnly => f.write_str("a rooted comparison has no other rootings"),
            Self::KernelUnavailable => {
                f.write_str("this processor lacks the kernel that was asked for")
            }
            Self::SizeOverflow => {
                f.write_str("the workspace would be larger than the address space")
            }
            Self::WorkspaceTooSmall { needed } => {
                write!(f, "the workspace is too small: {needed} bytes are needed")
            }
            Self::OutputTooSmall { needed } => write!(
                f,
                "the output buffer is too short: {needed} elements are needed"
            ),
            Self::LeftOut => f.write_str("this build leaves out these costs or this algorithm"),
            Self::Cancelled => f.write_str("the comparison was cancelled"),
            Self::Inconsistent => {
                f.write_str("the cost function changed its answers, or urted has a fault")
            }
        }
    }
}

impl core::error::Error for Error {}

/// A size in bytes, if the address space can hold it.
pub fn addressable(bytes: u64) -> Result<usize, Error> {
    isize::try_from(bytes)
        .map(|bytes| bytes as usize)
        .map_err(|_| Error::SizeOverflow)
}

/// Why the engine stopped. It is a whole word and never 0, which keeps the code that passes it up
/// small: a `Result` is then moved in words, and tested by one instruction.
#[repr(usize)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stop {
    /// The arena ran out.
    Exhausted = 1,
    Cancelled,
    InvalidCost,
    Inconsistent,
    #[allow(dead_code, reason = "only the small builds leave anything out")]
    LeftOut,
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        match stop {
            // The entry points fill in the size.
            Stop::Exhausted => Self::WorkspaceTooSmall { needed: 0 },
            Stop::Cancelled => Self::Cancelled,
            Stop::InvalidCost => Self::InvalidCost,
            Stop::Inconsistent => Self::Inconsistent,
            Stop::LeftOut => Self::LeftOut,
        }
    }
}

/// As `let name = &mut result?`, without moving the value out of its `Result`. Builds for size give
/// a moved value a second place on the stack.
macro_rules! in_place {
    (let $name:ident = $result:expr) => {
        let mut $name = $result;
        let $name = $name.as_mut().map_err(|error| *error)?;
    };
}
pub(crate) use in_place;
