//! Dudek and Gawrychowski's algorithm.
//!
//! One tree, the *driver*, keeps one rooting and is cut into paths. The other, the *follower*, is
//! covered at all its rootings. Each path is a *phase*, which fills the rows of its own edges in
//! the table of matches. Phases run bottom-up, and the last scores the rootings.
//!
//! | The paper | Here |
//! |---|---|
//! | T₁, T₂ | the driver, the follower |
//! | Δ | [`Matches`] |
//! | ComputeFrom | [`sweep::grow`] writes it, and [`crate::kernel`] runs it |
//! | Klein's algorithm | [`Engine::sweep_path`], on a window over all of the follower |
//! | Demaine et al.'s pass | `descend`, in [`group`] |
//! | ProcessHeavyPath, Group | `process_heavy_path` and `group`, in [`group`] |
//! | Data(A, B) | the four tables of a [`group::Cluster`], kept in [`tables`] |
//! | InsideGroup | [`inside_group`] |

mod corridor;
mod group;
mod inside_group;
mod ladder;
mod layout;
mod matches;
mod path;
mod sweep;
mod tables;
mod trace;
mod zhang_shasha;

pub use corridor::{Confined, Corridor};
pub use matches::Matches;
pub use sweep::{Room, Sweeper};
pub use trace::{Pairs, Solved, Tracing};
pub use zhang_shasha::zhang_shasha;

use crate::base::arena::{Arena, plain};
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::scores::Row;
use crate::base::width::Width;
use crate::kernel::{Machine, Routines};
use crate::tree::{Classes, Mode, Tour, Vertex};

/// A path of the driver. All that lies below its bottom is swept as light subtrees.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Phase {
    pub top: Vertex,
    pub bottom: Vertex,
    /// The paper's m_P: the edges below the top.
    pub size: u32,
}

plain!(Phase = 3 * 4);

/// Adds the gains of the edge above a vertex to its row. An uncut phase calls it once the row has its
/// scores; a cut phase first, on a row of zeros.
pub type Complete<'c> = &'c dyn Fn(Vertex, &mut Meter) -> Result<(), Stop>;

/// What all phases share.
pub struct Engine<'a> {
    pub driver: &'a Tour<'a>,
    /// The row of each vertex of the driver.
    pub rows: Classes<'a>,
    pub follower: &'a Tour<'a>,
    pub mode: Mode,
    pub matches: &'a Matches<'a>,
    pub complete: Complete<'a>,
    /// For a phase's size: the most edges in a cluster, or `None` to leave the follower uncut.
    pub cluster_limit: &'a dyn Fn(u32) -> Option<u32>,
    /// The most vertices with several children on any path within one sweep of the driver.
    pub branching_depth: u32,
    pub machine: Machine<'a>,
}

impl Engine<'_> {
    /// Runs `phases`, each of which comes after those below it.
    #[cfg_attr(target_os = "none", inline(always))]
    pub fn run(
        &self,
        mut phases: &[Phase],
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let limit_of = |phase: &Phase| (self.cluster_limit)(phase.size);
        let width_of = |phase: &Phase| self.matches.gains.width_for(phase.size);
        while let Some((first, rest)) = phases.split_first() {
            let width = width_of(first);
            if let Some(limit) = limit_of(first) {
                self.run_cut(*first, limit, width, meter, arena)?;
                phases = rest;
                continue;
            }
            // Uncut phases with lanes of one width share their window.
            let differs = |phase| limit_of(phase).is_some() || width_of(phase) != width;
            let count = phases.iter().position(differs).unwrap_or(phases.len());
            let (alike, rest) = phases.split_at_checked(count).unwrap_or_default();
            self.run_uncut(alike, width, meter, arena)?;
            phases = rest;
        }
        Ok(())
    }

    fn row(&self, vertex: Vertex) -> Row {
        Row(self.rows.of(vertex))
    }

    /// The `rank`-th routines to try for lanes of `width`, until the arena has room for one. The last
    /// are the same in every phase, so that a workspace can be sized for them.
    fn routines(&self, width: Width, rank: u32) -> Option<&'static Routines> {
        match rank {
            0 => Some(self.machine.kernel.fastest(width)),
            1 => Some(Routines::narrow(width)),
            2 => Some(Routines::narrow(self.matches.table.width())),
            _ => None,
        }
    }

    /// The vertices of a phase's path, from the bottom up.
    fn path(&self, phase: Phase) -> impl Iterator<Item = Vertex> {
        core::iter::successors(Some(phase.bottom), move |&vertex| {
            (vertex != phase.top).then(|| self.driver.parent(vertex))
        })
    }
}
