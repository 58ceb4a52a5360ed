//! Alignments under the true costs.

pub mod aligner;
pub mod tracks;
