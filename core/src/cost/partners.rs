//! Filling the gains of one edge with many.

use core::cell::Cell;

use super::gains::Gains;
use super::models::Costs;
use super::operand::Operand;
use crate::base::HAS_TUNED_ROUTES;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::scores::Scores;
use crate::base::slices::{Slice, span};
use crate::base::width::{Score, Width, for_width};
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
            labels: arena.array(if HAS_TUNED_ROUTES { count } else { 0 })?,
        })
    }

    #[inline]
    pub fn set(&mut self, index: u32, tree: &Operand, edge: EdgeId) {
        self.sources.put(index, tree.tour.source(edge));
        if HAS_TUNED_ROUTES {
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
        if HAS_TUNED_ROUTES && gains.depends_on_labels_alone() {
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
            let role = tree.priced.role;
            let others = if tree.is_a() { &gains.b } else { &gains.a }.indels;
            let cells = cells
                .zip(sources)
                .map(|((cell, &other), &source)| (cell, indel + others.at(source), other));
            if let Some(sparse) = table.sparse() {
                let unlisted = sparse.relabels_of(own, role);
                subtract_relabels(gains, cells, table.relabels_of(own, role, unlisted));
            } else {
                let cost = table.unlisted().unwrap_or(0.0);
                let unlisted = |other| if own == other { 0.0 } else { cost };
                subtract_relabels(gains, cells, table.relabels_of(own, role, unlisted));
            }
        }
        Costs::Rna => cells.for_each(|(cell, &other)| {
            cell.set(unit_gain(other).plus(S::narrow(u64::from(other == label::PAIRED))));
        }),
        _ => cells.for_each(|(cell, &other)| cell.set(unit_gain(other))),
    }
}

/// Each item is a cell, the sum of the two edges' indels, and the partner's label.
#[inline(always)]
fn subtract_relabels<'c, S: Score + 'c>(
    gains: &Gains,
    cells: impl Iterator<Item = (&'c Cell<S>, u64, u32)>,
    relabel: impl Fn(u32) -> f64,
) {
    let cells = cells.map(|(cell, sum, other)| (cell, sum, relabel(other)));
    let scale = gains.scale;
    match S::WIDTH < Width::U64 && scale.has_small_units(gains.largest) {
        true => cells.for_each(|(cell, sum, cost)| {
            cell.set(S::narrow(sum.saturating_sub(scale.small_units(cost))))
        }),
        false => cells.for_each(|(cell, sum, cost)| {
            cell.set(S::narrow(sum.saturating_sub(scale.units(cost))))
        }),
    }
}
