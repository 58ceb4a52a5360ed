//! The unrooted distance from one rooted run and a few passes round the follower.
//!
//! Root both trees at their centroids, and fill the matches of down darts ([`Keyroots`]). Two rules
//! then spare nearly all of the cubic work. [`reversals`] shows that few up darts can be matched,
//! and fills their columns when they are needed. This file scores few of the rootings:
//!
//! ```text
//! while some rooting r is open:  ceiling(r) + slack(r) > the best score
//!     either fill the columns of the up darts that the open rootings can use
//!     or     score one block of open rootings s, spread evenly, and for each r after an s:
//!                ceiling(r) = S(driver, the darts from s to one lap past r)
//! ```
//!
//! The darts from s to one lap past r include the lap from r, and a score never falls as its forest
//! grows. So a ceiling bounds the score at r with the columns that are filled. It costs no extra
//! lane, since the lane of s only has to run on. The slack bounds what the other columns can add.
//!
//! The loop gives up once it has cost the engine's estimate, which is within the paper's bound.

mod circuit;
pub mod one_pass;
mod reversals;

use super::keyroots::Keyroots;
use super::{Shortcut, Shortcuts};
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::numbers::product;
use crate::base::scores::Column;
use crate::base::slices::{Slice, Stack};
use crate::base::width::Width;
use crate::cost::{Gains, Operand};
use crate::plan::planned_lanes;
use crate::tree::{Dart, Profile, Rooting, Vertex};
use circuit::Circuit;
use reversals::Reversals;

/// So many central forks of the driver make keyroots that add up to one sweep of it.
const FORKS_PER_SWEEP: u32 = 6;
/// A search on shallow trees scores about this many rootings.
const TYPICAL_SAMPLES: u32 = 64;
const SAMPLES_PER_CANDIDATE: u32 = 3;
/// A pass goes twice round the follower, and its strips are long for the cache.
const STEPS_PER_EDGE: u64 = 3;
/// Up darts get this many columns, and one more for so many edges. Beyond that the search gives up.
const LEAST_COLUMNS: u32 = 256;
const EDGES_PER_COLUMN: u32 = 4;
/// Scoring all open rootings seldom takes more than one in this many.
const OPEN_PER_SAMPLE: u32 = 4;

/// The width that holds a score against two laps of the follower.
pub fn width(gains: &Gains, [driver, follower]: [&Operand; 2]) -> Width {
    let second_lap = follower.priced.indels.iter().sum::<u64>();
    let by_pairs = product(gains.largest, driver.tour.edge_count().into());
    Width::holding(by_pairs.min(gains.total + second_lap))
}

/// The columns for the up darts of a follower. A search without a budget must have one for each.
pub fn columns(edges: u32, budget: Option<u64>) -> u32 {
    budget.map_or(edges, |_| {
        edges.min(LEAST_COLUMNS + edges / EDGES_PER_COLUMN)
    })
}

/// About the steps of a search, after the rooted run.
pub fn cost(trees: [&Operand; 2], profiles: [&Profile; 2], width: Width) -> u64 {
    let ([driver, follower], lanes) = (trees.map(|tree| &tree.tour), planned_lanes(width));
    // Central edges are the likely candidates. Each adds slack, and so rootings to score, and a
    // lane to each sweep of the driver's central keyroots.
    let candidates = profiles[1].central_edges;
    // Past a block of them, each leaves rootings to be scored again once its column is filled.
    let scored = candidates + candidates.saturating_sub(lanes);
    let samples = TYPICAL_SAMPLES.min(follower.leaves) + SAMPLES_PER_CANDIDATE * scored;
    let sweeps = u64::from(samples.div_ceil(lanes))
        + u64::from(candidates.div_ceil(lanes))
            * u64::from(profiles[0].central_forks / FORKS_PER_SWEEP + 1);
    // A smaller driver fits in more places, which takes as many more sweeps as it has fewer strips.
    let strips = driver.edge_count().max(follower.edge_count());
    product(
        sweeps * u64::from(strips),
        u64::from(follower.edge_count()) * STEPS_PER_EDGE,
    )
}

pub struct Rootings<'a> {
    keyroots: &'a Keyroots<'a>,
    shortcuts: Shortcuts,
    circuit: Circuit<'a>,
    reversals: Reversals<'a>,
    ceilings: &'a mut [u64],
    /// Whether a ceiling is the score itself, with the columns that are filled.
    is_exact: &'a mut [bool],
    /// The open rootings that are not exact, in order.
    unscored: Stack<'a, Rooting>,
    pub best: (Rooting, u64),
}

impl<'a> Rootings<'a> {
    /// The trees are rooted at their centroids, and the table has the [`width`] and the [`columns`].
    #[inline(never)]
    pub fn new(
        keyroots: &'a Keyroots<'a>,
        shortcuts: Shortcuts,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let strips = keyroots.driver.tree.tour.edge_count();
        let rootings = keyroots.follower.tree.tour.dart_count();
        Ok(Self {
            keyroots,
            shortcuts,
            reversals: Reversals::new(keyroots, shortcuts, arena)?,
            ceilings: arena.array(rootings)?,
            is_exact: arena.array(rootings)?,
            unscored: Stack::new(arena.array(rootings)?),
            circuit: Circuit::new(keyroots, keyroots.program(strips, arena)?, arena)?,
            best: (Rooting::GIVEN, 0),
        })
    }

    /// Whether the arena held only vectors with fewer lanes than estimates assume.
    pub fn is_narrow(&self) -> bool {
        self.circuit.lanes() < planned_lanes(self.keyroots.table.width())
    }

    /// The column of a dart of the follower.
    pub fn column(&self, dart: Dart) -> Column {
        self.reversals.column(dart)
    }

    /// Finds the best rooting, unless it scores below `least`. None scores above `most`. It gives
    /// up, as [`Stop::Exhausted`], rather than take over `budget` steps.
    #[inline(never)]
    pub fn search(
        &mut self,
        (least, most): (u64, u64),
        budget: Option<u64>,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let keyroots = self.keyroots;
        keyroots.fill(&mut || self.reversals.weigh(), meter, arena)?;
        self.best.1 = keyroots.score();
        self.ceilings.fill(most);
        self.ceilings.put(Rooting::GIVEN, self.best.1);
        self.is_exact.put(Rooting::GIVEN, true);

        let lanes = planned_lanes(keyroots.table.width());
        let sweep = u64::from(keyroots.driver.tree.tour.edge_count());
        let (mut is_first, mut budget) = (true, budget.unwrap_or(u64::MAX));
        let mut may_tighten = self.shortcuts.has(Shortcut::Reversals);
        loop {
            let target = least.max(self.best.1 + 1);
            let wanted = self.find_open(target, most);
            let unscored = self.unscored.len();
            if wanted == 0 && unscored == 0 {
                return Ok(());
            }
            if wanted > lanes && may_tighten {
                self.reversals
                    .tighten(lanes, &mut self.circuit, meter, arena)?;
                may_tighten = false;
                continue;
            }
            // Strips, in blocks of lanes. A first sample usually raises the target, and so spares
            // most up darts, unless it has to score every rooting in any case.
            let to_fill = self.reversals.choose_sweeps(target) * u64::from(wanted.div_ceil(lanes));
            let to_score = sweep * u64::from(unscored.div_ceil(lanes * OPEN_PER_SAMPLE));
            let is_due = match is_first {
                true => unscored <= lanes,
                false => to_fill <= to_score,
            };
            let fills = wanted > 0 && (unscored == 0 || is_due);
            let strips = if fills { to_fill } else { sweep };
            let steps = product(strips, self.ceilings.len() as u64);
            budget = budget.checked_sub(steps).ok_or(Stop::Exhausted)?;
            meter.expect(product(steps, lanes.into()));
            if fills {
                self.raise_ceilings(most);
                self.reversals
                    .fill(target, &mut self.circuit, meter, arena)?;
            } else {
                self.sample(lanes, meter, arena)?;
            }
            is_first = false;
        }
    }

    /// Lists the open rootings that are not exact, and returns how many up darts the open ones want.
    fn find_open(&mut self, target: u64, most: u64) -> u32 {
        self.unscored.clear();
        self.reversals
            .visit_rootings(target, &mut |rooting, slack| {
                let is_open = most.min(self.ceilings.at(rooting).saturating_add(slack)) >= target;
                if is_open && !self.is_exact.at(rooting) {
                    self.unscored.push(rooting);
                }
                is_open
            })
    }

    /// The wanted up darts are about to count, so the rootings below them may score more.
    fn raise_ceilings(&mut self, most: u64) {
        self.reversals.visit_wanted(&mut |rooting, gain| {
            let ceiling = self.ceilings.at(rooting).saturating_add(gain);
            self.ceilings.put(rooting, ceiling.min(most));
            self.is_exact.put(rooting, false);
        });
    }

    /// Scores up to `lanes` of the unscored rootings, and lowers the ceilings of the others.
    fn sample(&mut self, lanes: u32, meter: &mut Meter, arena: &mut Arena) -> Result<(), Stop> {
        let (keyroots, lap) = (self.keyroots, self.ceilings.len() as u32);
        let (unscored, count) = (self.unscored.as_slice(), self.unscored.len());
        // Starting after the widest gap makes the pass shortest.
        let gap = |index: u32| match index.checked_sub(1) {
            Some(before) => unscored.at(index).0 - unscored.at(before).0,
            None => unscored.at(index).0 + lap - unscored.at(count - 1).0,
        };
        let first = (0..count).max_by_key(|&index| gap(index)).unwrap_or(0);
        let position = |index: u32| match (first + index).checked_sub(count) {
            Some(wrapped) => unscored.at(wrapped).0 + lap,
            None => unscored.at(first + index).0,
        };
        let follower = &keyroots.follower.tree.tour;
        let has_ceilings = self.shortcuts.has(Shortcut::Sampling);
        let samples = count.min(lanes);
        let spread = if has_ceilings { count } else { samples };
        let index_of = |sample: u32| (sample * spread).checked_div(samples).unwrap_or(0);

        self.circuit
            .write_sweep(keyroots.driver.tree.tour.inside(Vertex::ROOT));
        // A kernel with fewer lanes takes the same sample in several passes.
        for block in self.circuit.blocks(samples) {
            let span = (
                position(index_of(block.start)),
                position(index_of(block.end) - 1) + lap,
            );
            let starts = &mut block.clone().map(|sample| position(index_of(sample)));
            self.circuit
                .list(span, starts, |dart| (self.reversals.column(dart), None));
            self.circuit.run(meter, arena, &mut |score_at| {
                for (lane, sample) in (0..).zip(block.clone()) {
                    for index in index_of(sample)..index_of(sample + 1) {
                        let rooting = follower.wrap(Dart(position(index))).rooting();
                        let score = score_at(lane, rooting);
                        self.ceilings
                            .put(rooting, score.min(self.ceilings.at(rooting)));
                        if index == index_of(sample) {
                            self.is_exact.put(rooting, true);
                            if score > self.best.1 {
                                self.best = (rooting, score);
                            }
                        }
                    }
                }
            })?;
        }
        Ok(())
    }
}
