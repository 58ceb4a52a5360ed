//! Costs as integer gains.
//!
//! With `gain(e, f) = delete(e) + insert(f) - relabel(e, f)`, a mapping costs all deletions and all
//! insertions less the gains of its pairs. The engine maximises that sum, the *score*.

use super::models::Costs;
use super::operand::{Operand, Priced, Role};
use super::{Scale, is_whole, price, share};
use crate::base::IS_LEAN;
use crate::base::arena::Arena;
use crate::base::error::{Error, Stop};
use crate::base::meter::Meter;
use crate::base::numbers::product;
use crate::base::slices::Slice;
use crate::base::width::Width;
use crate::tree::{Edge, Source, label};

/// The cutoff that forbids infinite costs alone.
pub const NO_CUTOFF: f64 = f64::MAX;

/// What turning costs into units has found: see the fields of [`Gains`].
pub(super) struct Pricing {
    pub scale: Scale,
    pub forbidden: u64,
    pub has_free_edits: bool,
    pub full_total: Option<f64>,
}

impl Pricing {
    /// That of whole costs, none of which is infinite.
    pub const PLAIN: Self = Self {
        scale: Scale::ONE,
        forbidden: u64::MAX,
        has_free_edits: false,
        full_total: None,
    };
}

pub struct Gains<'a> {
    pub costs: &'a Costs<'a>,
    pub scale: Scale,
    pub a: Priced<'a>,
    pub b: Priced<'a>,
    /// The cost of the empty mapping.
    pub total: u64,
    /// What stands in for an infinite cost: more than any finite distance.
    pub forbidden: u64,
    /// No pair gains more.
    pub largest: u64,
    /// Whether unequal trees may be at distance 0.
    pub has_free_edits: bool,
    /// The cost of the empty mapping, where the cutoff has left part of it out of `total`.
    full_total: Option<f64>,
}

impl<'a> Gains<'a> {
    /// The arrays for the indels of trees of these sizes.
    #[inline(always)]
    pub fn carve(edges: [u32; 2], arena: &mut Arena<'a>) -> Result<[&'a mut [u64]; 2], Stop> {
        Ok([arena.array(edges[0])?, arena.array(edges[1])?])
    }

    /// Prices the trees. Costs above `cutoff`, or above the caller's `bound`, may count as infinite.
    #[inline(never)]
    pub fn new(
        [a, b]: [&'a [Edge]; 2],
        costs: &'a Costs<'a>,
        (cutoff, bound): (f64, Option<f64>),
        meter: &mut Meter,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Error> {
        let [deletions, insertions] = Self::carve([a.len() as u32, b.len() as u32], arena)?;
        let pricing = if !IS_LEAN && matches!(costs, Costs::Unit | Costs::Rna) {
            count_operations(costs, a, deletions)?;
            count_operations(costs, b, insertions)?;
            Pricing::PLAIN
        } else {
            // Each cost is asked for once, and waits in the place of its units.
            quote(costs, Role::Deleted, a, deletions)?;
            quote(costs, Role::Inserted, b, insertions)?;
            let trees = [(a, &mut *deletions), (b, &mut *insertions)];
            price(trees, costs, (cutoff, bound), meter, arena)?
        };
        let (mut total, mut largest) = (0, 0);
        for indels in [&*deletions, &*insertions] {
            let mut dearest = 0;
            for &units in indels {
                (total, dearest) = (total + units, units.max(dearest));
            }
            largest += dearest;
        }
        let priced = |edges, indels, role| Priced {
            edges,
            indels,
            role,
        };
        Ok(Self {
            costs,
            scale: pricing.scale,
            total,
            forbidden: pricing.forbidden,
            largest,
            has_free_edits: pricing.has_free_edits,
            full_total: pricing.full_total,
            a: priced(a, deletions, Role::Deleted),
            b: priced(b, insertions, Role::Inserted),
        })
    }

    /// A cost as a share of the empty mapping's; 0 where that is 0 or infinite.
    pub fn normalized(&self, cost: u64) -> f64 {
        match self.full_total.filter(|_| !IS_LEAN) {
            Some(whole) if self.scale.cost(cost) < whole => self.scale.cost(cost) / whole,
            Some(whole) => f64::from(u8::from(whole > 0.0)),
            None if self.total < self.forbidden => share(cost, self.total),
            None => 0.0,
        }
    }

    /// The most operations in a mapping.
    pub fn operations(&self) -> u32 {
        (self.a.edges.len() + self.b.edges.len()) as u32
    }

    /// Whether every operation costs at least 1, and relabelling exactly 1.
    pub fn counts_operations(&self) -> bool {
        matches!(self.costs, Costs::Unit | Costs::Rna)
    }

    /// Whether edges with equal labels have equal costs.
    pub fn depends_on_labels_alone(&self) -> bool {
        matches!(self.costs, Costs::Unit | Costs::Rna | Costs::Table(_))
    }

    /// Whether a match costs the difference of the two edges' indels, or the larger. Above a cutoff,
    /// the units are not the weights.
    pub fn has_weights(&self) -> bool {
        matches!(self.costs, Costs::Weights) && !self.scale.has_cutoff()
    }

    /// No match of different labels costs less, unless it gains nothing.
    pub fn cheapest_relabel(&self) -> u64 {
        match self.costs {
            Costs::Table(table) => self.scale.units(table.cheapest_relabel()),
            _ => self.counts_operations().into(),
        }
    }

    /// The largest power of two that over a quarter of the finite insertions cost, or else 1.
    pub fn typical_indel(&self) -> u64 {
        let count_from = |least: u64| {
            let range = least..self.forbidden;
            (self.b.indels.iter().filter(|units| range.contains(units))).count()
        };
        let (mut typical, quarter) = (1 << (self.largest | 1).ilog2(), count_from(0) / 4);
        while typical > 1 && count_from(typical) <= quarter {
            typical /= 2;
        }
        typical
    }

    /// The narrowest width that holds the score of a forest of `edges` edges against any other.
    pub fn width_for(&self, edges: u32) -> Width {
        let pairs = (edges as usize)
            .min(self.a.edges.len())
            .min(self.b.edges.len());
        Width::holding(product(self.largest, pairs as u64).min(self.total))
    }

    /// The narrowest width that holds any score.
    pub fn width(&self) -> Width {
        self.width_for(u32::MAX)
    }

    /// The gain of an edge of A with an edge of B; 0 for a match not worth making.
    pub fn gain(&self, in_a: Source, in_b: Source) -> Result<u64, Stop> {
        let (deletion, insertion) = (self.a.indels.at(in_a), self.b.indels.at(in_b));
        let edges = self
            .a
            .edges
            .get(in_a.0 as usize)
            .zip(self.b.edges.get(in_b.0 as usize));
        let (from, to) = edges.ok_or(Stop::Inconsistent)?;
        let differ = from.label != to.label;
        let relabel = match self.costs {
            Costs::Unit | Costs::Rna => u64::from(differ),
            Costs::Weights if IS_LEAN || deletion.max(insertion) < self.forbidden => match differ {
                true => deletion.max(insertion),
                false => deletion.abs_diff(insertion),
            },
            // A forbidden cost exceeds any deletion and insertion.
            costs => {
                let cost = costs.relabel(from, to).map_err(|_| Stop::InvalidCost)?;
                self.scale.relabel_units(cost)?
            }
        };
        Ok((deletion + insertion).saturating_sub(relabel))
    }

    /// As [`gain`](Self::gain), for an edge of `tree` and an edge of the other tree.
    pub fn gain_from(&self, tree: &Operand, own: Source, other: Source) -> Result<u64, Stop> {
        if tree.is_a() {
            self.gain(own, other)
        } else {
            self.gain(other, own)
        }
    }
}

/// Writes the bits of each edge's cost as an `f64`.
fn quote(costs: &Costs, role: Role, edges: &[Edge], indels: &mut [u64]) -> Result<(), Error> {
    for (bits, edge) in indels.iter_mut().zip(edges) {
        *bits = costs.indel(role, edge)?.to_bits();
    }
    Ok(())
}

/// The indels of the models in which every operation costs a small integer.
fn count_operations(costs: &Costs, edges: &[Edge], indels: &mut [u64]) -> Result<(), Error> {
    for (units, edge) in indels.iter_mut().zip(edges) {
        *units = match (costs, edge.label) {
            (Costs::Rna, label::PAIRED) => 2,
            (Costs::Rna, label @ 3..) => return Err(Error::UnknownLabel { label }),
            _ => 1,
        };
    }
    Ok(())
}

/// A width that is at least [`Gains::width`], found without memory and without asking a function.
pub fn widest_score([a, b]: [&[Edge]; 2], costs: &Costs) -> Result<Width, Error> {
    match costs {
        Costs::Function(_) => return Ok(Width::U64),
        Costs::Table(table) if !table.has_whole_relabels() => return Ok(Width::U64),
        _ => {}
    }
    let (mut total, mut largest) = (0u64, 0);
    for (edges, role) in [(a, Role::Deleted), (b, Role::Inserted)] {
        let mut dearest = 0;
        for edge in edges {
            let cost = costs.indel(role, edge)?;
            let units = Scale::ONE.units(cost);
            if units > u32::MAX.into() || !is_whole(cost) {
                return Ok(Width::U64);
            }
            (total, dearest) = (total + units, dearest.max(units));
        }
        largest += dearest;
    }
    Ok(Width::holding(
        product(largest, a.len().min(b.len()) as u64).min(total),
    ))
}
