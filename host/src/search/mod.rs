//! Comparing many trees, on all cores.
//!
//! Results come in a fixed order, whatever the threads, through a callback on the calling thread.
//! If it returns `false` the search stops, and succeeds. Memory does not grow with the pairs.
//!
//! ```
//! use urted_host::search::{self, Shard};
//! use urted_host::{Options, Reader};
//!
//! let trees = Reader::default().text("trees", "{{a}{b}} {{b}{a}} {{c}{d}{e}}")?.trees;
//! let mut options = Options::default();
//! options.max_distance = Some(1.0);
//! let mut near = Vec::new();
//! search::join(&trees, None, Shard::WHOLE, &options, |found| {
//!     near.push((found.row, found.column, found.distance()));
//!     true
//! })?;
//! assert_eq!(near, [(0, 1, Some(0.0))]);
//! # Ok::<(), urted_host::Error>(())
//! ```
//!
//! Every search has the errors of a [`Comparer`](crate::Comparer), with the names of the trees, and
//! [`ErrorKind::Io`](crate::ErrorKind::Io) if it can start no thread.

mod batch;
mod matrix;
mod nearest;

use urted::{Outcome, Report};

pub use matrix::{Shard, corresponding, join, matrix};
pub use nearest::{Nearest, nearest};

/// The result for one pair.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Found {
    /// The place of A among the rows, or the queries.
    pub row: usize,
    /// The place of B among the columns, or in the library.
    pub column: usize,
    /// The answer.
    pub outcome: Outcome,
    /// As [`Report::normalized`].
    pub normalized: Option<f64>,
    /// As [`Report::error_bound`].
    pub error_bound: f64,
}

impl Found {
    fn new(row: usize, column: usize, report: &Report) -> Self {
        Self {
            row,
            column,
            outcome: report.outcome,
            normalized: report.normalized,
            error_bound: report.error_bound,
        }
    }

    /// For two trees that are known to be at distance 0.
    fn zero(row: usize, column: usize) -> Self {
        Self {
            row,
            column,
            outcome: Outcome::Distance(0.0),
            normalized: Some(0.0),
            error_bound: 0.0,
        }
    }

    /// The distance, if the outcome is one.
    pub fn distance(&self) -> Option<f64> {
        match self.outcome {
            Outcome::Distance(distance) => Some(distance),
            Outcome::Exceeded | Outcome::NoFiniteEdit => None,
        }
    }
}
