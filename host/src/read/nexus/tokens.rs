//! The words and marks of NEXUS, without its comments.

use anyhow::Result;
use urted::text::Cause;

use crate::read::Source;

#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    /// With its quotes, if it has any.
    pub written: &'a str,
    quote: Option<char>,
    pub starts_line: bool,
}

impl Word<'_> {
    pub fn is(&self, keyword: &str) -> bool {
        self.written.eq_ignore_ascii_case(keyword)
    }

    pub fn text(&self) -> String {
        let Some(quote) = self.quote.map(String::from) else {
            return self.written.to_owned();
        };
        self.written[1..self.written.len() - 1].replace(&quote.repeat(2), &quote)
    }

    /// The text as the standard reads it: without quotes, an underscore is a blank.
    pub fn standard_text(&self) -> String {
        match self.quote {
            Some(_) => self.text(),
            None => self.written.replace('_', " "),
        }
    }
}

pub(super) enum Token<'a> {
    Word(Word<'a>),
    /// `;`, `,` or `=`.
    Mark(u8),
}

#[derive(Clone, Copy)]
pub(super) struct Tokens<'a> {
    pub source: &'a Source,
    pub offset: usize,
}

impl<'a> Tokens<'a> {
    pub fn next(&mut self) -> Result<Option<Token<'a>>> {
        let mut starts_line = false;
        loop {
            let space = self.rest().len() - self.rest().trim_start().len();
            starts_line |= self.rest()[..space].contains('\n');
            self.offset += space;
            let rest = self.rest();
            let (quote, length) = match rest.bytes().next() {
                None => return Ok(None),
                Some(b'[') => {
                    self.offset += self.comment_length()?;
                    continue;
                }
                Some(mark @ (b';' | b',' | b'=')) => {
                    self.offset += 1;
                    return Ok(Some(Token::Mark(mark)));
                }
                Some(b'\'') => (Some('\''), self.quoted_length('\'')?),
                // The standard does not quote with these, so a lone one is only a character.
                Some(b'"')
                    if rest[1..]
                        .split_inclusive(['"', '\n'])
                        .next()
                        .is_some_and(|s| s.ends_with('"')) =>
                {
                    (Some('"'), self.quoted_length('"')?)
                }
                Some(_) => {
                    let end = rest
                        .find(|c: char| c.is_whitespace() || matches!(c, ';' | ',' | '=' | '['));
                    (None, end.unwrap_or(rest.len()))
                }
            };
            self.offset += length;
            return Ok(Some(Token::Word(Word {
                written: &rest[..length],
                quote,
                starts_line,
            })));
        }
    }

    /// The next word of this command, or `None` after stepping over its end.
    pub fn word(&mut self) -> Result<Option<Word<'a>>> {
        loop {
            match self.next()? {
                Some(Token::Word(word)) => return Ok(Some(word)),
                None | Some(Token::Mark(b';')) => return Ok(None),
                Some(Token::Mark(_)) => {}
            }
        }
    }

    /// The first word of the next command.
    pub fn command(&mut self) -> Result<Option<Word<'a>>> {
        while let Some(token) = self.next()? {
            if let Token::Word(word) = token {
                return Ok(Some(word));
            }
        }
        Ok(None)
    }

    pub fn skip_command(&mut self) -> Result<()> {
        while self.word()?.is_some() {}
        Ok(())
    }

    /// The word after `key` in the rest of this command, which is not stepped over.
    pub fn value(mut self, key: &str) -> Result<Option<Word<'a>>> {
        while let Some(word) = self.word()? {
            if word.is(key) {
                return Ok(self.word()?.or(Some(word)));
            }
        }
        Ok(None)
    }

    fn rest(&self) -> &'a str {
        &self.source.text[self.offset..]
    }

    fn comment_length(&self) -> Result<usize> {
        let mut depth = 0_isize;
        let end = self.rest().bytes().position(|byte| {
            depth += isize::from(byte == b'[') - isize::from(byte == b']');
            depth == 0
        });
        let unclosed = || self.source.error(self.offset, Cause::UnclosedComment);
        Ok(end.ok_or_else(unclosed)? + 1)
    }

    fn quoted_length(&self, quote: char) -> Result<usize> {
        let (rest, mut length) = (self.rest(), 0);
        // A doubled quote closes one quoted run and opens the next.
        while let Some(inside) = rest[length..].strip_prefix(quote) {
            let unclosed = || self.source.error(self.offset, Cause::UnclosedQuote);
            length += inside.find(quote).ok_or_else(unclosed)? + 2;
        }
        Ok(length)
    }
}
