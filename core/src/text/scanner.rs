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

pub(super) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The bytes that a written label stands for. `escape` is dropped before a byte that `escapes`
/// accepts, and white space round a line break becomes one blank, so that layout changes nothing.
pub(super) fn decode(
    written: &[u8],
    escape: u8,
    escapes: fn(u8) -> bool,
) -> impl Iterator<Item = u8> + Clone {
    let mut scanner = Scanner {
        text: written,
        offset: 0,
    };
    // Blanks before this offset are known to stay, which keeps a long run of them linear.
    let mut kept_until = 0;
    core::iter::from_fn(move || {
        let byte = scanner.peek()?;
        if is_space(byte) && scanner.offset >= kept_until {
            let mut ahead = scanner;
            if ahead.take_while(is_space).iter().any(|&b| is_line_end(b)) {
                scanner = ahead;
                return Some(b' ');
            }
            kept_until = ahead.offset;
        }
        scanner.offset += 1;
        match scanner.peek() {
            Some(next) if byte == escape && escapes(next) => {
                scanner.offset += 1;
                Some(next)
            }
            _ => Some(byte),
        }
    })
}
