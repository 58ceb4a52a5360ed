//! Scoring the rootings of B, and passing over those that cannot be best.

use super::matches::{clear, combine, read, write};
use super::{Engine, Wanted};
use crate::Error;
use crate::kernel::{Pass, Workers};
use crate::meter::Meter;
use crate::score::Score;
use crate::tour::Side;

/// Blocks are bounded in at most this many groups.
const GROUPS: usize = 64;

impl Engine<'_> {
    /// Runs the pass that completes A. Its blocks feed nothing but their own rootings.
    pub(super) fn run_last_pass(
        &self,
        pass: &Pass,
        workers: &Workers,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        if self.options.rooted {
            let start = pass.window.seen_from(
                pass.side,
                if pass.side == Side::Right {
                    0
                } else {
                    pass.window.length
                },
            );
            return pass.run(
                Some(&[start >> pass.routines.lanes.trailing_zeros()]),
                workers,
                meter,
            );
        }
        let _ = (GROUPS, Wanted::Every);
        pass.run(None, workers, meter)
    }

    /// Scores the rootings at the tips of leaves, which no window has a position for.
    ///
    /// From there B is one edge with everything below it. Either that edge is matched with some
    /// edge of A, or it is not and the root's row has the score. Where only the best is wanted, that
    /// row may be lower: without the edge, the rooting at its other end does as well.
    pub(super) fn score_leaf_tips<S: Score>(&self, meter: &mut Meter) -> Result<(), Error> {
        let (b, best) = (&self.b.tour, self.matches.spare_row::<S>(0));
        let up_darts = b.edges() as usize + 1..;
        clear(best);
        for class in 0..self.matches.class_count {
            combine(
                best,
                self.matches
                    .class_row(class)
                    .get(up_darts.clone())
                    .unwrap_or_default(),
                S::max,
            );
            meter.tick(b.edges().into())?;
        }
        for leaf in (1..b.edges() + 1).filter(|&edge| b.below(edge) == 0) {
            write(
                self.rootings.scores::<S>(),
                b.inside(leaf).start,
                read(best, leaf - 1),
            );
        }
        Ok(())
    }
}
