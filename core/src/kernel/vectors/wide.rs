//! Vectors of one cache line, made of one, two or four registers.

use core::marker::PhantomData;

use super::vector::Vector;
use crate::base::width::Score;

const LINE: usize = 64;
/// Shuffles are cheap within pieces of this many bytes.
const PIECE: usize = 16;

/// A vector register, with lanes of the type that each call names.
///
/// # Safety
/// Every method may use the implementation's instruction set.
pub trait Register: Copy {
    unsafe fn splat<S: Score>(value: S) -> Self;
    unsafe fn add<S: Score>(self, other: Self) -> Self;
    /// The unsigned maximum. 64-bit lanes that matter are below 2^63, so there a signed one will do.
    unsafe fn max<S: Score>(self, other: Self) -> Self;
    unsafe fn and(self, other: Self) -> Self;
    /// See [`Vector::max_within`].
    #[inline(always)]
    unsafe fn max_within<S: Score>(self, other: Self, mask: Self) -> Self {
        // SAFETY: the caller has the instruction set.
        unsafe { self.max::<S>(other).and(mask) }
    }
    /// See [`Vector::opaque`].
    unsafe fn opaque(self) -> Self;
    /// Within each piece, alternates the lanes of the low halves, and those of the high halves.
    unsafe fn interleave<S: Score>(self, other: Self) -> [Self; 2];
    /// Reads piece `i` from `first + i * stride`.
    unsafe fn from_pieces(first: *const u8, stride: isize) -> Self;
}

#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct Wide<R, S, const N: usize>([R; N], PhantomData<S>);

/// Applies a method of [`Register`] to the corresponding registers of two arrays.
macro_rules! each {
    ($left:expr, $right:expr, $method:expr) => {{
        let mut registers = $left;
        for (register, other) in registers.iter_mut().zip(&$right) {
            // SAFETY: the caller of the vector's method has the instruction set.
            *register = unsafe { $method(*register, *other) };
        }
        Self(registers, PhantomData)
    }};
}

/// An array of `$body` for each line of a square. As a loop it would be left rolled, in memory.
macro_rules! each_line {
    ($index:ident => $body:expr) => {
        each_line!($index => $body; 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    ($index:ident => $body:expr; $($line:literal)*) => {
        [$({
            let $index: usize = $line;
            $body
        }),*]
    };
}

impl<R: Register, S: Score, const N: usize> Vector for Wide<R, S, N> {
    type Lane = S;
    const LANES: usize = LINE / size_of::<S>();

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
        // SAFETY: the caller has the instruction set.
        Self([unsafe { R::splat(value) }; N], PhantomData)
    }

    #[inline(always)]
    unsafe fn add(self, other: Self) -> Self {
        each!(self.0, other.0, R::add::<S>)
    }

    #[inline(always)]
    unsafe fn max(self, other: Self) -> Self {
        each!(self.0, other.0, R::max::<S>)
    }

    #[inline(always)]
    unsafe fn max_within(mut self, other: Self, mask: Self) -> Self {
        for (register, (other, mask)) in self.0.iter_mut().zip(other.0.iter().zip(&mask.0)) {
            // SAFETY: the caller has the instruction set.
            *register = unsafe { register.max_within::<S>(*other, *mask) };
        }
        self
    }

    #[inline(always)]
    unsafe fn opaque(self) -> Self {
        each!(self.0, self.0, |register, _| R::opaque(register))
    }

    #[inline(always)]
    unsafe fn and(self, other: Self) -> Self {
        each!(self.0, other.0, R::and)
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    unsafe fn prefetch(address: *const u8) {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: every x86-64 processor has the hint, and it reads nothing.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
    }

    /// The tile is 4 by 4 squares of pieces. Loads put the squares in place, in reverse order of
    /// rows; log2(side) perfect shuffles then transpose each of them.
    #[inline(always)]
    unsafe fn turn(tile: *const u8, mut put: impl FnMut(usize, Self)) {
        let side = PIECE / size_of::<S>();
        let pieces = size_of::<R>() / PIECE;
        for square in 0..LINE / PIECE {
            // SAFETY: the caller has the instruction set, and every piece read lies in the tile.
            unsafe {
                let zero = R::splat(S::default());
                let mut turned = [[zero; PIECE]; N];
                for (part, lines) in turned.iter_mut().enumerate() {
                    let last =
                        tile.add((Self::LANES - 1 - part * pieces * side) * LINE + square * PIECE);
                    let stride = -((side * LINE) as isize);
                    *lines = each_line!(index => if index < side { R::from_pieces(last.sub(index * LINE), stride) } else { zero });
                    *lines = shuffled::<R, S>(shuffled::<R, S>(*lines, 2), 4);
                    *lines = shuffled::<R, S>(shuffled::<R, S>(*lines, 8), 16);
                }
                each_line!(index => if index < side {
                    let mut registers = [zero; N];
                    for (register, lines) in registers.iter_mut().zip(&turned) {
                        *register = lines[index];
                    }
                    put(Self::LANES - 1 - square * side - index, Self(registers, PhantomData));
                });
            }
        }
    }
}

/// One perfect shuffle of a square's lines, if it has at least `least` of them.
///
/// # Safety
/// The processor has the instruction set.
#[inline(always)]
unsafe fn shuffled<R: Register, S: Score>(lines: [R; PIECE], least: usize) -> [R; PIECE] {
    let side = PIECE / size_of::<S>();
    each_line!(index => if index < side && side >= least {
        // SAFETY: by the contract above.
        unsafe { lines[index / 2].interleave::<S>(lines[(index / 2 + side / 2) % PIECE])[index % 2] }
    } else {
        lines[index]
    })
}

/// Defines `ROUTINES`, for the four widths, from `$count` registers to a vector.
macro_rules! routines {
    ($register:ty, $class:ident, $count:literal, $features:literal) => {
        use $crate::kernel::Routines;
        use $crate::kernel::loops::{alignment, corridor};
        use $crate::kernel::loops::recurrence::{self, Operands, Step};
        use $crate::kernel::loops::tiles::{self, TileMove};
        use $crate::kernel::vectors::vector::Vector;

        type Line<S> = $crate::kernel::vectors::wide::Wide<$register, S, $count>;

        #[target_feature(enable = $features)]
        #[inline]
        #[allow(asm_sub_register)]
        fn opaque(mut register: $register) -> $register {
            // SAFETY: the assembly is empty.
            unsafe {
                core::arch::asm!("/* {0} */", inout($class) register, options(pure, nomem, nostack, preserves_flags));
            }
            register
        }

        // SAFETY: each of these has the contract of the function that it calls.
        #[target_feature(enable = $features)]
        unsafe fn fill<S: Score, const N: usize, const LEVELS: bool>(
            steps: &[Step],
            stride: usize,
            strips: &[Operands; N],
        ) {
            unsafe { recurrence::fill::<Line<S>, N, LEVELS>(steps, stride, strips) }
        }
        #[target_feature(enable = $features)]
        unsafe fn store_tile<S: Score>(to: TileMove) {
            unsafe { tiles::store_tile::<Line<S>>(to) }
        }
        #[target_feature(enable = $features)]
        unsafe fn load_tile<S: Score>(from: TileMove) {
            unsafe { tiles::load_tile::<Line<S>>(from) }
        }
        #[target_feature(enable = $features)]
        unsafe fn load_turned_tile<S: Score>(from: TileMove) {
            unsafe { tiles::load_turned_tile::<Line<S>>(from) }
        }
        #[target_feature(enable = $features)]
        unsafe fn fill_in_corridor<S: Score>(strips: &corridor::Strips) -> u32 {
            unsafe { corridor::fill::<Line<S>, { if $count < 4 { corridor::TOGETHER } else { 2 } }>(strips) }
        }
        #[target_feature(enable = $features)]
        unsafe fn align(track: &alignment::Track, line: &alignment::Line, above: *const u16, target: *mut u16) -> u16 {
            unsafe { alignment::fill::<$register>(track, line, above, target) }
        }

        const HAS_SHORTCUTS: bool = !$crate::base::IS_LEAN;

        const fn of<S: Score>() -> Routines {
            Routines {
                lanes: Line::<S>::LANES as u32,
                width: S::WIDTH,
                fill_one: [fill::<S, 1, false>, fill::<S, 1, HAS_SHORTCUTS>],
                fill_two: Some([fill::<S, 2, false>, fill::<S, 2, HAS_SHORTCUTS>]),
                store_tile: store_tile::<S>,
                load_tile: load_tile::<S>,
                load_turned_tile: load_turned_tile::<S>,
                in_corridor: match HAS_SHORTCUTS && Routines::serves_corridors(S::WIDTH) {
                    true => Some((fill_in_corridor::<S>, align)),
                    false => None,
                },
            }
        }

        pub static ROUTINES: [Routines; 4] = [
            of::<u8>(),
            of::<u16>(),
            of::<u32>(),
            of::<u64>(),
        ];
    };
}
pub(super) use routines;
