//! How far the strings are followed, and what a corridor costs. None of this affects a distance.

use crate::base::error::Stop;
use crate::base::numbers::{product, quotient};
use crate::base::slices::Span;
use crate::strings::Aligner;
use crate::tree::Tour;

/// Where the full algorithm has no room, it is taken to cost so many steps for each edge. A search
/// may then take so many on no evidence, since a refusal must be quick.
const STEPS_WITHOUT_RIVAL: u64 = 1 << 14;
const BRIEF_STEPS: u64 = 1 << 27;
/// In steps for each edge: spelling the trees; and the least that it takes to find a distance.
pub const SETUP_STEPS: u64 = 16;
const LEAST_STEPS: u64 = 200;
/// Trees are near if they differ by at most the empty mapping's cost over this. Unrelated ones differ
/// by more than that cost over the next.
const NEAR: u64 = 10;
const UNRELATED: u64 = 4;
/// What surveys may take, as divisors of the full algorithm's cost: where the trees look near; where they
/// do not, but the strings would be followed to their end or past the limit; and on no evidence.
const SHARE_WHEN_NEAR: u64 = 3;
const SHARE_TO_THE_END: u64 = 6;
const SHARE_ON_CHANCE: u64 = 64;
/// In steps: a table of a corridor besides its vectors, and one of those.
const TABLE_STEPS: u64 = 80;
const VECTOR_STEPS: u64 = 3;

/// Whether the search could save anything against a full algorithm of this cost.
pub fn is_worth_trying(rival: u64, edges: u32, has_bound: bool) -> bool {
    rival
        > u64::from(edges)
            * if has_bound {
                8 * SETUP_STEPS
            } else {
                2 * LEAST_STEPS
            }
}

/// Whether a search that fails against a full algorithm of this cost is as quick as a refusal must be.
pub fn is_brief(rival: u64) -> bool {
    rival / SHARE_TO_THE_END <= 2 * BRIEF_STEPS
}

#[derive(Default)]
pub struct Pace {
    /// The driver's darts, and the follower's rootings.
    pub lines: u32,
    pub rootings: u32,
    /// The costs of a typical deletion, and of the empty mapping.
    pub typical: u64,
    pub total: u64,
    pub rival: Option<u64>,
    pub wants_near: bool,
    /// The limit of the last survey, and the strings' distance as far as can be told.
    pub reach: u64,
    pub expected: u64,
}

impl Pace {
    pub fn rival(&self) -> u64 {
        self.rival
            .unwrap_or(u64::from(self.lines) * STEPS_WITHOUT_RIVAL)
    }

    /// The darts that a cost would delete.
    pub fn darts_for(&self, cost: u64) -> u32 {
        quotient(2 * cost, self.typical).min(4 * u64::from(self.lines)) as u32
    }

    /// The rootings that a survey takes at a time: at most a quarter, so that most darts have one
    /// direction; and not many more than the width that they need anyway.
    pub fn stretch(&self, reach: u64) -> u32 {
        (4 * self.darts_for(reach))
            .max(1024)
            .min(self.rootings.div_ceil(4))
            .max(1)
    }

    /// About the steps of a survey: along the best alignment, and from the wrong rootings until it fails.
    pub fn steps(&self, reach: u64) -> u64 {
        let (cells, stretch) = (self.darts_for(reach), self.stretch(reach));
        let lines = |distance| {
            let whole = self.darts_for(distance).max(cells).into();
            quotient(product(self.lines.into(), cells.into()), whole).min(self.lines.into()) as u32
        };
        let wrong = Aligner::steps_for(
            lines(self.expected.max(self.total / UNRELATED)),
            stretch + cells,
        );
        let stretches = if self.rootings > 1 {
            self.rootings.div_ceil(stretch)
        } else {
            0
        };
        Aligner::steps_for(lines(self.expected), cells) + product(wrong, stretches.into())
    }

    /// Whether to go on with trees whose strings are this far apart.
    pub fn accepts(&self, floor: u64) -> bool {
        !self.wants_near || floor / 2 <= self.total / NEAR
    }

    /// Notes that the last survey failed after so many lines.
    pub fn failed_at(&mut self, line: u32) {
        let laps = quotient(64 * u64::from(self.lines), line.into());
        self.expected = product(self.reach / 64, laps)
            .saturating_add(self.reach % 64 * laps.min(1 << 32) / 64)
            .min(self.total);
    }

    /// Chooses the next reach, and returns the steps that may have been spent when its survey ends.
    pub fn advance(&mut self, limit: u64, spent: u64) -> Result<u64, Stop> {
        let is_near = self.expected <= self.total / NEAR;
        let share = |share: u64| match self.rival {
            None if share > SHARE_WHEN_NEAR => {
                (BRIEF_STEPS + SETUP_STEPS * u64::from(self.lines)).min(self.rival() / 16)
            }
            _ => self.rival() / share,
        };
        // The lines of a long tour cost as much as some dozens of their cells.
        let least = product(self.typical, (self.lines / 256).clamp(8, 32).into())
            .max(self.reach + self.reach / 2);
        let goal = (self.expected + self.expected / 4).max(least).min(limit);
        let allowed = match is_near {
            true => share(SHARE_WHEN_NEAR),
            false if self.wants_near && goal < limit => 0,
            false => share(SHARE_TO_THE_END),
        };
        let is_within = |reach, allowed| spent.saturating_add(self.steps(reach)) <= allowed;
        let (on_chance, further) = (share(SHARE_ON_CHANCE), product(self.reach, 3).min(limit));
        let (reach, allowed) = match self.reach {
            // A low floor is no evidence that the trees are near, so a dear survey waits for a pace.
            0 if is_within(goal, on_chance) || goal == limit && is_within(goal, allowed) => {
                (goal, allowed.max(on_chance))
            }
            0 if is_within(goal, allowed) && is_within(least, allowed / 4) => (least, allowed),
            1.. if is_within(goal, allowed) => (goal.min(product(self.reach, 16)), allowed),
            // A pace over few lines says little: edits may crowd at the start.
            1.. if is_within(further, on_chance) => (further, on_chance),
            _ => return Err(Stop::Exhausted),
        };
        self.reach = reach;
        Ok(allowed + allowed / 2)
    }
}

/// What filling a corridor takes.
#[derive(Clone, Copy, Default)]
pub struct Work {
    pub steps: u64,
    /// Those of the steps that a narrower corridor would spare.
    pub by_width: u64,
    /// The pairs of edges whose gain is asked for.
    pub pairs: u64,
}

impl Work {
    /// About the tables in any corridor: one for each edge and each light edge above it, and two for a turn.
    pub fn tables(driver: &Tour) -> u64 {
        let of_edge = |vertex| {
            let (parent, below) = (driver.parent(vertex), driver.below(vertex));
            match 2 * (below + 1) > driver.below(parent) {
                true => 2 * u64::from(below + 1 < driver.below(parent)),
                false => below.into(),
            }
        };
        driver.vertices().skip(1).map(of_edge).sum::<u64>() + u64::from(driver.edge_count())
    }

    pub fn of(spans: &[Span], tables: u64, lanes: u32) -> Self {
        let (mut vectors, mut arcs) = (0, 0);
        for width in spans.iter().map(|cells| cells.len() / 2 + 1) {
            vectors += u64::from(width) * u64::from((width + lanes) >> lanes.trailing_zeros());
            arcs += u64::from(width);
        }
        let each = quotient(product(VECTOR_STEPS, vectors), spans.len() as u64);
        let by_width = product(tables, each).min(1 << 62) + 2 * arcs;
        Self {
            steps: by_width + tables * TABLE_STEPS,
            by_width,
            pairs: arcs / 2,
        }
    }
}
