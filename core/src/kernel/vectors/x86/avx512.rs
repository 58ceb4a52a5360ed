//! AVX-512 (F and BW): one register to a vector.

use core::arch::x86_64::*;

use crate::base::width::Score;
use crate::kernel::loops::alignment::Credits;
use crate::kernel::vectors::wide::{Register, routines};

routines!(__m512i, zmm_reg, 1, "avx512f,avx512bw");

// SAFETY: the callers of these methods have the instruction set, and pass readable pieces.
impl Register for __m512i {
    #[inline(always)]
    unsafe fn splat<S: Score>(value: S) -> Self {
        unsafe {
            match size_of::<S>() {
                1 => _mm512_set1_epi8(value.widen() as i8),
                2 => _mm512_set1_epi16(value.widen() as i16),
                4 => _mm512_set1_epi32(value.widen() as i32),
                _ => _mm512_set1_epi64(value.widen() as i64),
            }
        }
    }

    #[inline(always)]
    unsafe fn add<S: Score>(self, other: Self) -> Self {
        unsafe {
            match size_of::<S>() {
                1 => _mm512_add_epi8(self, other),
                2 => _mm512_add_epi16(self, other),
                4 => _mm512_add_epi32(self, other),
                _ => _mm512_add_epi64(self, other),
            }
        }
    }

    #[inline(always)]
    unsafe fn max<S: Score>(self, other: Self) -> Self {
        unsafe {
            match size_of::<S>() {
                1 => _mm512_max_epu8(self, other),
                2 => _mm512_max_epu16(self, other),
                4 => _mm512_max_epu32(self, other),
                _ => _mm512_max_epu64(self, other),
            }
        }
    }

    /// One masked instruction, which halves the wait from one step to the next.
    #[inline(always)]
    unsafe fn max_within<S: Score>(self, other: Self, mask: Self) -> Self {
        unsafe {
            match size_of::<S>() {
                1 => _mm512_maskz_max_epu8(_mm512_test_epi8_mask(mask, mask), self, other),
                2 => _mm512_maskz_max_epu16(_mm512_test_epi16_mask(mask, mask), self, other),
                4 => _mm512_maskz_max_epu32(_mm512_test_epi32_mask(mask, mask), self, other),
                _ => _mm512_maskz_max_epu64(_mm512_test_epi64_mask(mask, mask), self, other),
            }
        }
    }

    #[inline(always)]
    unsafe fn and(self, other: Self) -> Self {
        unsafe { _mm512_and_si512(self, other) }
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
                    _mm512_unpacklo_epi8(self, other),
                    _mm512_unpackhi_epi8(self, other),
                ],
                2 => [
                    _mm512_unpacklo_epi16(self, other),
                    _mm512_unpackhi_epi16(self, other),
                ],
                4 => [
                    _mm512_unpacklo_epi32(self, other),
                    _mm512_unpackhi_epi32(self, other),
                ],
                _ => [
                    _mm512_unpacklo_epi64(self, other),
                    _mm512_unpackhi_epi64(self, other),
                ],
            }
        }
    }

    #[inline(always)]
    unsafe fn from_pieces(first: *const u8, stride: isize) -> Self {
        unsafe {
            let register = _mm512_castsi128_si512(first.cast::<__m128i>().read());
            let register =
                _mm512_inserti32x4::<1>(register, first.offset(stride).cast::<__m128i>().read());
            let register = _mm512_inserti32x4::<2>(
                register,
                first.offset(2 * stride).cast::<__m128i>().read(),
            );
            _mm512_inserti32x4::<3>(register, first.offset(3 * stride).cast::<__m128i>().read())
        }
    }
}

// SAFETY: the callers of these methods have the instruction set.
impl Credits for __m512i {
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
        unsafe { _mm512_sub_epi16(self, other) }
    }

    #[inline(always)]
    unsafe fn less(self, other: Self) -> Self {
        unsafe { _mm512_subs_epu16(self, other) }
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
        unsafe { _mm512_movm_epi16(_mm512_cmpeq_epi16_mask(self, other)) }
    }

    #[inline(always)]
    unsafe fn running_maxima(self) -> Self {
        unsafe {
            let most = self.larger(_mm512_bslli_epi128::<2>(self));
            let most = most.larger(_mm512_bslli_epi128::<4>(most));
            let most = most.larger(_mm512_bslli_epi128::<8>(most));
            // Each piece takes the last lane of the piece before it, and the high half that of the low half.
            const fn lanes([a, b, c, d]: [u16; 4]) -> __m512i {
                // SAFETY: any bytes are a register.
                unsafe { core::mem::transmute([[a; 8], [b; 8], [c; 8], [d; 8]]) }
            }
            let most = most.larger(_mm512_permutexvar_epi16(lanes([0, 7, 15, 23]), most));
            most.larger(_mm512_permutexvar_epi16(lanes([0, 0, 15, 15]), most))
        }
    }

    #[inline(always)]
    unsafe fn last(self) -> Self {
        unsafe { _mm512_permutexvar_epi16(Self::of(31), self) }
    }
}
