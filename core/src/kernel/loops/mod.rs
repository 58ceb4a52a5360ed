//! The inner loops. Each is written once, for every instruction set.

pub mod alignment;
pub mod bits;
pub mod corridor;
pub mod prefixes;
pub mod recurrence;
pub mod tiles;
