//! The caller's own costs. `_costs.py` has already turned functions into numbers.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use pyo3::buffer::PyBuffer;
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use urted_host::{self as host, CostFunction, CostRules, Edge, Labels, Operation, Reader, Tree};

use crate::error::{check_room, invalid, out_of_memory, raised};
use crate::labels::{self, Label};
use crate::options::size;
use crate::shape::{BYTES_FOR_A_NODE, Shape, node_of};
use crate::watch::heed_signals;

/// More than the host's hash table takes for each rule while it grows.
const BYTES_FOR_A_RULE: usize = 96;

/// Costs for one call, made after its trees.
#[pyclass(frozen, module = "urted._native")]
pub struct Costs(Kind);

enum Kind {
    ByLabel(CostRules, Mutex<Renumbering>),
    ByNode(ByNode),
}

/// Numbers from 0 for the labels of one call. The host makes a cost table only for low numbers.
#[derive(Default)]
struct Renumbering {
    table: Labels,
    numbers: HashMap<u32, u32>,
    /// A label that no tree has must keep its number too.
    held: Vec<Label>,
}

struct ByNode {
    delete: Vec<f64>,
    insert: Vec<f64>,
    relabel: Relabel,
    /// The nodes of A and of B that have no edge.
    absent: [Vec<u32>; 2],
}

enum Relabel {
    /// The cost between different labels.
    Uniform(f64),
    /// The cost for two nodes lies at the start of the first's row plus the column of the second.
    Matrix(Vec<f64>, Vec<usize>, Vec<usize>),
}

#[pymethods]
impl Costs {
    /// The rules of `file`, and those that the three iterables give as `(label, cost)` or as
    /// `((old, new), cost)`. There are `count` of these.
    #[staticmethod]
    fn by_label(
        py: Python,
        defaults: [f64; 3],
        file: Option<PathBuf>,
        listed: [Bound<PyAny>; 3],
        count: usize,
    ) -> PyResult<Self> {
        check_room(count, BYTES_FOR_A_RULE)?;
        let mut renumbering = Renumbering::default();
        let mut rules = match file {
            Some(path) => renumbering.read(py, path)?,
            None => CostRules::new(&renumbering.table),
        };
        let [delete, insert, relabel] = defaults;
        (rules.set_defaults(delete, insert, relabel)).map_err(raised)?;
        for (kind, entries) in listed.iter().enumerate() {
            for (step, entry) in entries.try_iter()?.enumerate() {
                heed_signals(py, step)?;
                let (key, cost): (Bound<PyAny>, f64) = entry?.extract()?;
                let operation = match kind {
                    0 => Operation::Delete(renumbering.of_object(&key)?),
                    1 => Operation::Insert(renumbering.of_object(&key)?),
                    _ => {
                        let (old, new): (Bound<PyAny>, Bound<PyAny>) = key.extract()?;
                        let old = renumbering.of_object(&old)?;
                        Operation::Relabel(old, renumbering.of_object(&new)?)
                    }
                };
                let refuse = |error| invalid(format!("{error}: it is {cost} for {key:?}"));
                rules.set(operation, cost).map_err(refuse)?;
            }
        }
        Ok(Self(Kind::ByLabel(rules, Mutex::new(renumbering))))
    }

    /// `relabel` is a number, or the three parts of [`Relabel::Matrix`].
    #[staticmethod]
    fn by_node(
        shapes: [Bound<Shape>; 2],
        rooted: bool,
        delete: &Bound<PyAny>,
        insert: &Bound<PyAny>,
        relabel: &Bound<PyAny>,
    ) -> PyResult<Self> {
        let relabel = match relabel.extract::<(Bound<PyAny>, _, _)>() {
            Ok((matrix, starts, columns)) => Relabel::Matrix(copied(&matrix)?, starts, columns),
            Err(_) => Relabel::Uniform(relabel.extract()?),
        };
        Ok(Self(Kind::ByNode(ByNode {
            delete: copied(delete)?,
            insert: copied(insert)?,
            relabel,
            absent: shapes.map(|shape| shape.get().form(rooted).absent.clone()),
        })))
    }
}

impl Costs {
    pub fn for_host(&self) -> host::Costs<'_> {
        match &self.0 {
            Kind::ByLabel(rules, _) => host::Costs::Rules(rules),
            Kind::ByNode(arrays) => host::Costs::Function(arrays),
        }
    }

    /// The tree with its labels numbered as these costs expect.
    pub fn adopt(&self, py: Python, tree: &Tree) -> PyResult<Tree> {
        let Kind::ByLabel(_, renumbering) = &self.0 else {
            return Ok(tree.clone());
        };
        let mut renumbering = renumbering.lock().unwrap_or_else(PoisonError::into_inner);
        check_room(tree.len(), BYTES_FOR_A_NODE)?;
        let mut edges = Vec::with_capacity(tree.len());
        for edge in tree.edges() {
            heed_signals(py, edges.len())?;
            let label = renumbering.of_number(edge.label)?;
            edges.push(Edge { label, ..*edge });
        }
        Tree::new(edges, &renumbering.table, tree.origin().clone()).map_err(raised)
    }
}

impl Renumbering {
    /// Reads a cost file into the empty table. Its labels are those of `str` objects.
    fn read(&mut self, py: Python, path: PathBuf) -> PyResult<CostRules> {
        let mut reader = Reader::new(Default::default(), &self.table);
        let rules = py.detach(|| reader.costs(path)).map_err(raised)?;
        for label in labels::of_texts(py, &self.table)? {
            self.numbers.insert(label.number(), self.held.len() as u32);
            self.held.push(label);
        }
        Ok(rules)
    }

    fn of_object(&mut self, label: &Bound<PyAny>) -> PyResult<u32> {
        let label = Label::new(label)?;
        let number = label.number();
        if !self.numbers.contains_key(&number) {
            self.held.push(label);
        }
        self.of_number(number)
    }

    fn of_number(&mut self, shared: u32) -> PyResult<u32> {
        if shared <= urted::label::PAIRED {
            return Ok(shared);
        }
        if let Some(&number) = self.numbers.get(&shared) {
            return Ok(number);
        }
        // No label of a cost file starts with a blank or has a NUL, so this placeholder is new.
        let number = self.table.intern(&format!(" \0{shared}")).map_err(raised)?;
        self.numbers.try_reserve(1).map_err(out_of_memory)?;
        self.numbers.insert(shared, number);
        Ok(number)
    }
}

/// Raises `MemoryError` unless `count` answers of a cost function, and their copy, fit the cap.
#[pyfunction]
pub fn check_answers(count: usize, max_memory: &Bound<PyAny>) -> PyResult<()> {
    let bytes = count.saturating_mul(2 * size_of::<f64>());
    let cap = size(max_memory)?.unwrap_or_else(host::default_max_memory);
    if bytes > cap {
        return Err(PyMemoryError::new_err(format!(
            "the {count} answers of the cost function need {bytes} bytes of memory, and max_memory \
             is {cap}. Numbers and dictionaries of costs need far less"
        )));
    }
    check_room(bytes, 1)
}

/// A copy, since another thread could change the caller's array once the GIL is released.
fn copied(array: &Bound<PyAny>) -> PyResult<Vec<f64>> {
    // An empty array's address can be misaligned, which `PyBuffer` refuses.
    if array.is_empty()? {
        return Ok(Vec::new());
    }
    let buffer = PyBuffer::<f64>::get(array)?;
    check_room(buffer.item_count(), size_of::<f64>())?;
    buffer.to_vec(array.py())
}

impl ByNode {
    fn node(&self, side: usize, edge: &Edge) -> usize {
        node_of(edge.number, &self.absent[side]) as usize
    }
}

impl CostFunction for ByNode {
    fn delete(&self, a: &Edge) -> f64 {
        self.delete[self.node(0, a)]
    }

    fn insert(&self, b: &Edge) -> f64 {
        self.insert[self.node(1, b)]
    }

    fn relabel(&self, a: &Edge, b: &Edge) -> f64 {
        match &self.relabel {
            Relabel::Uniform(_) if a.label == b.label => 0.0,
            Relabel::Uniform(cost) => *cost,
            Relabel::Matrix(costs, starts, columns) => {
                costs[starts[self.node(0, a)] + columns[self.node(1, b)]]
            }
        }
    }
}
