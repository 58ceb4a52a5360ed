//! Trees from bracket notation, Newick and dot-bracket text, in linear time and the caller's memory.
//!
//! A node's label belongs to the edge above it. Edges are written in preorder, which is the order in
//! which they open in the text: edge `i` has [`Edge::number`] `i` and [`Edge::vertex`] `i + 1`, and
//! the root is vertex 0. Trees that are to be compared must share one table of [`Labels`].
//!
//! ```
//! use urted::Edge;
//! use urted::text::{Format, Labels, ParseOptions, parse};
//!
//! let mut memory = [0; Labels::bytes_for(8, 64)];
//! let mut labels = Labels::new(&mut memory).ok_or("no room")?;
//! let mut edges = [Edge::default(); 8];
//! let options = ParseOptions::default();
//! let tree = parse(b"(cat,dog,(fox,owl));", Format::Newick, &options, &mut labels, &mut edges)?;
//! assert_eq!(tree.len(), 5);
//! assert_eq!(labels.text(tree.edges()[1].label), Some(&b"dog"[..]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bracket;
mod decimal;
mod detect;
mod dot_bracket;
mod error;
mod labels;
mod newick;
mod pairing;
mod scanner;
mod writer;

pub use error::{Cause, ParseError, line_and_column};
pub use labels::Labels;

use crate::{Edge, Tree};
use scanner::Scanner;

/// The notations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `{root{child}{child}}`.
    Bracket,
    /// `(child:1.5,child:2)root;`. Branch lengths become weights.
    Newick,
    /// `((..)).`, bare or in records with a name and a sequence.
    DotBracket,
}

/// How text becomes edges. Start from [`ParseOptions::default`] and set fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseOptions {
    /// Give the root node an edge even if it has no label. Set it for a rooted comparison.
    pub rooted: bool,
    /// Newick, unrooted: keep an unlabelled root with two children, whose edges otherwise become one.
    pub keep_root: bool,
    /// Newick: read the labels of inner nodes, such as support values, as empty.
    pub ignore_inner_labels: bool,
    /// Dot-bracket: unpair a pair that crosses one of an earlier kind, in the order `()`, `[]`, `{}`,
    /// `<>`, `Aa` to `Zz`. Crossing pairs are otherwise an error.
    pub unpair_crossing: bool,
}

/// A place in a text of several trees. It starts as [`Cursor::default`], all zero.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cursor {
    /// The first byte not yet read.
    pub offset: usize,
    /// Where the name of the tree just read starts. Only dot-bracket records have names.
    pub name_offset: usize,
    /// The bytes in that name, or 0.
    pub name_length: usize,
    /// The bases in the sequence of the current dot-bracket record, or 0.
    pub sequence_length: usize,
}

impl Cursor {
    /// The name of the tree just read from `text`; empty if it has none.
    pub fn name<'t>(&self, text: &'t [u8]) -> &'t [u8] {
        text.get(self.name_offset..)
            .and_then(|rest| rest.get(..self.name_length))
            .unwrap_or_default()
    }
}

/// Room that is enough for a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Room {
    /// Edges for all its trees together. A parser works in one edge for each node or base, which can
    /// be more than the tree has in the end.
    pub edges: usize,
    /// Bytes for a table of its labels. The sum over several texts is enough for a shared table.
    pub label_bytes: usize,
}

/// How much room is enough to parse `text`, from one pass over it.
pub fn room(text: &[u8], format: Format) -> Room {
    let count = |wanted: &[u8]| {
        let is_wanted = |byte: &&u8| wanted.iter().any(|other| other == *byte);
        text.iter().filter(is_wanted).count()
    };
    let edges = match format {
        Format::Bracket => count(b"{"),
        // A node follows a parenthesis or a comma, unless it is a root.
        Format::Newick => count(b"(,;\r\n").saturating_add(1),
        Format::DotBracket => text.len(),
    };
    let label_bytes = match format {
        Format::DotBracket => Labels::bytes_for(0, 0),
        _ => Labels::bytes_for(edges, text.len()),
    };
    Room { edges, label_bytes }
}

/// Reads the tree at `cursor` into the front of `edges` and moves the cursor past it. `None` means
/// that the text has no more trees. After an error the cursor is unchanged, so the call can be
/// repeated with more room.
pub fn parse_next<'e>(
    text: &[u8],
    cursor: &mut Cursor,
    format: Format,
    options: &ParseOptions,
    labels: &mut Labels,
    edges: &'e mut [Edge],
) -> Result<Option<Tree<'e>>, ParseError> {
    let mut next = *cursor;
    let mut scanner = Scanner::new(text, cursor.offset);
    if format != Format::DotBracket {
        scanner.skip_comment_lines();
    }
    let length = match format {
        Format::Bracket => bracket::read(&mut scanner, options, labels, edges),
        Format::Newick => newick::read(&mut scanner, options, labels, edges),
        Format::DotBracket => dot_bracket::read(&mut scanner, &mut next, options, edges),
    }?;
    let tree = length
        .map(|length| writer::finish(edges, length).ok_or(scanner.error(Cause::TooManyEdges)))
        .transpose()?;
    next.offset = scanner.offset;
    *cursor = next;
    Ok(tree)
}

/// Reads a text that holds exactly one tree into the front of `edges`.
pub fn parse<'e>(
    text: &[u8],
    format: Format,
    options: &ParseOptions,
    labels: &mut Labels,
    edges: &'e mut [Edge],
) -> Result<Tree<'e>, ParseError> {
    let mut cursor = Cursor::default();
    let tree = parse_next(text, &mut cursor, format, options, labels, edges)?
        .ok_or(Cause::NoTree.at(cursor.offset))?;
    let mut rest = Scanner::new(text, cursor.offset);
    // With no room at all, a second tree shows as a lack of room.
    match parse_next(text, &mut cursor, format, options, labels, &mut []) {
        Ok(None) => Ok(tree),
        Err(error) if !matches!(error.cause, Cause::EdgesFull | Cause::LabelsFull) => Err(error),
        _ => {
            rest.skip_comment_lines();
            Err(rest.error(Cause::SeveralTrees))
        }
    }
}
