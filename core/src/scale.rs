//! Turning costs into integers.
//!
//! The engine sums integers alone, so every kernel and target gets the same bits.

use crate::meter::Meter;
use crate::numbers::largest_with;
use crate::{Costs, Edge, Error};

/// Every integer up to this is an `f64`.
const EXACT: f64 = (1u64 << 53) as f64;
/// Sums stay below twice this, so that two of them fit in 63 bits.
const ROOM: f64 = (1u64 << 60) as f64;
/// The finest decimal unit that is tried.
const FINEST_DECIMAL: f64 = 1e12;
/// 2 to this power, and to its negative, are normal numbers.
const LARGEST_EXPONENT: i32 = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fidelity {
    /// Every cost is a whole number of units.
    Exact,
    /// Every cost is the `f64` nearest to a whole number of units.
    Decimal,
    Rounded,
}

#[derive(Clone, Copy)]
pub struct Scale {
    /// Units to a cost of 1, as two factors, since tiny costs need more than an `f64` holds.
    factor: f64,
    boost: f64,
    fidelity: Fidelity,
}

impl Scale {
    pub const ONE: Self = Self {
        factor: 1.0,
        boost: 1.0,
        fidelity: Fidelity::Exact,
    };

    /// The units in a finite cost.
    #[inline]
    pub fn units(self, cost: f64) -> u64 {
        nearest(cost * self.factor * self.boost)
    }

    pub fn cost(self, units: u64) -> f64 {
        units as f64 / self.boost / self.factor
    }

    /// The most units whose [`cost`](Self::cost) is at most `bound`.
    pub fn units_within(self, bound: f64) -> u64 {
        largest_with(63, &|units| self.cost(units) <= bound)
    }

    /// How far a sum of size `distance` can be from the true one, for mappings of at most `operations` operations.
    pub fn error_bound(self, distance: f64, operations: u32) -> f64 {
        match self.fidelity {
            Fidelity::Exact => 0.0,
            Fidelity::Decimal => distance * f64::EPSILON,
            Fidelity::Rounded => self.cost(operations.div_ceil(2).into()) + distance * f64::EPSILON,
        }
    }
}

/// Rounds to the nearest integer. Adding a half first would round twice.
#[inline]
fn nearest(value: f64) -> u64 {
    let whole = value as i64;
    whole as u64 + u64::from(value - whole as f64 >= 0.5)
}

fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent.clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT) + 1023) as u64) << 52)
}

/// What one look at every relevant cost reveals.
pub struct Survey {
    /// The most binary digits after the point in any cost.
    binary_places: i32,
    /// The least power of ten that makes every cost whole, if that is at most `FINEST_DECIMAL`.
    decimal_factor: f64,
    finite_indels: f64,
    largest_indel: f64,
    infinite_indels: u32,
    /// The dearest finite relabelling that a cheapest mapping could use.
    pub largest_relabel: f64,
}

impl Survey {
    /// Checks every cost that the trees can meet.
    pub fn new(a: &[Edge], b: &[Edge], costs: &Costs, meter: &mut Meter) -> Result<Self, Error> {
        let mut survey = Self {
            binary_places: 0,
            decimal_factor: 1.0,
            finite_indels: 0.0,
            largest_indel: 0.0,
            infinite_indels: 0,
            largest_relabel: 0.0,
        };
        for edge in a {
            survey.add_indel(costs.delete(edge)?);
        }
        for edge in b {
            survey.add_indel(costs.insert(edge)?);
        }
        match costs {
            // Finite weights are never matched with infinite ones.
            Costs::Weights => {}
            Costs::Table(table)
                if table.relabel.len() as u64 <= a.len() as u64 * b.len() as u64 =>
            {
                for &cost in table.relabel.iter().chain(&table.unlisted) {
                    survey.add_relabel(cost);
                }
            }
            _ => {
                for from in a {
                    for to in b {
                        survey.add_relabel(costs.relabel(from, to)?);
                    }
                    meter.tick(b.len() as u64)?;
                }
            }
        }
        Ok(survey)
    }

    fn add_indel(&mut self, cost: f64) {
        if cost.is_finite() {
            self.add_digits(cost);
            self.finite_indels += cost;
            if cost > self.largest_indel {
                self.largest_indel = cost;
            }
        } else {
            self.infinite_indels += 1;
        }
    }

    fn add_relabel(&mut self, cost: f64) {
        let is_worthless = self.infinite_indels == 0 && cost >= 2.0 * self.largest_indel;
        if cost.is_finite() && !is_worthless {
            self.add_digits(cost);
            if cost > self.largest_relabel {
                self.largest_relabel = cost;
            }
        }
    }

    fn add_digits(&mut self, cost: f64) {
        if cost == 0.0 {
            return;
        }
        let bits = cost.to_bits();
        let lowest_digit = (bits >> 52) as i32 - 1075 + (bits | 1 << 52).trailing_zeros() as i32;
        if lowest_digit >= 0 {
            return;
        }
        self.binary_places = self.binary_places.max(-lowest_digit);
        while self.decimal_factor <= FINEST_DECIMAL {
            let scaled = cost * self.decimal_factor;
            if scaled < EXACT && nearest(scaled) as f64 / self.decimal_factor == cost {
                break;
            }
            self.decimal_factor *= 10.0;
        }
    }

    /// The coarsest unit that loses nothing, or else the finest whose sums fit.
    pub fn scale(&self) -> Result<Scale, Error> {
        let infinite = f64::from(self.infinite_indels);
        // No finite distance is larger. Each infinite cost is later replaced by a little more.
        let ceiling = self.finite_indels + infinite * self.largest_relabel;
        let total = ceiling * (infinite + 1.0);
        let fits = |factor: f64, limit: f64| ceiling * factor < limit && total * factor <= ROOM;

        let binary = power_of_two(self.binary_places);
        let is_binary = self.binary_places <= LARGEST_EXPONENT && fits(binary, EXACT);
        // The margin keeps the product of a cost and the factor within a quarter of its integer.
        let is_decimal =
            self.decimal_factor <= FINEST_DECIMAL && fits(self.decimal_factor, EXACT / 8.0);
        if is_binary && !(is_decimal && self.decimal_factor < binary) {
            Ok(Scale {
                factor: binary,
                ..Scale::ONE
            })
        } else if is_decimal {
            Ok(Scale {
                factor: self.decimal_factor,
                boost: 1.0,
                fidelity: Fidelity::Decimal,
            })
        } else if self.binary_places == 0 || !total.is_finite() {
            Err(Error::CostOverflow)
        } else {
            let exponent = 59 + 1023 - (total.to_bits() >> 52) as i32;
            Ok(Scale {
                factor: power_of_two(exponent),
                boost: power_of_two((exponent - LARGEST_EXPONENT).max(0)),
                fidelity: Fidelity::Rounded,
            })
        }
    }
}
