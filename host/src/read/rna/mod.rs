//! The formats of RNA structures.

pub(super) mod bprna;
pub(super) mod dot_bracket;
pub(super) mod fasta;
mod nesting;
pub(super) mod pair_table;
pub(super) mod stockholm;

use anyhow::{Context, Result};
use urted::text::{Aside, Cause, Cursor, Format};

use super::parser::{Listener, Parser};
use crate::Origin;

/// A run of dot-bracket's symbols, and where it stands in the source.
type Piece<'a> = (&'a str, usize);

/// A structure that another format holds in dot-bracket's symbols.
struct Structure<'a> {
    /// Empty if it has none.
    name: &'a str,
    /// With its gaps, one character for each symbol.
    sequence: Option<&'a str>,
    pieces: &'a [Piece<'a>],
}

impl Structure<'_> {
    /// Checks the length against the sequence's, and adds the tree to the collection.
    fn add_to(&self, parser: &mut Parser) -> Result<()> {
        let start = self.pieces.first().map_or(0, |&(_, offset)| offset);
        let columns = self.pieces.iter().map(|(piece, _)| piece.len()).sum();
        parser.afford(4 * columns, start)?;
        // The core tells which columns are no bases, from a sequence that it cannot take for a remark.
        let plain = |base: char| match base {
            'I' => base,
            _ if u8::try_from(base).is_ok_and(is_gap) => '-',
            _ => 'N',
        };
        let mut text = match self.sequence {
            Some(sequence) => sequence.chars().map(plain).collect(),
            None => "N".repeat(columns),
        };
        if text.len() != columns {
            let cause = Cause::LengthMismatch {
                structure: columns,
                sequence: text.len(),
            };
            return Err(parser.source.error(start, cause));
        }
        if !text.contains(['N', 'I']) {
            let message = "the sequence of this structure has only gaps";
            return Err(parser.source.error(start, message));
        }
        // After a sequence and a mark that is no base, the core takes any symbols for a structure.
        text += "\n&";
        let head = text.len();
        for (piece, _) in self.pieces {
            text += &piece.replace([',', ':', '_', '-', '~'], ".");
        }
        let place = |offset: usize| {
            let mut offset = offset.saturating_sub(head);
            for &(piece, start) in self.pieces {
                match offset.checked_sub(piece.len()) {
                    Some(later) => offset = later,
                    None => return start + offset,
                }
            }
            start
        };
        let (cursor, gaps) = (&mut Cursor::default(), &mut Gaps::default());
        let edges = parser.parse(&text, cursor, Format::DotBracket, gaps, place)?;
        let origin = Origin {
            name: parser.name(self.name),
            sequence: self.sequence.and_then(|sequence| gaps.bases_of(sequence)),
            ..Origin::default()
        };
        parser.add(edges.context(Cause::MissingStructure)?, origin, start)
    }
}

/// The columns of a structure that the core found to be no bases, in order.
#[derive(Default)]
struct Gaps(Vec<u32>);

impl Listener<'_> for Gaps {
    fn restart(&mut self) {
        self.0.clear();
    }

    fn hear(&mut self, aside: Aside) {
        if let Aside::Gap(column) = aside {
            self.0.push(column as u32);
        }
    }
}

impl Gaps {
    /// The other columns of a sequence, if it has any. A sign for a modified base becomes `N`.
    fn bases_of(&self, sequence: &str) -> Option<Box<str>> {
        let mut gaps = self.0.iter().peekable();
        let columns = (0..).zip(sequence.chars());
        let bases = columns.filter(|(column, _)| gaps.next_if_eq(&column).is_none());
        let bases = bases.map(|(_, base)| if base.is_ascii() { base } else { 'N' });
        Some(bases.collect::<Box<str>>()).filter(|bases| !bases.is_empty())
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
