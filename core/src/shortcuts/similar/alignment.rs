//! A lower bound under any costs, from aligning the tours as strings.
//!
//! ```text
//! cost[i][j] = min(cost[i - 1][j] + delete(i), cost[i][j - 1] + insert(j),
//!                  cost[i - 1][j - 1] + relabel(i, j))
//! if a whole line is above twice the limit (above the limit, if rooted): no mapping is within it
//! ```
//!
//! A mapping aligns the darts of two tours at twice its own cost, since it charges each edge at both
//! of its darts. Letting A's tour start and end anywhere in two laps of B's covers every rooting, and
//! can only lower the cost. Rooted, the up darts alone are aligned, at the cost of the mapping.

use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::scores::Scores;
use crate::base::slices::Slice;
use crate::base::width::Width;
use crate::cost::{Gains, Operand, Partners};
use crate::tree::{Dart, Mode};

/// The cells of an alignment.
pub fn cells(a: &Operand, b: &Operand, mode: Mode) -> u64 {
    // Unrooted, 2n darts meet two laps of 2m.
    u64::from(a.tour.edge_count())
        * u64::from(b.tour.edge_count())
        * if mode == Mode::Rooted { 1 } else { 8 }
}

/// Whether the strings show that every mapping costs more than `limit`.
pub fn exceeds(
    gains: &Gains,
    [a, b]: [&Operand; 2],
    mode: Mode,
    limit: u64,
    meter: &mut Meter,
    arena: &mut Arena,
) -> Result<bool, Stop> {
    let rooted = mode == Mode::Rooted;
    let (laps, limit) = if rooted { (1, limit) } else { (2, 2 * limit) };
    let counts = |tree: &Operand, dart: Dart| !rooted || !tree.tour.is_down(dart);
    let length = if rooted {
        b.tour.edge_count()
    } else {
        b.tour.dart_count()
    };
    let mut partners = Partners::new(length, arena)?;
    let insertions = arena.array::<u64>(length)?;
    let edge_gains = Scores::new(length.into(), Width::U64, arena)?;
    for (index, dart) in (0..).zip(b.tour.darts().filter(|&dart| counts(b, dart))) {
        partners.set(index, b, b.tour.edge(dart));
        insertions.put(index, b.indel(b.tour.edge(dart)));
    }
    // The cheapest alignment of a prefix of A's string that ends after each dart of B's.
    let costs = arena.array::<u64>(laps * length)?;
    if rooted {
        costs
            .iter_mut()
            .zip(&*insertions)
            .fold(0, |sum, (cost, insertion)| {
                *cost = sum + insertion;
                *cost
            });
    }
    let mut deleted = 0;
    for dart in a.tour.darts().filter(|&dart| counts(a, dart)) {
        let deletion = a.indel(a.tour.edge(dart));
        partners.fill(gains, a, a.tour.edge(dart), 0, edge_gains)?;
        let mut diagonal = deleted;
        deleted += deletion;
        let (mut left, mut least) = (deleted, deleted);
        for lap in costs.chunks_exact_mut(length.max(1) as usize) {
            for ((cost, insertion), gain) in lap
                .iter_mut()
                .zip(&*insertions)
                .zip(edge_gains.region.integers::<u64>())
            {
                let above = (*cost + deletion).min(diagonal + deletion + insertion - gain.get());
                (diagonal, left) = (*cost, above.min(left + insertion));
                (*cost, least) = (left, least.min(left));
            }
        }
        meter.count(costs.len() as u64)?;
        if least > limit {
            return Ok(true);
        }
    }
    Ok(rooted && costs.last().is_some_and(|&cost| cost > limit))
}
