//! Dot-bracket records: which lines are names, sequences and structures.

use super::pairing::{Pairing, Symbol};
use super::scanner::{Scanner, is_space};
use super::{Cause, Cursor, ParseError, ParseOptions};
use crate::Edge;

/// The lines of prose that RNAfold writes under a structure.
const REMARKS: [&[u8]; 3] = [
    b"frequency of mfe structure",
    b"free energy of ensemble",
    b"minimum free energy",
];

/// A line that is not blank, without its outer white space.
#[derive(Clone, Copy)]
struct Line<'t> {
    offset: usize,
    text: &'t [u8],
    /// The text up to the first blank.
    word: &'t [u8],
    /// The text after that blank.
    note: &'t [u8],
}

impl<'t> Line<'t> {
    fn read(scanner: &mut Scanner<'t>) -> Option<Self> {
        scanner.skip_space();
        scanner.peek()?;
        let offset = scanner.offset;
        let word = scanner.word();
        let note = scanner.rest_of_line().trim_ascii();
        let text = scanner.since(offset).trim_ascii_end();
        Some(Self {
            offset,
            text,
            word,
            note,
        })
    }

    /// How many bytes stand before the name, if this is a `>` line or bpRNA's `#Name:`.
    fn name_prefix(&self) -> Option<usize> {
        let prefixes: [&[u8]; 2] = [b">", b"#Name:"];
        let prefix = prefixes.iter().find(|prefix| self.text.starts_with(prefix));
        prefix.map(|prefix| prefix.len())
    }

    /// `before` is all the text before the line.
    fn is_comment(&self, before: &[u8]) -> bool {
        // Under the structure with its energy in `()`, `RNAfold -p` sums up the ensemble in a line
        // that is no structure, with its energy in `[]`.
        let is_ensemble = matches!(self.note, [b'[', .., b'0'..=b'9', b']'])
            && matches!(before.trim_ascii_end(), [.., b'0'..=b'9', b')']);
        self.text.starts_with(b"#")
            || is_ensemble
            || REMARKS.iter().any(|remark| self.text.starts_with(remark))
    }

    /// Letters with dots are a sequence with gaps, unless a structure is due: then they are pairs.
    fn is_sequence(&self, structure_is_due: bool) -> bool {
        self.word.iter().any(u8::is_ascii_alphabetic)
            && !has(self.word, b"()[]{}<>")
            && !(structure_is_due && has(self.word, b"."))
    }

    /// Whether this line can be the rest of a structure that is shorter than its sequence.
    fn continues(&self, sequence_length: usize) -> bool {
        let is_name = self.text.starts_with(b">") && !has(self.word, b".()");
        let is_name = is_name && self.word.iter().any(u8::is_ascii_alphanumeric);
        !is_name
            && !self.is_sequence(true)
            && self.word.iter().all(|&byte| Symbol::of(byte).is_some())
            && self.word.len() < sequence_length
    }
}

/// Whether `text` has any of `bytes`.
pub(super) fn has(text: &[u8], bytes: &[u8]) -> bool {
    text.iter().any(|a| bytes.iter().any(|b| a == b))
}

/// Reads one structure and gives its number of edges. `record` carries its name and sequence length
/// on to the next structure.
pub(super) fn read(
    scanner: &mut Scanner,
    record: &mut Cursor,
    options: &ParseOptions,
    edges: &mut [Edge],
) -> Result<Option<usize>, ParseError> {
    let Some(mut line) = read_head(scanner, record)? else {
        return Ok(None);
    };
    let (start, sequence) = (line.offset, record.sequence_length);
    let mut pairing = Pairing::new(edges, start);
    loop {
        pairing.extend(line.word, line.offset)?;
        if pairing.bases() >= sequence || !line.note.is_empty() {
            break;
        }
        match Line::read(scanner).filter(|next| next.continues(sequence)) {
            Some(next) => line = next,
            None => break,
        }
    }
    let structure = pairing.bases();
    if sequence != 0 && structure != sequence {
        let cause = Cause::LengthMismatch {
            structure,
            sequence,
        };
        return Err(cause.at(start));
    }
    // A note is an energy or a remark. More of the structure there would be lost in silence.
    if !line.note.is_empty() && sequence == 0 && is_structure_piece(line.note) {
        let note_offset = line.offset + line.text.len() - line.note.len();
        return Err(Cause::UnexpectedCharacter.at(note_offset));
    }
    pairing.into_edges(options.unpair_crossing).map(Some)
}

fn is_structure_piece(note: &[u8]) -> bool {
    note.iter()
        .all(|&byte| is_space(byte) || has(&[byte], b".()[]{}<>"))
}

/// Reads the name and the sequence, if any, and gives the first line of the structure.
fn read_head<'t>(
    scanner: &mut Scanner<'t>,
    record: &mut Cursor,
) -> Result<Option<Line<'t>>, ParseError> {
    // The error to give if no structure follows.
    let mut unfinished = None;
    while let Some(line) = Line::read(scanner) {
        if let Some(prefix) = line.name_prefix() {
            if let Some(error) = unfinished {
                return Err(error);
            }
            unfinished = Some(Cause::MissingStructure.at(line.offset));
            let name = line.text.get(prefix..).unwrap_or_default();
            let name_length = name.trim_ascii_start().len();
            *record = Cursor {
                name_offset: line.offset + line.text.len() - name_length,
                name_length,
                ..Cursor::default()
            };
        } else if line.is_comment(scanner.since(0).get(..line.offset).unwrap_or_default()) {
            continue;
        } else if line.is_sequence(record.sequence_length != 0) {
            if unfinished.is_none() {
                unfinished = Some(Cause::MissingStructure.at(line.offset));
                *record = Cursor::default();
            }
            let is_base = |byte: &&u8| !matches!(byte, b'&' | b'+');
            record.sequence_length += line.word.iter().filter(is_base).count();
        } else {
            return Ok(Some(line));
        }
    }
    unfinished.map_or(Ok(None), Err)
}
