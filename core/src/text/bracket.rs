//! Bracket notation: `{root{child}{child}}`.

use super::scanner::{Scanner, is_space};
use super::spelling::Spelling;
use super::writer::Writer;
use super::{Aside, Cause, Labels, Listener, ParseError, ParseOptions, plain};
use crate::tree::{Edge, label};

/// Reads one tree and gives its number of edges.
pub(super) fn read(
    scanner: &mut Scanner,
    options: &ParseOptions,
    labels: &mut Labels,
    edges: &mut [Edge],
    listener: Listener,
) -> Result<Option<usize>, ParseError> {
    scanner.skip_comment_lines();
    let start = scanner.offset;
    match scanner.peek() {
        None => return Ok(None),
        Some(b'}') => return Err(scanner.error(Cause::UnopenedBracket)),
        Some(_) => listener(Aside::Start(start)),
    }
    let mut writer = Writer::new(edges, start);
    let mut root_has_edge = true;
    loop {
        let offset = scanner.offset;
        if scanner.eat(b'{') {
            let label = read_label(scanner, labels).ok_or(Cause::LabelsFull.at(offset))?;
            if offset == start && label == label::EMPTY && !options.rooted {
                root_has_edge = false;
            } else {
                writer.open(label, offset)?;
            }
        } else if scanner.eat(b'}') {
            let closed_edge = writer.close().is_some();
            if !closed_edge || (root_has_edge && !writer.has_open_edge()) {
                return Ok(Some(writer.length));
            }
            scanner.skip_space();
        } else if scanner.peek().is_some() {
            return Err(scanner.error(Cause::UnexpectedCharacter));
        } else {
            return Err(writer.unclosed());
        }
    }
}

/// `None` if the table is full.
fn read_label(scanner: &mut Scanner, labels: &mut Labels) -> Option<u32> {
    match plain::braced_label(scanner) {
        Some((text, hash)) => labels.intern_hashed(text, hash),
        None => labels.intern_spelt(Spelling::Braced, written_label(scanner)),
    }
}

/// Steps to the next brace that is not escaped, and gives the text before it without outer white space.
fn written_label<'t>(scanner: &mut Scanner<'t>) -> &'t [u8] {
    scanner.skip_space();
    let start = scanner.offset;
    let mut label: &[u8] = &[];
    while let Some(byte) = scanner.peek().filter(|byte| !matches!(byte, b'{' | b'}')) {
        scanner.offset += 1;
        if Spelling::Braced.escapes(byte, scanner.peek()) {
            scanner.offset += 1;
        }
        if !is_space(byte) {
            label = scanner.since(start);
        }
    }
    label
}
