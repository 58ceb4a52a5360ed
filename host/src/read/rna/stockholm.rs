//! Stockholm: the consensus structure of each alignment, or the structure of each of its sequences.

use std::collections::HashMap;

use anyhow::{Result, ensure};

use super::{Piece, Structure, first_word, is_gap};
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
    id: &'a str,
    accession: &'a str,
    consensus: Vec<Piece<'a>>,
    /// The `RF` line. It has a gap in each insert column, and in Rfam a consensus sequence.
    reference: String,
    rows: Vec<Row<'a>>,
    row_of_name: HashMap<&'a str, usize>,
    /// About what all that takes.
    bytes: usize,
}

#[derive(Default)]
struct Row<'a> {
    name: &'a str,
    sequence: String,
    structure: Vec<Piece<'a>>,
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
        // Vectors that grow take up to twice their contents.
        alignment.bytes += 2 * (line.len() + words.clone().count() * BYTES_PER_TEXT);
        parser.afford(alignment.bytes, offset)?;
        let first = words.next().unwrap_or_default();
        let second = first.starts_with("#=G").then(|| words.next()).flatten();
        let placed = |piece| (piece, source.offset_of(piece));
        match (first, second) {
            ("#=GF", Some("ID")) => alignment.id = words.next().unwrap_or_default(),
            ("#=GF", Some("AC")) => alignment.accession = words.next().unwrap_or_default(),
            ("#=GC", Some("RF")) => alignment.reference.extend(words),
            ("#=GC", Some("SS_cons")) => alignment.consensus.extend(words.map(placed)),
            ("#=GR", Some(name)) if words.next() == Some("SS") => {
                alignment.row(name).structure.extend(words.map(placed));
            }
            _ if first.starts_with('#') => continue,
            _ => alignment.row(first).sequence.extend(words),
        }
        alignment.offset.get_or_insert(offset);
    }
    alignment.add_to(parser)
}

impl<'a> Alignment<'a> {
    fn row(&mut self, name: &'a str) -> &mut Row<'a> {
        let place = *self.row_of_name.entry(name).or_insert(self.rows.len());
        if place == self.rows.len() {
            self.rows.push(Row {
                name,
                ..Row::default()
            });
        }
        &mut self.rows[place]
    }

    fn add_to(mut self, parser: &mut Parser) -> Result<()> {
        let (source, Some(offset)) = (parser.source, self.offset) else {
            return Ok(());
        };
        if !self.consensus.is_empty() && (!parser.each_sequence || self.rows.is_empty()) {
            // The consensus needs no row, so a later one that is damaged only loses its vote.
            let mut lengths = self.rows.iter().map(|row| row.sequence.len());
            let length = lengths.find(|&length| length > 0);
            self.rows.retain(|row| Some(row.sequence.len()) == length);
            return self.add_consensus(parser);
        }
        let message = "this alignment has no structure: it lacks a line #=GC SS_cons or #=GR SS";
        let has_own = self.rows.iter().any(|row| !row.structure.is_empty());
        ensure!(
            has_own || !self.consensus.is_empty(),
            source.error(offset, message)
        );
        for Row {
            name,
            sequence,
            structure,
        } in &self.rows
        {
            let known = [structure, &self.consensus];
            let Some(pieces) = known.into_iter().find(|pieces| !pieces.is_empty()) else {
                let message = format!("{name} has no line #=GR SS, and is not read");
                parser.warn(source.offset_of(name), message);
                continue;
            };
            let sequence = Some(&**sequence);
            Structure {
                name,
                sequence,
                pieces,
            }
            .add_to(parser)?;
        }
        Ok(())
    }

    fn add_consensus(&self, parser: &mut Parser) -> Result<()> {
        let symbols = self.consensus.iter().flat_map(|(piece, _)| piece.bytes());
        let columns = symbols.clone().count();
        let reference = Some(self.reference.as_bytes()).filter(|line| line.len() == columns);
        // Other programs fill the line with x, to mark columns.
        let has_letters =
            reference.is_some() && self.reference.contains(['A', 'C', 'G', 'a', 'c', 'g']);
        let base = |(column, symbol): (usize, u8)| {
            let (commonest, gaps) = self.commonest(column);
            let marked = reference.map(|line| line[column]);
            let is_insert = match marked {
                Some(mark) => is_gap(mark),
                None if self.rows.len() == 1 => gaps == 1,
                None => symbol == b'.' && 2 * gaps > self.rows.len(),
            };
            let letter = marked.filter(|_| has_letters);
            char::from(match self.rows.len() {
                _ if is_insert => b'-',
                1 => commonest.or(letter).unwrap_or(b'N'),
                _ => letter.or(commonest).unwrap_or(b'N'),
            })
        };
        let ragged = self.rows.iter().find(|row| row.sequence.len() != columns);
        let sequence: String = match ragged {
            // The error then gives both lengths.
            Some(row) => row.sequence.clone(),
            None => symbols.enumerate().map(base).collect(),
        };
        let name = [self.id, self.accession]
            .into_iter()
            .find(|n| !n.is_empty());
        let structure = Structure {
            name: first_word(name.unwrap_or_default()),
            sequence: Some(&sequence),
            pieces: &self.consensus,
        };
        structure.add_to(parser)?;
        if let Some(tree) = parser
            .draft
            .trees
            .last_mut()
            .filter(|_| self.rows.is_empty() && !has_letters)
        {
            tree.origin_mut().sequence = None;
        }
        Ok(())
    }

    /// The letter that most rows have in a column, the earliest to get there if several do; and how
    /// many rows have a gap.
    fn commonest(&self, column: usize) -> (Option<u8>, usize) {
        let (mut counts, mut gaps) = ([0_u32; 26], 0);
        let (mut commonest, mut most) = (None, 0);
        for letter in self.rows.iter().map(|row| row.sequence.as_bytes()[column]) {
            gaps += usize::from(is_gap(letter));
            if letter.is_ascii_alphabetic() {
                let count = &mut counts[usize::from(letter.to_ascii_uppercase() - b'A')];
                *count += 1;
                if *count > most {
                    (commonest, most) = (Some(letter), *count);
                }
            }
        }
        (commonest, gaps)
    }
}
