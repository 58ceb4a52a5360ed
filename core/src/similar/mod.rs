//! The search for similar trees.
//!
//! A mapping of at most k operations keeps the two tours within 2k string edits of each other, which
//! rules out nearly all rootings ([`wavefront`]), and keeps its pairs within a band of k + 1 diagonals
//! ([`band`]). k doubles until it covers every mapping that could beat the best one found. The search
//! gives up at a fixed share of the full algorithm's cost, so the worst case keeps its bound.

mod alignment;
mod allowance;
mod band;
mod trace;
mod wavefront;

pub use band::Band;

use crate::IS_COMPACT;
use crate::arena::Arena;
use crate::error::{Stop, in_place};
use crate::gains::Gains;
use crate::job::{Job, Tracer};
use crate::numbers::quotient;
use allowance::{Allowance, NARROWEST, SHARE_OF_ONE_TRY};
use wavefront::Wavefront;

/// Offers `job` the cheapest mapping to B or its reflection, and says whether it is sure that none
/// is cheaper. `full_cost` is that of the full algorithm, if there is room for it.
pub fn search(
    job: &mut Job,
    mirrored: bool,
    full_cost: Option<u64>,
    tracer: &mut dyn Tracer,
    arena: &mut Arena,
) -> Result<bool, Stop> {
    let settled = |result| {
        if result == Err(Stop::Exhausted) {
            Ok(false)
        } else {
            result
        }
    };
    Ok(
        settled(search_bands(job, mirrored, full_cost, tracer, arena))?
            || !IS_COMPACT && settled(refute(job, mirrored, full_cost, arena))?,
    )
}

/// Whether the strings, with their true costs, rule out every mapping that is still of interest.
fn refute(
    job: &mut Job,
    mirrored: bool,
    full_cost: Option<u64>,
    arena: &mut Arena,
) -> Result<bool, Stop> {
    let (gains, rooted) = (job.gains, job.options.rooted);
    // Where costs count operations, the wavefront has found as good a bound already.
    let is_cheap = !gains.counts_operations()
        && full_cost
            .is_some_and(|cost| alignment::cells(job.a, job.b, rooted) <= cost / SHARE_OF_ONE_TRY);
    // Strings align at a fraction of the cost of the empty mapping, so a wide limit is hopeless.
    let Some(limit) = job
        .limit(mirrored)
        .filter(|&limit| is_cheap && limit < gains.total.min(gains.forbidden) / 2)
    else {
        return Ok(false);
    };
    let arena = &mut arena.scope();
    let b = job.b.rerooted(0, mirrored, arena)?;
    alignment::exceeds(gains, [job.a, &b], rooted, limit, &mut job.meter, arena)
}

fn search_bands(
    job: &mut Job,
    mirrored: bool,
    full_cost: Option<u64>,
    tracer: &mut dyn Tracer,
    arena: &mut Arena,
) -> Result<bool, Stop> {
    let (n, m) = (job.a.tour.edges(), job.b.tour.edges());
    let gains = job.gains;
    let operations = |job: &Job| {
        job.limit(mirrored)
            .map(|limit| most_operations(gains, limit))
    };
    let Some(most) = operations(job).filter(|&most| most >= n.abs_diff(m)) else {
        return Ok(true);
    };

    let Allowance {
        mut budget,
        widest,
        deepest,
        patience,
    } = Allowance::new(job, most, full_cost, arena.remaining());
    let least = if gains.counts_operations() {
        gains.floor as u32
    } else {
        n.abs_diff(m)
    };
    if deepest < least || deepest < most.min(NARROWEST) && full_cost.is_some() {
        return Ok(false);
    }

    let arena = &mut arena.scope();
    let b = job.b.rerooted(0, mirrored, arena)?;
    let (uses_labels, rooted) = (gains.counts_operations(), job.options.rooted);
    in_place!(let wavefront = Wavefront::new(job.a, &b, 2 * deepest, patience, uses_labels, rooted, arena));
    let Some((_, level)) = wavefront.candidate(0, 2 * deepest, &mut budget, &mut job.meter)? else {
        return Ok(most <= deepest);
    };
    if (level / 2).max(least) > widest {
        return Ok(false);
    }
    // The strings usually fall a little short of the trees' distance.
    let mut band = (level / 2 + level / 8 + 1).max(least);
    loop {
        band = band.min(widest);
        for index in 0.. {
            let Some(width) = operations(job)
                .map(|most| most.min(band))
                .filter(|&width| width >= n.abs_diff(m))
            else {
                break;
            };
            let Some((rooting, _)) =
                wavefront.candidate(index, 2 * width, &mut budget, &mut job.meter)?
            else {
                break;
            };
            if !wavefront.confirms(rooting, 2 * width, &mut budget, &mut job.meter)? {
                continue;
            }
            let arena = &mut arena.scope();
            in_place!(let table = Band::new(gains, *job.a, b.rerooted(rooting, false, arena)?, width, arena));
            let score = table.fill(&mut budget, &mut job.meter)?;
            if job.offer(score, mirrored)? {
                tracer.trace_band(table, &mut job.meter)?;
            }
        }
        if operations(job).is_none_or(|most| most <= band) {
            return Ok(true);
        }
        if band == widest {
            return Ok(false);
        }
        band *= 2;
    }
}

/// The most deletions and insertions in a mapping that costs at most `limit`; and, where costs
/// count operations, the most operations of any kind.
fn most_operations(gains: &Gains, limit: u64) -> u32 {
    if gains.counts_operations() {
        return limit.min(u32::MAX.into()) as u32;
    }
    // The cheapest are taken first, in classes of one bit length, each at the price of its cheapest.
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
