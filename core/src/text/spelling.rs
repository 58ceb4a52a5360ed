//! From a label as it is written to the bytes that it stands for.

use super::scanner::{Scanner, is_line_end, is_space};

#[derive(Clone, Copy)]
pub(super) enum Spelling {
    /// Every byte is itself.
    Verbatim,
    /// Bracket notation: a backslash escapes a brace, a blank or itself.
    Braced,
    /// Newick between these quotes: a doubled one is one.
    Quoted(u8),
    /// Newick without quotes: `_` stands for this byte, and a line break for nothing.
    Bare(u8),
}

impl Spelling {
    /// Whether `byte` only protects the `next`.
    pub fn escapes(self, byte: u8, next: Option<u8>) -> bool {
        match self {
            Self::Braced => byte == b'\\' && matches!(next, Some(b'{' | b'}' | b'\\' | b' ')),
            Self::Quoted(quote) => byte == quote && next == Some(quote),
            Self::Verbatim | Self::Bare(_) => false,
        }
    }

    pub fn decode(self, written: &[u8]) -> Decoded<'_> {
        Decoded {
            spelling: self,
            scanner: Scanner::over(written),
            kept_until: 0,
        }
    }
}

/// The bytes of a label. Between braces or quotes, white space round a line break becomes one blank,
/// so that layout changes nothing.
#[derive(Clone)]
pub(super) struct Decoded<'t> {
    spelling: Spelling,
    scanner: Scanner<'t>,
    /// Blanks before this offset are known to stay, which keeps a long run of them linear.
    kept_until: usize,
}

impl Iterator for Decoded<'_> {
    type Item = u8;

    fn next(&mut self) -> Option<u8> {
        let scanner = &mut self.scanner;
        if let Spelling::Bare(_) = self.spelling {
            scanner.take_while(is_line_end);
        }
        let byte = scanner.peek()?;
        let is_enclosed = matches!(self.spelling, Spelling::Braced | Spelling::Quoted(_));
        if is_enclosed && is_space(byte) && scanner.offset >= self.kept_until {
            let mut ahead = *scanner;
            if ahead.take_while(is_space).iter().any(|&b| is_line_end(b)) {
                *scanner = ahead;
                return Some(b' ');
            }
            self.kept_until = ahead.offset;
        }
        scanner.offset += 1;
        let next = scanner.peek();
        match self.spelling {
            Spelling::Bare(underscore) if byte == b'_' => Some(underscore),
            spelling if spelling.escapes(byte, next) => {
                scanner.offset += 1;
                next
            }
            _ => Some(byte),
        }
    }
}
