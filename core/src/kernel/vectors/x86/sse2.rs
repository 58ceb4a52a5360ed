//! SSE2: four registers to a vector. It has an unsigned maximum for bytes alone.

use core::arch::x86_64::*;

use crate::base::width::Score;
use crate::kernel::loops::alignment::Credits;
use crate::kernel::vectors::wide::{Register, routines};

routines!(__m128i, xmm_reg, 4, "sse2");

// SAFETY: the callers of these methods have the instruction set, and pass readable pieces.
impl Register for __m128i {
    #[inline(always)]
    unsafe fn splat<S: Score>(value: S) -> Self {
        unsafe {
            match size_of::<S>() {
                1 => _mm_set1_epi8(value.widen() as i8),
                2 => _mm_set1_epi16(value.widen() as i16),
                4 => _mm_set1_epi32(value.widen() as i32),
                _ => _mm_set1_epi64x(value.widen() as i64),
            }
        }
    }

    #[inline(always)]
    unsafe fn add<S: Score>(self, other: Self) -> Self {
        unsafe {
            match size_of::<S>() {
                1 => _mm_add_epi8(self, other),
                2 => _mm_add_epi16(self, other),
                4 => _mm_add_epi32(self, other),
                _ => _mm_add_epi64(self, other),
            }
        }
    }

    #[inline(always)]
    unsafe fn max<S: Score>(self, other: Self) -> Self {
        unsafe {
            match size_of::<S>() {
                1 => _mm_max_epu8(self, other),
                2 => _mm_add_epi16(_mm_subs_epu16(self, other), other),
                4 => {
                    let sign = _mm_set1_epi32(i32::MIN);
                    let less =
                        _mm_cmplt_epi32(_mm_xor_si128(self, sign), _mm_xor_si128(other, sign));
                    _mm_add_epi32(self, _mm_and_si128(less, _mm_sub_epi32(other, self)))
                }
                _ => {
                    let excess = _mm_sub_epi64(self, other);
                    let less = _mm_shuffle_epi32::<0b11_11_01_01>(_mm_srai_epi32::<31>(excess));
                    _mm_sub_epi64(self, _mm_and_si128(less, excess))
                }
            }
        }
    }

    #[inline(always)]
    unsafe fn and(self, other: Self) -> Self {
        unsafe { _mm_and_si128(self, other) }
    }

    #[inline(always)]
    unsafe fn opaque(self) -> Self {
        unsafe { opaque(self) }
    }

    #[inline(always)]
    unsafe fn interleave<S: Score>(self, other: Self) -> [Self; 2] {
        unsafe {
            match size_of::<S>() {
                1 => [
                    _mm_unpacklo_epi8(self, other),
                    _mm_unpackhi_epi8(self, other),
                ],
                2 => [
                    _mm_unpacklo_epi16(self, other),
                    _mm_unpackhi_epi16(self, other),
                ],
                4 => [
                    _mm_unpacklo_epi32(self, other),
                    _mm_unpackhi_epi32(self, other),
                ],
                _ => [
                    _mm_unpacklo_epi64(self, other),
                    _mm_unpackhi_epi64(self, other),
                ],
            }
        }
    }

    #[inline(always)]
    unsafe fn from_pieces(first: *const u8, _stride: isize) -> Self {
        unsafe { first.cast::<Self>().read() }
    }
}

// SAFETY: the callers of these methods have the instruction set.
impl Credits for __m128i {
    #[inline(always)]
    unsafe fn of(value: u16) -> Self {
        unsafe { Register::splat(value) }
    }

    #[inline(always)]
    unsafe fn plus(self, other: Self) -> Self {
        unsafe { self.add::<u16>(other) }
    }

    #[inline(always)]
    unsafe fn minus(self, other: Self) -> Self {
        unsafe { _mm_sub_epi16(self, other) }
    }

    #[inline(always)]
    unsafe fn less(self, other: Self) -> Self {
        unsafe { _mm_subs_epu16(self, other) }
    }

    #[inline(always)]
    unsafe fn larger(self, other: Self) -> Self {
        unsafe { self.max::<u16>(other) }
    }

    #[inline(always)]
    unsafe fn masked(self, mask: Self) -> Self {
        unsafe { self.and(mask) }
    }

    #[inline(always)]
    unsafe fn equals(self, other: Self) -> Self {
        unsafe { _mm_cmpeq_epi16(self, other) }
    }

    #[inline(always)]
    unsafe fn running_maxima(self) -> Self {
        unsafe {
            let most = self.larger(_mm_bslli_si128::<2>(self));
            let most = most.larger(_mm_bslli_si128::<4>(most));
            most.larger(_mm_bslli_si128::<8>(most))
        }
    }

    #[inline(always)]
    unsafe fn last(self) -> Self {
        unsafe { _mm_shuffle_epi32::<0xff>(_mm_shufflehi_epi16::<0xff>(self)) }
    }
}
