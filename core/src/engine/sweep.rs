//! The paper's ComputeFrom, here called a *sweep*: growing a forest of one tree on one side, an
//! edge at a time, against all intervals of a window over the other tree.

use super::Engine;
use super::layout::Layout;
use crate::base::Side;
use crate::base::arena::{Arena, Region};
use crate::base::error::Stop;
use crate::base::executor::Executor;
use crate::kernel::{
    Axis, Extent, KeptLists, Laps, Pass, Program, Routines, Starts, Supplied, Topology, Workers,
    scratch_bytes, slots_for,
};
use crate::tree::{Dart, Interval, Mode, Tour};

/// Writes the sweep that takes in `darts`. `line` gives the row or column of the matches for the
/// dart that points at an edge's subtree.
pub fn grow(
    program: &mut Program,
    tour: &Tour,
    darts: Interval,
    side: Side,
    line: &dyn Fn(Dart) -> u32,
) {
    for dart in darts.towards(side) {
        let mate = tour.mate(dart);
        if program.innermost() == Some(dart.0) {
            program.close(line(if side == Side::Right { mate } else { dart }));
        } else {
            program.open(mate.0);
        }
    }
}

/// The largest sweeps that a [`Sweeper`] must run.
#[derive(Clone, Copy)]
pub struct Room {
    /// The window over the follower.
    pub window: Extent,
    /// The strips of one program, and the slots that they take.
    pub strips: u32,
    pub slots: u32,
    /// The memory of each thread, and the table that lies between two passes.
    pub scratch_bytes: u64,
    pub table_bytes: u64,
}

impl Room {
    /// For sweeping forests of `edges` edges and this branching depth, against a window of `tokens`
    /// tokens and `steps` steps.
    pub fn new(
        (edges, branching_depth): (u32, u32),
        (tokens, steps): (u32, u32),
        mode: Mode,
        routines: &Routines,
    ) -> Self {
        let topology = match mode {
            Mode::Rooted => Topology::Line,
            Mode::Unrooted => Topology::Ring,
        };
        let window = Extent::new(tokens, steps, topology, routines);
        // Every strip that is kept takes two edges: one that has closed, and one that is open.
        let slots = slots_for(branching_depth.min(edges / 2));
        Self {
            window,
            strips: edges,
            slots,
            scratch_bytes: scratch_bytes(routines, window, slots),
            table_bytes: window.table_bytes(routines),
        }
    }
}

/// The memory for sweeps.
pub struct Sweeper<'a> {
    pub(super) routines: &'static Routines,
    pub(super) layout: Layout<'a>,
    pub(super) program: Program<'a>,
    table: Region<'a>,
    pub(super) workers: Workers<'a>,
    pub(super) kept_lists: KeptLists<'a>,
}

/// The operations of a pass besides its strips: a load, a store and two records.
const OTHER_OPS: u32 = 4;

impl<'a> Sweeper<'a> {
    pub fn new(
        room: &Room,
        routines: &'static Routines,
        executor: Option<&'a dyn Executor>,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        Ok(Self {
            routines,
            layout: Layout::new(room.window, routines, arena)?,
            program: Program::new(room.strips + OTHER_OPS, room.strips, room.slots, arena)?,
            table: arena.region(room.table_bytes)?,
            workers: Workers::new(room.scratch_bytes, executor, arena)?,
            kept_lists: KeptLists::default(),
        })
    }

    /// The program, against all of the window over the follower.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn pass<'p>(&'p self, engine: &'p Engine<'p>, side: Side) -> Pass<'p> {
        Pass {
            routines: self.routines,
            window: &self.layout.window,
            side,
            starts: Starts::All,
            kept_lists: self.kept_lists,
            program: &self.program,
            matches: &engine.matches.table,
            axis: Axis::Rows,
            tables: self.table,
            supplied: Supplied::default(),
            laps: Laps {
                scores: engine.matches.rootings,
                places: self.layout.darts,
            },
        }
    }
}
