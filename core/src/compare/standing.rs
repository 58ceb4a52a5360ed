//! The cheapest mapping so far, and what another must beat.

use super::options::Options;
use super::output::{Found, Output};
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::report::{Outcome, Report};
use crate::base::width::Width;
use crate::cost::Gains;
use crate::engine::Confined;
use crate::shortcuts::corridor::Incumbent;
use crate::tree::Direction;

pub struct Standing<'a, 'w> {
    gains: &'a Gains<'a>,
    pub output: &'a mut dyn Output<'w>,
    /// No mapping costs less.
    pub floor: u64,
    /// The dearest mapping that is finite and within the caller's bound.
    bound: u64,
    best: Option<(u64, Direction)>,
    /// For each direction, whether a mapping that beats the best may remain.
    is_unsettled: [bool; 2],
}

impl<'a, 'w> Standing<'a, 'w> {
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn new(gains: &'a Gains<'a>, options: &Options, output: &'a mut dyn Output<'w>) -> Self {
        let within = options
            .max_distance
            .map_or(u64::MAX, |bound| gains.scale.units_within(bound));
        let bound = gains.total.min(gains.forbidden - 1).min(within);
        output.start(gains, bound);
        Self {
            gains,
            output,
            floor: 0,
            bound,
            best: None,
            is_unsettled: [true, options.mirror],
        }
    }

    pub fn settle(&mut self, direction: Direction) {
        self.is_unsettled[direction as usize & 1] = false;
    }

    /// Whether work in this direction could change an answer.
    pub fn is_open(&self, direction: Direction) -> bool {
        match self.output.wants_every_rooting() {
            true => self.is_unsettled[direction as usize & 1] && self.bound >= self.floor,
            false => self.limit(direction).is_some(),
        }
    }

    pub fn has_open_direction(&self) -> bool {
        self.is_open(Direction::Forward) || self.is_open(Direction::Mirrored)
    }

    /// Takes a mapping of this score as the best, if it is, and says so.
    pub fn improve(&mut self, score: u64, direction: Direction) -> Result<bool, Stop> {
        let cost = self
            .gains
            .total
            .checked_sub(score)
            .ok_or(Stop::Inconsistent)?;
        let improves = self.limit(direction).is_some_and(|limit| cost <= limit);
        if improves {
            self.best = Some((cost, direction));
        }
        Ok(improves)
    }

    /// Whether a table for a driver and a follower of these sizes could be traced in the arena.
    #[inline(always)]
    pub fn check_room(&self, edges: [u32; 2], width: Width, arena: &Arena) -> Result<(), Stop> {
        let fits = self.output.bytes(edges, width) <= arena.remaining();
        fits.then_some(()).ok_or(Stop::Exhausted)
    }

    pub fn has_mapping(&self) -> bool {
        self.best.is_some()
    }

    pub fn direction(&self) -> Direction {
        self.best
            .map_or(Direction::Forward, |(_, direction)| direction)
    }

    /// The report, and the largest cost that an answer rests on: `other_answers`, the distance, or
    /// the bound that it exceeds.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn report(&self, options: &Options, other_answers: f64, cells: u64) -> (Report, f64) {
        let (gains, cost) = (self.gains, self.best.map(|(cost, _)| cost));
        let distance = cost.map(|cost| gains.scale.cost(cost));
        let answer = distance.or(options.max_distance.filter(|_| options.has_bound()));
        let largest = answer
            .filter(|&answer| answer > other_answers)
            .unwrap_or(other_answers);
        let report = Report {
            outcome: match distance {
                Some(distance) => Outcome::Distance(distance),
                None if options.has_bound() => Outcome::Exceeded,
                None => Outcome::NoFiniteEdit,
            },
            normalized: cost.map(|cost| gains.normalized(cost)),
            error_bound: gains.scale.error_bound(largest, gains.operations()),
            mirrored: self.direction() == Direction::Mirrored,
            cells,
        };
        (report, largest)
    }
}

impl Incumbent for Standing<'_, '_> {
    /// B wins a tie with its reflection.
    fn limit(&self, direction: Direction) -> Option<u64> {
        let limit = match self.best {
            Some((cost, holder)) => cost.checked_sub(u64::from(direction >= holder))?,
            None => self.bound,
        };
        (limit >= self.floor && self.is_unsettled[direction as usize & 1]).then_some(limit)
    }

    fn offer(
        &mut self,
        found: &Confined,
        direction: Direction,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        if arena.remaining() < self.output.bytes_beside(found) {
            return Err(Stop::Exhausted);
        }
        if self.improve(found.score, direction)? {
            self.output.take(Found::Corridor(found), meter, arena)?;
        }
        Ok(())
    }
}
