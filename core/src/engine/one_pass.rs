//! Tiny trees, in a single pass.
//!
//! Where one block holds every start, no row has to wait for the matches of another block. So all of
//! A's phases can be one program, on leftmost paths, and nothing is planned or stored.

use super::keyroots::Paths;
use super::matches::{combine, write};
use super::path::Sweeper;
use super::program::{Action, Program};
use super::window::{Extent, Shape, Window};
use super::{Engine, Wanted};
use crate::arena::{Arena, Region};
use crate::error::Stop;
use crate::kernel::{self, Listings, Workers, scratch_bytes};
use crate::meter::Meter;
use crate::score::{Score, Width, for_stored_width};
use crate::slices::span;
use crate::tour::Side;

impl Engine<'_> {
    /// Fails with [`Stop::Exhausted`], before any work, if the lanes or the arena are too few.
    pub fn run_in_one_pass(
        &self,
        paths: &Paths,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let (a, b, rooted) = (&self.a.tour, &self.b.tour, self.options.rooted);
        let routines = kernel::routines(
            self.options.kernel,
            self.lanes_for(self.gains.lane_width(a.edges())),
        );
        let (extent, slots) = (
            Extent::new(b.tokens(), b.edges(), !rooted, routines),
            self.slots(a.edges()),
        );
        if extent.blocks(routines) > 1 {
            return Err(Stop::Exhausted);
        }
        // A path that is not the first starts at least two edges below the last, and each vertex is
        // tapped once.
        let ops = a.edges() * a.edges() / 4 + 2 * a.edges() + 2;
        let arena = &mut arena.scope();
        let mut sweeper = Sweeper {
            routines,
            window: Window::new(b.tokens(), b.darts(), routines, arena)?,
            program: Program::new(ops, a.edges(), slots, arena)?,
            table: Region::default(),
            workers: Workers::new(scratch_bytes(routines, extent, slots), None, arena)?,
            listings: Listings::default(),
            sampler: None,
        };
        sweeper.window.lay(b, Shape::whole(b, rooted), None);
        for_stored_width!(self.matches.width, S => self.fill_all_gains::<S>()?);
        meter.count(u64::from(a.edges()) * u64::from(self.matches.columns - 1))?;
        for top in paths.keyroots() {
            paths.write_sweep(
                top,
                top != 0 || self.wanted == Wanted::Every,
                &mut sweeper.program,
            );
        }
        sweeper.program.tap(Action::TapRootings, 0);
        self.pass(&sweeper, Side::Right)
            .run(&sweeper.workers, meter)?;
        self.score_leaf_tips(meter)
    }

    /// Narrower lanes than one block needs would only add padding.
    pub(super) fn lanes_for(&self, least: Width) -> Width {
        if self.b.tour.tokens() + u32::from(self.options.rooted) <= 32 && !crate::IS_COMPACT {
            least.max(Width::U16)
        } else {
            least
        }
    }

    fn fill_all_gains<S: Score>(&self) -> Result<(), Stop> {
        let edges = self.b.tour.edges() as usize;
        super::clear(self.matches.row::<S>(0));
        for edge in 1..self.a.tour.edges() + 1 {
            let row = self.matches.row::<S>(edge);
            let down = span(row, 1, edges);
            write(row, 0, S::default());
            self.partners.fill(self.gains, self.a, edge, 0, down)?;
            combine(row.get(1 + edges..).unwrap_or_default(), down, |_, gain| {
                gain
            });
        }
        Ok(())
    }
}
