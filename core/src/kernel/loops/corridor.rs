//! The [recurrence](super::recurrence) on strips that have only some of the steps.
//!
//! Here a step is an *arc*, and its number is the *end* of the forests that it completes. Each strip
//! has its own span of ends, and none starts before that of an earlier strip:
//!
//! ```text
//! before     | b b b b |
//! previous         | a a a a a |
//! target               | * * * * * * |
//! ```
//!
//! No edge of a strip's forest is matched with an arc after its last end. So a later end has the
//! scores of the last, which is read in its place. An arc that opens before the first end of `before`
//! has no match, and adds 0 to that first end: a score that `previous` has anyway.

use crate::base::arena::{LINE, plain};
use crate::base::slices::Span;
use crate::kernel::vectors::vector::Vector;

/// An edge of the follower in one direction, as a forest that grows on one side meets it.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Arc {
    /// The end just before it opens.
    pub before: u32,
    /// The last start whose forests hold it.
    pub start: u32,
    /// Where it lies along a line of the matches.
    pub place: u32,
}

plain!(Arc = 3 * 4);

/// The first of several strips of one forest, which have the same ends and follow each other in starts.
#[derive(Clone, Copy)]
pub struct Strip {
    pub first: *mut u8,
    /// The bytes from one strip to the next.
    pub stride: usize,
    pub ends: Span,
}

pub struct Strips {
    pub target: Strip,
    pub previous: Strip,
    pub before: Strip,
    /// The strips of the target that are still to be filled, and the start of the first one's first lane.
    pub count: u32,
    pub start: i32,
    /// Those of the target's ends.
    pub arcs: *const Arc,
    /// The matches of so many places from the first on, and then a zero.
    pub matches: *const u8,
    pub first_place: u32,
    pub places: u32,
}

pub type Fill = unsafe fn(&Strips) -> u32;

/// The most strips that are filled together, which share the work of finding their vectors.
pub const TOGETHER: usize = 4;

/// Ones and then zeros. Where the lanes that hold an arc end at the middle, this is their masks.
static RAMP: [[u8; TOGETHER * LINE]; 2] = [[0xff; TOGETHER * LINE], [0; TOGETHER * LINE]];

/// Fills up to `MOST` strips, and returns how many.
///
/// # Safety
/// The strips and arcs hold what their numbers say, no span is empty, and the ends of `previous`
/// start no later than the target's.
#[inline(always)]
pub unsafe fn fill<V: Vector, const MOST: usize>(strips: &Strips) -> u32 {
    // SAFETY: by the contract above.
    unsafe {
        match strips.count.min(MOST as u32) {
            4.. => fill_together::<V, 4>(strips),
            3 => fill_together::<V, 3>(strips),
            2 => fill_together::<V, 2>(strips),
            _ => fill_together::<V, 1>(strips),
        }
    }
}

#[inline(always)]
unsafe fn fill_together<V: Vector, const N: usize>(strips: &Strips) -> u32 {
    let Strips {
        target,
        previous,
        before,
        start,
        matches,
        first_place,
        places,
        ..
    } = *strips;
    // An arc that has a match opens after the first end of `before`, and no fewer arcs have opened by then.
    let needs_masks = (before.ends.low as i32) < start + (N * V::LANES) as i32;
    let vector = |strip: Strip, end: u32| {
        let index = end.max(strip.ends.low).min(strip.ends.high) - strip.ends.low;
        strip.first.wrapping_add(index as usize * V::BYTES)
    };
    // SAFETY: by the contract of `fill`.
    unsafe {
        let mut left = [V::splat(V::Lane::default()); N];
        for (step, end) in target.ends.numbers().enumerate() {
            let arc = strips.arcs.add(step).read();
            let place = arc.place.wrapping_sub(first_place).min(places);
            let pair = V::splat(matches.cast::<V::Lane>().add(place as usize).read());
            let (above, earlier) = (vector(previous, end), vector(before, arc.before));
            let holding = (arc.start as i32 + 1 - start)
                .max(0)
                .min((N * V::LANES) as i32) as usize;
            let masks = (&raw const RAMP)
                .cast::<u8>()
                .add(TOGETHER * LINE - holding * size_of::<V::Lane>());
            for index in 0..N {
                let mut matched = V::load(earlier.add(index * before.stride)).add(pair);
                if needs_masks {
                    matched = matched.and(masks.add(index * V::BYTES).cast::<V>().read_unaligned());
                }
                let above = V::load(above.add(index * previous.stride));
                let left = left.get_unchecked_mut(index);
                *left = left.max(above.max(matched).opaque());
                left.store(target.first.add(index * target.stride + step * V::BYTES));
            }
        }
    }
    N as u32
}
