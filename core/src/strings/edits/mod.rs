//! Alignments that count edits.

mod alphabet;
mod backtrack;
pub mod examiner;
mod laps;
mod rootings;
mod subsequence;
mod wavefront;
