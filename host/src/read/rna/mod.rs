//! The formats of RNA structures.

pub(super) mod bprna;
pub(super) mod dot_bracket;
pub(super) mod fasta;
mod nesting;
pub(super) mod pair_table;
pub(super) mod stockholm;

use anyhow::{Context, Result};
use urted::text::{Cause, Cursor, Format};

use super::parser::Parser;
use crate::Origin;

/// A structure that another format holds in dot-bracket's symbols.
#[derive(Default)]
struct Structure<'a> {
    /// Empty if it has none.
    name: &'a str,
    sequence: Option<&'a str>,
    /// Each run of symbols, and where it stands in the source.
    pieces: Vec<(&'a str, usize)>,
}

impl Structure<'_> {
    fn bases(&self) -> usize {
        self.pieces.iter().map(|(piece, _)| piece.len()).sum()
    }

    /// Checks the length against the sequence's, and adds the tree to the collection.
    fn add_to(&self, parser: &mut Parser, sequence_length: usize) -> Result<()> {
        let start = self.pieces.first().map_or(0, |&(_, offset)| offset);
        if self.bases() != sequence_length {
            let cause = Cause::LengthMismatch {
                structure: self.bases(),
                sequence: sequence_length,
            };
            return Err(parser.source.error(start, cause));
        }
        // After a sequence and a mark that is no base, the core takes any symbols for a structure.
        let mut text = "N".repeat(sequence_length) + "\n&";
        let head = text.len();
        for (piece, _) in &self.pieces {
            text += &piece.replace([',', ':', '_', '-', '~'], ".");
        }
        let place = |offset: usize| {
            let mut offset = offset.saturating_sub(head);
            for &(piece, start) in &self.pieces {
                match offset.checked_sub(piece.len()) {
                    Some(later) => offset = later,
                    None => return start + offset,
                }
            }
            start
        };
        let cursor = &mut Cursor::default();
        let edges = parser.parse(&text, cursor, Format::DotBracket, &mut (), place)?;
        let origin = Origin {
            name: parser.name(self.name),
            sequence: self.sequence.filter(|s| s.is_ascii()).map(Box::from),
            ..Origin::default()
        };
        parser.add(edges.context(Cause::MissingStructure)?, origin, start)
    }
}

/// Whether a sequence has no base here.
fn is_gap(byte: u8) -> bool {
    matches!(byte, b'-' | b'.' | b'_' | b'~')
}

/// As in FASTA, the first word of a title is the name and the rest describes it.
fn first_word(title: &str) -> &str {
    title.split_whitespace().next().unwrap_or_default()
}
