//! Carving the caller's buffer into typed arrays.
#![allow(unsafe_code)]

use core::cell::Cell;

use crate::error::Stop;
use crate::score::{Score, Width, for_width};

/// Types that may be written into the caller's bytes.
///
/// # Safety
/// The type has no padding, so the bytes stay initialised when the caller gets them back.
pub unsafe trait Plain: Copy + Default {}

macro_rules! plain {
    ($($type:ty = $bytes:expr),* $(,)?) => {$(
        // SAFETY: `$bytes` is the sum of the sizes of the fields, so the assertion rules out padding.
        unsafe impl Plain for $type {}
        const _: () = assert!(size_of::<$type>() == $bytes);
    )*};
}

plain! {
    u8 = 1,
    u32 = 4,
    u64 = 8,
    crate::collection::Sketch = 64,
    crate::engine::Forest = 3 * 4,
    crate::engine::Op = 5 * 4,
    crate::engine::Token = 3 * 4,
    crate::kernel::BlockEnd = 3 * 4,
    crate::kernel::Step = 3 * 4,
    crate::plan::Estimate = 4 * 8 + 6 * 4,
    crate::slices::Two = 2 * 4,
    crate::tour::Vertex = 4 * 4,
}

/// A bump allocator. What is taken from a [`scope`](Self::scope) returns when the scope ends.
pub struct Arena<'a> {
    rest: &'a mut [u8],
}

impl<'a> Arena<'a> {
    pub fn new(buffer: &'a mut [u8]) -> Self {
        Self { rest: buffer }
    }

    pub fn scope(&mut self) -> Arena<'_> {
        Arena { rest: self.rest }
    }

    pub fn remaining(&self) -> usize {
        self.rest.len()
    }

    fn bytes(&mut self, count: u64, align: usize) -> Result<&'a mut [u8], Stop> {
        let skip = self.rest.as_ptr().addr().wrapping_neg() & (align - 1);
        let count = usize::try_from(count).map_err(|_| Stop::Exhausted)?;
        if self
            .rest
            .len()
            .checked_sub(skip)
            .is_none_or(|room| room < count)
        {
            return Err(Stop::Exhausted);
        }
        let aligned = core::mem::take(&mut self.rest).get_mut(skip..);
        let (taken, rest) = aligned
            .and_then(|bytes| bytes.split_at_mut_checked(count))
            .ok_or(Stop::Exhausted)?;
        self.rest = rest;
        Ok(taken)
    }

    /// An array of default values.
    pub fn array<T: Plain>(&mut self, count: u32) -> Result<&'a mut [T], Stop> {
        let bytes = self.bytes(u64::from(count) * size_of::<T>() as u64, align_of::<T>())?;
        let start = bytes.as_mut_ptr().cast::<T>();
        // SAFETY: `bytes` is aligned for `count` values of `T` and borrowed for 'a, and every value
        // is written before the slice is made.
        unsafe {
            for index in 0..count as usize {
                start.add(index).write(T::default());
            }
            Ok(core::slice::from_raw_parts_mut(start, count as usize))
        }
    }

    /// Room for scores, aligned to a cache line. It is left untouched, so unused pages cost nothing.
    pub fn region(&mut self, bytes: u64) -> Result<Region<'a>, Stop> {
        let taken = self.bytes(bytes, 64)?;
        Ok(Region(Cell::from_mut(taken).as_slice_of_cells()))
    }
}

/// Scores whose width is known only at run time.
#[derive(Clone, Copy, Default)]
pub struct Region<'a>(&'a [Cell<u8>]);

impl<'a> Region<'a> {
    pub fn len(self) -> usize {
        self.0.len()
    }

    /// The start, which may be written through.
    pub fn start(self) -> *mut u8 {
        self.0.as_ptr().cast::<u8>().cast_mut()
    }

    /// The whole scores in the region; none if it is not aligned for them.
    pub fn scores<S: Score>(self) -> &'a [Cell<S>] {
        let start = self.0.as_ptr().cast::<Cell<S>>();
        if !start.is_aligned() {
            return &[];
        }
        // SAFETY: the memory is aligned, in bounds and already shared as cells, and `Score` is
        // implemented for unsigned integers alone, for which any bytes are a value.
        unsafe { core::slice::from_raw_parts(start, self.0.len() / size_of::<S>()) }
    }

    pub fn get(self, width: Width, index: usize) -> u64 {
        debug_assert!(index < self.len() / width.bytes());
        for_width!(width, S => self.scores::<S>().get(index).map_or(0, |cell| cell.get().widen()))
    }

    pub fn set(self, width: Width, index: usize, value: u64) {
        debug_assert!(index < self.len() / width.bytes());
        for_width!(width, S => if let Some(cell) = self.scores::<S>().get(index) {
            cell.set(S::narrow(value));
        })
    }
}
