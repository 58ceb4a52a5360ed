//! Cost files: `delete,LABEL,COST`, `insert,LABEL,COST` and `relabel,FROM,TO,COST`.

use std::collections::HashMap;

use anyhow::{Result, ensure};

use super::table::{Cell, Row, Table};
use super::{LabelTable, Source};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operation {
    Delete(u32),
    Insert(u32),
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

    fn changes_nothing(self) -> bool {
        self == self.reverse()
    }
}

/// The rows of a cost file.
pub struct CostRules(HashMap<Operation, f64>);

impl CostRules {
    pub fn read(source: &Source, labels: &mut LabelTable) -> Result<Self> {
        let columns = ["operation", "from", "to", "cost"];
        let table = Table::read(source, &["delete", "insert", "relabel"], &columns)?;
        ensure!(
            !table.rows.is_empty(),
            "{}: there is no row such as delete,LABEL,COST or relabel,FROM,TO,COST",
            source.name
        );
        let (mut operations, mut cells) = (Vec::new(), Vec::new());
        for row in &table.rows {
            let (operation, cell) = read_row(source, row, labels)?;
            operations.push(operation);
            cells.push(cell);
        }

        let mut rules: HashMap<Operation, (f64, &Cell)> = HashMap::new();
        let costs = table.numbers(&cells)?;
        for ((operation, cell), cost) in operations.into_iter().zip(cells).zip(costs) {
            if cost.is_nan() || cost < 0.0 {
                let message = format!("the cost {} is negative or NaN", cell.text);
                return Err(source.error(cell.offset, message));
            }
            // `abs` turns -0 into 0.
            let (earlier_cost, earlier) = *rules.entry(operation).or_insert((cost.abs(), cell));
            if earlier_cost != cost {
                let (line, _) = source.line_and_column(earlier.offset);
                let message = format!(
                    "the cost {} conflicts with {} for the same operation on line {line}",
                    cell.text, earlier.text
                );
                return Err(source.error(cell.offset, message));
            }
        }
        let rules = rules.into_iter().map(|(key, (cost, _))| (key, cost));
        Ok(Self(rules.collect()))
    }

    /// The cost in the operation's own row, or else in its reverse's, or else the unit cost.
    pub fn cost(&self, operation: Operation) -> f64 {
        let listed = self.0.get(&operation);
        let listed = listed.or_else(|| self.0.get(&operation.reverse()));
        let unit = f64::from(u8::from(!operation.changes_nothing()));
        listed.copied().unwrap_or(unit)
    }

    pub fn is_symmetric(&self) -> bool {
        let mut rows = self.0.iter();
        rows.all(|(operation, &cost)| self.cost(operation.reverse()) == cost)
    }

    pub fn is_reflexive(&self) -> bool {
        let mut rows = self.0.iter();
        rows.all(|(operation, &cost)| cost == 0.0 || !operation.changes_nothing())
    }
}

fn read_row<'r>(
    source: &Source,
    row: &'r Row,
    labels: &mut LabelTable,
) -> Result<(Operation, &'r Cell)> {
    let malformed = |form| source.error(row.offset, format!("expected {},{form}", row.keyword));
    if row.keyword == "relabel" {
        let [from, to, cost] = &row.cells[..] else {
            return Err(malformed("FROM,TO,COST"));
        };
        let (from, to) = (labels.intern(&from.text)?, labels.intern(&to.text)?);
        return Ok((Operation::Relabel(from, to), cost));
    }
    let (label, cost) = match &row.cells[..] {
        [label, cost] => (label, cost),
        // In a sheet whose costs share a column, one of the two label columns is empty.
        [label, empty, cost] | [empty, label, cost] if empty.text.is_empty() => (label, cost),
        _ => return Err(malformed("LABEL,COST")),
    };
    let label = labels.intern(&label.text)?;
    Ok(match &*row.keyword {
        "delete" => (Operation::Delete(label), cost),
        _ => (Operation::Insert(label), cost),
    })
}
