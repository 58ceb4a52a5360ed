//! The recurrence, for all lanes of a vector at once.
//!
//! A *strip* holds the scores of one forest F against many growing forests of the other tree: a
//! lane for each of those, and a vector for each *step*, at which they take in one more edge.
//! Let e be the edge that F took in last, and p that of step j:
//!
//! ```text
//! for each step j:
//!     target[j] = max(previous[j],                          e is contracted
//!                     target[j - 1],                        p is contracted
//!                     before[step j's before] + M[e][p])    e is matched with p
//!
//!                   p opens         p closes
//!                      v               v
//!     before     | .. |b| ........... | | ..       F without e and what lies below it
//!     previous   | .. | | ........... |a| ..       F without e
//!     target     | .. | | ......... |l|*| ..       * = max(a, l, b + M[e][p])
//! ```
//!
//! All lanes share e and p, so a step is two loads, one broadcast and no gather. Lanes differ only
//! in where their forests begin, and masks take care of that: see [`Masking`].

use crate::base::arena::plain;
use crate::kernel::vectors::vector::{Mask, Vector};

/// What the lanes of a vector are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Masking {
    /// Intervals with different starts. A lane that starts after p opens cannot match p, so the
    /// step's mask applies to the third term alone.
    Starts,
    /// Pairs of nested forests, one of each tree. A lane is 0 outside its two forests, so the masks
    /// of the step and of the strip apply to the result.
    Levels,
}

#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Step {
    /// The offset in a strip of the vector from just before p opens.
    pub before: u32,
    pub mask: Mask,
    /// Where p lies along e's line of the matches.
    pub place: u32,
}

plain!(Step = 3 * 4);

/// The memory of one strip's recurrence.
#[derive(Clone, Copy)]
pub struct Operands {
    /// These two point at the *entry*, the vector before the first step.
    pub previous: *const u8,
    pub target: *mut u8,
    /// The start of that strip, which is not the target's.
    pub before: *const u8,
    /// The line of e in the table of matches.
    pub matches: *const u8,
    /// Where to read the entry and to copy the last vector. Null for zeros, and for nowhere.
    pub entry: *const u8,
    pub exit: *mut u8,
    pub mask: Mask,
}

pub type Fill<const N: usize> = unsafe fn(&[Step], usize, &[Operands; N]);

/// Fills `N` consecutive strips, each of which is the next one's `previous`. With two, the second
/// takes its `previous` from registers, and their chains of maxima overlap.
///
/// # Safety
/// The strips hold a vector for the entry and for each step, each step's `before` is a vector of
/// the strip, and `matches + place * stride` is a readable lane.
#[inline(always)]
pub unsafe fn fill<V: Vector, const N: usize, const LEVELS: bool>(
    steps: &[Step],
    stride: usize,
    strips: &[Operands; N],
) {
    let targets = strips.first().zip(strips.get(1));
    // SAFETY: by the contract above.
    unsafe {
        // A strip that the next one overwrites need not be stored.
        if targets.is_some_and(|(first, second)| first.target == second.target) {
            fill_storing::<V, N, LEVELS, 1>(steps, stride, *strips)
        } else {
            fill_storing::<V, N, LEVELS, 0>(steps, stride, *strips)
        }
    }
}

/// As [`fill`], storing the strips from `FIRST_STORED` on.
#[inline(always)]
unsafe fn fill_storing<V: Vector, const N: usize, const LEVELS: bool, const FIRST_STORED: usize>(
    steps: &[Step],
    stride: usize,
    strips: [Operands; N],
) {
    let Some(first) = strips.first() else {
        return;
    };
    let all_lanes = Mask::new(V::BYTES, V::BYTES);
    // SAFETY: by the contract of `fill`.
    unsafe {
        let zero = V::splat(V::Lane::default());
        let (mut left, mut masks) = ([zero; N], [zero; N]);
        for (strip, (left, mask)) in strips.iter().zip(left.iter_mut().zip(&mut masks)) {
            if !strip.entry.is_null() {
                *left = V::load(strip.entry);
            }
            *mask = strip.mask.load();
            left.store(strip.target);
        }
        let mut offset = 0;
        macro_rules! take {
            ($step:ident, $matched:ident => $third_term:expr) => {
                offset += V::BYTES;
                let mut above = V::load(first.previous.add(offset));
                for index in 0..N {
                    let (strip, left) =
                        (strips.get_unchecked(index), left.get_unchecked_mut(index));
                    let pair = strip.matches.add($step.place as usize * stride);
                    let $matched = V::load(strip.before.add($step.before as usize))
                        .add(V::splat(pair.cast::<V::Lane>().read()));
                    *left = if LEVELS {
                        let best = above.max($matched).and(*masks.get_unchecked(index));
                        left.max_within(best.opaque(), $step.mask.load())
                    } else {
                        left.max(above.max($third_term).opaque())
                    };
                    above = *left;
                    if index >= FIRST_STORED {
                        above.store(strip.target.add(offset));
                    }
                }
            };
        }
        for &step in steps {
            // Most edges open after every lane has started.
            if LEVELS || step.mask == all_lanes {
                take!(step, matched => matched);
            } else {
                take!(step, matched => matched.and(step.mask.load()));
            }
        }
        for (strip, left) in strips.iter().zip(&left) {
            if !strip.exit.is_null() {
                left.store(strip.exit);
            }
        }
    }
}
