//! Three ways to the distance that share no code with the core, nor with each other.
//! All give infinity where no finite edit exists.

pub mod contraction;
pub mod klein;
pub mod recurrence;
