//! Cost files: `delete,LABEL,COST`, `insert,LABEL,COST` and `relabel,FROM,TO,COST`.

use std::collections::HashMap;

use anyhow::{Result, ensure};

use super::table::{Cell, Row, Table};
use super::{Budget, Source};
use crate::Operation;
use crate::labels::LabelTable;

pub(super) fn read(
    source: &Source,
    labels: &mut LabelTable,
    budget: &mut Budget,
) -> Result<Vec<(Operation, f64)>> {
    let columns = ["operation", "from", "to", "cost"];
    let table = Table::read(source, &["delete", "insert", "relabel"], &columns, budget)?;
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
    Ok(rules.collect())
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
