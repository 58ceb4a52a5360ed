//! From the caller's pointers to references.
//!
//! Everything that can be seen from a pointer and a count is checked here. What remains for the
//! caller to promise, and makes these functions unsafe, is that the memory is really there, stays
//! there for the call, and is not written through any other pointer.

use core::ffi::c_void;
use core::slice;

use crate::status::*;

#[inline(always)]
fn check<T>(pointer: *const T, count: usize) -> Result<(), urted_status> {
    check_region(
        pointer.addr(),
        align_of::<T>(),
        count.saturating_mul(size_of::<T>()),
    )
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
