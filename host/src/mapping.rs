//! A cheapest mapping, and its edit script.

use urted::script::{self, Step};
use urted::{Pair, Report};

use crate::comparer::filled;
use crate::{Alignment, Costs, Error, ErrorKind, Tree};

/// A cheapest mapping. Edges in no pair are deleted from A or inserted from B.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mapping {
    /// The distance.
    pub report: Report,
    /// The matched edges in A's preorder; none without a distance.
    pub pairs: Vec<Pair>,
    /// The rooting of B, as in [`urted::Mapping::rooting`].
    pub rooting: u32,
    /// Whether B's reverse complement was strictly nearer than B.
    pub reverse_complement: bool,
    pub(crate) trees: [Tree; 2],
    pub(crate) rooted: bool,
    /// For RNA with its sequence. It is empty without a distance.
    pub(crate) in_bases: Option<Alignment>,
}

impl Mapping {
    /// A and B, with their labels in one table. The steps of a script use its numbers.
    pub fn trees(&self) -> &[Tree; 2] {
        &self.trees
    }

    /// The steps that turn A into B, priced by `costs`, which should be those of the comparison.
    /// A free change of length alone is no step. There are none without a distance.
    ///
    /// # Errors
    /// [`ErrorKind::Input`] if an edge has no valid cost or the pairs were changed into no mapping,
    /// and [`ErrorKind::Memory`] if the system has too little.
    pub fn script(&self, costs: Costs) -> Result<Vec<Step>, Error> {
        let ([a, b], mut steps) = (&self.trees, Vec::new());
        if self.report.distance().is_none() {
            return Ok(steps);
        }
        let mut old_labels = filled(0, a.len())?;
        for edge in a.edges() {
            old_labels[edge.number as usize] = edge.label;
        }
        let mut keep = |step| match step {
            Step::Relabel { edge, label, .. }
                if step.cost() == 0.0 && old_labels[edge as usize] == label => {}
            _ => steps.push(step),
        };
        let costs = costs.for_core(a.highest_label().max(b.highest_label()));
        let mut scratch = filled(0, script::scratch_len(a.len(), b.len()))?;
        let (a, b) = (a.borrowed(), b.borrowed());
        let rooting = (self.rooting, self.report.mirrored);
        script::from_pairs(a, b, &self.pairs, rooting, &costs, &mut scratch, &mut keep)
            .map_err(|error| Error::new(ErrorKind::Input, error))?;
        Ok(steps)
    }
}
