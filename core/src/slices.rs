//! Indexing that cannot panic.
//!
//! Every index in the engine is in range by construction. Test builds assert that; release builds
//! would read a default or drop a write, so that firmware links no path to a panic.

pub trait Slice<T> {
    fn at(&self, index: u32) -> T;
    fn put(&mut self, index: u32, value: T);
    /// The elements `start..end`.
    fn part(&self, start: u32, end: u32) -> &[T];
}

impl<T: Copy + Default> Slice<T> for [T] {
    #[cfg_attr(target_os = "none", inline(never))]
    fn at(&self, index: u32) -> T {
        debug_assert!((index as usize) < self.len());
        self.get(index as usize).copied().unwrap_or_default()
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn put(&mut self, index: u32, value: T) {
        debug_assert!((index as usize) < self.len());
        if let Some(element) = self.get_mut(index as usize) {
            *element = value;
        }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn part(&self, start: u32, end: u32) -> &[T] {
        span(self, start as usize, (end - start) as usize)
    }
}

/// `count` elements from `start` on.
#[cfg_attr(target_os = "none", inline(never))]
pub fn span<T>(slice: &[T], start: usize, count: usize) -> &[T] {
    debug_assert!(start + count <= slice.len());
    slice
        .get(start..)
        .and_then(|rest| rest.get(..count))
        .unwrap_or_default()
}

/// A pair that can live in the arena.
#[repr(C)]
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Two(pub u32, pub u32);

/// A stack, or a list that only grows, in an array of the arena.
pub struct Stack<'a, T> {
    items: &'a mut [T],
    len: u32,
}

impl<'a, T: Copy + Default> Stack<'a, T> {
    pub fn new(items: &'a mut [T]) -> Self {
        Self { items, len: 0 }
    }

    pub fn push(&mut self, item: T) {
        self.items.put(self.len, item);
        self.len += 1;
    }

    pub fn last(&self) -> Option<T> {
        self.len.checked_sub(1).map(|index| self.items.at(index))
    }

    pub fn pop(&mut self) -> Option<T> {
        let item = self.last()?;
        self.len -= 1;
        Some(item)
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    pub fn len(&self) -> u32 {
        self.len
    }

    pub fn as_slice(&self) -> &[T] {
        self.items.part(0, self.len)
    }

    pub fn into_slice(self) -> &'a [T] {
        span(self.items, 0, self.len as usize)
    }
}
