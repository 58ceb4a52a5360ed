//! One call into the core, with any options that must not change its answer.

use urted::{Algorithm, Error, Kernel, Options, Pair, Prepared, Tree, switches};
use urted_tests::executors::Threads;
use urted_tests::run::{Found, algorithms, kernels};
use urted_tests::{IS_LEAN, Model, Rng, Room, Run, pick};

use crate::costs::NEVER;
use crate::judge::Judge;
use crate::memory::Memory;
use crate::question::Question;
use crate::trees::skewed;

/// Above this product of sizes the slow kernels and the named algorithms are drawn less often.
const LARGE: usize = 100 * 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Entry {
    Distance,
    Mapping,
    PreparedDistance,
    PreparedMapping,
    EveryRooting,
}

#[derive(Debug)]
pub struct Call {
    entry: Entry,
    run: Run,
}

/// How a call that broke no promise ended.
#[derive(Clone, Copy)]
pub enum Ending {
    Answered,
    /// Refused for want of memory, and answered in the size that the refusal named.
    AnsweredAfterRefusal,
    /// The costs were too large, or the build leaves them out.
    Declined,
}

fn bound(question: &Question, judge: &Judge, rng: &mut Rng) -> f64 {
    let distance = question.distance.min(f64::MAX);
    let step = if judge.is_integral() {
        1.0
    } else {
        distance * 1e-6
    };
    match rng.usize(..8) {
        0 | 1 => distance,
        2 | 3 => (distance - step).max(0.0),
        4 => distance + step,
        5 => distance * (2.0 * rng.f64()),
        6 => rng.usize(..12) as f64 / 2.0,
        _ => pick(rng, &[0.0, 1e18, f64::INFINITY]),
    }
}

/// Whether the lean core must take these costs.
fn is_in_lean(model: &Model) -> bool {
    match model {
        Model::Unit | Model::Rna => true,
        Model::Table(table) => table
            .costs()
            .all(|&cost| cost < NEVER && cost.fract() == 0.0),
        _ => false,
    }
}

/// None, one, all but one, or any of the shortcuts.
fn switched_off(rng: &mut Rng) -> u32 {
    let count = switches::NAMES.len() as u32;
    let (all, one) = (((1u64 << count) - 1) as u32, 1 << rng.u32(..count.max(1)));
    // On trees this small the corridor seldom runs to its end otherwise.
    let thrift = switches::NAMES.iter().position(|&name| name == "thrift");
    let (any, thrift) = (rng.u32(..), 1 << thrift.unwrap());
    all & pick(
        rng,
        &[0, 0, 0, 0, thrift, thrift, one, one, !one, any, any, all],
    )
}

impl Call {
    pub fn any(question: &Question, judge: &Judge, rng: &mut Rng) -> Self {
        use Entry::*;
        let case = &question.case;
        let entries = [
            Distance,
            Distance,
            Distance,
            Mapping,
            Mapping,
            PreparedDistance,
            PreparedMapping,
            EveryRooting,
        ];
        let entry = pick(
            rng,
            &entries[..entries.len() - usize::from(question.rootings.is_none())],
        );
        let rarity = if case.a.len() * case.b.len() > LARGE {
            3
        } else {
            1
        };
        let mut run = Run {
            misalignment: rng.usize(..1 << 16),
            switched_off: switched_off(rng),
            ..Run::default()
        };
        if rng.usize(..12 * rarity) == 0 {
            // The others need a larger workspace for every rooting, and Zhang and Shasha's is quartic.
            let count = if entry == EveryRooting {
                2
            } else if rarity > 1 {
                4
            } else {
                6
            };
            let named: Vec<_> = algorithms(case.rooted).iter().take(count).skip(1).collect();
            run.algorithm = *pick(rng, &named);
        }
        if rng.usize(..3 * rarity) == 0 {
            run.kernel = pick(rng, &kernels());
        }
        if run.algorithm != Algorithm::Auto && run.kernel == Kernel::Portable && rarity > 1 {
            run.kernel = Kernel::Auto;
        }
        if rng.usize(..6) == 0 || rarity > 1 && rng.usize(..4) == 0 {
            let threads = rng.usize(2..5);
            run.threads = Some(pick(
                rng,
                &[Threads::Serial(threads), Threads::Parallel(threads)],
            ));
        }
        if rng.usize(..3) == 0 {
            run.bound = Some(bound(question, judge, rng));
        }
        let between = Room::Between(rng.usize(1..8));
        run.room = match rng.usize(..10) {
            0..3 => Room::Preferred,
            3..5 => pick(rng, &[Room::Minimum, between]),
            5..7 => Room::Needed,
            _ => Room::Small(small_size(question, &run, rng)),
        };
        Self { entry, run }
    }

    /// Makes the call, and panics if it breaks a promise.
    pub fn check(&self, question: &Question, judge: &Judge, memory: &mut Memory) -> Ending {
        let (a, b) = (question.case.a.edges(), question.case.b.edges());
        let (a, b) = (Tree::new(&a).unwrap(), Tree::new(&b).unwrap());
        let options = self.run.options(&question.case);
        let mut attempt = |bytes| {
            memory.lend(bytes, self.run.misalignment, |workspace| {
                self.attempt(question, judge, (a, b), &options, workspace)
            })
        };
        let mut ending = Ending::Answered;
        let result = self
            .run
            .room
            .bytes(a, b, a.len(), &options)
            .and_then(|bytes| {
                let result = attempt(bytes);
                let Err(Error::WorkspaceTooSmall { needed }) = result else {
                    return result;
                };
                let is_promised = self.entry != Entry::EveryRooting
                    && urted::workspace_needed(a, b, &options).is_ok_and(|enough| bytes >= enough);
                assert!(
                    options.try_small_workspace && !is_promised && needed > bytes,
                    "wrong refusal: {bytes} bytes must do, and {needed} are asked for"
                );
                ending = Ending::AnsweredAfterRefusal;
                attempt(needed)
            });
        let asked = question
            .rootings
            .iter()
            .flatten()
            .filter(|_| self.entry == Entry::EveryRooting);
        let largest = asked.copied().fold(question.distance, f64::max);
        match result {
            Ok(()) => ending,
            Err(Error::LeftOut) if IS_LEAN && !is_in_lean(&question.case.model) => Ending::Declined,
            Err(Error::CostOverflow) if judge.may_overflow(largest) => Ending::Declined,
            Err(error) => panic!(
                "wrong error: {error}, for a distance of {}",
                question.distance
            ),
        }
    }

    fn attempt(
        &self,
        question: &Question,
        judge: &Judge,
        (a, b): (Tree, Tree),
        options: &Options,
        workspace: &mut [u8],
    ) -> Result<(), Error> {
        let bound = self.run.bound.unwrap_or(f64::INFINITY);
        let mut pairs = vec![Pair::default(); a.len().min(b.len())];
        let mapping = match self.entry {
            Entry::Distance | Entry::PreparedDistance => {
                let report = match self.entry {
                    Entry::Distance => urted::distance(a, b, options, workspace),
                    _ => self.prepared(a, b, |a, b| a.distance(b, options, workspace)),
                };
                return report.map(|report| judge.distance(question, &report, bound));
            }
            Entry::EveryRooting => {
                let mut distances = vec![f64::NAN; b.rootings()];
                let report = urted::every_rooting(a, b, options, workspace, &mut distances);
                return report
                    .map(|report| judge.every_rooting(question, &report, &distances, bound));
            }
            Entry::Mapping => urted::mapping(a, b, options, workspace, &mut pairs)?,
            Entry::PreparedMapping => {
                self.prepared(a, b, |a, b| a.mapping(b, options, workspace, &mut pairs))?
            }
        };
        let found = Found {
            report: mapping.report,
            pairs: mapping.pairs.to_vec(),
            rooting: mapping.rooting,
        };
        judge.mapping(question, &found, bound);
        Ok(())
    }

    /// Prepares the trees in exactly the memory that they are said to need.
    fn prepared<T>(&self, a: Tree, b: Tree, work: impl FnOnce(&Prepared, &Prepared) -> T) -> T {
        let offset = self.run.misalignment % 16;
        let [mut for_a, mut for_b] =
            [a, b].map(|tree| vec![0xA7; offset + Prepared::bytes_for(tree.len())]);
        let a = Prepared::new(a, &mut for_a[offset..]).unwrap();
        work(&a, &Prepared::new(b, &mut for_b[offset..]).unwrap())
    }
}

/// Any size up to a few times the need, often just beside it.
fn small_size(question: &Question, run: &Run, rng: &mut Rng) -> usize {
    let (a, b) = (question.case.a.edges(), question.case.b.edges());
    let run = run.within(Room::Needed);
    let (a, b) = (Tree::new(&a).unwrap(), Tree::new(&b).unwrap());
    let needed = urted::workspace_needed(a, b, &run.options(&question.case)).unwrap_or(0);
    match rng.usize(..6) {
        0 => skewed(needed + 1, rng),
        1 | 2 => rng.usize(..=needed),
        3 => needed - skewed(needed + 1, rng),
        4 => needed + skewed(needed + 1, rng),
        _ => rng.usize(needed..=6 * needed),
    }
}
