//! The ways to run a full algorithm: [`Route`] lists them, in the order in which they are tried.

use super::estimate::Estimate;
use super::job::{Job, Lead, Space};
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
use crate::plan::{Algorithm, is_comparable};
use crate::shortcuts::Shortcut;
use crate::shortcuts::rootings::one_pass;
use crate::tree::{Classes, Direction, Rooting};

/// Below this many edges, finding twins or weighing a second plan takes longer than it saves.
pub const WORTH_WEIGHING: u32 = 48;
/// If the smaller tree has fewer edges, no cut is ever estimated to pay.
const WORTH_CUTTING: u32 = 256;
/// Where nothing else fits, keyroots may take this many times the estimate of the engine.
const LAST_RESORT: u64 = 16;

/// The first that applies, fits the workspace and does not give up is the one that runs. The trees
/// have n ≥ m edges.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Route {
    /// Tiny unrooted trees: Zhang and Shasha's order, with a lane for every start. About nm steps.
    OnePass,
    /// `zhang-shasha`, and shallow trees: that algorithm and, if unrooted, the search among the
    /// rootings. A few nm steps for each pair of keyroots above a typical edge.
    Keyroots,
    /// Deep trees, and every rooting: Klein's algorithm from the best root and on the cheapest paths,
    /// with twins and chains. O(nm² log n), and taken only if it is estimated below the next.
    Tuned,
    /// Any other algorithm by name, and very large or unequal trees: the paper. O(nm²(1 + log(n/m))).
    Paper,
    /// What is left in a small workspace or a small build: Klein's algorithm with nothing added, which
    /// takes the least memory. O(nm² log n) with the larger tree driving, and O(n²m log m) with the smaller.
    KleinByLarger,
    KleinBySmaller,
    /// Where not even that is sure to fit: keyroots after all, which keep no table between passes.
    LastResort,
}

const ROUTES: [Route; 7] = [
    Route::OnePass,
    Route::Keyroots,
    Route::Tuned,
    Route::Paper,
    Route::KleinByLarger,
    Route::KleinBySmaller,
    Route::LastResort,
];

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
    /// Settles each open direction by the first route that will. Says whether there was one.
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
        for route in ROUTES {
            let Some((lead, algorithm)) = attempt.applies(route, arena) else {
                continue;
            };
            let result = match route {
                Route::OnePass if HAS_TUNED_ROUTES => {
                    attempt.run_one_pass(lead, standing, meter, arena)
                }
                Route::Keyroots | Route::LastResort if HAS_TUNED_ROUTES => {
                    attempt.run_keyroots(lead, standing, meter, arena)
                }
                Route::Keyroots if !IS_LEAN => {
                    attempt.run_zhang_shasha(lead, standing, meter, arena)
                }
                Route::Tuned if HAS_TUNED_ROUTES => attempt
                    .run_tuned(lead, Some(standing), meter, arena)
                    .map(drop),
                _ => attempt
                    .run_paper(lead, algorithm, Some(standing), meter, arena)
                    .map(drop),
            };
            if result != Err(Stop::Exhausted) {
                return result;
            }
        }
        Err(Stop::Exhausted)
    }
}

impl Attempt<'_> {
    /// If the route applies: which tree drives, and the engine's policy should that run.
    #[inline(never)]
    fn applies(&self, route: Route, arena: &mut Arena) -> Option<(Lead, Algorithm)> {
        let (job, engine, keyroots) = (self.job, self.estimate.engine, self.estimate.keyroots);
        let ([n, m], named) = (job.sizes(), job.options.algorithm);
        let lead = |is_b: bool| {
            if is_b && self.wants_best {
                Lead::B
            } else {
                Lead::A
            }
        };
        let (larger, smaller) = (lead(m > n), lead(m < n));
        if named != Algorithm::Auto || job.options.forced_limit().is_some() {
            // The paper's driver is the smaller tree. Klein's is the larger, which holds it to O(nm) space.
            let (wanted, lead) = match named {
                Algorithm::ZhangShasha if !IS_LEAN => (Route::Keyroots, job.lead_of_keyroots()),
                Algorithm::Klein | Algorithm::LogLog => (Route::Paper, larger),
                _ => (Route::Paper, smaller),
            };
            return (route == wanted).then_some((lead, named));
        }
        let [driver, follower] = larger.order([n, m]);
        let may_cut = !is_comparable(follower, driver) || n.min(m) >= WORTH_CUTTING;
        let is_tiny = job.has(Shortcut::OnePass)
            && self.wants_best
            && !job.options.rooted
            && one_pass::is_tiny([driver, follower], job.gains.width());
        let lead = match route {
            Route::Paper => return may_cut.then_some((smaller, Algorithm::Cubic)),
            Route::KleinByLarger => Some(larger),
            Route::KleinBySmaller => self.wants_best.then_some(larger.other()),
            _ if !HAS_TUNED_ROUTES => None,
            Route::OnePass => is_tiny.then_some(larger),
            // Klein's algorithm fills the table of the one pass, so a smaller workspace gives the same mapping.
            Route::Keyroots | Route::Tuned if is_tiny => None,
            Route::Keyroots => (keyroots < engine).then_some(job.lead_of_keyroots()),
            Route::Tuned => self.cheapest_tuned(larger, may_cut.then_some(smaller), arena),
            Route::LastResort => {
                let is_bearable = (engine..product(engine, LAST_RESORT)).contains(&keyroots);
                (job.space == Space::NoPlan && is_bearable).then_some(job.lead_of_keyroots())
            }
        };
        Some((lead?, Algorithm::Klein))
    }

    /// The driver of the cheaper tuned plan, unless the paper's own is cheaper still. So the paper's
    /// bound holds for the winner. Without a standing, a route is only planned.
    fn cheapest_tuned(&self, larger: Lead, paper: Option<Lead>, arena: &mut Arena) -> Option<Lead> {
        let [driver, follower] = larger.order(self.job.sizes());
        let may_swap =
            self.wants_best && follower >= WORTH_WEIGHING && is_comparable(driver, follower);
        if !may_swap && paper.is_none() {
            return Some(larger);
        }
        let meter = &mut Meter::new(None);
        let leads = [larger]
            .into_iter()
            .chain(may_swap.then_some(larger.other()));
        let costs = leads.map(|lead| {
            (
                self.run_tuned(lead, None, meter, arena).unwrap_or(u64::MAX),
                lead,
            )
        });
        let (cost, lead) = costs.min_by_key(|&(cost, _)| cost)?;
        let of_paper = paper.and_then(|lead| {
            self.run_paper(lead, Algorithm::Cubic, None, meter, arena)
                .ok()
        });
        of_paper.is_none_or(|other| cost <= other).then_some(lead)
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
