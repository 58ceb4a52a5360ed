//! Filling the gains of one edge with many.

use super::gains::Gains;
use super::models::Costs;
use super::operand::Operand;
use crate::base::IS_COMPACT;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::scores::Scores;
use crate::base::slices::{Slice, span};
use crate::base::width::{Score, for_width};
use crate::tree::{EdgeId, Source, label};

/// A list of edges of one tree.
pub struct Partners<'a> {
    sources: &'a mut [Source],
    labels: &'a mut [u32],
}

impl<'a> Partners<'a> {
    pub fn new(count: u32, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        Ok(Self {
            sources: arena.array(count)?,
            labels: arena.array(if IS_COMPACT { 0 } else { count })?,
        })
    }

    #[inline]
    pub fn set(&mut self, index: u32, tree: &Operand, edge: EdgeId) {
        self.sources.put(index, tree.tour.source(edge));
        if !IS_COMPACT {
            self.labels.put(index, tree.label(edge));
        }
    }

    /// Fills `row` with the gains of `edge`, of the other tree, and the partners from `first` on.
    #[inline]
    pub fn fill(
        &self,
        gains: &Gains,
        tree: &Operand,
        edge: EdgeId,
        first: u32,
        row: Scores,
    ) -> Result<(), Stop> {
        let sources = span(self.sources, first as usize, row.len());
        if !IS_COMPACT && gains.depends_on_labels_alone() {
            let labels = span(self.labels, first as usize, row.len());
            for_width!(row.width, S => fill_by_label::<S>(gains, tree, edge, labels, sources, row));
            return Ok(());
        }
        let own = tree.tour.source(edge);
        for (index, &other) in sources.iter().enumerate() {
            row.set(index, gains.gain_from(tree, own, other)?);
        }
        Ok(())
    }
}

/// [`Gains::gain`] in loops that call nothing, of which the first two are vectorised.
fn fill_by_label<S: Score>(
    gains: &Gains,
    tree: &Operand,
    edge: EdgeId,
    labels: &[u32],
    sources: &[Source],
    row: Scores,
) {
    let (own, indel) = (tree.label(edge), tree.indel(edge));
    let cells = row.region.integers::<S>().iter().zip(labels);
    let unit_gain = |other: u32| S::narrow(indel).plus(S::narrow(u64::from(own == other)));
    match gains.costs {
        Costs::Table(table) => {
            // The edge's relabellings are a row of the table if it is deleted, and else a column.
            let count = table.delete.len();
            let (others, start, stride) = match tree.is_a() {
                true => (gains.b.indels, (own as usize).wrapping_mul(count), 1),
                false => (gains.a.indels, own as usize, count),
            };
            for ((cell, &other), &source) in cells.zip(sources) {
                let relabel = match (own.max(other) as usize) < count {
                    true => table.relabel.get(start + other as usize * stride).copied(),
                    false => table.unlisted.filter(|_| own != other),
                };
                let units = gains.scale.units(relabel.unwrap_or(0.0));
                cell.set(S::narrow((indel + others.at(source)).saturating_sub(units)));
            }
        }
        Costs::Rna => cells.for_each(|(cell, &other)| {
            cell.set(unit_gain(other).plus(S::narrow(u64::from(other == label::PAIRED))));
        }),
        _ => cells.for_each(|(cell, &other)| cell.set(unit_gain(other))),
    }
}
