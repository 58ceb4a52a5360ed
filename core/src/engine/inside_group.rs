//! The paper's InsideGroup: A's path against every cyclic interval of a small cluster.

use super::clusters::Cluster;
use super::cut::Cut;
use super::ladder::Ladder;
use super::path::Cover;
use super::program::Action;
use super::window::Shape;
use crate::error::Stop;
use crate::kernel::Givens;
use crate::meter::Meter;
use crate::slices::Slice;
use crate::tour::{Interval, Side};

/// A forest that the sweep of A's path passes through.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Forest {
    /// Its positions in the window over A, as `read_on` counts them.
    pub start: u32,
    pub end: u32,
    /// A forest that has just grown on the right needs the intervals of B that end with Up or Dn,
    /// and those grow on the left; and the other way round.
    pub read_on: Side,
}

impl Cut<'_> {
    /// Notes the forest that each edge below the path's top completes.
    pub(super) fn list_forests(&mut self) {
        let (a, top) = (&self.engine.a.tour, self.phase.top());
        for stage in Ladder::up_path(a, top, self.phase.bottom(), false) {
            let closing = stage
                .darts
                .towards(stage.side)
                .filter(|&dart| a.is_down(dart) == (stage.side == Side::Left));
            for dart in stage.wraps.into_iter().chain(closing) {
                let forest =
                    Interval::new(stage.from.start.min(dart), stage.from.end.max(dart + 1));
                let read_on = stage.side.other();
                let Interval { start, end } = self.over_a.positions_of(forest, read_on);
                self.forests.put(
                    a.edge(dart) - top - 1,
                    Forest {
                        start,
                        end,
                        read_on,
                    },
                );
            }
        }
    }

    /// Fills the path's matches with the up darts of the cluster's light subtrees and, on A's top
    /// path, the scores of the cluster's rootings.
    pub(super) fn inside_group(
        &mut self,
        cluster: &Cluster,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let shape = Shape::Cluster {
            left: cluster.left(),
            right: cluster.right(),
        };
        self.sweeper.window.lay(&self.engine.b.tour, shape, None);
        let forests = core::mem::take(&mut self.forests);
        let givens = &Givens {
            region: self.givens,
            forests,
            first_edge: self.phase.top() + 1,
            positions: self.sweeper.window.positions,
        };
        for side in [Side::Right, Side::Left] {
            if givens.forests.iter().any(|forest| forest.read_on == side) {
                for from in 0..2 {
                    self.write_walk(cluster, from, side);
                    self.run_over_a(side, givens, meter)?;
                }
            }
        }
        self.engine
            .sweep_path(&mut self.sweeper, self.phase, Cover::Part(givens), meter)?;
        self.forests = forests;
        Ok(())
    }

    /// One of the four one-sided sweeps: once round the cluster from Up (0) or Dn (1), jumping over
    /// the other by its merged table, and noting the scores after every token.
    fn write_walk(&mut self, cluster: &Cluster, from: u32, side: Side) {
        let (window, program) = (&self.sweeper.window, &mut self.sweeper.program);
        let [up, down] = window.given_tokens(side).unwrap_or_default();
        let (first, other, own) = if from == 0 {
            (up, down, cluster.up)
        } else {
            (down, up, cluster.down)
        };
        let merged = if (from == 0) == (side == Side::Right) {
            cluster.up_left_down
        } else {
            cluster.down_right_up
        };
        program.clear();
        for (walked, index) in (0..).zip((first..window.positions).chain(0..first)) {
            let token = window.tokens(side).at(index);
            if index == first || index == other {
                program.load(if index == first { own } else { merged }, side);
            } else if !token.is_padding() {
                if token.back == 0 || token.back > walked {
                    program.open(index);
                }
                if token.back <= walked {
                    program.close(token.place);
                }
            }
            program.tap(
                Action::TapForests,
                from * window.positions + window.mirror_token(index),
            );
        }
    }
}
