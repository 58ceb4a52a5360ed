//! One block of lanes whose steps the caller lists itself, in place of a window.

use super::panels::Panels;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::executor::Executor;
use crate::base::meter::Meter;
use crate::base::scores::{Column, Matrix};
use crate::base::slices::{Stack, Two};
use crate::kernel::Routines;
use crate::kernel::loops::recurrence::Step;
use crate::kernel::programs::program::{Action, Op, Program, ZERO_SLOT};
use crate::kernel::programs::strips::strip_bytes;
use crate::kernel::vectors::vector::Mask;

/// What the lanes of a grid are: see [`Masking`](crate::kernel::loops::recurrence::Masking).
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lanes {
    Starts,
    /// Lane `l * program_levels + k` pairs level `k` of the program with level `l` of the steps.
    /// `program_levels` is a power of two.
    Levels {
        program_levels: u32,
    },
}

impl Lanes {
    /// The levels of the program, which are the lanes of each start or level of the steps.
    pub(super) fn program_levels(self) -> u32 {
        match self {
            Self::Starts => 1,
            Self::Levels { program_levels } => program_levels,
        }
    }
}

/// The score in the last strip, from a step and a lane.
type LastStrip<'s> = &'s dyn Fn(u32, u32) -> u64;

/// Steps are numbered from 1, and 0 is the empty forest. Entries are clamped as they are added, so
/// that none can point outside a strip or the matches.
pub struct Grid<'a> {
    pub(super) routines: &'static Routines,
    pub(super) lanes: Lanes,
    pub(super) matches: &'a Matrix<'a>,
    pub(super) steps: Stack<'a, Step>,
    /// The offset in a strip of a score, and the column that it is added to.
    pub(super) records: Stack<'a, Two>,
    /// The starts or levels that are in use, summed over the steps.
    pub(super) cells: u64,
}

impl<'a> Grid<'a> {
    pub fn new(
        routines: &'static Routines,
        lanes: Lanes,
        matches: &'a Matrix<'a>,
        (steps, records): (u32, u32),
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        Ok(Self {
            routines,
            lanes,
            matches,
            steps: Stack::new(arena.array(steps)?),
            records: Stack::new(arena.array(records)?),
            cells: 0,
        })
    }

    /// Whether `arena` has room to [`run`](Self::run) a full grid with a program of `slots` slots.
    pub fn fits(&self, slots: u32, arena: &mut Arena) -> bool {
        let bytes = strip_bytes(self.routines, self.len() + self.room() + 1) * u64::from(slots);
        arena.scope().region(bytes).is_ok()
    }

    pub fn clear(&mut self) {
        self.steps.clear();
        self.records.clear();
        self.cells = 0;
    }

    /// The number of the last step.
    #[inline]
    pub fn len(&self) -> u32 {
        self.steps.len()
    }

    /// How many more steps fit.
    pub fn room(&self) -> u32 {
        self.steps.room()
    }

    /// Adds an edge that opened after step `before`, with the first `active` starts or levels.
    #[inline]
    pub fn step(&mut self, before: u32, active: u32, column: Column) {
        let (routines, vector) = (self.routines, self.routines.vector_bytes());
        let lanes = (active * self.lanes.program_levels()).min(routines.lanes);
        self.cells += u64::from(active);
        self.steps.push(Step {
            before: before.min(self.len()) * vector as u32,
            mask: Mask::new(vector, lanes as usize * routines.width.bytes()),
            place: column.0.min(self.matches.columns - 1),
        });
    }

    /// Has [`Action::RecordInsides`] add the score of one start or level, after the steps so far,
    /// to a column.
    #[inline]
    pub fn record_if(&mut self, is_wanted: bool, start_or_level: u32, column: Column) {
        let (routines, lanes) = (self.routines, self.lanes.program_levels());
        let lane = start_or_level
            .saturating_mul(lanes)
            .min(routines.lanes - lanes);
        let offset =
            self.len() * routines.vector_bytes() as u32 + lane * routines.width.bytes() as u32;
        self.records.push_if(is_wanted, Two(offset, column.0));
    }

    /// Runs a program that only grows and records insides, and leaves the grid empty. Before that
    /// it lets `read` see the last strip.
    pub fn run(
        &mut self,
        program: &Program,
        executor: Option<&dyn Executor>,
        meter: &mut Meter,
        arena: &mut Arena,
        read: &mut dyn FnMut(LastStrip),
    ) -> Result<(), Stop> {
        let is_valid = |op: &Op| {
            op.slot.max(op.previous).max(op.before) < program.slots
                && op.argument < self.matches.rows
                && u32::from(op.level) < self.lanes.program_levels()
                && (op.slot != ZERO_SLOT || op.action != Action::Grow)
        };
        let is_in_bounds = || {
            self.routines.width <= self.matches.width()
                && self.lanes.program_levels() <= self.routines.lanes
                && program.ops().iter().all(is_valid)
        };
        if !is_in_bounds() {
            return Err(Stop::Inconsistent);
        }
        let arena = &mut arena.scope();
        let panels = Panels::new(self, program, executor, arena)?;
        panels.run(meter)?;
        read(&|step, lane| panels.last_score(step, lane));
        self.clear();
        Ok(())
    }
}
