//! The check that nothing which a call writes overlaps another of its arguments.
//!
//! It looks at addresses alone, before any reference to the memory exists and before anything is
//! written. A pointer that is null, misaligned or too near the end of memory counts as an empty
//! range here, and gets its own status later.

use core::ptr;

use crate::pointers::is_valid;
use crate::status::*;

/// A range of addresses.
#[derive(Clone, Copy, Default)]
pub(crate) struct Span {
    start: usize,
    end: usize,
}

impl Span {
    #[inline(always)]
    pub(crate) fn of<T>(pointer: *const T, count: usize) -> Self {
        let bytes = count.saturating_mul(size_of::<T>());
        Self::of_region(pointer.addr(), align_of::<T>(), bytes)
    }

    fn of_region(start: usize, alignment: usize, bytes: usize) -> Self {
        let bytes = if is_valid(start, alignment, bytes) {
            bytes
        } else {
            0
        };
        Self {
            start,
            end: start + bytes,
        }
    }

    fn meets(self, other: Self) -> bool {
        self.start.max(other.start) < self.end.min(other.end)
    }
}

/// The ranges that one call writes. Name them all before any that it only reads.
#[derive(Default)]
pub(crate) struct Ranges {
    written: [Span; 5],
    count: usize,
    overlaps: Overlaps,
}

impl Ranges {
    /// Starts with the two things that a call writes even when it fails.
    #[inline(always)]
    pub(crate) fn new<T>(error: *const urted_error, answer: *const T) -> Self {
        let mut ranges = Self::default();
        ranges.writes(Span::of(error, 1));
        ranges.writes(Span::of(answer, 1));
        ranges
    }

    pub(crate) fn writes(&mut self, span: Span) -> &mut Self {
        debug_assert!(self.count < self.written.len());
        if self.mark_those_that_meet(span) {
            self.overlaps.0 |= 1 << self.count;
        }
        if let Some(place) = self.written.get_mut(self.count) {
            *place = span;
            self.count += 1;
        }
        self
    }

    pub(crate) fn reads(&mut self, span: Span) -> &mut Self {
        self.mark_those_that_meet(span);
        self
    }

    fn mark_those_that_meet(&mut self, span: Span) -> bool {
        let mut met = 0;
        for (index, written) in self.written.iter().enumerate() {
            met |= u32::from(written.meets(span)) << index;
        }
        self.overlaps.0 |= met;
        met != 0
    }

    pub(crate) fn overlaps(&self) -> Overlaps {
        self.overlaps
    }
}

/// A bit for each written range that overlaps another range, in the order of naming.
#[derive(Clone, Copy, Default)]
pub(crate) struct Overlaps(u32);

impl Overlaps {
    const ERROR: u32 = 1;
    const ANSWER: u32 = 2;

    /// The caller's `error`, or null where writing it would spoil another argument.
    pub(crate) fn usable(self, error: *mut urted_error) -> *mut urted_error {
        if self.0 & Self::ERROR == 0 {
            error
        } else {
            ptr::null_mut()
        }
    }

    /// Fails if marking the answer as void would spoil another argument.
    pub(crate) fn check_answer(self) -> Result<(), urted_status> {
        Self(self.0 & Self::ANSWER).check()
    }

    pub(crate) fn check(self) -> Result<(), urted_status> {
        if self.0 == 0 {
            Ok(())
        } else {
            Err(URTED_ERROR_OVERLAP)
        }
    }
}

/// For a call with two optional counts as its only outputs. They are stored last and in turn, so
/// they may be one variable.
pub(crate) fn check_counts(
    counts: [*mut usize; 2],
    inputs: impl Fn(&mut Ranges),
) -> Result<(), urted_status> {
    counts.into_iter().try_for_each(|count| {
        let mut ranges = Ranges::new(ptr::null(), count);
        inputs(&mut ranges);
        ranges.overlaps().check()
    })
}
