//! The *floor*: a cost that no mapping is below, from the labels or weights alone.
//!
//! ```text
//! costs by label:  the cheapest edit · (the larger tree's edges - the pairs of equal labels that can be made)
//! weights:         the difference of the two trees' total weights
//! ```
//!
//! Under the first, every edge of the larger tree is edited unless it meets its own label. Under the
//! second, a match costs at least the difference of its weights.

use crate::base::numbers::product;
use crate::cost::{Costs, Gains};
use crate::tree::LabelCounts;

/// For costs that [depend on labels alone](Gains::depends_on_labels_alone).
pub fn by_labels(gains: &Gains, [a, b]: [LabelCounts; 2]) -> u64 {
    let edited = gains.a.edges.len().max(gains.b.edges.len()) as u64 - u64::from(a.in_common(&b));
    let Costs::Table(table) = gains.costs else {
        return edited;
    };
    let indels = gains.a.indels.iter().chain(gains.b.indels);
    let cheapest = indels.fold(
        gains.scale.units(table.cheapest_relabel()),
        |least, &units| least.min(units),
    );
    product(edited, cheapest)
}

/// For any other costs.
pub fn by_weights(gains: &Gains) -> u64 {
    let sum = |indels: &[u64]| indels.iter().sum::<u64>();
    match gains.costs {
        // Above a cutoff, the units are not the weights.
        Costs::Weights if !gains.scale.has_cutoff() => {
            sum(gains.a.indels).abs_diff(sum(gains.b.indels))
        }
        _ => 0,
    }
}
