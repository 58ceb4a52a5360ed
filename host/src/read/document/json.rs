//! JSON, and any number of values one after another, as in JSON Lines.
//!
//! An object is a node `{}` with a child `key:` for each member, in the order of the keys, and the
//! member's value below that. An array is a node `[]` above its items. Other values are leaves.

use std::borrow::Cow;

use anyhow::Result;
use jiter::{Jiter, JiterError, JiterErrorType, JsonErrorType, Peek};

use super::Builder;
use crate::read::parser::Parser;

/// Whether the text is JSON, and not a Newick comment or bracket notation.
pub(in crate::read) fn is_likely(text: &str) -> bool {
    let text = after_comments(text);
    let inside = text.trim_start_matches(|c: char| c == '[' || c.is_whitespace());
    if text.starts_with('{') {
        return starts_with_key(text) || (is_valid(text) && !is_bracket_notation(text));
    }
    // What may be a damaged array gets the errors of JSON, if it can hardly be Newick.
    let starts_value = matches!(
        inside.as_bytes(),
        [b'"' | b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..]
    );
    let is_list = || text.contains(',') || text.trim_end().ends_with(']');
    text.starts_with('[')
        && ((starts_with_key(inside) && !text.trim_end().ends_with([';', ')']))
            || (starts_value && is_list() && !text.contains(['(', ';']))
            || is_valid(text))
}

fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        match comment_length(text) {
            Some(length) => text = &text[length..],
            None => return text,
        }
    }
}

/// The bytes of the `//` or `/* */` comment that starts the text, if one does.
fn comment_length(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'/', b'/', ..] => Some(text.find('\n').unwrap_or(text.len())),
        [b'/', b'*', ..] => Some(text[2..].find("*/")? + 4),
        _ => None,
    }
}

fn starts_with_key(text: &str) -> bool {
    let key = text.strip_prefix('{').map(str::trim_start);
    let after_key = key.and_then(|key| key.strip_prefix('"')?.split_once('"'));
    after_key.is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
}

/// Whether the text starts with an array or an object, and has nothing but values.
pub(in crate::read) fn is_valid(text: &str) -> bool {
    // This spares nearly all other formats a pass over the text.
    let may_be = match text.trim_start().split_at_checked(1) {
        Some(("{", rest)) => after_comments(rest).starts_with(['"', '}']),
        Some(("[", rest)) => !rest.starts_with(['&', '.']),
        _ => false,
    };
    let Some(Ok(strict)) = may_be.then(|| strict(text)) else {
        return false;
    };
    let mut tokens = Jiter::new(&strict).with_allow_inf_nan();
    while tokens.finish().is_err() {
        if let Err(error) = tokens.next_skip() {
            // Hundreds of levels without a fault are evidence enough.
            let too_deep = JiterErrorType::JsonError(JsonErrorType::RecursionLimitExceeded);
            return error.error_type == too_deep;
        }
    }
    true
}

/// Whether the braces nest, and all other text stands right after an opening one.
fn is_bracket_notation(text: &str) -> bool {
    let (mut bytes, mut depth, mut is_in_label) = (text.bytes().peekable(), 0_usize, false);
    while let Some(byte) = bytes.next() {
        match byte {
            b'{' => (depth, is_in_label) = (depth + 1, true),
            b'}' if depth > 0 => (depth, is_in_label) = (depth - 1, false),
            b'\\' if is_in_label => _ = bytes.next_if(|next| b"{}\\".contains(next)),
            _ if is_in_label || byte.is_ascii_whitespace() => {}
            _ => return false,
        }
    }
    depth == 0
}

/// The text with blanks in place of what people add to JSON outside its strings: comments, commas
/// after a last item, no-break spaces, and the byte-order marks of joined files.
fn strict(text: &str) -> Result<Cow<'_, [u8]>> {
    let (bytes, mut strict) = (text.as_bytes(), Cow::Borrowed(text.as_bytes()));
    let mut blank = |start: usize, length: usize| -> Result<usize> {
        if let Cow::Borrowed(bytes) = strict {
            let mut copy = Vec::new();
            copy.try_reserve_exact(bytes.len())?;
            copy.extend_from_slice(bytes);
            strict = Cow::Owned(copy);
        }
        strict.to_mut()[start..start + length].fill(b' ');
        Ok(length)
    };
    // The last byte that counts, and the place of that if it is a comma after a value.
    let (mut offset, mut last, mut comma) = (0, b',', None);
    while let Some(&byte) = bytes.get(offset) {
        offset += match bytes[offset..] {
            [b' ' | b'\t' | b'\n', ..] => 1,
            [0xc2, 0xa0, ..] => blank(offset, 2)?,
            [0xef, 0xbb, 0xbf, ..] => blank(offset, 3)?,
            [b'/', ..] => match comment_length(&text[offset..]) {
                Some(length) => blank(offset, length)?,
                None => break,
            },
            _ => {
                if let Some(comma) = comma.filter(|_| matches!(byte, b']' | b'}')) {
                    blank(comma, 1)?;
                }
                comma = (byte == b',' && !b",[{".contains(&last)).then_some(offset);
                last = byte;
                if byte == b'"' {
                    string_length(&bytes[offset..])
                } else {
                    1
                }
            }
        };
    }
    Ok(strict)
}

fn string_length(bytes: &[u8]) -> usize {
    let mut length = 1;
    while let Some(&byte) = bytes.get(length).filter(|&&byte| byte != b'"') {
        length += 1 + usize::from(byte == b'\\');
    }
    length + 1
}

#[derive(Clone, Copy)]
enum Container {
    Array,
    Object,
}

pub(in crate::read) fn read(parser: &mut Parser) -> Result<()> {
    let source = parser.source;
    let strict = strict(&source.text)?;
    let fault = |error: JiterError| {
        let cause = match error.error_type {
            JiterErrorType::JsonError(cause) => cause,
            JiterErrorType::WrongType { .. } => JsonErrorType::ExpectedSomeValue,
        };
        let message = format!("{cause} (read as JSON; --format names another format)");
        source.error(error.index, message)
    };
    let mut tokens = Jiter::new(&strict).with_allow_inf_nan();
    let (mut tree, mut containers) = (Builder::new(parser), Vec::new());
    while !containers.is_empty() || tokens.finish().is_err() {
        let (peek, offset) = (tokens.peek().map_err(fault)?, tokens.current_index());
        let mut is_value_due = false;
        match peek {
            Peek::Array | Peek::Object => tree.check_depth(containers.len(), offset)?,
            Peek::String => tree.string(tokens.known_str().map_err(fault)?, offset)?,
            Peek::Null | Peek::True | Peek::False => {
                tokens.known_skip(peek).map_err(fault)?;
                tree.leaf(&[&source.text[offset..tokens.current_index()]], offset)?;
            }
            _ => {
                tokens.known_number_bytes(peek).map_err(fault)?;
                let written = &source.text[offset..tokens.current_index()];
                tree.leaf(&[&number(written)], offset)?;
            }
        }
        if peek == Peek::Array {
            tree.open(&["[]"], offset)?;
            is_value_due = tokens.known_array().map_err(fault)?.is_some();
        } else if peek == Peek::Object {
            tree.open(&["{}"], offset)?;
            if let Some(key) = tokens.known_object().map_err(fault)? {
                tree.open(&[key, ":"], offset)?;
                is_value_due = true;
            }
        }
        match (peek, is_value_due) {
            (Peek::Array, true) => containers.push(Container::Array),
            (Peek::Object, true) => containers.push(Container::Object),
            (Peek::Array | Peek::Object, false) => tree.close()?,
            _ => {}
        }
        // A whole value may be the last of its container, which is then whole too.
        while let Some(&container) = containers.last().filter(|_| !is_value_due) {
            is_value_due = match container {
                Container::Array => tokens.array_step().map_err(fault)?.is_some(),
                Container::Object => {
                    tree.close()?;
                    let offset = tokens.current_index();
                    let key = tokens.next_key().map_err(fault)?;
                    match key {
                        Some(key) => tree.open(&[key, ":"], offset)?,
                        None => sort_members(&mut tree),
                    }
                    key.is_some()
                }
            };
            if !is_value_due {
                containers.pop();
                tree.close()?;
            }
        }
    }
    Ok(())
}

/// Orders the members of the innermost object. Of a repeated key the last stays, as in JavaScript
/// and Python.
fn sort_members(tree: &mut Builder) {
    let Some(object) = tree.open.last() else {
        return;
    };
    let key = |member: u32| {
        let label = tree.parser.table.text(tree.nodes[member as usize].label);
        &label[..label.len() - ":".len()]
    };
    let members = &mut tree.orphans[object.first_orphan..];
    members.sort_unstable_by_key(|&member| (key(member), std::cmp::Reverse(member)));
    let Some(repeat) = members.windows(2).find(|two| key(two[0]) == key(two[1])) else {
        return;
    };
    let message = format!(
        "this object has the key {:?} more than once, and only its last value is read",
        key(repeat[0])
    );
    let mut members = tree.orphans.split_off(object.first_orphan);
    members.dedup_by_key(|member| key(*member));
    tree.orphans.extend(members);
    tree.parser.warn(object.offset, message);
}

/// The one spelling of a number's value. Digits alone are exact. With a point or an exponent it is
/// the nearest `f64`, as for other readers, so that loading and saving a file changes nothing.
fn number(written: &str) -> String {
    /// More zeros at the end are written as an exponent.
    const MOST_ZEROS: usize = 20;
    let whole = match written.parse::<f64>() {
        Ok(0.0) => return "0".to_owned(),
        Ok(value) if value.is_finite() && written.contains(['.', 'e', 'E']) => {
            if value.fract() != 0.0 {
                return format!("{value:?}");
            }
            value.to_string()
        }
        _ => written.to_owned(),
    };
    let digits = whole.trim_end_matches('0');
    match whole.len() - digits.len() {
        zeros if zeros > MOST_ZEROS && !whole.contains(['.', 'e', 'E']) => {
            format!("{digits}e{zeros}")
        }
        _ => whole,
    }
}
