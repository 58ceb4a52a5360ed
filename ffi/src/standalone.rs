//! What Rust needs from a library that is linked without std.

#[cfg(target_family = "wasm")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    core::arch::wasm32::unreachable()
}

/// This is the library's only use of `abort`, so a program that links without that symbol has no
/// path to a panic.
#[cfg(not(target_family = "wasm"))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    // SAFETY: this is the declaration in the C standard.
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}

// Rust's core library can leave unwinding tables that name this routine, which only std defines.
// Nothing here unwinds, so it is a trap, and local so that another Rust library keeps its own. For
// ELF, where the reference is mergeable, `object.cmake` sees to it.
#[cfg(all(target_vendor = "apple", target_arch = "aarch64"))]
core::arch::global_asm!(".p2align 2", "_rust_eh_personality:", "brk #1");
#[cfg(any(
    all(target_vendor = "apple", target_arch = "x86_64"),
    all(windows, target_env = "gnu", target_arch = "x86"),
))]
core::arch::global_asm!("_rust_eh_personality:", "ud2");
#[cfg(all(windows, target_env = "gnu", target_arch = "x86_64"))]
core::arch::global_asm!("rust_eh_personality:", "ud2");
