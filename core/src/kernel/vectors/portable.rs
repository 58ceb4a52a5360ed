//! Vectors as plain arrays, in loops that a compiler vectorises where the target allows.

use super::vector::Vector;
use super::words::{self, Words};
use crate::base::width::Score;
use crate::base::{HAS_TUNED_ROUTES, IS_COMPACT, IS_LEAN};
use crate::kernel::Routines;
use crate::kernel::loops::{alignment, corridor, recurrence, tiles};

#[repr(transparent)]
#[derive(Clone, Copy)]
struct Array<S, const N: usize>([S; N]);

impl<S: Score, const N: usize> Array<S, N> {
    #[inline(always)]
    fn zip(mut self, other: Self, with: impl Fn(S, S) -> S) -> Self {
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            *own = with(*own, *other);
        }
        self
    }
}

impl<S: Score, const N: usize> Vector for Array<S, N> {
    type Lane = S;
    const LANES: usize = N;

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        // SAFETY: the caller passes an aligned vector.
        unsafe { from.cast::<Self>().read() }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        // SAFETY: the caller passes an aligned vector.
        unsafe { to.cast::<Self>().write(self) }
    }

    #[inline(always)]
    unsafe fn splat(value: S) -> Self {
        Self([value; N])
    }

    #[inline(always)]
    unsafe fn add(self, other: Self) -> Self {
        self.zip(other, S::plus)
    }

    #[inline(always)]
    unsafe fn max(self, other: Self) -> Self {
        self.zip(other, S::max)
    }

    #[inline(always)]
    unsafe fn and(self, other: Self) -> Self {
        self.zip(other, |own, other| S::narrow(own.widen() & other.widen()))
    }

    #[inline(always)]
    unsafe fn turn(tile: *const u8, mut put: impl FnMut(usize, Self)) {
        for column in 0..N {
            // SAFETY: the tile is a square of lanes.
            let lane = |row| unsafe { tile.cast::<S>().add((N - 1 - row) * N + column).read() };
            put(N - 1 - column, Self(core::array::from_fn(lane)));
        }
    }
}

const fn routines<V: Vector>() -> Routines {
    Routines {
        lanes: V::LANES as u32,
        width: V::Lane::WIDTH,
        // Only keyroots have lanes by level.
        fill_one: match IS_COMPACT {
            true => [words::fill::<V>; 2],
            false => [
                recurrence::fill::<V, 1, false>,
                recurrence::fill::<V, 1, HAS_TUNED_ROUTES>,
            ],
        },
        fill_two: None,
        store_tile: tiles::store_tile::<V>,
        load_tile: tiles::load_tile::<V>,
        load_turned_tile: tiles::load_turned_tile::<V>,
        in_corridor: match IS_LEAN || !Routines::serves_corridors(V::Lane::WIDTH) {
            true => None,
            false => Some((corridor::fill::<V, 1>, alignment::fill::<u16>)),
        },
    }
}

/// Vectors of one cache line, for each width. A compact build has no use for them.
pub static FULL: [Routines; 4] = [
    routines::<Array<u8, 64>>(),
    routines::<Array<u16, 32>>(),
    routines::<Array<u32, 16>>(),
    routines::<Array<u64, 8>>(),
];

/// A quarter of a line of byte lanes.
pub static QUARTER: Routines = Routines {
    fill_two: Some([
        recurrence::fill::<Array<u8, 16>, 2, false>,
        recurrence::fill::<Array<u8, 16>, 2, true>,
    ]),
    ..routines::<Array<u8, 16>>()
};

/// Vectors of at most four lanes and eight bytes, for each width.
pub static NARROW: [Routines; 4] = if IS_COMPACT {
    [
        routines::<Words<u8>>(),
        routines::<Words<u16>>(),
        routines::<Array<u32, 1>>(),
        routines::<Array<u64, 1>>(),
    ]
} else {
    [
        routines::<Array<u8, 4>>(),
        routines::<Array<u16, 4>>(),
        routines::<Array<u32, 2>>(),
        routines::<Array<u64, 1>>(),
    ]
};
