//! Choosing which tree drives, where it is rooted and how it is cut, before any table is filled.

mod paths;
mod policy;
mod root;

pub use paths::{Estimate, Phase};
pub use policy::{Policy, is_comparable};

use crate::arena::Arena;
use crate::engine::keyroots::{self, Paths};
use crate::engine::{Engine, Solved, Wanted};
use crate::error::Stop;
use crate::gains::{Gains, Operand};
use crate::meter::Meter;
use crate::tour::Side;
use crate::twins::Twins;
use crate::{Algorithm, Options};

/// Below this many edges, weighing the alternatives takes longer than it saves.
const WORTH_WEIGHING: u32 = 48;

#[derive(Clone, Copy)]
enum Method<'a> {
    Sweeps { policy: Policy, phases: &'a [Phase] },
    Keyroots { side: Side, twins_of_b: Twins<'a> },
}

#[derive(Clone, Copy)]
pub struct Plan<'a> {
    /// The tree whose paths are the phases. It may be the caller's B.
    a: Operand<'a>,
    b: Operand<'a>,
    twins: Twins<'a>,
    method: Method<'a>,
    /// The estimate, in [steps](policy).
    pub cost: u64,
}

impl<'a> Plan<'a> {
    /// With `keeps_roles`, `a` drives from its own root, so that the scores are those of `b`'s rootings.
    pub fn new(
        a: Operand<'a>,
        b: Operand<'a>,
        keeps_roles: bool,
        gains: &Gains,
        options: &Options,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let algorithm = options.algorithm;
        let is_auto = algorithm == Algorithm::Auto;
        // The paper's driver is the smaller tree. Klein's is the larger, which holds it to O(nm) space.
        let smaller_drives = matches!(algorithm, Algorithm::Cubic | Algorithm::Demaine);
        let swaps = !keeps_roles
            && a.tour.edges() != b.tour.edges()
            && (b.tour.edges() < a.tour.edges()) == smaller_drives;
        let (mut a, mut b) = if swaps { (b, a) } else { (a, b) };
        let weighs = is_auto && a.tour.edges() >= WORTH_WEIGHING;
        let may_swap = weighs && !keeps_roles && is_comparable(a.tour.edges(), b.tour.edges());
        if is_auto && !keeps_roles && !options.rooted {
            a = a.rerooted(root::choose(&a.tour), false, arena)?;
            b = b.rerooted(
                if may_swap { root::choose(&b.tour) } else { 0 },
                false,
                arena,
            )?;
        }
        let finds_twins = is_auto && gains.depends_on_labels_alone();
        let twins = Twins::new(&a, finds_twins, arena)?;
        let needs_twins_of_b =
            may_swap || options.rooted && (is_auto || algorithm == Algorithm::ZhangShasha);
        let twins_of_b = if needs_twins_of_b {
            Twins::new(&b, finds_twins, arena)?
        } else {
            twins
        };

        let keyroots = |side| {
            let prefixes = |tree, twins| Paths { tree, twins, side }.prefixes();
            let cost = prefixes(a, twins).saturating_mul(prefixes(b, twins_of_b));
            Self {
                a,
                b,
                twins,
                method: Method::Keyroots { side, twins_of_b },
                cost,
            }
        };
        if algorithm == Algorithm::ZhangShasha {
            return Ok(keyroots(Side::Right));
        }
        let mut sweeps = |a: Operand<'a>, b: Operand<'a>, twins: Twins<'a>, algorithm| {
            let policy = Policy::new(algorithm, &a.tour, &b.tour, gains, options);
            let (phases, cost) = paths::choose(&a.tour, &twins, &policy, gains, arena)?;
            Ok::<_, Stop>(Self {
                a,
                b,
                twins,
                method: Method::Sweeps { policy, phases },
                cost,
            })
        };
        let mut best = sweeps(a, b, twins, algorithm)?;
        if may_swap {
            best = best.or_cheaper(sweeps(b, a, twins_of_b, algorithm)?);
        }
        if is_auto && !is_comparable(b.tour.edges(), a.tour.edges()) {
            // Without tables, uncut phases can exceed the paper's bound.
            best = best.or_cheaper(sweeps(a, b, twins, Algorithm::Cubic)?);
        }
        if is_auto && options.rooted && options.cluster_limit.is_none() {
            best = best
                .or_cheaper(keyroots(Side::Right))
                .or_cheaper(keyroots(Side::Left));
        }
        Ok(best)
    }

    fn or_cheaper(self, other: Self) -> Self {
        if other.cost < self.cost { other } else { self }
    }

    pub fn run<'b>(
        &self,
        wanted: Wanted,
        gains: &'b Gains<'b>,
        options: &'b Options<'b>,
        meter: &mut Meter,
        arena: &mut Arena<'b>,
    ) -> Result<Solved<'b>, Stop>
    where
        'a: 'b,
    {
        let Self { a, b, twins, .. } = *self;
        match self.method {
            Method::Keyroots { side, twins_of_b } => keyroots::solve(
                Paths {
                    tree: a,
                    twins,
                    side,
                },
                Paths {
                    tree: b,
                    twins: twins_of_b,
                    side,
                },
                gains,
                meter,
                arena,
            ),
            Method::Sweeps { policy, phases } => {
                let engine = Engine::new(gains, options, (a, b), twins, policy, wanted, arena)?;
                if meter.is_watched() {
                    meter.set_rehearsing(true);
                    engine.run(phases, meter, arena)?;
                    meter.set_rehearsing(false);
                }
                engine.run(phases, meter, arena)?;
                Ok(engine.solved())
            }
        }
    }
}
