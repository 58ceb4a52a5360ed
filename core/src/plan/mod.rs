//! Shapes in, a plan out: where to root the driver, how to cut it into paths, and when to cut the
//! follower into clusters. Nothing here fills a table.
//!
//! Costs are in *steps*: one vector of one strip. They depend on the shapes alone, never on the
//! kernel, so every machine makes the same plan and breaks ties in the same way.

mod cheapest;
mod corridor;
mod phases;
mod policy;
mod root;

pub use corridor::CorridorCost;
pub use phases::{Driver, Paths, Plan};
pub use policy::{Algorithm, Policy, is_comparable, planned_lanes};
pub use root::{along_two_arms, centroid};
