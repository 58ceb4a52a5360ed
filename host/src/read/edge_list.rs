//! Edge lists with coordinates: `vertex,ID,X,Y`, `edge,ID,ID[,LABEL]` and `tree,NAME`.

use std::collections::HashMap;

use anyhow::Result;
use urted::Edge;
use urted::build::{self, BuildError};

use super::table::{Cell, Row, Table, delimiter_after};
use super::{Parser, Source};
use crate::Origin;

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
        cells.len() >= 3 && (delimiter != b' ' || cells.len() < 8) && !is_tree(cells[1])
    })
}

/// The rows of one tree.
#[derive(Default)]
struct Drawing<'r> {
    name: String,
    offset: usize,
    /// The name and the coordinates of each vertex.
    vertices: Vec<&'r [Cell; 3]>,
    /// The cells of each edge: two or three.
    edges: Vec<&'r [Cell]>,
}

pub(super) fn read(parser: &mut Parser) -> Result<()> {
    let source = parser.source;
    let table = Table::read(source, &KEYWORDS, &[], &mut parser.draft.budget)?;
    let drawings = table.rows.chunk_by(|_, next| next.keyword != "tree");
    let drawings = drawings.map(|rows| Drawing::from_rows(source, rows));
    let drawings = drawings.collect::<Result<Vec<_>>>()?;

    let vertices = drawings.iter().flat_map(|drawing| &drawing.vertices);
    let cells: Vec<&Cell> = vertices.flat_map(|[_, x, y]| [x, y]).collect();
    let numbers = table.numbers(&cells)?;
    let mut points = numbers.as_chunks().0.iter().copied();
    drawings.iter().try_for_each(|drawing| {
        let own = points.by_ref().take(drawing.vertices.len()).collect();
        drawing.add_to(parser, own)
    })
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
                _ if matches!(row.cells.len(), 2 | 3) => drawing.edges.push(&row.cells),
                _ => return Err(malformed("edge,ID,ID or edge,ID,ID,LABEL")),
            }
        }
        Ok(drawing)
    }

    fn add_to(&self, parser: &mut Parser, points: Vec<[f64; 2]>) -> Result<()> {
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
