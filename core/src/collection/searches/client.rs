//! The caller's side of a search.

use crate::base::error::Error;
use crate::base::report::{Outcome, Report};

/// What a [`Report`] says of the distance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Answer {
    /// As [`Report::outcome`].
    pub outcome: Outcome,
    /// As [`Report::normalized`].
    pub normalized: Option<f64>,
    /// As [`Report::error_bound`].
    pub error_bound: f64,
}

impl From<Report> for Answer {
    fn from(report: Report) -> Self {
        Self {
            outcome: report.outcome,
            normalized: report.normalized,
            error_bound: report.error_bound,
        }
    }
}

/// What a [`Search`](super::search::Search) asks of its caller.
///
/// A tree here is the first of its group, and stands for all.
pub trait Client {
    /// Ends the search.
    type Error: From<Error>;
    /// Whether the group is part of this search.
    fn wants(&self, tree: usize) -> bool;
    /// The largest distance that is still of interest for any group. It never rises.
    fn horizon(&self) -> f64;
    /// The same for one group: negative if there is none.
    fn bound(&self, _tree: usize) -> f64 {
        self.horizon()
    }
    /// Compares the query with a tree.
    fn compare(&mut self, tree: usize, bound: f64) -> Result<Answer, Self::Error>;
    /// Takes the answer for a group that no filter has ruled out. It may still exceed the bound.
    fn found(&mut self, tree: usize, answer: Answer) -> Result<(), Self::Error>;
    /// Called before a tree is read, as a chance to cancel.
    fn tick(&mut self) -> Result<(), Self::Error>;
}
