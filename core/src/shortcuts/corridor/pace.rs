//! How far the search may go before it gives up. None of this affects a distance.

use super::Request;
use crate::base::error::Stop;
use crate::base::numbers::{product, quotient};
use crate::strings::Aligner;
use crate::tree::Mode;

/// Where the full algorithm has no room, it is taken to cost so many steps for each dart. A search
/// may then take so many on no evidence, since a refusal must be quick.
const STEPS_WITHOUT_RIVAL: u64 = 1 << 14;
const BRIEF_STEPS: u64 = 1 << 27;
/// In steps for each edge: spelling the trees; and the least that it takes to find a distance.
const SETUP_STEPS: u64 = 16;
const LEAST_STEPS: u64 = 200;
/// The most labels whose substitutions are listed.
const MOST_LABELS: u64 = 48;
/// Trees are near if they differ by at most the empty mapping's cost over this. Unrelated ones differ
/// by more than that cost over the next.
const NEAR: u64 = 10;
const UNRELATED: u64 = 4;
/// What surveys may take, as divisors of the full algorithm's cost: where the trees look near; where they
/// do not, but the strings would be followed to their end or past the limit; and on no evidence.
const SHARE_WHEN_NEAR: u64 = 3;
const SHARE_TO_THE_END: u64 = 8;
const SHARE_ON_CHANCE: u64 = 64;

/// Whether the search could save anything against a full algorithm of this cost.
pub fn is_worth_trying(rival: u64, edges: u32, has_bound: bool) -> bool {
    let least = if has_bound {
        4 * SETUP_STEPS
    } else {
        LEAST_STEPS
    };
    rival / 2 > least * u64::from(edges)
}

/// Whether a search that fails against a full algorithm of this cost is as quick as a refusal must be.
pub fn is_brief(rival: u64) -> bool {
    rival / SHARE_TO_THE_END <= 2 * BRIEF_STEPS
}

pub struct Pace<'a> {
    request: &'a Request<'a>,
    /// The driver's darts, and the follower's rootings.
    lines: u32,
    pub rootings: u32,
    /// Costs: of a typical deletion, a power of two; of the empty mapping; the most between near trees.
    pub typical: u64,
    total: u64,
    near: u64,
    pub rival: u64,
    /// The limit of the last survey, and the strings' distance as far as can be told.
    pub reach: u64,
    expected: u64,
}

impl<'a> Pace<'a> {
    pub fn new(request: &'a Request) -> Self {
        let [lines, darts] = request.trees.map(|tree| tree.tour.dart_count());
        let rival = (request.rival).unwrap_or(u64::from(lines) * STEPS_WITHOUT_RIVAL);
        let total = request.gains.total.min(request.gains.forbidden);
        Self {
            request,
            lines,
            rootings: if request.mode == Mode::Rooted {
                1
            } else {
                darts
            },
            typical: request.gains.typical_indel(),
            total,
            near: quotient(total, NEAR),
            rival: rival.min(1 << 60),
            reach: 0,
            expected: request.floor + request.floor / 2,
        }
    }

    pub fn setup(&self) -> u64 {
        SETUP_STEPS * u64::from(self.request.gains.operations())
    }

    /// The labels whose substitutions are worth listing.
    pub fn most_labels(&self) -> u32 {
        quotient(self.rival / 32, self.setup()).min(MOST_LABELS) as u32
    }

    /// The darts that a cost would delete.
    pub fn darts_for(&self, cost: u64) -> u32 {
        (product(2, cost) >> self.typical.trailing_zeros()).min(4 * u64::from(self.lines)) as u32
    }

    /// The rootings that a survey takes at a time: at most a quarter, so that most darts have one
    /// direction; and not many more than the width that they need anyway.
    pub fn stretch(&self, reach: u64) -> u32 {
        let wide_enough = (4 * self.darts_for(reach)).max(1024);
        wide_enough.min(self.rootings.div_ceil(4)).max(1)
    }

    /// About the steps of a survey: along the best alignment, and from the wrong rootings until it fails.
    fn steps(&self, reach: u64) -> u64 {
        let (cells, stretch) = (self.darts_for(reach), self.stretch(reach));
        let area = product(self.lines.into(), cells.into());
        let lines =
            |distance| quotient(area, self.darts_for(distance).max(cells).max(1).into()) as u32;
        let wrong = lines(self.expected.max(self.total / UNRELATED));
        let stretches = self.rootings.div_ceil(stretch) * u32::from(self.rootings > 1);
        let along_best = Aligner::steps_for(lines(self.expected), cells);
        along_best + product(Aligner::steps_for(wrong, stretch + cells), stretches.into())
    }

    /// Notes that the last survey failed after so many lines.
    pub fn failed_at(&mut self, line: u32) {
        let darts = product(self.darts_for(self.reach).into(), self.lines.into());
        self.expected = (product(quotient(darts, line.into()), self.typical) / 2).min(self.total);
    }

    fn share(&self, share: u64) -> u64 {
        let brief = (BRIEF_STEPS + self.setup()).min(self.rival / 16);
        let is_blind = self.request.rival.is_none() && share > SHARE_WHEN_NEAR;
        if is_blind {
            brief
        } else {
            quotient(self.rival, share)
        }
    }

    /// Chooses the next reach, and returns the steps that may have been spent when its survey ends.
    pub fn advance(&mut self, limit: u64, spent: u64) -> Result<u64, Stop> {
        // The lines of a long tour cost as much as some dozens of their cells.
        let least = product(self.typical, (self.lines / 256).clamp(8, 32).into());
        let least = least.max(self.reach + self.reach / 2).min(limit);
        let goal = (self.expected + self.expected / 4).max(least).min(limit);
        let mut allowed = match self.expected <= self.near {
            true => self.share(SHARE_WHEN_NEAR),
            false if self.request.wants_near && goal < limit => 0,
            false => self.share(SHARE_TO_THE_END),
        };
        let fits = |reach, allowed| spent.saturating_add(self.steps(reach)) <= allowed;
        let (on_chance, further) = (
            self.share(SHARE_ON_CHANCE),
            product(self.reach, 3).min(limit),
        );
        (self.reach, allowed) = match (self.reach, fits(goal, allowed)) {
            (0, true) if goal == limit || fits(goal, on_chance) => (goal, allowed),
            // A low floor is no evidence that the trees are near, so a dear survey waits for a pace.
            (0, true) if fits(least, allowed / 4) => (least, allowed),
            (last @ 1.., true) => (goal.min(product(last, 16)), allowed),
            // A pace over few lines says little: edits may crowd at the start.
            (1.., false) if fits(further, on_chance) => (further, on_chance),
            _ => return Err(Stop::Exhausted),
        };
        Ok(allowed + allowed / 2)
    }

    /// The steps for a first mapping, where the strings are `floor` apart.
    pub fn for_guess(&self, floor: u64) -> u64 {
        let is_unwanted = self.request.wants_near && floor / 2 > self.near;
        let share = if floor <= self.near { 2 } else { 8 };
        u64::from(!is_unwanted) * quotient(self.rival, share)
    }

    /// Whether the strings fall so far short of a mapping that its corridors are not worth finding.
    pub fn is_hopeless(&self, floor: u64, limit: u64) -> bool {
        let is_wide = self.darts_for(limit.saturating_sub(floor)) > self.lines / 6;
        is_wide && self.steps(limit) > self.rival / SHARE_ON_CHANCE
    }
}
