//! Choosing among the x86-64 instruction sets at run time.

mod avx2;
mod avx512;
mod sse2;

use core::arch::x86_64::{__cpuid_count, _xgetbv};
use core::sync::atomic::{AtomicU8, Ordering};

use crate::kernel::Kernel;
use crate::kernel::Routines;

const SSE2: u8 = 1;
const AVX2: u8 = 2;
const AVX512: u8 = 3;

/// The result of [`probe`], or 0 before the first call. Racing threads store the same value.
static LEVEL: AtomicU8 = AtomicU8::new(0);

pub fn routines(kernel: Kernel) -> Option<&'static [Routines; 4]> {
    let mut level = LEVEL.load(Ordering::Relaxed);
    if level == 0 {
        level = probe();
        LEVEL.store(level, Ordering::Relaxed);
    }
    match kernel {
        Kernel::Auto | Kernel::Avx512 if level >= AVX512 => Some(&avx512::ROUTINES),
        Kernel::Auto | Kernel::Avx2 if level >= AVX2 => Some(&avx2::ROUTINES),
        Kernel::Auto | Kernel::Sse2 => Some(&sse2::ROUTINES),
        _ => None,
    }
}

/// An instruction set counts if the processor has it and the system saves its registers.
fn probe() -> u8 {
    const OSXSAVE_AVX: u32 = 1 << 27 | 1 << 28;
    // The compiler takes these to be implied by AVX-512 F.
    const FMA_F16C: u32 = 1 << 12 | 1 << 29;
    const HAS_AVX2: u32 = 1 << 5;
    const AVX512_F_BW: u32 = 1 << 16 | 1 << 30;
    const SAVES_YMM: u32 = 0b0000_0110;
    const SAVES_ZMM: u32 = 0b1110_0110;
    let has = |bits: u32, wanted: u32| bits & wanted == wanted;

    // SAFETY: every x86-64 processor has CPUID, and OSXSAVE says that XGETBV may be used.
    let (basic, extended, saved) = unsafe {
        let basic = __cpuid_count(1, 0).ecx;
        if __cpuid_count(0, 0).eax < 7 || !has(basic, OSXSAVE_AVX) {
            return SSE2;
        }
        (basic, __cpuid_count(7, 0).ebx, _xgetbv(0) as u32)
    };
    if !has(extended, HAS_AVX2) || !has(saved, SAVES_YMM) {
        SSE2
    } else if has(basic, FMA_F16C) && has(extended, AVX512_F_BW) && has(saved, SAVES_ZMM) {
        AVX512
    } else {
        AVX2
    }
}
