//! Scoring the rootings of B, and passing over those that cannot be best.
//!
//! Move B's root along the tour, and drop from a best mapping the edges that it has passed. The rest
//! meet the new walk in their old order, so they are a mapping there. Hence the scores of two
//! rootings differ by at most the largest gains of the edges between them.

use super::matches::{LARGEST_GAINS, clear, combine, read, write};
use super::path::Sweeper;
use super::program::Action;
use super::{Engine, Wanted};
use crate::arena::Arena;
use crate::error::Stop;
use crate::kernel::{Blocks, Pass};
use crate::meter::Meter;
use crate::score::{Score, for_stored_width};
use crate::slices::{Slice, Stack};
use crate::tour::Side;

/// Each round samples the rootings that are left this many times more densely.
const REFINEMENT: u32 = 4;
/// Marks the ceiling of a position that has been scored.
const SCORED: u64 = u64::MAX;

/// The memory for scoring the rootings a sample at a time.
pub struct Sampler<'a> {
    /// For each position, a score that its rooting cannot exceed.
    ceilings: &'a mut [u64],
    starts: Stack<'a, u32>,
}

impl<'a> Sampler<'a> {
    pub fn new(positions: u32, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        Ok(Self {
            ceilings: arena.array(positions)?,
            starts: Stack::new(arena.array(positions)?),
        })
    }
}

impl Engine<'_> {
    /// Runs the program that completes A. Its lanes feed nothing but their own rootings.
    #[inline(never)]
    pub(super) fn run_last_pass(
        &self,
        sweeper: &mut Sweeper,
        side: Side,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let sampler = sweeper
            .sampler
            .take()
            .filter(|_| !crate::IS_COMPACT && !meter.is_rehearsing());
        let needs_no_table = || {
            sweeper
                .program
                .ops()
                .iter()
                .all(|op| matches!(op.action, Action::Row | Action::TapRootings))
        };
        if let (Some(sampler), Wanted::Best(least), Side::Right) = (sampler, self.wanted, side)
            && needs_no_table()
        {
            return self.sample_rootings(sweeper, sampler, least, meter);
        }
        let mut pass = self.pass(sweeper, side);
        if self.options.rooted {
            pass.blocks = Blocks::Around(pass.window.whole_line(side));
        }
        pass.run(&sweeper.workers, meter)
    }

    /// Scores the first of the best rootings, if it reaches `least`, and as few others as it can.
    fn sample_rootings(
        &self,
        sweeper: &Sweeper,
        mut sampler: Sampler,
        least: u64,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let (window, lanes) = (&sweeper.window, sweeper.routines.lanes);
        let all = (1..self.b.tour.edges() + 1)
            .map(|edge| self.largest_gain(edge))
            .fold(0, u64::saturating_add);
        sampler
            .ceilings
            .fill(all.min(self.gains.total - self.gains.floor));
        // The score to beat, and the first position at which a tie does not beat it.
        let (mut best, mut best_position) = (least, window.length);
        let mut stride = window.length;
        loop {
            let ceilings = &*sampler.ceilings;
            let open = (0..window.length).filter(|&position| {
                let ceiling = ceilings.at(position);
                ceiling != SCORED && (ceiling > best || ceiling == best && position < best_position)
            });
            let count = open.clone().count() as u32;
            if count == 0 {
                return Ok(());
            }
            // A sample is a whole number of blocks, spread evenly.
            let blocks = sweeper
                .routines
                .block_of(count.checked_div(stride).unwrap_or(count) + lanes - 1)
                .max(1);
            let size = count.min(blocks * lanes);
            sampler.starts.clear();
            let mut credit = count - 1;
            for position in open {
                credit += size;
                if credit >= count {
                    credit -= count;
                    sampler.starts.push(position);
                }
            }
            while sampler.starts.len() < blocks * lanes {
                sampler.starts.push(sampler.starts.last().unwrap_or(0));
            }
            let blocks = Blocks::Sampled(sampler.starts.as_slice());
            Pass {
                blocks,
                ..self.pass(sweeper, Side::Right)
            }
            .run(&sweeper.workers, meter)?;
            for &position in sampler.starts.as_slice() {
                let score = self.score_at(sweeper, position);
                if score > best || score == best && position < best_position {
                    (best, best_position) = (score, position);
                }
                sampler.ceilings.put(position, SCORED);
            }
            self.lower_ceilings(sweeper, Side::Right, sampler.ceilings);
            self.lower_ceilings(sweeper, Side::Left, sampler.ceilings);
            stride = count
                .checked_div(size)
                .unwrap_or(0)
                .div_ceil(REFINEMENT)
                .max(1);
        }
    }

    /// No pair with this edge of B gains more. By the last pass, every edge of A has had its gains.
    fn largest_gain(&self, edge: u32) -> u64 {
        for_stored_width!(self.matches.width, S => read(self.matches.spare_row::<S>(LARGEST_GAINS), edge - 1).widen())
    }

    fn score_at(&self, sweeper: &Sweeper, position: u32) -> u64 {
        let rooting = sweeper.window.rooting(Side::Right, position).unwrap_or(0);
        self.rootings.get(self.matches.width, rooting as usize)
    }

    /// Walks round the ring on one side, and bounds each position by the last scored one.
    fn lower_ceilings(&self, sweeper: &Sweeper, side: Side, ceilings: &mut [u64]) {
        let (window, b) = (&sweeper.window, self.b);
        let step = |position: u32| match side {
            Side::Right => (
                position,
                if position + 1 == window.length {
                    0
                } else {
                    position + 1
                },
            ),
            Side::Left => [position.checked_sub(1).unwrap_or(window.length - 1); 2].into(),
        };
        let mut position = (0..window.length)
            .find(|&position| ceilings.at(position) == SCORED)
            .unwrap_or(0);
        let (mut ceiling, mut walked) = (0, 0);
        for _ in 0..window.length {
            if ceilings.at(position) == SCORED {
                (ceiling, walked) = (self.score_at(sweeper, position), 0);
            } else {
                ceilings.put(position, ceilings.at(position).min(ceiling));
            }
            let (token, next): (u32, u32) = step(position);
            let seen = if side == Side::Right {
                token
            } else {
                window.mirror_token(token)
            };
            // An edge is dropped once, though the walk may pass both of its darts.
            if !(1..=walked).contains(&window.tokens(side).at(seen).back) {
                let edge = b.tour.edge(window.rooting(Side::Right, token).unwrap_or(0));
                ceiling = self.gains.total.min(ceiling + self.largest_gain(edge));
            }
            (position, walked) = (next, walked + 1);
        }
    }

    /// Scores the rootings at the tips of leaves, which no window has a position for.
    ///
    /// From there B is one edge with everything below it. Either that edge is matched with some
    /// edge of A, or it is not and the root's row has the score. Where only the best is wanted, that
    /// row may be lower: without the edge, the rooting at its other end does as well.
    pub(super) fn score_leaf_tips(&self, meter: &mut Meter) -> Result<(), Stop> {
        if self.options.rooted || meter.is_rehearsing() {
            return Ok(());
        }
        for_stored_width!(self.matches.width, S => self.score_leaf_tips_as::<S>(meter))
    }

    fn score_leaf_tips_as<S: Score>(&self, meter: &mut Meter) -> Result<(), Stop> {
        let (b, best) = (&self.b.tour, self.matches.spare_row::<S>(0));
        clear(best);
        for class in 0..self.matches.class_count {
            let up_darts = self.matches.class_row(class).get(b.edges() as usize + 1..);
            combine(best, up_darts.unwrap_or_default(), S::max);
            meter.tick(b.edges().into())?;
        }
        for leaf in (1..b.edges() + 1).filter(|&edge| b.below(edge) == 0) {
            write(
                self.rootings.scores::<S>(),
                b.inside(leaf).start,
                read(best, leaf - 1),
            );
        }
        Ok(())
    }
}
