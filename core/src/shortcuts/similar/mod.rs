//! The search for similar trees.
//!
//! ```text
//! k = a little more than half the fewest string edits between the two tours
//! loop
//!     for each rooting whose tours are within 2k string edits:      (wavefront)
//!         offer the best mapping within a band of k + 1 diagonals   (band)
//!     if every mapping that beats the best has at most k operations: settled
//!     k = 2k
//! ```
//!
//! A mapping of at most k operations keeps the tours within 2k string edits, so its rooting is tried,
//! and keeps its pairs within the band, so it or a better one is offered. The search gives up at a
//! fixed share of the full algorithm's cost ([`allowance`]), so the worst case keeps its bound.

mod alignment;
mod allowance;
mod band;
mod trace;
mod wavefront;

pub use allowance::{is_brief, is_worth_trying};
pub use band::Band;

use crate::base::IS_COMPACT;
use crate::base::arena::Arena;
use crate::base::error::{Stop, in_place};
use crate::base::meter::Meter;
use crate::base::numbers::quotient;
use crate::cost::{Gains, Operand};
use crate::tree::{Direction, Mode, Rooting};
use allowance::{Allowance, Budget, NARROWEST, SHARE_OF_ONE_TRY};
use wavefront::Wavefront;

/// Whether a mapping that beats the incumbent may remain.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Open,
    Settled,
}

impl Verdict {
    pub fn settled_if(is_sure: bool) -> Self {
        if is_sure { Self::Settled } else { Self::Open }
    }
}

/// The keeper of the cheapest mapping so far.
pub trait Incumbent {
    /// The dearest mapping that would be an improvement, if any would.
    fn limit(&self, direction: Direction) -> Option<u64>;
    /// Offers the mapping of a filled band, which has this score.
    fn offer(
        &mut self,
        score: u64,
        direction: Direction,
        band: &mut Band,
        meter: &mut Meter,
    ) -> Result<(), Stop>;
}

/// What is searched.
pub struct Search<'a> {
    pub gains: &'a Gains<'a>,
    pub a: &'a Operand<'a>,
    pub b: &'a Operand<'a>,
    pub mode: Mode,
    /// Whether the caller bounds the distance; and a cost that no mapping is below.
    pub has_bound: bool,
    pub floor: u64,
    pub direction: Direction,
    /// The steps of the full algorithm, if there is room for it.
    pub full_cost: Option<u64>,
}

/// Offers the cheapest mapping that it finds, and says whether it is sure that none is cheaper.
pub fn search(
    search: &Search,
    incumbent: &mut dyn Incumbent,
    meter: &mut Meter,
    arena: &mut Arena,
) -> Result<Verdict, Stop> {
    let or_give_up = |result| match result {
        Err(Stop::Exhausted) => Ok(Verdict::Open),
        result => result,
    };
    let verdict = or_give_up(search.widen(incumbent, meter, &mut arena.scope()))?;
    if verdict == Verdict::Settled || IS_COMPACT {
        return Ok(verdict);
    }
    match incumbent.limit(search.direction) {
        Some(limit) => or_give_up(search.refute(limit, meter, &mut arena.scope())),
        None => Ok(Verdict::Settled),
    }
}

impl<'a> Search<'a> {
    fn walked_b<'b>(&self, arena: &mut Arena<'b>) -> Result<Operand<'b>, Stop>
    where
        'a: 'b,
    {
        self.b.rerooted(Rooting::GIVEN, self.direction, arena)
    }

    /// Whether the strings, with their true costs, rule out every mapping that costs at most `limit`.
    fn refute(&self, limit: u64, meter: &mut Meter, arena: &mut Arena) -> Result<Verdict, Stop> {
        let (gains, mode) = (self.gains, self.mode);
        let cells = alignment::cells(self.a, self.b, mode);
        let is_cheap = self
            .full_cost
            .is_some_and(|cost| cells <= cost / SHARE_OF_ONE_TRY);
        // Strings align at a fraction of the cost of the empty mapping, so a wide limit is hopeless.
        let is_narrow = limit < gains.total.min(gains.forbidden) / 2;
        // Where costs count operations, the wavefront has found as good a bound already.
        if gains.counts_operations() || !is_cheap || !is_narrow {
            return Ok(Verdict::Open);
        }
        let arena = &mut arena.scope();
        let b = self.walked_b(arena)?;
        alignment::exceeds(gains, [self.a, &b], mode, limit, meter, arena).map(Verdict::settled_if)
    }

    /// Tries ever wider bands.
    fn widen(
        &self,
        incumbent: &mut dyn Incumbent,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<Verdict, Stop> {
        let (gains, n, m) = (
            self.gains,
            self.a.tour.edge_count(),
            self.b.tour.edge_count(),
        );
        // The most operations in a mapping that would be an improvement, if there can be one.
        let operations = |incumbent: &dyn Incumbent| {
            let most = most_operations(gains, incumbent.limit(self.direction)?);
            (most >= n.abs_diff(m)).then_some(most)
        };
        let Some(most) = operations(incumbent) else {
            return Ok(Verdict::Settled);
        };
        let allowance = Allowance::new(self, most, arena.remaining());
        let Allowance {
            mut budget,
            widest,
            deepest,
            ..
        } = allowance;
        let unmatched = if gains.counts_operations() {
            self.floor as u32
        } else {
            0
        };
        let least = unmatched.max(n.abs_diff(m));
        if deepest < least || deepest < most.min(NARROWEST) && self.full_cost.is_some() {
            return Ok(Verdict::Open);
        }

        let arena = &mut arena.scope();
        let b = self.walked_b(arena)?;
        in_place!(let wavefront = Wavefront::new(self, &b, &allowance, arena));
        let mut try_band = |rooting,
                            width,
                            incumbent: &mut dyn Incumbent,
                            budget: &mut Budget,
                            meter: &mut Meter| {
            let arena = &mut arena.scope();
            in_place!(let band = Band::new(gains, *self.a, b.rerooted(rooting, Direction::Forward, arena)?, width, arena));
            let score = band.fill(budget, meter)?;
            incumbent.offer(score, self.direction, band, meter)
        };
        let edits = match wavefront.candidate(0, 2 * deepest, &mut budget, meter) {
            Ok(Some((_, edits))) => edits,
            Ok(None) => return Ok(Verdict::settled_if(most <= deepest)),
            // Nearly every rooting of a periodic tree looks right, so the first may well meet the floor.
            Err(Stop::Exhausted) if budget.is_out_of_words() && least <= widest => {
                try_band(Rooting::GIVEN, least, incumbent, &mut budget, meter)?;
                return Ok(Verdict::settled_if(operations(incumbent).is_none()));
            }
            Err(stop) => return Err(stop),
        };
        if (edits / 2).max(least) > widest {
            return Ok(Verdict::Open);
        }
        // The strings usually fall a little short of the trees' distance: allow a quarter more.
        let mut band = (edits / 2 + edits / 8 + 1).max(least);
        allowance.review(edits / 2, &mut budget);
        loop {
            band = band.min(widest);
            for index in 0.. {
                let Some(width) = operations(incumbent).map(|most| most.min(band)) else {
                    break;
                };
                let Some((rooting, _)) =
                    wavefront.candidate(index, 2 * width, &mut budget, meter)?
                else {
                    break;
                };
                if wavefront.confirms(rooting, 2 * width, &mut budget, meter)? {
                    try_band(rooting, width, incumbent, &mut budget, meter)?;
                }
            }
            let is_covered = operations(incumbent).is_none_or(|most| most <= band);
            if is_covered || band == widest {
                return Ok(Verdict::settled_if(is_covered));
            }
            band *= 2;
        }
    }
}

/// The most deletions and insertions in a mapping that costs at most `limit`; and, where costs
/// count operations, the most operations of any kind.
fn most_operations(gains: &Gains, limit: u64) -> u32 {
    if gains.counts_operations() {
        return limit.min(u32::MAX.into()) as u32;
    }
    // Spend the limit on the cheapest edges first. To spare a sort, costs of one bit length form a
    // class, and each is charged as its class's cheapest, which can only raise the count.
    let (mut left, mut count, mut floor) = (limit, 0, 0);
    loop {
        let (mut price, mut size) = (u64::MAX, 0);
        for indels in [gains.a.indels, gains.b.indels] {
            for &units in indels.iter().filter(|&&units| units >= floor) {
                if units.leading_zeros() > price.leading_zeros() {
                    size = 0;
                }
                price = price.min(units);
                size += u32::from(units.leading_zeros() == price.leading_zeros());
            }
        }
        if price > left {
            return count;
        }
        let taken = quotient(left, price).min(size.into());
        (left, count) = (left - taken * price, count + taken as u32);
        floor = 1 << (u64::BITS - price.leading_zeros());
    }
}
