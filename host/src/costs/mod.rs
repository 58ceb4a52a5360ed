//! Cost models.

mod features;
mod rules;
mod sequence;

use urted::{CostFunction, Edge, label};

use crate::strand::Strand;
use crate::{Error, ErrorKind, Labels, Tree};
pub use features::FeatureCosts;
use features::{FeaturePair, FeatureTable};
pub use rules::{CostRules, Operation};
pub use sequence::SequenceCosts;

/// What it costs to delete an edge of A, to insert an edge of B, and to match one with the other.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub enum Costs<'a> {
    /// Every operation costs 1; matching equal labels is free.
    #[default]
    Unit,
    /// RNAdistance's default, as [`urted::Costs::Rna`].
    Rna,
    /// RNA by its sequence and its structure together. Results are in bases.
    RnaSequence(&'a SequenceCosts),
    /// By the edges' lengths, as [`urted::Costs::Weights`].
    Weights,
    /// By label.
    Rules(&'a CostRules),
    /// By the edges' vectors of [`Features`](crate::Features).
    Features(&'a FeatureCosts),
    /// The caller's function. It sees A's labels as A's table numbers them, and B's likewise if B
    /// shares that table; otherwise B is renumbered into it, and the table grows.
    Function(&'a (dyn CostFunction + Sync)),
}

impl<'a> Costs<'a> {
    /// Checks that every edge of `tree` has a cost. Every comparison does so too.
    ///
    /// # Errors
    /// [`ErrorKind::Input`], naming the first edge that has none.
    pub fn check(&self, tree: &Tree) -> Result<(), Error> {
        let mut edges = tree.edges().iter();
        let fault = match self {
            Self::Rna => edges.find(|edge| edge.label > label::PAIRED).map(|edge| {
                let text = tree.labels().text(edge.label).unwrap_or_default();
                let number = edge.number;
                format!("--costs rna knows the labels U and P, but edge {number} is {text:?}")
            }),
            Self::Weights => edges.find_map(|&Edge { number, weight, .. }| match weight {
                0.0.. => None,
                ..0.0 => Some(format!(
                    "edge {number} has the negative length {weight}, which cannot be a cost"
                )),
                _ => Some(format!(
                    "edge {number} has a length that is no finite number"
                )),
            }),
            Self::Features(costs) => costs.fault(tree),
            Self::RnaSequence(_) => return tree.check_sequence().map(drop),
            _ => None,
        };
        fault.map_or(Ok(()), |fault| Err(Error::new(ErrorKind::Input, fault)))
    }

    /// What the core compares in place of `tree`, once that is checked.
    pub(crate) fn operand<'t>(&self, tree: &'t Tree, strand: Strand) -> Result<&'t Tree, Error> {
        self.check(tree)?;
        match self {
            Self::RnaSequence(costs) => tree.in_bases(&costs.model, strand),
            _ => Ok(tree),
        }
    }

    /// Checks that the edges of `tree`, which passes [`Costs::check`], can be matched with those of `first`.
    pub(crate) fn check_against(&self, tree: &Tree, first: &Tree) -> Result<(), Error> {
        match self {
            Self::Features(_) => features::check_widths(tree, first),
            _ => Ok(()),
        }
    }

    /// The table in which `trees`, of which `first` is one, must be numbered to be compared. `None` if
    /// they already are. No table that the caller keeps grows, unless a function may look labels up in it.
    pub(crate) fn common_labels<'t>(
        &self,
        first: &Tree,
        mut trees: impl Iterator<Item = &'t Tree>,
    ) -> Option<Labels> {
        let labels = self.labels(first);
        let is_shared = trees.all(|tree| tree.labels().is(labels));
        (!is_shared).then(|| match self {
            Self::Function(_) => labels.clone(),
            _ => labels.extended(),
        })
    }

    /// The table whose numbers these costs go by, where `first` is compared.
    pub(crate) fn labels<'t>(&self, first: &'t Tree) -> &'t Labels
    where
        'a: 't,
    {
        match *self {
            Self::Rules(rules) => &rules.labels,
            _ => first.labels(),
        }
    }

    /// These costs for any trees with no label above `highest_label`. They may not know what a match costs.
    pub(crate) fn for_any(&self, highest_label: u32) -> Result<urted::Costs<'a>, Error> {
        Ok(match *self {
            Self::Unit => urted::Costs::Unit,
            Self::Rna => urted::Costs::Rna,
            Self::RnaSequence(costs) => costs.for_core(highest_label),
            Self::Weights => urted::Costs::Weights,
            Self::Rules(rules) => rules.for_core()?,
            Self::Features(costs) => urted::Costs::Function(costs.for_any()),
            Self::Function(function) => urted::Costs::Function(function),
        })
    }

    /// These costs from one tree to another.
    pub(crate) fn for_pair<'p>(&self, trees: [&'p Tree; 2]) -> Result<PairCosts<'p>, Error>
    where
        'a: 'p,
    {
        let [a, b] = trees.map(Tree::highest_label);
        Ok(match *self {
            Self::Features(costs) => PairCosts::Features(costs.for_pair(trees)?),
            _ => PairCosts::Core(self.for_any(a.max(b))?),
        })
    }

    /// As [`Costs::for_pair`], in the form that the core compares fastest. That may take other labels
    /// on the same edges, so the trees come with it.
    pub(crate) fn for_comparison<'p>(
        &self,
        [a, b]: [&'p Tree; 2],
    ) -> Result<(PairCosts<'p>, [&'p Tree; 2]), Error>
    where
        'a: 'p,
    {
        let costs = self.for_pair([a, b])?;
        if let PairCosts::Features(pair) = &costs
            && let Some(table) = pair.tabulate()?
        {
            let trees = [a.labelled_by_number()?, b.labelled_by_number()?];
            return Ok((PairCosts::Tabulated(table), trees));
        }
        Ok((costs, [a, b]))
    }

    /// Whether the distance from A to B is known to be that from B to A.
    pub fn is_symmetric(&self) -> bool {
        match self {
            Self::Unit | Self::Rna | Self::Weights => true,
            Self::RnaSequence(costs) => costs.model.delete == costs.model.insert,
            Self::Rules(rules) => rules.is_symmetric(),
            Self::Features(costs) => costs.is_symmetric(),
            Self::Function(_) => false,
        }
    }

    /// For the command line and Python, and no part of the interface: what to say to a user who keeps
    /// one triangle of a matrix, if that may lose anything.
    #[doc(hidden)]
    pub fn triangle_warning(&self) -> Option<&'static str> {
        (!self.is_symmetric()).then_some(
            "these costs depend on the direction, so a triangle would lose half of the distances",
        )
    }

    /// Whether the distance from a tree to itself is known to be 0.
    pub(crate) fn is_reflexive(&self) -> bool {
        match self {
            Self::Rules(rules) => rules.is_reflexive(),
            _ => !matches!(self, Self::Function(_)),
        }
    }
}

/// What the core's costs borrow while two trees are compared.
pub enum PairCosts<'a> {
    Core(urted::Costs<'a>),
    Features(FeaturePair<'a>),
    Tabulated(FeatureTable),
}

impl PairCosts<'_> {
    pub fn for_core(&self) -> urted::Costs<'_> {
        match self {
            Self::Core(costs) => *costs,
            Self::Features(pair) => urted::Costs::Function(pair),
            Self::Tabulated(table) => table.for_core(),
        }
    }
}

fn valid(cost: f64) -> Result<f64, urted::Error> {
    // `abs` turns -0 into 0.
    (cost >= 0.0)
        .then_some(cost.abs())
        .ok_or(urted::Error::InvalidCost)
}
