//! The *floor*: a cost that no mapping is below, from the labels or weights alone.
//!
//! ```text
//! costs by label:  the cheapest edit of each edge of one tree whose label the other has too few of
//! weights:         the difference of the two trees' total weights
//! ```
//!
//! Under the first, such an edge is left out or relabelled. Under the second, a match costs at least the
//! difference of its weights.

use crate::base::numbers::product;
use crate::base::slices::Slice;
use crate::cost::{Costs, Gains};
use crate::tree::LabelCounts;

/// For costs that [depend on labels alone](Gains::depends_on_labels_alone).
pub fn by_labels(gains: &Gains, [a, b]: [&LabelCounts; 2]) -> u64 {
    let relabel = gains.cheapest_relabel();
    let edits = |own: &LabelCounts, other, indels: &[u64]| -> u64 {
        let cheapest =
            |(edge, count): (_, u32)| product(indels.at(edge).min(relabel), count.into());
        own.surplus(other).map(cheapest).sum()
    };
    match gains.costs {
        Costs::Table(_) => edits(a, b, gains.a.indels).max(edits(b, a, gains.b.indels)),
        _ if gains.a.edges.len() < gains.b.edges.len() => edits(b, a, gains.b.indels),
        _ => edits(a, b, gains.a.indels),
    }
}

/// For any other costs.
pub fn by_weights(gains: &Gains) -> u64 {
    let sum = |indels: &[u64]| indels.iter().sum::<u64>();
    u64::from(gains.has_weights()) * sum(gains.a.indels).abs_diff(sum(gains.b.indels))
}
