//! A few lanes in ordinary registers. Its rows are short, so it also serves where memory is.

use core::hint::select_unpredictable;
use core::marker::PhantomData;

use super::Routines;
use super::sweep::{self, MASK_UNIT, Vector};
use crate::score::{Score, Width};

/// `N` lanes of `S`, each in a register `R` of its own: packed into one, they would be shifted at
/// every step.
#[derive(Clone, Copy)]
struct Lanes<S, R, const N: usize>([R; N], PhantomData<S>);

/// The lanes are spelt out, since a build for size would not unroll a loop over them.
macro_rules! vector {
    ($count:literal: $($lane:literal)*) => {
        impl<S: Score, R: Score> Vector for Lanes<S, R, $count> {
            type Lane = S;
            const LANES: usize = $count;

            #[inline(always)]
            unsafe fn load(from: *const u8) -> Self {
                // SAFETY: the caller passes an aligned vector.
                Self(unsafe { [$(R::narrow(from.cast::<S>().add($lane).read().widen())),*] }, PhantomData)
            }

            #[inline(always)]
            unsafe fn store(self, to: *mut u8) {
                // SAFETY: the caller passes an aligned vector.
                unsafe { $(to.cast::<S>().add($lane).write(S::narrow(self.0[$lane].widen()));)* }
            }

            #[inline(always)]
            unsafe fn splat(value: S) -> Self {
                Self([R::narrow(value.widen()); $count], PhantomData)
            }

            #[inline(always)]
            unsafe fn add(self, other: Self) -> Self {
                Self([$(self.0[$lane].plus(other.0[$lane])),*], PhantomData)
            }

            #[inline(always)]
            unsafe fn max(self, other: Self) -> Self {
                let larger = |a: R, b: R| select_unpredictable(a.widen() < b.widen(), b, a);
                Self([$(larger(self.0[$lane], other.0[$lane])),*], PhantomData)
            }

            #[inline(always)]
            unsafe fn keep(self, mask: u32) -> Self {
                // A step keeps its first lane.
                let kept = (mask / MASK_UNIT) as usize / size_of::<S>();
                Self([$(if $lane == 0 || $lane < kept { self.0[$lane] } else { R::default() }),*], PhantomData)
            }

            #[inline(always)]
            unsafe fn turn(tile: *const u8, mut put: impl FnMut(usize, Self)) {
                for column in 0..$count {
                    // SAFETY: the tile is a square of lanes.
                    let lane = |row: usize| unsafe { tile.cast::<S>().add(row * $count + column).read() };
                    let turned = [$(R::narrow(lane($count - 1 - $lane).widen())),*];
                    put($count - 1 - column, Self(turned, PhantomData));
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
        Width::U8 | Width::U16 => &const { of::<Lanes<u16, u32, 4>>(Width::U16) },
        Width::U32 if !crate::IS_COMPACT => &const { of::<Lanes<u32, u32, 2>>(Width::U32) },
        Width::U32 | Width::U64 => {
            &const { of::<Lanes<u64, u64, { if crate::IS_COMPACT { 1 } else { 2 } }>>(Width::U64) }
        }
    }
}

/// Routines with one lane, for sweeps in which most lanes would be idle.
pub fn single_lane(width: Width) -> &'static Routines {
    match width.stored() {
        Width::U16 if !crate::IS_COMPACT => &const { of::<Lanes<u16, u32, 1>>(Width::U16) },
        Width::U32 if !crate::IS_COMPACT => &const { of::<Lanes<u32, u32, 1>>(Width::U32) },
        _ => &const { of::<Lanes<u64, u64, 1>>(Width::U64) },
    }
}
