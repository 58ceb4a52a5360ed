//! The steps of a comparison that may spare it the full algorithm.

use super::options::Options;
use super::output::Found;
use super::prepared::Input;
use super::standing::Standing;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::cost::{Gains, Operand};
use crate::shortcuts::corridor::{self, Request};
use crate::shortcuts::equal::Equality;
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

/// Which tree drives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lead {
    A,
    B,
}

impl Lead {
    pub fn other(self) -> Self {
        if self == Self::A { Self::B } else { Self::A }
    }

    /// The driver's, then the follower's.
    pub fn order<T>(self, [a, b]: [T; 2]) -> [T; 2] {
        if self == Self::A { [a, b] } else { [b, a] }
    }

    pub fn order_of<T>(self, [a, b]: &[T; 2]) -> [&T; 2] {
        self.order([a, b])
    }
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

    pub fn sizes(&self) -> [u32; 2] {
        let [a, b] = &self.trees;
        [a.tour.edge_count(), b.tour.edge_count()]
    }

    /// The larger tree, or A.
    pub fn larger(&self) -> Lead {
        let [n, m] = self.sizes();
        if m > n { Lead::B } else { Lead::A }
    }

    fn is_worth_searching(&self, rival: u64) -> bool {
        corridor::is_worth_trying(rival, self.gains.operations(), self.options.has_bound())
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

    /// Raises the floor, where a bound or the corridor could use that.
    #[inline(never)]
    pub fn raise_floor(&self, rival: u64, standing: &mut Standing, arena: &mut Arena) {
        let has_use = self.options.has_bound() || self.is_worth_searching(rival);
        if !self.has(Shortcut::Counts) || !has_use {
            return;
        }
        let (arena, [a, b]) = (&mut arena.scope(), self.inputs);
        if !self.gains.depends_on_labels_alone() {
            standing.floor = counts::by_weights(self.gains);
        } else if let (Ok(a), Ok(b)) = (a.labels(arena), b.labels(arena)) {
            standing.floor = counts::by_labels(self.gains, [&a, &b]);
        }
    }

    /// Tries the corridor, against a full algorithm of this cost, or against none.
    #[inline(never)]
    pub fn search_corridors(
        &self,
        rival: Option<u64>,
        standing: &mut Standing,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        if !self.has(Shortcut::Corridor) || standing.output.wants_every_rooting() {
            return Ok(());
        }
        let is_thrifty = self.has(Shortcut::Thrift);
        let rival = if is_thrifty { rival } else { Some(1 << 40) };
        if !rival.is_none_or(|cost| self.is_worth_searching(cost)) {
            return Ok(());
        }
        // The reflection may be near where B itself is not, and then leaves little of B to search.
        let first = self.options.mirror.then_some((Direction::Forward, true));
        let others = [(Direction::Mirrored, false), (Direction::Forward, false)];
        for (direction, wants_near) in first.into_iter().chain(others) {
            let request = Request {
                gains: self.gains,
                trees: self.larger().order_of(&self.trees),
                mode: self.options.mode(),
                kernel: self.options.kernel,
                direction,
                floor: standing.floor,
                rival,
                // Where no plan may fit, a refusal must be quick.
                wants_near: wants_near || self.space == Space::NoPlan && is_thrifty,
            };
            match corridor::search(&request, standing, meter, arena) {
                Ok(()) => standing.settle(direction),
                Err(Stop::Exhausted) => {}
                Err(stop) => return Err(stop),
            }
        }
        Ok(())
    }
}
