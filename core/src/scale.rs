//! Turning costs into integers.
//!
//! The engine sums integers alone, so every kernel and target gets the same bits.
//!
//! One huge cost would make the unit so coarse that the others round to 0. So pricing takes a
//! *ceiling*, which no distance of interest exceeds. A mapping that pays a higher cost is of no
//! interest either, so that cost counts as infinite and has no say in the unit.

use crate::arena::Arena;
use crate::error::Stop;
use crate::meter::Meter;
use crate::numbers::largest_with;
use crate::slices::Slice;
use crate::{Costs, Edge, Error};

/// Every integer up to this is an `f64`.
const EXACT: f64 = (1u64 << 53) as f64;
/// Sums stay below twice this, so that two of them fit in 63 bits.
const ROOM: f64 = (1u64 << 60) as f64;
/// The finest decimal unit that is tried.
const FINEST_DECIMAL: f64 = 1e12;
/// 2 to this power, and to its negative, are normal numbers.
const LARGEST_EXPONENT: i32 = 1000;
/// The ceiling that forbids infinite costs alone.
pub const NO_CEILING: f64 = f64::MAX;
/// An error below this share of the distance leaves its first twelve digits alone.
const NEGLIGIBLE: f64 = 1e-12;
/// A ceiling is worth another run if it is this many times lower than the dearest cost.
const WORTHWHILE_DROP: f64 = 1024.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fidelity {
    /// Every cost is a whole number of units.
    Exact,
    /// Every cost is the `f64` nearest to a whole number of units.
    Decimal,
    Rounded,
    /// Rounded, though the costs are integers, or their sum is no `f64`. Such a distance serves
    /// only as a ceiling.
    Overflowing,
}

#[derive(Clone, Copy)]
pub struct Scale {
    /// Units to a cost of 1, as two factors, since tiny costs need more than an `f64` holds.
    factor: f64,
    boost: f64,
    fidelity: Fidelity,
    ceiling: f64,
    /// The dearest cost that had a say in the unit.
    dearest: f64,
    /// The sum of the weights that are not whole: a small difference carries the errors of both.
    fractional_weights: f64,
}

impl Scale {
    pub const ONE: Self = Self {
        factor: 1.0,
        boost: 1.0,
        fidelity: Fidelity::Exact,
        ceiling: NO_CEILING,
        dearest: 0.0,
        fractional_weights: 0.0,
    };

    /// The units in a cost; `u64::MAX` above the ceiling.
    #[inline]
    pub fn units(self, cost: f64) -> u64 {
        if cost > self.ceiling {
            return u64::MAX;
        }
        nearest(cost * self.factor * self.boost)
    }

    pub fn has_ceiling(self) -> bool {
        self.ceiling < NO_CEILING
    }

    pub fn overflows(self) -> bool {
        self.fidelity == Fidelity::Overflowing
    }

    /// A ceiling under which a distance of at most `distance`, found with this scale, would come
    /// out much more precisely. Each is less than half the last, so repeating this ends.
    pub fn lower_ceiling(self, distance: f64, operations: u32) -> Option<f64> {
        let error = self.error_bound(distance, operations);
        let drop = match self.fidelity {
            Fidelity::Overflowing => 2.0,
            Fidelity::Rounded if error > distance * NEGLIGIBLE => WORTHWHILE_DROP,
            _ => return None,
        };
        Some(distance + error).filter(|ceiling| ceiling * drop < self.dearest)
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
        let of_floats = distance * f64::EPSILON + self.fractional_weights * f64::EPSILON;
        match self.fidelity {
            Fidelity::Exact => 0.0,
            Fidelity::Decimal => of_floats,
            _ => self.cost(operations.div_ceil(2).into()) + of_floats,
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

/// The exponent of the highest binary digit.
fn exponent_of(value: f64) -> i32 {
    (value.to_bits() >> 52) as i32 - 1023
}

/// A tree's edges, and the bits of the `f64` that it costs to leave each unmatched.
pub type Quoted<'a> = (&'a [Edge], &'a [u64]);

/// The indices + 1 of edges that between them meet every cost of the tree, with gaps of 0.
fn samples<'a>(edges: &[Edge], costs: &Costs, arena: &mut Arena<'a>) -> Result<&'a [u32], Stop> {
    // In a table, all unlisted labels cost the same.
    let unlisted = match costs {
        Costs::Table(table) if table.delete.len() < edges.len() => Some(table.delete.len() as u32),
        _ => None,
    };
    let samples = arena.array::<u32>(unlisted.map_or(edges.len() as u32, |label| label + 1))?;
    for (index, edge) in (0..).zip(edges) {
        samples.put(
            unlisted.map_or(index, |last| last.min(edge.label)),
            index + 1,
        );
    }
    Ok(samples)
}

/// What one look at every cost that a cheapest mapping could pay reveals.
#[derive(Default)]
pub struct Survey {
    ceiling: f64,
    /// The most binary digits after the point in any cost.
    binary_places: i32,
    /// The least power of ten that makes every cost whole, if that is at most `FINEST_DECIMAL`.
    decimal_factor: f64,
    edges: u32,
    finite_indels: f64,
    infinite_indels: u32,
    dearest: f64,
    fractional_weights: f64,
    /// The dearest finite relabelling that a cheapest mapping could use.
    pub largest_relabel: f64,
    /// Whether unequal trees may be at distance 0.
    pub has_free_edits: bool,
}

impl Survey {
    /// Checks every cost that the trees can meet.
    pub fn new(
        [a, b]: [Quoted; 2],
        costs: &Costs,
        ceiling: f64,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<Self, Error> {
        let mut survey = Self {
            ceiling,
            decimal_factor: 1.0,
            has_free_edits: matches!(costs, Costs::Function(_)),
            ..Self::default()
        };
        for &bits in a.1.iter().chain(b.1) {
            survey.add_indel(f64::from_bits(bits), costs);
        }
        match costs {
            // A match costs one of the weights, or their difference.
            Costs::Weights => {}
            // No cost but 0 can be paid, whatever the function says.
            Costs::Function(_) if ceiling == 0.0 => {}
            _ => {
                let arena = &mut arena.scope();
                let (in_a, in_b) = (samples(a.0, costs, arena)?, samples(b.0, costs, arena)?);
                let quote = |(edges, indels): Quoted, sample: u32| {
                    let index = sample.checked_sub(1)?;
                    Some((
                        *edges.get(index as usize)?,
                        f64::from_bits(indels.at(index)),
                    ))
                };
                for (from, deletion) in in_a.iter().filter_map(|&sample| quote(a, sample)) {
                    for (to, insertion) in in_b.iter().filter_map(|&sample| quote(b, sample)) {
                        let cost = costs.relabel(&from, &to)?;
                        survey.has_free_edits |= cost == 0.0 && from.label != to.label;
                        if cost <= ceiling && cost < deletion + insertion {
                            survey.add_digits(cost);
                            survey.add_relabel(cost);
                        }
                    }
                    meter.tick(in_b.len() as u64)?;
                }
            }
        }
        Ok(survey)
    }

    fn add_indel(&mut self, cost: f64, costs: &Costs) {
        let is_weight = matches!(costs, Costs::Weights);
        let is_fractional = cost < EXACT && nearest(cost) as f64 != cost;
        self.edges += 1;
        self.has_free_edits |= cost == 0.0;
        if cost <= self.ceiling {
            self.add_digits(cost);
            self.finite_indels += cost;
            if cost > self.dearest {
                self.dearest = cost;
            }
            if is_weight && is_fractional {
                self.fractional_weights += cost;
            }
            return;
        }
        self.infinite_indels += 1;
        if is_weight && cost.is_finite() && self.ceiling > 0.0 {
            // It may still be matched with a weight close to it. Their difference has no more
            // binary digits than they have, but need not be near a decimal.
            self.add_digits(cost);
            self.add_relabel(self.ceiling);
            if is_fractional {
                self.decimal_factor = f64::INFINITY;
            }
        }
    }

    fn add_relabel(&mut self, cost: f64) {
        if cost > self.largest_relabel {
            self.largest_relabel = cost;
        }
        if cost > self.dearest {
            self.dearest = cost;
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
    pub fn scale(&self) -> Scale {
        let infinite = f64::from(self.infinite_indels);
        // No finite distance is larger. Each infinite cost is later replaced by a little more.
        let longest = self.finite_indels + infinite * self.largest_relabel;
        let total = longest * (infinite + 1.0);
        let fits = |factor: f64, limit: f64| longest * factor < limit && total * factor <= ROOM;

        let binary = power_of_two(self.binary_places);
        let is_binary = self.binary_places <= LARGEST_EXPONENT && fits(binary, EXACT);
        // The margin keeps the product of a cost and the factor within a quarter of its integer.
        let is_decimal =
            self.decimal_factor <= FINEST_DECIMAL && fits(self.decimal_factor, EXACT / 8.0);
        let mut scale = Scale {
            ceiling: self.ceiling,
            dearest: self.dearest,
            fractional_weights: self.fractional_weights,
            ..Scale::ONE
        };
        if is_binary && !(is_decimal && self.decimal_factor < binary) {
            scale.factor = binary;
        } else if is_decimal {
            (scale.factor, scale.fidelity) = (self.decimal_factor, Fidelity::Decimal);
        } else {
            let size = if total.is_finite() {
                exponent_of(total)
            } else {
                let terms = f64::from(self.edges) * (infinite + 1.0);
                exponent_of(self.dearest) + exponent_of(terms) + 1
            };
            let exponent = exponent_of(ROOM) - 1 - size;
            scale.factor = power_of_two(exponent);
            scale.boost = power_of_two(exponent - exponent_of(scale.factor));
            scale.fidelity = if self.binary_places == 0 || !total.is_finite() {
                Fidelity::Overflowing
            } else {
                Fidelity::Rounded
            };
        }
        scale
    }
}
