//! The caller's own costs. `_costs.py` has already turned functions into numbers.

use std::collections::HashMap;
use std::path::PathBuf;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use urted_host::{
    self as host, CostFunction, CostRules, Edge, FeatureCosts, Labels, Operation, Reader,
    SequenceCosts,
};

use crate::array::copied;
use crate::error::{check_room, invalid, out_of_memory, push, raised, respelled};
use crate::labels::{Label, NUMBERS};
use crate::options::size;
use crate::shape::{Shape, node_of};
use crate::watch::heed_signals;

/// More than the host's hash table takes for each rule while it grows.
const BYTES_FOR_A_RULE: usize = 96;

/// Costs for one call, made after its trees.
#[pyclass(frozen, module = "urted._native")]
pub struct Costs(Kind);

enum Kind {
    ByLabel {
        rules: CostRules,
        /// A label that no tree has must keep its number too.
        _held: HashMap<u32, Label>,
    },
    ByNode(ByNode),
    Sequence(SequenceCosts),
    Features(FeatureCosts),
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
    /// The rules that the three iterables give as `(label, cost)` or as `((old, new), cost)`. There
    /// are `count` of these.
    #[staticmethod]
    fn by_label(
        py: Python,
        defaults: [f64; 3],
        listed: [Bound<PyAny>; 3],
        count: usize,
    ) -> PyResult<Self> {
        check_room(count, BYTES_FOR_A_RULE)?;
        let (mut rules, mut held) = (CostRules::new(&NUMBERS), HashMap::new());
        let mut number = |label: &Bound<PyAny>| {
            let label = Label::new(label)?;
            held.try_reserve(1).map_err(out_of_memory)?;
            PyResult::Ok(held.entry(label.number()).or_insert(label).number())
        };
        let [delete, insert, relabel] = defaults;
        (rules.set_defaults(delete, insert, relabel)).map_err(raised)?;
        for (kind, entries) in listed.iter().enumerate() {
            for (step, entry) in entries.try_iter()?.enumerate() {
                heed_signals(py, step)?;
                let (key, cost): (Bound<PyAny>, f64) = entry?.extract()?;
                let operation = match kind {
                    0 => Operation::Delete(number(&key)?),
                    1 => Operation::Insert(number(&key)?),
                    _ => {
                        let (old, new): (Bound<PyAny>, Bound<PyAny>) = key.extract()?;
                        Operation::Relabel(number(&old)?, number(&new)?)
                    }
                };
                let refuse = |error| invalid(format!("{error}: it is {cost} for {key:?}"));
                rules.set(operation, cost).map_err(refuse)?;
            }
        }
        Ok(Self(Kind::ByLabel { rules, _held: held }))
    }

    /// The preset of this name, with those costs that are given: to delete, insert and change a
    /// base, and for a half bond.
    #[staticmethod]
    fn of_sequences(name: &str, given: [Option<f64>; 4]) -> PyResult<Self> {
        let [delete, insert, relabel, bond] = given;
        let preset = SequenceCosts::named(name).ok_or_else(|| invalid("no such preset"))?;
        let costs = preset.with(delete, insert, relabel, bond);
        Ok(Self(Kind::Sequence(costs.map_err(raised)?)))
    }

    #[staticmethod]
    fn of_features(delete: f64, insert: f64, scales: Option<Vec<f64>>) -> PyResult<Self> {
        let costs = FeatureCosts::new(delete, insert, scales);
        Ok(Self(Kind::Features(costs.map_err(raised)?)))
    }

    fn is_symmetric(&self) -> bool {
        self.for_host().is_symmetric()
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
            Kind::ByLabel { rules, .. } => host::Costs::Rules(rules),
            Kind::ByNode(arrays) => host::Costs::Function(arrays),
            Kind::Sequence(costs) => host::Costs::RnaSequence(costs),
            Kind::Features(costs) => host::Costs::Features(costs),
        }
    }
}

type Rules<Key> = Vec<(Key, f64)>;
type CostFile = (Rules<String>, Rules<String>, Rules<(String, String)>);

/// The rules of a cost file as [`Costs::by_label`] takes them, and the warnings for trees whose
/// labels are `texts`.
#[pyfunction]
pub fn cost_file(
    py: Python,
    path: PathBuf,
    texts: &Bound<PyAny>,
) -> PyResult<(CostFile, Vec<String>)> {
    let table = Labels::new();
    let mut reader = Reader::new(Default::default(), &table);
    let rules = py.detach(|| reader.costs(path)).map_err(raised)?;
    let (mut file, text) = (CostFile::default(), |label| {
        table.text(label).unwrap_or_default()
    });
    check_room(rules.listed().count(), 4 * BYTES_FOR_A_RULE)?;
    for (operation, cost) in rules.listed() {
        match operation {
            Operation::Delete(label) => push(&mut file.0, (text(label), cost))?,
            Operation::Insert(label) => push(&mut file.1, (text(label), cost))?,
            Operation::Relabel(old, new) => push(&mut file.2, ((text(old), text(new)), cost))?,
        }
    }
    for (step, label) in texts.try_iter()?.enumerate() {
        heed_signals(py, step)?;
        check_room(1, BYTES_FOR_A_RULE)?;
        // No cost file can name another label, such as a number or a lone surrogate.
        if let Ok(text) = label?.extract::<&str>() {
            reader.note_label(text).map_err(raised)?;
        }
    }
    Ok((
        file,
        reader.label_warnings().iter().map(respelled).collect(),
    ))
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
