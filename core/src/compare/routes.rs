//! The ways to run a full algorithm, and the choice among them.

use super::job::{Job, Space};
use super::output::Found;
use super::standing::Standing;
use crate::base::arena::Arena;
use crate::base::error::{Stop, in_place};
use crate::base::meter::Meter;
use crate::base::numbers::product;
use crate::base::scores::{Column, Row};
use crate::base::{HAS_TUNED_ROUTES, IS_LEAN};
use crate::cost::Operand;
use crate::engine::{Engine, Matches, Solved};
use crate::plan::{self, Algorithm, Driver, Paths, Plan, Policy, is_comparable};
use crate::shortcuts::Shortcut;
use crate::shortcuts::chains::Chains;
use crate::shortcuts::keyroots::{self, Keyroots, Shape};
use crate::shortcuts::rootings::{self, Rootings};
use crate::shortcuts::similar::{Band, Incumbent};
use crate::tree::{Classes, Dart, Direction, Extremes, Mode, Profile, Rooting, Vertex};

/// Below this many edges, finding twins or weighing a second plan takes longer than it saves.
const WORTH_WEIGHING: u32 = 48;
/// If the smaller tree has fewer edges, no cut is ever estimated to pay.
const WORTH_CUTTING: u32 = 256;
/// Where nothing else fits, keyroots may take this many times the estimate of the engine.
const LAST_RESORT: u64 = 16;

/// Which tree drives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lead {
    A,
    B,
}

impl Lead {
    fn other(self) -> Self {
        if self == Self::A { Self::B } else { Self::A }
    }

    /// The driver's, then the follower's.
    fn order<T>(self, [a, b]: [T; 2]) -> [T; 2] {
        if self == Self::A { [a, b] } else { [b, a] }
    }

    fn order_of<T>(self, [a, b]: &[T; 2]) -> [&T; 2] {
        self.order([a, b])
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Route {
    /// The engine on heavy paths, as the paper has it, under the policy of an algorithm.
    Paper(Lead, Algorithm),
    /// Klein's policy from the best root and on the cheapest paths, with twins and chains.
    Tuned(Lead),
    /// Zhang and Shasha's algorithm and, for unrooted trees, the search among the rootings.
    Keyroots(Lead),
}

/// Rough costs in steps, from the trees' profiles. `u64::MAX` rules a method out.
pub struct Estimate {
    engine: u64,
    keyroots: u64,
    /// The profiles that they came from. Without tuned routes they take none of the stack.
    profiles: Option<[Profile; if HAS_TUNED_ROUTES { 2 } else { 0 }]>,
}

impl Estimate {
    pub fn cost(&self) -> u64 {
        self.engine.min(self.keyroots)
    }
}

/// One direction of one comparison.
struct Attempt<'a> {
    job: &'a Job<'a>,
    estimate: &'a Estimate,
    /// A and B, one of them mirrored if the direction is.
    trees: [Operand<'a>; 2],
    direction: Direction,
    wants_best: bool,
}

impl Job<'_> {
    fn sizes(&self) -> [u32; 2] {
        let [a, b] = &self.trees;
        [a.tour.edge_count(), b.tour.edge_count()]
    }

    /// The larger tree, or A.
    fn larger(&self) -> Lead {
        if self.sizes()[1] > self.sizes()[0] {
            Lead::B
        } else {
            Lead::A
        }
    }

    /// The smaller tree has fewer strips to start, and fewer up darts of the other can match it.
    /// Between trees of about one size A drives, which reads a cost table along its rows.
    fn lead_of_keyroots(&self) -> Lead {
        let [n, m] = self.sizes();
        if m + m / 8 < n { Lead::B } else { Lead::A }
    }

    #[cfg_attr(not(feature = "lean"), inline(never))]
    pub fn estimate(&self, wants_best: bool, arena: &mut Arena) -> Estimate {
        let mut estimate = Estimate {
            engine: u64::MAX,
            keyroots: u64::MAX,
            profiles: None,
        };
        let ([a, b], mode) = (&self.trees, self.options.mode());
        if IS_LEAN || self.options.algorithm != Algorithm::Auto {
            return estimate;
        }
        let tours = self.larger().order([&a.tour, &b.tour]);
        let policy = Policy::new((Algorithm::Klein, None), tours, mode, self.gains.width());
        if !HAS_TUNED_ROUTES {
            // Without a profile, one strip for each edge of the driver: no plan has fewer.
            estimate.engine = product(
                policy.strip(self.gains.width()),
                tours[0].edge_count().into(),
            );
            return estimate;
        }
        let mut profile = |index: usize| {
            self.inputs[index & 1]
                .profile(&self.trees[index & 1].tour, arena)
                .ok()
        };
        let (Some(of_a), Some(of_b)) = (profile(0), profile(1)) else {
            return estimate;
        };
        let profiles = [of_a, of_b];
        estimate.engine = policy.rough_cost(self.larger().order_of(&profiles)[0]);
        if wants_best && self.has(Shortcut::Keyroots) {
            let lead = self.lead_of_keyroots();
            let (trees, profiles) = (lead.order([a, b]), lead.order_of(&profiles));
            estimate.keyroots =
                keyroots::cost(lead.order(self.sizes()), profiles, self.gains.width());
            if mode == Mode::Unrooted {
                let search = rootings::cost(trees, profiles, self.gains.width());
                estimate.keyroots = estimate.keyroots.saturating_add(search);
            }
        }
        estimate.profiles = profiles.first_chunk().copied();
        estimate
    }

    /// Settles each open direction by the cheapest route that fits. Says whether there was one.
    #[inline(always)]
    pub fn solve(
        &self,
        estimate: &Estimate,
        standing: &mut Standing,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<bool, Stop> {
        for &direction in &[Direction::Forward, Direction::Mirrored] {
            if standing.is_open(direction) {
                match self.solve_in(direction, estimate, standing, meter, &mut arena.scope()) {
                    Err(Stop::Exhausted) => return Ok(false),
                    result => result?,
                }
                standing.settle(direction);
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn solve_in(
        &self,
        direction: Direction,
        estimate: &Estimate,
        standing: &mut Standing,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let (arena, wants_best) = (&mut arena.scope(), !standing.output.wants_every_rooting());
        // Mirroring either tree is the same. A copy of the smaller takes less memory, but B keeps
        // the numbers of its rootings where all are wanted.
        let mut trees = self.trees;
        let mirrored = &mut trees[usize::from(wants_best && self.larger() == Lead::A)];
        *mirrored = mirrored.rerooted(Rooting::GIVEN, direction, arena)?;
        let attempt = Attempt {
            job: self,
            estimate,
            trees,
            direction,
            wants_best,
        };
        for rank in 0.. {
            let result = match attempt.route(rank, arena)? {
                None => continue,
                Some(Route::Paper(lead, algorithm)) => attempt
                    .run_paper(lead, algorithm, Some(standing), meter, arena)
                    .map(drop),
                Some(Route::Keyroots(lead)) if !HAS_TUNED_ROUTES && !IS_LEAN => {
                    attempt.run_whole_band(lead, standing, meter, arena)
                }
                _ if !HAS_TUNED_ROUTES => continue,
                Some(Route::Tuned(lead)) => attempt
                    .run_tuned(lead, Some(standing), meter, arena)
                    .map(drop),
                Some(Route::Keyroots(lead)) => attempt.run_keyroots(lead, standing, meter, arena),
            };
            if result != Err(Stop::Exhausted) {
                return result;
            }
        }
        Err(Stop::Exhausted)
    }
}

impl Attempt<'_> {
    /// The `rank`-th route to try, if that one applies. Past the last, the workspace is too small.
    #[inline(never)]
    fn route(&self, rank: u32, arena: &mut Arena) -> Result<Option<Route>, Stop> {
        let (
            job,
            &Estimate {
                engine, keyroots, ..
            },
        ) = (self.job, self.estimate);
        let [n, m] = job.sizes();
        let lead = |is_b: bool| {
            if is_b && self.wants_best {
                Lead::B
            } else {
                Lead::A
            }
        };
        let (larger, smaller) = (lead(m > n), lead(m < n));
        let is_auto =
            job.options.algorithm == Algorithm::Auto && job.options.forced_limit().is_none();
        let is_small = is_auto && job.space < Space::Minimum;
        let by_keyroots = Route::Keyroots(job.lead_of_keyroots());
        Ok(match (rank, job.options.algorithm) {
            (0, Algorithm::ZhangShasha) if !IS_LEAN => Some(by_keyroots),
            // The paper's driver is the smaller tree. Klein's is the larger, which holds it to O(nm) space.
            (0, named @ (Algorithm::Klein | Algorithm::LogLog)) => {
                Some(Route::Paper(larger, named))
            }
            (0, named) if !is_auto => Some(Route::Paper(smaller, named)),
            (0, _) => (HAS_TUNED_ROUTES && keyroots < engine).then_some(by_keyroots),
            (1, _) if is_auto => Some(self.cheapest_for_engine([larger, smaller], arena)),
            (2, _) if is_small => Some(Route::Paper(larger, Algorithm::Klein)),
            (3, _) if is_small => self
                .wants_best
                .then_some(Route::Paper(larger.other(), Algorithm::Klein)),
            (4, _) if HAS_TUNED_ROUTES && job.space == Space::Nothing => (engine
                ..product(engine, LAST_RESORT))
                .contains(&keyroots)
                .then_some(by_keyroots),
            _ => return Err(Stop::Exhausted),
        })
    }

    /// The paper's own plan competes wherever it could win, so its bound holds for the winner.
    fn cheapest_for_engine(&self, [larger, smaller]: [Lead; 2], arena: &mut Arena) -> Route {
        let [driver, follower] = larger.order(self.job.sizes());
        let (has_tables, paper) = (
            is_comparable(follower, driver),
            Route::Paper(smaller, Algorithm::Cubic),
        );
        let may_swap =
            self.wants_best && follower >= WORTH_WEIGHING && is_comparable(driver, follower);
        let may_cut = !has_tables || follower.min(driver) >= WORTH_CUTTING;
        match (HAS_TUNED_ROUTES, may_cut) {
            (false, true) => return paper,
            (false, false) => return Route::Paper(larger, Algorithm::Klein),
            (true, false) if !may_swap => return Route::Tuned(larger),
            (true, _) => {}
        }
        let contenders = [
            Some(Route::Tuned(larger)),
            may_swap.then_some(Route::Tuned(larger.other())),
            may_cut.then_some(paper),
        ];
        let meter = &mut Meter::new(None);
        let cost = |route: &Route| match *route {
            Route::Paper(lead, algorithm) => self
                .run_paper(lead, algorithm, None, meter, arena)
                .unwrap_or(u64::MAX),
            Route::Tuned(lead) => self.run_tuned(lead, None, meter, arena).unwrap_or(u64::MAX),
            _ => u64::MAX,
        };
        contenders
            .into_iter()
            .flatten()
            .min_by_key(cost)
            .unwrap_or(paper)
    }

    /// Plans a route, and returns its cost. With a `standing` it also runs the plan.
    #[inline(never)]
    fn run_paper(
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
    fn run_tuned(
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
        let rows = self.classes(driver, 0, arena)?;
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

    /// A tree's twins, if they may share a row or a column and it has at least `fewest` edges.
    fn classes<'c>(
        &'c self,
        tree: &Operand,
        fewest: u32,
        arena: &mut Arena<'c>,
    ) -> Result<Classes<'c>, Stop> {
        let (job, edges) = (self.job, tree.tour.edge_count());
        match job.has(Shortcut::Twins) && job.gains.depends_on_labels_alone() && edges >= fewest {
            true => job.inputs[usize::from(!tree.is_a())].twins(&tree.tour, arena),
            false => Ok(Classes::distinct(edges)),
        }
    }

    #[inline(always)]
    fn run_engine(
        &self,
        work: &Work,
        standing: Option<&mut Standing>,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<u64, Stop> {
        let (Job { gains, options, .. }, arena) = (self.job, &mut arena.scope());
        let Work {
            driver,
            follower,
            rows,
            chains,
            ..
        } = *work;
        // Asked for within each closure, it is a constant there where chains are left out.
        let (chains, mode) = (|| chains.filter(|_| HAS_TUNED_ROUTES), options.mode());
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
        if arena.remaining() < standing.output.bytes(edges, gains.width()) {
            return Err(Stop::Exhausted);
        }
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
                Paths::Cheapest if HAS_TUNED_ROUTES => swept.tour.branching_depth(),
                _ => Extremes::of(driver.priced.edges).light_branchings + 1,
            },
            machine: options.machine(),
        };
        // A rehearsal counts the cells for the callback, and finds what does not fit before any work.
        if meter.is_watched() || self.job.space < Space::Minimum {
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

    #[inline(never)]
    fn run_keyroots(
        &self,
        lead: Lead,
        standing: &mut Standing,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let (job, arena) = (self.job, &mut arena.scope());
        let (gains, is_rooted) = (job.gains, job.options.rooted);
        let (mut trees, mut profiles) = (self.trees, [Profile::default(); 2]);
        for (index, (tree, profile)) in trees.iter_mut().zip(&mut profiles).enumerate() {
            if !is_rooted {
                *tree = tree.rerooted(plan::centroid(&tree.tour), Direction::Forward, arena)?;
            }
            *profile = match self
                .estimate
                .profiles
                .as_ref()
                .and_then(|known| known.get(index))
            {
                Some(known) if tree.tour.is_same(&job.trees[index & 1].tour) => *known,
                _ => job.inputs[index & 1].profile(&tree.tour, arena)?,
            };
        }
        let ([driver, follower], profiles) = (lead.order_of(&trees), lead.order_of(&profiles));
        let mut shape = |tree, profile| {
            let classes = self.classes(tree, WORTH_WEIGHING, arena)?;
            Ok(Shape {
                tree,
                classes,
                profile,
            })
        };
        let shapes = [shape(driver, profiles[0])?, shape(follower, profiles[1])?];
        let edges = [driver, follower].map(|tree| tree.tour.edge_count());
        // With no other route to fall back on, the search among the rootings must not give up.
        let budget = Some(self.estimate.engine).filter(|_| job.space > Space::Nothing);
        let table = match is_rooted {
            true => (gains.width(), 0),
            false => (
                rootings::width(gains, [driver, follower]),
                rootings::columns(edges[1], budget),
            ),
        };
        in_place!(let keyroots = Keyroots::new(gains, shapes, table, job.options.machine(), arena));
        let keyroots = &*keyroots;
        let mut search = (!is_rooted)
            .then(|| Rootings::new(keyroots, job.options.shortcuts(), arena))
            .transpose()?;
        if arena.remaining() < standing.output.bytes(edges, table.0) {
            return Err(Stop::Exhausted);
        }

        let (rooting, score) = match &mut search {
            Some(search) => {
                let least = gains.total - standing.limit(self.direction).unwrap_or(0);
                search.search((least, gains.total - standing.floor), budget, meter, arena)?;
                search.best
            }
            None => {
                keyroots.fill(&mut || {}, meter, arena)?;
                (Rooting::GIVEN, keyroots.score())
            }
        };
        let column = |dart: Dart| match &search {
            Some(search) => search.column(dart),
            None => Column(shapes[1].classes.of(follower.tour.edge(dart).lower())),
        };
        let solved = Solved {
            gains,
            driver,
            follower,
            table: &keyroots.table,
            rows: shapes[0].classes,
            columns: Some(&column),
            rooting,
            score,
        };
        self.offer(&solved, standing, meter, arena)
    }

    /// Zhang and Shasha's algorithm where keyroots are left out: a band that holds every cell.
    #[inline(never)]
    fn run_whole_band(
        &self,
        lead: Lead,
        standing: &mut Standing,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let ([a, b], gains) = (lead.order_of(&self.trees), self.job.gains);
        let arena = &mut arena.scope();
        in_place!(let band = Band::new(gains, *a, *b, gains.operations(), arena));
        let score = band.fill_whole(meter)?;
        standing.offer(score, self.direction, band, meter)
    }

    fn offer(
        &self,
        solved: &Solved,
        standing: &mut Standing,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        if standing.improve(solved.score, self.direction)? {
            standing.output.take(Found::Table(solved), meter, arena)?;
        }
        Ok(())
    }
}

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
