//! The recurrence on vectors, and the code that hands it pointers. It knows no tree, cost or plan.
//!
//! | File | Job |
//! |---|---|
//! | `recurrence`, `tiles` | The inner loops, written once over a [`vector::Vector`] |
//! | `portable`, `words`, `wide`, `x86`, `neon` | That vector on each instruction set |
//! | `program`, `strips` | Which strips to fill, and where they are kept |
//! | `window`, `step_list`, `block`, `pass` | A program against all intervals of a window |
//! | `grid`, `panels` | A program against steps that the caller lists itself |
//! | `prefixes` | The recurrence for a single start, from which mappings are traced |
//! | `threads` | Sharing tasks among the caller's threads |
#![allow(unsafe_code)]

mod block;
mod grid;
mod panels;
mod pass;
mod portable;
mod prefixes;
mod program;
mod recurrence;
mod step_list;
mod strips;
mod threads;
mod tiles;
mod vector;
mod window;
mod words;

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
    pub fn routines(_: super::Kernel) -> Option<&'static [super::Routines; 4]> {
        None
    }
}

pub use block::scratch_bytes;
pub use grid::{Grid, Lanes};
pub use pass::{Forest, KeptLists, Laps, Pass, Starts, Supplied, Workers};
pub use prefixes::{Prefix, PrefixTable};
pub use program::{Action, Program, Table, slots_for};
pub use strips::Axis;
pub use window::{Extent, Link, Topology, Window};

use crate::base::IS_COMPACT;
use crate::base::executor::Executor;
use crate::base::width::Width;
use recurrence::Fill;
use tiles::TileMove;

/// The instruction sets of the sweep kernel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kernel {
    /// The widest that this processor has.
    #[default]
    Auto,
    /// Plain loops, which the compiler may vectorise for its target.
    Portable,
    /// x86-64 SSE2.
    Sse2,
    /// x86-64 AVX2.
    Avx2,
    /// x86-64 AVX-512.
    Avx512,
    /// AArch64 NEON.
    Neon,
}

impl Kernel {
    /// Whether this processor can run the kernel.
    pub fn is_available(self) -> bool {
        matches!(self, Self::Auto | Self::Portable) || self.native().is_some()
    }

    fn native(self) -> Option<&'static [Routines; 4]> {
        native::routines(self).filter(|_| !IS_COMPACT)
    }

    pub(crate) fn fastest(self, width: Width) -> &'static Routines {
        match IS_COMPACT {
            true => Routines::narrow(width),
            false => &self.native().unwrap_or(&portable::FULL)[width as usize & 3],
        }
    }

    /// The routines for lanes of `width`, fastest first. The last need the least memory.
    pub(crate) fn routines(self, width: Width) -> impl Iterator<Item = &'static Routines> {
        [self.fastest(width), Routines::narrow(width)].into_iter()
    }
}

/// What runs the kernel.
#[derive(Clone, Copy)]
pub struct Machine<'a> {
    pub kernel: Kernel,
    pub executor: Option<&'a dyn Executor>,
}

/// The routines of one instruction set at one width. One exists only if the processor runs it.
pub struct Routines {
    /// Lanes in a vector: a power of two.
    pub lanes: u32,
    pub width: Width,
    /// For each [`recurrence::Masking`]: filling one strip, and two at once.
    fill_one: [Fill<1>; 2],
    fill_two: Option<[Fill<2>; 2]>,
    store_tile: unsafe fn(TileMove),
    load_tile: unsafe fn(TileMove),
    load_turned_tile: unsafe fn(TileMove),
}

impl Routines {
    /// The bytes of the vectors that plans assume, so that every processor makes the same plan.
    /// A microcontroller plans for its own.
    pub const PLANNED_BYTES: u32 = if IS_COMPACT { 8 } else { 64 };

    /// Routines with at most four lanes, whose strips are short.
    pub fn narrow(width: Width) -> &'static Self {
        &portable::NARROW[width as usize & 3]
    }

    /// For byte lanes alone: routines with a quarter of a full vector's lanes. On trees that small,
    /// first touching the strips takes longer than filling them.
    pub fn quarter(width: Width) -> Option<&'static Self> {
        (!IS_COMPACT && width == Width::U8).then_some(&portable::QUARTER)
    }

    /// The block that holds a position.
    pub fn block_of(&self, position: u32) -> u32 {
        position >> self.lanes.trailing_zeros()
    }

    pub fn vector_bytes(&self) -> usize {
        self.lanes as usize * self.width.bytes()
    }
}
