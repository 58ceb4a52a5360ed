//! Two slow ways to the distance that share no code with the core, nor any idea with each other.
//! Both give infinity where no finite edit exists.

pub mod contraction;
pub mod recurrence;
