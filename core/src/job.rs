//! One comparison: the shortcuts first, then the full algorithm, for B and perhaps its reflection.

use crate::arena::Arena;
use crate::engine::{Solved, Wanted};
use crate::error::{Stop, in_place};
use crate::gains::{Gains, Operand};
use crate::meter::Meter;
use crate::plan::Plan;
use crate::similar::{self, Band, Direction, Equality, Incumbent, Search, Verdict};
use crate::{Algorithm, Options, Outcome, Report};

/// Recovers mappings. It is called through a pointer, so that a program which asks only for
/// distances links none of it.
pub trait Tracer {
    fn trace_table(
        &mut self,
        solved: &Solved,
        rooting: u32,
        gains: &Gains,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop>;
    fn trace_band(&mut self, band: &mut Band, meter: &mut Meter) -> Result<(), Stop>;
    fn trace_equal(
        &mut self,
        a: &Operand,
        b: &Operand,
        equality: Equality,
        arena: &mut Arena,
    ) -> Result<(), Stop>;
}

/// The tracer of a caller who wants no mapping.
pub struct Untraced;

impl Tracer for Untraced {
    fn trace_table(
        &mut self,
        _: &Solved,
        _: u32,
        _: &Gains,
        _: &mut Meter,
        _: &mut Arena,
    ) -> Result<(), Stop> {
        Ok(())
    }

    fn trace_band(&mut self, _: &mut Band, _: &mut Meter) -> Result<(), Stop> {
        Ok(())
    }

    fn trace_equal(
        &mut self,
        _: &Operand,
        _: &Operand,
        _: Equality,
        _: &mut Arena,
    ) -> Result<(), Stop> {
        Ok(())
    }
}

/// The cheapest mapping so far, and what another must beat.
struct Standing {
    /// The cost of the empty mapping.
    total: u64,
    /// No mapping costs less. It is 0 for an algorithm asked for by name, which must run.
    floor: u64,
    /// The dearest mapping that is finite and within the caller's bound.
    bound: u64,
    best: Option<(u64, Direction)>,
}

impl Standing {
    /// The dearest mapping that would improve on the best, if any would. B wins a tie with its reflection.
    fn limit(&self, direction: Direction) -> Option<u64> {
        let limit = match self.best {
            Some((cost, holder)) => cost.checked_sub(u64::from(direction >= holder))?,
            None => self.bound,
        };
        (limit >= self.floor).then_some(limit)
    }

    /// Takes a mapping of this score as the best, if it is.
    fn offer(&mut self, score: u64, direction: Direction) -> Result<bool, Stop> {
        let cost = self.total.checked_sub(score).ok_or(Stop::Inconsistent)?;
        let improves = self.limit(direction).is_some_and(|limit| cost <= limit);
        if improves {
            self.best = Some((cost, direction));
        }
        Ok(improves)
    }

    fn is_mirrored(&self) -> bool {
        matches!(self.best, Some((_, Direction::Reflected)))
    }
}

/// The standing as the search for similar trees sees it.
struct Contest<'a>(&'a mut Standing, &'a mut dyn Tracer);

impl Incumbent for Contest<'_> {
    fn limit(&self, direction: Direction) -> Option<u64> {
        self.0.limit(direction)
    }

    fn offer(
        &mut self,
        score: u64,
        direction: Direction,
        band: &mut Band,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        if self.0.offer(score, direction)? {
            self.1.trace_band(band, meter)?;
        }
        Ok(())
    }
}

/// Whether the workspace holds the full algorithm.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Room {
    Full,
    ShortcutsOnly,
}

/// Whether the shortcuts for equal and similar trees may run.
pub fn allows_shortcuts(options: &Options) -> bool {
    #[cfg(feature = "switches")]
    if options.switched_off & 1 == 1 {
        return false;
    }
    options.algorithm == Algorithm::Auto && options.forced_limit().is_none()
}

pub struct Job<'a, 'm> {
    pub gains: &'a Gains<'a>,
    pub options: &'a Options<'a>,
    pub a: &'a Operand<'a>,
    pub b: &'a Operand<'a>,
    meter: &'a mut Meter<'m>,
    room: Room,
    equality: Option<Equality>,
    standing: Standing,
    /// The largest cost on which an answer rests: a distance, or a bound that was exceeded.
    largest_answer: f64,
}

impl<'a, 'm> Job<'a, 'm> {
    pub fn new(
        gains: &'a Gains<'a>,
        options: &'a Options<'a>,
        [a, b]: [&'a Operand<'a>; 2],
        meter: &'a mut Meter<'m>,
        room: Room,
        equality: Option<Equality>,
    ) -> Self {
        let finite = gains.total.min(gains.forbidden - 1);
        let bound = options
            .max_distance
            .map_or(finite, |bound| finite.min(gains.scale.units_within(bound)));
        Self {
            gains,
            options,
            a,
            b,
            meter,
            room,
            equality,
            standing: Standing {
                total: gains.total,
                floor: if options.algorithm == Algorithm::Auto {
                    gains.floor
                } else {
                    0
                },
                bound,
                best: None,
            },
            largest_answer: 0.0,
        }
    }

    fn has_empty_tree(&self) -> bool {
        self.a.tour.edges() == 0 || self.b.tour.edges() == 0
    }

    fn has_bound(&self) -> bool {
        self.options.max_distance.is_some_and(f64::is_finite)
    }

    /// Finds the distance.
    pub fn find_best(&mut self, tracer: &mut dyn Tracer, arena: &mut Arena) -> Result<(), Stop> {
        if self.has_empty_tree() {
            return self.standing.offer(0, Direction::Direct).map(drop);
        }
        if let Some(equality) = self.equality {
            self.standing.offer(self.gains.total, equality.direction)?;
            tracer.trace_equal(self.a, self.b, equality, arena)?;
            // B itself could still tie with an equal reflection, by edits that cost nothing.
            if equality.direction == Direction::Direct || !self.gains.has_free_edits {
                return Ok(());
            }
        }
        let mut verdicts = [Verdict::Open; 2];
        if self.room == Room::ShortcutsOnly {
            verdicts = self.search(None, tracer, arena)?;
        }
        for direction in Direction::allowed(self.options) {
            let open_limit = |job: &Self, verdicts: [Verdict; 2]| {
                let is_open = verdicts[direction as usize] == Verdict::Open;
                job.standing.limit(direction).filter(|_| is_open)
            };
            if open_limit(self, verdicts).is_none() {
                continue;
            }
            if self.room == Room::ShortcutsOnly {
                return Err(Stop::Exhausted);
            }
            let arena = &mut arena.scope();
            let mirrored = direction == Direction::Reflected;
            in_place!(let plan = Plan::new(self.a, self.b, mirrored, false, self.gains, self.options, arena));
            if !mirrored {
                verdicts = self.search(Some(plan.cost), tracer, arena)?;
            }
            let Some(limit) = open_limit(self, verdicts) else {
                continue;
            };
            let wanted = Wanted::Best(self.gains.total - limit);
            in_place!(let solved = plan.run(wanted, self.gains, self.options, self.meter, arena));
            let rooting = solved.best_rooting();
            if self.standing.offer(solved.score(rooting), direction)? {
                tracer.trace_table(solved, rooting, self.gains, self.meter, arena)?;
            }
        }
        Ok(())
    }

    /// Tries the search for similar trees, and gives its verdict on each direction.
    fn search(
        &mut self,
        full_cost: Option<u64>,
        tracer: &mut dyn Tracer,
        arena: &mut Arena,
    ) -> Result<[Verdict; 2], Stop> {
        let mut verdicts = [Verdict::Open; 2];
        if !allows_shortcuts(self.options) {
            return Ok(verdicts);
        }
        let mut run = |direction, standing: &mut Standing| {
            let search = Search {
                gains: self.gains,
                a: self.a,
                b: self.b,
                options: self.options,
                direction,
                full_cost,
            };
            similar::search(&search, &mut Contest(standing, tracer), self.meter, arena)
        };
        let [direct, reflected] = &mut verdicts;
        *direct = run(Direction::Direct, &mut self.standing)?;
        if self.options.mirror {
            *reflected = run(Direction::Reflected, &mut self.standing)?;
            // A near reflection is a bound under which B itself may be settled after all.
            if *direct == Verdict::Open && self.standing.is_mirrored() {
                *direct = run(Direction::Direct, &mut self.standing)?;
            }
        }
        Ok(verdicts)
    }

    /// Finds the distance at every rooting of B.
    pub fn find_all(&mut self, distances: &mut [f64], arena: &mut Arena) -> Result<(), Stop> {
        if self.room == Room::ShortcutsOnly {
            return Err(Stop::Exhausted);
        }
        let (gains, bound) = (self.gains, self.standing.bound);
        let distance = |score: u64| {
            gains
                .total
                .checked_sub(score)
                .filter(|&cost| cost <= bound)
                .map_or(f64::INFINITY, |cost| gains.scale.cost(cost))
        };
        distances.fill(distance(0));
        if self.has_empty_tree() || self.standing.limit(Direction::Direct).is_none() {
            return self.standing.offer(0, Direction::Direct).map(drop);
        }
        for direction in Direction::allowed(self.options) {
            let arena = &mut arena.scope();
            let mirrored = direction == Direction::Reflected;
            in_place!(let plan = Plan::new(self.a, self.b, mirrored, true, gains, self.options, arena));
            in_place!(let solved = plan.run(Wanted::Every, gains, self.options, self.meter, arena));
            self.standing
                .offer(solved.score(solved.best_rooting()), direction)?;
            for (rooting, entry) in (0..).zip(&mut *distances) {
                let found = distance(solved.score(if mirrored {
                    self.b.tour.wrap(self.b.tour.darts() - rooting)
                } else {
                    rooting
                }));
                if found < *entry {
                    *entry = found;
                }
            }
        }
        for &entry in &*distances {
            self.rest_on(Some(entry).filter(|entry| entry.is_finite()));
        }
        Ok(())
    }

    /// Notes an answer: a distance, or that there is none within the bound.
    fn rest_on(&mut self, distance: Option<f64>) {
        let bound = self.options.max_distance.filter(|_| self.has_bound());
        if let Some(answer) = distance
            .or(bound)
            .filter(|&answer| answer > self.largest_answer)
        {
            self.largest_answer = answer;
        }
    }

    /// After [`report`](Self::report): a ceiling under which the answers are worth finding again.
    pub fn lower_ceiling(&self) -> Option<f64> {
        self.standing.best?;
        self.gains
            .scale
            .lower_ceiling(self.largest_answer, self.operations())
    }

    /// The most operations in a mapping.
    fn operations(&self) -> u32 {
        self.a.tour.edges() + self.b.tour.edges()
    }

    pub fn report(&mut self) -> Result<Report, Stop> {
        self.meter.finish()?;
        let (scale, cost) = (self.gains.scale, self.standing.best.map(|(cost, _)| cost));
        let distance = cost.map(|cost| scale.cost(cost));
        self.rest_on(distance);
        Ok(Report {
            outcome: match distance {
                Some(distance) => Outcome::Distance(distance),
                None if self.has_bound() => Outcome::Exceeded,
                None => Outcome::NoFiniteEdit,
            },
            normalized: cost.map(|cost| self.gains.normalized(cost)),
            error_bound: scale.error_bound(self.largest_answer, self.operations()),
            mirrored: self.standing.is_mirrored(),
            cells: self.meter.done(),
        })
    }
}
