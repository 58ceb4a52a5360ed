//! Mappings as plain dictionaries, which Python can pickle, and what is drawn and written from them.

use std::collections::HashMap;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use urted::script::{Name, Step};
use urted_host::{self as host, Edit, EditKind, Labels};

use crate::error::{check_room, invalid, raised};
use crate::options::Options;
use crate::pair::compare;
use crate::shape::{Form, Shape};
use crate::watch::abandonable;
use crate::write::spelled;

/// More than a node takes in a mapping and its script, in Rust and in Python together.
const BYTES_FOR_A_STEP: usize = 1024;
const BYTES_FOR_A_DRAWN_EDGE: usize = 2048;

/// A node with the tree that it came from.
type Place = Option<(&'static str, u32)>;
/// The fields of Python's `Step`.
type NodeStep = (
    &'static str,
    f64,
    Option<u32>,
    Option<u32>,
    Place,
    Place,
    u32,
);
/// The fields of an [`Edit`].
type BaseStep = (String, Vec<u32>, Vec<u32>, String, String, f64);

/// A mapping and its script, by the numbers of nodes. Pickles hold it, so no field can be renamed.
#[derive(IntoPyObject)]
pub struct Found {
    distance: f64,
    normalized: f64,
    error_bound: f64,
    mirrored: bool,
    reverse_complement: bool,
    rooted: bool,
    sort_children: bool,
    rooting: Option<u32>,
    pairs: Vec<(u32, u32, bool)>,
    script: Vec<NodeStep>,
    /// RNA with its sequence has this in place of the three before.
    rows: Option<Rows>,
    /// For each tree, the bases of its molecule before its first.
    bases_before: [u32; 2],
}

/// The part of a [`Found`] from which the host's mapping is made again.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Parts {
    distance: f64,
    mirrored: bool,
    rooted: bool,
    sort_children: bool,
    rooting: Option<u32>,
    pairs: Vec<(u32, u32, bool)>,
}

/// A [`host::Alignment`]. Pickles hold it too.
#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub struct Rows {
    structures: [String; 2],
    sequences: [Option<String>; 2],
    bases: Vec<[Option<u32>; 2]>,
    costs: Vec<f64>,
    mirrored: bool,
    reverse_complement: bool,
    edits: Vec<BaseStep>,
}

#[pyfunction]
pub fn mapping(a: &Shape, b: &Shape, keywords: &Bound<PyDict>) -> PyResult<Found> {
    let (py, options) = (keywords.py(), Options::new(keywords)?);
    let nodes = a.rooted.tree.len() + b.rooted.tree.len();
    check_room(nodes, BYTES_FOR_A_STEP)?;
    let (mapping, steps, rows) = compare(py, [a, b], &options, |comparer, a, b, options| {
        let mut mapping = comparer.mapping(a, b, options)?;
        let (steps, rows) = match options.costs {
            host::Costs::RnaSequence(_) => (Vec::new(), mapping.alignment(options.costs)?),
            _ => (mapping.script(options.costs)?, None),
        };
        if rows.is_some() {
            mapping.pairs.clear();
        }
        Ok((mapping, steps, rows))
    })?;
    check_room(nodes, BYTES_FOR_A_STEP)?;
    let (report, forms) = (
        mapping.report,
        [a, b].map(|shape| shape.form(options.rooted)),
    );
    let pair = |pair: &host::Pair| {
        (
            forms[0].node(pair.a),
            forms[1].node(pair.b),
            pair.reversed != 0,
        )
    };
    Ok(Found {
        distance: report.distance().unwrap_or(f64::INFINITY),
        normalized: report.normalized.unwrap_or(f64::INFINITY),
        error_bound: report.error_bound,
        mirrored: report.mirrored,
        reverse_complement: mapping.reverse_complement,
        rooted: options.rooted,
        sort_children: options.sort_children,
        rooting: report.distance().map(|_| mapping.rooting),
        pairs: mapping.pairs.iter().map(pair).collect(),
        script: steps.iter().map(|step| by_nodes(step, forms)).collect(),
        rows: rows.map(Rows::new),
        bases_before: [a, b].map(|shape| shape.origin().bases_before),
    })
}

fn by_nodes(step: &Step, [a, b]: [&Form; 2]) -> NodeStep {
    let place = |name| match name {
        Name::A(edge) => ("a", a.node(edge)),
        Name::B(edge) => ("b", b.node(edge)),
    };
    let (a, b) = (|edge| Some(a.node(edge)), |edge| Some(b.node(edge)));
    let cost = step.cost();
    match *step {
        Step::Contract { edge, .. } => ("contract", cost, a(edge), None, None, None, 0),
        Step::Relabel { edge, partner, .. } => {
            ("relabel", cost, a(edge), b(partner), None, None, 0)
        }
        Step::Uncontract {
            edge,
            vertex,
            first,
            count,
            ..
        } => {
            let (below, first) = (vertex.map(place), first.map(place));
            ("uncontract", cost, None, b(edge), below, first, count)
        }
        Step::Mirror => ("mirror", cost, None, None, None, None, 0),
    }
}

impl Parts {
    /// The mapping, between trees with a table of their own, and the text of each label in that.
    fn for_host(
        self,
        py: Python,
        shapes: [&Shape; 2],
    ) -> PyResult<(host::Mapping, HashMap<u32, String>)> {
        let (table, mut texts) = (Labels::new(), HashMap::new());
        let [a, b] = shapes.map(|shape| {
            check_room(shape.rooted.tree.len(), BYTES_FOR_A_DRAWN_EDGE)?;
            let (tree, places) = spelled(py, shape, self.rooted, &table)?;
            let own = shape.texts(py)?;
            texts.extend(
                places
                    .iter()
                    .map(|(&label, &place)| (label, own[place].clone())),
            );
            if !self.sort_children {
                return Ok(tree);
            }
            let ranks = shape.ranks(py)?;
            (tree.with_children_sorted_by(self.rooted, &mut |label| ranks[places[&label]]))
                .map_err(raised)
        });
        let trees = [a?, b?];
        let forms = shapes.map(|shape| shape.form(self.rooted));
        let pairs = self.pairs.into_iter().map(|(a, b, reversed)| host::Pair {
            a: forms[0].number(a),
            b: forms[1].number(b),
            reversed: reversed.into(),
        });
        let (distance, rooting) = (
            self.rooting.map(|_| self.distance),
            self.rooting.unwrap_or(0),
        );
        let mapping = host::Mapping::from_parts(
            trees,
            distance,
            self.mirrored,
            pairs.collect(),
            rooting,
            self.rooted,
        );
        Ok((mapping.map_err(raised)?, texts))
    }
}

impl Rows {
    fn new(rows: host::Alignment) -> Self {
        let step = |edit: Edit| {
            (
                edit.kind.name().into(),
                edit.a,
                edit.b,
                edit.from,
                edit.to,
                edit.cost,
            )
        };
        Self {
            structures: rows.structures,
            sequences: rows.sequences,
            bases: rows.bases,
            costs: rows.costs,
            mirrored: rows.mirrored,
            reverse_complement: rows.reverse_complement,
            edits: rows.edits.into_iter().map(step).collect(),
        }
    }

    fn for_host(self) -> PyResult<host::Alignment> {
        check_room(self.bases.len(), BYTES_FOR_A_DRAWN_EDGE)?;
        let edit = |(name, a, b, from, to, cost): BaseStep| {
            let kind = EditKind::ALL.iter().find(|kind| kind.name() == name);
            let mut edit = Edit::default();
            edit.kind = *kind.ok_or_else(|| invalid("the pickled Alignment is damaged"))?;
            (edit.a, edit.b, edit.from, edit.to, edit.cost) = (a, b, from, to, cost);
            Ok(edit)
        };
        let mut rows = host::Alignment::default();
        rows.edits = self.edits.into_iter().map(edit).collect::<PyResult<_>>()?;
        (rows.structures, rows.sequences) = (self.structures, self.sequences);
        (rows.bases, rows.costs) = (self.bases, self.costs);
        (rows.mirrored, rows.reverse_complement) = (self.mirrored, self.reverse_complement);
        Ok(rows)
    }
}

/// The rows of a mapping between two structures.
#[pyfunction]
pub fn rna_rows(py: Python, a: &Shape, b: &Shape, found: Parts) -> PyResult<Rows> {
    // Costs only price the columns, which is not shown.
    let rows = found.for_host(py, [a, b])?.0.alignment(host::Costs::Unit);
    let rows = rows.map_err(raised)?.map(Rows::new);
    rows.ok_or_else(|| invalid("there are no rows without a finite distance"))
}

#[pyfunction]
pub fn identity(rows: Rows) -> PyResult<Option<f64>> {
    Ok(rows.for_host()?.identity())
}

/// `format` is `fasta`, `stockholm` or `svg`.
#[pyfunction]
pub fn rna_text(py: Python, rows: Rows, format: String, names: [String; 2]) -> PyResult<String> {
    let rows = rows.for_host()?;
    let text = abandonable(py, move || {
        let names = [&*names[0], &*names[1]];
        match &*format {
            "fasta" => rows.fasta(names),
            "stockholm" => rows.stockholm(names),
            _ => rows.svg(names),
        }
    })?;
    text.ok_or_else(|| invalid("this needs the sequences of both molecules"))
}

#[pyfunction]
pub fn picture(
    py: Python,
    a: &Shape,
    b: &Shape,
    found: Parts,
    titles: [String; 2],
) -> PyResult<String> {
    let (mapping, texts) = found.for_host(py, [a, b])?;
    let picture = abandonable(py, move || {
        let text = |label| texts.get(&label).cloned().unwrap_or_default();
        mapping.svg_with([&titles[0], &titles[1]], &text)
    })?;
    picture.ok_or_else(|| invalid("there is no picture without a finite distance"))
}
