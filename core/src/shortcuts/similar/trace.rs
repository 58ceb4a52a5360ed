//! Recovering a mapping from a filled band.

use super::Band;
use super::band::{Purpose, for_cells};
use crate::base::IS_COMPACT;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::slices::{Slice, Two};
use crate::base::width::Score;
use crate::cost::Costs;
use crate::engine::Pairs;

impl Band<'_> {
    pub fn trace(&mut self, pairs: &mut Pairs, meter: &mut Meter) -> Result<(), Stop> {
        for_cells!(self, S => self.trace_as::<S>(pairs, meter))
    }

    /// Walks back through the frame of each matched pair, filling it again first.
    fn trace_as<S: Score>(&mut self, pairs: &mut Pairs, meter: &mut Meter) -> Result<(), Stop> {
        let (n, m) = (self.a.tree.tour.edge_count(), self.b.tree.tour.edge_count());
        self.waiting.push(Two(n + 1, m + 1));
        while let Some(Two(e, f)) = self.waiting.pop() {
            let (mut line, mut end) = (e - 1, f - 1);
            let frame = self.frame(self.a.before.at(e), self.b.before.at(f), line, end);
            // The frame of the two roots was the last to be filled.
            if e <= n {
                self.fill_frame::<S>(frame, Purpose::Trace, meter)?;
            }
            let score_at = |band: &Self, line, end| band.prefixes::<S>(&frame, line).at(end);
            while let score = score_at(self, line, end)
                && score > S::default()
            {
                if !self.is_closed.at(line) && score == score_at(self, line - 1, end) {
                    line -= 1;
                    continue;
                }
                if score == score_at(self, line, end - 1) {
                    end -= 1;
                    continue;
                }
                let (a, b) = (&self.a, &self.b);
                let (in_a, in_b) = (a.vertices.at(line).edge(), b.vertices.at(end).edge());
                let gain = self.gains.gain_from(
                    &a.tree,
                    a.tree.tour.source(in_a),
                    b.tree.tour.source(in_b),
                )?;
                if gain > 0 {
                    pairs(&a.tree, in_a, &b.tree, in_b);
                }
                let before = (a.before.at(line), b.before.at(end));
                if before == (frame.line, frame.end) {
                    // Both are on the frame's paths, so what lies below them is in this frame too.
                    (line, end) = (line - 1, end - 1);
                    continue;
                }
                let (inside, edges) = (
                    (score.widen() - score_at(self, before.0, before.1).widen())
                        .saturating_sub(gain),
                    a.tree.tour.below(in_a.lower()),
                );
                // Under unit costs, only equal forests gain 2 for every edge of both.
                if !IS_COMPACT
                    && matches!(self.gains.costs, Costs::Unit)
                    && edges == b.tree.tour.below(in_b.lower())
                    && inside == 2 * u64::from(edges)
                {
                    (1..edges + 1)
                        .for_each(|step| pairs(&a.tree, in_a + step, &b.tree, in_b + step));
                } else if inside > 0 {
                    // Only a cost function that changed its answer finds a score where no frame was.
                    let has_frame = before.0 + 1 < line && before.1 + 1 < end;
                    if !has_frame || !self.holds(before.0, before.1) {
                        return Err(Stop::Inconsistent);
                    }
                    self.waiting.push(Two(line, end));
                }
                (line, end) = before;
            }
        }
        Ok(())
    }
}
