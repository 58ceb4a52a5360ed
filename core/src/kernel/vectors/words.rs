//! A microcontroller's vectors: one or two 32-bit words.
//!
//! ```text
//! u8   | a b c d |          u16   | a  b | c  d |
//! ```

use core::marker::PhantomData;

use super::vector::Vector;
use crate::base::width::Score;
use crate::kernel::loops::recurrence::{Operands, Step};

/// [`fill`](crate::kernel::loops::recurrence::fill) for the strips of a window, one at a time. A build for size
/// unrolls no loop, and would keep that one's vectors in memory.
///
/// # Safety
/// As there.
pub unsafe fn fill<V: Vector>(steps: &[Step], stride: usize, [strip]: &[Operands; 1]) {
    let Operands {
        mut previous,
        mut target,
        before,
        matches,
        ..
    } = *strip;
    // SAFETY: by the contract above.
    unsafe {
        let mut left = V::splat(V::Lane::default());
        left.store(target);
        for step in steps {
            (previous, target) = (previous.add(V::BYTES), target.add(V::BYTES));
            let pair = matches.add(step.place as usize * stride).cast::<V::Lane>();
            let mut matched = V::load(before.add(step.before as usize)).add(V::splat(pair.read()));
            // A single lane starts before every edge that is a step.
            if V::LANES > 1 {
                matched = matched.and(step.mask.load());
            }
            left = left.max(matched.max(V::load(previous)));
            left.store(target);
        }
    }
}

/// Four lanes of bytes or halfwords. Bytes take one word: the second is then never stored, so the
/// compiler drops its work.
#[derive(Clone, Copy)]
pub struct Words<S>([u32; 2], PhantomData<S>);

impl<S: Score> Words<S> {
    const BITS: u32 = 8 * size_of::<S>() as u32;
    /// The lowest bit of each lane of a word.
    const ONES: u32 = u32::MAX / (u32::MAX >> (32 - Self::BITS));

    #[inline(always)]
    fn zip(self, other: Self, with: impl Fn(u32, u32) -> u32) -> Self {
        let ([a, b], [c, d]) = (self.0, other.0);
        Self([with(a, c), with(b, d)], PhantomData)
    }
}

impl<S: Score> Vector for Words<S> {
    type Lane = S;
    const LANES: usize = 4;

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        // SAFETY: the caller passes an aligned vector.
        let word = |index| unsafe { from.cast::<u32>().add(index).read() };
        Self([word(0), word(Self::BYTES / 4 - 1)], PhantomData)
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        // SAFETY: the caller passes an aligned vector.
        unsafe {
            to.cast::<u32>().write(self.0[0]);
            if Self::BYTES > 4 {
                to.cast::<u32>().add(1).write(self.0[1]);
            }
        }
    }

    #[inline(always)]
    unsafe fn splat(value: S) -> Self {
        let word = value.widen() as u32 * Self::ONES;
        Self([word, word], PhantomData)
    }

    #[inline(always)]
    unsafe fn add(self, other: Self) -> Self {
        self.zip(other, packed::add::<S>)
    }

    #[inline(always)]
    unsafe fn max(self, other: Self) -> Self {
        self.zip(other, packed::max::<S>)
    }

    #[inline(always)]
    unsafe fn and(self, other: Self) -> Self {
        self.zip(other, |own, other| own & other)
    }

    #[inline(always)]
    unsafe fn turn(tile: *const u8, mut put: impl FnMut(usize, Self)) {
        #[repr(align(4))]
        struct Aligned<S>([S; 4]);

        for column in 0..4 {
            // SAFETY: the tile is a square of lanes, and four lanes are a vector.
            put(3 - column, unsafe {
                let at = |row: usize| tile.cast::<S>().add(4 * row + column).read();
                let lanes = Aligned([at(3), at(2), at(1), at(0)]);
                Self::load(lanes.0.as_ptr().cast())
            });
        }
    }
}

/// Lanes of bytes or halfwords, by the DSP instructions of a Cortex-M4 or M7.
#[cfg(urted_arm_dsp)]
mod packed {
    /// The result of an instruction on `a` and `b`.
    macro_rules! run {
        ($a:ident, $b:ident, $instruction:literal) => {{
            let result;
            // SAFETY: the target has the instruction, which changes only a register and flags.
            unsafe {
                core::arch::asm!(concat!($instruction, " {}, {}, {}"), lateout(reg) result, in(reg) $a, in(reg) $b,
                    options(pure, nomem, nostack));
            }
            result
        }};
    }

    #[inline(always)]
    pub fn add<S>(a: u32, b: u32) -> u32 {
        match size_of::<S>() {
            1 => run!(a, b, "uadd8"),
            _ => run!(a, b, "uadd16"),
        }
    }

    /// `b`, plus what `a` has more. No lane of that sum carries.
    #[inline(always)]
    pub fn max<S>(a: u32, b: u32) -> u32 {
        let excess: u32 = match size_of::<S>() {
            1 => run!(a, b, "uqsub8"),
            _ => run!(a, b, "uqsub16"),
        };
        b + excess
    }
}

/// The same in plain arithmetic. The top bit of each lane is set aside, so that nothing carries.
#[cfg(not(urted_arm_dsp))]
mod packed {
    use super::{Score, Words};

    #[inline(always)]
    pub fn add<S: Score>(a: u32, b: u32) -> u32 {
        let tops = Words::<S>::ONES << (Words::<S>::BITS - 1);
        ((a & !tops) + (b & !tops)) ^ ((a ^ b) & tops)
    }

    #[inline(always)]
    pub fn max<S: Score>(a: u32, b: u32) -> u32 {
        let top = Words::<S>::BITS - 1;
        let tops = Words::<S>::ONES << top;
        let wins_below_top = (a | tops) - (b & !tops);
        let wins = (a & !b | !(a ^ b) & wins_below_top) & tops;
        b ^ ((a ^ b) & (wins | (wins - (wins >> top))))
    }
}
