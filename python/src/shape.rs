//! A tree in both of its forms, since Python chooses between rooted and unrooted at each call.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::OnceLock;

use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};
use pyo3::{PyTraverseError, PyVisit};
use urted_host::read::{self, Features, Format};
use urted_host::{Edge, Origin, Tree};

use crate::array::{collected, copied};
use crate::error::{check_room, invalid, out_of_memory, push, raised, respelled};
use crate::labels::{Label, NUMBERS, shown};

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
    /// Whether it is a sequence that came without a structure. Every comparison asks.
    pub is_bare_sequence: bool,
    /// The unrooted and the rooted form with their children sorted, once they are asked for.
    sorted: [OnceLock<Tree>; 2],
}

/// The edges that a comparison sees.
pub struct Form {
    pub tree: Tree,
    /// The nodes that have no edge here, in rising order: an unlabelled root, and the half of a
    /// Newick root's edge that is joined to the other. The edges' numbers close up over them.
    pub absent: Vec<u32>,
}

impl Form {
    pub fn new(edges: Vec<Edge>, absent: Vec<u32>, mut origin: Origin) -> PyResult<Self> {
        // Equal trees pickle to equal bytes, so a format stays only as far as some result shows it.
        origin.format = match origin.format {
            kept @ Some(Format::EdgeList | Format::Fasta | Format::Json | Format::Xml) => kept,
            _ => origin.is_rna().then_some(Format::DotBracket),
        };
        let tree = Tree::new(edges, &NUMBERS, origin).map_err(raised)?;
        Ok(Self { tree, absent })
    }

    /// The node of the edge with this number.
    pub fn node(&self, number: u32) -> u32 {
        node_of(number, &self.absent)
    }

    /// The number of this node's edge.
    pub fn number(&self, node: u32) -> u32 {
        node - self.absent.iter().filter(|&&gap| gap < node).count() as u32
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
            is_bare_sequence: rooted.tree.origin().format == Some(Format::Fasta),
            rooted,
            unrooted,
            labels,
            sorted: Default::default(),
        }
    }

    pub fn form(&self, rooted: bool) -> &Form {
        (self.unrooted.as_ref().filter(|_| !rooted)).unwrap_or(&self.rooted)
    }

    /// The tree that a comparison gets.
    pub fn compared(&self, py: Python, rooted: bool, sort_children: bool) -> PyResult<&Tree> {
        let (tree, sorted) = (&self.form(rooted).tree, &self.sorted[usize::from(rooted)]);
        if !sort_children {
            return Ok(tree);
        }
        if let Some(sorted) = sorted.get() {
            return Ok(sorted);
        }
        check_room(tree.len(), BYTES_FOR_A_NODE)?;
        let ranks = self.ranks(py)?;
        let made = tree.with_children_sorted_by(rooted, &mut |label| ranks[self.place(label)]);
        let made = made.map_err(raised)?;
        Ok(sorted.get_or_init(|| made))
    }

    /// The rank of each of `labels` in an order on which all live trees agree. For `str` it is the
    /// command line's, and only different objects that print alike go by their numbers.
    pub fn ranks(&self, py: Python) -> PyResult<Vec<u32>> {
        let key = |(place, label): (usize, &Label)| {
            let value = label.representative().bind(py);
            Ok((shown(value)?, !value.is_instance_of::<PyString>(), place))
        };
        let mut keys: Vec<_> =
            (self.labels.iter().enumerate().map(key)).collect::<PyResult<_>>()?;
        keys.sort_unstable();
        let mut ranks = vec![0; keys.len()];
        for (rank, (.., place)) in keys.into_iter().enumerate() {
            ranks[place] = rank as u32;
        }
        Ok(ranks)
    }

    /// The text of each of `labels`.
    pub fn texts(&self, py: Python) -> PyResult<Vec<String>> {
        check_room(self.labels.len(), BYTES_FOR_A_NODE)?;
        (self.labels.iter().map(|label| shown(label.value.bind(py)))).collect()
    }

    pub fn origin(&self) -> &Origin {
        self.rooted.tree.origin()
    }

    /// This tree with `values` as its features, in a row of `width` for each node.
    pub fn featured(&self, py: Python, values: &[f64], width: usize) -> PyResult<Self> {
        check_room(self.__len__() + values.len() / 16, BYTES_FOR_A_NODE)?;
        if self.__len__().checked_mul(width) != Some(values.len()) {
            return Err(invalid("the features have no row for each node"));
        }
        let featured = |form: &Form| {
            let is_present = |place: &usize| !form.absent.contains(&((place / width) as u32));
            let own = (0..values.len())
                .filter(is_present)
                .map(|place| values[place]);
            let mut origin = form.tree.origin().clone();
            origin.features = Some(Features::new(own.collect(), width).map_err(raised)?);
            Form::new(form.tree.edges().to_vec(), form.absent.clone(), origin)
        };
        let unrooted = self.unrooted.as_ref().map(featured).transpose()?;
        let labels = self.labels.iter().map(|label| label.clone_ref(py));
        Ok(Self::new(
            featured(&self.rooted)?,
            unrooted,
            labels.collect(),
        ))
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

    /// What makes trees equal beside their edges: the features, and a sequence that is all there is.
    fn contents(&self) -> (impl Iterator<Item = u64>, Option<usize>, Option<&str>) {
        let origin = self.origin();
        let values = origin.features.iter().flat_map(Features::values);
        (
            values.map(|value| value.to_bits()),
            origin.features.as_ref().map(Features::width),
            origin.sequence.as_deref().filter(|_| self.is_bare_sequence),
        )
    }

    /// What makes the edges of trees equal.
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

    fn sequence(&self) -> Option<&str> {
        self.origin().sequence.as_deref()
    }

    /// The rows one after another, and their length.
    fn features<'py>(&self, py: Python<'py>) -> PyResult<Option<(Bound<'py, PyAny>, usize)>> {
        let flat =
            |rows: &Features| Ok((collected(py, rows.values().iter().copied())?, rows.width()));
        self.origin().features.as_ref().map(flat).transpose()
    }

    fn with_features(&self, values: &Bound<PyAny>, width: usize) -> PyResult<Self> {
        self.featured(values.py(), &copied(values)?, width)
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
        let (ours, theirs) = (self.contents(), other.contents());
        (self.__len__(), ours.1, ours.2) == (other.__len__(), theirs.1, theirs.2)
            && self.essence().eq(other.essence())
            && ours.0.eq(theirs.0)
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.essence().for_each(|edge| edge.hash(&mut hasher));
        let (features, _, sequence) = self.contents();
        features.for_each(|value| value.hash(&mut hasher));
        sequence.hash(&mut hasher);
        hasher.finish()
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        (self.labels.iter()).try_for_each(|label| label.traverse(&visit))
    }
}

/// Each label that comparisons of these trees meet, once.
#[pyfunction]
pub fn distinct_labels<'py>(
    shapes: &Bound<'py, PyList>,
    rooted: bool,
) -> PyResult<Bound<'py, PyList>> {
    let py = shapes.py();
    let (mut seen, labels) = (HashSet::new(), PyList::empty(py));
    for shape in shapes {
        py.check_signals()?;
        let shape = shape.cast::<Shape>()?.get();
        seen.try_reserve(shape.labels.len())
            .map_err(out_of_memory)?;
        for edge in shape.form(rooted).tree.edges() {
            if seen.insert(edge.label) {
                labels.append(shape.label(py, edge.label))?;
            }
        }
    }
    Ok(labels)
}

/// The warning for comparing these trees by their weights, if some have only a part of theirs.
#[pyfunction]
pub fn missing_lengths(shapes: &Bound<PyList>, rooted: bool) -> PyResult<Option<String>> {
    let mut trees = Vec::new();
    for shape in shapes {
        let tree = &shape.cast::<Shape>()?.get().form(rooted).tree;
        if tree.origin().missing_lengths > 0 {
            push(&mut trees, tree.clone())?;
        }
    }
    Ok(read::missing_lengths(trees.iter().map(Tree::origin)).map(respelled))
}
