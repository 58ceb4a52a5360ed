//! What the inner loops need of an instruction set, and the masks that switch lanes off.

use crate::base::arena::LINE;
use crate::base::width::Score;

/// A fixed number of scores, of at most [`LINE`] bytes.
///
/// # Safety
/// Every method may use the implementation's instruction set, and pointers are aligned vectors.
pub trait Vector: Copy {
    type Lane: Score;
    const LANES: usize;
    const BYTES: usize = Self::LANES * size_of::<Self::Lane>();
    unsafe fn load(from: *const u8) -> Self;
    unsafe fn store(self, to: *mut u8);
    unsafe fn splat(value: Self::Lane) -> Self;
    unsafe fn add(self, other: Self) -> Self;
    unsafe fn max(self, other: Self) -> Self;
    unsafe fn and(self, other: Self) -> Self;
    /// The maximum, and 0 outside the mask.
    #[inline(always)]
    unsafe fn max_within(self, other: Self, mask: Self) -> Self {
        // SAFETY: the caller has the instruction set.
        unsafe { self.max(other).and(mask) }
    }
    /// The same value, hidden from the optimiser. It would otherwise regroup the two maxima of a
    /// step so that both wait for the step before.
    #[inline(always)]
    unsafe fn opaque(self) -> Self {
        self
    }
    /// Hints that the vector at this address will be used soon.
    #[inline(always)]
    unsafe fn prefetch(_: *const u8) {}
    /// Reflects the square `tile` in its anti-diagonal, and hands `put` each vector of the result
    /// with its index, the last first.
    unsafe fn turn(tile: *const u8, put: impl FnMut(usize, Self));
}

/// Keeps some bytes of a vector and clears the others. It is an offset into [`MASKS`].
#[repr(transparent)]
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Mask(u32);

impl Mask {
    /// Keeps the first `kept` bytes of every `period`, which is a power of two up to [`LINE`].
    #[inline(always)]
    pub fn new(period: usize, kept: usize) -> Self {
        debug_assert!(kept <= period && period <= LINE);
        let entry = if kept == 0 { 0 } else { period + kept - 1 };
        Self((entry % (2 * LINE) * LINE) as u32)
    }

    /// # Safety
    /// The processor has the vector's instruction set.
    #[inline(always)]
    pub unsafe fn load<V: Vector>(self) -> V {
        // SAFETY: `new` gives the offset of an entry, and a vector is no longer than one.
        unsafe { V::load((&raw const MASKS).cast::<u8>().add(self.0 as usize)) }
    }

    /// The mask's first bytes, as a register.
    ///
    /// # Safety
    /// Any bytes are a value of `R`, and it is no longer than a [`LINE`].
    #[inline(always)]
    pub unsafe fn read<R>(self) -> R {
        // SAFETY: `new` gives the offset of an entry, which is aligned as a line is.
        unsafe {
            (&raw const MASKS)
                .byte_add(self.0 as usize)
                .cast::<R>()
                .read()
        }
    }
}

#[repr(C, align(64))]
struct Masks([[u8; LINE]; 2 * LINE]);

/// Entry 0 keeps nothing. Entry `period + kept - 1` is that of [`Mask::new`].
static MASKS: Masks = {
    let mut masks = [[0; LINE]; 2 * LINE];
    let mut index = LINE;
    while index < 2 * LINE * LINE {
        let (entry, byte) = (index / LINE, index % LINE);
        let period = 1 << entry.ilog2();
        masks[entry][byte] = if byte % period <= entry - period {
            0xff
        } else {
            0
        };
        index += 1;
    }
    Masks(masks)
};
