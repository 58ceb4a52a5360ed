//! What stands between Newick trees: names, weights, remarks, and the counts of PAML and PHYLIP.
//!
//! After a line of counts, `Cursor::sequence_length` is one more than the trees that are still due.

use super::tokens::{is_punctuation, read_quoted, skip_layout};
use crate::text::scanner::{Scanner, has, is_among, is_line_end, is_space};
use crate::text::{Aside, Cursor, Listener, ParseError, decimal};

const NO_COUNT: usize = 0;
const NONE_DUE: usize = 1;

pub(super) fn count_tree(cursor: &mut Cursor) {
    if cursor.sequence_length > NONE_DUE {
        cursor.sequence_length -= 1;
    }
}

/// Steps to the next tree or its name, or else to the end of the text.
pub(super) fn skip_to_tree(
    scanner: &mut Scanner,
    cursor: &mut Cursor,
    listener: Listener,
) -> Result<(), ParseError> {
    loop {
        scanner.skip_comment_lines();
        let before = *scanner;
        let layout = skip_layout(scanner);
        if layout.is_ok() && scanner.peek() == Some(b'#') {
            continue;
        }
        if let Some(count) = read_count(scanner) {
            listener(Aside::Count(count));
            cursor.sequence_length = count.saturating_add(NONE_DUE);
        } else if cursor.sequence_length == NONE_DUE {
            // Files often hold more trees than they announce, so the notes start where trees stop.
            if layout.is_err() || (scanner.peek().is_some() && !is_whole_tree(*scanner)) {
                listener(Aside::Notes(before.offset));
                scanner.take_while(|_| true);
            }
            return Ok(());
        } else if is_slashed(scanner) || (cursor.offset != 0 && is_lone_number(*scanner)) {
            scanner.rest_of_line();
        } else {
            return layout;
        }
    }
}

fn is_slashed(scanner: &Scanner) -> bool {
    scanner.ahead().starts_with(b"//")
}

/// Reads `TREES` or `LEAVES TREES`, if that stands before a tree.
fn read_count(scanner: &mut Scanner) -> Option<usize> {
    let mut ahead = *scanner;
    let mut read_integer = || {
        let digits = ahead.take_while(|byte| byte.is_ascii_digit());
        ahead.skip_blanks();
        let append = |value: usize, digit: &u8| {
            (value.saturating_mul(10)).saturating_add(usize::from(digit - b'0'))
        };
        (!digits.is_empty()).then(|| digits.iter().fold(0, append))
    };
    let (first, second) = (read_integer()?, read_integer());
    // One number on the line of its tree is a name.
    if second.is_none() && !ahead.ends_line() && !is_slashed(&ahead) {
        return None;
    }
    let end = ahead;
    loop {
        skip_layout(&mut ahead).ok()?;
        if !is_slashed(&ahead) && ahead.peek() != Some(b'#') {
            break;
        }
        ahead.rest_of_line();
    }
    // A number here is no name, but the next row of a table.
    if ahead.peek() != Some(b'(') && (is_lone_number(ahead) || read_name(&mut ahead).is_none()) {
        return None;
    }
    *scanner = end;
    Some(second.unwrap_or(first))
}

/// Whether one pair of parentheses with a comma inside starts here, and a semicolon follows it.
fn is_whole_tree(mut scanner: Scanner) -> bool {
    if scanner.peek() != Some(b'(') {
        return false;
    }
    let mut depth = 0_usize;
    let inside = scanner.take_while(|byte| {
        depth = depth + usize::from(byte == b'(') - usize::from(byte == b')');
        depth > 0
    });
    let root = scanner.take_while(|byte| byte != b';' && !is_line_end(byte));
    has(inside, b",") && !root.is_empty() && scanner.peek() == Some(b';')
}

/// Steps over a weight such as `0.7`, `1/3` or `95%`.
fn skip_number(scanner: &mut Scanner) -> bool {
    let mut ahead = *scanner;
    let word = ahead.take_while(|byte| byte.is_ascii_digit() || is_among(byte, b".eE+-/%"));
    let is_number = word.iter().any(u8::is_ascii_digit)
        && !word.first().is_some_and(u8::is_ascii_alphabetic)
        && (ahead.peek()).is_none_or(|byte| is_space(byte) || is_among(byte, b";["));
    if is_number {
        *scanner = ahead;
    }
    is_number
}

fn is_lone_number(mut scanner: Scanner) -> bool {
    let is_number = skip_number(&mut scanner);
    scanner.skip_blanks();
    is_number && scanner.ends_line()
}

/// If a name stands before a parenthesis, steps to the parenthesis and gives the name's offset and
/// length. A name of several words needs quotes, or a tab or `=` after it.
pub(super) fn read_name(scanner: &mut Scanner) -> Option<(usize, usize)> {
    let mut ahead = *scanner;
    let (offset, name) = match read_quoted(&mut ahead).ok()? {
        Some((_, inside)) => (scanner.offset + 1, inside),
        None => {
            let ends = |byte| is_punctuation(byte) || is_among(byte, b"\t\r\n=");
            let name = ahead.take_while(|byte| !ends(byte)).trim_ascii_end();
            let is_set_off = matches!(ahead.peek(), Some(b'\t' | b'='));
            if name.is_empty() || (has(name, b" ") && !is_set_off) {
                return None;
            }
            (scanner.offset, name)
        }
    };
    ahead.skip_blanks();
    _ = ahead.eat(b'=') || ahead.eat(b':');
    skip_layout(&mut ahead).ok()?;
    // Text at the end of one tree's line is not the name of the next, nor is a line such as `%!PS`.
    let is_title = scanner.starts_line() && !name.first().is_some_and(u8::is_ascii_punctuation);
    if ahead.peek() != Some(b'(') || (ahead.starts_line() && !is_title) {
        return None;
    }
    *scanner = ahead;
    Some((offset, name.len()))
}

/// Steps over what follows a tree's semicolon on its line and is no tree.
pub(super) fn skip_remark(scanner: &mut Scanner, cursor: &Cursor) {
    scanner.skip_blanks();
    while scanner.eat(b';') || skip_number(scanner) {
        scanner.skip_blanks();
    }
    let mut ahead = *scanner;
    let is_remark = match scanner.peek() {
        None | Some(b'(' | b'[') => false,
        Some(b'/') => true,
        Some(_) => cursor.sequence_length != NO_COUNT && read_name(&mut ahead).is_none(),
    };
    if is_remark {
        scanner.rest_of_line();
    }
}

/// Whether the text shows itself as Newick: by a comment, by a parenthesis after whatever may stand
/// before one, or by a single node with a semicolon or a length.
pub(in crate::text) fn is_likely(mut scanner: Scanner) -> bool {
    if scanner.peek() == Some(b'[')
        || skip_to_tree(&mut scanner, &mut Cursor::default(), &mut |_| {}).is_err()
    {
        return true;
    }
    read_name(&mut scanner);
    if scanner.peek() == Some(b'(') {
        return true;
    }
    if !matches!(read_quoted(&mut scanner), Ok(Some(_))) {
        scanner.take_while(|byte| !is_punctuation(byte) && !is_line_end(byte));
    }
    let has_length = skip_layout(&mut scanner).is_ok() && scanner.eat(b':') && {
        scanner.skip_space();
        decimal::parse(scanner.take_while(|byte| !is_punctuation(byte) && !is_space(byte)))
            .is_some()
    };
    skip_layout(&mut scanner).is_ok() && scanner.peek().map_or(has_length, |byte| byte == b';')
}
