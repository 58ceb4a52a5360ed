//! Newick: `(child:1.5,child:2)root;`.

use super::scanner::{Scanner, decode, is_line_end, is_space};
use super::writer::Writer;
use super::{Cause, Labels, ParseError, ParseOptions, decimal};
use crate::{Edge, label};

/// The weight of an edge that has no length, until the tree is complete.
const NO_LENGTH: f64 = f64::NAN;

/// Reads one tree and gives its number of edges.
pub(super) fn read(
    scanner: &mut Scanner,
    options: &ParseOptions,
    labels: &mut Labels,
    edges: &mut [Edge],
) -> Result<Option<usize>, ParseError> {
    skip_layout(scanner)?;
    if scanner.peek().is_none() {
        return Ok(None);
    }
    let mut writer = Writer::new(edges, scanner.offset);
    read_nodes(scanner, options, labels, &mut writer)?;

    let root_label = writer.written().first().map(|root| root.label);
    if !options.rooted && root_label == Some(label::EMPTY) {
        writer.contract(0);
        if !options.keep_root {
            suppress_root(&mut writer);
        }
    }
    for edge in writer.written() {
        if edge.weight.is_nan() {
            edge.weight = 1.0;
        }
    }
    Ok(Some(writer.length))
}

/// Writes an edge for every node, the root included, and steps over the end of the tree.
fn read_nodes(
    scanner: &mut Scanner,
    options: &ParseOptions,
    labels: &mut Labels,
    writer: &mut Writer,
) -> Result<(), ParseError> {
    loop {
        skip_layout(scanner)?;
        writer.open(label::EMPTY, scanner.offset)?;
        if scanner.eat(b'(') {
            continue;
        }
        let mut keep_label = true;
        loop {
            let label = read_label(scanner, labels, keep_label)?;
            let weight = read_length(scanner)?;
            if let Some(edge) = writer.close() {
                (edge.label, edge.weight) = (label, weight);
            }
            if !writer.has_open_edge() {
                return read_end(scanner);
            }
            if scanner.eat(b',') {
                break;
            }
            if !scanner.eat(b')') {
                return Err(match scanner.peek() {
                    None | Some(b';') => writer.unclosed(),
                    Some(_) => scanner.error(Cause::UnexpectedCharacter),
                });
            }
            keep_label = !options.ignore_inner_labels;
        }
    }
}

/// A tree ends at a semicolon, at the end of the text, or before a line that opens another.
fn read_end(scanner: &mut Scanner) -> Result<(), ParseError> {
    let mut layout = scanner.since(0).iter().rev().take_while(|&&b| is_space(b));
    match scanner.peek() {
        None => Ok(()),
        Some(b';') => {
            scanner.offset += 1;
            Ok(())
        }
        Some(b'(') if layout.any(|&byte| is_line_end(byte)) => Ok(()),
        Some(b')') => Err(scanner.error(Cause::UnopenedBracket)),
        Some(_) => Err(scanner.error(Cause::UnexpectedCharacter)),
    }
}

/// Steps over white space and comments, which nest.
fn skip_layout(scanner: &mut Scanner) -> Result<(), ParseError> {
    scanner.skip_space();
    while scanner.peek() == Some(b'[') {
        let unclosed = scanner.error(Cause::UnclosedComment);
        let mut depth = 0_usize;
        loop {
            match scanner.peek().ok_or(unclosed)? {
                b'[' => depth += 1,
                b']' => depth -= 1,
                _ => {}
            }
            scanner.offset += 1;
            if depth == 0 {
                break;
            }
        }
        scanner.skip_space();
    }
    Ok(())
}

fn is_punctuation(byte: u8) -> bool {
    matches!(byte, b'(' | b')' | b'[' | b']' | b',' | b':' | b';')
}

fn read_label(scanner: &mut Scanner, labels: &mut Labels, keep: bool) -> Result<u32, ParseError> {
    skip_layout(scanner)?;
    let offset = scanner.offset;
    let (written, escapes): (_, fn(u8) -> bool) = if scanner.eat(b'\'') {
        let inside = quoted(scanner).ok_or(Cause::UnclosedQuote.at(offset))?;
        (inside, |byte| byte == b'\'')
    } else {
        let bare = scanner.take_while(|byte| !is_punctuation(byte) && !is_line_end(byte));
        (bare.trim_ascii_end(), |_| false)
    };
    if !keep {
        return Ok(label::EMPTY);
    }
    let label = labels.intern_bytes(decode(written, b'\'', escapes));
    label.ok_or(Cause::LabelsFull.at(offset))
}

/// Steps over the closing quote, and gives the text before it. A doubled quote does not close.
fn quoted<'t>(scanner: &mut Scanner<'t>) -> Option<&'t [u8]> {
    let start = scanner.offset;
    loop {
        scanner.take_while(|byte| byte != b'\'');
        let inside = scanner.since(start);
        if !scanner.eat(b'\'') {
            return None;
        }
        if !scanner.eat(b'\'') {
            return Some(inside);
        }
    }
}

fn read_length(scanner: &mut Scanner) -> Result<f64, ParseError> {
    skip_layout(scanner)?;
    if !scanner.eat(b':') {
        return Ok(NO_LENGTH);
    }
    skip_layout(scanner)?;
    let invalid = scanner.error(Cause::InvalidLength);
    let length = match scanner.take_while(|byte| !is_punctuation(byte) && !is_space(byte)) {
        [] => NO_LENGTH,
        number => decimal::parse(number).ok_or(invalid)?,
    };
    skip_layout(scanner)?;
    Ok(length)
}

/// Joins the edges of a root that has exactly two, unless that would lose a label.
fn suppress_root(writer: &mut Writer) {
    let edges = writer.written();
    let Some(&first) = edges.first() else { return };
    let second_at = 1 + first.descendants as usize;
    let Some(&second) = edges.get(second_at) else {
        return;
    };
    if second_at + 1 + second.descendants as usize != edges.len() {
        return;
    }
    // Inner edges with one label are one support value, written on both halves of its edge.
    let is_support = first.label == second.label && first.descendants.min(second.descendants) > 0;
    let can_go = |edge: Edge| edge.label == label::EMPTY || is_support;
    let (gone, kept) = match (can_go(first), can_go(second)) {
        (_, true) => (second_at, 0),
        (true, false) => (0, second_at),
        (false, false) => return,
    };
    if let Some(edge) = edges.get_mut(kept) {
        edge.weight = match (first.weight.is_nan(), second.weight.is_nan()) {
            (true, _) => second.weight,
            (_, true) => first.weight,
            _ => first.weight + second.weight,
        };
    }
    writer.contract(gone);
}
