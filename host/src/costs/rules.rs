//! Costs by label.

use std::collections::HashMap;
use std::sync::OnceLock;

use self_cell::self_cell;
use urted::{CostFunction, CostTable, Edge, Indel, Relabelling, SparseCosts};

use super::valid;
use crate::memory::{check_room, reserve};
use crate::{Error, Labels};

/// More than a rule takes in a hash table that has just grown, or in the lists that the core reads.
const BYTES_PER_RULE: usize = 128;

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
    pub(super) labels: Labels,
    listed: HashMap<Operation, f64>,
    delete: f64,
    insert: f64,
    relabel: f64,
    /// Made for the first comparison.
    table: OnceLock<Table>,
}

/// The rules in the core's two forms. Those of the first `labels` labels are a square table.
struct Lists {
    defaults: [f64; 3],
    labels: usize,
    square: Vec<f64>,
    indels: Vec<Indel>,
    relabellings: Vec<Relabelling>,
}

type Views<'a> = (CostTable<'a>, SparseCosts<'a>);

self_cell!(
    struct Table {
        owner: Lists,
        #[covariant]
        dependent: Views,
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
    /// [`Input`](crate::ErrorKind::Input) if the cost is negative or NaN, and
    /// [`Memory`](crate::ErrorKind::Memory) if the system has too little.
    pub fn set(&mut self, operation: Operation, cost: f64) -> Result<(), Error> {
        if self.listed.len() == self.listed.capacity() {
            check_room(self.listed.len() * BYTES_PER_RULE)?;
            (self.listed.try_reserve(1)).map_err(|_| Error::out_of_memory())?;
        }
        self.listed.insert(operation, valid(cost)?);
        self.table.take();
        Ok(())
    }

    /// Sets the costs of the operations that have no rule.
    ///
    /// # Errors
    /// [`Input`](crate::ErrorKind::Input) if a cost is negative or NaN.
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

    /// For Python, and no part of the interface: the rules, in no particular order.
    #[doc(hidden)]
    pub fn listed(&self) -> impl Iterator<Item = (Operation, f64)> {
        (self.listed.iter()).map(|(&operation, &cost)| (operation, cost))
    }

    pub(super) fn is_symmetric(&self) -> bool {
        let is_even = |(operation, cost): (Operation, f64)| self.cost(operation.reverse()) == cost;
        self.delete == self.insert && self.listed().all(is_even)
    }

    pub(super) fn is_reflexive(&self) -> bool {
        (self.listed()).all(|(operation, cost)| cost == 0.0 || operation != operation.reverse())
    }

    pub(super) fn for_core(&self) -> Result<urted::Costs<'_>, Error> {
        if self.listed.is_empty() && [self.delete, self.insert, self.relabel] == [1.0; 3] {
            return Ok(urted::Costs::Unit);
        }
        let table = match self.table.get() {
            Some(table) => table,
            None => {
                let made = Table::try_new(self.lists()?, Lists::views)?;
                self.table.get_or_init(|| made)
            }
        };
        let (square, sparse) = table.borrow_dependent();
        Ok(urted::Costs::Table(square.with_sparse(sparse)))
    }

    fn lists(&self) -> Result<Lists, Error> {
        let mut lists = Lists {
            defaults: [self.delete, self.insert, self.relabel],
            labels: self.labels_in_square(),
            square: Vec::new(),
            indels: Vec::new(),
            relabellings: Vec::new(),
        };
        if lists.labels > 0 {
            let labels = 0..lists.labels as u32;
            let row = |from| labels.clone().map(move |to| Operation::Relabel(from, to));
            let operations = (labels.clone().map(Operation::Delete))
                .chain(labels.clone().map(Operation::Insert))
                .chain(labels.clone().flat_map(row));
            reserve(&mut lists.square, lists.labels * (lists.labels + 2))?;
            (lists.square).extend(operations.map(|operation| self.cost(operation)));
            return Ok(lists);
        }
        check_room(self.listed.len() * BYTES_PER_RULE)?;
        for &operation in self.listed.keys() {
            match operation {
                Operation::Delete(label) | Operation::Insert(label) => lists.indels.push(Indel {
                    label,
                    delete: self.cost(Operation::Delete(label)),
                    insert: self.cost(Operation::Insert(label)),
                }),
                Operation::Relabel(a, b) => {
                    lists
                        .relabellings
                        .extend([(a, b), (b, a)].map(|(from, to)| {
                            let cost = self.cost(Operation::Relabel(from, to));
                            Relabelling { from, to, cost }
                        }));
                }
            }
        }
        lists.indels.sort_unstable_by_key(|rule| rule.label);
        lists.indels.dedup_by_key(|rule| rule.label);
        (lists.relabellings).sort_unstable_by_key(|rule| (rule.from, rule.to));
        lists.relabellings.dedup_by_key(|rule| (rule.from, rule.to));
        Ok(lists)
    }

    /// All labels up to the highest that has a rule, if their square is not much larger than the rules,
    /// and otherwise none. A square is read a little faster than a list is searched.
    fn labels_in_square(&self) -> usize {
        const SMALL_SQUARE: u64 = 1 << 20;
        let highest = self.listed.keys().map(|key| key.highest_label()).max();
        let labels = highest.map_or(0, |highest| u64::from(highest) + 1);
        let (cells, rules) = (labels.saturating_mul(labels), self.listed.len() as u64);
        let most_cells = (64 * rules).min(SMALL_SQUARE).max(4 * rules);
        if cells <= most_cells {
            labels as usize
        } else {
            0
        }
    }
}

impl Lists {
    fn views(&self) -> Result<Views<'_>, urted::Error> {
        let (delete, rest) = self.square.split_at(self.labels);
        let (insert, relabel) = rest.split_at(self.labels);
        Ok((
            CostTable::new(delete, insert, relabel)?,
            SparseCosts::new(self.defaults, &self.indels, &self.relabellings)?,
        ))
    }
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
