//! Carving the caller's buffer into typed arrays.
#![allow(unsafe_code)]

use core::cell::Cell;
use core::marker::PhantomData;
use core::ptr;

use super::error::Stop;

/// Regions start on a cache line, which is also the widest vector.
pub const LINE: usize = if super::IS_COMPACT { 8 } else { 64 };

/// Types that may be written into the caller's bytes. Declare one with [`plain`].
///
/// # Safety
/// The type has no padding, so the bytes stay initialised when the caller gets them back.
pub unsafe trait Plain: Copy + Default {}

/// Declares types [`Plain`], each with the sum of the sizes of its fields.
macro_rules! plain {
    ($($type:ty = $bytes:expr),* $(,)?) => {$(
        #[allow(unsafe_code)]
        // SAFETY: the assertion rules out padding.
        unsafe impl $crate::base::arena::Plain for $type {}
        const _: () = assert!(size_of::<$type>() == $bytes);
    )*};
}
pub(crate) use plain;

plain!(bool = 1, u8 = 1, u32 = 4, u64 = 8);

/// A bump allocator. What is taken from a [`scope`](Self::scope) returns when the scope ends.
pub struct Arena<'a> {
    /// Null in an arena that only [measures](Self::measure).
    next: *mut u8,
    room: usize,
    buffer: PhantomData<&'a mut [u8]>,
}

impl<'a> Arena<'a> {
    pub fn new(buffer: &'a mut [u8]) -> Self {
        Self {
            next: buffer.as_mut_ptr(),
            room: buffer.len(),
            buffer: PhantomData,
        }
    }

    /// The bytes that `carve` takes at the worst alignment, or `usize::MAX`. The arrays and regions
    /// that it gets are empty. So the code that carves a workspace also sizes it.
    pub fn measure(carve: &dyn Fn(&mut Arena) -> Result<(), Stop>) -> usize {
        const ALL: usize = isize::MAX as usize;
        let mut arena = Arena {
            next: ptr::null_mut(),
            room: ALL,
            buffer: PhantomData,
        };
        carve(&mut arena).map_or(usize::MAX, |()| ALL - arena.room)
    }

    pub fn scope(&mut self) -> Arena<'_> {
        Arena { ..*self }
    }

    pub fn remaining(&self) -> usize {
        self.room
    }

    /// The start of `count` bytes that are borrowed for `'a`; null if this arena only measures.
    fn take(&mut self, count: u64, align: usize) -> Result<*mut u8, Stop> {
        let misfit = self.next.addr().max(1).wrapping_neg() & (align - 1);
        let taken = usize::try_from(count.saturating_add(misfit as u64));
        let taken = taken.map_err(|_| Stop::Exhausted)?;
        self.room = self.room.checked_sub(taken).ok_or(Stop::Exhausted)?;
        if self.next.is_null() {
            return Ok(self.next);
        }
        let start = self.next.wrapping_add(misfit);
        self.next = self.next.wrapping_add(taken);
        Ok(start)
    }

    /// An array of default values.
    pub fn array<T: Plain>(&mut self, count: u32) -> Result<&'a mut [T], Stop> {
        let bytes = u64::from(count) * size_of::<T>() as u64;
        let start = self.take(bytes, align_of::<T>())?.cast::<T>();
        if start.is_null() {
            return Ok(&mut []);
        }
        // SAFETY: the bytes are aligned for `count` values of `T` and borrowed for 'a, and every
        // value is written before the slice is made.
        unsafe {
            for index in 0..count as usize {
                start.add(index).write(T::default());
            }
            Ok(core::slice::from_raw_parts_mut(start, count as usize))
        }
    }

    /// Bytes that start on a [`LINE`]. They are left untouched, so unused pages cost nothing.
    pub fn region(&mut self, bytes: u64) -> Result<Region<'a>, Stop> {
        let start = self.take(bytes, LINE)?;
        if start.is_null() {
            return Ok(Region::default());
        }
        // SAFETY: the bytes are borrowed for 'a, and a cell has the layout of its content.
        Ok(Region(unsafe {
            core::slice::from_raw_parts(start.cast(), bytes as usize)
        }))
    }
}

/// Bytes that may be written through any copy of the region.
#[derive(Clone, Copy, Default)]
pub struct Region<'a>(&'a [Cell<u8>]);

impl<'a> Region<'a> {
    pub fn len(self) -> usize {
        self.0.len()
    }

    pub fn start(self) -> *mut u8 {
        self.0.as_ptr().cast::<u8>().cast_mut()
    }

    /// `count` bytes from `start` on.
    #[inline]
    pub fn part(self, start: usize, count: usize) -> Self {
        Self(super::slices::span(self.0, start, count))
    }

    /// The whole integers in the region; none if it is not aligned for them.
    #[inline(always)]
    pub fn integers<S: super::width::Score>(self) -> &'a [Cell<S>] {
        let start = self.0.as_ptr().cast::<Cell<S>>();
        if !start.is_aligned() {
            debug_assert!(self.0.is_empty());
            return &[];
        }
        // SAFETY: the memory is aligned, in bounds and already shared as cells, and `Score` is
        // implemented for unsigned integers alone, for which any bytes are a value.
        unsafe { core::slice::from_raw_parts(start, self.0.len() / size_of::<S>()) }
    }
}
