//! Carving the caller's buffer into typed arrays.
#![allow(unsafe_code)]

use core::alloc::Layout;
use core::cell::Cell;
use core::marker::PhantomData;
use core::ptr::{self, NonNull};

use super::error::Stop;

/// Regions start on one of these.
pub use super::build::LINE;

/// Types that may be written into the caller's bytes. Declare one with [`plain`].
///
/// # Safety
/// The type has no padding, so the bytes stay initialised when the caller gets them back. Its
/// default value is all zeros.
pub unsafe trait Plain: Copy + Default {}

/// Declares types whose default is all zeros [`Plain`], each with the sum of the sizes of its fields.
macro_rules! plain {
    ($($type:ty = $bytes:expr),* $(,)?) => {$(
        #[allow(unsafe_code)]
        // SAFETY: the assertion rules out padding.
        unsafe impl $crate::base::arena::Plain for $type {}
        const _: () = assert!(size_of::<$type>() == $bytes);
    )*};
}
pub(crate) use plain;

plain!(bool = 1, u8 = 1, u16 = 2, u32 = 4, u64 = 8);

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

    /// The start of `bytes` bytes that are borrowed for `'a`; null if this arena only measures.
    #[inline]
    fn take(&mut self, bytes: usize, align: usize) -> Option<*mut u8> {
        let misfit = self.next.addr().max(1).wrapping_neg() & (align - 1);
        self.room = self.room.checked_sub(bytes)?.checked_sub(misfit)?;
        if self.next.is_null() {
            return Some(self.next);
        }
        let start = self.next.wrapping_add(misfit);
        self.next = start.wrapping_add(bytes);
        Some(start)
    }

    /// The start and the count of an array of zeros. All types share this, and its result comes
    /// back in registers, which keeps each use small.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    fn zeros(&mut self, count: usize, each: Layout) -> Option<(NonNull<u8>, usize)> {
        let bytes = count.checked_mul(each.size())?;
        let Some(start) = NonNull::new(self.take(bytes, each.align())?) else {
            return Some((NonNull::new(ptr::without_provenance_mut(each.align()))?, 0));
        };
        // SAFETY: the bytes are borrowed for 'a.
        unsafe { start.write_bytes(0, bytes) };
        Some((start, count))
    }

    /// An array of default values.
    #[inline(always)]
    pub fn array<T: Plain>(&mut self, count: u32) -> Result<&'a mut [T], Stop> {
        let zeros = self.zeros(count as usize, Layout::new::<T>());
        let (start, count) = zeros.ok_or(Stop::Exhausted)?;
        // SAFETY: the bytes are aligned for `count` values of `T`, borrowed for 'a, and zero.
        Ok(unsafe { core::slice::from_raw_parts_mut(start.as_ptr().cast(), count) })
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn lines(&mut self, bytes: u64) -> Option<Region<'a>> {
        let bytes = usize::try_from(bytes).ok()?;
        let start = self.take(bytes, LINE)?;
        if start.is_null() {
            return Some(Region::default());
        }
        // SAFETY: the bytes are borrowed for 'a, and a cell has the layout of its content.
        Some(Region(unsafe {
            core::slice::from_raw_parts(start.cast(), bytes)
        }))
    }

    /// Bytes that start on a [`LINE`]. They are left untouched, so unused pages cost nothing.
    #[inline(always)]
    pub fn region(&mut self, bytes: u64) -> Result<Region<'a>, Stop> {
        self.lines(bytes).ok_or(Stop::Exhausted)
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
