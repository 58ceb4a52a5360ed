//! Comparing many trees, on all cores.
//!
//! Results come in a fixed order, whatever the threads, through a callback on the calling thread.
//! If it returns `false` the search stops, and succeeds. Memory does not grow with the pairs.
//! Searches go through the index of [`urted::collection`], and compare equal trees once.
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
//!     near.push((found.a, found.b, found.distance()));
//!     true
//! })?;
//! assert_eq!(near, [(0, 1, Some(0.0))]);
//! # Ok::<(), urted_host::Error>(())
//! ```
//!
//! Every search has the errors of a [`Comparer`](crate::Comparer), with the names of the trees. Under
//! a tight `ulimit -v` it takes fewer threads, or none but the caller's.

mod batch;
mod budget;
mod cells;
mod library;
mod matrix;
mod nearest;
mod rows;
mod threads;

use urted::Outcome;
use urted::collection::for_host::Answer;

use crate::strand::{self, Strand};
pub use matrix::{Shard, corresponding, join, matrix};
pub use nearest::{Nearest, nearest};

/// An answer, and the strand that gave it.
type Verdict = (Answer, Strand);

/// The result for one pair.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Match {
    /// The place of A among the rows, or the queries.
    pub a: usize,
    /// The place of B among the columns, or in the library.
    pub b: usize,
    /// The answer.
    pub outcome: Outcome,
    /// As [`urted::Report::normalized`].
    pub normalized: Option<f64>,
    /// As [`urted::Report::error_bound`].
    pub error_bound: f64,
    /// Whether [`Options::both_strands`](crate::Options::both_strands) found B's reverse complement
    /// strictly nearer than B.
    pub reverse_complement: bool,
}

impl Match {
    fn new(a: usize, b: usize, (answer, strand): Verdict) -> Self {
        Self {
            a,
            b,
            outcome: answer.outcome,
            normalized: answer.normalized,
            error_bound: answer.error_bound,
            reverse_complement: strand.is_reverse(),
        }
    }

    /// The distance, if the outcome is one.
    pub fn distance(&self) -> Option<f64> {
        strand::distance(self.outcome)
    }
}
