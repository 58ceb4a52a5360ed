//! Which strips a sweep fills, and where they are kept.

pub mod program;
pub mod strips;
