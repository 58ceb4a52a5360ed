//! Costs as integer gains.
//!
//! With `gain(e, f) = delete(e) + insert(f) - relabel(e, f)`, a mapping costs all deletions and all
//! insertions less the gains of its pairs. The engine maximises that sum, the *score*.

use core::cell::Cell;

use crate::arena::Arena;
use crate::error::Stop;
use crate::meter::Meter;
use crate::numbers::product;
use crate::scale::{Scale, Survey};
use crate::score::{Score, Width};
use crate::slices::{Slice, span};
use crate::tour::Tour;
use crate::{Costs, Edge, Error, Options, label, labels, plan};

/// One of the caller's two trees, with its costs in units.
#[derive(Clone, Copy)]
pub struct Priced<'a> {
    pub edges: &'a [Edge],
    /// What it costs to leave each edge unmatched.
    pub indels: &'a [u64],
    /// Labels that give the same costs as the caller's.
    pub labels: &'a [u32],

    pub is_a: bool,
}

pub struct Gains<'a> {
    pub costs: &'a Costs<'a>,
    pub scale: Scale,
    pub a: Priced<'a>,
    pub b: Priced<'a>,
    /// The cost of the empty mapping.
    pub total: u64,
    /// What stands in for an infinite cost: more than any finite distance.
    pub forbidden: u64,

    /// No pair gains more.
    largest: u64,
    /// No mapping costs less.
    pub floor: u64,
    /// Whether unequal trees may be at distance 0.
    pub has_free_edits: bool,
    /// The cost of the empty mapping, where the ceiling has left part of it out of `total`.
    full_total: Option<f64>,
}

impl<'a> Gains<'a> {
    /// Prices the trees. Costs above `ceiling` may be treated as infinite.
    #[inline(never)]
    pub fn new(
        a: &'a [Edge],
        b: &'a [Edge],
        options: &'a Options<'a>,
        mut ceiling: f64,
        meter: &mut Meter,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Error> {
        let costs = &options.costs;
        let (deletions, insertions) = (
            arena.array::<u64>(a.len() as u32)?,
            arena.array::<u64>(b.len() as u32)?,
        );
        let (mut has_free_edits, mut full_total) = (false, None);
        let (scale, forbidden) = if matches!(costs, Costs::Unit | Costs::Rna) {
            for (units, edge) in deletions
                .iter_mut()
                .zip(a)
                .chain(insertions.iter_mut().zip(b))
            {
                *units = match (costs, edge.label) {
                    (Costs::Rna, label::PAIRED) => 2,
                    (Costs::Rna, label @ 3..) => return Err(Error::UnknownLabel { label }),
                    _ => 1,
                };
            }
            (Scale::ONE, u64::MAX)
        } else {
            // Each cost is asked for once, and waits in the place of its units.
            for (deletion, edge) in deletions.iter_mut().zip(a) {
                *deletion = costs.delete(edge)?.to_bits();
            }
            for (insertion, edge) in insertions.iter_mut().zip(b) {
                *insertion = costs.insert(edge)?.to_bits();
            }
            let (survey, scale) = loop {
                let trees = [(a, &*deletions), (b, &*insertions)];
                let survey = Survey::new(trees, costs, ceiling, meter, arena)?;
                let scale = survey.scale();
                // The caller's bound is a ceiling that takes no run to find.
                let is_worthwhile = |&bound: &f64| {
                    scale
                        .lower_ceiling(bound, (a.len() + b.len()) as u32)
                        .is_some()
                };
                match options.max_distance.filter(is_worthwhile) {
                    Some(bound) => ceiling = bound,
                    None => break (survey, scale),
                }
            };
            let mut sum = 0.0;
            for indel in deletions.iter_mut().chain(&mut *insertions) {
                sum += f64::from_bits(*indel);
                *indel = scale.units(f64::from_bits(*indel));
            }
            has_free_edits = survey.has_free_edits;
            full_total = scale.has_ceiling().then_some(sum);
            (
                scale,
                replace_infinities(deletions, insertions, scale.units(survey.largest_relabel))?,
            )
        };

        let (labels_a, labels_b) = (
            arena.array::<u32>(a.len() as u32)?,
            arena.array::<u32>(b.len() as u32)?,
        );
        for (label, edge) in labels_a.iter_mut().zip(a).chain(labels_b.iter_mut().zip(b)) {
            *label = edge.label;
        }
        let sum = |indels: &[u64]| indels.iter().sum::<u64>();
        let largest = |indels: &[u64]| indels.iter().fold(0, |most, &units| units.max(most));
        let skips_labels = !crate::IS_COMPACT
            && options.max_distance.is_none()
            && plan::is_tiny(a.len() as u32, b.len() as u32, options);
        let floor = match costs {
            // Every edge of the larger tree costs at least 1 unless it meets its own label.
            Costs::Unit if !skips_labels && ceiling > 0.0 => {
                let common = labels::renumber(labels_a, labels_b, &mut arena.scope())?;
                a.len().max(b.len()) as u64 - u64::from(common)
            }
            // These labels differ in cost, so they must not be merged as `renumber` would.
            Costs::Rna if !skips_labels => {
                let count = |labels: &[u32], label| labels.iter().filter(|&&l| l == label).count();
                let common = [label::EMPTY, label::UNPAIRED, label::PAIRED]
                    .into_iter()
                    .map(|label| count(labels_a, label).min(count(labels_b, label)));
                (a.len().max(b.len()) - common.sum::<usize>()) as u64
            }
            // A match costs at least the difference of its weights.
            Costs::Weights if !scale.has_ceiling() => sum(deletions).abs_diff(sum(insertions)),
            _ => 0,
        };
        Ok(Self {
            costs,
            scale,
            total: sum(deletions) + sum(insertions),
            forbidden,
            largest: largest(deletions) + largest(insertions),
            floor,
            has_free_edits,
            full_total,
            a: Priced {
                edges: a,
                indels: deletions,
                labels: labels_a,

                is_a: true,
            },
            b: Priced {
                edges: b,
                indels: insertions,
                labels: labels_b,

                is_a: false,
            },
        })
    }

    /// A cost as a share of the empty mapping's; 0 where that is 0 or infinite.
    pub fn normalized(&self, cost: u64) -> f64 {
        let (part, whole) = match self.full_total {
            Some(total) => (self.scale.cost(cost), total),
            None if self.total < self.forbidden => (cost as f64, self.total as f64),
            None => return 0.0,
        };
        if part < whole {
            part / whole
        } else {
            f64::from(u8::from(whole > 0.0))
        }
    }

    /// Whether every operation costs at least 1, and relabelling exactly 1.
    pub fn counts_operations(&self) -> bool {
        matches!(self.costs, Costs::Unit | Costs::Rna)
    }

    /// Whether edges with equal labels have equal costs.
    pub fn depends_on_labels_alone(&self) -> bool {
        matches!(self.costs, Costs::Unit | Costs::Rna | Costs::Table(_))
    }

    /// No forest of `edges` edges scores more against any other.
    pub fn score_bound(&self, edges: u32) -> u64 {
        let pairs = (edges as usize)
            .min(self.a.edges.len())
            .min(self.b.edges.len());
        product(self.largest, pairs as u64).min(self.total)
    }

    /// The narrowest lanes that are exact for a forest of `edges` edges.
    pub fn lane_width(&self, edges: u32) -> Width {
        Width::holding(self.score_bound(edges))
    }

    /// The width in which scores are stored.
    pub fn stored_width(&self) -> Width {
        self.lane_width(u32::MAX).stored()
    }

    /// The gain of the edges at these places in the caller's arrays; 0 for a match not worth making.
    pub fn gain(&self, in_a: u32, in_b: u32) -> Result<u64, Stop> {
        let (deletion, insertion) = (self.a.indels.at(in_a), self.b.indels.at(in_b));
        let differ = self.a.labels.at(in_a) != self.b.labels.at(in_b);
        let relabel = match self.costs {
            Costs::Unit | Costs::Rna => u64::from(differ),
            Costs::Weights if deletion.max(insertion) < self.forbidden => match differ {
                true => deletion.max(insertion),
                false => deletion.abs_diff(insertion),
            },
            _ => {
                let (from, to) = self
                    .a
                    .edges
                    .get(in_a as usize)
                    .zip(self.b.edges.get(in_b as usize))
                    .ok_or(Stop::Inconsistent)?;
                // A forbidden cost exceeds any deletion and insertion.
                self.scale.units(
                    self.costs
                        .relabel(from, to)
                        .map_err(|_| Stop::InvalidCost)?,
                )
            }
        };
        Ok((deletion + insertion).saturating_sub(relabel))
    }

    /// As [`gain`](Self::gain), for an edge of `tree` and an edge of the other tree.
    pub fn gain_from(&self, tree: &Priced, own: u32, other: u32) -> Result<u64, Stop> {
        if tree.is_a {
            self.gain(own, other)
        } else {
            self.gain(other, own)
        }
    }
}

/// Replaces `u64::MAX` by a cost that no finite mapping reaches, and returns that cost.
fn replace_infinities(
    deletions: &mut [u64],
    insertions: &mut [u64],
    largest_relabel: u64,
) -> Result<u64, Error> {
    // An edge that cannot be left out is matched, at a finite cost; any other need not be.
    let (mut forbidden, mut infinite) = (1u64, 0u64);
    for &units in deletions.iter().chain(&*insertions) {
        infinite += u64::from(units == u64::MAX);
        forbidden = forbidden.saturating_add(if units == u64::MAX {
            largest_relabel
        } else {
            units
        });
    }
    if product(forbidden, infinite + 1) >= 1 << 62 {
        return Err(Error::Inconsistent);
    }
    for units in deletions.iter_mut().chain(insertions) {
        *units = forbidden.min(*units);
    }
    Ok(forbidden)
}

/// A tree of the comparison at some rooting.
#[derive(Clone, Copy)]
pub struct Operand<'a> {
    pub tour: Tour<'a>,
    pub priced: &'a Priced<'a>,
}

impl<'a> Operand<'a> {
    pub fn rerooted<'b>(
        &self,
        rooting: u32,
        mirrored: bool,
        arena: &mut Arena<'b>,
    ) -> Result<Operand<'b>, Stop>
    where
        'a: 'b,
    {
        Ok(Operand {
            tour: self.tour.rerooted(rooting, mirrored, arena)?,
            priced: self.priced,
        })
    }

    pub fn source(&self, edge: u32) -> u32 {
        self.tour.vertex(edge).source()
    }

    /// What it costs to leave an edge unmatched.
    pub fn indel(&self, edge: u32) -> u64 {
        self.priced.indels.at(self.source(edge))
    }

    pub fn label(&self, edge: u32) -> u32 {
        self.priced.labels.at(self.source(edge))
    }
}

/// A list of edges of one tree, laid out for filling a row of gains at a time.
pub struct Partners<'a> {
    sources: &'a mut [u32],
    labels: &'a mut [u32],
    /// The low bits, which are all there is to costs that count operations.
    indels: &'a mut [u32],
}

impl<'a> Partners<'a> {
    pub fn new(count: u32, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        Ok(Self {
            sources: arena.array(count)?,
            labels: arena.array(count)?,
            indels: arena.array(count)?,
        })
    }

    pub fn set(&mut self, index: u32, tree: &Operand, edge: u32) {
        let source = tree.source(edge);
        self.sources.put(index, source);
        self.labels.put(index, tree.priced.labels.at(source));
        self.indels.put(index, tree.priced.indels.at(source) as u32);
    }

    /// Fills `row` with the gains of `edge` of `tree` and the partners from `first` on.
    pub fn fill<S: Score>(
        &self,
        gains: &Gains,
        tree: &Operand,
        edge: u32,
        first: u32,
        row: &[Cell<S>],
    ) -> Result<(), Stop> {
        let (source, first) = (tree.source(edge), first as usize);
        if gains.counts_operations() {
            let (label, indel) = (
                tree.priced.labels.at(source),
                tree.priced.indels.at(source) as u32,
            );
            let partners =
                span(self.labels, first, row.len())
                    .iter()
                    .zip(span(self.indels, first, row.len()));
            for (cell, (&other_label, &other_indel)) in row.iter().zip(partners) {
                cell.set(S::narrow(u64::from(
                    indel + other_indel - u32::from(label != other_label),
                )));
            }
        } else if let (Costs::Table(table), false) = (gains.costs, crate::IS_COMPACT) {
            // The edge's relabellings are a row of the table if it is deleted, and else a column.
            let (label, indel) = (tree.priced.labels.at(source), tree.priced.indels.at(source));
            let count = table.delete.len();
            let (start, stride) = if tree.priced.is_a {
                ((label as usize).wrapping_mul(count), 1)
            } else {
                (label as usize, count)
            };
            let others = if tree.priced.is_a { &gains.b } else { &gains.a };
            let partners = span(self.labels, first, row.len()).iter().zip(span(
                self.sources,
                first,
                row.len(),
            ));
            for (cell, (&other_label, &other)) in row.iter().zip(partners) {
                let is_listed = (label.max(other_label) as usize) < count;
                let relabel = match is_listed {
                    true => table
                        .relabel
                        .get(start + other_label as usize * stride)
                        .copied(),
                    false => table.unlisted.filter(|_| label != other_label),
                };
                let units = gains.scale.units(relabel.unwrap_or(0.0));
                cell.set(S::narrow(
                    (indel + others.indels.at(other)).saturating_sub(units),
                ));
            }
        } else {
            for (cell, &other) in row.iter().zip(span(self.sources, first, row.len())) {
                cell.set(S::narrow(gains.gain_from(tree.priced, source, other)?));
            }
        }
        Ok(())
    }
}
