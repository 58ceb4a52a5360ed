//! The steps of a comparison that may spare it the full algorithm.

use super::options::Options;
use super::output::Found;
use super::prepared::Input;
use super::routes::Estimate;
use super::standing::Standing;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::cost::{Gains, Operand};
use crate::shortcuts::equal::Equality;
use crate::shortcuts::similar::{self, Search, Verdict};
use crate::shortcuts::{Shortcut, counts};
use crate::tree::Direction;

/// Two priced trees, and how to compare them.
pub struct Job<'a> {
    pub gains: &'a Gains<'a>,
    pub options: &'a Options<'a>,
    pub inputs: &'a [Input<'a>; 2],
    /// A and B, each at its own root.
    pub trees: [Operand<'a>; 2],
    pub space: Space,
}

/// What the workspace is sure to hold.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Space {
    NoPlan,
    /// It has the size that these trees need.
    Klein,
    /// It has the stated minimum.
    EveryPlan,
}

impl Job<'_> {
    #[inline(always)]
    pub fn has(&self, shortcut: Shortcut) -> bool {
        self.options.shortcuts().has(shortcut)
    }

    fn is_worth_searching(&self, full_cost: u64) -> bool {
        similar::is_worth_trying(
            full_cost,
            self.gains.operations(),
            self.options.max_distance,
        )
    }

    /// Settles the comparison if a tree is empty or the two are equal.
    pub fn settle_trivial(
        &self,
        equality: Option<Equality>,
        standing: &mut Standing,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let mut is_settled = self.gains.a.edges.is_empty() || self.gains.b.edges.is_empty();
        if is_settled {
            standing.improve(0, Direction::Forward)?;
        } else if let Some(equality) = equality {
            standing.improve(self.gains.total, equality.direction)?;
            standing
                .output
                .take(Found::Equal(&self.trees, equality), meter, arena)?;
            // B itself could still tie with an equal reflection, by edits that cost nothing.
            is_settled = !self.gains.has_free_edits;
        }
        if is_settled {
            standing.settle(Direction::Forward);
            standing.settle(Direction::Mirrored);
        }
        Ok(())
    }

    /// Raises the floor, where a bound or the search for similar trees could use that.
    #[inline(never)]
    pub fn raise_floor(&self, estimate: &Estimate, standing: &mut Standing, arena: &mut Arena) {
        let has_use = self.options.has_bound() || self.is_worth_searching(estimate.cost());
        if !self.has(Shortcut::Counts) || !has_use {
            return;
        }
        let (arena, [a, b]) = (&mut arena.scope(), self.inputs);
        if !self.gains.counts_operations() {
            standing.floor = counts::by_weights(self.gains);
        } else if let (Ok(a), Ok(b)) = (a.labels(arena), b.labels(arena)) {
            standing.floor = counts::by_labels(self.gains, [a, b]);
        }
    }

    /// Tries the search for similar trees, against a full algorithm of this cost, or against none.
    #[inline(never)]
    pub fn search_similar(
        &self,
        full_cost: Option<u64>,
        standing: &mut Standing,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let is_worth_trying = full_cost.is_none_or(|cost| self.is_worth_searching(cost));
        if !self.has(Shortcut::Similar) || standing.output.wants_every_rooting() || !is_worth_trying
        {
            return Ok(());
        }
        // Forward is tried again if the mirrored search has lowered the limit.
        let attempts = self
            .options
            .directions()
            .iter()
            .chain(&[Direction::Forward]);
        for (attempt, &direction) in attempts.enumerate() {
            let is_repeat = attempt > 0 && direction == Direction::Forward;
            if !standing.is_open(direction)
                || is_repeat && standing.direction() == Direction::Forward
            {
                continue;
            }
            let search = Search {
                gains: self.gains,
                a: &self.trees[0],
                b: &self.trees[1],
                mode: self.options.mode(),
                has_bound: self.options.has_bound(),
                floor: standing.floor,
                direction,
                full_cost,
            };
            if similar::search(&search, standing, meter, arena)? == Verdict::Settled {
                standing.settle(direction);
            }
        }
        Ok(())
    }
}
