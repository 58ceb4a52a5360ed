//! Looking at every cost that two trees can pay, to choose the unit in which they are summed.

use super::gains::Pricing;
use super::models::Costs;
use super::operand::Role;
use super::scale::{EXACT, Fidelity, Scale, is_whole, nearest};
use super::table::CostTable;
use crate::base::arena::Arena;
use crate::base::error::{Error, Stop};
use crate::base::meter::Meter;
use crate::base::numbers::product;
use crate::base::slices::{Slice, Stack};
use crate::tree::{Edge, LabelCounts, Source};

/// Sums stay below twice this, so that two of them fit in 63 bits.
const ROOM: f64 = (1u64 << 60) as f64;
/// Sums of units stay below this, so that two of them fit a signed 64-bit lane.
const LARGEST_SUM: u64 = 1 << 62;
/// The finest decimal unit that is tried.
const FINEST_DECIMAL: f64 = 1e12;
/// 2 to this power, and to its negative, are normal numbers.
const LARGEST_EXPONENT: i32 = 1000;

/// Turns the bits of each deletion's and insertion's `f64` into its units. Costs above `cutoff`,
/// or above the caller's `bound`, may count as infinite.
pub(super) fn price(
    [(a, deletions), (b, insertions)]: [(&[Edge], &mut [u64]); 2],
    costs: &Costs,
    (mut cutoff, bound): (f64, Option<f64>),
    meter: &mut Meter,
    arena: &mut Arena,
) -> Result<Pricing, Error> {
    let (survey, scale) = loop {
        let trees = [(a, &*deletions), (b, &*insertions)];
        let survey = Survey::new(trees, costs, cutoff, meter, arena)?;
        let scale = survey.scale();
        // The caller's bound is a cutoff that takes no run to find.
        let operations = (a.len() + b.len()) as u32;
        match bound.filter(|&bound| scale.lower_cutoff(bound, operations).is_some()) {
            Some(bound) => cutoff = bound,
            None => break (survey, scale),
        }
    };
    let mut sum = 0.0;
    for indel in deletions.iter_mut().chain(&mut *insertions) {
        sum += f64::from_bits(*indel);
        *indel = scale.units(f64::from_bits(*indel));
    }
    let largest_relabel = scale.units(survey.largest_relabel);
    Ok(Pricing {
        scale,
        forbidden: replace_infinities(deletions, insertions, largest_relabel)?,
        has_free_edits: survey.has_free_edits,
        full_total: scale.has_cutoff().then_some(sum),
    })
}

/// Replaces `u64::MAX` by a cost that no finite mapping reaches, and returns that cost.
fn replace_infinities(
    deletions: &mut [u64],
    insertions: &mut [u64],
    largest_relabel: u64,
) -> Result<u64, Error> {
    // An edge that cannot be left out is matched, at a finite cost; any other need not be.
    let (mut forbidden, mut infinite) = (1u64, 0u64);
    for &units in deletions.iter().chain(&*insertions) {
        let is_infinite = units == u64::MAX;
        infinite += u64::from(is_infinite);
        forbidden = forbidden.saturating_add(if is_infinite { largest_relabel } else { units });
    }
    if product(forbidden, infinite + 1) >= LARGEST_SUM {
        return Err(Error::Inconsistent);
    }
    for units in deletions.iter_mut().chain(insertions) {
        *units = forbidden.min(*units);
    }
    Ok(forbidden)
}

fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent.clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT) + 1023) as u64) << 52)
}

/// The exponent of the highest binary digit.
fn exponent_of(value: f64) -> i32 {
    (value.to_bits() >> 52) as i32 - 1023
}

/// A tree's edges, and the bits of the `f64` that it costs to leave each unmatched.
type Quoted<'a> = (&'a [Edge], &'a [u64]);

/// Edges that between them meet every cost of the tree.
fn examples<'a>(
    edges: &[Edge],
    costs: &Costs,
    arena: &mut Arena<'a>,
) -> Result<&'a [Source], Stop> {
    let mut examples = Stack::new(arena.array(edges.len() as u32)?);
    match (costs, LabelCounts::new(edges, &mut arena.scope())) {
        (Costs::Table(_), Ok(counts)) => counts
            .tallies()
            .for_each(|tally| examples.push(tally.example)),
        _ => (0..edges.len() as u32).for_each(|index| examples.push(Source(index))),
    }
    Ok(examples.into_slice())
}

/// What one look at every cost that a cheapest mapping could pay reveals.
#[derive(Default)]
struct Survey {
    cutoff: f64,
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
    largest_relabel: f64,
    /// Whether unequal trees may be at distance 0.
    has_free_edits: bool,
}

impl Survey {
    /// Checks every cost that the trees can meet.
    fn new(
        [a, b]: [Quoted; 2],
        costs: &Costs,
        cutoff: f64,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<Self, Error> {
        let mut survey = Self {
            cutoff,
            decimal_factor: 1.0,
            has_free_edits: matches!(costs, Costs::Function(_)),
            ..Self::default()
        };
        for &bits in a.1.iter().chain(b.1) {
            survey.add_indel(f64::from_bits(bits), costs);
        }
        let is_settled = match costs {
            // A match costs one of the weights, or their difference.
            Costs::Weights => true,
            // No cost but 0 can be paid, whatever the function says.
            Costs::Function(_) => cutoff == 0.0,
            Costs::Table(table) => {
                survey.has_free_edits |= table.cheapest_relabel() == 0.0;
                survey.are_relabels_moot(table)
            }
            _ => false,
        };
        if !is_settled {
            survey.add_relabels([a, b], costs, meter, &mut arena.scope())?;
        }
        Ok(survey)
    }

    /// Unless they stand in for infinite indels, a table's relabellings matter only by their digits.
    /// Whole ones have none, and none can add to those of costs that must be rounded.
    fn are_relabels_moot(&self, table: &CostTable) -> bool {
        self.infinite_indels == 0
            && table.unlisted().is_none_or(|cost| cost >= 0.0)
            && (table.has_whole_relabels() || self.scale().fidelity == Fidelity::Rounded)
    }

    fn add_relabels(
        &mut self,
        [a, b]: [Quoted; 2],
        costs: &Costs,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Error> {
        let (in_a, in_b) = (examples(a.0, costs, arena)?, examples(b.0, costs, arena)?);
        let quote = |(edges, indels): Quoted, edge: Source| {
            (edges.at(edge), f64::from_bits(indels.at(edge)))
        };
        let dearest_indel = self.dearest;
        for (from, deletion) in in_a.iter().map(|&edge| quote(a, edge)) {
            let by_label = match costs {
                Costs::Table(table) => table.sparse().map(|sparse| {
                    let unlisted = sparse.relabels_of(from.label, Role::Deleted);
                    table.relabels_of(from.label, Role::Deleted, unlisted)
                }),
                _ => None,
            };
            for (to, insertion) in in_b.iter().map(|&edge| quote(b, edge)) {
                let cost = match &by_label {
                    Some(relabel) => relabel(to.label),
                    None => costs.relabel(&from, &to)?,
                };
                if cost <= self.cutoff && cost < deletion + insertion {
                    self.add_digits(cost);
                    self.add_relabel(cost);
                }
            }
            meter.tick(in_b.len() as u64)?;
            if matches!(costs, Costs::Table(table) if self.are_relabels_moot(table)) {
                // The result must not depend on which of them came first.
                self.dearest = dearest_indel;
                break;
            }
        }
        Ok(())
    }

    fn add_indel(&mut self, cost: f64, costs: &Costs) {
        let is_weight = matches!(costs, Costs::Weights);
        let is_fractional = !is_whole(cost);
        self.edges += 1;
        self.has_free_edits |= cost == 0.0;
        if cost <= self.cutoff {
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
        if is_weight && cost.is_finite() && self.cutoff > 0.0 {
            // It may still be matched with a weight close to it. Their difference has no more
            // binary digits than they have, but need not be near a decimal.
            self.add_digits(cost);
            self.add_relabel(self.cutoff);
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
    fn scale(&self) -> Scale {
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
            cutoff: self.cutoff,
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
