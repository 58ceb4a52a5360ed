//! What a bound on the distance says about the number of operations.
//!
//! Every filter counts *edits*: deletions, insertions, and matches of different labels. If none costs
//! less than c, a mapping within the bound K has at most K / c of them, whatever else the costs are:
//! they need be neither symmetric nor a metric. Where c is 0 there is no such quota, and no filter.

use crate::cost::Costs;

/// Stands for "any number". Twice this still fits in an `i32`, and no two trees need as many edits.
pub const UNLIMITED: u32 = 1 << 29;

/// The most operations in a mapping that is within some bound.
#[derive(Clone, Copy)]
pub struct Quota {
    /// Deletions and insertions. The trees' sizes differ by no more.
    pub indels: u32,
    /// Those, and matches of different labels.
    pub edits: u32,
}

/// The least that a comparison charges for an operation.
#[derive(Clone, Copy)]
pub struct Prices {
    indel: f64,
    edit: f64,
    /// The dearest finite cost, or 0 if costs are never rounded.
    dearest: f64,
    /// One more than the edges of the two trees.
    terms: f64,
}

impl Prices {
    /// The prices for two trees with at most `edges` edges together.
    pub fn new(costs: &Costs, edges: usize) -> Self {
        let (indel, relabel, dearest) = match costs {
            Costs::Unit | Costs::Rna => (1.0, 1.0, 0.0),
            Costs::Table(table) => {
                let costs = table.extremes();
                (costs.cheapest_indel, costs.cheapest_relabel, costs.dearest)
            }
            _ => (0.0, 0.0, 0.0),
        };
        Self {
            indel,
            edit: libm::fmin(indel, relabel),
            dearest,
            terms: edges as f64 + 1.0,
        }
    }

    /// Whether any bound limits the edits.
    pub fn count_edits(self) -> bool {
        self.edit > 0.0
    }

    /// The true cost of a mapping that a comparison puts at `bound` or less.
    ///
    /// Rounding moves a distance by less than `2⁻⁵⁸ terms³` of the dearest cost that counts. Where that
    /// matters, a comparison goes on until no cost counts that is above 1,024 times the distance and
    /// its error ("Real costs" in docs/algorithm.md). If the share is small, that is less than 2,048
    /// times the distance.
    fn before_rounding(self, bound: f64) -> f64 {
        if self.dearest == 0.0 {
            return bound;
        }
        let share = self.terms * self.terms * self.terms * (f64::EPSILON / 64.0);
        let cutoff = if share < 1.0 / 2048.0 {
            2048.0 * bound
        } else {
            f64::INFINITY
        };
        bound * (1.0 + 1e-9) + libm::fmin(self.dearest, cutoff) * share
    }

    /// The quota for mappings that cost at most `bound`.
    pub fn quota(self, bound: Option<f64>) -> Quota {
        let cost = self.before_rounding(bound.unwrap_or(f64::INFINITY));
        let most = |price: f64| match cost.is_finite() && price >= f64::MIN_POSITIVE {
            true => ((cost / price) as u32).min(UNLIMITED),
            false => UNLIMITED,
        };
        Quota {
            indels: most(self.indel),
            edits: most(self.edit),
        }
    }
}
