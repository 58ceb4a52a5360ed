//! The paper's InsideGroup: the driver's path against every cyclic interval of a small cluster.
//!
//! ```text
//! for each side, and from each of Up and Dn:
//!     sweep once round the cluster, jumping over the other by its merged table
//!     after each token, note the scores against the forests that the path will pass through
//! sweep the path against the cluster, with those scores supplied for the tokens Up and Dn
//! ```

use super::group::Cluster;
use super::ladder::Ladder;
use super::layout::Cover;
use super::path::Share;
use super::tables::Cut;
use crate::base::Side;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::slices::{Slice, Stack};
use crate::kernel::{Action, Forest, Supplied};
use crate::tree::{Classes, Dart, Interval};

/// The two supplied tokens of a cluster.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outside {
    Up,
    Down,
}

impl Cut<'_> {
    /// Lists the forests that the sweep of the path passes through.
    pub(super) fn list_forests(&mut self) {
        let (driver, mut forests) = (self.engine.driver, Stack::new(self.forests));
        for stage in Ladder::up_path(driver, self.phase.top, self.phase.bottom) {
            let mut list = |dart: Dart| {
                let forest =
                    Interval::new(stage.from.start.min(dart), stage.from.end.max(dart + 1));
                // A forest that has just grown on the right needs the intervals of the cluster that
                // end with Up or Dn, and those grow on the left; and the other way round.
                let read_on = stage.side.other();
                let (start, end) = self.over_driver.positions_of(forest, read_on);
                forests.push(Forest {
                    start,
                    end,
                    read_on,
                });
            };
            if let Some(dart) = stage.wraps {
                list(dart);
            }
            for dart in stage.darts.towards(stage.side) {
                if !driver.opens(dart, stage.side) {
                    list(dart);
                }
            }
        }
    }

    /// Fills the path's matches with the up darts of the cluster's light subtrees and, on the
    /// driver's top path, the scores of the cluster's rootings.
    pub(super) fn inside_group(
        &mut self,
        cluster: &Cluster,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let (left, right) = (cluster.left(), cluster.right());
        let layout = &mut self.sweeper.layout;
        layout.lay(
            self.engine.follower,
            Cover::Cluster { left, right },
            Classes::default(),
        );
        let forests = core::mem::take(&mut self.forests);
        let supplied = &Supplied {
            scores: self.supplied,
            forests,
            first_forest: 0,
            positions: layout.window.extent.positions,
        };
        for &side in &[Side::Right, Side::Left] {
            if supplied.forests.iter().any(|forest| forest.read_on == side) {
                for &from in &[Outside::Up, Outside::Down] {
                    self.write_lap(cluster, from, side);
                    self.run_over_driver(side, supplied, meter)?;
                }
            }
        }
        (self.engine).sweep_path(&mut self.sweeper, self.phase, Share::Part(supplied), meter)?;
        self.forests = forests;
        Ok(())
    }

    /// One of the four one-sided sweeps.
    fn write_lap(&mut self, cluster: &Cluster, from: Outside, side: Side) {
        let (window, program) = (&self.sweeper.layout.window, &mut self.sweeper.program);
        let ([up, down], positions) = (
            window.supplied_tokens(side).unwrap_or_default(),
            window.extent.positions,
        );
        let (first, other, own) = match from {
            Outside::Up => (up, down, cluster.up),
            Outside::Down => (down, up, cluster.down),
        };
        // Rightwards from Up, or leftwards from Dn, the sweep meets the other after `left`.
        let merged = match (from == Outside::Up) == (side == Side::Right) {
            true => cluster.up_left_down,
            false => cluster.down_right_up,
        };
        program.clear();
        for walked in 0..positions {
            let index = (first + walked)
                .checked_sub(positions)
                .unwrap_or(first + walked);
            let token = window.tokens(side).at(index);
            if index == first || index == other {
                program.load(if index == first { own } else { merged }, side);
            } else if !token.is_padding() {
                // An edge whose mate the sweep has yet to meet opens here. A leaf opens and closes.
                if token.back == 0 || token.back > walked {
                    program.open(index);
                }
                if token.back <= walked {
                    program.close(token.place);
                }
            }
            let lane = from as u32 * positions + window.mirror_token(index);
            program.apply(Action::RecordSupplied, lane);
        }
    }
}
