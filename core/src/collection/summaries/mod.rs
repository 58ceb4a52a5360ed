//! What an index keeps of its trees.

pub mod catalog;
pub mod groups;
mod outlines;
pub mod segments;
pub mod sketch;
