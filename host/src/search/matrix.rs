//! All pairs.

use std::ops::Range;

use urted::Outcome;

use super::Found;
use super::batch::{Batch, Tasks, Worker};
use crate::{Error, ErrorKind, Options, Tree};

/// A symmetric matrix takes cells up to this far below the diagonal from their mirror images, in at
/// most 24 MiB, and computes the others again.
const BAND: usize = 1024;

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
    mut each: impl FnMut(Found) -> bool,
) -> Result<(), Error> {
    let batch = Batch::new(rows, columns, options)?;
    let grid = Grid::new(&batch, columns);
    batch.try_largest_pair(|row, column| !grid.is_zero(Cell { row, column }), options)?;

    // The last `width` rows, each from the diagonal on.
    let width = BAND.min(if grid.is_symmetric { grid.rows } else { 0 });
    let mut band = vec![[0.0; 3]; width * width];
    let place = |upper: usize, lower: usize| upper % width * width + (lower - upper);

    let row_of_cells = |row| (0..grid.columns).map(move |column| Cell { row, column });
    let cells = (0..grid.rows).flat_map(row_of_cells);
    let tasks = (grid.rows as u64 * grid.columns as u64, cells);
    batch.run(&grid, tasks, options, |found| {
        let Found { row, column, .. } = found;
        if grid.is_mirror_image(Cell { row, column }) {
            return each(unpack(row, column, band[place(column, row)]));
        }
        if (row..row + width).contains(&column) {
            band[place(row, column)] = pack(&found);
        }
        each(found)
    })
}

fn pack(found: &Found) -> [f64; 3] {
    let distance = match found.outcome {
        Outcome::Distance(distance) => distance,
        Outcome::NoFiniteEdit => f64::INFINITY,
        Outcome::Exceeded => f64::NAN,
    };
    [distance, found.normalized.unwrap_or(0.0), found.error_bound]
}

fn unpack(row: usize, column: usize, [distance, normalized, error_bound]: [f64; 3]) -> Found {
    Found {
        row,
        column,
        outcome: match distance {
            f64::INFINITY => Outcome::NoFiniteEdit,
            _ if distance.is_nan() => Outcome::Exceeded,
            _ => Outcome::Distance(distance),
        },
        normalized: distance.is_finite().then_some(normalized),
        error_bound,
    }
}

/// The pairs that do not exceed [`Options::max_distance`], row by row.
///
/// Without `columns`, these are pairs of different rows. Each comes once, with `row < column`,
/// unless the costs can depend on the direction, as a function's can.
///
/// # Errors
/// Those of every [`search`](super).
pub fn join(
    rows: &[Tree],
    columns: Option<&[Tree]>,
    shard: Shard,
    options: &Options,
    mut each: impl FnMut(Found) -> bool,
) -> Result<(), Error> {
    let batch = Batch::new(rows, columns, options)?;
    let grid = Grid::new(&batch, columns);
    batch.try_largest_pair(|row, column| !grid.is_square || row != column, options)?;
    let places = shard.of((0..grid.rows).map(|row| grid.listed_in(row) as u64).sum());
    let tasks = (places.end - places.start, grid.list(places));
    batch.run(&grid, tasks, options, |found| {
        found.outcome == Outcome::Exceeded || each(found)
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
    each: impl FnMut(Found) -> bool,
) -> Result<(), Error> {
    if rows.len() != columns.len() {
        let message = format!(
            "{} trees cannot pair off with {}",
            rows.len(),
            columns.len()
        );
        return Err(Error::new(ErrorKind::Input, message));
    }
    let batch = Batch::new(rows, Some(columns), options)?;
    let cells = (0..rows.len()).map(|row| Cell { row, column: row });
    let grid = Grid::new(&batch, Some(columns));
    batch.run(&grid, (rows.len() as u64, cells), options, each)
}

struct Grid {
    rows: usize,
    columns: usize,
    /// Whether the rows and the columns are the same trees.
    is_square: bool,
    is_symmetric: bool,
    has_zero_diagonal: bool,
}

#[derive(Clone, Copy)]
struct Cell {
    row: usize,
    column: usize,
}

impl Grid {
    fn new(batch: &Batch, columns: Option<&[Tree]>) -> Self {
        let (is_square, costs) = (columns.is_none(), batch.question.costs);
        Self {
            rows: batch.rows.len(),
            columns: batch.columns.len(),
            is_square,
            is_symmetric: is_square && costs.is_symmetric(),
            has_zero_diagonal: is_square && costs.is_reflexive(),
        }
    }

    fn is_zero(&self, Cell { row, column }: Cell) -> bool {
        self.has_zero_diagonal && row == column
    }

    fn is_mirror_image(&self, Cell { row, column }: Cell) -> bool {
        self.is_symmetric && column < row && row - column < BAND
    }

    /// How many pairs of the list start with this row.
    fn listed_in(&self, row: usize) -> usize {
        match (self.is_symmetric, self.is_square) {
            (true, _) => self.columns - row - 1,
            (false, true) => self.columns - 1,
            (false, false) => self.columns,
        }
    }

    /// The pairs of the list at these places. It never has a tree against itself, and has each pair
    /// once if the order does not matter.
    fn list(&self, places: Range<u64>) -> impl Iterator<Item = Cell> + Send {
        let mut next_start = 0;
        (0..self.rows).flat_map(move |row| {
            let start = next_start;
            next_start += self.listed_in(row) as u64;
            let within = |place: u64| (place.clamp(start, next_start) - start) as usize;
            (within(places.start)..within(places.end)).map(move |place| {
                let column = match (self.is_symmetric, self.is_square) {
                    (true, _) => row + 1 + place,
                    (false, true) => place + usize::from(place >= row),
                    (false, false) => place,
                };
                Cell { row, column }
            })
        })
    }
}

impl Tasks for Grid {
    type Task = Cell;
    /// The distance is 0 for a cell that needs no comparison.
    type Done = Found;

    fn pair(&self, &cell: &Cell) -> Option<(usize, usize)> {
        (!self.is_zero(cell) && !self.is_mirror_image(cell)).then_some((cell.row, cell.column))
    }

    fn work(&self, cell: Cell, worker: &mut Worker) -> Result<Found, Error> {
        Ok(match self.pair(&cell) {
            Some((row, column)) => Found::new(row, column, &worker.compare(row, column, None)?),
            None => Found::zero(cell.row, cell.column),
        })
    }
}
