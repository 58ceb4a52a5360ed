//! Newick's labels, lengths and comments.

use crate::text::scanner::{Scanner, is_line_end, is_space};
use crate::text::spelling::Spelling;
use crate::text::{Aside, Cause, Labels, Listener, ParseError, ParseOptions, decimal};
use crate::tree::label;

/// A line of this many bytes that ends inside a label was wrapped by a program. At the end of a shorter
/// one, a missing comma is as likely.
const FULL_LINE: usize = 60;

/// What programs write for a length that they could not work out.
const UNKNOWN: [&[u8]; 5] = [b"nan", b"na", b"inf", b"infinity", b"none"];

pub(super) fn is_punctuation(byte: u8) -> bool {
    matches!(byte, b'(' | b')' | b'[' | b']' | b',' | b':' | b';')
}

/// Steps over white space and comments, which nest.
pub(super) fn skip_layout(scanner: &mut Scanner) -> Result<(), ParseError> {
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

/// If a quote stands here, steps over its mate and gives the quote and the text between the two. A
/// doubled quote does not close.
pub(super) fn read_quoted<'t>(
    scanner: &mut Scanner<'t>,
) -> Result<Option<(u8, &'t [u8])>, ParseError> {
    let Some(quote @ (b'\'' | b'"')) = scanner.peek() else {
        return Ok(None);
    };
    let unclosed = scanner.error(Cause::UnclosedQuote);
    scanner.offset += 1;
    let start = scanner.offset;
    loop {
        scanner.take_while(|byte| byte != quote);
        let inside = scanner.since(start);
        if !scanner.eat(quote) {
            return Err(unclosed);
        }
        if !scanner.eat(quote) {
            return Ok(Some((quote, inside)));
        }
    }
}

pub(super) struct Tokens<'a, 't, 'm> {
    pub scanner: &'a mut Scanner<'t>,
    pub options: &'a ParseOptions,
    pub labels: &'a mut Labels<'m>,
    pub listener: Listener<'a, 't>,
}

impl<'t> Tokens<'_, 't, '_> {
    pub fn label(&mut self) -> Result<u32, ParseError> {
        skip_layout(self.scanner)?;
        let full = self.scanner.error(Cause::LabelsFull);
        let (spelling, written) = self.written_label()?;
        self.labels.intern_spelt(spelling, written).ok_or(full)
    }

    pub fn inner_label(&mut self) -> Result<u32, ParseError> {
        if !self.options.ignore_inner_labels {
            return self.label();
        }
        skip_layout(self.scanner)?;
        self.written_label().map(|_| label::EMPTY)
    }

    /// Reads `:LENGTH` if it is there, and steps over the layout on both sides.
    pub fn length(&mut self) -> Result<Option<f64>, ParseError> {
        skip_layout(self.scanner)?;
        if !self.scanner.eat(b':') {
            return Ok(None);
        }
        skip_layout(self.scanner)?;
        let invalid = self.scanner.error(Cause::InvalidLength);
        let length = match self.bare(is_space) {
            [] => None,
            number => Some(read_number(number).ok_or(invalid)?),
        };
        skip_layout(self.scanner)?;
        Ok(length)
    }

    fn written_label(&mut self) -> Result<(Spelling, &'t [u8]), ParseError> {
        if let Some((quote, inside)) = read_quoted(self.scanner)? {
            return Ok((Spelling::Quoted(quote), inside));
        }
        let underscore = if self.options.underscores_as_blanks {
            b' '
        } else {
            b'_'
        };
        let written = self.bare(is_line_end).trim_ascii_end();
        Ok((Spelling::Bare(underscore), written))
    }

    /// The text up to punctuation or a byte that `ends` it, with the break of a wrapped line inside.
    fn bare(&mut self, ends: impl Fn(u8) -> bool) -> &'t [u8] {
        let first = *self.scanner;
        let belongs = |byte| !is_punctuation(byte) && !ends(byte);
        let half = self.scanner.take_while(belongs);
        if self.scanner.ends_line()
            && half.last().is_some_and(|&byte| !is_space(byte))
            && !first.starts_line()
            && let Some(rest) = wrapped_rest(*self.scanner)
        {
            (self.listener)(Aside::Wrapped(self.scanner.offset));
            *self.scanner = rest;
            self.scanner.take_while(belongs);
        }
        self.scanner.since(first.offset)
    }
}

/// At the end of a full line, the start of the next, if that goes on with a label of the same tree.
fn wrapped_rest(mut scanner: Scanner) -> Option<Scanner> {
    let line = scanner.behind().last_chunk::<FULL_LINE>()?;
    scanner.eat(b'\r');
    scanner.eat(b'\n');
    let mut ahead = scanner;
    let rest = ahead.take_while(|byte| !is_punctuation(byte) && !is_line_end(byte));
    let goes_on = rest.first().is_some_and(|&byte| !is_space(byte))
        && matches!(ahead.peek(), Some(b',' | b')' | b':' | b'[' | b';'));
    (goes_on && !line.iter().any(|&byte| is_line_end(byte))).then_some(scanner)
}

/// Infinite for one of [`UNKNOWN`].
fn read_number(written: &[u8]) -> Option<f64> {
    let unsigned = match written {
        [b'+' | b'-', rest @ ..] => rest,
        _ => written,
    };
    let is_unknown = || {
        UNKNOWN
            .iter()
            .any(|word| unsigned.eq_ignore_ascii_case(word))
    };
    decimal::parse(written).or_else(|| {
        if is_unknown() {
            return Some(f64::INFINITY);
        }
        let (mut joined, mut bytes) = ([0; 40], Spelling::Bare(b'_').decode(written));
        let places = joined.iter_mut().zip(&mut bytes);
        let length = places.map(|(place, byte)| *place = byte).count();
        decimal::parse(joined.get(..length)?).filter(|_| bytes.next().is_none())
    })
}
