//! One comparison: the shortcuts first, then the full algorithm, for B and perhaps its reflection.

use crate::arena::Arena;
use crate::engine::{Solved, Wanted};
use crate::error::{Stop, in_place};
use crate::gains::{Gains, Operand};
use crate::meter::Meter;
use crate::plan::Plan;
use crate::similar::{self, Band};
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
}

/// The cheapest mapping so far.
#[derive(Clone, Copy)]
struct Best {
    cost: u64,
    mirrored: bool,
}

pub struct Job<'a> {
    pub gains: &'a Gains<'a>,
    pub options: &'a Options<'a>,
    pub a: &'a Operand<'a>,
    pub b: &'a Operand<'a>,
    pub meter: Meter<'a>,
    /// The dearest mapping that is finite and within the caller's bound.
    bound: u64,
    best: Option<Best>,
}

impl<'a> Job<'a> {
    pub fn new(
        gains: &'a Gains<'a>,
        options: &'a Options<'a>,
        a: &'a Operand<'a>,
        b: &'a Operand<'a>,
        meter: Meter<'a>,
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
            bound,
            best: None,
        }
    }

    /// The dearest mapping that would improve on the best, if any would. B wins a tie with its reflection.
    pub fn limit(&self, mirrored: bool) -> Option<u64> {
        let limit = match self.best {
            Some(best) => best
                .cost
                .checked_sub(u64::from(mirrored || !best.mirrored))?,
            None => self.bound,
        };
        (limit >= self.gains.floor || self.options.algorithm != Algorithm::Auto).then_some(limit)
    }

    /// Takes a mapping of this score as the best, if it is.
    pub fn offer(&mut self, score: u64, mirrored: bool) -> Result<bool, Stop> {
        let cost = self
            .gains
            .total
            .checked_sub(score)
            .ok_or(Stop::Inconsistent)?;
        let improves = self.limit(mirrored).is_some_and(|limit| cost <= limit);
        if improves {
            self.best = Some(Best { cost, mirrored });
        }
        Ok(improves)
    }

    fn directions(&self) -> impl Iterator<Item = bool> + use<> {
        [false, true]
            .into_iter()
            .take(1 + usize::from(self.options.mirror))
    }

    fn has_empty_tree(&self) -> bool {
        self.a.tour.edges() == 0 || self.b.tour.edges() == 0
    }

    /// Finds the distance. Without `has_room`, only the shortcuts are tried.
    pub fn find_best(
        &mut self,
        has_room: bool,
        tracer: &mut dyn Tracer,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        if self.has_empty_tree() {
            return self.offer(0, false).map(drop);
        }
        let mut open = [true, self.options.mirror];
        if !has_room {
            self.search(&mut open, None, tracer, arena)?;
        }
        for mirrored in self.directions() {
            let is_open = |open: [bool; 2]| open[usize::from(mirrored)];
            if !is_open(open) || self.limit(mirrored).is_none() {
                continue;
            }
            if !has_room {
                return Err(Stop::Exhausted);
            }
            let arena = &mut arena.scope();
            in_place!(let plan = Plan::new(self.a, self.b, mirrored, false, self.gains, self.options, arena));
            if !mirrored {
                self.search(&mut open, Some(plan.cost), tracer, arena)?;
            }
            let Some(limit) = self.limit(mirrored).filter(|_| is_open(open)) else {
                continue;
            };
            let wanted = Wanted::Best(self.gains.total - limit);
            in_place!(let solved = plan.run(wanted, self.gains, self.options, &mut self.meter, arena));
            let rooting = solved.best_rooting();
            if self.offer(solved.score(rooting), mirrored)? {
                tracer.trace_table(solved, rooting, self.gains, &mut self.meter, arena)?;
            }
        }
        Ok(())
    }

    /// Tries the search for similar trees in each `open` direction, and closes those that it settles.
    fn search(
        &mut self,
        open: &mut [bool; 2],
        full_cost: Option<u64>,
        tracer: &mut dyn Tracer,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        if self.options.algorithm != Algorithm::Auto || self.options.forced_limit().is_some() {
            return Ok(());
        }
        #[cfg(feature = "switches")]
        if self.options.switched_off & 1 == 1 {
            return Ok(());
        }
        let [direct, reflected] = open;
        *direct = !similar::search(self, false, full_cost, tracer, arena)?;
        if *reflected {
            *reflected = !similar::search(self, true, full_cost, tracer, arena)?;
            // A near reflection is a bound under which B itself may be settled after all.
            if *direct && self.best.is_some_and(|best| best.mirrored) {
                *direct = !similar::search(self, false, full_cost, tracer, arena)?;
            }
        }
        Ok(())
    }

    /// Finds the distance at every rooting of B.
    pub fn find_all(&mut self, distances: &mut [f64], arena: &mut Arena) -> Result<(), Stop> {
        let (gains, bound) = (self.gains, self.bound);
        let distance = |score: u64| {
            gains
                .total
                .checked_sub(score)
                .filter(|&cost| cost <= bound)
                .map_or(f64::INFINITY, |cost| gains.scale.cost(cost))
        };
        distances.fill(distance(0));
        if self.has_empty_tree() || self.limit(false).is_none() {
            return self.offer(0, false).map(drop);
        }
        for mirrored in self.directions() {
            let arena = &mut arena.scope();
            in_place!(let plan = Plan::new(self.a, self.b, mirrored, true, gains, self.options, arena));
            in_place!(let solved = plan.run(Wanted::Every, gains, self.options, &mut self.meter, arena));
            self.offer(solved.score(solved.best_rooting()), mirrored)?;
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
        Ok(())
    }

    pub fn report(&mut self) -> Result<Report, Stop> {
        self.meter.finish()?;
        let Gains {
            scale,
            total,
            forbidden,
            ..
        } = *self.gains;
        let distance = self.best.map(|best| scale.cost(best.cost));
        let has_bound = self.options.max_distance.is_some_and(f64::is_finite);
        // A difference of weights carries the errors of both, however small it is.
        let magnitude = if matches!(self.gains.costs, crate::Costs::Weights) {
            Some(total.min(forbidden))
        } else {
            self.best.map(|best| best.cost)
        };
        let has_scale = total > 0 && total < forbidden;
        Ok(Report {
            outcome: distance.map_or(
                if has_bound {
                    Outcome::Exceeded
                } else {
                    Outcome::NoFiniteEdit
                },
                Outcome::Distance,
            ),
            normalized: self.best.map(|best| {
                if has_scale {
                    best.cost as f64 / total as f64
                } else {
                    0.0
                }
            }),
            error_bound: scale.error_bound(
                scale.cost(magnitude.unwrap_or(0)),
                self.a.tour.edges() + self.b.tour.edges(),
            ),
            mirrored: self.best.is_some_and(|best| best.mirrored),
            cells: self.meter.done(),
        })
    }
}
