//! Edge lists with coordinates: `vertex,ID,X,Y`, `edge,ID,ID[,LABEL[,FEATURE...]]` and `tree,NAME`.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use urted::Edge;
use urted::build::{self, BuildError};

use super::table::{Cell, Row, Table, delimiter_after};
use super::{Features, Parser, Source};
use crate::Origin;

/// The cells of an edge before its features: two ends and a label.
const BEFORE_FEATURES: usize = 3;

const KEYWORDS: [&str; 5] = ["vertex", "v", "edge", "e", "tree"];

/// Whether a row of an edge list comes before any sign of another format.
pub(super) fn is_likely(text: &str) -> bool {
    // `e;` is a Newick tree.
    let lines = text
        .lines()
        .map(|line| line.trim().trim_end_matches([';', ' ']));
    let lines = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines
        .take(16)
        .take_while(|line| !line.starts_with(['(', '{', '[', '>', '.']))
        .any(is_vertex_or_edge)
}

/// A keyword may also start a line of prose, or be the name before a tree.
fn is_vertex_or_edge(line: &str) -> bool {
    delimiter_after(&KEYWORDS[..4], line).is_some_and(|delimiter| {
        let cells = line.split(char::from(delimiter)).map(str::trim);
        let cells: Vec<&str> = cells.filter(|cell| !cell.is_empty()).take(8).collect();
        let is_tree = |cell: &str| {
            (cell.starts_with('(') && !cell.ends_with(')'))
                || cell.contains("(.")
                || cell.contains("..")
        };
        let is_prose = delimiter == b' ' && cells.get(7).is_some_and(|c| c.parse::<f64>().is_err());
        cells.len() >= 3 && !is_prose && !is_tree(cells[1])
    })
}

/// The rows of one tree.
#[derive(Default)]
struct Drawing<'r> {
    name: String,
    offset: usize,
    /// The name and the coordinates of each vertex.
    vertices: Vec<&'r [Cell; 3]>,
    /// The cells of each edge: at least two.
    edges: Vec<&'r [Cell]>,
}

pub(super) fn read(parser: &mut Parser) -> Result<()> {
    let source = parser.source;
    let table = Table::read(source, &KEYWORDS, &[], &mut parser.draft.budget)?;
    let drawings = table.rows.chunk_by(|_, next| next.keyword != "tree");
    let drawings = drawings.map(|rows| Drawing::from_rows(source, rows));
    let drawings = drawings.collect::<Result<Vec<_>>>()?;

    let vertices = drawings.iter().flat_map(|drawing| &drawing.vertices);
    let mut cells: Vec<&Cell> = vertices.flat_map(|[_, x, y]| [x, y]).collect();
    let coordinates = cells.len();
    let edges = drawings.iter().flat_map(|drawing| &drawing.edges).copied();
    let width = feature_width(parser, edges.clone())?;
    cells.extend(edges.flat_map(features_of));
    // All numbers are read together, since any of them may show which mark is the decimal one.
    let numbers = table.numbers(&cells)?;
    let (points, features) = numbers.split_at(coordinates);
    if let Some(place) = features.iter().position(|value| !value.is_finite()) {
        let cell = cells[coordinates + place];
        let message = format!("the feature {:?} is not a finite number", cell.text);
        return Err(source.error(cell.offset, message));
    }
    let mut points = points.as_chunks().0.iter().copied();
    let mut features = features.iter().copied();
    drawings.iter().try_for_each(|drawing| {
        let own = points.by_ref().take(drawing.vertices.len()).collect();
        let values = features.by_ref().take(width * drawing.edges.len());
        let features = (width > 0).then(|| Features::new(values.collect(), width));
        drawing.add_to(parser, own, features.transpose()?)
    })
}

fn features_of(edge: &[Cell]) -> &[Cell] {
    edge.get(BEFORE_FEATURES..).unwrap_or_default()
}

/// How many features each edge of the file has.
fn feature_width<'r>(
    parser: &mut Parser,
    mut edges: impl Iterator<Item = &'r [Cell]> + Clone,
) -> Result<usize> {
    let (source, Some(first)) = (parser.source, edges.clone().next()) else {
        return Ok(0);
    };
    let width = features_of(first).len();
    for edge in edges.clone() {
        let (own, line) = (features_of(edge).len(), || {
            source.line_and_column(first[0].offset).0
        });
        let unequal = || {
            format!(
                "vectors of unequal length: this edge has {own} features after its label, but that \
                 on line {} has {width}",
                line()
            )
        };
        ensure!(own == width, source.error(edge[0].offset, unequal()));
    }
    if width > 0 && edges.all(|edge| edge[2].is_numeric()) {
        let message = "every label is a number, and is not read as a feature; \
                       an edge with features alone is edge,ID,ID,,FEATURE,...";
        parser.warn(first[2].offset, message);
    }
    Ok(width)
}

impl<'r> Drawing<'r> {
    fn from_rows(source: &Source, rows: &'r [Row]) -> Result<Self> {
        let mut drawing = Self::default();
        for row in rows {
            let malformed = |form| source.error(row.offset, format!("expected {form}"));
            match &*row.keyword {
                "tree" => {
                    let words: Vec<&str> = row.cells.iter().map(|cell| &*cell.text).collect();
                    (drawing.name, drawing.offset) = (words.join(" "), row.offset);
                }
                "vertex" | "v" => {
                    let cells = row.cells[..].try_into();
                    let cells = cells.map_err(|_| malformed("vertex,ID,X,Y"))?;
                    drawing.vertices.push(cells);
                }
                _ if row.cells.len() >= 2 => drawing.edges.push(&row.cells),
                _ => return Err(malformed("edge,ID,ID or edge,ID,ID,LABEL,FEATURE,...")),
            }
        }
        Ok(drawing)
    }

    fn add_to(
        &self,
        parser: &mut Parser,
        points: Vec<[f64; 2]>,
        features: Option<Features>,
    ) -> Result<()> {
        let (source, labels) = (parser.source, &mut *parser.table);
        let mut numbers = HashMap::new();
        for (number, [name, ..]) in (0_u32..).zip(&self.vertices) {
            if numbers.insert(&*name.text, number).is_some() {
                let message = format!("vertex {:?} is listed twice", name.text);
                return Err(source.error(name.offset, message));
            }
        }
        let vertex = |name: &Cell| {
            let unknown = || format!("there is no vertex {:?}", name.text);
            let number = numbers.get(&*name.text).copied();
            number.ok_or_else(|| source.error(name.offset, unknown()))
        };
        let (mut ends, mut edge_labels) = (Vec::new(), Vec::new());
        for cells in &self.edges {
            ends.push([vertex(&cells[0])?, vertex(&cells[1])?]);
            edge_labels.push(labels.intern(cells.get(2).map_or("", |label| &label.text))?);
        }
        if points.is_empty() {
            return Err(source.error(self.offset, "this tree has no vertex"));
        }

        let mut scratch = vec![0; build::scratch_len(points.len())];
        let mut edges = vec![Edge::default(); points.len() - 1];
        let edge_labels = Some(&edge_labels[..]);
        build::from_coordinates(&points, &ends, edge_labels, 0, &mut scratch, &mut edges)
            .map_err(|error| self.explain(source, error))?;
        let origin = Origin {
            name: parser.name(&self.name),
            points: Some(points),
            features,
            vertex_names: Some(
                self.vertices
                    .iter()
                    .map(|[name, ..]| name.text.clone())
                    .collect(),
            ),
            ..Origin::default()
        };
        parser.add(edges, origin, self.offset)
    }

    /// Says the core's error in the file's own names and lines.
    fn explain(&self, source: &Source, error: BuildError) -> anyhow::Error {
        let (vertex, fault) = match error {
            BuildError::Cycle { vertex } => (vertex, "lies on a cycle"),
            BuildError::Forest { vertex } => (vertex, "is not connected to the first vertex"),
            BuildError::NotFinite { vertex } => (vertex, "has no finite place"),
            BuildError::EqualAngles { vertex } => (vertex, "has two edges at the same angle"),
            BuildError::CoincidentPoints { index } => {
                let message = "the ends of this edge coincide, so it has no direction";
                return source.error(self.edges[index][0].offset, message);
            }
            _ => return source.error(self.offset, error),
        };
        let [name, ..] = self.vertices[vertex as usize];
        source.error(name.offset, format!("vertex {:?} {fault}", name.text))
    }
}
