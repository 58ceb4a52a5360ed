//! Comparing many trees. Results are flat NumPy arrays.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use urted_host::search::{self, Match, Nearest, Shard};
use urted_host::{self as host, Error, Tree};

use crate::array::{array, collected};
use crate::error::{check_room, invalid, located, push, raised};
use crate::options::Options;
use crate::shape::Shape;
use crate::watch::watched;

/// More than a search takes for each tree, apart from what it allocates with a check.
const BYTES_FOR_A_TREE: usize = 256;

type Shapes<'py> = Bound<'py, PyList>;
type Array<'py> = Bound<'py, PyAny>;
/// For each result, whether the reverse complement was nearer. `None` unless it was tried.
type Strands<'py> = Option<Array<'py>>;
type Collections = (Vec<Tree>, Option<Vec<Tree>>);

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

    /// The trees of the one or two collections of a call. The host would name a bad one by a name
    /// that it may lack, so they are checked here.
    fn trees(&self, first: &Shapes, second: Option<&Shapes>) -> PyResult<Collections> {
        let (py, costs) = (self.py, self.options.costs());
        let mut first_width = None;
        let mut checked = |shape: Bound<PyAny>| {
            let tree = self.options.tree(py, shape.cast::<Shape>()?.get())?.clone();
            costs.check(&tree).map_err(raised)?;
            if let (host::Costs::Features(_), Some(features)) = (costs, &tree.origin().features) {
                let (width, usual) = (
                    features.width(),
                    *first_width.get_or_insert(features.width()),
                );
                if width != usual {
                    return Err(invalid(format!(
                        "the nodes have {width} features each, and those of the first tree {usual}"
                    )));
                }
            }
            Ok(tree)
        };
        let mut trees = |shapes: &Shapes, name: &str| {
            check_room(shapes.len(), BYTES_FOR_A_TREE)?;
            let mut trees = Vec::with_capacity(shapes.len());
            for (number, shape) in shapes.iter().enumerate() {
                py.check_signals()?;
                let locate = |error| located(py, error, format_args!("item {number} of {name}"));
                trees.push(checked(shape).map_err(locate)?);
            }
            PyResult::Ok(trees)
        };
        let first = trees(first, "the collection")?;
        let second = second.map(|shapes| trees(shapes, "the second collection"));
        Ok((first, second.transpose()?))
    }

    /// Runs `search`, and gives `each` every match at a finite distance, with its value.
    fn run(
        &self,
        search: impl FnOnce(&host::Options, &mut dyn FnMut(Match) -> bool) -> Result<(), Error> + Send,
        mut each: impl FnMut(Match, f64) -> bool + Send,
    ) -> PyResult<()> {
        let (options, normalized) = (&self.options, self.normalized);
        watched(self.py, options.progress.as_ref(), |progress| {
            search(&options.for_host(Some(progress)), &mut |found| {
                let value = if normalized {
                    found.normalized
                } else {
                    found.distance()
                };
                value.is_none_or(|value| each(found, value))
            })
        })
    }

    fn strands(&self, won: impl ExactSizeIterator<Item = bool>) -> PyResult<Strands<'py>> {
        let strands = self.options.both_strands.then(|| collected(self.py, won));
        strands.transpose()
    }

    /// `count` distances, each at the `place` of its row and column, and infinity elsewhere.
    fn table(
        &self,
        count: usize,
        place: impl Fn(usize, usize) -> Option<usize> + Sync,
        search: impl FnOnce(&host::Options, &mut dyn FnMut(Match) -> bool) -> Result<(), Error> + Send,
    ) -> PyResult<Array<'py>> {
        array(self.py, count, f64::INFINITY, |cells| {
            self.run(search, |found, value| {
                if let Some(place) = place(found.a, found.b) {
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
    let (own_rows, own_columns) = job.trees(&rows, columns.as_ref())?;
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
    let (trees, count) = (job.trees(&shapes, None)?.0, shapes.len());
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
    let (own_rows, own_columns) = job.trees(&rows, Some(&columns))?;
    let own_columns = own_columns.unwrap_or_default();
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
) -> PyResult<((Array<'py>, Array<'py>, Array<'py>), Strands<'py>)> {
    let job = Job::new(keywords, normalized)?;
    let [part, parts] = shard.map(|number| u32::try_from(number).unwrap_or(0));
    let shard = Shard::new(part, parts)
        .ok_or_else(|| invalid("shard is a pair (i, n), with i from 1 to n"))?;
    let (own_rows, own_columns) = job.trees(&rows, columns.as_ref())?;
    let (mut pairs, mut kept) = (Vec::new(), Ok(()));
    job.run(
        |options, each| search::join(&own_rows, own_columns.as_deref(), shard, options, each),
        |found, value| {
            let pair = (
                found.a as i64,
                found.b as i64,
                value,
                found.reverse_complement,
            );
            kept = push(&mut pairs, pair);
            kept.is_ok()
        },
    )?;
    kept?;
    let arrays = (
        collected(job.py, pairs.iter().map(|pair| pair.0))?,
        collected(job.py, pairs.iter().map(|pair| pair.1))?,
        collected(job.py, pairs.iter().map(|pair| pair.2))?,
    );
    Ok((arrays, job.strands(pairs.iter().map(|pair| pair.3))?))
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
) -> PyResult<(Array<'py>, Array<'py>, Strands<'py>)> {
    let job = Job::new(keywords, normalized)?;
    let (own_queries, own_library) = job.trees(&queries, library.as_ref())?;
    // A query is left out by its place: the host's `exclude_self` would leave out its copies too.
    let skips_self = library.is_none();
    let mut wanted = Nearest::new(k.saturating_add(skips_self.into()));
    wanted.normalized = normalized;
    let searched = own_library.as_ref().unwrap_or(&own_queries);
    let (count, mut distances) = (queries.len().saturating_mul(k), None);
    let mut strands = Vec::new();
    let places = array(job.py, count, -1_i64, |places| {
        check_room(own_queries.len() + count, size_of::<usize>())?;
        let mut filled = vec![0; own_queries.len()];
        strands.resize(count, false);
        distances = Some(array(job.py, count, f64::INFINITY, |values| {
            job.run(
                |options, each| search::nearest(&own_queries, searched, wanted, options, each),
                |found, value| {
                    let (query, tree) = (found.a, found.b);
                    if filled[query] < k && !(skips_self && query == tree) {
                        let cell = query * k + filled[query];
                        (places[cell], values[cell]) = (tree as i64, value);
                        strands[cell] = found.reverse_complement;
                        filled[query] += 1;
                    }
                    true
                },
            )
        })?);
        Ok(())
    })?;
    let distances = distances.expect("the search has set them");
    Ok((places, distances, job.strands(strands.into_iter())?))
}
