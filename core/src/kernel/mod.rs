//! The vector kernels, and the code that hands them pointers.
//!
//! `sweep` is the recurrence, written once over a [`sweep::Vector`]. Each instruction set has a file
//! that supplies the operations on its registers. `block` and `pass` run programs on them.
#![allow(unsafe_code)]

mod block;
mod chain;
mod listed;
mod listing;
mod pass;
mod portable;
mod rows;
mod sweep;
#[cfg(target_has_atomic = "ptr")]
mod threads;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[path = "x86/mod.rs"]
mod native;
#[cfg(all(
    target_arch = "aarch64",
    target_endian = "little",
    target_feature = "neon"
))]
#[path = "neon.rs"]
mod native;
#[cfg(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(
        target_arch = "aarch64",
        target_endian = "little",
        target_feature = "neon"
    )
))]
mod wide;

#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(
        target_arch = "aarch64",
        target_endian = "little",
        target_feature = "neon"
    )
)))]
mod native {
    pub fn routines(_: crate::Kernel) -> Option<&'static [super::Routines; 4]> {
        None
    }
}

pub use block::scratch_bytes;
pub use chain::{Chain, Link};
pub use listed::{BlockEnd, Listed, Room};
pub use pass::{Blocks, Givens, Lines, Listings, Pass, Workers};
pub use portable::single_lane;
pub use sweep::Step;

use crate::Kernel;
use crate::score::Width;
use sweep::{Row, TileMove};

type Fill<const N: usize> = unsafe fn(&[Step], usize, &[Row; N]);

/// The routines of one instruction set at one lane width. One exists only if the processor runs it.
pub struct Routines {
    /// Lanes in a vector: a power of two.
    pub lanes: u32,
    pub width: Width,
    row: Fill<1>,
    two_rows: Option<Fill<2>>,
    store_tile: unsafe fn(TileMove),
    load_tile: unsafe fn(TileMove),
    load_turned_tile: unsafe fn(TileMove),
}

impl Routines {
    /// The block that holds a position.
    pub fn block_of(&self, position: u32) -> u32 {
        position >> self.lanes.trailing_zeros()
    }

    pub fn vector_bytes(&self) -> usize {
        self.lanes as usize * self.width.bytes()
    }
}

fn native_routines(kernel: Kernel) -> Option<&'static [Routines; 4]> {
    native::routines(kernel).filter(|_| !crate::IS_COMPACT)
}

pub fn is_available(kernel: Kernel) -> bool {
    matches!(kernel, Kernel::Auto | Kernel::Portable) || native_routines(kernel).is_some()
}

/// The routines of `kernel` for lanes of at least `width`; portable ones if it is not available.
pub fn routines(kernel: Kernel, width: Width) -> &'static Routines {
    vectors(kernel, width).unwrap_or(portable::routines(width))
}

/// The routines of `kernel`, if it has vector instructions.
pub fn vectors(kernel: Kernel, width: Width) -> Option<&'static Routines> {
    native_routines(kernel)?.get(width as usize)
}
