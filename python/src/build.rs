//! Trees from objects, parents and coordinates.

use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use urted::build::{self, NO_PARENT};
use urted::{MAX_EDGES, label};
use urted_host::read::Format;
use urted_host::{Edge, Origin, Tree};

use crate::error::{check_room, invalid, push, raised};
use crate::labels::{self, Label};
use crate::shape::{BYTES_FOR_A_NODE, Form, Shape};
use crate::watch::heed_signals;

/// The objects below `root` in preorder, and the place of each one's parent, which is -1 for the root.
#[pyfunction]
pub fn walk<'py>(
    root: Bound<'py, PyAny>,
    children: &Bound<'py, PyAny>,
) -> PyResult<(Bound<'py, PyTuple>, Vec<i32>)> {
    let py = root.py();
    let (mut nodes, mut parents) = (Vec::<Bound<PyAny>>::new(), Vec::new());
    let mut path = Vec::<usize>::new();
    let mut waiting = vec![(root, 0)];
    while let Some((node, depth)) = waiting.pop() {
        path.truncate(depth);
        // A path round a cycle repeats itself, so it comes back to its node at some depth 2^k - 1
        // before the depth doubles (Brent's method). One comparison for each node is enough.
        if depth > 0 && nodes[path[(1 << depth.ilog2()) - 1]].is(&node) {
            let kind = node.get_type().name()?;
            return Err(invalid(format!(
                "the objects form a cycle: a node of type {kind} is its own descendant"
            )));
        }
        push(&mut parents, path.last().map_or(-1, |&place| place as i32))?;
        push(&mut path, nodes.len())?;
        push(&mut nodes, node.clone())?;
        let first = waiting.len();
        for child in children.call1((node,))?.try_iter()? {
            push(&mut waiting, (child?, depth + 1))?;
            let count = nodes.len() + waiting.len();
            heed_signals(py, count)?;
            if count > MAX_EDGES {
                return Err(invalid(format!(
                    "the tree has more than {MAX_EDGES} nodes, or its objects form a cycle"
                )));
            }
        }
        waiting[first..].reverse();
    }
    check_room(nodes.len(), 64)?;
    Ok((PyTuple::new(py, nodes)?, parents))
}

#[pyfunction]
pub fn from_parents(
    parents: &Bound<PyList>,
    labels: Option<&Bound<PyList>>,
    weights: Option<&Bound<PyList>>,
) -> PyResult<Shape> {
    let count = parents.len();
    let py = parents.py();
    let labels = hold(py, labels, count)?;
    let weights: Option<Vec<f64>> = weights.map(|list| list.extract()).transpose()?;
    let is_none = |node: usize| labels[node].value.is_none(py);
    let parents = parents.iter().enumerate().map(|(node, parent)| {
        let parent: i64 = parent.extract()?;
        let known = u32::try_from(parent)
            .ok()
            .filter(|&at| (at as usize) < count);
        (known.or((parent == -1).then_some(NO_PARENT)))
            .ok_or_else(|| invalid(format!("the parent {parent} of node {node} is no node")))
    });
    let parents = parents.collect::<PyResult<Vec<_>>>()?;
    let numbers = numbers(&labels, count);

    // The first edge is the root's own, which the builder leaves out.
    let mut edges = vec![Edge::default(); count];
    let scratch = &mut vec![0; build::scratch_len(count)];
    let below = edges.get_mut(1..).unwrap_or_default();
    build::from_parents(&parents, Some(&numbers), weights.as_deref(), scratch, below)
        .map_err(invalid)?;
    let mut unrooted = None;
    if let Some(root) = parents.iter().position(|&parent| parent == NO_PARENT) {
        edges[0] = Edge {
            weight: weights.map_or(1.0, |weights| weights[root]),
            label: numbers[root],
            descendants: count as u32 - 1,
            number: root as u32,
            vertex: root as u32,
        };
        if numbers[root] == label::EMPTY || is_none(root) {
            let close_up = |edge: &Edge| Edge {
                number: edge.number - u32::from(edge.number > root as u32),
                ..*edge
            };
            let below = edges[1..].iter().map(close_up).collect();
            unrooted = Some(Form::new(below, vec![root as u32], Origin::default())?);
        }
    }
    let rooted = Form::new(edges, Vec::new(), Origin::default())?;
    Ok(Shape::new(rooted, unrooted, labels))
}

#[pyfunction]
pub fn from_coordinates(
    points: &Bound<PyList>,
    ends: &Bound<PyList>,
    labels: Option<&Bound<PyList>>,
    root: i64,
) -> PyResult<Shape> {
    let py = points.py();
    check_room(points.len(), BYTES_FOR_A_NODE)?;
    let labels = hold(py, labels, ends.len())?;
    let (mut points, ends): (Vec<[f64; 2]>, Vec<[i64; 2]>) = (points.extract()?, ends.extract()?);
    let numbers = numbers(&labels, ends.len());
    // The builder names the edge that has an index out of range.
    let index = |index| u32::try_from(index).unwrap_or(u32::MAX);
    let ends: Vec<_> = ends.into_iter().map(|pair| pair.map(index)).collect();
    let mut edges = vec![Edge::default(); points.len().saturating_sub(1)];
    let (root, scratch) = (index(root), &mut vec![0; build::scratch_len(points.len())]);
    py.detach(|| {
        build::from_coordinates(&points, &ends, Some(&numbers), root, scratch, &mut edges)
    })
    .map_err(invalid)?;

    let mut origin = Origin::default();
    if !points.is_empty() {
        // The picture takes vertex 0 for the root.
        points.swap(0, root as usize);
        for edge in edges.iter_mut().filter(|edge| edge.vertex == 0) {
            edge.vertex = root;
        }
        origin.points = Some(points);
    }
    let form = Form::new(edges, Vec::new(), origin)?;
    Ok(Shape::new(form, None, labels))
}

#[pyfunction]
pub fn from_rna(py: Python, sequence: &str, structure: Option<&str>) -> PyResult<Shape> {
    check_room(sequence.len(), BYTES_FOR_A_NODE)?;
    let molecule = Tree::from_rna(sequence, structure).map_err(raised)?;
    let mut origin = molecule.origin().clone();
    if structure.is_none() {
        origin.format = Some(Format::Fasta);
    }
    // The labels of a structure have the same numbers in every table.
    let form = Form::new(molecule.edges().to_vec(), Vec::new(), origin)?;
    let mut labels = labels::of_texts(py, molecule.labels())?;
    labels.retain(|label| (molecule.edges().iter()).any(|edge| edge.label == label.number()));
    Ok(Shape::new(form, None, labels))
}

/// The labels of `count` nodes, or without any the empty label once.
fn hold(py: Python, labels: Option<&Bound<PyList>>, count: usize) -> PyResult<Vec<Label>> {
    check_room(count + 1, BYTES_FOR_A_NODE)?;
    match labels {
        None => Ok(vec![Label::new(pyo3::intern!(py, ""))?]),
        Some(labels) if labels.len() == count => hold_each(labels),
        Some(labels) => {
            let found = labels.len();
            Err(invalid(format!("there are {found} labels, not {count}")))
        }
    }
}

pub fn hold_each(labels: &Bound<PyList>) -> PyResult<Vec<Label>> {
    let hold_one = |(place, label): (usize, Bound<PyAny>)| {
        heed_signals(label.py(), place)?;
        Label::new(&label)
    };
    labels.iter().enumerate().map(hold_one).collect()
}

fn numbers(labels: &[Label], count: usize) -> Vec<u32> {
    labels
        .iter()
        .map(Label::number)
        .cycle()
        .take(count)
        .collect()
}
