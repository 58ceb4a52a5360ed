//! What every layer uses: the caller's memory and threads, scores, errors and results.

pub mod arena;
pub mod build;
pub mod error;
pub mod executor;
pub mod hash;
pub mod meter;
pub mod numbers;
pub mod report;
pub mod scores;
pub mod slices;
pub mod width;

pub use build::{HAS_TUNED_ROUTES, IS_COMPACT, IS_LEAN};

/// The most edges that a tree may have.
pub const MAX_EDGES: usize = 1 << 24;

/// The side on which a forest grows.
#[repr(u32)]
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Side {
    #[default]
    Right,
    Left,
}

impl Side {
    pub fn other(self) -> Self {
        match self {
            Self::Right => Self::Left,
            Self::Left => Self::Right,
        }
    }
}
