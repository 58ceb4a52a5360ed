//! Newick: `(child:1.5,child:2)root;`.

mod margins;
mod tokens;

pub(super) use margins::is_likely;

use super::scanner::Scanner;
use super::writer::Writer;
use super::{Aside, Cause, Cursor, Labels, Listener, ParseError, ParseOptions};
use crate::tree::{Edge, label};
use tokens::{Tokens, is_punctuation, skip_layout};

/// The weight of an edge that has no length, until the tree is complete.
const NO_LENGTH: f64 = f64::NAN;

/// Reads one tree and gives its number of edges.
pub(super) fn read<'t>(
    scanner: &mut Scanner<'t>,
    cursor: &mut Cursor,
    options: &ParseOptions,
    labels: &mut Labels,
    edges: &mut [Edge],
    listener: Listener<'_, 't>,
) -> Result<Option<usize>, ParseError> {
    margins::skip_to_tree(scanner, cursor, listener)?;
    if scanner.peek().is_none() {
        return Ok(None);
    }
    let no_tree = scanner.error(Cause::UnexpectedCharacter);
    let name = margins::read_name(scanner);
    (cursor.name_offset, cursor.name_length) = name.unwrap_or_default();
    listener(Aside::Start(scanner.offset));

    let mut writer = Writer::new(edges, scanner.offset);
    let mut tokens = Tokens {
        scanner,
        options,
        labels,
        listener,
    };
    read_nodes(&mut tokens, &mut writer)?;
    let is_one_node = writer.length == 1;
    if scanner.eat(b';') {
        if !is_one_node {
            margins::skip_remark(scanner, cursor);
        }
    } else {
        check_end_without_semicolon(scanner)?;
        // Nearly any words would be one node, or a name before a tree, but for the semicolon.
        let is_whole_text = cursor.offset == 0 && scanner.peek().is_none();
        if name.is_some() || (is_one_node && !is_whole_text) {
            return Err(no_tree);
        }
    }
    margins::count_tree(cursor);
    settle_root(&mut writer, options, listener);
    Ok(Some(writer.length))
}

/// Writes an edge for every node, the root included.
fn read_nodes(tokens: &mut Tokens, writer: &mut Writer) -> Result<(), ParseError> {
    loop {
        skip_layout(tokens.scanner)?;
        writer.open(label::EMPTY, tokens.scanner.offset)?;
        if tokens.scanner.eat(b'(') {
            continue;
        }
        let mut label = tokens.label()?;
        loop {
            let weight = tokens.length()?.unwrap_or(NO_LENGTH);
            if let Some(edge) = writer.close() {
                (edge.label, edge.weight) = (label, weight);
            }
            if !writer.has_open_edge() {
                return Ok(());
            }
            let scanner = &mut *tokens.scanner;
            if scanner.eat(b',') {
                break;
            }
            if !scanner.eat(b')') {
                return Err(match scanner.peek() {
                    None | Some(b';') => writer.unclosed(),
                    Some(byte) if !is_punctuation(byte) && scanner.starts_line() => {
                        scanner.error(Cause::BrokenLabel)
                    }
                    Some(_) => scanner.error(Cause::UnexpectedCharacter),
                });
            }
            label = if writer.is_root_innermost() && next_line_is_apart(*scanner) {
                label::EMPTY
            } else {
                tokens.inner_label()?
            };
        }
    }
}

/// Whether, after the root's parenthesis, a later line holds text that no semicolon ties to the tree.
fn next_line_is_apart(mut scanner: Scanner) -> bool {
    if skip_layout(&mut scanner).is_err() || !scanner.starts_line() {
        return false;
    }
    let is_remark = matches!(scanner.ahead(), [b'/', b'/', ..]);
    scanner.take_while(|byte| byte != b';' && byte != b'(');
    is_remark || scanner.peek() != Some(b';')
}

/// Such a tree ends with its line.
fn check_end_without_semicolon(scanner: &Scanner) -> Result<(), ParseError> {
    match scanner.peek() {
        None => Ok(()),
        Some(b')') => Err(scanner.error(Cause::UnopenedBracket)),
        Some(b'(' | b'#' | b'/') if scanner.starts_line() => Ok(()),
        Some(_) => Err(scanner.error(Cause::UnexpectedCharacter)),
    }
}

/// Takes the root's edge away where it is only a vertex, and gives every edge a weight.
fn settle_root(writer: &mut Writer, options: &ParseOptions, listener: Listener) {
    let Some((root, others)) = writer.written().split_first_mut() else {
        return;
    };
    let has_lengths = others.iter().any(|edge| !edge.weight.is_nan());
    if root.weight.is_nan() && has_lengths {
        root.weight = 0.0;
    }
    if !options.rooted && root.label == label::EMPTY {
        writer.contract(0);
        if !options.keep_root {
            suppress_root(writer);
        }
    }
    let mut missing = 0;
    for edge in writer.written() {
        if edge.weight.is_nan() {
            (edge.weight, missing) = (1.0, missing + 1);
        } else if edge.weight.is_infinite() {
            // As a cost, infinity would forbid an edit in silence, where NaN is refused.
            edge.weight = f64::NAN;
        }
    }
    if has_lengths {
        listener(Aside::MissingLengths(missing));
    }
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
