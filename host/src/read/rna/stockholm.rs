//! Stockholm: the consensus structure of each alignment, with one base for each column.

use anyhow::Result;

use super::{Structure, first_word};
use crate::read::parser::{BYTES_PER_TEXT, Parser};

fn is_header(line: &str) -> bool {
    let title = line.strip_prefix('#').map(str::trim_start);
    let word = title.and_then(|title| title.get(.."STOCKHOLM 1".len()));
    word.is_some_and(|word| word.eq_ignore_ascii_case("STOCKHOLM 1"))
}

pub(in crate::read) fn is_likely(text: &str) -> bool {
    let lines = text.trim_start().lines().map(str::trim);
    let mut comments = lines.take_while(|line| line.is_empty() || line.starts_with('#'));
    comments.any(|line| is_header(line) || line.starts_with("#=GF"))
}

#[derive(Default)]
struct Alignment<'a> {
    /// Where its first line that matters stands.
    offset: Option<usize>,
    structure: Structure<'a>,
    accession: &'a str,
    first_name: Option<&'a str>,
    first_sequence: String,
    has_other_sequences: bool,
    /// The `RF` line, which in Rfam is a consensus sequence.
    reference: String,
}

pub(in crate::read) fn read(parser: &mut Parser) -> Result<()> {
    let source = parser.source;
    let mut alignment = Alignment::default();
    for (offset, line) in source.lines() {
        if line == "//" || is_header(line) {
            std::mem::take(&mut alignment).add_to(parser)?;
            continue;
        }
        let mut words = line.split_ascii_whitespace();
        let first = words.next().unwrap_or_default();
        match (
            first,
            first.starts_with("#=G").then(|| words.next()).flatten(),
        ) {
            ("#=GF", Some("ID")) => alignment.structure.name = words.next().unwrap_or_default(),
            ("#=GF", Some("AC")) => alignment.accession = words.next().unwrap_or_default(),
            ("#=GC", Some("RF")) => alignment.reference.extend(words),
            ("#=GC", Some("SS_cons")) => {
                for piece in words {
                    parser.charge(BYTES_PER_TEXT, offset)?;
                    (alignment.structure.pieces).push((piece, source.offset_of(piece)));
                }
            }
            _ if first.starts_with('#') => continue,
            _ if *alignment.first_name.get_or_insert(first) == first => {
                alignment.first_sequence.extend(words);
            }
            _ => alignment.has_other_sequences = true,
        }
        alignment.offset.get_or_insert(offset);
    }
    alignment.add_to(parser)
}

impl Alignment<'_> {
    fn add_to(self, parser: &mut Parser) -> Result<()> {
        let Some(offset) = self.offset else {
            return Ok(());
        };
        if self.structure.pieces.is_empty() {
            let message = "this alignment has no structure: it lacks a line #=GC SS_cons";
            return Err(parser.source.error(offset, message));
        }
        let columns = match self.first_name {
            Some(_) => self.first_sequence.len(),
            None => self.structure.bases(),
        };
        // Other programs fill the line with x, to mark columns.
        let has_consensus = self.reference.contains(['A', 'C', 'G', 'a', 'c', 'g']);
        let sequence = match self.has_other_sequences {
            true => has_consensus.then_some(&*self.reference),
            false => Some(&*self.first_sequence),
        };
        let structure = Structure {
            name: first_word(match self.structure.name {
                "" => self.accession,
                name => name,
            }),
            sequence: sequence.filter(|sequence| sequence.len() == columns),
            pieces: self.structure.pieces,
        };
        structure.add_to(parser, columns)
    }
}
