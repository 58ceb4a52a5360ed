//! Rust values that live in the caller's memory between calls: prepared trees and indexes.

use core::ffi::c_void;
use core::mem::{self, MaybeUninit};
use core::ptr;

use crate::failure::{Failure, respond};
use crate::overlap::{Ranges, Span};
use crate::pointers::{input, output, output_array};
use crate::status::*;

/// A value that refers only to the memory that it was made in. C holds a pointer to this.
#[repr(C)]
pub(crate) struct Handle<T> {
    /// The handle's own address, mixed with its kind. A copy, a handle of another kind and memory
    /// that was cleared all fail to match it.
    seal: usize,
    memory: Span,
    value: T,
}

pub(crate) trait Kind: Copy {
    /// Differs between the kinds.
    const TAG: usize;
}

impl<T: Kind> Handle<T> {
    /// The bytes that a handle adds to those of its value's arrays.
    pub(crate) const BYTES: usize = Carver::bytes_for::<Self>(1);

    pub(crate) unsafe fn checked<'a>(handle: *const Self) -> Result<&'a T, urted_status> {
        // SAFETY: the caller's promise about the memory. The seal is written last, so where it
        // matches, a whole value follows it.
        unsafe {
            if *input(handle.cast::<usize>())? != handle.addr() ^ T::TAG {
                return Err(URTED_ERROR_INVALID_HANDLE);
            }
            Ok(&input(handle)?.value)
        }
    }

    pub(crate) unsafe fn is_read(handle: *const Self, ranges: &mut Ranges) {
        // SAFETY: the caller's promise about the handle.
        if unsafe { Self::checked(handle) }.is_ok() {
            // SAFETY: checked above.
            ranges.reads(unsafe { (*handle).memory });
        }
    }

    /// What the functions that make a handle share. `needed` checks their input and gives the size
    /// of the memory, in which `body` then makes the value. After an error `handle` is null.
    pub(crate) unsafe fn make<'m>(
        (memory, size): (*mut c_void, usize),
        handle: *mut *const Self,
        error: *mut urted_error,
        inputs: impl FnOnce(&mut Ranges),
        needed: impl FnOnce() -> Result<usize, Failure>,
        body: impl FnOnce(&mut Carver<'m>) -> Result<T, Failure>,
    ) -> urted_status
    where
        T: 'm,
    {
        let mut ranges = Ranges::new(error, handle);
        inputs(ranges.writes(Span::of(memory.cast::<u8>(), size)));
        let overlaps = ranges.overlaps();
        // SAFETY: the caller's promise about every pointer.
        unsafe {
            respond(overlaps.usable(error), || {
                overlaps.check_answer()?;
                let handle = output(handle)?;
                *handle = ptr::null();
                let needed = needed()?;
                overlaps.check()?;
                let rest = output_array(memory.cast(), size)?
                    .get_mut(..needed)
                    .ok_or(Failure::needing(URTED_ERROR_WORKSPACE_TOO_SMALL, needed))?;
                let mut carver = Carver { rest };
                let place = carver.take::<Self>(1)?.as_mut_ptr().cast::<Self>();
                // An older handle in the same memory must not outlive a failure.
                (&raw mut (*place).seal).write(0);
                place.write(Self {
                    value: body(&mut carver)?,
                    memory: Span::of(memory.cast::<u8>(), needed),
                    seal: place.addr() ^ T::TAG,
                });
                *handle = place;
                Ok(())
            })
        }
    }
}

/// Cuts the caller's memory into arrays.
pub(crate) struct Carver<'m> {
    rest: &'m mut [u8],
}

impl<'m> Carver<'m> {
    /// The most that an array takes, wherever it starts.
    pub(crate) const fn bytes_for<T>(count: usize) -> usize {
        count
            .saturating_mul(size_of::<T>())
            .saturating_add(align_of::<T>() - 1)
    }

    /// The size was checked before the first cut, so running out is a fault of the library.
    pub(crate) fn bytes(&mut self, count: usize) -> Result<&'m mut [u8], urted_status> {
        let (taken, rest) = mem::take(&mut self.rest)
            .split_at_mut_checked(count)
            .ok_or(URTED_ERROR_INCONSISTENT)?;
        self.rest = rest;
        Ok(taken)
    }

    fn take<T>(&mut self, count: usize) -> Result<&'m mut [MaybeUninit<T>], urted_status> {
        self.bytes(self.rest.as_ptr().addr().wrapping_neg() % align_of::<T>())?;
        let bytes = self.bytes(count.saturating_mul(size_of::<T>()))?;
        // SAFETY: the bytes are aligned and enough. Padding may leave some without a value, and
        // they are never seen as bytes again before `pointers` has admitted them anew.
        Ok(unsafe { core::slice::from_raw_parts_mut(bytes.as_mut_ptr().cast(), count) })
    }

    /// An array of one value for each item. `make` may cut further arrays.
    pub(crate) fn array<I, T>(
        &mut self,
        items: &[I],
        mut make: impl FnMut(&I, &mut Self) -> Result<T, Failure>,
    ) -> Result<&'m [T], Failure> {
        let places = self.take::<T>(items.len())?;
        for (place, item) in places.iter_mut().zip(items) {
            place.write(make(item, self)?);
        }
        // SAFETY: every place was written above.
        Ok(unsafe { core::slice::from_raw_parts(places.as_ptr().cast(), places.len()) })
    }
}

/// A sum of sizes that saturated is larger than any object.
pub(crate) fn within_address_space(bytes: usize) -> Result<usize, urted_status> {
    isize::try_from(bytes)
        .map(|_| bytes)
        .map_err(|_| URTED_ERROR_SIZE_OVERFLOW)
}
