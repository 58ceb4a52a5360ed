//! Indexing that cannot panic.
//!
//! Every index in the core is in range by construction. Debug builds assert that; release builds
//! would read a default or drop a write, so that firmware links no path to a panic.

use super::arena::plain;

/// Declares a kind of number, so that the compiler tells it from the other kinds.
macro_rules! index {
    ($(#[$about:meta])* $name:ident) => {
        $(#[$about])*
        #[repr(transparent)]
        #[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name(pub u32);

        $crate::base::arena::plain!($name = 4);

        impl $crate::base::slices::Index for $name {
            #[inline(always)]
            fn get(self) -> usize {
                self.0 as usize
            }
        }

        impl core::ops::Add<u32> for $name {
            type Output = Self;
            #[inline(always)]
            fn add(self, steps: u32) -> Self {
                Self(self.0 + steps)
            }
        }

        impl core::ops::Sub<u32> for $name {
            type Output = Self;
            #[inline(always)]
            fn sub(self, steps: u32) -> Self {
                Self(self.0 - steps)
            }
        }
    };
}
pub(crate) use index;

/// A plain number, or one of a kind that [`index`] declares.
pub trait Index {
    fn get(self) -> usize;
}

impl Index for u32 {
    #[inline(always)]
    fn get(self) -> usize {
        self as usize
    }
}

pub trait Slice<T> {
    fn at(&self, index: impl Index) -> T;
    fn put(&mut self, index: impl Index, value: T);
    /// The elements `start..end`.
    fn part(&self, start: u32, end: u32) -> &[T];
}

impl<T: Copy + Default> Slice<T> for [T] {
    #[inline(always)]
    fn at(&self, index: impl Index) -> T {
        read(self, index.get())
    }

    #[inline(always)]
    fn put(&mut self, index: impl Index, value: T) {
        write(self, index.get(), value);
    }

    #[inline(always)]
    fn part(&self, start: u32, end: u32) -> &[T] {
        span(self, start as usize, (end - start) as usize)
    }
}

#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
fn read<T: Copy + Default>(slice: &[T], index: usize) -> T {
    debug_assert!(index < slice.len());
    slice.get(index).copied().unwrap_or_default()
}

#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
fn write<T>(slice: &mut [T], index: usize, value: T) {
    debug_assert!(index < slice.len());
    if let Some(element) = slice.get_mut(index) {
        *element = value;
    }
}

/// `count` elements from `start` on.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
pub fn span<T>(slice: &[T], start: usize, count: usize) -> &[T] {
    debug_assert!(start + count <= slice.len());
    slice
        .get(start..)
        .and_then(|rest| rest.get(..count))
        .unwrap_or_default()
}

/// Copies as many elements as both have. A build for size links a panic into `copy_from_slice`.
#[inline]
pub fn copy<T: Copy>(to: &mut [T], from: &[T]) {
    for (copy, &item) in to.iter_mut().zip(from) {
        *copy = item;
    }
}

/// A pair that can live in the arena.
#[repr(C)]
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Two(pub u32, pub u32);

plain!(Two = 2 * 4);

/// The numbers from `low` to `high`, both included. It is empty if `low` is the larger.
#[repr(C)]
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Span {
    pub low: u32,
    pub high: u32,
}

plain!(Span = 2 * 4);

impl Span {
    pub const EMPTY: Self = Self::new(1, 0);

    pub const fn new(low: u32, high: u32) -> Self {
        Self { low, high }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn len(self) -> u32 {
        (self.high + 1).saturating_sub(self.low)
    }

    pub fn contains(self, number: u32) -> bool {
        self.low <= number && number <= self.high
    }

    /// The numbers that are in both.
    pub fn within(self, other: Self) -> Self {
        Self::new(self.low.max(other.low), self.high.min(other.high))
    }

    /// The same numbers, counted down from `top`.
    pub fn mirrored(self, top: u32) -> Self {
        Self::new(top - self.high, top - self.low)
    }

    pub fn numbers(self) -> core::ops::Range<u32> {
        self.low..self.high + 1
    }
}

/// A stack, or a list that only grows, in an array of the arena.
pub struct Stack<'a, T> {
    items: &'a mut [T],
    len: u32,
}

impl<'a, T: Copy + Default> Stack<'a, T> {
    pub fn new(items: &'a mut [T]) -> Self {
        Self { items, len: 0 }
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        self.items.put(self.len, item);
        self.len += 1;
    }

    /// As a conditional [`push`](Self::push), but with no branch to mispredict.
    #[inline]
    pub fn push_if(&mut self, is_wanted: bool, item: T) {
        debug_assert!(self.room() > 0 || !is_wanted);
        if let Some(place) = self.items.get_mut(self.len as usize) {
            *place = item;
            self.len += u32::from(is_wanted);
        }
    }

    #[inline]
    pub fn pop_if(&mut self, is_wanted: bool) {
        self.len = self.len.saturating_sub(is_wanted.into());
    }

    #[inline]
    pub fn last(&self) -> Option<T> {
        self.len.checked_sub(1).map(|index| self.items.at(index))
    }

    #[inline]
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

    /// How many more items fit.
    pub fn room(&self) -> u32 {
        self.items.len() as u32 - self.len
    }

    pub fn as_slice(&self) -> &[T] {
        self.items.part(0, self.len)
    }

    pub fn as_mut_slice(&mut self) -> &mut [T] {
        self.items.get_mut(..self.len as usize).unwrap_or_default()
    }

    pub fn into_slice(self) -> &'a [T] {
        span(self.items, 0, self.len as usize)
    }
}
