//! Choosing which tree drives, where it is rooted and how it is cut, before any table is filled.

mod paths;
mod policy;
mod root;

pub use paths::{Estimate, Phase};
pub use policy::{Policy, is_comparable};

use crate::arena::Arena;
use crate::engine::keyroots::{self, Paths};
use crate::engine::{Engine, Solved, Wanted};
use crate::error::{Stop, in_place};
use crate::gains::{Gains, Operand};
use crate::meter::Meter;
use crate::numbers::product;
use crate::tour::Side;
use crate::twins::Twins;
use crate::{Algorithm, IS_COMPACT, Options};

/// Below this many edges, weighing the alternatives takes longer than it saves.
const WORTH_WEIGHING: u32 = 48;

/// What a row of Zhang and Shasha's costs besides its steps.
const ROW_OF_KEYROOTS: u64 = 16;

/// The most edges of a tree that takes longer to measure and plan than to sweep.
pub const TINY: u32 = 32;

/// Whether `auto` has trees that take longer to plan than to sweep.
pub fn is_tiny(n: u32, m: u32, options: &Options) -> bool {
    options.algorithm == Algorithm::Auto && n.max(m) <= TINY && options.forced_limit().is_none()
}

#[derive(Clone, Copy)]
enum Method<'a> {
    Sweeps(Policy, &'a [Phase]),
    Keyroots(Side),
    /// One pass if the kernel allows it, and else the sweeps of this policy, which fill the same table.
    Tiny(Policy),
}

#[derive(Clone, Copy)]
pub struct Plan<'a> {
    /// First the driver, whose paths are the phases. It may be the caller's B.
    trees: [Operand<'a>; 2],
    twins: [Twins<'a>; 2],
    method: Method<'a>,
    /// The estimate, in [steps](policy).
    pub cost: u64,
}

impl<'a> Plan<'a> {
    /// With `keeps_roles`, `a` drives from its own root, so that the scores are those of `b`'s rootings.
    #[inline(never)]
    pub fn new(
        a: &Operand<'a>,
        b: &Operand<'a>,
        mirrored: bool,
        keeps_roles: bool,
        gains: &Gains,
        options: &Options,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let (n, m) = (a.tour.edges(), b.tour.edges());
        let is_tiny = is_tiny(n, m, options) && (!keeps_roles || is_comparable(m, n));
        let algorithm = if is_tiny {
            Algorithm::Klein
        } else {
            options.algorithm
        };
        let is_auto = algorithm == Algorithm::Auto;
        let mut trees = [*a, b.rerooted(0, mirrored, arena)?];
        // The paper's driver is the smaller tree. Klein's is the larger, which holds it to O(nm) space.
        let smaller_drives = matches!(algorithm, Algorithm::Cubic | Algorithm::Demaine);
        if !keeps_roles && n != m && (m < n) == smaller_drives {
            trees.reverse();
        }

        let may_swap = is_auto
            && !keeps_roles
            && n.max(m) >= WORTH_WEIGHING
            && is_comparable(n.max(m), n.min(m));
        let may_use_keyroots = options.rooted
            && (algorithm == Algorithm::ZhangShasha || is_auto && options.forced_limit().is_none());
        let mut twins = [Twins::default(); 2];
        for (tree, twins) in trees
            .iter_mut()
            .zip(&mut twins)
            .take(1 + usize::from(may_swap || may_use_keyroots))
        {
            if is_auto && !keeps_roles && !options.rooted {
                *tree = tree.rerooted(root::choose(&tree.tour), false, arena)?;
            }
            *twins = Twins::new(tree, is_auto && gains.depends_on_labels_alone(), arena)?;
        }

        let mut best = Self {
            trees,
            twins,
            method: Method::Keyroots(Side::Right),
            cost: u64::MAX,
        };
        if algorithm == Algorithm::ZhangShasha {
            return Ok(best);
        }
        if is_tiny && !IS_COMPACT {
            let [a, b] = &best.trees;
            (best.method, best.cost) = (
                Method::Tiny(Policy::new(algorithm, &a.tour, &b.tour, gains, options)),
                0,
            );
            return Ok(best);
        }
        // Without tables, uncut phases can exceed the paper's bound, so its own plan competes.
        let lacks_tables = is_auto && keeps_roles && !is_comparable(m, n);
        let mut is_swapped = false;
        for (competes, driver, algorithm) in [
            (true, 0, algorithm),
            (may_swap, 1, algorithm),
            (lacks_tables, 0, Algorithm::Cubic),
        ] {
            if competes {
                let (a, b) = (&trees[driver & 1].tour, &trees[!driver & 1].tour);
                let policy = Policy::new(algorithm, a, b, gains, options);
                let (phases, cost) = paths::choose(a, &twins[driver & 1], &policy, gains, arena)?;
                if cost < best.cost || matches!(best.method, Method::Keyroots(_)) {
                    (best.method, best.cost, is_swapped) =
                        (Method::Sweeps(policy, phases), cost, driver == 1);
                }
            }
        }
        for choice in 0..usize::from(may_use_keyroots) << (1 + usize::from(may_swap)) {
            let (side, swaps) = (
                if choice % 2 == 0 {
                    Side::Right
                } else {
                    Side::Left
                },
                choice >= 2,
            );
            let [a, b] = best.paths(side);
            let (a, b) = if swaps { (b, a) } else { (a, b) };
            let cost = product(
                a.rows(),
                b.steps(policy::lanes(gains.lane_width(n.max(m))), arena)? + ROW_OF_KEYROOTS,
            );
            if cost < best.cost {
                (best.method, best.cost, is_swapped) = (Method::Keyroots(side), cost, swaps);
            }
        }
        if is_tiny {
            // Makes the search for similar trees give up at once, as it does elsewhere.
            best.cost = 0;
        }
        if is_swapped {
            best.trees.reverse();
            best.twins.reverse();
        }
        Ok(best)
    }

    fn paths(&self, side: Side) -> [Paths<'_>; 2] {
        let ([a, b], [twins_of_a, twins_of_b]) = (&self.trees, &self.twins);
        [
            Paths {
                tree: a,
                twins: twins_of_a,
                side,
            },
            Paths {
                tree: b,
                twins: twins_of_b,
                side,
            },
        ]
    }

    pub fn run<'b>(
        &'b self,
        wanted: Wanted,
        gains: &'b Gains<'b>,
        options: &'b Options<'b>,
        meter: &mut Meter,
        arena: &mut Arena<'b>,
    ) -> Result<Solved<'b>, Stop> {
        let (policy, phases) = match &self.method {
            Method::Keyroots(side) => {
                return keyroots::solve(self.paths(*side), gains, options.kernel, meter, arena);
            }
            Method::Sweeps(policy, phases) => (policy, Some(*phases)),
            Method::Tiny(policy) => (policy, None),
        };
        in_place!(let engine = Engine::new(gains, options, &self.trees, &self.twins[0], policy, wanted, arena));
        let phases = match phases {
            None if !IS_COMPACT => {
                match engine.run_in_one_pass(&self.paths(Side::Right)[0], meter, arena) {
                    Err(Stop::Exhausted) => {
                        paths::choose(&self.trees[0].tour, &self.twins[0], policy, gains, arena)?.0
                    }
                    result => return result.map(|()| engine.solved()),
                }
            }
            phases => phases.unwrap_or_default(),
        };
        for is_rehearsal in [true, false]
            .into_iter()
            .skip(usize::from(!meter.is_watched()))
        {
            meter.set_rehearsing(is_rehearsal);
            engine.run(phases, meter, arena)?;
        }
        Ok(engine.solved())
    }
}
