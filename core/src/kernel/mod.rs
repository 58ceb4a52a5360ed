//! The recurrences on vectors, and the code that hands them pointers. It knows no tree, cost or plan.
//!
//! | Part | Job |
//! |---|---|
//! | `loops` | The inner loops |
//! | `vectors` | Their vectors on each instruction set |
//! | `programs` | Which strips a sweep fills, and where they are kept |
//! | `windows` | A program against all intervals of a window |
//! | `grids` | A program against steps that the caller lists itself |
//! | `tables` | The tables of a sweep that keeps to a corridor |
//! | `threads` | Sharing tasks among the caller's threads |
#![allow(unsafe_code)]

mod grids;
mod loops;
mod programs;
mod tables;
mod threads;
mod vectors;
mod windows;

pub use grids::grid::{Grid, Lanes};
pub use loops::alignment::{
    DEAREST_INSERTION, Line, MOST_CREDIT, SPARE_CELLS, Substitution, Track,
};
pub use loops::bits::{Slopes, advance_distances, advance_lengths};
pub use loops::corridor::Arc;
pub use loops::prefixes::{Prefix, PrefixTable};
pub use programs::program::{Action, Program, Table, slots_for};
pub use programs::strips::Axis;
pub use tables::{Kept, Tables};
pub use windows::block::scratch_bytes;
pub use windows::pass::{Forest, KeptLists, Laps, Pass, Starts, Supplied, Workers};
pub use windows::window::{Extent, Link, Topology, Window};

use crate::base::IS_COMPACT;
use crate::base::executor::Executor;
use crate::base::width::Width;
use loops::recurrence::Fill;
use loops::tiles::TileMove;
use loops::{alignment, corridor};
use vectors::{native, portable};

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
    /// For each [`Masking`](loops::recurrence::Masking): filling one strip, and two at once.
    fill_one: [Fill<1>; 2],
    fill_two: Option<[Fill<2>; 2]>,
    store_tile: unsafe fn(TileMove),
    load_tile: unsafe fn(TileMove),
    load_turned_tile: unsafe fn(TileMove),
    /// The loops of a corridor, unless the build leaves those out at this width.
    in_corridor: Option<(corridor::Fill, alignment::Fill)>,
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

    /// Bytes would serve only trees that are too small to gain by a corridor. A microcontroller has the
    /// loop for two widths.
    pub const fn serves_corridors(width: Width) -> bool {
        matches!(width, Width::U16 | Width::U64) || !IS_COMPACT && matches!(width, Width::U32)
    }

    /// The block that holds a position.
    pub fn block_of(&self, position: u32) -> u32 {
        position >> self.lanes.trailing_zeros()
    }

    pub fn vector_bytes(&self) -> usize {
        self.lanes as usize * self.width.bytes()
    }
}
