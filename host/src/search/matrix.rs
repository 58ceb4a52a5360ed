//! All pairs.

use std::ops::Range;

use urted::Outcome;
use urted::collection::for_host::Answer;

use super::Match;
use super::batch::Batch;
use super::budget::Pairs;
use super::cells::Cells;
use super::rows::for_each_row;
use super::threads::{self, Caller};
use crate::strand::{self, Strand};
use crate::{Error, ErrorKind, Options, Tree};

/// For a pair that a filter has ruled out.
const EXCEEDED: Answer = Answer {
    outcome: Outcome::Exceeded,
    normalized: None,
    error_bound: 0.0,
};

/// One of several equal parts of a [`join`]. In order, the parts make up the whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    part: u32,
    parts: u32,
}

impl Shard {
    /// The whole join.
    pub const WHOLE: Self = Self { part: 1, parts: 1 };

    /// Part `part` of `parts`, counted from 1. `None` if there is no such part.
    pub fn new(part: u32, parts: u32) -> Option<Self> {
        (1..=parts).contains(&part).then_some(Self { part, parts })
    }

    fn of(self, total: u64) -> Range<u64> {
        let end_of = |part| (u128::from(total) * u128::from(part) / u128::from(self.parts)) as u64;
        end_of(self.part - 1)..end_of(self.part)
    }
}

/// Every cell of the matrix, row by row. Without `columns`, the rows are the columns too.
///
/// # Errors
/// Those of every [`search`](super).
pub fn matrix(
    rows: &[Tree],
    columns: Option<&[Tree]>,
    options: &Options,
    mut each: impl FnMut(Match) -> bool,
) -> Result<(), Error> {
    let batch = Batch::new(rows, columns, Pairs::Indexed, options)?;
    let has_zero_diagonal = batch.is_square() && options.costs.is_reflexive();
    batch.try_largest_pair(|row, column| !has_zero_diagonal || row != column, options)?;
    let cells = Cells::table(&batch);
    for_each_row(&batch, &cells, options, |row, known| {
        let mut known = known.peekable();
        (0..batch.columns().len()).all(|column| {
            let answer = known.next_if(|&(next, _)| next == column);
            each(Match::new(
                row,
                column,
                answer.map_or((EXCEEDED, Strand::Given), |(_, answer)| answer),
            ))
        })
    })
}

/// The pairs that do not exceed [`Options::max_distance`], row by row.
///
/// Without `columns`, these are pairs of different rows. Each comes once, with `a < b`,
/// unless the costs can depend on the direction, as a function's can.
///
/// # Errors
/// Those of every [`search`](super).
pub fn join(
    rows: &[Tree],
    columns: Option<&[Tree]>,
    shard: Shard,
    options: &Options,
    mut each: impl FnMut(Match) -> bool,
) -> Result<(), Error> {
    let batch = Batch::new(rows, columns, Pairs::Indexed, options)?;
    batch.try_largest_pair(|row, column| !batch.is_square() || row != column, options)?;
    let cells = Cells::list(&batch, |total| shard.of(total));
    for_each_row(&batch, &cells, options, |row, known| {
        let mut found = known.map(|(column, answer)| Match::new(row, column, answer));
        found.all(&mut each)
    })
}

/// The first row against the first column, the second against the second, and so on.
///
/// # Errors
/// Those of every [`search`](super), and [`ErrorKind::Input`] if the two differ in length.
pub fn corresponding(
    rows: &[Tree],
    columns: &[Tree],
    options: &Options,
    mut each: impl FnMut(Match) -> bool,
) -> Result<(), Error> {
    if rows.len() != columns.len() {
        let message = format!(
            "{} trees cannot pair off with {}",
            rows.len(),
            columns.len()
        );
        return Err(Error::new(ErrorKind::Input, message));
    }
    let batch = &Batch::new(rows, Some(columns), Pairs::Corresponding, options)?;
    let caller = &Caller::new(options, rows.len() as u64);
    threads::run(
        batch,
        caller,
        (0..rows.len()).map(|row| (rows[row].len().max(columns[row].len()), row)),
        |worker| {
            move |row| {
                let mut best = (
                    worker.compare(row, Strand::Given, row, None)?,
                    Strand::Given,
                );
                for &strand in &batch.strands[1..] {
                    let answer =
                        worker.compare(row, strand, row, strand::distance(best.0.outcome))?;
                    if strand.wins(answer.outcome, best.0.outcome) {
                        best = (answer, strand);
                    }
                }
                Ok(Match::new(row, row, best))
            }
        },
        |found| {
            caller.advance(found.a as u64 + 1);
            Ok(each(found))
        },
    )
}
