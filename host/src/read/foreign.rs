//! What a text looks like that is in none of the formats.

use super::table::delimiter_after;
use super::{Format, Source};

const READABLE: &str = "urted reads bracket notation, Newick, NEXUS, dot-bracket, CT, BPSEQ, \
                        Stockholm, bpRNA's .st, FASTA, edge lists, JSON and XML";

/// How texts of other kinds start, in lower case.
const OPENINGS: [(&str, &str); 9] = [
    ("%!ps", "PostScript"),
    ("%pdf", "a PDF file"),
    ("{\\rtf", "a word processor's rich text"),
    ("digraph ", "a Graphviz graph"),
    ("graph ", "a Graphviz or GML graph"),
    ("clustal", "a sequence alignment"),
    ("header    ", "a PDB file"),
    ("data_", "an mmCIF file"),
    ("version https://git-lfs", "a Git LFS pointer"),
];

/// The error for a text that gives evidence for no format.
pub(super) fn refusal(source: &Source) -> anyhow::Error {
    let Some((offset, line)) = source.lines().find(|(_, line)| !line.starts_with('#')) else {
        return source.has_no_tree();
    };
    let kind = looks_like(&source.text).unwrap_or_else(|| plain_kind(line));
    source.error(offset, format!("this looks like {kind}; {READABLE}"))
}

/// Adds what the text looks like, if anything, to the error from the format that it seemed to have.
pub(super) fn with_hint(source: &Source, error: anyhow::Error) -> anyhow::Error {
    match looks_like(&source.text) {
        Some(kind) if !error.is::<crate::Error>() => {
            anyhow::anyhow!("{error}. The text looks like {kind}; {READABLE}")
        }
        _ => error,
    }
}

/// Adds the format that the text seems to have, if it is another, to the error from the one given.
pub(super) fn with_other_format(
    source: &Source,
    given: Format,
    error: anyhow::Error,
) -> anyhow::Error {
    let text = &source.text;
    match Format::recognize_document(text).or_else(|| Format::recognize(text)) {
        Some(other) if other != given && !error.is::<crate::Error>() => {
            let (other, all) = (other.name(), Format::list());
            anyhow::anyhow!("{error}. The text looks like {other}; --format is one of {all}")
        }
        _ => error,
    }
}

fn looks_like(text: &str) -> Option<&'static str> {
    let text = text.trim_start();
    let head = text.char_indices().take_while(|(offset, _)| *offset < 2048);
    let head: String = head.map(|(_, c)| c.to_ascii_lowercase()).collect();
    if let Some((_, kind)) = OPENINGS.iter().find(|(start, _)| head.starts_with(start)) {
        return Some(kind);
    }
    Some(match head.as_bytes() {
        [b'[', ..] if text.trim_end().ends_with(']') && text.contains(',') => {
            "faulty JSON, in which --format json finds the fault"
        }
        [b'{', b'\'', ..] => "a Python dict, which json.dumps would make JSON",
        _ if is_s_expression(&head) => "an S-expression",
        _ => return None,
    })
}

/// Whether a parenthesis, a word and a blank start the text, with no comma or colon after the word.
fn is_s_expression(text: &str) -> bool {
    let inside = text.trim_start_matches(['(', ' ']);
    let rest = inside.trim_start_matches(char::is_alphanumeric);
    text.starts_with('(')
        && rest.len() < inside.len()
        && rest.starts_with([' ', '\n'])
        && !rest.trim_start().starts_with([',', ':', '#', ')'])
}

fn plain_kind(line: &str) -> &'static str {
    let cells = || {
        line.split([' ', '\t', ',', ';'])
            .filter(|cell| !cell.is_empty())
    };
    if cells().all(|cell| cell.parse::<f64>().is_ok()) {
        match cells().count() {
            7 if line.ends_with("-1") => "SWC, a neuron's table of points",
            _ => "a table of numbers",
        }
    } else if delimiter_after(&["delete", "insert", "relabel", "operation"], line).is_some() {
        "a cost file, which --costs takes"
    } else if line.contains('\t') || (line.contains([',', ';']) && !line.contains(' ')) {
        "a table"
    } else {
        "prose or other plain text"
    }
}
