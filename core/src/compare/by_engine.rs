//! The routes through the engine.

use super::job::{Lead, Space};
use super::routes::Attempt;
use super::standing::Standing;
use crate::base::arena::Arena;
use crate::base::error::{Stop, in_place};
use crate::base::meter::Meter;
use crate::base::scores::Row;
use crate::cost::Operand;
use crate::engine::{Engine, Matches, Solved};
use crate::plan::{self, Algorithm, Driver, Paths, Plan, Policy};
use crate::shortcuts::Shortcut;
use crate::shortcuts::chains::Chains;
use crate::tree::{Classes, Direction, Extremes, Mode, Rooting, Vertex};

/// What the engine is to run.
#[derive(Clone, Copy)]
struct Work<'a> {
    driver: &'a Operand<'a>,
    follower: &'a Operand<'a>,
    rows: Classes<'a>,
    chains: Option<&'a Chains<'a>>,
    algorithm: Algorithm,
    paths: Paths,
}

impl Attempt<'_> {
    /// Plans a route, and returns its cost. With a `standing` it also runs the plan.
    #[inline(never)]
    pub fn run_paper(
        &self,
        lead: Lead,
        algorithm: Algorithm,
        standing: Option<&mut Standing>,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<u64, Stop> {
        let [driver, follower] = lead.order_of(&self.trees);
        let work = Work {
            driver,
            follower,
            rows: Classes::distinct(driver.tour.edge_count()),
            chains: None,
            algorithm,
            paths: Paths::Heavy,
        };
        self.run_engine(&work, standing, meter, arena)
    }

    /// As [`run_paper`](Self::run_paper).
    #[inline(never)]
    pub fn run_tuned(
        &self,
        lead: Lead,
        standing: Option<&mut Standing>,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<u64, Stop> {
        let (job, arena) = (self.job, &mut arena.scope());
        let [driver, follower] = lead.order_of(&self.trees);
        let is_free = self.wants_best && !job.options.rooted;
        let rooting = if is_free {
            plan::along_two_arms(&driver.tour)
        } else {
            Rooting::GIVEN
        };
        let driver = &driver.rerooted(rooting, Direction::Forward, arena)?;
        let rows = self.classes(driver, arena)?;
        let make_chains = || Chains::new(driver, rows, &follower.tour, job.gains.width(), arena);
        let chains = job.has(Shortcut::Chains).then(make_chains).transpose()?;
        let work = Work {
            driver,
            follower,
            rows,
            chains: chains.as_ref(),
            algorithm: Algorithm::Klein,
            paths: Paths::Cheapest,
        };
        self.run_engine(&work, standing, meter, arena)
    }

    #[inline(always)]
    fn run_engine(
        &self,
        work: &Work,
        standing: Option<&mut Standing>,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<u64, Stop> {
        let (gains, options, arena) = (self.job.gains, self.job.options, &mut arena.scope());
        let (driver, follower, rows, mode) =
            (work.driver, work.follower, work.rows, options.mode());
        // Asked for within each closure, it is a constant there where chains are left out.
        let chains = || work.chains.filter(|_| Shortcut::Chains.is_built());
        let swept = &Driver {
            tour: chains().map_or(&driver.tour, |chains| &chains.tour),
            rows: chains().map_or(rows, |chains| chains.rows),
            size: &|vertex| match chains() {
                Some(chains) if vertex != Vertex::ROOT => chains.size(vertex),
                _ => driver.tour.below(vertex),
            },
        };
        let rule = (work.algorithm, options.forced_limit());
        let policy = &Policy::new(rule, [&driver.tour, &follower.tour], mode, gains.width());
        let plan = Plan::new(swept, work.paths, policy, gains, arena)?;
        let Some(standing) = standing else {
            return Ok(plan.cost);
        };

        in_place!(let matches = Matches::new(gains, rows.count, follower, mode, arena));
        let edges = [driver.tour.edge_count(), follower.tour.edge_count()];
        standing.check_room(edges, gains.width(), arena)?;
        let engine = Engine {
            driver: swept.tour,
            rows: swept.rows,
            follower: &follower.tour,
            mode,
            matches,
            complete: &|vertex, meter| match chains() {
                Some(chains) => chains.complete(vertex, matches, meter),
                None => matches.add_gains(driver, vertex.edge(), Row(rows.of(vertex)), meter),
            },
            cluster_limit: &|size| policy.cluster_limit(size),
            branching_depth: match work.paths {
                Paths::Cheapest if Shortcut::Chains.is_built() => swept.tour.branching_depth(),
                _ => Extremes::of(driver.priced.edges).light_branchings + 1,
            },
            machine: options.machine(),
        };
        // A rehearsal counts the cells for the callback, and finds what does not fit before any work.
        if meter.is_watched() || self.job.space < Space::EveryPlan {
            meter.start_rehearsal();
            let rehearsed = engine.run(plan.phases, meter, arena);
            meter.end_rehearsal();
            rehearsed?;
        }
        engine.run(plan.phases, meter, arena)?;
        if mode == Mode::Unrooted {
            matches.score_leaf_tips(meter)?;
        }
        standing.output.take_rootings(gains, matches.rootings);
        let rooting = matches.best_rooting();
        let solved = Solved {
            gains,
            driver,
            follower,
            table: &matches.table,
            rows,
            columns: None,
            rooting,
            score: matches.score(rooting),
        };
        self.offer(&solved, standing, meter, arena)
            .map(|()| plan.cost)
    }
}
