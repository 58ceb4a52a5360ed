//! One line of the alignment of two strings.
//!
//! A cell holds its *credit*: what is left of a limit after the cheapest way to that cell, and 0 if
//! nothing is. Subtraction stops at 0, so 16 bits serve strings of any length.
//!
//! ```text
//! for each position y of the line:
//!     target[y] = max(above[y]      - deletion,
//!                     above[y - 1]  - substitution[y],      if the mate of symbol y is in `mates`
//!                     target[y - 1] - insertion[y])
//! ```
//!
//! Positions are the lanes. The third term makes each wait for the one before it, but with the sum of
//! the insertions so far added to every lane, it is a running maximum, which takes a few shifts.

use core::cell::Cell;

use crate::base::slices::Slice;
use crate::base::width::Width;
use crate::kernel::Kernel;
use crate::kernel::vectors::vector::Mask;

/// The cells after a line's last that may be read or written: those of the widest vector.
pub const SPARE_CELLS: u32 = 32;
/// A credit and the insertions of one vector fit in 16 bits together.
pub const MOST_CREDIT: u16 = 0x7fff;
pub const DEAREST_INSERTION: u16 = MOST_CREDIT / SPARE_CELLS as u16;

/// Lanes of 16 bits, of which any bytes are a value.
///
/// # Safety
/// Every method may use the implementation's instruction set.
pub trait Credits: Copy {
    unsafe fn of(value: u16) -> Self;
    /// The sum and the difference, which wrap.
    unsafe fn plus(self, other: Self) -> Self;
    unsafe fn minus(self, other: Self) -> Self;
    /// The difference, or 0 where that would be negative.
    unsafe fn less(self, other: Self) -> Self;
    unsafe fn larger(self, other: Self) -> Self;
    unsafe fn masked(self, mask: Self) -> Self;
    /// The mask of the equal lanes.
    unsafe fn equals(self, other: Self) -> Self;
    /// In each lane, the largest up to it.
    unsafe fn running_maxima(self) -> Self;
    /// The last lane, in all.
    unsafe fn last(self) -> Self;
}

/// What it costs to put a line's symbol in the place of each symbol of the [`Track`].
#[derive(Clone, Copy)]
pub enum Substitution {
    /// The track's costs, from this one on.
    Listed(u32),
    /// Nothing for an equal code, and else this cost.
    Uniform { code: u16, cost: u16 },
    /// The track's costs are weights. Between equal codes it is the difference of the weights, less
    /// `rounding`, and between others the larger weight.
    Weighed {
        code: u16,
        weight: u16,
        rounding: u16,
    },
}

/// The `count` positions from `first` on, against one symbol of the other string.
pub struct Line {
    pub first: u32,
    pub count: u32,
    pub deletion: u16,
    pub substitution: Substitution,
    /// The first place at which a substituted symbol's mate may be, and how many after it.
    pub mates: (u16, u16),
    pub wants_best: bool,
}

/// One string, by the position after each symbol.
pub struct Track<'a> {
    /// The cost of inserting all symbols so far, in 16 bits that wrap.
    sums: &'a [u16],
    /// The low bits of the place of each symbol's mate.
    mates: &'a [u16],
    codes: &'a [u16],
    costs: &'a [u16],
    /// The cells that the first three all have.
    cells: usize,
    fill: Option<Fill>,
}

pub type Fill = unsafe fn(&Track, &Line, *const u16, *mut u16) -> u16;

impl<'a> Track<'a> {
    pub fn new([sums, mates, codes, costs]: [&'a [u16]; 4], kernel: Kernel) -> Self {
        let cells = sums.len().min(mates.len()).min(codes.len());
        let fill = kernel.fastest(Width::U16).in_corridor.map(|(_, fill)| fill);
        Self {
            sums,
            mates,
            codes,
            costs,
            cells,
            fill,
        }
    }

    /// The cost of inserting the symbol before a position.
    #[inline(always)]
    pub fn insertion(&self, position: u32) -> u16 {
        self.sums
            .at(position)
            .wrapping_sub(self.sums.at(position - 1))
    }

    /// Fills `target`, and returns its largest credit if that is wanted. `above` starts one position earlier.
    #[inline(always)]
    pub fn fill(&self, line: &Line, above: &[Cell<u16>], target: &[Cell<u16>]) -> u16 {
        let cells = line.count as usize + SPARE_CELLS as usize;
        let end = line.first as usize + cells;
        let has_costs = match line.substitution {
            Substitution::Listed(first) => first as usize + end <= self.costs.len(),
            Substitution::Uniform { .. } => true,
            Substitution::Weighed { .. } => end <= self.costs.len(),
        };
        let fits = has_costs && end <= self.cells && cells <= above.len().min(target.len());
        debug_assert!(fits);
        match self.fill {
            // SAFETY: the routines exist only where they run, all arrays have their spare cells, and
            // cells may be written through a shared reference.
            Some(fill) if fits => unsafe {
                fill(
                    self,
                    line,
                    above.as_ptr().cast(),
                    target.as_ptr().cast_mut().cast(),
                )
            },
            _ => 0,
        }
    }
}

/// # Safety
/// The track, `above` and `target` each have [`SPARE_CELLS`] after the line's.
#[inline(always)]
pub unsafe fn fill<V: Credits>(
    track: &Track,
    line: &Line,
    above: *const u16,
    target: *mut u16,
) -> u16 {
    let (lanes, count) = (size_of::<V>() / 2, line.count as usize);
    // SAFETY: by the contract above.
    unsafe {
        let load = |cells: *const u16, index: usize| cells.add(index).cast::<V>().read_unaligned();
        let from_first = |cells: &[u16]| cells.as_ptr().wrapping_add(line.first as usize);
        let (sums, mates) = (from_first(track.sums), from_first(track.mates));
        let (costs, codes) = (from_first(track.costs), from_first(track.codes));
        let (zero, deletion, substitution) = (V::of(0), V::of(line.deletion), line.substitution);
        let (first_mate, more_mates) = (V::of(line.mates.0.wrapping_neg()), V::of(line.mates.1));
        // The credit and the sum of insertions just before a vector's first lane.
        let (mut carried, mut sum, mut best, mut index) = (zero, V::of(sums.read()), zero, 0);
        while index < count {
            let cost = match substitution {
                Substitution::Listed(first) => load(costs, first as usize + index),
                Substitution::Uniform { code, cost } => {
                    V::of(cost).less(load(codes, index).equals(V::of(code)))
                }
                Substitution::Weighed {
                    code,
                    weight,
                    rounding,
                } => {
                    let (is_same, other) =
                        (load(codes, index).equals(V::of(code)), load(costs, index));
                    let (weight, rounding) = (V::of(weight), V::of(rounding));
                    let heavier = weight.less(other.plus(rounding).masked(is_same));
                    heavier.larger(other.less(weight.plus(rounding).masked(is_same)))
                }
            };
            let may_match = load(mates, index)
                .plus(first_mate)
                .less(more_mates)
                .equals(zero);
            let substituted = load(above, index).less(cost).masked(may_match);
            let mut credit = substituted.larger(load(above, index + 1).less(deletion));
            if lanes > 1 && count - index < lanes {
                credit = credit.masked(Mask::new(2 * lanes, 2 * (count - index)).read());
            }
            best = best.larger(credit);

            let inserted = load(sums, index).minus(sum);
            let credit = credit
                .plus(inserted)
                .running_maxima()
                .larger(carried)
                .less(inserted);
            target.add(index).cast::<V>().write_unaligned(credit);
            index += lanes;
            (carried, sum) = (credit.last(), V::of(sums.add(index - 1).read()));
        }
        if line.wants_best {
            best = best.running_maxima().last();
        }
        (&raw const best).cast::<u16>().read()
    }
}

impl Credits for u16 {
    #[inline(always)]
    unsafe fn of(value: u16) -> Self {
        value
    }

    #[inline(always)]
    unsafe fn plus(self, other: Self) -> Self {
        self.wrapping_add(other)
    }

    #[inline(always)]
    unsafe fn minus(self, other: Self) -> Self {
        self.wrapping_sub(other)
    }

    #[inline(always)]
    unsafe fn less(self, other: Self) -> Self {
        self.saturating_sub(other)
    }

    #[inline(always)]
    unsafe fn larger(self, other: Self) -> Self {
        self.max(other)
    }

    #[inline(always)]
    unsafe fn masked(self, mask: Self) -> Self {
        self & mask
    }

    #[inline(always)]
    unsafe fn equals(self, other: Self) -> Self {
        u16::from(self == other).wrapping_neg()
    }

    #[inline(always)]
    unsafe fn running_maxima(self) -> Self {
        self
    }

    #[inline(always)]
    unsafe fn last(self) -> Self {
        self
    }
}
