//! Recovering a mapping from a filled band.

use super::Band;
use super::band::Purpose;
use crate::error::Stop;
use crate::gains::Operand;
use crate::meter::Meter;
use crate::score::{Score, for_stored_width};
use crate::slices::{Slice, Two};

/// Takes a matched pair: an edge of A and an edge of B.
type Pairs<'p> = dyn FnMut(&Operand, u32, &Operand, u32) + 'p;

impl Band<'_> {
    pub fn trace(&mut self, pairs: &mut Pairs, meter: &mut Meter) -> Result<(), Stop> {
        for_stored_width!(self.gains.stored_width(), S => self.trace_as::<S>(pairs, meter))
    }

    /// Walks back through the frame of each matched pair, filling it again first.
    fn trace_as<S: Score>(&mut self, pairs: &mut Pairs, meter: &mut Meter) -> Result<(), Stop> {
        let (n, m) = (self.a.tree.tour.edges(), self.b.tree.tour.edges());
        self.waiting.push(Two(n + 1, m + 1));
        while let Some(Two(e, f)) = self.waiting.pop() {
            let (mut row, mut end) = (e - 1, f - 1);
            let frame = self.frame(self.a.before.at(e), self.b.before.at(f), row, end);
            // The frame of the two roots was the last to be filled.
            if e <= n {
                self.fill_frame::<S>(frame, Purpose::Trace, meter)?;
            }
            let score_at = |band: &Self, row, end| band.prefixes::<S>(&frame, row).at(end);
            while let score = score_at(self, row, end)
                && score > S::default()
            {
                if self.is_closed.at(row) == 0 && score == score_at(self, row - 1, end) {
                    row -= 1;
                    continue;
                }
                if score == score_at(self, row, end - 1) {
                    end -= 1;
                    continue;
                }
                let (a, b) = (&self.a, &self.b);
                let (in_a, in_b) = (a.vertices.at(row), b.vertices.at(end));
                let gain = self.gains.gain(a.tree.source(in_a), b.tree.source(in_b))?;
                if gain > 0 {
                    pairs(&a.tree, in_a, &b.tree, in_b);
                }
                let before = (a.before.at(row), b.before.at(end));
                if before == (frame.row, frame.end) {
                    // Both are on the frame's paths, so what lies below them is in this frame too.
                    (row, end) = (row - 1, end - 1);
                    continue;
                }
                let (inside, edges) = (
                    (score.widen() - score_at(self, before.0, before.1).widen())
                        .saturating_sub(gain),
                    a.tree.tour.below(in_a),
                );
                // Under unit costs, only equal forests gain 2 for every edge of both.
                if !crate::IS_COMPACT
                    && matches!(self.gains.costs, crate::Costs::Unit)
                    && edges == b.tree.tour.below(in_b)
                    && inside == 2 * u64::from(edges)
                {
                    (1..edges + 1)
                        .for_each(|step| pairs(&a.tree, in_a + step, &b.tree, in_b + step));
                } else if inside > 0 {
                    // Only a cost function that changed its answer finds a score where no frame was.
                    let has_frame = before.0 + 1 < row && before.1 + 1 < end;
                    if !has_frame || !self.holds(before.0, before.1) {
                        return Err(Stop::Inconsistent);
                    }
                    self.waiting.push(Two(row, end));
                }
                (row, end) = before;
            }
        }
        Ok(())
    }
}
