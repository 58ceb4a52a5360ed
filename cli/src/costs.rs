//! The cost model that `--costs` names.

use std::ffi::OsStr;
use std::path::Path;

use anyhow::{Result, ensure};
use urted::{CostFunction, CostTable, Costs, Edge, Tree, label};

use crate::input::{CostRules, LabelTable, Operation, Reader};

/// A table is square in the labels, so a file that lists more than this is looked up rule by rule.
const MOST_LABELS_IN_A_TABLE: u32 = 1024;

pub enum CostModel {
    Unit,
    Rna,
    Weights,
    File {
        rules: CostRules,
        /// Deletions, insertions and relabellings, which are never freed.
        table: Option<CostTable<'static>>,
    },
}

impl CostModel {
    /// A cost file must be read before any tree, so that its labels have the lowest numbers.
    pub fn load(name: &OsStr, reader: &mut Reader) -> Result<Self> {
        Ok(match name.to_str() {
            Some("unit") => Self::Unit,
            Some("rna") => Self::Rna,
            Some("weights") => Self::Weights,
            _ => {
                ensure!(
                    name == "-" || Path::new(name).exists(),
                    "--costs takes unit, rna, weights or a file, and there is no file {}",
                    name.display()
                );
                let rules = reader.cost_rules(name)?;
                let labels = reader.labels.count();
                let table = (labels <= MOST_LABELS_IN_A_TABLE).then(|| tabulate(&rules, labels));
                Self::File {
                    rules,
                    table: table.transpose()?,
                }
            }
        })
    }

    pub fn costs(&self) -> Costs<'_> {
        match self {
            Self::Unit => Costs::Unit,
            Self::Rna => Costs::Rna,
            Self::Weights => Costs::Weights,
            Self::File { rules, table } => table.map_or(Costs::Function(rules), Costs::Table),
        }
    }

    /// Whether the distance from A to B is always that from B to A.
    pub fn is_symmetric(&self) -> bool {
        !matches!(self, Self::File { rules, .. } if !rules.is_symmetric())
    }

    /// Whether the distance from a tree to itself is always 0.
    pub fn is_reflexive(&self) -> bool {
        !matches!(self, Self::File { rules, .. } if !rules.is_reflexive())
    }

    /// Names the first edge of `tree` for which there is no cost.
    pub fn check(&self, tree: Tree, labels: &LabelTable) -> Result<()> {
        for edge in tree.edges() {
            match self {
                Self::Rna => ensure!(
                    matches!(edge.label, label::EMPTY | label::UNPAIRED | label::PAIRED),
                    "--costs rna knows the labels U and P, but edge {} is {:?}",
                    edge.number,
                    labels.text(edge.label)
                ),
                Self::Weights => ensure!(
                    edge.weight >= 0.0,
                    "edge {} has the negative length {}, which cannot be a cost",
                    edge.number,
                    edge.weight
                ),
                Self::Unit | Self::File { .. } => break,
            }
        }
        Ok(())
    }
}

fn tabulate(rules: &CostRules, labels: u32) -> Result<CostTable<'static>> {
    let list = |operations: &mut dyn Iterator<Item = Operation>| {
        let costs: Vec<f64> = operations.map(|operation| rules.cost(operation)).collect();
        &*costs.leak()
    };
    let row = |from| (0..labels).map(move |to| Operation::Relabel(from, to));
    let table = CostTable::new(
        list(&mut (0..labels).map(Operation::Delete)),
        list(&mut (0..labels).map(Operation::Insert)),
        list(&mut (0..labels).flat_map(row)),
    )?;
    Ok(table.with_unlisted(1.0))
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
