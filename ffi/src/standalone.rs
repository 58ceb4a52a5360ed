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
