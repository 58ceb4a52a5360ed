//! NEON: four registers to a vector.

use core::arch::aarch64::*;

use crate::base::width::Score;
use crate::kernel::wide::{Register, routines};

routines!(uint8x16_t, vreg, 4, "neon");

pub fn routines(kernel: crate::kernel::Kernel) -> Option<&'static [Routines; 4]> {
    matches!(
        kernel,
        crate::kernel::Kernel::Auto | crate::kernel::Kernel::Neon
    )
    .then_some(&ROUTINES)
}

// SAFETY: the callers of these methods have the instruction set, and pass readable pieces.
impl Register for uint8x16_t {
    #[inline(always)]
    unsafe fn splat<S: Score>(value: S) -> Self {
        unsafe {
            match size_of::<S>() {
                1 => vdupq_n_u8(value.widen() as u8),
                2 => vreinterpretq_u8_u16(vdupq_n_u16(value.widen() as u16)),
                4 => vreinterpretq_u8_u32(vdupq_n_u32(value.widen() as u32)),
                _ => vreinterpretq_u8_u64(vdupq_n_u64(value.widen())),
            }
        }
    }

    #[inline(always)]
    unsafe fn add<S: Score>(self, other: Self) -> Self {
        unsafe {
            match size_of::<S>() {
                1 => vaddq_u8(self, other),
                2 => vreinterpretq_u8_u16(vaddq_u16(
                    vreinterpretq_u16_u8(self),
                    vreinterpretq_u16_u8(other),
                )),
                4 => vreinterpretq_u8_u32(vaddq_u32(
                    vreinterpretq_u32_u8(self),
                    vreinterpretq_u32_u8(other),
                )),
                _ => vreinterpretq_u8_u64(vaddq_u64(
                    vreinterpretq_u64_u8(self),
                    vreinterpretq_u64_u8(other),
                )),
            }
        }
    }

    #[inline(always)]
    unsafe fn max<S: Score>(self, other: Self) -> Self {
        unsafe {
            match size_of::<S>() {
                1 => vmaxq_u8(self, other),
                2 => vreinterpretq_u8_u16(vmaxq_u16(
                    vreinterpretq_u16_u8(self),
                    vreinterpretq_u16_u8(other),
                )),
                4 => vreinterpretq_u8_u32(vmaxq_u32(
                    vreinterpretq_u32_u8(self),
                    vreinterpretq_u32_u8(other),
                )),
                _ => vbslq_u8(
                    vreinterpretq_u8_u64(vcgtq_u64(
                        vreinterpretq_u64_u8(self),
                        vreinterpretq_u64_u8(other),
                    )),
                    self,
                    other,
                ),
            }
        }
    }

    #[inline(always)]
    unsafe fn and(self, other: Self) -> Self {
        unsafe { vandq_u8(self, other) }
    }

    #[inline(always)]
    unsafe fn opaque(self) -> Self {
        unsafe { opaque(self) }
    }

    #[inline(always)]
    unsafe fn interleave<S: Score>(self, other: Self) -> [Self; 2] {
        unsafe {
            match size_of::<S>() {
                1 => [vzip1q_u8(self, other), vzip2q_u8(self, other)],
                2 => [
                    vreinterpretq_u8_u16(vzip1q_u16(
                        vreinterpretq_u16_u8(self),
                        vreinterpretq_u16_u8(other),
                    )),
                    vreinterpretq_u8_u16(vzip2q_u16(
                        vreinterpretq_u16_u8(self),
                        vreinterpretq_u16_u8(other),
                    )),
                ],
                4 => [
                    vreinterpretq_u8_u32(vzip1q_u32(
                        vreinterpretq_u32_u8(self),
                        vreinterpretq_u32_u8(other),
                    )),
                    vreinterpretq_u8_u32(vzip2q_u32(
                        vreinterpretq_u32_u8(self),
                        vreinterpretq_u32_u8(other),
                    )),
                ],
                _ => [
                    vreinterpretq_u8_u64(vzip1q_u64(
                        vreinterpretq_u64_u8(self),
                        vreinterpretq_u64_u8(other),
                    )),
                    vreinterpretq_u8_u64(vzip2q_u64(
                        vreinterpretq_u64_u8(self),
                        vreinterpretq_u64_u8(other),
                    )),
                ],
            }
        }
    }

    #[inline(always)]
    unsafe fn from_pieces(first: *const u8, _stride: isize) -> Self {
        unsafe { vld1q_u8(first) }
    }
}
