//! How far the search for similar trees may go before it gives up. None of this affects a distance.

use super::{Band, Search};
use crate::base::error::Stop;
use crate::base::numbers::{quotient, square_root};
use crate::cost::Costs;
use crate::tree::Mode;

// Shares are divisors of the full algorithm's cost.

/// The whole search, once the strings have shown that the trees are near. It then seldom fails.
const SHARE_WHEN_NEAR: u64 = 2;
/// The whole search on any other trees, and on those that it must compare without their labels.
const SHARE_WHEN_IN_DOUBT: u64 = 16;
/// The wavefront or the alignment, where its end would refute the caller's bound.
pub const SHARE_OF_ONE_TRY: u64 = 4;
/// The wavefront, while its pace would get it to the end in time; and whatever its pace.
const SHARE_ON_PACE: u64 = 8;
const SHARE_ON_CHANCE: u64 = 256;
/// Trees are near if they differ by at most one operation for this many edges.
const EDGES_PER_OPERATION: u32 = 12;

/// Where the full algorithm has no room: the steps that the search may take for each edge.
const STEPS_WITHOUT_RIVAL: u64 = 1 << 14;
/// Of those, the steps that it may take on no evidence, so that a refusal is quick: so many for
/// each edge, and so many in any case.
const BRIEF_STEPS_PER_EDGE: u64 = 64;
const BRIEF_STEPS: u64 = 1 << 27;

/// Steps for each diagonal in each round of the wavefront, and for each cell of a band.
pub const DIAGONAL_STEPS: u64 = 2;
pub const CELL_STEPS: u64 = 4;
/// A band narrower than this is not worth setting up.
pub const NARROWEST: u32 = 2;
/// The calls of a cost function that bands may make for each pair of edges.
const CALLS_PER_PAIR: u64 = 4;

/// In steps for each edge: the least that it costs to refute a bound, and to find a distance.
const LEAST_TO_REFUTE: u64 = 24;
const LEAST_TO_FIND: u64 = 128;

/// Whether the search could save anything against a full algorithm of this cost.
pub fn is_worth_trying(full_cost: u64, edges: u32, bound: Option<f64>) -> bool {
    let least = bound.map_or(LEAST_TO_FIND, |_| LEAST_TO_REFUTE);
    full_cost / SHARE_WHEN_NEAR > least * u64::from(edges)
}

/// Whether a search that fails against a full algorithm of this cost is as quick as a refusal must be.
pub fn is_brief(full_cost: u64) -> bool {
    full_cost / SHARE_WHEN_IN_DOUBT <= BRIEF_STEPS
}

/// What the search may still spend. Running out is [`Stop::Exhausted`], as for memory: either way
/// the search gives up.
#[derive(Clone, Copy)]
pub struct Budget {
    /// In the planner's steps.
    steps: u64,
    /// The words of equal darts that the wavefront may follow. Periodic trees have n² of them.
    words: u64,
}

impl Budget {
    pub const ENDLESS: Self = Self {
        steps: u64::MAX,
        words: u64::MAX,
    };

    pub fn left(&self) -> u64 {
        self.steps
    }

    pub fn spend(&mut self, steps: u64) -> Result<(), Stop> {
        self.steps = self.steps.checked_sub(steps).ok_or(Stop::Exhausted)?;
        Ok(())
    }

    pub fn spend_words(&mut self, words: u64) -> Result<(), Stop> {
        self.words = self.words.saturating_sub(words);
        if self.is_out_of_words() {
            return Err(Stop::Exhausted);
        }
        self.spend(words)
    }

    pub fn is_out_of_words(&self) -> bool {
        self.words == 0
    }
}

pub struct Allowance {
    pub budget: Budget,
    /// The most operations that a band may cover.
    pub widest: u32,
    /// The most operations that the wavefront may rule out: at least `widest`.
    pub deepest: u32,
    /// The rounds for which the wavefront need not keep pace.
    pub patience: u32,
    /// The most operations between near trees, and the steps of the budget that are for those alone.
    near: u32,
    reserved: u64,
}

impl Allowance {
    /// For a search among mappings of at most `most` operations, in `bytes` of memory.
    pub fn new(search: &Search, most: u32, bytes: usize) -> Self {
        let Search {
            gains,
            mode,
            full_cost,
            ..
        } = *search;
        let (n, m) = (search.a.tour.edge_count(), search.b.tour.edge_count());
        let brief = BRIEF_STEPS + BRIEF_STEPS_PER_EDGE * u64::from(n + m);
        // Without labels the strings of unrelated trees can look alike, and bands would be wasted.
        let is_blind = !gains.counts_operations() && !search.has_bound;
        let mut steps = match full_cost {
            Some(cost) if is_blind => cost / SHARE_WHEN_IN_DOUBT,
            Some(cost) => cost / SHARE_WHEN_NEAR,
            None => u64::from(n + m) * STEPS_WITHOUT_RIVAL,
        };
        if matches!(gains.costs, Costs::Function(_)) {
            steps = steps.min(CALLS_PER_PAIR * CELL_STEPS * u64::from(n) * u64::from(m));
        }
        let in_doubt = full_cost.map_or(steps, |cost| steps.min(cost / SHARE_WHEN_IN_DOUBT));
        // The operations whose rounds the wavefront can afford.
        let reach = |steps: u64| {
            let diagonals = steps / DIAGONAL_STEPS;
            let rounds = if mode == Mode::Rooted {
                square_root(diagonals)
            } else {
                quotient(diagonals, 2 * u64::from(m))
            };
            (rounds / 2).min(n.min(m).into()) as u32
        };
        // One band may take half of a budget.
        let band = |steps: u64| Band::widest_for_cells(n, steps / 2 / CELL_STEPS);
        let near = n.min(m) / EDGES_PER_OPERATION;
        let (widest, words, on_chance) = match full_cost {
            Some(cost) => {
                let when_near = reach(cost / SHARE_ON_PACE)
                    .min(band(steps))
                    .min(near.max(NARROWEST));
                let otherwise = reach(in_doubt / 2).min(band(in_doubt));
                (when_near.max(otherwise), in_doubt, cost / SHARE_ON_CHANCE)
            }
            None => {
                // Flat trees fill little more than a band's diagonals, so such a band is tried if
                // it is brief or the trees are near. Otherwise a typical tree must finish it.
                let flat = |steps| quotient(steps / CELL_STEPS, n.into()) as u32;
                let diagonals = flat(steps).min(flat(brief).max(near));
                let typical =
                    Band::widest_for_cells(n, u64::from(n + m) * STEPS_WITHOUT_RIVAL / CELL_STEPS);
                let affordable = diagonals.max(typical).min(n.min(m));
                (
                    Band::widest_for_bytes(search, bytes).min(affordable),
                    brief,
                    brief,
                )
            }
        };
        // A bound that is too wide for a band may still be refuted by the strings alone.
        let one_try = steps / (SHARE_OF_ONE_TRY / SHARE_WHEN_NEAR);
        let is_decisive = most <= reach(one_try);
        let deepest = if is_decisive { most } else { widest };
        Self {
            budget: Budget { steps, words },
            widest: widest.min(deepest),
            deepest,
            patience: if is_decisive {
                u32::MAX
            } else {
                2 * reach(on_chance).max(NARROWEST)
            },
            near: near.max(NARROWEST),
            reserved: steps - in_doubt,
        }
    }

    /// Takes back what was reserved for near trees, if the strings are too many `operations` apart.
    pub fn review(&self, operations: u32, budget: &mut Budget) {
        if operations > self.near {
            budget.steps = budget.steps.saturating_sub(self.reserved);
        }
    }
}
