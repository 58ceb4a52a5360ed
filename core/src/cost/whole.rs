//! The lean build's pricing, in place of `scale` and `survey`: a unit is a cost of 1.
//!
//! It takes the bits of an `f64` apart and puts them together itself. A microcontroller's routines
//! for adding, multiplying and dividing them would be a tenth of the build.

use super::gains::Pricing;
use super::models::Costs;
use crate::base::arena::Arena;
use crate::base::error::{Error, Stop};
use crate::base::meter::Meter;
use crate::tree::Edge;

/// The digits of an `f64` after its leading 1, and the exponent field of 1.0.
const DIGITS: u32 = f64::MANTISSA_DIGITS - 1;
const BIAS: u32 = f64::MAX_EXP as u32 - 1;
/// Every integer below this is an `f64`.
const EXACT: u64 = 2 << DIGITS;

/// Turns the bits of each deletion's and insertion's `f64` into its units.
pub(super) fn price(
    [(_, deletions), (_, insertions)]: [(&[Edge], &mut [u64]); 2],
    costs: &Costs,
    _limits: (f64, Option<f64>),
    _: &mut Meter,
    _: &mut Arena,
) -> Result<Pricing, Error> {
    let mut total = 0;
    for indels in [deletions, insertions] {
        for indel in indels {
            *indel = Scale.relabel_units(f64::from_bits(*indel))?;
            total += EXACT.min(*indel);
            if total >= EXACT {
                return Err(Error::LeftOut);
            }
        }
    }
    match costs {
        Costs::Table(table) if !table.has_whole_relabels() => Err(Error::LeftOut),
        _ => Ok(Pricing::PLAIN),
    }
}

#[derive(Clone, Copy)]
pub struct Scale;

impl Scale {
    pub const ONE: Self = Self;

    /// The whole units in a cost that is not negative; `u64::MAX` from 2⁵³ up.
    pub fn units(&self, cost: f64) -> u64 {
        let bits = cost.abs().to_bits();
        let digits = bits & (EXACT / 2 - 1) | (EXACT / 2);
        match (BIAS + DIGITS).checked_sub((bits >> DIGITS) as u32) {
            Some(places) => digits.checked_shr(places).unwrap_or(0),
            None => u64::MAX,
        }
    }

    /// The units in a cost that no survey has seen.
    pub fn relabel_units(&self, cost: f64) -> Result<u64, Stop> {
        match is_whole(cost) {
            true => Ok(self.units(cost)),
            false => Err(Stop::LeftOut),
        }
    }

    pub fn has_small_units(&self, _largest: u64) -> bool {
        true
    }

    pub fn small_units(&self, cost: f64) -> u64 {
        self.units(cost)
    }

    pub fn units_within(&self, bound: f64) -> u64 {
        self.units(bound)
    }

    pub fn cost(&self, units: u64) -> f64 {
        share(units, 1)
    }

    pub fn has_cutoff(&self) -> bool {
        false
    }

    pub fn overflows(&self) -> bool {
        false
    }

    pub fn lower_cutoff(&self, _distance: f64, _operations: u32) -> Option<f64> {
        None
    }

    pub fn error_bound(&self, _distance: f64, _operations: u32) -> f64 {
        0.0
    }
}

/// A lower bound on some costs. No shortcut needs a better one than 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cheapest;

impl Cheapest {
    pub fn off_diagonal(_costs: &[f64], _labels: usize) -> Self {
        Self
    }

    pub fn cost(self) -> f64 {
        0.0
    }
}

/// Whether a cost that is not negative is an integer or infinite.
pub(super) fn is_whole(cost: f64) -> bool {
    let bits = cost.abs().to_bits();
    let places = (BIAS + DIGITS).saturating_sub((bits >> DIGITS) as u32);
    bits == 0 || places <= bits.trailing_zeros().min(DIGITS)
}

/// The `f64` nearest to `part / whole`, by long division; 0 if either is 0. Both are below 2⁵³, so
/// the quotient never lies halfway between two.
pub(super) fn share(mut part: u64, mut whole: u64) -> f64 {
    if part == 0 || whole == 0 {
        return 0.0;
    }
    // From the highest digit that a quotient can have, until there is one more than an `f64` holds.
    let (mut exponent, mut digits) = (BIAS, 0);
    while whole < part {
        (whole, exponent) = (2 * whole, exponent + 1);
    }
    while digits < EXACT {
        let fits = part >= whole;
        digits = 2 * digits + u64::from(fits);
        part = 2 * if fits { part - whole } else { part };
        exponent -= u32::from(digits == 0);
    }
    // The leading 1 adds to the exponent.
    f64::from_bits((u64::from(exponent - 1) << DIGITS) + digits.div_ceil(2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bits_give_what_floating_point_gives() {
        let numbers = || (0..200).chain((3..53).flat_map(|bit| [(1 << bit) - 1, 5 << (bit - 2)]));
        for (part, whole) in numbers().flat_map(|part| numbers().skip(1).map(move |b| (part, b))) {
            let quotient = part as f64 / whole as f64;
            assert_eq!(share(part, whole), quotient, "{part} / {whole}");
            assert_eq!(Scale.units(quotient), quotient as u64);
            assert_eq!(is_whole(quotient), quotient as u64 as f64 == quotient);
        }
        assert!(is_whole(f64::INFINITY) && is_whole(-0.0) && !is_whole(f64::from_bits(1 << 51)));
        assert_eq!(Scale.units(f64::INFINITY), u64::MAX);
    }
}
