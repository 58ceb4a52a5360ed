//! The rows of a matrix in order, with each pair of different trees compared once.
//!
//! The first row of each group of equal trees searches the catalog. Its answers are kept for the
//! group's later rows and, if the matrix is symmetric, handed on to the groups whose first rows are
//! still to come, which then leave this one out. That would take memory by the pair. So when too many
//! answers are kept, all are dropped and a new *pass* starts, as if the matrix began at the next row.

use std::ops::Range;

use urted::Outcome;
use urted::collection::for_host::{Answer, Catalog, Client};

use super::Verdict;
use super::batch::Batch;
use super::cells::{Cells, Form};
use super::library::{Library, Piece, firsts, groups_of};
use super::threads::{self, Caller, Worker};
use crate::memory::{filled, reserve};
use crate::strand::{self, Strand};
use crate::{Error, Options};

/// Rows are divided until each thread has this many tasks.
const TASKS_PER_THREAD: usize = 16;

const ZERO: Answer = Answer {
    outcome: Outcome::Distance(0.0),
    normalized: Some(0.0),
    error_bound: 0.0,
};

/// The answer for a group of columns, which is named by its first tree, as groups of rows are.
pub type Known = (u32, Verdict);

/// Calls `each` for the rows of `cells` in order, until it returns `false`, with the columns that no
/// filter has ruled out, in order.
pub fn for_each_row(
    batch: &Batch,
    cells: &Cells,
    options: &Options,
    mut each: impl FnMut(usize, &mut dyn Iterator<Item = (usize, Verdict)>) -> bool,
) -> Result<(), Error> {
    if cells.count == 0 {
        return Ok(());
    }
    let groups = (!batch.is_square()).then(|| groups_of(&batch.rows, batch, options));
    let groups = groups.transpose()?;
    Library::with(batch, options, |library| {
        let groups = &groups.map_or_else(|| firsts(&library.catalog, batch.rows.len()), Ok)?;
        let caller = &Caller::new(options, cells.count);
        let (mut rows, mut columns) = (cells.rows(), Vec::new());
        while !rows.is_empty() {
            let pass = &Pass::new(batch, cells, &library.catalog, groups, rows.clone())?;
            let mut keeper = Keeper::new(groups.len())?;
            let take = |(piece, known): (Piece, Vec<Known>)| {
                reserve(&mut keeper.current, known.len())?;
                keeper.current.extend(known);
                if !piece.is_last() {
                    return Ok(true);
                }
                let row = piece.row;
                let known = keeper.start_row(pass, row)?;
                columns.clear();
                for (place, &(group, _)) in (0_u32..).zip(known) {
                    let members = pass.catalog.members(group as usize);
                    for column in members.filter(|&column| cells.has(row, column)) {
                        reserve(&mut columns, 1)?;
                        columns.push((column as u64) << 32 | u64::from(place));
                    }
                }
                columns.sort_unstable();
                let answer = |&key: &u64| ((key >> 32) as usize, known[key as u32 as usize].1);
                let goes_on = each(row, &mut columns.iter().map(answer));
                keeper.end_row(pass, row);

                caller.advance(caller.progress.get().done + cells.form.count(row, cells.columns));
                rows.start = if goes_on { row + 1 } else { rows.end };
                Ok(goes_on && keeper.count <= batch.budget.answers)
            };
            let start = |worker| {
                let mut searcher = library.searcher(batch);
                move |piece: Piece| {
                    let mut client = Row {
                        pass,
                        worker,
                        piece,
                        strand: Strand::Given,
                        known: Vec::new(),
                        of_given: 0,
                    };
                    if pass.is_lead(piece.row) {
                        let (search, scratch) = searcher.get()?;
                        for &strand in batch.strands {
                            client.turn_to(strand);
                            search.within(
                                batch.row(piece.row, strand).edges(),
                                scratch,
                                &mut client,
                            )?;
                        }
                    }
                    Ok((piece, client.known))
                }
            };
            threads::run(batch, caller, pass.pieces(), start, take)?;
        }
        Ok(())
    })
}

/// The rows from some row on, and which of them searches for which groups.
struct Pass<'a> {
    batch: &'a Batch<'a>,
    cells: &'a Cells,
    catalog: &'a Catalog<'a>,
    /// The group of each row.
    groups: &'a [u32],
    rows: Range<usize>,
    /// By group of rows: its first row from the start of the pass on, which is its *lead*, and its
    /// last. These may lie past the job's rows. A group with no such row has none.
    spans: Vec<Option<(u32, u32)>>,
    is_symmetric: bool,
    has_zero_diagonal: bool,
}

impl<'a> Pass<'a> {
    fn new(
        batch: &'a Batch,
        cells: &'a Cells,
        catalog: &'a Catalog,
        groups: &'a [u32],
        rows: Range<usize>,
    ) -> Result<Self, Error> {
        let mut spans = filled(None, groups.len())?;
        for (row, &group) in (0..).zip(groups).skip(rows.start) {
            spans[group as usize].get_or_insert((row, row)).1 = row;
        }
        let costs = batch.question.costs;
        Ok(Self {
            batch,
            cells,
            catalog,
            groups,
            rows,
            spans,
            is_symmetric: batch.is_square() && costs.is_symmetric(),
            has_zero_diagonal: batch.is_square() && costs.is_reflexive(),
        })
    }

    fn span(&self, group: u32) -> Option<(usize, usize)> {
        self.spans[group as usize].map(|(lead, last)| (lead as usize, last as usize))
    }

    fn is_lead(&self, row: usize) -> bool {
        self.span(self.groups[row])
            .is_some_and(|(lead, _)| lead == row)
    }

    fn is_last(&self, row: usize) -> bool {
        self.span(self.groups[row])
            .is_some_and(|(_, last)| last == row)
    }

    /// The tasks, each with the edges that it searches for.
    fn pieces(&self) -> impl Iterator<Item = (usize, Piece)> + Send {
        let leads = self.rows.clone().filter(|&row| self.is_lead(row)).count();
        let count = match self.batch.threads() {
            1 => 1,
            threads => (TASKS_PER_THREAD * threads / leads).clamp(1, self.cells.columns),
        };
        self.rows.clone().flat_map(move |row| {
            let (edges, count) = match self.is_lead(row) {
                true => (self.batch.rows[row].len(), count),
                false => (0, 1),
            };
            Piece::all(row, count).map(move |piece| (edges, piece))
        })
    }

    /// Whether the lead `row` must find the answer for a group of columns itself.
    fn searches(&self, row: usize, group: usize) -> bool {
        if self.is_symmetric {
            match self.span(group as u32) {
                Some((lead, _)) if lead < row => return false,
                None if self.cells.form == Form::AboveDiagonal => return false,
                _ => {}
            }
        }
        if self.has_zero_diagonal && self.groups[row] as usize == group {
            return false;
        }
        // A single pair of trees may be no cell of the job: on the diagonal, or in another shard.
        let is_single = || self.is_last(row) && self.catalog.members(group).nth(1).is_none();
        self.cells.has(row, group) || !is_single()
    }
}

/// The answers that later rows need.
struct Keeper {
    /// By group of rows.
    kept: Vec<Vec<Known>>,
    count: usize,
    /// The answers for the row at hand.
    current: Vec<Known>,
}

impl Keeper {
    fn new(groups: usize) -> Result<Self, Error> {
        Ok(Self {
            kept: filled(Vec::new(), groups)?,
            count: 0,
            current: Vec::new(),
        })
    }

    /// All answers for `row`, once its own search has put its share in `current`.
    fn start_row(&mut self, pass: &Pass, row: usize) -> Result<&[Known], Error> {
        let own = pass.groups[row];
        if pass.is_symmetric {
            let last = pass.span(own).map_or(row, |(_, last)| last);
            let end = if pass.cells.form == Form::All {
                usize::MAX
            } else {
                last
            };
            for &(group, answer) in &self.current {
                let leads = row + 1..end.min(pass.rows.end);
                if pass
                    .span(group)
                    .is_some_and(|(lead, _)| leads.contains(&lead))
                {
                    reserve(&mut self.kept[group as usize], 1)?;
                    self.kept[group as usize].push((own, answer));
                    self.count += 1;
                }
            }
        }
        if pass.has_zero_diagonal && pass.is_lead(row) {
            reserve(&mut self.current, 1)?;
            self.current.push((own, (ZERO, Strand::Given)));
        }
        let mut kept = std::mem::take(&mut self.kept[own as usize]);
        if !kept.is_empty() {
            self.count -= kept.len();
            reserve(&mut kept, self.current.len())?;
            kept.append(&mut self.current);
            self.current = kept;
        }
        Ok(&self.current)
    }

    fn end_row(&mut self, pass: &Pass, row: usize) {
        if !pass.is_last(row) {
            self.count += self.current.len();
            self.current.shrink_to_fit();
            self.kept[pass.groups[row] as usize] = std::mem::take(&mut self.current);
        }
        self.current.clear();
    }
}

/// One piece of the search of a lead.
struct Row<'a> {
    pass: &'a Pass<'a>,
    worker: Worker<'a>,
    piece: Piece,
    strand: Strand,
    known: Vec<Known>,
    /// How many of those an earlier strand found. They come first, in the order of their groups.
    of_given: usize,
}

impl Row<'_> {
    fn turn_to(&mut self, strand: Strand) {
        self.known.sort_unstable_by_key(|&(group, _)| group);
        (self.strand, self.of_given) = (strand, self.known.len());
    }

    /// What an earlier strand found for this group.
    fn earlier(&mut self, tree: usize) -> Option<&mut Verdict> {
        let known = &mut self.known[..self.of_given];
        let place = known.binary_search_by_key(&tree, |&(group, _)| group as usize);
        Some(&mut known[place.ok()?].1)
    }
}

impl Client for Row<'_> {
    type Error = Error;

    fn wants(&self, tree: usize) -> bool {
        self.piece.has(tree) && self.pass.searches(self.piece.row, tree)
    }

    fn horizon(&self) -> f64 {
        self.pass
            .batch
            .question
            .max_distance
            .unwrap_or(f64::INFINITY)
    }

    fn compare(&mut self, tree: usize, _: f64) -> Result<Answer, Error> {
        let bound = (self.earlier(tree)).and_then(|(answer, _)| strand::distance(answer.outcome));
        self.worker
            .compare(self.piece.row, self.strand, tree, bound)
    }

    fn found(&mut self, tree: usize, answer: Answer) -> Result<(), Error> {
        // A cell with no answer is past the bound, with no doubt about it.
        let is_in_doubt = self.pass.cells.has_exceeded && answer.error_bound > 0.0;
        let strand = self.strand;
        if let Some(earlier) = self.earlier(tree) {
            if strand.wins(answer.outcome, earlier.0.outcome) {
                *earlier = (answer, strand);
            }
        } else if answer.outcome != Outcome::Exceeded || is_in_doubt {
            // Without a distance no strand has won.
            let strand = strand::distance(answer.outcome).map_or(Strand::Given, |_| strand);
            reserve(&mut self.known, 1)?;
            self.known.push((tree as u32, (answer, strand)));
        }
        Ok(())
    }

    fn tick(&mut self) -> Result<(), Error> {
        self.worker.go_on()
    }
}

#[cfg(test)]
mod tests {
    use crate::search::{Shard, join, matrix};
    use crate::{Comparer, CostRules, Costs, Options, Outcome, Reader, Tree};

    /// Few different trees, each several times, and some that occur once.
    fn trees() -> Vec<Tree> {
        let tree = |n: usize| match n * 7 % 11 {
            0..3 => format!("{{{{a{}}}{{x{n}}}}}\n", "{b}".repeat(n % 3)),
            kind => format!(
                "{{{}{{c{}}}}}\n",
                "{a}".repeat(kind % 4),
                "{b}".repeat(kind / 4)
            ),
        };
        let text: String = (0..41).map(tree).collect();
        Reader::default().text("trees", &text).unwrap().trees
    }

    #[test]
    fn any_number_of_passes_gives_every_cell_once_and_in_order() {
        let trees = trees();
        let mut uneven = CostRules::new(trees[0].labels());
        uneven.set_defaults(1.0, 2.0, 1.0).unwrap();
        for case in 0..16 {
            let (is_uneven, is_square) = (case & 1 != 0, case & 2 != 0);
            let options = Options {
                costs: if is_uneven {
                    Costs::Rules(&uneven)
                } else {
                    Costs::Unit
                },
                max_distance: (case & 4 != 0).then_some(2.0),
                threads: Some(1 + case / 8 * 2),
                ..Options::default()
            };
            let columns = (!is_square).then_some(&trees[5..30]);
            let (mut expected, mut comparer) = (Vec::new(), Comparer::new());
            for (row, a) in trees.iter().enumerate() {
                for (column, b) in columns.unwrap_or(&trees).iter().enumerate() {
                    let report = comparer.distance(a, b, &options).unwrap();
                    expected.push((row, column, report.outcome, report.normalized));
                }
            }
            let mut got = Vec::new();
            let mut note = |found: super::super::Match| {
                got.push((found.a, found.b, found.outcome, found.normalized));
                true
            };
            matrix(&trees, columns, &options, &mut note).unwrap();
            for parts in [1, 7, 100] {
                for shard in (1..=parts).filter_map(|part| Shard::new(part, parts)) {
                    join(&trees, columns, shard, &options, &mut note).unwrap();
                }
            }
            let mut listed = expected.clone();
            listed.retain(|&(row, column, outcome, _)| {
                outcome != Outcome::Exceeded
                    && (!is_square || row < column || is_uneven && row > column)
            });
            expected.extend(listed.repeat(3));
            assert_eq!(got, expected, "case {case}");
        }
    }
}
