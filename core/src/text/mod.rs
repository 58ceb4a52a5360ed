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
mod hash;
mod labels;
mod newick;
mod plain;
mod scanner;
mod spelling;
mod writer;

pub use error::{Cause, ParseError, line_and_column};
pub use labels::Labels;

use crate::tree::{Edge, Tree};
use scanner::Scanner;

/// The notations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `{root{child}{child}}`.
    Bracket,
    /// `(child:1.5,child:2)root;`. Branch lengths become weights; `nan`, `NA` and `inf` become NaN.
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
    /// Newick: read `_` as a blank in a label without quotes, as the standard does.
    pub underscores_as_blanks: bool,
}

/// A place in a text of several trees. It starts as [`Cursor::default`], all zero.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cursor {
    /// The first byte not yet read.
    pub offset: usize,
    /// Where the name of the tree just read starts. Bracket notation has no names.
    pub name_offset: usize,
    /// The bytes in that name, or 0.
    pub name_length: usize,
    /// The bases in the sequence of the current dot-bracket record, or 0. Newick keeps its count of
    /// trees here.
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

/// For the crate `urted-host`, and no part of the interface: what a text says beside its trees.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Aside<'t> {
    /// The tree itself starts at this byte.
    Start(usize),
    /// Dot-bracket: the next bases of a sequence, without any mark between strands.
    Bases(&'t [u8]),
    /// Dot-bracket: this one of the record's bases, from 0, is a gap or a linker and has no edge.
    /// Gaps are told in order, and again for each structure.
    Gap(usize),
    /// Dot-bracket: the name of the second strand, as RNAduplex writes it.
    SecondName(&'t [u8]),
    /// Dot-bracket: those bases belong to the structures before them, as RNALfold writes them.
    EndOfLocalFolds,
    /// Dot-bracket: the text after the structure, such as its energy.
    Remark(&'t [u8]),
    /// Newick: a line of counts announces this many trees.
    Count(usize),
    /// Newick: the counted trees are read, and the text from this byte on is passed over as notes.
    Notes(usize),
    /// Newick: a full line ends inside a label or a number at this byte, and the halves are joined.
    Wrapped(usize),
    /// Newick: this many edges have no length, though others have.
    MissingLengths(u32),
}

type Listener<'l, 't> = &'l mut dyn FnMut(Aside<'t>);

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
/// that the text has no more trees.
///
/// # Errors
///
/// Any [`Cause`] but `NoTree` and `SeveralTrees`. The cursor is then unchanged, so the call can be
/// repeated with more room.
pub fn parse_next<'e>(
    text: &[u8],
    cursor: &mut Cursor,
    format: Format,
    options: &ParseOptions,
    labels: &mut Labels,
    edges: &'e mut [Edge],
) -> Result<Option<Tree<'e>>, ParseError> {
    parse_next_with(text, cursor, format, options, labels, edges, &mut |_| {})
}

/// For the crate `urted-host`, and no part of the interface: as [`parse_next`], and tells `listener`
/// what stands round the tree.
///
/// # Errors
///
/// Those of [`parse_next`]. A repeated call tells everything again.
#[doc(hidden)]
pub fn parse_next_with<'t, 'e>(
    text: &'t [u8],
    cursor: &mut Cursor,
    format: Format,
    options: &ParseOptions,
    labels: &mut Labels,
    edges: &'e mut [Edge],
    listener: &mut dyn FnMut(Aside<'t>),
) -> Result<Option<Tree<'e>>, ParseError> {
    let mut next = *cursor;
    let scanner = &mut Scanner::new(text, cursor.offset);
    let length = match format {
        Format::Bracket => bracket::read(scanner, options, labels, edges, listener),
        Format::Newick => newick::read(scanner, &mut next, options, labels, edges, listener),
        Format::DotBracket => dot_bracket::read(scanner, &mut next, options, edges, listener),
    }?;
    let tree = length
        .map(|length| writer::finish(edges, length).ok_or(scanner.error(Cause::TooManyEdges)))
        .transpose()?;
    next.offset = scanner.offset;
    *cursor = next;
    Ok(tree)
}

/// Reads a text that holds exactly one tree into the front of `edges`.
///
/// # Errors
///
/// Any [`Cause`].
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
