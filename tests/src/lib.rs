//! What the suites, the fuzz targets and the benchmark share.

pub mod builders;
pub mod case;
pub mod executors;
pub mod generate;
pub mod model;
pub mod oracle;
pub mod plane;
pub mod run;
pub mod scripts;
pub mod shared;
pub mod verify;

pub use case::Case;
pub use fastrand::Rng;
pub use model::Model;
pub use plane::Plane;
pub use run::{Room, Run};

/// Whether the core is the lean one.
pub const IS_LEAN: bool = cfg!(feature = "lean");

/// Whether the core is the one that a microcontroller gets.
pub const IS_COMPACT: bool = cfg!(urted_compact);

/// A generator for each of `count` rounds. `URTED_EFFORT` multiplies the count, for a longer search.
pub fn rounds(seed: u64, count: usize) -> impl Iterator<Item = Rng> {
    let effort = std::env::var("URTED_EFFORT").map_or(1, |effort| {
        effort.parse().expect("URTED_EFFORT is a whole number")
    });
    let mut seeds = Rng::with_seed(seed);
    (0..count * effort.max(1)).map(move |_| seeds.fork())
}

/// One of `choices`.
pub fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}
