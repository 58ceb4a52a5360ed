//! Plain FASTA: molecules with a sequence and no pairs.

use anyhow::{Result, ensure};
use urted::text::Cause;
use urted::{Edge, MAX_EDGES, label};

use super::{first_word, is_gap};
use crate::Origin;
use crate::read::parser::Parser;

/// The bases, and the two letters that mask one.
const USUAL: &[u8] = b"ACGUTNX";
/// IUPAC's codes for one of two or three bases.
const AMBIGUOUS: &[u8] = b"RYSWKMBDHV";

fn is_usual(byte: u8) -> bool {
    USUAL.contains(&byte.to_ascii_uppercase())
}

fn is_comment(line: &str) -> bool {
    line.starts_with(['#', ';'])
}

/// Whether the text has sequences, and no structure.
pub(in crate::read) fn is_likely(text: &str) -> bool {
    let lines = text.lines().map(str::trim);
    let lines = lines.filter(|line| !line.is_empty() && !is_comment(line));
    let Some(first) = lines.clone().next() else {
        return false;
    };
    if !first.starts_with('>') {
        // Without a header, `cat` is more likely a word.
        let is_sure = |line: &str| line.len() >= 12 || !line.contains(char::is_lowercase);
        return { lines }.all(|line| line.bytes().all(is_usual) && is_sure(line));
    }
    // A structure of dots and letters alone does not get as far in the alphabet as G.
    let (mut has_dots, mut dots_are_gaps, mut has_letters) = (false, false, false);
    for line in lines.filter(|line| !line.starts_with('>')) {
        if line.contains(['(', ')', '[', ']', '{', '}', '<', '>']) {
            return false;
        }
        has_letters |= line.contains(char::is_alphabetic);
        if line.contains(['.', ',', ':', '_', '~', '+']) {
            let word = first_word(line);
            has_dots = true;
            dots_are_gaps |= word == line && word.contains(['G', 'U', 'T', 'g', 'u', 't']);
        }
    }
    has_letters && (!has_dots || dots_are_gaps)
}

pub(in crate::read) fn read(parser: &mut Parser) -> Result<()> {
    let source = parser.source;
    let mut lines = source.lines().filter(|(_, l)| !is_comment(l)).peekable();
    while let Some((offset, line)) = lines.next() {
        let (title, mut sequence) = (line.strip_prefix('>'), String::new());
        match title {
            Some(_) => {
                while let Some((_, line)) = lines.next_if(|(_, line)| !line.starts_with('>')) {
                    add_bases(parser, line, &mut sequence)?;
                }
            }
            // As for RNAfold, only a header joins lines.
            None => add_bases(parser, line, &mut sequence)?,
        }
        let name = first_word(title.unwrap_or_default());
        add_molecule(parser, name, sequence, offset)?;
    }
    Ok(())
}

fn add_bases(parser: &Parser, line: &str, sequence: &mut String) -> Result<()> {
    let (source, start) = (parser.source, parser.source.offset_of(line));
    sequence.try_reserve(line.len())?;
    // A final star marks a circle.
    for (place, found) in line.trim_end_matches('*').char_indices() {
        let byte = u8::try_from(found).unwrap_or_default();
        if is_usual(byte) || AMBIGUOUS.contains(&byte.to_ascii_uppercase()) {
            sequence.push(found);
        } else if !is_gap(byte) && !matches!(found, ' ' | '\t' | '&') {
            let guess = match line
                .bytes()
                .all(|b| b.is_ascii_uppercase() || b"-*".contains(&b))
            {
                true => "a protein",
                false => "a protein or prose",
            };
            let message = match found.is_ascii_alphabetic() {
                true => format!("{found:?} is no IUPAC code of a base; this looks like {guess}"),
                false => format!("unexpected {found:?} in a FASTA sequence"),
            };
            return Err(source.error(start + place, message));
        }
    }
    Ok(())
}

fn add_molecule(parser: &mut Parser, name: &str, sequence: String, offset: usize) -> Result<()> {
    let (source, bases) = (parser.source, sequence.len());
    ensure!(bases > 0, source.error(offset, "this record has no bases"));
    ensure!(
        bases <= MAX_EDGES,
        source.error(offset, Cause::TooManyEdges)
    );
    if 2 * sequence.bytes().filter(|&byte| is_usual(byte)).count() < bases {
        let message = "most of this sequence is IUPAC's codes of ambiguity; if it is a protein, \
                       its distances mean nothing";
        parser.warn(offset, message);
    }
    let mut edges = parser.buffer(bases, offset)?;
    edges.extend((0..bases as u32).map(|number| Edge {
        weight: 1.0,
        label: label::UNPAIRED,
        descendants: 0,
        number,
        vertex: number + 1,
    }));
    let origin = Origin {
        name: parser.name(name),
        sequence: Some(sequence.into()),
        ..Origin::default()
    };
    parser.add(edges, origin, offset)
}
