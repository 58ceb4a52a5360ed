//! The keywords of a comparison.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use urted::label;
use urted_host::names::{ALGORITHMS, KERNELS};
use urted_host::{self as host, Algorithm, Kernel, Progress, Tree};

use crate::costs::Costs;
use crate::error::{invalid, located};
use crate::shape::Shape;

const MOST_WORKERS: i64 = 4096;
const MODELS: &[(&str, Model)] = &[
    ("unit", Model::Unit),
    ("rna", Model::Rna),
    ("weights", Model::Weights),
];

#[derive(Clone, Copy, Default, PartialEq)]
enum Model {
    #[default]
    Unit,
    Rna,
    Weights,
}

/// The keywords as plain data. Unlike the host's options, they can be used without the GIL.
#[derive(Default)]
pub struct Options {
    pub rooted: bool,
    mirror: bool,
    pub both_strands: bool,
    pub sort_children: bool,
    model: Model,
    own_costs: Option<Py<Costs>>,
    algorithm: Algorithm,
    kernel: Kernel,
    pub max_distance: Option<f64>,
    max_memory: Option<usize>,
    workers: Option<usize>,
    pub progress: Option<Py<PyAny>>,
    has_warned: AtomicBool,
}

impl Options {
    pub fn new(keywords: &Bound<PyDict>) -> PyResult<Self> {
        let mut options = Self::default();
        each_keyword(keywords, |keyword, value| {
            match keyword {
                "rooted" => options.rooted = value.is_truthy()?,
                "mirror" => options.mirror = value.is_truthy()?,
                "both_strands" => options.both_strands = value.is_truthy()?,
                "sort_children" => options.sort_children = value.is_truthy()?,
                "costs" => match value.cast::<Costs>() {
                    Ok(costs) => options.own_costs = Some(costs.clone().unbind()),
                    Err(_) => options.model = choice(keyword, value, MODELS)?,
                },
                "algorithm" => options.algorithm = choice(keyword, value, ALGORITHMS)?,
                "kernel" => options.kernel = choice(keyword, value, KERNELS)?,
                "max_distance" => options.max_distance = value.extract()?,
                "max_memory" => options.max_memory = size(value)?,
                "workers" => options.workers = Some(workers(value.extract()?)?),
                "progress" if value.is_none() => {}
                "progress" if value.is_callable() => {
                    options.progress = Some(value.clone().unbind())
                }
                "progress" => return Err(PyTypeError::new_err("progress must be a function")),
                _ => return Ok(false),
            }
            Ok(true)
        })?;
        if options.sort_children && options.compares_bases() {
            return Err(invalid("sort_children would undo the order of the bases"));
        }
        Ok(options)
    }

    /// The form of `shape` that these options compare.
    pub fn tree<'s>(&self, py: Python, shape: &'s Shape) -> PyResult<&'s Tree> {
        let form = shape.form(self.rooted);
        if shape.is_bare_sequence && !self.compares_bases() && !self.has_warned.swap(true, Relaxed)
        {
            let message = "a sequence without a structure counts only by its length here; \
                           costs=\"rna-sequence\" compares the bases";
            let warnings = py.import("urted._warnings")?;
            warnings.call_method1("warn", ([message], warnings.getattr("CostWarning")?))?;
        }
        // The host checks this too, but knows only the label's placeholder.
        if self.model == Model::Rna
            && let Some(edge) = (form.tree.edges().iter()).find(|edge| edge.label > label::PAIRED)
        {
            let (node, label) = (form.node(edge.number), shape.label(py, edge.label).repr()?);
            return Err(invalid(format!(
                "costs=\"rna\" knows the labels \"U\" and \"P\", but node {node} is {label}"
            )));
        }
        shape.compared(py, self.rooted, self.sort_children)
    }

    fn compares_bases(&self) -> bool {
        matches!(self.costs(), host::Costs::RnaSequence(_))
    }

    pub fn costs(&self) -> host::Costs<'_> {
        match (&self.own_costs, self.model) {
            (Some(costs), _) => costs.get().for_host(),
            (None, Model::Unit) => host::Costs::Unit,
            (None, Model::Rna) => host::Costs::Rna,
            (None, Model::Weights) => host::Costs::Weights,
        }
    }

    pub fn for_host<'a>(
        &'a self,
        progress: Option<&'a dyn Fn(Progress) -> bool>,
    ) -> host::Options<'a> {
        let mut options = host::Options::default();
        options.rooted = self.rooted;
        options.mirror = self.mirror;
        options.both_strands = self.both_strands;
        options.costs = self.costs();
        options.algorithm = self.algorithm;
        options.kernel = self.kernel;
        options.max_distance = self.max_distance;
        options.max_memory = self.max_memory;
        options.threads = Some(self.workers.unwrap_or(1));
        options.progress = progress;
        options
    }
}

/// Hands each keyword to `take`, which says whether it knows it.
pub fn each_keyword(
    keywords: &Bound<PyDict>,
    mut take: impl FnMut(&str, &Bound<PyAny>) -> PyResult<bool>,
) -> PyResult<()> {
    for (keyword, value) in keywords {
        let keyword: &str = keyword.extract()?;
        let locate = |error| located(value.py(), error, format_args!("the argument {keyword}"));
        let is_known = take(keyword, &value).map_err(locate)?;
        if !is_known {
            let message = format!("unexpected keyword argument '{keyword}'");
            return Err(PyTypeError::new_err(message));
        }
    }
    Ok(())
}

fn choice<T: Copy>(keyword: &str, value: &Bound<PyAny>, choices: &[(&str, T)]) -> PyResult<T> {
    let given: &str = value.extract()?;
    let chosen = choices.iter().find(|(name, _)| *name == given);
    chosen.map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|(name, _)| name).collect();
        invalid(format!("{keyword} is one of {names:?}, not {given:?}"))
    })
}

/// Bytes, from a number or from a text such as `2GiB`.
pub fn size(value: &Bound<PyAny>) -> PyResult<Option<usize>> {
    if let Ok(text) = value.cast::<PyString>() {
        return Ok(Some(host::parse_size(text.to_str()?).map_err(invalid)?));
    }
    match value.extract::<Option<f64>>()? {
        Some(bytes) if bytes.is_nan() || bytes < 0.0 => Err(invalid("a size is 0 or more")),
        bytes => Ok(bytes.map(|bytes| bytes as usize)),
    }
}

fn workers(count: i64) -> PyResult<usize> {
    match count {
        -1 => Ok(thread::available_parallelism().map_or(1, usize::from)),
        1..=MOST_WORKERS => Ok(count as usize),
        _ => Err(invalid(format!(
            "workers is from 1 to {MOST_WORKERS}, or -1 for all cores, not {count}"
        ))),
    }
}
