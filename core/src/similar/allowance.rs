//! How far the search for similar trees may go before it gives up. None of this affects a distance.

use super::Band;
use crate::Costs;
use crate::error::Stop;
use crate::job::Job;
use crate::numbers::{quotient, square_root};

/// Of the full cost, the shares that the search may take: in all; for one band, or to refute a
/// bound; for the wavefront, while it keeps a pace that would get it to the end in time; and for the
/// wavefront whatever its pace.
const SHARE: u64 = 2;
pub const SHARE_OF_ONE_TRY: u64 = 4;
const SHARE_ON_PACE: u64 = 8;
const SHARE_ON_CHANCE: u64 = 256;
/// Its share in all where it has neither a bound nor labels to go by.
const SHARE_WITHOUT_LABELS: u64 = 16;
/// The steps for each edge that the search may take where the full algorithm has no room.
const STEPS_WITHOUT_RIVAL: u64 = 1 << 14;
/// Steps for each diagonal at each level of the wavefront, and for each cell of a band.
pub const DIAGONAL_STEPS: u64 = 2;
pub const CELL_STEPS: u64 = 4;
/// A band narrower than this is not worth setting up.
pub const NARROWEST: u32 = 2;

/// What the search may still spend, in the planner's steps. Running out is the arena's error: either
/// way the search gives up.
pub struct Budget(u64);

impl Budget {
    pub fn left(&self) -> u64 {
        self.0
    }

    pub fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        self.0 = self.0.checked_sub(steps).ok_or(Stop::Exhausted)?;
        Ok(())
    }
}

pub struct Allowance {
    pub budget: Budget,
    /// The most operations that a band may cover.
    pub widest: u32,
    /// The most operations that the wavefront may rule out: at least `widest`.
    pub deepest: u32,
    /// The levels for which the wavefront need not keep pace.
    pub patience: u32,
}

impl Allowance {
    /// For a search among mappings of at most `most` operations, in `bytes` of memory.
    pub fn new(job: &Job, most: u32, full_cost: Option<u64>, bytes: usize) -> Self {
        let (n, m) = (job.a.tour.edges(), job.b.tour.edges());
        // Without labels the strings of unrelated trees can look alike, and bands would be wasted.
        let is_blind = !job.gains.counts_operations() && job.options.max_distance.is_none();
        let mut budget = match full_cost {
            Some(cost) if is_blind => cost / SHARE_WITHOUT_LABELS,
            Some(cost) => cost / SHARE,
            None => u64::from(n + m) * STEPS_WITHOUT_RIVAL,
        };
        if matches!(job.gains.costs, Costs::Function(_)) {
            // Each cell of a band may call the function, which is promised O(nm) calls.
            budget = budget.min(4 * CELL_STEPS * u64::from(n) * u64::from(m));
        }
        let one_try = budget / (SHARE_OF_ONE_TRY / SHARE);
        // The operations whose levels the wavefront can afford.
        let reach = |steps: u64| {
            let diagonals = steps / DIAGONAL_STEPS;
            let levels = if job.options.rooted {
                square_root(diagonals)
            } else {
                quotient(diagonals, 2 * u64::from(m))
            };
            (levels / 2).min(n.min(m).into()) as u32
        };
        let widest = match full_cost {
            Some(cost) => {
                reach(cost / SHARE_ON_PACE).min(Band::widest_for_cells(n, one_try / CELL_STEPS))
            }
            None => Band::widest_for_bytes(n, m, bytes).min(n.min(m)),
        };
        // A bound that is too wide for a band may still be refuted by the strings alone.
        let deepest = if most <= reach(one_try) { most } else { widest };
        let hurry = full_cost.filter(|_| most > deepest);
        Self {
            budget: Budget(budget),
            widest: widest.min(deepest),
            deepest,
            patience: hurry.map_or(u32::MAX, |cost| {
                2 * reach(cost / SHARE_ON_CHANCE).max(NARROWEST)
            }),
        }
    }
}
