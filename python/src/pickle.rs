//! The state of a pickled tree, format 1.
//!
//! It is the list of the tree's labels, the rooted form, the unrooted form or `None`, and what its
//! file said: the points and names of its vertices, the format's name and the RNA sequence, each
//! perhaps `None`, and the count of bases before the structure.
//! A form is its absent nodes, and its edges in preorder as 24 bytes each, little-endian: the weight
//! as an `f64`, then as `u32`s the label's place in the list, the count of descendants, the edge's
//! number and its vertex. No label's number is stored, since that holds only in one process.

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList};
use urted_host::{Edge, Origin};

use crate::build::hold_each;
use crate::error::{check_room, invalid};
use crate::labels::Label;
use crate::shape::{BYTES_FOR_A_NODE, Form, Shape};

const EDGE_BYTES: usize = 24;

type StoredForm<'py> = (Vec<u32>, Bound<'py, PyBytes>);
type StoredOrigin = (
    Option<Vec<[f64; 2]>>,
    Option<Vec<String>>,
    Option<String>,
    Option<String>,
    u32,
);
type State<'py> = (
    Bound<'py, PyList>,
    StoredForm<'py>,
    Option<StoredForm<'py>>,
    StoredOrigin,
);

#[pyfunction]
pub fn store<'py>(py: Python<'py>, shape: &Shape) -> PyResult<State<'py>> {
    let store_form = |form: &Form| {
        let edges = form.tree.edges();
        let bytes = PyBytes::new_with(py, EDGE_BYTES * edges.len(), |bytes| {
            for (record, edge) in bytes.chunks_exact_mut(EDGE_BYTES).zip(edges) {
                let place = shape.place(edge.label) as u32;
                let words = [place, edge.descendants, edge.number, edge.vertex];
                record[..8].copy_from_slice(&edge.weight.to_le_bytes());
                record[8..].copy_from_slice(words.map(u32::to_le_bytes).as_flattened());
            }
            Ok(())
        });
        PyResult::Ok((form.absent.clone(), bytes?))
    };
    Ok((
        PyList::new(py, shape.labels.iter().map(|label| &label.value))?,
        store_form(&shape.rooted)?,
        shape.unrooted.as_ref().map(store_form).transpose()?,
        store_origin(shape.rooted.tree.origin().clone()),
    ))
}

#[pyfunction]
pub fn restore(state: State) -> PyResult<Shape> {
    let (labels, rooted, unrooted, stored_origin) = state;
    let count = rooted.1.as_bytes().len() / EDGE_BYTES;
    check_room(count, BYTES_FOR_A_NODE)?;
    let labels = hold_each(&labels)?;
    let origin = restore_origin(stored_origin)?;

    let restore_form = |(absent, bytes): StoredForm| {
        let (records, rest) = bytes.as_bytes().as_chunks();
        let is_whole = rest.is_empty()
            && records.len() + absent.len() == count
            && absent.is_sorted_by(|earlier, later| earlier < later)
            && absent.last().is_none_or(|&last| (last as usize) < count);
        let edges = records.iter().map(|record| edge(record, &labels));
        let edges = edges.collect::<Option<_>>().filter(|_| is_whole);
        let edges = edges.ok_or_else(|| invalid("the pickled Tree is damaged"))?;
        Form::new(edges, absent, origin.clone())
    };
    let (rooted, unrooted) = (restore_form(rooted)?, unrooted.map(restore_form));
    Ok(Shape::new(rooted, unrooted.transpose()?, labels))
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

fn store_origin(origin: Origin) -> StoredOrigin {
    (
        origin.points,
        origin.vertex_names.map(Vec::from),
        origin.format.map(|format| format.name().to_owned()),
        origin.sequence.map(String::from),
        origin.bases_before,
    )
}

fn restore_origin(stored: StoredOrigin) -> PyResult<Origin> {
    let (points, vertex_names, format, sequence, bases_before) = stored;
    let mut origin = Origin::default();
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
