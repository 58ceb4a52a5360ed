//! What every layer uses: the caller's memory and threads, scores, errors and results.

pub mod arena;
pub mod error;
pub mod executor;
pub mod hash;
pub mod meter;
pub mod numbers;
pub mod report;
pub mod scores;
pub mod slices;
pub mod width;

/// The most edges that a tree may have.
pub const MAX_EDGES: usize = 1 << 24;

/// Whether the target is a microcontroller, where flash is scarcer than time. There a loop is
/// compiled once for all widths, and wide vectors and threads are left out. Distances are the same.
pub const IS_COMPACT: bool = cfg!(any(
    urted_compact,
    all(target_os = "none", target_pointer_width = "32")
));

/// Whether the shortcuts, and all but the integer costs, are left out.
pub const IS_LEAN: bool = cfg!(feature = "lean");

/// Whether the paper's engine has rivals: keyroots, and Klein's algorithm with its root, paths,
/// twins and chains chosen for the trees. They would add half to a microcontroller's flash.
pub const HAS_TUNED_ROUTES: bool = !IS_LEAN && !IS_COMPACT;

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
