//! Someone else's Rust static library, with std, an allocator and unwinding of its own.

use std::panic;

/// Works only if this library has kept its own panic handler and personality routine.
#[unsafe(no_mangle)]
pub extern "C" fn neighbour_catches(value: i32) -> i32 {
    panic::set_hook(Box::new(|_| {}));
    let caught = panic::catch_unwind(|| panic::panic_any(value)).unwrap_err();
    *caught.downcast().unwrap()
}
