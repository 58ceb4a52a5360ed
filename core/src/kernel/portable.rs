//! A few lanes in ordinary registers. Its rows are short, so it also serves where memory is.

use super::Routines;
use super::sweep::{self, MASK_UNIT, Vector};
use crate::score::{Score, Width};

impl<S: Score, const N: usize> Vector for [S; N] {
    type Lane = S;
    const LANES: usize = N;

    #[inline(always)]
    unsafe fn splat(value: S) -> Self {
        [value; N]
    }

    #[inline(always)]
    unsafe fn add(mut self, other: Self) -> Self {
        for (lane, other) in self.iter_mut().zip(other) {
            *lane = lane.plus(other);
        }
        self
    }

    #[inline(always)]
    unsafe fn max(mut self, other: Self) -> Self {
        for (lane, other) in self.iter_mut().zip(other) {
            *lane = other.max(*lane);
        }
        self
    }

    #[inline(always)]
    unsafe fn keep(mut self, mask: u32) -> Self {
        let kept = (mask / MASK_UNIT) as usize / size_of::<S>();
        if kept < N {
            for (index, lane) in self.iter_mut().enumerate() {
                *lane = if index < kept { *lane } else { S::default() };
            }
        }
        self
    }

    #[inline(always)]
    unsafe fn turn(tile: *const Self, mut put: impl FnMut(usize, Self)) {
        for column in 0..N {
            // SAFETY: the tile has N by N lanes.
            let lane =
                |index: usize| unsafe { tile.cast::<S>().add((N - 1 - index) * N + column).read() };
            put(N - 1 - column, core::array::from_fn(lane));
        }
    }
}

const fn of<V: Vector>(width: Width) -> Routines {
    Routines {
        lanes: V::LANES as u32,
        width,
        row: sweep::fill::<V, 1>,
        two_rows: None,
        store_tile: sweep::store_tile::<V>,
        load_tile: sweep::load_tile::<V>,
        load_turned_tile: sweep::load_turned_tile::<V>,
    }
}

pub fn routines(width: Width) -> &'static Routines {
    match width {
        Width::U8 | Width::U16 => &const { of::<[u16; 4]>(Width::U16) },
        Width::U32 if !crate::IS_COMPACT => &const { of::<[u32; 2]>(Width::U32) },
        Width::U32 | Width::U64 => {
            &const { of::<[u64; if crate::IS_COMPACT { 1 } else { 2 }]>(Width::U64) }
        }
    }
}
