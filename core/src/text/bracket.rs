//! Bracket notation: `{root{child}{child}}`.

use super::scanner::{Scanner, decode, is_space};
use super::writer::Writer;
use super::{Cause, Labels, ParseError, ParseOptions};
use crate::{Edge, label};

/// Reads one tree and gives its number of edges.
pub(super) fn read(
    scanner: &mut Scanner,
    options: &ParseOptions,
    labels: &mut Labels,
    edges: &mut [Edge],
) -> Result<Option<usize>, ParseError> {
    let start = scanner.offset;
    match scanner.peek() {
        None => return Ok(None),
        Some(b'}') => return Err(scanner.error(Cause::UnopenedBracket)),
        Some(_) => {}
    }
    let mut writer = Writer::new(edges, start);
    let mut root_has_edge = true;
    loop {
        let offset = scanner.offset;
        if scanner.eat(b'{') {
            let text = decode(written_label(scanner), b'\\', is_escaped);
            let label = labels.intern_bytes(text);
            let label = label.ok_or(Cause::LabelsFull.at(offset))?;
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

/// Before any other byte a backslash stands for itself.
fn is_escaped(byte: u8) -> bool {
    matches!(byte, b'{' | b'}' | b'\\' | b' ')
}

/// Steps to the next brace that is not escaped, and gives the text before it without outer white space.
fn written_label<'t>(scanner: &mut Scanner<'t>) -> &'t [u8] {
    scanner.skip_space();
    let start = scanner.offset;
    let mut label: &[u8] = &[];
    while let Some(byte) = scanner.peek().filter(|byte| !matches!(byte, b'{' | b'}')) {
        scanner.offset += 1;
        if byte == b'\\' && scanner.peek().is_some_and(is_escaped) {
            scanner.offset += 1;
        }
        if !is_space(byte) {
            label = scanner.since(start);
        }
    }
    label
}
