//! A tree in both of its forms, since Python chooses between rooted and unrooted at each call.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};
use urted_host::{Edge, Origin, Tree};

use crate::error::{check_room, raised};
use crate::labels::{Label, NUMBERS};

/// More than a node takes in a new tree, if all labels are new, or in a script.
pub const BYTES_FOR_A_NODE: usize = 400;

/// A tree's nodes and labels. The nodes are the edges of its rooted form, under their numbers.
#[pyclass(frozen, module = "urted._native")]
pub struct Shape {
    pub rooted: Form,
    /// `None` if it is the rooted form.
    pub unrooted: Option<Form>,
    /// Each label once, by rising number.
    pub labels: Vec<Label>,
}

/// The edges that a comparison sees.
pub struct Form {
    pub tree: Tree,
    /// The nodes that have no edge here, in rising order: an unlabelled root, and the half of a
    /// Newick root's edge that is joined to the other. The edges' numbers close up over them.
    pub absent: Vec<u32>,
}

impl Form {
    pub fn new(edges: Vec<Edge>, absent: Vec<u32>, origin: Origin) -> PyResult<Self> {
        let tree = Tree::new(edges, &NUMBERS, origin).map_err(raised)?;
        Ok(Self { tree, absent })
    }

    /// The node of the edge with this number.
    pub fn node(&self, number: u32) -> u32 {
        node_of(number, &self.absent)
    }
}

pub fn node_of(number: u32, absent: &[u32]) -> u32 {
    (absent.iter()).fold(number, |node, &gap| node + u32::from(node >= gap))
}

impl Shape {
    /// `labels` must hold every label of the two forms.
    pub fn new(rooted: Form, unrooted: Option<Form>, mut labels: Vec<Label>) -> Self {
        labels.sort_by_key(Label::number);
        labels.dedup_by_key(|label| label.number());
        labels.shrink_to_fit();
        Self {
            rooted,
            unrooted,
            labels,
        }
    }

    pub fn form(&self, rooted: bool) -> &Form {
        (self.unrooted.as_ref().filter(|_| !rooted)).unwrap_or(&self.rooted)
    }

    /// Where the label with this number stands in `labels`.
    pub fn place(&self, number: u32) -> usize {
        self.labels.partition_point(|label| label.number() < number)
    }

    pub fn label<'py>(&self, py: Python<'py>, number: u32) -> Bound<'py, PyAny> {
        self.labels[self.place(number)].value.bind(py).clone()
    }

    fn by_node<T>(&self, mut value: impl FnMut(&Edge) -> T) -> PyResult<Vec<T>> {
        let edges = self.rooted.tree.edges();
        check_room(edges.len(), 64)?;
        let mut values: Vec<_> = edges.iter().map(|_| None).collect();
        for edge in edges {
            values[edge.number as usize] = Some(value(edge));
        }
        Ok(values.into_iter().flatten().collect())
    }

    /// What makes trees equal.
    fn essence(&self) -> impl Iterator<Item = (u32, u32, u32, u64)> {
        let forms = [true, false].map(|rooted| self.form(rooted).tree.edges());
        let edges = forms.into_iter().flatten();
        edges.map(|edge| {
            (
                edge.number,
                edge.label,
                edge.descendants,
                edge.weight.to_bits(),
            )
        })
    }
}

#[pymethods]
impl Shape {
    fn labels<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        self.by_node(|edge| self.label(py, edge.label))
    }

    fn weights(&self) -> PyResult<Vec<f64>> {
        self.by_node(|edge| edge.weight)
    }

    fn parents(&self) -> PyResult<Vec<i64>> {
        // The ancestors of the edge at `index`, each with the index of its last descendant.
        let (mut path, mut index) = (Vec::<(u32, u32)>::new(), 0);
        self.by_node(|edge| {
            while path.pop_if(|(_, last)| *last < index).is_some() {}
            let parent = path.last().map_or(-1, |&(number, _)| number.into());
            path.push((edge.number, index + edge.descendants));
            index += 1;
            parent
        })
    }

    /// The nodes that have an edge in a comparison.
    fn compared_nodes(&self, rooted: bool) -> Vec<u32> {
        let form = self.form(rooted);
        let numbers = 0..form.tree.len() as u32;
        numbers.map(|number| form.node(number)).collect()
    }

    fn __len__(&self) -> usize {
        self.rooted.tree.len()
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.__len__() == other.__len__() && self.essence().eq(other.essence())
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.essence().for_each(|edge| edge.hash(&mut hasher));
        hasher.finish()
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        (self.labels.iter()).try_for_each(|label| label.traverse(&visit))
    }
}

/// Each label that comparisons of these trees meet, once.
#[pyfunction]
pub fn distinct_labels<'py>(
    shapes: Vec<Bound<'py, Shape>>,
    rooted: bool,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let (mut seen, mut labels) = (HashSet::new(), Vec::new());
    for shape in &shapes {
        shape.py().check_signals()?;
        for edge in shape.get().form(rooted).tree.edges() {
            if seen.insert(edge.label) {
                labels.push(shape.get().label(shape.py(), edge.label));
            }
        }
    }
    Ok(labels)
}
