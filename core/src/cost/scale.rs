//! Turning costs into integers.
//!
//! The engine sums integers alone, so every kernel and target gets the same bits.
//!
//! One huge cost would make the unit so coarse that the others round to 0. So pricing takes a
//! *cutoff*, which no distance of interest exceeds. A mapping that pays a higher cost is of no
//! interest either, so that cost counts as infinite and has no say in the unit.

use super::NO_CUTOFF;
use crate::base::error::Stop;

/// Every integer up to this is an `f64`.
pub(super) const EXACT: f64 = (1u64 << 53) as f64;
/// From here up every `f64` is whole. Adding this rounds a smaller one, into the low bits.
const FIRST_WITHOUT_FRACTION: f64 = EXACT / 2.0;
/// An error below this share of the distance leaves its first twelve digits alone.
const NEGLIGIBLE: f64 = 1e-12;
/// A cutoff is worth another run if it is this many times lower than the dearest cost.
const WORTHWHILE_DROP: f64 = 1024.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fidelity {
    /// Every cost is a whole number of units.
    Exact,
    /// Every cost is the `f64` nearest to a whole number of units.
    Decimal,
    Rounded,
    /// Rounded, though the costs are integers, or their sum is no `f64`. Such a distance serves
    /// only as a cutoff.
    Overflowing,
}

#[derive(Clone, Copy)]
pub struct Scale {
    /// Units to a cost of 1, as two factors, since tiny costs need more than an `f64` holds.
    pub(super) factor: f64,
    pub(super) boost: f64,
    pub(super) fidelity: Fidelity,
    pub(super) cutoff: f64,
    /// The dearest cost that had a say in the unit.
    pub(super) dearest: f64,
    /// The sum of the weights that are not whole: a small difference carries the errors of both.
    pub(super) fractional_weights: f64,
}

impl Scale {
    pub const ONE: Self = Self {
        factor: 1.0,
        boost: 1.0,
        fidelity: Fidelity::Exact,
        cutoff: NO_CUTOFF,
        dearest: 0.0,
        fractional_weights: 0.0,
    };

    /// The units in a cost; `u64::MAX` above the cutoff.
    #[inline]
    pub fn units(&self, cost: f64) -> u64 {
        if cost > self.cutoff {
            return u64::MAX;
        }
        nearest(cost * self.factor * self.boost)
    }

    /// Whether [`small_units`](Self::small_units) gives the same gains as [`units`](Self::units),
    /// where none exceeds `largest`. A cost that can pay is then whole, so it is no tie to round.
    pub fn has_small_units(&self, largest: u64) -> bool {
        let is_whole = matches!(self.fidelity, Fidelity::Exact | Fidelity::Decimal);
        is_whole && !self.has_cutoff() && largest < u32::MAX.into()
    }

    /// The units in a cost, up to `u32::MAX`, with no conversion or branch.
    #[inline]
    pub fn small_units(&self, cost: f64) -> u64 {
        let (units, most) = (cost * self.factor, f64::from(u32::MAX));
        let rounded = if units < most { units } else { most } + FIRST_WITHOUT_FRACTION;
        u64::from(rounded.to_bits() as u32)
    }

    /// The units in a relabelling. The survey has found that they are precise enough.
    #[inline]
    pub fn relabel_units(&self, cost: f64) -> Result<u64, Stop> {
        Ok(self.units(cost))
    }

    pub fn has_cutoff(&self) -> bool {
        self.cutoff < NO_CUTOFF
    }

    pub fn overflows(&self) -> bool {
        self.fidelity == Fidelity::Overflowing
    }

    /// A cutoff under which a distance of at most `distance`, found with this scale, would come
    /// out much more precisely. Each is less than half the last, so repeating this ends.
    pub fn lower_cutoff(&self, distance: f64, operations: u32) -> Option<f64> {
        let error = self.error_bound(distance, operations);
        let drop = match self.fidelity {
            Fidelity::Overflowing => 2.0,
            Fidelity::Rounded if error > distance * NEGLIGIBLE => WORTHWHILE_DROP,
            _ => return None,
        };
        Some(distance + error).filter(|cutoff| cutoff * drop < self.dearest)
    }

    pub fn cost(&self, units: u64) -> f64 {
        units as f64 / self.boost / self.factor
    }

    /// The most units whose [`cost`](Self::cost) is at most `bound`.
    pub fn units_within(&self, bound: f64) -> u64 {
        let (mut units, mut bit) = (0, 1 << 62);
        while bit > 0 {
            if self.cost(units | bit) <= bound {
                units |= bit;
            }
            bit /= 2;
        }
        units
    }

    /// How far a sum of size `distance` can be from the true one, for mappings of at most `operations` operations.
    pub fn error_bound(&self, distance: f64, operations: u32) -> f64 {
        let of_floats = distance * f64::EPSILON + self.fractional_weights * f64::EPSILON;
        match self.fidelity {
            Fidelity::Exact => 0.0,
            Fidelity::Decimal => of_floats,
            _ => self.cost(operations.div_ceil(2).into()) + of_floats,
        }
    }
}

/// `part / whole`, and 0 if either is 0.
pub(super) fn share(part: u64, whole: u64) -> f64 {
    part as f64 / whole.max(1) as f64
}

/// Rounds to the nearest integer. Adding a half first would round twice.
#[inline]
pub(super) fn nearest(value: f64) -> u64 {
    let whole = value as i64;
    whole as u64 + u64::from(value - whole as f64 >= 0.5)
}

/// Whether a cost that is not negative is an integer or infinite.
#[inline]
pub(super) fn is_whole(cost: f64) -> bool {
    (cost >= FIRST_WITHOUT_FRACTION)
        | (cost + FIRST_WITHOUT_FRACTION - FIRST_WITHOUT_FRACTION == cost)
}

/// A lower bound on some costs, within a millionth of the least: the high half of its bits. Those
/// are in the order of the costs, and their least is found with vectors.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cheapest(u32);

impl Cheapest {
    /// Of a square table of costs that are not negative.
    pub fn off_diagonal(mut costs: &[f64], labels: usize) -> Self {
        let high_half = |cost: &f64| (cost.abs().to_bits() >> 32) as u32;
        let mut least = high_half(&f64::INFINITY);
        // `labels` entries lie between one of the diagonal and the next.
        while let Some(([_, between @ ..], rest)) = costs.split_at_checked(labels + 1) {
            (least, costs) = (between.iter().map(high_half).fold(least, u32::min), rest);
        }
        Self(least)
    }

    pub fn cost(self) -> f64 {
        f64::from_bits(u64::from(self.0) << 32)
    }
}
