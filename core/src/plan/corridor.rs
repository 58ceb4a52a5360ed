//! What it takes to fill a corridor.

use crate::base::numbers::{product, quotient};
use crate::base::slices::Span;
use crate::tree::Tour;

/// In steps: a table besides its vectors, one of those, and the match of an arc.
const TABLE_STEPS: u64 = 80;
const VECTOR_STEPS: u64 = 3;
const MATCH_STEPS: u64 = 4;

#[derive(Clone, Copy, Default)]
pub struct CorridorCost {
    pub steps: u64,
    /// Those of the steps that a narrower corridor would spare.
    pub by_width: u64,
    /// The pairs of edges whose gain is asked for.
    pub pairs: u64,
}

impl CorridorCost {
    /// About the tables in any corridor: one for each edge and each light edge above it, and two for a turn.
    pub fn tables(driver: &Tour) -> u64 {
        let of_edge = |vertex| {
            let (below, forest) = (driver.below(vertex), driver.below(driver.parent(vertex)));
            match 2 * (below + 1) > forest {
                true => 1 + 2 * u64::from(below + 1 < forest),
                false => 1 + u64::from(below),
            }
        };
        driver.vertices().skip(1).map(of_edge).sum()
    }

    pub fn new(spans: &[Span], tables: u64, lanes: u32) -> Self {
        let (mut vectors, mut arcs) = (0, 0);
        for width in spans.iter().map(|cells| cells.len() / 2 + 1) {
            let blocks = (width + lanes) >> lanes.trailing_zeros();
            vectors = (u64::from(width) * u64::from(blocks)).saturating_add(vectors);
            arcs += u64::from(width);
        }
        let each = quotient(product(VECTOR_STEPS, vectors), spans.len() as u64);
        let by_width = product(tables, each).min(1 << 62) + MATCH_STEPS * (arcs / 2);
        Self {
            steps: by_width + tables * TABLE_STEPS,
            by_width,
            pairs: arcs / 2,
        }
    }
}
