//! Comparing one pair.

use std::cell::Cell;
use std::collections::HashMap;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use urted::script::{Name, Step};
use urted_host::{self as host, Comparer, Error, Tree};

use crate::error::{check_room, invalid, raised};
use crate::options::Options;
use crate::shape::{BYTES_FOR_A_NODE, Shape};
use crate::watch::{abandonable, watched};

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

fn compare<T: Send>(
    py: Python,
    shapes: [&Shape; 2],
    options: &Options,
    task: impl FnOnce(&mut Comparer, &Tree, &Tree, &host::Options) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let (a, b) = (&options.tree(py, shapes[0])?, &options.tree(py, shapes[1])?);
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

#[pyfunction]
pub fn mapping(a: Py<Shape>, b: Py<Shape>, keywords: &Bound<PyDict>) -> PyResult<Mapping> {
    let (py, options) = (keywords.py(), Options::new(keywords)?);
    let nodes = a.get().rooted.tree.len() + b.get().rooted.tree.len();
    check_room(nodes, BYTES_FOR_A_NODE)?;
    let (mapping, steps) = compare(
        py,
        [a.get(), b.get()],
        &options,
        |comparer, a, b, options| {
            let mapping = comparer.mapping(a, b, options)?;
            let steps = mapping.script(options.costs)?;
            Ok((mapping, steps))
        },
    )?;
    let report = mapping.report;
    Ok(Mapping {
        distance: report.distance().unwrap_or(f64::INFINITY),
        normalized: report.normalized.unwrap_or(f64::INFINITY),
        error_bound: report.error_bound,
        mirrored: report.mirrored,
        rooting: report.distance().map(|_| mapping.rooting),
        rooted: options.rooted,
        shapes: [a, b],
        mapping,
        steps,
    })
}

/// A mapping and its script, by the numbers of nodes.
#[pyclass(frozen, module = "urted._native")]
pub struct Mapping {
    #[pyo3(get)]
    distance: f64,
    #[pyo3(get)]
    normalized: f64,
    #[pyo3(get)]
    error_bound: f64,
    #[pyo3(get)]
    mirrored: bool,
    #[pyo3(get)]
    rooting: Option<u32>,
    rooted: bool,
    shapes: [Py<Shape>; 2],
    mapping: host::Mapping,
    steps: Vec<Step>,
}

/// A node with the tree that it came from.
type Place = Option<(&'static str, u32)>;
/// The fields of Python's `Step`.
type Edit = (
    &'static str,
    f64,
    Option<u32>,
    Option<u32>,
    Place,
    Place,
    u32,
);
/// The fields of Python's `RnaRows`.
type Rows = (
    (String, String),
    (Option<String>, Option<String>),
    Option<u32>,
);

impl Mapping {
    fn node(&self, side: usize, number: u32) -> u32 {
        self.shapes[side].get().form(self.rooted).node(number)
    }

    fn edit(&self, step: &Step) -> Edit {
        let (a, b) = (
            |edge| Some(self.node(0, edge)),
            |edge| Some(self.node(1, edge)),
        );
        let place = |name| match name {
            Name::A(edge) => ("a", self.node(0, edge)),
            Name::B(edge) => ("b", self.node(1, edge)),
        };
        let cost = step.cost();
        match *step {
            Step::Contract { edge, .. } => ("contract", cost, a(edge), None, None, None, 0),
            Step::Relabel { edge, partner, .. } => {
                ("relabel", cost, a(edge), b(partner), None, None, 0)
            }
            Step::Uncontract {
                edge,
                vertex,
                first,
                count,
                ..
            } => {
                let (below, first) = (vertex.map(place), first.map(place));
                ("uncontract", cost, None, b(edge), below, first, count)
            }
            Step::Mirror => ("mirror", cost, None, None, None, None, 0),
        }
    }
}

#[pymethods]
impl Mapping {
    fn pairs(&self) -> PyResult<Vec<(u32, u32, bool)>> {
        check_room(self.mapping.pairs.len(), 160)?;
        let nodes = |pair: &host::Pair| {
            (
                self.node(0, pair.a),
                self.node(1, pair.b),
                pair.reversed != 0,
            )
        };
        Ok(self.mapping.pairs.iter().map(nodes).collect())
    }

    fn script(&self) -> PyResult<Vec<Edit>> {
        check_room(self.steps.len(), 512)?;
        Ok(self.steps.iter().map(|step| self.edit(step)).collect())
    }

    fn rna(&self) -> PyResult<Rows> {
        // Costs only price the columns, which is not shown.
        let rows = self.mapping.alignment(host::Costs::Unit).map_err(raised)?;
        let rows = rows.ok_or_else(|| invalid("there are no rows without a finite distance"))?;
        let b_start = rows.b_start();
        Ok((rows.structures.into(), rows.sequences.into(), b_start))
    }

    fn svg(&self, py: Python, titles: [String; 2]) -> PyResult<String> {
        // The compared trees may have renumbered labels, but have the shapes' edges in their order.
        let mut texts = HashMap::new();
        for (shape, compared) in self.shapes.iter().zip(self.mapping.trees()) {
            check_room(compared.len(), 2048)?;
            let own = shape.get().form(self.rooted).tree.edges();
            for (edge, own) in compared.edges().iter().zip(own) {
                let label = shape.get().label(py, own.label);
                let text = (!label.is_none()).then(|| label.str()).transpose()?;
                let text = text.map(|text| text.to_string_lossy().into_owned());
                texts.insert(edge.label, text.unwrap_or_default());
            }
        }
        let mapping = self.mapping.clone();
        let picture = abandonable(py, move || {
            let text = |label| texts.get(&label).cloned().unwrap_or_default();
            mapping.svg_with([&titles[0], &titles[1]], &text)
        })?;
        picture.ok_or_else(|| invalid("there is no picture without a finite distance"))
    }

    fn __traverse__(&self, visit: pyo3::PyVisit) -> Result<(), pyo3::PyTraverseError> {
        self.shapes.iter().try_for_each(|shape| visit.call(shape))
    }
}
