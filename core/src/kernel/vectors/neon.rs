//! NEON: four registers to a vector.

use core::arch::aarch64::*;

use crate::base::width::Score;
use crate::kernel::loops::alignment::Credits;
use crate::kernel::vectors::wide::{Register, routines};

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

// SAFETY: the callers of these methods have the instruction set.
impl Credits for uint8x16_t {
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
        unsafe {
            vreinterpretq_u8_u16(vsubq_u16(
                vreinterpretq_u16_u8(self),
                vreinterpretq_u16_u8(other),
            ))
        }
    }

    #[inline(always)]
    unsafe fn less(self, other: Self) -> Self {
        unsafe {
            vreinterpretq_u8_u16(vqsubq_u16(
                vreinterpretq_u16_u8(self),
                vreinterpretq_u16_u8(other),
            ))
        }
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
        unsafe {
            vreinterpretq_u8_u16(vceqq_u16(
                vreinterpretq_u16_u8(self),
                vreinterpretq_u16_u8(other),
            ))
        }
    }

    #[inline(always)]
    unsafe fn running_maxima(self) -> Self {
        unsafe {
            let most = self.larger(vextq_u8::<14>(Self::of(0), self));
            let most = most.larger(vextq_u8::<12>(Self::of(0), most));
            most.larger(vextq_u8::<8>(Self::of(0), most))
        }
    }

    #[inline(always)]
    unsafe fn last(self) -> Self {
        unsafe { vreinterpretq_u8_u16(vdupq_laneq_u16::<7>(vreinterpretq_u16_u8(self))) }
    }
}
