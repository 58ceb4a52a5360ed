//! bpRNA's `.st`: `#` headers, a sequence, a structure, two lines that class each base, and a line
//! for each stem, loop and pseudoknot. Only the structure matters, since the rest follows from it.

use anyhow::Result;
use urted::text::Cause;

use super::{Structure, first_word};
use crate::read::parser::Parser;

/// Stem, hairpin, bulge, internal loop, multiloop, external loop and end.
const LOOP_CLASSES: &str = "SHBIMXE";
/// In a pseudoknot or not.
const KNOT_CLASSES: &str = "KN";

fn consists_of(line: &str, classes: &str) -> bool {
    line.chars().all(|class| classes.contains(class))
}

/// Whether the line starts as `S1`, `M2.3` or `segment4` and goes on.
fn is_feature(line: &str) -> bool {
    let key = first_word(line);
    let kind = key.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    (1..key.len()).contains(&kind.len())
        && key.len() < line.len()
        && kind.bytes().all(|byte| byte.is_ascii_alphabetic())
}

pub(in crate::read) fn is_likely(text: &str) -> bool {
    let lines = text.lines().map(str::trim);
    let mut lines = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    let is_sequence = |line: &str| !line.starts_with(['>', '{', '(', '.']);
    lines.next().is_some_and(is_sequence)
        && lines.next().is_some_and(|line| line.contains(['.', '(']))
        && (lines.next()).is_some_and(|line| consists_of(line, LOOP_CLASSES))
        && (lines.next()).is_none_or(|line| consists_of(line, KNOT_CLASSES) || is_feature(line))
}

pub(in crate::read) fn read(parser: &mut Parser) -> Result<()> {
    let source = parser.source;
    let mut lines = source.lines().peekable();
    // The name that is still without its structure, and where it stands.
    let mut header = None;
    let missing = |offset| source.error(offset, Cause::MissingStructure);
    while let Some((offset, line)) = lines.next() {
        if let Some(name) = line.strip_prefix("#Name:") {
            if let Some((_, earlier)) = header.replace((first_word(name), offset)) {
                return Err(missing(earlier));
            }
        } else if !line.starts_with('#') {
            let next = lines.next_if(|(_, next)| !next.starts_with('#'));
            let (start, symbols) = next.ok_or_else(|| missing(offset))?;
            let structure = Structure {
                name: header.take().unwrap_or_default().0,
                sequence: Some(line),
                pieces: &[(first_word(symbols), start)],
            };
            structure.add_to(parser)?;
            if lines
                .next_if(|(_, l)| consists_of(l, LOOP_CLASSES))
                .is_some()
            {
                lines.next_if(|(_, line)| consists_of(line, KNOT_CLASSES));
            }
            while lines.next_if(|(_, line)| is_feature(line)).is_some() {}
        }
    }
    header.map_or(Ok(()), |(_, offset)| Err(missing(offset)))
}
