//! A few lanes in ordinary registers. Its rows are short, so it also serves where memory is.

use core::hint::select_unpredictable;

use super::Routines;
use super::sweep::{self, MASK_UNIT, Vector};
use crate::score::{Score, Width};

/// The lanes are spelt out, since a build for size would not unroll a loop over them.
macro_rules! vector {
    ($count:literal: $($lane:literal)*) => {
        impl<S: Score> Vector for [S; $count] {
            type Lane = S;
            const LANES: usize = $count;

            #[inline(always)]
            unsafe fn splat(value: S) -> Self {
                [value; $count]
            }

            #[inline(always)]
            unsafe fn add(self, other: Self) -> Self {
                [$(self[$lane].plus(other[$lane])),*]
            }

            #[inline(always)]
            unsafe fn max(self, other: Self) -> Self {
                [$(select_unpredictable(self[$lane] < other[$lane], other[$lane], self[$lane])),*]
            }

            #[inline(always)]
            unsafe fn keep(self, mask: u32) -> Self {
                // A step keeps its first lane.
                let kept = (mask / MASK_UNIT) as usize / size_of::<S>();
                [$(if $lane == 0 || $lane < kept { self[$lane] } else { S::default() }),*]
            }

            #[inline(always)]
            unsafe fn turn(tile: *const Self, mut put: impl FnMut(usize, Self)) {
                for column in 0..$count {
                    // SAFETY: the tile is a square of lanes.
                    let turned = unsafe { [$(tile.add($count - 1 - $lane).cast::<S>().add(column).read()),*] };
                    put($count - 1 - column, turned);
                }
            }
        }
    };
}
vector!(1: 0);
vector!(2: 0 1);
vector!(4: 0 1 2 3);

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
