//! Comparing one pair.

use std::cell::Cell;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use urted_host::{self as host, Comparer, Error, Tree};

use crate::error::raised;
use crate::options::Options;
use crate::shape::Shape;
use crate::watch::watched;

/// Trees with this many edges together take microseconds, and getting the GIL back from a busy
/// thread takes milliseconds. So they keep it.
const TINY: usize = 64;
/// Trees with this many edges together take well under a second with any options. They go
/// unwatched, since counting the planned work takes time too.
const SMALL: usize = 512;
/// A thread keeps its workspace for the next call, up to this size.
const MOST_BYTES_KEPT: usize = 64 << 20;

thread_local! {
    /// Empty while it is in use, so that a callback can compare trees too.
    static COMPARER: Cell<Option<Comparer>> = const { Cell::new(None) };
}

pub fn compare<T: Send>(
    py: Python,
    shapes: [&Shape; 2],
    options: &Options,
    task: impl FnOnce(&mut Comparer, &Tree, &Tree, &host::Options) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let (a, b) = (options.tree(py, shapes[0])?, options.tree(py, shapes[1])?);
    let run = |options: host::Options| {
        let mut comparer = COMPARER.take().unwrap_or_default();
        let result = task(&mut comparer, a, b, &options);
        if comparer.workspace_bytes() <= MOST_BYTES_KEPT {
            COMPARER.set(Some(comparer));
        }
        result
    };
    match (a.len() + b.len(), &options.progress) {
        (..=TINY, None) => run(options.for_host(None)).map_err(raised),
        (..=SMALL, None) => py.detach(|| run(options.for_host(None))).map_err(raised),
        (_, callback) => watched(py, callback.as_ref(), |progress| {
            run(options.for_host(Some(progress)))
        }),
    }
}

#[pyfunction]
pub fn distance(a: &Shape, b: &Shape, keywords: &Bound<PyDict>, normalized: bool) -> PyResult<f64> {
    let options = Options::new(keywords)?;
    let report = compare(keywords.py(), [a, b], &options, Comparer::distance)?;
    let distance = report.distance();
    Ok(if normalized {
        report.normalized
    } else {
        distance
    }
    .unwrap_or(f64::INFINITY))
}

#[pyfunction]
pub fn every_rooting(a: &Shape, b: &Shape, keywords: &Bound<PyDict>) -> PyResult<Vec<f64>> {
    let options = Options::new(keywords)?;
    Ok(compare(keywords.py(), [a, b], &options, Comparer::every_rooting)?.1)
}
