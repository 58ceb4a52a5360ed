//! A cheapest mapping, and its edit script.

use urted::script::{self, Step};
use urted::{Outcome, Pair, Report};

use crate::memory::{filled, reserve};
use crate::{Alignment, Comparer, Costs, Error, ErrorKind, Options, Tree};

/// A cheapest mapping. Edges in no pair are deleted from A or inserted from B.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mapping {
    /// The distance.
    pub report: Report,
    /// The matched edges in A's preorder; none without a distance. Under [`Costs::RnaSequence`] they
    /// are the aligned bases, counted from 0 as the sequences are written.
    pub pairs: Vec<Pair>,
    /// The rooting of B, as in [`urted::Mapping::rooting`]. Under [`Costs::RnaSequence`] it is the base
    /// at which B's row starts.
    pub rooting: u32,
    /// Whether B's reverse complement was strictly nearer than B.
    pub reverse_complement: bool,
    pub(crate) trees: [Tree; 2],
    pub(crate) rooted: bool,
    /// For RNA with its sequence. It is empty without a distance.
    pub(crate) in_bases: Option<Alignment>,
}

impl Mapping {
    /// For Python, and no part of the interface: a mapping that was stored, to be drawn or aligned.
    /// The trees have their labels in one table.
    ///
    /// # Errors
    /// [`ErrorKind::Input`] if the pairs are no mapping at that rooting.
    #[doc(hidden)]
    pub fn from_parts(
        trees: [Tree; 2],
        distance: Option<f64>,
        mirrored: bool,
        pairs: Vec<Pair>,
        rooting: u32,
        rooted: bool,
    ) -> Result<Self, Error> {
        // Only the core can make a report.
        let nothing = Tree::new(Vec::new(), trees[0].labels(), Default::default())?;
        let mut mapping = Comparer::new().mapping(&nothing, &nothing, &Options::default())?;
        (mapping.report.mirrored, mapping.report.normalized) = (mirrored, None);
        (mapping.trees, mapping.pairs) = (trees, pairs);
        (mapping.rooting, mapping.rooted) = (rooting, rooted);
        mapping.report.outcome = distance.map_or(Outcome::Exceeded, Outcome::Distance);
        mapping.script(Costs::Unit)?;
        Ok(mapping)
    }

    /// A and B, with their labels in one table. The steps of a script use its numbers.
    pub fn trees(&self) -> &[Tree; 2] {
        &self.trees
    }

    /// The steps that turn A into B, priced by `costs`, which should be those of the comparison.
    /// A free change of length alone is no step. There are none without a distance.
    ///
    /// # Errors
    /// [`ErrorKind::Input`] if an edge has no valid cost or the pairs were changed into no mapping,
    /// and [`ErrorKind::Memory`] if the system has too little. [`ErrorKind::Options`] under
    /// [`Costs::RnaSequence`], whose edits are those of [`Mapping::alignment`].
    pub fn script(&self, costs: Costs) -> Result<Vec<Step>, Error> {
        if self.in_bases.is_some() || matches!(costs, Costs::RnaSequence(_)) {
            let message = "the edits of RNA with its sequence are in Alignment::edits";
            return Err(Error::new(ErrorKind::Options, message));
        }
        let ([a, b], mut steps) = (&self.trees, Vec::new());
        if self.report.distance().is_none() {
            return Ok(steps);
        }
        reserve(
            &mut steps,
            a.len() + b.len() + 1 - self.pairs.len().min(b.len()),
        )?;
        let mut old_labels = filled(0, a.len())?;
        for edge in a.edges() {
            old_labels[edge.number as usize] = edge.label;
        }
        let mut keep = |step| match step {
            Step::Relabel { edge, label, .. }
                if step.cost() == 0.0 && old_labels[edge as usize] == label => {}
            _ => steps.push(step),
        };
        let costs = costs.for_pair([a, b])?;
        let costs = costs.for_core();
        let mut scratch = filled(0, script::scratch_len(a.len(), b.len()))?;
        let (a, b) = (a.borrowed(), b.borrowed());
        let rooting = (self.rooting, self.report.mirrored);
        script::from_pairs(a, b, &self.pairs, rooting, &costs, &mut scratch, &mut keep)
            .map_err(|error| Error::new(ErrorKind::Input, error))?;
        Ok(steps)
    }
}
