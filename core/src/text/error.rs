//! Why a text was refused, and where.

use core::fmt;

use super::scanner::BYTE_ORDER_MARK;
use crate::base::MAX_EDGES;

/// Why a text was refused, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseError {
    /// What is wrong.
    pub cause: Cause,
    /// The byte of the text at which it is wrong, from 0.
    pub offset: usize,
}

/// What is wrong with a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The text holds no tree.
    NoTree,
    /// The text holds a second tree, where one was asked for.
    SeveralTrees,
    /// This character cannot stand here.
    UnexpectedCharacter,
    /// This bracket is never closed.
    UnclosedBracket,
    /// This bracket closes nothing.
    UnopenedBracket,
    /// This quote is never closed.
    UnclosedQuote,
    /// This comment is never closed.
    UnclosedComment,
    /// A label or a number stops at the end of a line, and another follows with no comma between.
    BrokenLabel,
    /// A branch length is malformed, or too large.
    InvalidLength,
    /// The pair that opens here crosses another.
    CrossingPairs,
    /// A name or a sequence has no structure after it.
    MissingStructure,
    /// A structure is not as long as its sequence.
    LengthMismatch {
        /// The bases in the structure.
        structure: usize,
        /// The bases in the sequence.
        sequence: usize,
    },
    /// The tree has more than [`MAX_EDGES`] edges.
    TooManyEdges,
    /// The slice of edges is too short; [`room`](super::room) says what is enough.
    EdgesFull,
    /// The label table is full; [`room`](super::room) says what is enough.
    LabelsFull,
}

impl Cause {
    pub(super) fn at(self, offset: usize) -> ParseError {
        ParseError {
            cause: self,
            offset,
        }
    }
}

impl ParseError {
    /// The [`line_and_column`] of the error in `text`.
    pub fn line_and_column(&self, text: &[u8]) -> (usize, usize) {
        line_and_column(text, self.offset)
    }
}

/// The line and the column of a byte of `text`, both from 1. A line ends at LF, CRLF or CR, and a
/// column is a UTF-8 character.
pub fn line_and_column(text: &[u8], offset: usize) -> (usize, usize) {
    let before = text.get(..offset).unwrap_or(text);
    let (mut line, mut column, mut previous) = (1, 1, 0);
    for &byte in before.strip_prefix(BYTE_ORDER_MARK).unwrap_or(before) {
        match byte {
            b'\n' if previous == b'\r' => {}
            b'\n' | b'\r' => (line, column) = (line + 1, 1),
            0x80..0xc0 => {}
            _ => column += 1,
        }
        previous = byte;
    }
    (line, column)
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match *self {
            Self::NoTree => "there is no tree",
            Self::SeveralTrees => "a second tree starts here, where one was expected",
            Self::UnexpectedCharacter => "this character cannot stand here",
            Self::UnclosedBracket => "this bracket is never closed",
            Self::UnopenedBracket => "this bracket closes nothing",
            Self::UnclosedQuote => "this quote is never closed",
            Self::UnclosedComment => "this comment is never closed",
            Self::BrokenLabel => "a line breaks inside a label, or a comma is missing before this",
            Self::InvalidLength => "the branch length is not a finite number",
            Self::CrossingPairs => "this pair crosses another, so the structure is no tree",
            Self::MissingStructure => "this record has no structure",
            Self::LengthMismatch {
                structure,
                sequence,
            } => {
                return write!(
                    f,
                    "the structure has {structure} bases, but its sequence has {sequence}"
                );
            }
            Self::TooManyEdges => return write!(f, "the tree has more than {MAX_EDGES} edges"),
            Self::EdgesFull => "the buffer for edges is too short",
            Self::LabelsFull => "the label table is full",
        })
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "byte {}: {}", self.offset, self.cause)
    }
}

impl core::error::Error for ParseError {}
