//! From the caller's pointers to references.
//!
//! Everything that can be seen from one pointer and its count is checked here, and `overlap` checks
//! them against each other. What remains for the caller to promise, and makes these functions
//! unsafe, is that the memory is really there, stays there for the call, and is not written by
//! anyone else.

use core::ffi::c_void;
use core::slice;

use crate::status::*;

/// Checks an array, and makes all its bytes fit to be read.
#[inline(always)]
fn check<T>(pointer: *const T, count: usize) -> Result<(), urted_status> {
    let bytes = count.saturating_mul(size_of::<T>());
    check_region(pointer.addr(), align_of::<T>(), bytes)?;
    freeze(pointer.cast());
    Ok(())
}

fn check_region(address: usize, alignment: usize, bytes: usize) -> Result<(), urted_status> {
    if address == 0 {
        Err(URTED_ERROR_NULL)
    } else if address & (alignment - 1) != 0 {
        Err(URTED_ERROR_MISALIGNED)
    } else if bytes > isize::MAX as usize || address.checked_add(bytes).is_none() {
        Err(URTED_ERROR_SIZE_OVERFLOW)
    } else {
        Ok(())
    }
}

pub(crate) fn is_valid(address: usize, alignment: usize, bytes: usize) -> bool {
    check_region(address, alignment, bytes).is_ok()
}

/// Gives a value to each byte behind `pointer` that has none, without touching a page.
///
/// C passes workspaces and outputs straight from `malloc` or the stack, and Rust's integers must be
/// initialised. Clearing them would commit gigabytes that a comparison never uses. So the pointer
/// goes to assembly that may write memory: the compiler must take it to have stored whatever the
/// bytes now hold. No branch, address or result depends on those values, which the tests check
/// under valgrind, so it does not matter if the system replaces a page that was never written.
#[inline(always)]
fn freeze(pointer: *const u8) {
    #[cfg(any(
        target_arch = "aarch64",
        target_arch = "arm",
        target_arch = "riscv32",
        target_arch = "riscv64",
        target_arch = "x86",
        target_arch = "x86_64",
    ))]
    // SAFETY: there is no instruction.
    unsafe {
        core::arch::asm!("/* {} */", in(reg) pointer, options(nostack, preserves_flags));
    }
    // Stable Rust has no assembly for WebAssembly, among others. LLVM gets the same barrier from this.
    #[cfg(not(any(
        target_arch = "aarch64",
        target_arch = "arm",
        target_arch = "riscv32",
        target_arch = "riscv64",
        target_arch = "x86",
        target_arch = "x86_64",
    )))]
    core::hint::black_box(pointer);
}

/// How much of an output array a call takes if it writes at most `most` elements. The rest may
/// overlap anything. A capacity that cannot be true stays, to be refused.
pub(crate) fn part_used<T>(pointer: *const T, capacity: usize, most: usize) -> usize {
    check(pointer, capacity).map_or(capacity, |()| capacity.min(most))
}

pub(crate) unsafe fn input<'a, T>(pointer: *const T) -> Result<&'a T, urted_status> {
    check(pointer, 1)?;
    // SAFETY: checked above, or promised by the caller.
    Ok(unsafe { &*pointer })
}

pub(crate) unsafe fn output<'a, T>(pointer: *mut T) -> Result<&'a mut T, urted_status> {
    check(pointer, 1)?;
    // SAFETY: checked above, or promised by the caller.
    Ok(unsafe { &mut *pointer })
}

/// An output that the caller may decline with a null pointer.
pub(crate) unsafe fn optional_output<'a, T>(
    pointer: *mut T,
) -> Result<Option<&'a mut T>, urted_status> {
    if pointer.is_null() {
        return Ok(None);
    }
    // SAFETY: promised by the caller.
    unsafe { output(pointer) }.map(Some)
}

/// Writes an optional output.
pub(crate) unsafe fn store(pointer: *mut usize, value: usize) -> Result<(), urted_status> {
    // SAFETY: promised by the caller.
    if let Some(place) = unsafe { optional_output(pointer) }? {
        *place = value;
    }
    Ok(())
}

pub(crate) unsafe fn input_array<'a, T>(
    pointer: *const T,
    count: usize,
) -> Result<&'a [T], urted_status> {
    if count == 0 {
        return Ok(&[]);
    }
    check(pointer, count)?;
    // SAFETY: checked above, or promised by the caller.
    Ok(unsafe { slice::from_raw_parts(pointer, count) })
}

/// An array that the caller may leave out with a null pointer.
pub(crate) unsafe fn optional_array<'a, T>(
    pointer: *const T,
    count: usize,
) -> Result<Option<&'a [T]>, urted_status> {
    if pointer.is_null() {
        return Ok(None);
    }
    // SAFETY: promised by the caller.
    unsafe { input_array(pointer, count) }.map(Some)
}

pub(crate) unsafe fn output_array<'a, T>(
    pointer: *mut T,
    count: usize,
) -> Result<&'a mut [T], urted_status> {
    if count == 0 {
        return Ok(&mut []);
    }
    check(pointer, count)?;
    // SAFETY: checked above, or promised by the caller.
    Ok(unsafe { slice::from_raw_parts_mut(pointer, count) })
}

pub(crate) unsafe fn workspace_bytes<'a>(
    pointer: *mut c_void,
    size: usize,
) -> Result<&'a mut [u8], urted_status> {
    // SAFETY: promised by the caller.
    unsafe { output_array(pointer.cast(), size) }
}

/// The whole words in a workspace of any alignment.
pub(crate) unsafe fn workspace_words<'a>(
    pointer: *mut c_void,
    size: usize,
) -> Result<&'a mut [u32], urted_status> {
    // SAFETY: promised by the caller; any four bytes are a word.
    Ok(unsafe { workspace_bytes(pointer, size)?.align_to_mut().1 })
}

/// Fails the build unless a C struct and the core's own have the same layout, which lets an array
/// of one be read as an array of the other.
macro_rules! assert_same_layout {
    ($c:ty, $rust:ty: $($field:ident),+) => {
        const _: () = {
            assert!(size_of::<$c>() == size_of::<$rust>());
            assert!(align_of::<$c>() == align_of::<$rust>());
            $(assert!(core::mem::offset_of!($c, $field) == core::mem::offset_of!($rust, $field));)+
        };
    };
}
pub(crate) use assert_same_layout;
