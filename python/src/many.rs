//! Comparing many trees. Results are flat NumPy arrays.

use std::borrow::Cow;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use urted_host::search::{self, Match, Nearest, Shard};
use urted_host::{self as host, Error, Tree};

use crate::array::{array, collected};
use crate::error::{check_room, invalid, push};
use crate::options::Options;
use crate::shape::Shape;
use crate::watch::watched;

/// More than a search takes for each tree, apart from what it allocates with a check.
const BYTES_FOR_A_TREE: usize = 256;

type Shapes<'py> = Vec<Bound<'py, Shape>>;
type Array<'py> = Bound<'py, PyAny>;

struct Job<'py> {
    py: Python<'py>,
    options: Options,
    normalized: bool,
}

impl<'py> Job<'py> {
    fn new(keywords: &Bound<'py, PyDict>, normalized: bool) -> PyResult<Self> {
        Ok(Self {
            py: keywords.py(),
            options: Options::new(keywords)?,
            normalized,
        })
    }

    fn trees(&self, shapes: &[Bound<Shape>]) -> PyResult<Vec<Tree>> {
        check_room(shapes.len(), BYTES_FOR_A_TREE)?;
        let tree = |(number, shape): (usize, &Bound<Shape>)| {
            self.py.check_signals()?;
            self.options
                .tree(self.py, shape.get())
                .map(Cow::into_owned)
                .inspect_err(|error| {
                    let _ = error.add_note(self.py, format!("in item {number} of the collection"));
                })
        };
        shapes.iter().enumerate().map(tree).collect()
    }

    fn optional_trees(&self, shapes: Option<&[Bound<Shape>]>) -> PyResult<Option<Vec<Tree>>> {
        shapes.map(|shapes| self.trees(shapes)).transpose()
    }

    /// Runs `search`, and gives `each` the row, column and value of every finite distance.
    fn run(
        &self,
        search: impl FnOnce(&host::Options, &mut dyn FnMut(Match) -> bool) -> Result<(), Error> + Send,
        mut each: impl FnMut(usize, usize, f64) -> bool + Send,
    ) -> PyResult<()> {
        let (options, normalized) = (&self.options, self.normalized);
        watched(self.py, options.progress.as_ref(), |progress| {
            search(&options.for_host(Some(progress)), &mut |found| {
                let value = if normalized {
                    found.normalized
                } else {
                    found.distance()
                };
                value.is_none_or(|value| each(found.a, found.b, value))
            })
        })
    }

    /// `count` distances, each at the `place` of its row and column, and infinity elsewhere.
    fn table(
        &self,
        count: usize,
        place: impl Fn(usize, usize) -> Option<usize> + Sync,
        search: impl FnOnce(&host::Options, &mut dyn FnMut(Match) -> bool) -> Result<(), Error> + Send,
    ) -> PyResult<Array<'py>> {
        array(self.py, count, f64::INFINITY, |cells| {
            self.run(search, |row, column, value| {
                if let Some(place) = place(row, column) {
                    cells[place] = value;
                }
                true
            })
        })
    }
}

/// `columns` is `None` if they are the rows.
#[pyfunction]
pub fn cdist<'py>(
    rows: Shapes<'py>,
    columns: Option<Shapes<'py>>,
    keywords: &Bound<'py, PyDict>,
    normalized: bool,
) -> PyResult<Array<'py>> {
    let job = Job::new(keywords, normalized)?;
    let (own_rows, own_columns) = (job.trees(&rows)?, job.optional_trees(columns.as_deref())?);
    let width = columns.as_ref().unwrap_or(&rows).len();
    let place = |row, column| Some(row * width + column);
    job.table(rows.len().saturating_mul(width), place, |options, each| {
        search::matrix(&own_rows, own_columns.as_deref(), options, each)
    })
}

#[pyfunction]
pub fn pdist<'py>(
    shapes: Shapes<'py>,
    keywords: &Bound<'py, PyDict>,
    normalized: bool,
) -> PyResult<Array<'py>> {
    let job = Job::new(keywords, normalized)?;
    let (trees, count) = (job.trees(&shapes)?, shapes.len());
    let pairs = count.saturating_mul(count.saturating_sub(1)) / 2;
    let place = |row: usize, column: usize| {
        (row < column).then(|| row * count - row * (row + 1) / 2 + (column - row - 1))
    };
    job.table(pairs, place, |options, each| {
        search::join(&trees, None, Shard::WHOLE, options, each)
    })
}

#[pyfunction]
pub fn cpdist<'py>(
    rows: Shapes<'py>,
    columns: Shapes<'py>,
    keywords: &Bound<'py, PyDict>,
    normalized: bool,
) -> PyResult<Array<'py>> {
    let job = Job::new(keywords, normalized)?;
    let (own_rows, own_columns) = (job.trees(&rows)?, job.trees(&columns)?);
    let search = |options: &host::Options, each: &mut dyn FnMut(Match) -> bool| {
        search::corresponding(&own_rows, &own_columns, options, each)
    };
    job.table(rows.len(), |row, _| Some(row), search)
}

/// The rows, the columns and the distances of the pairs.
#[pyfunction]
pub fn join<'py>(
    rows: Shapes<'py>,
    columns: Option<Shapes<'py>>,
    keywords: &Bound<'py, PyDict>,
    normalized: bool,
    shard: [i64; 2],
) -> PyResult<(Array<'py>, Array<'py>, Array<'py>)> {
    let job = Job::new(keywords, normalized)?;
    let [part, parts] = shard.map(|number| u32::try_from(number).unwrap_or(0));
    let shard = Shard::new(part, parts)
        .ok_or_else(|| invalid("shard is a pair (i, n), with i from 1 to n"))?;
    let (own_rows, own_columns) = (job.trees(&rows)?, job.optional_trees(columns.as_deref())?);
    let (mut pairs, mut kept) = (Vec::new(), Ok(()));
    job.run(
        |options, each| search::join(&own_rows, own_columns.as_deref(), shard, options, each),
        |row, column, value| {
            kept = push(&mut pairs, (row as i64, column as i64, value));
            kept.is_ok()
        },
    )?;
    kept?;
    Ok((
        collected(job.py, pairs.iter().map(|pair| pair.0))?,
        collected(job.py, pairs.iter().map(|pair| pair.1))?,
        collected(job.py, pairs.iter().map(|pair| pair.2))?,
    ))
}

/// `k` places in `library` for each query, and their distances. Without a library the queries are
/// searched, each without itself.
#[pyfunction]
pub fn nearest<'py>(
    queries: Shapes<'py>,
    library: Option<Shapes<'py>>,
    keywords: &Bound<'py, PyDict>,
    normalized: bool,
    k: usize,
) -> PyResult<(Array<'py>, Array<'py>)> {
    let job = Job::new(keywords, normalized)?;
    let (own_queries, own_library) = (
        job.trees(&queries)?,
        job.optional_trees(library.as_deref())?,
    );
    // A query is left out by its place: the host's `exclude_self` would leave out its copies too.
    let skips_self = library.is_none();
    let mut wanted = Nearest::new(k.saturating_add(skips_self.into()));
    wanted.normalized = normalized;
    let searched = own_library.as_ref().unwrap_or(&own_queries);
    let (count, mut distances) = (queries.len().saturating_mul(k), None);
    let places = array(job.py, count, -1_i64, |places| {
        let mut found = vec![0; queries.len()];
        distances = Some(array(job.py, count, f64::INFINITY, |values| {
            job.run(
                |options, each| search::nearest(&own_queries, searched, wanted, options, each),
                |query, tree, value| {
                    if found[query] < k && !(skips_self && query == tree) {
                        places[query * k + found[query]] = tree as i64;
                        values[query * k + found[query]] = value;
                        found[query] += 1;
                    }
                    true
                },
            )
        })?);
        Ok(())
    })?;
    Ok((places, distances.expect("the search has set them")))
}
