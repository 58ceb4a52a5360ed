//! Trees from text.

use core::ffi::c_char;

use urted::text::{self, Cursor, Format, Labels, ParseError, ParseOptions};
use urted::{Edge, Tree};

use crate::failure::{Failure, respond};
use crate::labels::{checked_labels, memory_of, urted_labels};
use crate::overlap::{Ranges, Span, check_counts};
use crate::pointers::{input_array, output, store};
use crate::status::*;
use crate::tree::{make_tree, urted_edge, urted_tree};

/// Formats. This one is told from the start of the text. Text that fits none fails at its first byte.
pub const URTED_FORMAT_AUTO: u32 = 0;
/// `{root{child}{child}}`
pub const URTED_FORMAT_BRACKET: u32 = 1;
/// `(child:1.5,child:2)root;` Branch lengths become weights.
pub const URTED_FORMAT_NEWICK: u32 = 2;
/// `((..)).` bare, or in records with a name and a sequence.
pub const URTED_FORMAT_DOT_BRACKET: u32 = 3;

/// Flags for parsing. Give the root node an edge even if it has no label, as a rooted comparison
/// expects. Without it an unlabelled root is only a vertex.
pub const URTED_PARSE_ROOTED: u32 = 1;
/// Newick, unrooted: keep an unlabelled root with two children, whose edges otherwise become one.
pub const URTED_PARSE_KEEP_ROOT: u32 = 2;
/// Newick: read the labels of inner nodes, such as support values, as empty.
pub const URTED_PARSE_IGNORE_INNER_LABELS: u32 = 4;
/// Dot-bracket: unpair a pair that crosses one of an earlier kind, in the order `()`, `[]`, `{}`,
/// `<>`, `Aa` to `Zz`.
pub const URTED_PARSE_UNPAIR_CROSSING: u32 = 8;
/// Newick: read `_` as a blank in a label without quotes, as the standard does. Since 0.1.1.
pub const URTED_PARSE_UNDERSCORES_AS_BLANKS: u32 = 16;

/// A place in a text of several trees. It starts as all zero.
#[repr(C)]
pub struct urted_cursor {
    /// The first byte not yet read.
    pub offset: usize,
    /// The name of the tree just read, as a place in the text, or a length of 0 if it has none.
    pub name_offset: usize,
    pub name_length: usize,
    /// The parser's own.
    pub state: [usize; 3],
}

fn known_format(format: u32, text: &[u8]) -> Result<Format, Failure> {
    Ok(match format {
        URTED_FORMAT_AUTO => Format::detect(text),
        URTED_FORMAT_BRACKET => Format::Bracket,
        URTED_FORMAT_NEWICK => Format::Newick,
        URTED_FORMAT_DOT_BRACKET => Format::DotBracket,
        _ => return Err(URTED_ERROR_UNKNOWN_CONSTANT.into()),
    })
}

fn known_flags(flags: u32) -> Result<ParseOptions, Failure> {
    if flags >= 2 * URTED_PARSE_UNDERSCORES_AS_BLANKS {
        return Err(URTED_ERROR_UNKNOWN_CONSTANT.into());
    }
    let mut options = ParseOptions::default();
    options.rooted = flags & URTED_PARSE_ROOTED != 0;
    options.keep_root = flags & URTED_PARSE_KEEP_ROOT != 0;
    options.ignore_inner_labels = flags & URTED_PARSE_IGNORE_INNER_LABELS != 0;
    options.unpair_crossing = flags & URTED_PARSE_UNPAIR_CROSSING != 0;
    options.underscores_as_blanks = flags & URTED_PARSE_UNDERSCORES_AS_BLANKS != 0;
    Ok(options)
}

/// Names the ranges that both parsing functions take.
unsafe fn name_ranges(text: Span, labels: *const urted_labels, ranges: &mut Ranges) {
    // SAFETY: the caller's promise about the table.
    let table = unsafe { memory_of(labels) };
    ranges.writes(table).reads(Span::of(labels, 1)).reads(text);
}

/// Checks what both parsing functions take, runs `parser`, and places its error in the text.
unsafe fn read<T>(
    (text, length): (*const c_char, usize),
    (format, flags): (u32, u32),
    labels: *mut urted_labels,
    parser: impl FnOnce(&[u8], Format, &ParseOptions, &mut Labels) -> Result<T, ParseError>,
) -> Result<T, Failure> {
    // SAFETY: the caller's promise about the text.
    let text = unsafe { input_array(text.cast(), length) }?;
    let (format, options) = (known_format(format, text)?, known_flags(flags)?);
    let mut fixed = [0; Labels::bytes_for(0, 0)];
    let mut labels = if labels.is_null() && format == Format::DotBracket {
        Labels::new(&mut fixed).ok_or(URTED_ERROR_INCONSISTENT)?
    } else {
        // SAFETY: the caller's promise about the table.
        unsafe { checked_labels(labels) }?
    };
    parser(text, format, &options, &mut labels)
        .map_err(|error| Failure::in_text(error, text, || text::room(text, format).edges))
}

/// Room that is enough to parse a text: `edges` for all its trees together, and `label_bytes` for a
/// table of its labels. The sum over several texts is enough for a shared table. A parser works in
/// one edge for each node or base, which can be more than the tree has in the end. Either pointer
/// may be NULL. Since 0.1.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_parse_room(
    text: *const c_char,
    length: usize,
    format: u32,
    edges: *mut usize,
    label_bytes: *mut usize,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        respond(core::ptr::null_mut(), || {
            check_counts([edges, label_bytes], |ranges| {
                ranges.reads(Span::of(text, length));
            })?;
            let text = input_array(text.cast(), length)?;
            let room = text::room(text, known_format(format, text)?);
            store(edges, room.edges)?;
            Ok(store(label_bytes, room.label_bytes)?)
        })
    }
}

/// Reads a text that holds exactly one tree. `format` is a URTED_FORMAT_ constant, and `flags` any
/// of the URTED_PARSE_ ones. `labels` may be NULL for dot-bracket.
///
/// A node's label belongs to the edge above it, and a labelled root gets an edge for that purpose.
/// Edges are numbered from 0 as they open in the text; edge i has the vertex i + 1 at its lower
/// end, and the root is vertex 0. Since 0.1.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_parse(
    text: *const c_char,
    length: usize,
    format: u32,
    flags: u32,
    labels: *mut urted_labels,
    edges: *mut urted_edge,
    edge_capacity: usize,
    tree: *mut urted_tree,
    error: *mut urted_error,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        make_tree(
            (edges, edge_capacity),
            (tree, error),
            |ranges| name_ranges(Span::of(text, length), labels, ranges),
            |edges| {
                read(
                    (text, length),
                    (format, flags),
                    labels,
                    |text, format, options, labels| {
                        text::parse(text, format, options, labels, edges)
                    },
                )
            },
        )
    }
}

/// Reads the tree at `cursor` as urted_parse() would, and moves the cursor past it. At the end of
/// the text the status is URTED_ERROR_NO_TREE. After an error the cursor is unchanged, so the call
/// can be repeated with more room. Since 0.1.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn urted_parse_next(
    text: *const c_char,
    length: usize,
    cursor: *mut urted_cursor,
    format: u32,
    flags: u32,
    labels: *mut urted_labels,
    edges: *mut urted_edge,
    edge_capacity: usize,
    tree: *mut urted_tree,
    error: *mut urted_error,
) -> urted_status {
    // SAFETY: the header's rules.
    unsafe {
        make_tree(
            (edges, edge_capacity),
            (tree, error),
            |ranges| {
                name_ranges(
                    Span::of(text, length),
                    labels,
                    ranges.writes(Span::of(cursor, 1)),
                )
            },
            |edges| {
                let cursor = output(cursor)?;
                read(
                    (text, length),
                    (format, flags),
                    labels,
                    |text, format, options, labels| {
                        cursor.advance(text, format, options, labels, edges)
                    },
                )?
                .ok_or(Failure::at(URTED_ERROR_NO_TREE, length))
            },
        )
    }
}

impl urted_cursor {
    fn advance<'e>(
        &mut self,
        text: &[u8],
        format: Format,
        options: &ParseOptions,
        labels: &mut Labels,
        edges: &'e mut [Edge],
    ) -> Result<Option<Tree<'e>>, ParseError> {
        let mut cursor = Cursor {
            offset: self.offset,
            name_offset: self.name_offset,
            name_length: self.name_length,
            sequence_length: self.state[0],
        };
        let tree = text::parse_next(text, &mut cursor, format, options, labels, edges)?;
        if tree.is_some() {
            *self = Self {
                offset: cursor.offset,
                name_offset: cursor.name_offset,
                name_length: cursor.name_length,
                state: [cursor.sequence_length, 0, 0],
            };
        }
        Ok(tree)
    }
}
