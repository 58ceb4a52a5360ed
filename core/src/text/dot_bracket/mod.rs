//! Dot-bracket records: a name, a sequence and structures, any of which may be wrapped or in strands.

mod gaps;
pub(super) mod line;
mod pairing;

use super::scanner::{Scanner, has, is_among, is_line_end};
use super::{Aside, Cause, Cursor, Listener, ParseError, ParseOptions, plain};
use crate::tree::Edge;
use line::{Line, Row, is_all_symbols, without_circle_mark};
use pairing::Pairing;

/// Reads one structure and gives its number of edges. `record` carries its name and sequence length
/// on to the next structure. Even without a name, its `name_offset` is in the record's first line.
pub(super) fn read<'t>(
    scanner: &mut Scanner<'t>,
    record: &mut Cursor,
    options: &ParseOptions,
    edges: &mut [Edge],
    listener: Listener<'_, 't>,
) -> Result<Option<usize>, ParseError> {
    // `None` if the sequence stands before an earlier structure.
    let mut has_gaps = None;
    let head = read_head(scanner, record, &mut |aside| {
        if let Aside::Bases(bases) = aside {
            has_gaps = Some(has_gaps == Some(true) || !plain::sequence(bases));
        }
        listener(aside);
    });
    let Some(mut line) = head? else {
        return Ok(None);
    };
    let (start, sequence) = (line.offset, record.sequence_length);
    listener(Aside::Start(start));
    let may_have_gaps = sequence != 0 && has_gaps != Some(false);
    let is_whole = || (sequence == 0 || sequence == line.word.len()) && !line.rest().is_strand();
    if !may_have_gaps && let Some(length) = plain::structure(line.word, edges, is_whole) {
        listener(Aside::Remark(line.rest().text));
        return Ok(Some(length));
    }
    let mut pairing = Pairing::new(edges, start);
    let remark = loop {
        pairing.extend(without_circle_mark(line.word), line.offset)?;
        let (rest, is_short) = (line.rest(), pairing.bases() < sequence);
        let next = if rest.text.is_empty() && is_short {
            Line::read(scanner).filter(|next| next.continues(sequence))
        } else {
            let is_open = sequence == 0 && has(rest.word, b")") && pairing.check_closed().is_err();
            let is_due =
                (is_short || is_open) && is_all_symbols(rest.word) && !has(rest.word, b"(");
            Some(rest).filter(|rest| rest.is_strand() || is_due)
        };
        match next {
            // A sequence or an open pair shows that a blank parts two strands, and not two structures.
            Some(next) if sequence == 0 && pairing.check_closed().is_ok() => {
                return Err(Cause::UnexpectedCharacter.at(next.offset));
            }
            Some(next) => line = next,
            None => break rest.text,
        }
    };
    let structure = pairing.bases();
    if sequence != 0 && structure != sequence {
        let cause = Cause::LengthMismatch {
            structure,
            sequence,
        };
        return Err(cause.at(start));
    }
    listener(Aside::Remark(remark));
    pairing.check_closed()?;
    if may_have_gaps {
        gaps::remove(*scanner, record, &mut pairing, listener);
    }
    pairing.into_edges(options.unpair_crossing).map(Some)
}

/// Reads the name and the sequence, if any, and gives the first line of the structure.
fn read_head<'t>(
    scanner: &mut Scanner<'t>,
    record: &mut Cursor,
    listener: Listener<'_, 't>,
) -> Result<Option<Line<'t>>, ParseError> {
    let is_start = record.offset == 0;
    let follows_energy = matches!(scanner.behind().trim_ascii_end(), [.., b'0'..=b'9', b')']);
    // A row's name and sequence are its own, unlike those on lines before the structures.
    let since_name = scanner.since(record.name_offset);
    if record.name_length != 0 && !since_name.iter().any(|&byte| is_line_end(byte)) {
        *record = Cursor::default();
    }
    let mut may_end_local_folds = !is_start && record.sequence_length == 0;
    // The error to give if no structure follows.
    let mut unfinished: Option<ParseError> = None;
    while let Some(line) = Line::read(scanner) {
        let missing = Cause::MissingStructure.at(line.offset);
        // Under the structure with its energy in `()`, `RNAfold -p` sums up the ensemble in a line
        // that is no structure, with its energy in `[]`.
        let is_ensemble = follows_energy && unfinished.is_none() && line.rest().is_energy(*b"[]");
        if let Some(header) = line.header() {
            if let Some(error) = unfinished {
                let duplex = Line::read(scanner).filter(Line::is_duplex);
                listener(Aside::SecondName(header.text));
                return duplex
                    .filter(|_| record.sequence_length == 0)
                    .map(Some)
                    .ok_or(error);
            }
            (unfinished, may_end_local_folds) = (Some(missing), false);
            *record = named((header.offset, header.text.len()));
        } else if line.is_remark() || is_ensemble {
            continue;
        } else if line.is_title_of_table() {
            skip_table(scanner);
        } else if line.is_energy(*b"()") && unfinished.is_some() && may_end_local_folds {
            listener(Aside::EndOfLocalFolds);
            (unfinished, may_end_local_folds) = (None, false);
            *record = Cursor::default();
        } else if let Some(row) = Row::of(line) {
            match unfinished {
                Some(error) if row.name.is_some() => return Err(error),
                Some(_) => {}
                None => *record = named(row.name.unwrap_or((line.offset, 0))),
            }
            add_bases(row.sequence, record, listener);
            return Ok(Some(row.structure));
        } else if is_start && unfinished.is_none() && heads_rows(line, *scanner) {
            continue;
        } else if line.is_sequence(record.sequence_length != 0) {
            if unfinished.is_none() {
                unfinished = Some(missing);
                *record = named((line.offset, 0));
            }
            line.strands()
                .for_each(|strand| add_bases(strand, record, listener));
        } else if let Some(error) = unfinished.filter(|_| line.is_energy(*b"()")) {
            return Err(error);
        } else {
            return Ok(Some(line));
        }
    }
    unfinished.map_or(Ok(None), Err)
}

/// Whether `line` is the heading of the rows that start at `scanner`.
fn heads_rows(line: Line, mut scanner: Scanner) -> bool {
    line.is_heading_of_rows() && Line::read(&mut scanner).and_then(Row::of).is_some()
}

fn named((name_offset, name_length): (usize, usize)) -> Cursor {
    Cursor {
        name_offset,
        name_length,
        ..Cursor::default()
    }
}

fn add_bases<'t>(text: &'t [u8], record: &mut Cursor, listener: Listener<'_, 't>) {
    for strand in without_circle_mark(text).split(|&byte| is_among(byte, b"&+ ")) {
        record.sequence_length += strand.len();
        listener(Aside::Bases(strand));
    }
}

/// Steps over a line of headings and the lines of numbers under it.
fn skip_table(scanner: &mut Scanner) {
    let mut ahead = *scanner;
    let belongs = |line: Line| {
        matches!(
            line.word,
            b"A" | b"AB" | [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..]
        ) && !line.rest().text.is_empty()
            && Row::of(line).is_none()
    };
    while Line::read(&mut ahead).is_some_and(belongs) {
        *scanner = ahead;
    }
}
