//! One query's way through the summaries to its results.

pub mod client;
mod probe;
pub mod search;
pub mod session;
pub mod shortlist;
