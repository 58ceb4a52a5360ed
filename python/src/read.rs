//! Trees from text and from files.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::{PyDict, PyString};
use urted::label;
use urted_host::read::{Collection, ReadOptions, encoding};
use urted_host::{Edge, Error, Labels, Reader, Tree, default_max_memory};

use crate::error::{check_room, invalid, is_granted, out_of_memory, raised, respelled};
use crate::labels::{self, Label};
use crate::options::{each_keyword, size};
use crate::shape::{BYTES_FOR_A_NODE, Form, Shape};
use crate::watch::abandonable;

/// A text of this many bytes takes less time to read than a thread takes to start.
const SHORT_TEXT: usize = 1 << 14;

/// The trees with their names, and the warnings.
type Entries = (Vec<(String, Shape)>, Vec<String>);

/// One input as a rooted comparison reads it and, if that can differ, as an unrooted one does.
struct Readings {
    rooted: Collection,
    unrooted: Option<Collection>,
    texts: Labels,
}

#[pyfunction]
pub fn parse(text: &Bound<PyAny>, source: String, keywords: &Bound<PyDict>) -> PyResult<Entries> {
    let (py, mut options) = (text.py(), options(keywords)?);
    let bytes: Box<dyn AsRef<[u8]> + Send> = match text.is_instance_of::<PyString>() {
        true => Box::new(text.extract::<PyBackedStr>()?),
        false => Box::new(text.extract::<PyBackedBytes>()?),
    };
    let length = (*bytes).as_ref().len();
    let is_short = length <= SHORT_TEXT;
    // The reader asks for the room of a long text itself. A short one can be a node for each byte.
    check_room(length.min(SHORT_TEXT) + 16, BYTES_FOR_A_NODE)?;
    if !is_short {
        fit_memory(&mut options)?;
    }
    let work = move || Readings::new(options, |reader| reader.text(&source, &*bytes));
    let readings = if is_short {
        work()
    } else {
        abandonable(py, work)?
    };
    readings.map_err(raised)?.entries(py)
}

/// `path` must give the same content twice, as a pipe does not.
#[pyfunction]
pub fn read(py: Python, path: PathBuf, keywords: &Bound<PyDict>) -> PyResult<Entries> {
    let mut options = options(keywords)?;
    fit_memory(&mut options)?;
    let work = move || Readings::new(options, |reader| reader.file(&path));
    abandonable(py, work)?.map_err(raised)?.entries(py)
}

/// The most bytes that a text may have under these keywords.
#[pyfunction]
pub fn input_limit(keywords: &Bound<PyDict>) -> PyResult<usize> {
    Ok(Reader::new(options(keywords)?, &Labels::new()).input_limit())
}

#[pyfunction]
pub fn knows_encoding(name: &str) -> bool {
    encoding(name).is_ok()
}

fn options(keywords: &Bound<PyDict>) -> PyResult<ReadOptions> {
    let mut options = ReadOptions::default();
    each_keyword(keywords, |keyword, value| {
        match keyword {
            "format" | "encoding" if value.is_none() => {}
            "format" => options.format = Some(value.extract::<&str>()?.parse().map_err(invalid)?),
            "encoding" => options.encoding = Some(encoding(value.extract()?).map_err(raised)?),
            "each_sequence" => options.each_sequence = value.is_truthy()?,
            "keep_root" => options.keep_root = value.is_truthy()?,
            "ignore_inner_labels" => options.ignore_inner_labels = value.is_truthy()?,
            "underscores_as_blanks" => options.underscores_as_blanks = value.is_truthy()?,
            "unpair_crossing" => options.unpair_crossing = value.is_truthy()?,
            "max_memory" => options.max_memory = size(value)?,
            _ => return Ok(false),
        }
        Ok(true)
    })?;
    Ok(options)
}

/// Lowers the reader's cap to what the system would still grant for two readings. The reader
/// itself does not know how much Python has already taken.
fn fit_memory(options: &mut ReadOptions) -> PyResult<()> {
    /// The reader takes any lower cap for this one.
    const LEAST_CAP: usize = 16 << 20;
    let mut cap = options.max_memory.unwrap_or_else(default_max_memory);
    while !is_granted(cap.max(LEAST_CAP).saturating_mul(2)) {
        if cap <= LEAST_CAP {
            return Err(out_of_memory(()));
        }
        cap -= cap / 4;
    }
    options.max_memory = Some(cap);
    Ok(())
}

impl Readings {
    fn new(
        mut options: ReadOptions,
        read: impl Fn(&mut Reader) -> Result<Collection, Error>,
    ) -> Result<Self, Error> {
        let texts = Labels::new();
        options.rooted = true;
        let mut reader = Reader::new(options, &texts);
        let mut rooted = read(&mut reader)?;
        rooted.warnings.extend(reader.label_warnings());
        options.rooted = false;
        let can_differ = rooted.trees.iter().any(has_unlabelled_root);
        let unrooted = can_differ.then(|| read(&mut Reader::new(options, &texts)));
        Ok(Self {
            unrooted: unrooted.transpose()?,
            rooted,
            texts,
        })
    }

    fn entries(self, py: Python) -> PyResult<Entries> {
        let changed = || invalid(format!("{} changed while it was read", self.rooted.source));
        let rooted = self.rooted.trees;
        let mut unrooted = self.unrooted.map(|unrooted| unrooted.trees.into_iter());
        let known = labels::of_texts(py, &self.texts)?;
        let mut entries = Vec::new();
        check_room(rooted.len(), BYTES_FOR_A_NODE)?;
        // Taken one by one, the reader's trees are freed as the new ones are made.
        for rooted in rooted {
            py.check_signals()?;
            check_room(rooted.len(), BYTES_FOR_A_NODE)?;
            let other = unrooted
                .as_mut()
                .map(|trees| trees.next().ok_or_else(changed));
            let other = other
                .transpose()?
                .filter(|other| other.len() != rooted.len());
            let other = other.map(|other| {
                let absent = absent_nodes(&rooted, &other).ok_or_else(changed)?;
                form(&other, absent, &known)
            });
            let mut used: Vec<_> = rooted.edges().iter().map(|edge| edge.label).collect();
            used.sort_unstable();
            used.dedup();
            let held = used.iter().map(|&text| known[text as usize].clone_ref(py));
            let own = form(&rooted, Vec::new(), &known)?;
            let shape = Shape::new(own, other.transpose()?, held.collect());
            entries.push((rooted.name().to_owned(), shape));
        }
        Ok((
            entries,
            self.rooted.warnings.iter().map(respelled).collect(),
        ))
    }
}

fn has_unlabelled_root(tree: &Tree) -> bool {
    let is_root = |edge: &Edge| edge.descendants as usize + 1 == tree.len();
    (tree.edges().first()).is_some_and(|edge| edge.label == label::EMPTY && is_root(edge))
}

/// The nodes of `rooted` that have no edge in `unrooted`, or `None` if that is another tree.
fn absent_nodes(rooted: &Tree, unrooted: &Tree) -> Option<Vec<u32>> {
    let edges = rooted.edges();
    let mut absent = vec![0];
    if unrooted.len() + 2 == edges.len() {
        // Of the two edges at a Newick root the first stays, unless only the second has a label.
        let second = 2 + edges[1].descendants;
        let labels = [1, second].map(|index| Some(edges.get(index as usize)?.label));
        let stays_second = labels[0]? == label::EMPTY && labels[1]? != label::EMPTY;
        absent.push(if stays_second { 1 } else { second });
    }
    let present = edges.iter().filter(|edge| !absent.contains(&edge.number));
    let labels = unrooted.edges().iter().map(|edge| edge.label);
    present.map(|edge| edge.label).eq(labels).then_some(absent)
}

fn form(tree: &Tree, absent: Vec<u32>, known: &[Label]) -> PyResult<Form> {
    let renumber = |edge: &Edge| Edge {
        label: known[edge.label as usize].number(),
        ..*edge
    };
    let edges = tree.edges().iter().map(renumber).collect();
    Form::new(edges, absent, tree.origin().clone())
}
