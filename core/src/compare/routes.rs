//! The ways to run a full algorithm, and the choice among them.

use super::job::{Job, Space};
use super::output::Found;
use super::prepared::Input;
use super::standing::Standing;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::numbers::product;
use crate::base::{HAS_TUNED_ROUTES, IS_LEAN};
use crate::cost::Operand;
use crate::engine::Solved;
use crate::plan::{Algorithm, Policy, is_comparable};
use crate::shortcuts::rootings::{self, one_pass};
use crate::shortcuts::{Shortcut, keyroots};
use crate::tree::{Classes, Direction, Mode, Profile, Rooting};

/// Below this many edges, finding twins or weighing a second plan takes longer than it saves.
pub const WORTH_WEIGHING: u32 = 48;
/// If the smaller tree has fewer edges, no cut is ever estimated to pay.
const WORTH_CUTTING: u32 = 256;
/// Trees are of about one size if they differ by at most one edge in this many.
const ABOUT_ONE_SIZE: u32 = 8;
/// Where nothing else fits, keyroots may take this many times the estimate of the engine.
const LAST_RESORT: u64 = 16;

/// Which tree drives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lead {
    A,
    B,
}

impl Lead {
    fn other(self) -> Self {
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

#[derive(Clone, Copy, PartialEq, Eq)]
enum Route {
    /// The engine on heavy paths, as the paper has it, under the policy of an algorithm.
    Paper(Lead, Algorithm),
    /// Klein's policy from the best root and on the cheapest paths, with twins and chains.
    Tuned(Lead),
    /// Zhang and Shasha's algorithm and, for unrooted trees, the search among the rootings.
    Keyroots(Lead),
    /// The same order for tiny unrooted trees, with a lane for every start.
    OnePass(Lead),
}

/// What `auto` tries, until a route fits the workspace and does not give up.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Choice {
    /// Zhang and Shasha's order, where it is estimated to be the fastest.
    First,
    /// The engine's cheapest plan.
    Engine,
    /// Below the minimum: Klein's algorithm with nothing added, which takes the least memory.
    LargerDrives,
    SmallerDrives,
    /// Keyroots after all, which keep no table between passes.
    LastResort,
}

const CHOICES: [Choice; 5] = [
    Choice::First,
    Choice::Engine,
    Choice::LargerDrives,
    Choice::SmallerDrives,
    Choice::LastResort,
];

/// Rough costs in steps, from the trees' profiles. `u64::MAX` rules a method out.
pub struct Estimate {
    pub engine: u64,
    keyroots: u64,
    /// Without tuned routes they take none of the stack.
    profiles: Option<[Profile; if HAS_TUNED_ROUTES { 2 } else { 0 }]>,
}

impl Estimate {
    /// The profiles that the costs came from.
    pub fn profiles(&self) -> Option<&[Profile; 2]> {
        self.profiles.as_ref()?.first_chunk()
    }

    pub fn cost(&self) -> u64 {
        self.engine.min(self.keyroots)
    }
}

/// One direction of one comparison.
pub struct Attempt<'a> {
    pub job: &'a Job<'a>,
    pub estimate: &'a Estimate,
    /// A and B, one of them mirrored if the direction is.
    pub trees: [Operand<'a>; 2],
    pub direction: Direction,
    pub wants_best: bool,
}

impl Job<'_> {
    pub fn sizes(&self) -> [u32; 2] {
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
        if m + m / ABOUT_ONE_SIZE < n {
            Lead::B
        } else {
            Lead::A
        }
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
        for choice in CHOICES {
            let result = match attempt.route(choice, arena) {
                None => continue,
                Some(Route::Paper(lead, algorithm)) => attempt
                    .run_paper(lead, algorithm, Some(standing), meter, arena)
                    .map(drop),
                Some(Route::Keyroots(lead)) if !HAS_TUNED_ROUTES && !IS_LEAN => {
                    attempt.run_whole_band(lead, standing, meter, arena)
                }
                _ if !HAS_TUNED_ROUTES => continue,
                Some(Route::OnePass(lead)) => attempt.run_one_pass(lead, standing, meter, arena),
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
    /// The route for a choice, if that choice applies.
    #[inline(never)]
    fn route(&self, choice: Choice, arena: &mut Arena) -> Option<Route> {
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
        let by_keyroots = Route::Keyroots(job.lead_of_keyroots());
        if job.options.algorithm != Algorithm::Auto || job.options.forced_limit().is_some() {
            // The paper's driver is the smaller tree. Klein's is the larger, which holds it to O(nm) space.
            return (choice == Choice::First).then_some(match job.options.algorithm {
                Algorithm::ZhangShasha if !IS_LEAN => by_keyroots,
                named @ (Algorithm::Klein | Algorithm::LogLog) => Route::Paper(larger, named),
                named => Route::Paper(smaller, named),
            });
        }
        let is_tiny = job.has(Shortcut::OnePass)
            && self.wants_best
            && !job.options.rooted
            && one_pass::is_tiny(larger.order([n, m]), job.gains.width());
        let klein = |lead| Route::Paper(lead, Algorithm::Klein);
        match choice {
            Choice::First if is_tiny => Some(Route::OnePass(larger)),
            Choice::First => (HAS_TUNED_ROUTES && keyroots < engine).then_some(by_keyroots),
            // This fills the table of the one pass, so a smaller workspace gives the same mapping.
            Choice::Engine if is_tiny => Some(klein(larger)),
            Choice::Engine => Some(self.cheapest_for_engine([larger, smaller], arena)),
            _ if job.space == Space::EveryPlan => None,
            Choice::LargerDrives => Some(klein(larger)),
            Choice::SmallerDrives => self.wants_best.then_some(klein(larger.other())),
            Choice::LastResort => {
                let is_bearable = (engine..product(engine, LAST_RESORT)).contains(&keyroots);
                (HAS_TUNED_ROUTES && job.space == Space::NoPlan && is_bearable)
                    .then_some(by_keyroots)
            }
        }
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
        // Without a standing, a route is only planned.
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

    pub fn input(&self, tree: &Operand) -> &Input<'_> {
        &self.job.inputs[usize::from(!tree.is_a())]
    }

    /// A tree's twins, if they may share a row or a column.
    pub fn classes<'c>(
        &'c self,
        tree: &Operand,
        arena: &mut Arena<'c>,
    ) -> Result<Classes<'c>, Stop> {
        let (job, edges) = (self.job, tree.tour.edge_count());
        match job.has(Shortcut::Twins) && job.gains.depends_on_labels_alone() {
            true => self.input(tree).twins(&tree.tour, arena),
            false => Ok(Classes::distinct(edges)),
        }
    }

    pub fn offer(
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
