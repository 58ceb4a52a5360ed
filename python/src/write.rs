//! Trees, and the places of their nodes, as text.

use std::collections::HashMap;

use pyo3::prelude::*;
use urted::label;
use urted_host::read::Format;
use urted_host::{Labels, Place, Tree};

use crate::error::{check_room, push, raised};
use crate::labels::Label;
use crate::shape::{BYTES_FOR_A_NODE, Shape};

/// A form of `shape` with its labels in `table`, and the place in `Shape::labels` of each. Paths are
/// made of the labels' texts, which the shared table lacks. Only a `str` has a text there.
pub fn spelled(
    py: Python,
    shape: &Shape,
    rooted: bool,
    table: &Labels,
) -> PyResult<(Tree, HashMap<u32, usize>)> {
    let tree = &shape.form(rooted).tree;
    check_room(tree.len(), BYTES_FOR_A_NODE)?;
    let spell = |label: &Label| {
        let text = label.representative().extract::<String>(py);
        let text = text.unwrap_or_else(|_| format!("\0{}", label.number()));
        table.intern(&text).map_err(raised)
    };
    let numbers: Vec<u32> = shape.labels.iter().map(spell).collect::<PyResult<_>>()?;
    let mut edges = tree.edges().to_vec();
    for edge in &mut edges {
        edge.label = numbers[shape.place(edge.label)];
    }
    let tree = Tree::new(edges, table, tree.origin().clone()).map_err(raised)?;
    Ok((tree, numbers.into_iter().zip(0..).collect()))
}

/// The JSON Pointer or XML path of each of `nodes`, if the tree is a document.
#[pyfunction]
pub fn paths(
    py: Python,
    shape: &Shape,
    nodes: &Bound<PyAny>,
) -> PyResult<Option<Vec<Option<String>>>> {
    if !matches!(shape.origin().format, Some(Format::Json | Format::Xml)) {
        return Ok(None);
    }
    let (spelled, _) = spelled(py, shape, true, &Labels::new())?;
    let (places, mut paths) = (spelled.places().unwrap_or_default(), Vec::new());
    for node in nodes.try_iter()? {
        py.check_signals()?;
        let path = match node?
            .extract::<Option<usize>>()?
            .and_then(|node| places.get(node))
        {
            Some(Place::Path(path)) => Some(path.to_string()),
            _ => None,
        };
        check_room(path.as_ref().map_or(0, String::len) + 64, 2)?;
        push(&mut paths, path)?;
    }
    check_room(paths.iter().flatten().map(|path| path.len() + 64).sum(), 2)?;
    Ok(Some(paths))
}

/// Without a format, in the notation that keeps the most.
#[pyfunction]
pub fn to_text(py: Python, shape: &Shape, format: Option<&str>) -> PyResult<String> {
    let (tree, texts) = (&shape.rooted.tree, shape.texts(py)?);
    let has_joined_root = shape.form(false).absent.len() > 1;
    let format = match format {
        Some(name) => name.parse().map_err(raised)?,
        None if shape.is_bare_sequence => {
            let sequence = shape.origin().sequence.as_deref().unwrap_or_default();
            return Ok(format!(">sequence\n{sequence}"));
        }
        None if shape.origin().is_rna() => Format::DotBracket,
        None if has_joined_root || tree.edges().iter().any(|edge| edge.weight != 1.0) => {
            Format::Newick
        }
        None => Format::Bracket,
    };
    // A drawing or an RNA structure has no root node, even where one edge lies above all others.
    let has_root = (tree.edges().first()).is_some_and(|top| {
        top.descendants as usize + 1 == tree.len()
            && (top.label != label::EMPTY || shape.unrooted.is_some())
    });
    let text = |label| &texts[shape.place(label)];
    check_room(
        tree.edges()
            .iter()
            .map(|edge| text(edge.label).len() + 32)
            .sum(),
        4,
    )?;
    let written = tree.to_text_with(format, has_root, &mut |label| text(label).clone());
    let written = written.map_err(raised)?;
    Ok(match &shape.origin().sequence {
        Some(sequence) if format == Format::DotBracket => format!("{sequence}\n{written}"),
        _ => written,
    })
}
