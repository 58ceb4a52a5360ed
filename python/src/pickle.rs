//! The state of a pickled tree, formats 1 and 2.
//!
//! It is the list of the tree's labels, the rooted form, the unrooted form or `None`, and what its
//! file said. That is a [`StoredOrigin`], to which format 2 adds an [`Addition`] as a sixth item.
//! A form is its absent nodes, and its edges in preorder as 24 bytes each, little-endian: the weight
//! as an `f64`, then as `u32`s the label's place in the list, the count of descendants, the edge's
//! number and its vertex.
//!
//! Equal trees give equal states. So the labels stand in the order in which they first occur, no
//! label's number is stored, and neither is a vertex that nothing depends on.

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyTuple};
use urted_host::read::Format;
use urted_host::{Edge, Origin};

use crate::build::hold_each;
use crate::error::{check_room, invalid};
use crate::labels::Label;
use crate::shape::{BYTES_FOR_A_NODE, Form, Shape};

const EDGE_BYTES: usize = 24;

type StoredForm<'py> = (Vec<u32>, Bound<'py, PyBytes>);
/// The points and names of the vertices, the format's name, the RNA sequence, and the count of bases
/// before the structure.
type StoredOrigin = (
    Option<Vec<[f64; 2]>>,
    Option<Vec<String>>,
    Option<String>,
    Option<String>,
    u32,
);
/// The count of missing lengths in the rooted and in the unrooted form, and the features: how many a
/// node has, and all of them by node as little-endian `f64`s.
type Addition<'py> = ([u32; 2], Option<(usize, Bound<'py, PyBytes>)>);
type State<'py> = (
    Bound<'py, PyList>,
    StoredForm<'py>,
    Option<StoredForm<'py>>,
    Bound<'py, PyTuple>,
);

#[pyfunction]
pub fn store<'py>(py: Python<'py>, shape: &Shape) -> PyResult<State<'py>> {
    check_room(shape.rooted.tree.len() + 1, BYTES_FOR_A_NODE)?;
    let origin = shape.origin();
    let has_vertices = origin.points.is_some() || origin.vertex_names.is_some();
    let (labels, mut places) = (PyList::empty(py), vec![None; shape.labels.len()]);
    let mut store_form = |form: &Form| {
        let edges = form.tree.edges();
        let bytes = PyBytes::new_with(py, EDGE_BYTES * edges.len(), |bytes| {
            for (index, (record, edge)) in bytes.chunks_exact_mut(EDGE_BYTES).zip(edges).enumerate()
            {
                let listed = labels.len() as u32;
                let place = *places[shape.place(edge.label)].get_or_insert(listed);
                if place == listed {
                    labels.append(shape.label(py, edge.label))?;
                }
                let vertex = if has_vertices {
                    edge.vertex
                } else {
                    index as u32 + 1
                };
                let words = [place, edge.descendants, edge.number, vertex];
                record[..8].copy_from_slice(&edge.weight.to_le_bytes());
                record[8..].copy_from_slice(words.map(u32::to_le_bytes).as_flattened());
            }
            Ok(())
        });
        PyResult::Ok((form.absent.clone(), bytes?))
    };
    let rooted = store_form(&shape.rooted)?;
    let unrooted = shape.unrooted.as_ref().map(store_form).transpose()?;
    Ok((labels, rooted, unrooted, store_origin(py, shape)?))
}

#[pyfunction]
pub fn restore(py: Python, state: State) -> PyResult<Shape> {
    let (labels, rooted, unrooted, stored) = state;
    let count = rooted.1.as_bytes().len() / EDGE_BYTES;
    check_room(count + 1, BYTES_FOR_A_NODE)?;
    let labels = hold_each(&labels)?;
    let origin = restore_origin(stored.get_slice(0, 5).extract()?)?;
    let addition = stored.iter().nth(5).map(|item| item.extract::<Addition>());
    let (missing_lengths, features) = addition.transpose()?.unwrap_or_default();

    let restore_form = |(absent, bytes): StoredForm, missing_lengths| {
        let (records, rest) = bytes.as_bytes().as_chunks();
        let is_whole = rest.is_empty()
            && records.len() + absent.len() == count
            && absent.is_sorted_by(|earlier, later| earlier < later)
            && absent.last().is_none_or(|&last| (last as usize) < count);
        let edges = records.iter().map(|record| edge(record, &labels));
        let edges = edges.collect::<Option<_>>().filter(|_| is_whole);
        let edges = edges.ok_or_else(|| invalid("the pickled Tree is damaged"))?;
        let mut origin = origin.clone();
        origin.missing_lengths = missing_lengths;
        Form::new(edges, absent, origin)
    };
    let rooted = restore_form(rooted, missing_lengths[0])?;
    let unrooted = unrooted.map(|form| restore_form(form, missing_lengths[1]));
    let shape = Shape::new(rooted, unrooted.transpose()?, labels);
    let Some((width, bytes)) = features else {
        return Ok(shape);
    };
    check_room(bytes.as_bytes().len(), 1)?;
    let values = bytes.as_bytes().as_chunks().0.iter().copied();
    let values: Vec<_> = values.map(f64::from_le_bytes).collect();
    shape.featured(py, &values, width)
}

fn edge(record: &[u8; EDGE_BYTES], labels: &[Label]) -> Option<Edge> {
    let (weight, words) = record.split_first_chunk()?;
    let word = |place: usize| u32::from_le_bytes(words.as_chunks().0[place]);
    Some(Edge {
        weight: f64::from_le_bytes(*weight),
        label: labels.get(word(0) as usize)?.number(),
        descendants: word(1),
        number: word(2),
        vertex: word(3),
    })
}

fn store_origin<'py>(py: Python<'py>, shape: &Shape) -> PyResult<Bound<'py, PyTuple>> {
    let origin = shape.origin();
    let features = origin.features.as_ref().map(|features| {
        let bytes = PyBytes::new_with(py, size_of_val(features.values()), |bytes| {
            for (bytes, value) in bytes.as_chunks_mut().0.iter_mut().zip(features.values()) {
                *bytes = value.to_le_bytes();
            }
            Ok(())
        });
        PyResult::Ok((features.width(), bytes?))
    });
    let missing = [true, false].map(|rooted| shape.form(rooted).tree.origin().missing_lengths);
    let addition: Addition = (missing, features.transpose()?);
    (
        &origin.points,
        origin.vertex_names.as_deref(),
        origin.format.map(Format::name),
        origin.sequence.as_deref(),
        origin.bases_before,
        addition,
    )
        .into_pyobject(py)
}

fn restore_origin(stored: StoredOrigin) -> PyResult<Origin> {
    let (points, vertex_names, format, sequence, bases_before) = stored;
    let mut origin = Origin::default();
    // Warnings name a tree by its origin.
    origin.name = "from a pickle".into();
    origin.points = points;
    origin.vertex_names = vertex_names.map(Box::from);
    origin.format = format
        .map(|name| name.parse())
        .transpose()
        .map_err(invalid)?;
    origin.sequence = sequence.map(Box::from);
    origin.bases_before = bases_before;
    Ok(origin)
}
