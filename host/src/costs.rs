//! Cost models.

use std::collections::HashMap;
use std::sync::OnceLock;

use self_cell::self_cell;
use urted::{CostFunction, CostTable, Edge, label};

use crate::{Error, ErrorKind, Labels, Tree};

/// A table is square in the labels, so more than this are looked up rule by rule.
const MOST_LABELS_IN_A_TABLE: u32 = 1024;

/// What it costs to delete an edge of A, to insert an edge of B, and to match one with the other.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub enum Costs<'a> {
    /// Every operation costs 1; matching equal labels is free.
    #[default]
    Unit,
    /// RNAdistance's default, as [`urted::Costs::Rna`].
    Rna,
    /// By the edges' lengths, as [`urted::Costs::Weights`].
    Weights,
    /// By label.
    Rules(&'a CostRules),
    /// The caller's function. It sees A's labels as A's table numbers them, and B's likewise if B
    /// shares that table; otherwise B is renumbered into it.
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
            Self::Weights => edges.find(|edge| edge.weight < 0.0).map(|edge| {
                let Edge { number, weight, .. } = edge;
                format!("edge {number} has the negative length {weight}, which cannot be a cost")
            }),
            _ => None,
        };
        fault.map_or(Ok(()), |fault| Err(Error::new(ErrorKind::Input, fault)))
    }

    /// The table in which trees must be numbered to be compared with `first`.
    pub(crate) fn labels<'t>(&self, first: &'t Tree) -> &'t Labels
    where
        'a: 't,
    {
        match *self {
            Self::Rules(rules) => &rules.labels,
            _ => first.labels(),
        }
    }

    /// The core's form of these costs, for trees with no label above `highest_label`.
    pub(crate) fn for_core(&self, highest_label: u32) -> urted::Costs<'a> {
        match *self {
            Self::Unit => urted::Costs::Unit,
            Self::Rna => urted::Costs::Rna,
            Self::Weights => urted::Costs::Weights,
            Self::Rules(rules) => rules.for_core(highest_label),
            Self::Function(function) => urted::Costs::Function(function),
        }
    }

    /// Whether the distance from A to B is known to be that from B to A.
    pub fn is_symmetric(&self) -> bool {
        match self {
            Self::Rules(rules) => {
                let is_even = |(&operation, &cost): (&Operation, &f64)| {
                    rules.cost(operation.reverse()) == cost
                };
                rules.delete == rules.insert && rules.listed.iter().all(is_even)
            }
            _ => !matches!(self, Self::Function(_)),
        }
    }

    /// Whether the distance from a tree to itself is known to be 0.
    pub(crate) fn is_reflexive(&self) -> bool {
        match self {
            Self::Rules(rules) => (rules.listed.iter())
                .all(|(&operation, &cost)| cost == 0.0 || operation != operation.reverse()),
            _ => !matches!(self, Self::Function(_)),
        }
    }
}

/// An edit, with the numbers of its labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// Deleting an edge of A.
    Delete(u32),
    /// Inserting an edge of B.
    Insert(u32),
    /// Matching an edge of A with an edge of B.
    Relabel(u32, u32),
}

impl Operation {
    fn reverse(self) -> Self {
        match self {
            Self::Delete(label) => Self::Insert(label),
            Self::Insert(label) => Self::Delete(label),
            Self::Relabel(from, to) => Self::Relabel(to, from),
        }
    }

    fn highest_label(self) -> u32 {
        match self {
            Self::Delete(label) | Self::Insert(label) => label,
            Self::Relabel(from, to) => from.max(to),
        }
    }
}

/// Costs by label. An operation costs what its own rule says, or else the rule of its reverse, or
/// else the default. Matching equal labels is free unless a rule says otherwise.
///
/// ```
/// use urted_host::{Comparer, CostRules, Costs, Labels, Operation, Options};
///
/// let labels = Labels::new();
/// let mut rules = CostRules::new(&labels);
/// rules.set_defaults(2.0, 2.0, 3.0)?;
/// rules.set(Operation::Relabel(labels.intern("cat")?, labels.intern("lynx")?), 0.5)?;
/// let mut options = Options::default();
/// options.costs = Costs::Rules(&rules);
///
/// let (a, b) = ("{{lynx}{dog}}".parse()?, "{{cat}}".parse()?);
/// assert_eq!(Comparer::new().distance(&a, &b, &options)?.distance(), Some(2.5));
/// # Ok::<(), urted_host::Error>(())
/// ```
pub struct CostRules {
    labels: Labels,
    listed: HashMap<Operation, f64>,
    delete: f64,
    insert: f64,
    relabel: f64,
    /// Made for the first comparison: the count of labels that it covers, and the table.
    table: OnceLock<Option<(u32, Table)>>,
}

self_cell!(
    struct Table {
        owner: Vec<f64>,
        #[covariant]
        dependent: CostTable,
    }
);

impl CostRules {
    /// No rules, and defaults of 1. Rules will name labels by their numbers in `labels`.
    pub fn new(labels: &Labels) -> Self {
        Self {
            labels: labels.clone(),
            listed: HashMap::new(),
            delete: 1.0,
            insert: 1.0,
            relabel: 1.0,
            table: OnceLock::new(),
        }
    }

    /// Sets the cost of one operation. An infinite cost forbids it.
    ///
    /// # Errors
    /// [`ErrorKind::Input`] if the cost is negative or NaN.
    pub fn set(&mut self, operation: Operation, cost: f64) -> Result<(), Error> {
        self.listed.insert(operation, valid(cost)?);
        self.table.take();
        Ok(())
    }

    /// Sets the costs of the operations that have no rule.
    ///
    /// # Errors
    /// [`ErrorKind::Input`] if a cost is negative or NaN.
    pub fn set_defaults(&mut self, delete: f64, insert: f64, relabel: f64) -> Result<(), Error> {
        (self.delete, self.insert, self.relabel) =
            (valid(delete)?, valid(insert)?, valid(relabel)?);
        self.table.take();
        Ok(())
    }

    fn cost(&self, operation: Operation) -> f64 {
        let listed = self.listed.get(&operation);
        let listed = listed.or_else(|| self.listed.get(&operation.reverse()));
        listed.copied().unwrap_or(match operation {
            Operation::Delete(_) => self.delete,
            Operation::Insert(_) => self.insert,
            Operation::Relabel(from, to) if from == to => 0.0,
            Operation::Relabel(..) => self.relabel,
        })
    }

    /// The one cost of all operations on labels without a rule, if they have only one.
    fn unlisted(&self) -> Option<f64> {
        (self.delete == self.insert && self.insert == self.relabel).then_some(self.delete)
    }

    fn for_core(&self, highest_label: u32) -> urted::Costs<'_> {
        if self.listed.is_empty() && self.unlisted() == Some(1.0) {
            return urted::Costs::Unit;
        }
        match (self.table.get_or_init(|| self.tabulate()), self.unlisted()) {
            (Some((_, table)), Some(cost)) => {
                urted::Costs::Table(table.borrow_dependent().with_unlisted(cost))
            }
            (Some((covered, table)), None) if highest_label < *covered => {
                urted::Costs::Table(*table.borrow_dependent())
            }
            _ => urted::Costs::Function(self),
        }
    }

    /// A table of the labels that have rules or, where the defaults differ, of all that are known.
    fn tabulate(&self) -> Option<(u32, Table)> {
        let covered = match self.unlisted() {
            Some(_) => {
                let highest = self.listed.keys().map(|key| key.highest_label()).max();
                highest.unwrap_or(0).max(label::PAIRED).saturating_add(1)
            }
            None => self.labels.lock().count(),
        };
        let labels = 0..(covered <= MOST_LABELS_IN_A_TABLE).then_some(covered)?;
        let row = |from| labels.clone().map(move |to| Operation::Relabel(from, to));
        let operations = (labels.clone().map(Operation::Delete))
            .chain(labels.clone().map(Operation::Insert))
            .chain(labels.clone().flat_map(row));
        let costs = operations.map(|operation| self.cost(operation)).collect();
        let table = Table::try_new(costs, |costs| {
            let (delete, rest) = costs.split_at(labels.len());
            let (insert, relabel) = rest.split_at(labels.len());
            CostTable::new(delete, insert, relabel)
        });
        Some((covered, table.ok()?))
    }
}

fn valid(cost: f64) -> Result<f64, urted::Error> {
    // `abs` turns -0 into 0.
    (cost >= 0.0)
        .then_some(cost.abs())
        .ok_or(urted::Error::InvalidCost)
}

impl CostFunction for CostRules {
    fn delete(&self, a: &Edge) -> f64 {
        self.cost(Operation::Delete(a.label))
    }

    fn insert(&self, b: &Edge) -> f64 {
        self.cost(Operation::Insert(b.label))
    }

    fn relabel(&self, a: &Edge, b: &Edge) -> f64 {
        self.cost(Operation::Relabel(a.label, b.label))
    }
}
