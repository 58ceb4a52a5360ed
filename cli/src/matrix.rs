//! `urted matrix`: all pairs.

use std::fmt::Write;
use std::ops::Range;

use anyhow::{Result, ensure};

use crate::args::{Layout, MatrixArgs, Shard};
use crate::input::Collection;
use crate::job::Job;
use crate::output::{self, Output, tsv_cell};
use crate::threads::{Batch, Tasks, Worker};

/// A symmetric matrix takes cells up to this far below the diagonal from their mirror images, in at
/// most 8 MiB, and computes the others again.
const BAND: usize = 1024;

pub fn run(args: &MatrixArgs) -> Result<()> {
    let layout = choose_layout(args)?;
    let mut job = Job::new(&args.common)?;
    let rows = job.read_all(&args.file, None)?;
    let other = args.file2.as_ref().map(|file| job.read_all(file, None));
    let other = other.transpose()?;
    let columns = other.as_ref().unwrap_or(&rows);
    let inputs = [&args.file, &args.common.costs].into_iter();
    let inputs = inputs.chain(&args.file2).map(|path| &**path);
    let mut output = Output::create(args.batch.output.as_deref(), inputs)?;

    let batch = Batch::new(&job, [&rows, columns], args.batch.threads)?;
    let grid = Grid {
        rows: rows.entries.len(),
        columns: columns.entries.len(),
        is_square: other.is_none(),
        is_symmetric: other.is_none() && job.costs.is_symmetric(),
        has_zero_diagonal: other.is_none() && job.costs.is_reflexive(),
        normalized: args.normalized,
    };
    let names = [&rows, columns].map(|side| names(side, layout));
    match layout {
        Layout::Pairs => write_pairs(&batch, &grid, args.shard, &names, &mut output),
        _ => write_table(&batch, &grid, layout, &names, &mut output),
    }?;
    output.finish()
}

fn choose_layout(args: &MatrixArgs) -> Result<Layout> {
    let implied = args.shard.map_or(Layout::Tsv, |_| Layout::Pairs);
    let layout = args.output_format.unwrap_or(implied);
    ensure!(
        args.shard.is_none() || layout == Layout::Pairs,
        "--shard divides the pair list; use --output-format pairs"
    );
    if layout == Layout::Phylip {
        ensure!(args.file2.is_none(), "a PHYLIP matrix is of one file");
        ensure!(
            args.common.max_distance.is_none(),
            "a PHYLIP matrix has no missing values, so it takes no --max-distance"
        );
    }
    Ok(layout)
}

fn names(collection: &Collection, layout: Layout) -> Vec<String> {
    let written = |name: &str| match layout {
        Layout::Phylip => format!("{:10}", name.replace(char::is_whitespace, "_")),
        _ => tsv_cell(name).into_owned(),
    };
    let entries = collection.entries.iter();
    entries.map(|entry| written(&entry.name)).collect()
}

struct Grid {
    rows: usize,
    columns: usize,
    /// Whether the rows and the columns are the same trees.
    is_square: bool,
    is_symmetric: bool,
    has_zero_diagonal: bool,
    normalized: bool,
}

#[derive(Clone, Copy)]
struct Cell {
    row: usize,
    column: usize,
}

impl Grid {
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
    /// The value is `None` past the bound, and 0 for a cell that needs no comparison.
    type Done = (Cell, Option<f64>);

    fn pair(&self, &cell: &Cell) -> Option<(usize, usize)> {
        let is_zero = self.has_zero_diagonal && cell.row == cell.column;
        (!is_zero && !self.is_mirror_image(cell)).then_some((cell.row, cell.column))
    }

    fn work(&self, cell: Cell, worker: &mut Worker) -> Result<Self::Done> {
        let Some((row, column)) = self.pair(&cell) else {
            return Ok((cell, Some(0.0)));
        };
        let report = worker.compare(row, column, None)?;
        Ok((cell, output::value(&report, self.normalized)))
    }
}

fn write_pairs(
    batch: &Batch,
    grid: &Grid,
    shard: Option<Shard>,
    [rows, columns]: &[Vec<String>; 2],
    output: &mut Output,
) -> Result<()> {
    let total: u64 = (0..grid.rows).map(|row| grid.listed_in(row) as u64).sum();
    let Shard { part, parts } = shard.unwrap_or(Shard { part: 1, parts: 1 });
    let end_of = |part: u32| (u128::from(total) * u128::from(part) / u128::from(parts)) as u64;
    let places = end_of(part - 1)..end_of(part);
    let tasks = (places.end - places.start, grid.list(places));
    batch.run(grid, tasks, output, |(cell, value), text| {
        if let Some(value) = value {
            let (a, b) = (&rows[cell.row], &columns[cell.column]);
            writeln!(text, "{a}\t{b}\t{value}")?;
        }
        Ok(())
    })
}

fn write_table(
    batch: &Batch,
    grid: &Grid,
    layout: Layout,
    [rows, columns]: &[Vec<String>; 2],
    output: &mut Output,
) -> Result<()> {
    let (header, separator) = match layout {
        Layout::Phylip => (format!("{:5}\n", grid.rows), ' '),
        _ => (format!("name\t{}\n", columns.join("\t")), '\t'),
    };
    output.write(&header)?;

    // The last `width` rows, each from the diagonal on, with NaN past the bound.
    let width = BAND.min(if grid.is_symmetric { grid.rows } else { 0 });
    let mut band = vec![0.0; width * width];
    let place = |upper: usize, lower: usize| upper % width * width + (lower - upper);

    let row_of_cells = |row| (0..grid.columns).map(move |column| Cell { row, column });
    let cells = (0..grid.rows).flat_map(row_of_cells);
    let tasks = (grid.rows as u64 * grid.columns as u64, cells);
    batch.run(grid, tasks, output, |(cell, value), text| {
        let Cell { row, column } = cell;
        let mut value = value.unwrap_or(f64::NAN);
        if grid.is_mirror_image(cell) {
            value = band[place(column, row)];
        } else if (row..row + width).contains(&column) {
            band[place(row, column)] = value;
        }
        if column == 0 {
            text.push_str(&rows[row]);
        }
        if value.is_nan() {
            write!(text, "{separator}NA")?;
        } else {
            write!(text, "{separator}{value}")?;
        }
        if column + 1 == grid.columns {
            text.push('\n');
        }
        Ok(())
    })
}
