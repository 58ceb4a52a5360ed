//! Sweeping a path of the driver against all intervals of a window over the follower. Over all of
//! the follower this is Klein's algorithm; over a cluster it is the last step of InsideGroup.

use super::ladder::Ladder;
use super::layout::Cover;
use super::sweep::{Room, Sweeper, grow};
use super::{Engine, Phase};
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::width::Width;
use crate::kernel::{Action, KeptLists, Starts, Supplied, Table};
use crate::tree::{Classes, Dart, Mode, Vertex};

/// How much of the follower a window covers.
#[derive(Clone, Copy)]
pub enum Share<'a> {
    /// All of it. A row of the matches starts at zero, and is completed when its sweep ends.
    Whole,
    /// A part. The rows of the path have their gains already.
    Part(&'a Supplied<'a>),
}

impl Engine<'_> {
    /// Runs phases without cutting the follower.
    #[inline(never)]
    pub(super) fn run_uncut(
        &self,
        phases: &[Phase],
        width: Width,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let (follower, edges) = (self.follower, self.follower.edge_count());
        let (mut largest, mut needs_table) = (0, false);
        for phase in phases {
            largest = self.driver.below(phase.top).max(largest);
            needs_table |= phase.top != phase.bottom;
        }
        for routines in (0..).map_while(|rank| self.routines(width, rank)) {
            let (tokens, steps) = (2 * edges - follower.leaves, edges);
            let mut room = Room::new(
                (largest, self.branching_depth),
                (tokens, steps),
                self.mode,
                routines,
            );
            if !needs_table {
                room.table_bytes = 0;
            }
            let arena = &mut arena.scope();
            if let Ok(sweeper) = &mut Sweeper::new(&room, routines, self.machine.executor, arena) {
                sweeper.kept_lists = KeptLists::new(routines, room.window, arena);
                let cover = Cover::whole(follower, self.mode);
                sweeper
                    .layout
                    .lay(follower, cover, Classes::distinct(edges));
                let mut sweep = |&phase| self.sweep_path(sweeper, phase, Share::Whole, meter);
                return phases.iter().try_for_each(&mut sweep);
            }
        }
        Err(Stop::Exhausted)
    }

    /// Grows the driver's forest from nothing to all that lies below the top of the path. Wrapping an
    /// edge needs its matches from every block, so each stage is a pass, and a table lies between them.
    pub(super) fn sweep_path(
        &self,
        sweeper: &mut Sweeper,
        phase: Phase,
        share: Share,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let (driver, is_whole) = (self.driver, matches!(share, Share::Whole));
        let row_of = |dart: Dart| self.rows.of(driver.edge(dart).lower());
        let (mut vertex, mut table, mut forests_done) = (phase.bottom, None, 0);
        if is_whole && driver.below(vertex) == 0 {
            self.matches.clear(self.row(vertex), meter);
            (self.complete)(vertex, meter)?;
        }
        let mut stages = Ladder::up_path(driver, phase.top, phase.bottom);
        let mut next = stages.next();
        while let Some(stage) = next {
            next = stages.next();
            let program = &mut sweeper.program;
            program.clear();
            program.load(table, stage.side);
            if let Some(dart) = stage.wraps {
                program.wrap(row_of(dart));
                vertex = driver.parent(driver.edge(dart).lower());
            }
            grow(program, driver, stage.darts, stage.side, &row_of);
            table = next.map(|next| match next.side == stage.side {
                true => Table::packed(),
                false => Table::new(0, stage.side),
            });
            if let Some(table) = table {
                program.store(table);
            }

            let ends_tree = stage.ends_vertex && vertex == Vertex::ROOT;
            if ends_tree && (is_whole || sweeper.layout.window.extent.is_ring()) {
                program.apply(Action::RecordLaps, 0);
            }
            if stage.ends_vertex {
                program.apply(Action::RecordInsides, self.rows.of(vertex));
            }
            if stage.ends_vertex && is_whole {
                self.matches.clear(self.row(vertex), meter);
            }
            let mut pass = sweeper.pass(self, stage.side);
            if let Share::Part(supplied) = share {
                pass.supplied = Supplied {
                    first_forest: forests_done,
                    ..*supplied
                };
                forests_done += sweeper.program.strips;
            } else if ends_tree && self.mode == Mode::Rooted {
                pass.starts = Starts::OfWholeLine;
            }
            pass.run(&sweeper.workers, meter)?;
            if stage.ends_vertex && is_whole && !ends_tree {
                (self.complete)(vertex, meter)?;
            }
        }
        Ok(())
    }
}
