//! The dynamic programme: one *phase* for each path of the driving tree A, smallest first.
//!
//! | The paper | Here |
//! |---|---|
//! | Δ | [`Matches`] |
//! | ComputeFrom | a [`Program`], run by [`crate::kernel`] |
//! | Demaine et al.'s pass | `clusters`, `descend` |
//! | ProcessHeavyPath | `clusters`, `process_heavy_path` |
//! | Group | `clusters`, `group` |
//! | InsideGroup | `inside_group` |
//! | Klein's algorithm | `path`, on a window over all of B |
//! | Zhang and Shasha's algorithm | [`keyroots`] |

mod clusters;
mod cut;
mod inside_group;
pub mod keyroots;
mod ladder;
mod matches;
mod one_pass;
mod path;
mod program;
mod rootings;
mod trace;
mod window;

pub use inside_group::Forest;
pub use matches::Matches;
pub use program::{Action, Op, Program, ZERO_SLOT};
pub use trace::trace;
pub use window::{Extent, Token, Window};

use crate::Options;
use crate::arena::{Arena, Region};
use crate::error::Stop;
use crate::gains::{Gains, Operand, Partners};
use crate::meter::Meter;
use crate::plan::{Phase, Policy, TINY};
use crate::score::{Score, for_stored_width};
use crate::slices::span;
use crate::twins::Twins;
use matches::{LARGEST_GAINS, clear, combine};

/// Which rootings of B need their scores.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Every,
    /// The best one, if it scores at least this.
    Best(u64),
}

/// A filled table of matches.
pub struct Solved<'a> {
    pub a: &'a Operand<'a>,
    pub b: &'a Operand<'a>,
    pub matches: Matches<'a>,
    /// The column of each edge of B, where columns are not darts.
    pub classes_of_b: Option<&'a [u32]>,
    /// The score at each rooting of B, or at the only one; 0 where it is not wanted.
    pub rootings: Region<'a>,
}

impl Solved<'_> {
    pub fn score(&self, rooting: u32) -> u64 {
        self.rootings.get(self.matches.width, rooting as usize)
    }

    /// The first rooting with the best score.
    pub fn best_rooting(&self) -> u32 {
        let count = (self.rootings.len() >> self.matches.width as u32) as u32;
        (0..count)
            .min_by_key(|&rooting| u64::MAX - self.score(rooting))
            .unwrap_or(0)
    }
}

/// What all phases share.
pub struct Engine<'a> {
    gains: &'a Gains<'a>,
    options: &'a Options<'a>,
    policy: &'a Policy,
    wanted: Wanted,
    a: &'a Operand<'a>,
    b: &'a Operand<'a>,
    matches: Matches<'a>,
    rootings: Region<'a>,
    partners: Partners<'a>,
    /// At least the [branching depth](crate::tour::Tour::branching_depth) of A.
    depth: u32,
}

impl<'a> Engine<'a> {
    #[inline(never)]
    pub fn new(
        gains: &'a Gains<'a>,
        options: &'a Options<'a>,
        [a, b]: &'a [Operand<'a>; 2],
        twins: &Twins<'a>,
        policy: &'a Policy,
        wanted: Wanted,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let (width, edges) = (gains.stored_width(), b.tour.edges());
        let (columns, rootings) = if options.rooted {
            (edges + 1, 1)
        } else {
            (2 * edges + 1, 2 * edges)
        };
        let mut partners = Partners::new(edges, arena)?;
        for edge in 1..edges + 1 {
            partners.set(edge - 1, b, edge);
        }
        Ok(Self {
            gains,
            options,
            policy,
            wanted,
            a,
            b,
            matches: Matches::new(twins.classes, twins.class_count, columns, width, arena)?,
            rootings: arena.region(u64::from(rootings) * width.bytes() as u64)?,
            partners,
            // A few spare rows cost a tiny tree less than measuring it does.
            depth: if a.tour.edges() <= TINY && !crate::IS_COMPACT {
                u32::MAX
            } else {
                a.tour.branching_depth()
            },
        })
    }

    /// Runs `phases`, which are in order of size.
    pub fn run(
        &self,
        mut phases: &[Phase],
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        for_stored_width!(self.matches.width, S => clear(self.rootings.scores::<S>()));
        if !crate::IS_COMPACT {
            for_stored_width!(self.matches.width, S => clear(self.matches.spare_row::<S>(LARGEST_GAINS)));
        }
        let tier = |phase: &Phase| {
            let edges = self.a.tour.below(phase.top());
            (
                self.policy.cluster_limit(edges),
                self.gains.lane_width(edges),
            )
        };
        while let Some(first) = phases.first() {
            let (limit, width) = tier(first);
            let count = match limit {
                Some(_) => 1,
                None => phases
                    .iter()
                    .take_while(|phase| tier(phase) == (None, width))
                    .count(),
            };
            let (now, later) = phases.split_at_checked(count).ok_or(Stop::Inconsistent)?;
            match limit {
                Some(limit) => self.run_cut(*first, limit, width, meter, arena)?,
                None => self.run_uncut(now, width, meter, arena)?,
            }
            phases = later;
        }
        self.score_leaf_tips(meter)
    }

    pub fn solved(&self) -> Solved<'a> {
        Solved {
            a: self.a,
            b: self.b,
            matches: self.matches,
            classes_of_b: None,
            rootings: self.rootings,
        }
    }

    fn clear_row(&self, vertex: u32, meter: &Meter) {
        if !meter.is_rehearsing() {
            for_stored_width!(self.matches.width, S => clear(self.matches.row::<S>(vertex)));
        }
    }

    /// Adds the gains of an edge of A to its row.
    fn add_gains(&self, edge: u32, meter: &mut Meter) -> Result<(), Stop> {
        if edge != 0 && !meter.is_rehearsing() {
            for_stored_width!(self.matches.width, S => self.add_gains_as::<S>(edge)?);
        }
        meter.count(u64::from(self.matches.columns - 1))
    }

    fn add_gains_as<S: Score>(&self, edge: u32) -> Result<(), Stop> {
        let edges = self.b.tour.edges() as usize;
        let gains = span(self.matches.spare_row::<S>(0), 0, edges);
        self.partners.fill(self.gains, self.a, edge, 0, gains)?;
        if !crate::IS_COMPACT {
            combine(self.matches.spare_row(LARGEST_GAINS), gains, S::max);
        }
        let row = self.matches.row::<S>(edge);
        for darts in [row.get(1..), row.get(1 + edges..)] {
            combine(darts.unwrap_or_default(), gains, S::plus);
        }
        Ok(())
    }

    /// Raises the row of an edge to that of its only child, where stems are joined.
    fn join_stem(&self, edge: u32, meter: &Meter) {
        if self.policy.joins_stems()
            && edge != 0
            && self.a.tour.has_only_child(edge)
            && !meter.is_rehearsing()
        {
            for_stored_width!(self.matches.width, S => combine(self.matches.row::<S>(edge), self.matches.row(edge + 1), S::max));
        }
    }

    /// The vertices of a phase's path, from the bottom up.
    fn path(&self, phase: Phase) -> impl Iterator<Item = u32> {
        core::iter::successors(Some(phase.bottom()), move |&vertex| {
            (vertex != phase.top()).then(|| self.a.tour.parent(vertex))
        })
    }
}
