//! A place in a text, and the small steps that all notations share.

use super::{Cause, ParseError};

pub(super) const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

#[derive(Clone, Copy)]
pub(super) struct Scanner<'t> {
    text: &'t [u8],
    pub offset: usize,
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t [u8], offset: usize) -> Self {
        let marked = offset == 0 && text.starts_with(BYTE_ORDER_MARK);
        let offset = if marked { 3 } else { offset };
        Self { text, offset }
    }

    /// A scanner of a part of a text, in which a byte-order mark is nothing special.
    pub fn over(text: &'t [u8]) -> Self {
        Self { text, offset: 0 }
    }

    pub fn peek(&self) -> Option<u8> {
        self.text.get(self.offset).copied()
    }

    /// Steps over the next byte if it is `byte`.
    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.offset += usize::from(found);
        found
    }

    pub fn take_while(&mut self, mut wanted: impl FnMut(u8) -> bool) -> &'t [u8] {
        let start = self.offset;
        while self.peek().is_some_and(&mut wanted) {
            self.offset += 1;
        }
        self.since(start)
    }

    /// The text from `start` up to here.
    pub fn since(&self, start: usize) -> &'t [u8] {
        self.text.get(start..self.offset).unwrap_or_default()
    }

    /// The text before here.
    pub fn behind(&self) -> &'t [u8] {
        self.since(0)
    }

    /// The text from here on.
    pub fn ahead(&self) -> &'t [u8] {
        self.text.get(self.offset..).unwrap_or_default()
    }

    /// Whether nothing but white space stands before here on this line.
    pub fn starts_line(&self) -> bool {
        let behind = self.behind();
        let behind = behind.strip_prefix(BYTE_ORDER_MARK).unwrap_or(behind);
        let last = behind.iter().rfind(|&&byte| !is_blank(byte));
        last.is_none_or(|&byte| is_line_end(byte))
    }

    pub fn ends_line(&self) -> bool {
        self.peek().is_none_or(is_line_end)
    }

    /// Goes to the start of the line that holds the byte at `offset`.
    pub fn back_to_line_of(&mut self, offset: usize) {
        let before = self.text.get(..offset).unwrap_or_default();
        let end = before.iter().rposition(|&byte| is_line_end(byte));
        *self = Self::new(self.text, end.map_or(0, |end| end + 1));
    }

    /// Steps over white space within the line.
    pub fn skip_blanks(&mut self) {
        self.take_while(is_blank);
    }

    pub fn skip_space(&mut self) {
        self.take_while(is_space);
    }

    /// The text up to the next white space.
    pub fn word(&mut self) -> &'t [u8] {
        self.take_while(|byte| !is_space(byte))
    }

    pub fn rest_of_line(&mut self) -> &'t [u8] {
        self.take_while(|byte| !is_line_end(byte))
    }

    /// Steps over white space, and over lines from a `#` on.
    pub fn skip_comment_lines(&mut self) {
        self.skip_space();
        while self.eat(b'#') {
            self.rest_of_line();
            self.skip_space();
        }
    }

    pub fn error(&self, cause: Cause) -> ParseError {
        cause.at(self.offset)
    }
}

pub(super) fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace()
}

fn is_blank(byte: u8) -> bool {
    is_space(byte) && !is_line_end(byte)
}

pub(super) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Whether `text` has any of `bytes`.
#[inline]
pub(super) fn has<const N: usize>(text: &[u8], bytes: &[u8; N]) -> bool {
    // Without an early exit, the search of a chunk is done in vectors.
    let in_chunk =
        |chunk: &[u8]| (chunk.iter()).fold(false, |found, &b| found | is_among(b, bytes));
    text.chunks(64).any(in_chunk)
}

#[inline]
pub(super) fn is_among<const N: usize>(byte: u8, bytes: &[u8; N]) -> bool {
    (bytes.iter()).fold(false, |found, &other| found | (other == byte))
}
