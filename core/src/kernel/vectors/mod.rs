//! What the inner loops need of an instruction set, and that for each one.

pub mod portable;
pub mod vector;
pub mod words;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[path = "x86/mod.rs"]
pub mod native;
#[cfg(all(
    target_arch = "aarch64",
    target_endian = "little",
    target_feature = "neon"
))]
#[path = "neon.rs"]
pub mod native;
#[cfg(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(
        target_arch = "aarch64",
        target_endian = "little",
        target_feature = "neon"
    )
))]
mod wide;

#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(
        target_arch = "aarch64",
        target_endian = "little",
        target_feature = "neon"
    )
)))]
pub mod native {
    pub fn routines(_: crate::kernel::Kernel) -> Option<&'static [crate::kernel::Routines; 4]> {
        None
    }
}
