//! AVX2: two registers to a vector.

use core::arch::x86_64::*;

use crate::base::width::Score;
use crate::kernel::loops::alignment::Credits;
use crate::kernel::vectors::wide::{Register, routines};

routines!(__m256i, ymm_reg, 2, "avx2");

// SAFETY: the callers of these methods have the instruction set, and pass readable pieces.
impl Register for __m256i {
    #[inline(always)]
    unsafe fn splat<S: Score>(value: S) -> Self {
        unsafe {
            match size_of::<S>() {
                1 => _mm256_set1_epi8(value.widen() as i8),
                2 => _mm256_set1_epi16(value.widen() as i16),
                4 => _mm256_set1_epi32(value.widen() as i32),
                _ => _mm256_set1_epi64x(value.widen() as i64),
            }
        }
    }

    #[inline(always)]
    unsafe fn add<S: Score>(self, other: Self) -> Self {
        unsafe {
            match size_of::<S>() {
                1 => _mm256_add_epi8(self, other),
                2 => _mm256_add_epi16(self, other),
                4 => _mm256_add_epi32(self, other),
                _ => _mm256_add_epi64(self, other),
            }
        }
    }

    #[inline(always)]
    unsafe fn max<S: Score>(self, other: Self) -> Self {
        unsafe {
            match size_of::<S>() {
                1 => _mm256_max_epu8(self, other),
                2 => _mm256_max_epu16(self, other),
                4 => _mm256_max_epu32(self, other),
                _ => _mm256_blendv_epi8(self, other, _mm256_cmpgt_epi64(other, self)),
            }
        }
    }

    #[inline(always)]
    unsafe fn and(self, other: Self) -> Self {
        unsafe { _mm256_and_si256(self, other) }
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
                    _mm256_unpacklo_epi8(self, other),
                    _mm256_unpackhi_epi8(self, other),
                ],
                2 => [
                    _mm256_unpacklo_epi16(self, other),
                    _mm256_unpackhi_epi16(self, other),
                ],
                4 => [
                    _mm256_unpacklo_epi32(self, other),
                    _mm256_unpackhi_epi32(self, other),
                ],
                _ => [
                    _mm256_unpacklo_epi64(self, other),
                    _mm256_unpackhi_epi64(self, other),
                ],
            }
        }
    }

    #[inline(always)]
    unsafe fn from_pieces(first: *const u8, stride: isize) -> Self {
        unsafe { _mm256_loadu2_m128i(first.offset(stride).cast(), first.cast()) }
    }
}

// SAFETY: the callers of these methods have the instruction set.
impl Credits for __m256i {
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
        unsafe { _mm256_sub_epi16(self, other) }
    }

    #[inline(always)]
    unsafe fn less(self, other: Self) -> Self {
        unsafe { _mm256_subs_epu16(self, other) }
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
        unsafe { _mm256_cmpeq_epi16(self, other) }
    }

    #[inline(always)]
    unsafe fn running_maxima(self) -> Self {
        unsafe {
            let most = self.larger(_mm256_bslli_epi128::<2>(self));
            let most = most.larger(_mm256_bslli_epi128::<4>(most));
            let most = most.larger(_mm256_bslli_epi128::<8>(most));
            // The high piece takes the last lane of the low one.
            let ends = _mm256_shuffle_epi8(most, Self::of(0x0f0e));
            most.larger(_mm256_permute2x128_si256::<0x08>(ends, ends))
        }
    }

    #[inline(always)]
    unsafe fn last(self) -> Self {
        unsafe { _mm256_permute4x64_epi64::<0xff>(_mm256_shufflehi_epi16::<0xff>(self)) }
    }
}
