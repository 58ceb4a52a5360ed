//! NEXUS: the trees of `TREES` blocks, with their leaves translated.

use std::collections::HashMap;

use anyhow::{Context, Result};
use urted::text::{Cause, Cursor, Format};

use super::{Entry, Parser, Source};

pub(super) fn detect(text: &str) -> bool {
    let mut words = text.split_whitespace().map(|word| word.as_bytes());
    let starts = |word: Option<&[u8]>, prefix: &str| {
        let head = word.and_then(|word| word.get(..prefix.len()));
        head.is_some_and(|head| head.eq_ignore_ascii_case(prefix.as_bytes()))
    };
    let (first, second) = (words.next(), words.next());
    starts(first, "#nexus")
        || (starts(first, "begin") && (starts(second, "trees") || starts(second, "taxa")))
}

pub(super) fn read(parser: &mut Parser) -> Result<Vec<Entry>> {
    let source = parser.source;
    let mut tokens = Tokens { source, offset: 0 };
    let mut entries = Vec::new();
    let mut block = String::new();
    // From the label that a tree writes to the label that it stands for.
    let (mut taxa, mut translation) = (HashMap::new(), HashMap::new());
    while let Some(token) = tokens.next()? {
        let Token::Word(command) = token else {
            continue;
        };
        let start = tokens.offset.saturating_sub(command.len());
        match (&*command.to_ascii_lowercase(), &*block) {
            ("#nexus", _) => {}
            ("begin", _) => {
                block = tokens.words_to_end()?.concat().to_ascii_lowercase();
                translation.clear();
            }
            ("end" | "endblock", _) => block.clear(),
            ("taxlabels", _) => taxa = number_taxa(&tokens.words_to_end()?, parser)?,
            ("translate", "trees") => read_translation(&mut tokens, parser, &mut translation)?,
            ("tree" | "utree", "trees") => {
                let names = if translation.is_empty() {
                    &taxa
                } else {
                    &translation
                };
                entries.push(read_tree(&mut tokens, parser, names)?);
            }
            ("tree" | "utree", "") => {
                return Err(source.error(start, "this tree is outside any TREES block"));
            }
            // A command that lacks its semicolon would swallow the tree after it.
            (_, "trees" | "") => {
                let words = tokens.words_to_end()?;
                if words.iter().chain([&command]).any(|w| w.starts_with('(')) {
                    let message = format!("expected TREE NAME = before a tree, not {command:?}");
                    return Err(source.error(start, message));
                }
            }
            _ => _ = tokens.words_to_end()?,
        }
    }
    Ok(entries)
}

/// Without a translation, a tree may call a taxon by its number, unless that is another's name.
fn number_taxa(names: &[String], parser: &mut Parser) -> Result<HashMap<u32, u32>> {
    let mut taxa = HashMap::new();
    for (number, name) in (1_usize..).zip(names) {
        let label = parser.labels.intern(name)?;
        taxa.insert(label, label);
        let key = parser.labels.intern(&number.to_string())?;
        taxa.entry(key).or_insert(label);
    }
    Ok(taxa)
}

fn read_translation(
    tokens: &mut Tokens,
    parser: &mut Parser,
    translation: &mut HashMap<u32, u32>,
) -> Result<()> {
    let mut words = Vec::new();
    loop {
        let token = tokens.next()?;
        let fault = |message: &str| {
            tokens
                .source
                .error(tokens.offset.saturating_sub(1), message)
        };
        match (token, &words[..]) {
            (Some(Token::Word(word)), [] | [_]) => words.push(parser.labels.intern(&word)?),
            (Some(Token::Mark(b';')), []) => return Ok(()),
            (Some(Token::Mark(mark @ (b',' | b';'))), &[key, name]) => {
                if translation.insert(key, name).is_some_and(|old| old != name) {
                    return Err(fault("this key is translated twice"));
                }
                if mark == b';' {
                    return Ok(());
                }
                words.clear();
            }
            _ => {
                return Err(fault(
                    "TRANSLATE takes KEY NAME, KEY NAME; with quotes round a name that has blanks",
                ));
            }
        }
    }
}

fn read_tree(tokens: &mut Tokens, parser: &mut Parser, names: &HashMap<u32, u32>) -> Result<Entry> {
    let start = tokens.offset;
    let incomplete = || parser.source.error(start, "expected TREE NAME = (...);");
    let mut words = Vec::new();
    loop {
        match tokens.next()? {
            Some(Token::Word(word)) => words.push(word),
            Some(Token::Mark(b'=')) => break,
            _ => return Err(incomplete()),
        }
    }
    let mut cursor = Cursor {
        offset: tokens.offset,
        ..Cursor::default()
    };
    let edges = parser.next_tree(&mut cursor, Format::Newick)?;
    let mut edges = edges.with_context(incomplete)?;
    tokens.offset = cursor.offset;
    // A number on an inner node is a support value, not a taxon.
    for leaf in edges.iter_mut().filter(|edge| edge.descendants == 0) {
        leaf.label = names.get(&leaf.label).copied().unwrap_or(leaf.label);
    }
    // A star marks the default tree.
    let name = words.join(" ");
    Ok(Entry::new(name.trim_start_matches(['*', ' ']), edges))
}

enum Token {
    Word(String),
    /// `;`, `,` or `=`.
    Mark(u8),
}

struct Tokens<'a> {
    source: &'a Source,
    offset: usize,
}

impl<'a> Tokens<'a> {
    fn next(&mut self) -> Result<Option<Token>> {
        loop {
            self.offset += self.rest().len() - self.rest().trim_start().len();
            let rest = self.rest();
            let (token, length) = match rest.bytes().next() {
                None => return Ok(None),
                Some(b'[') => {
                    self.offset += self.comment_length()?;
                    continue;
                }
                Some(mark @ (b';' | b',' | b'=')) => (Token::Mark(mark), 1),
                Some(b'\'') => {
                    let length = self.quoted_length()?;
                    (Token::Word(rest[1..length - 1].replace("''", "'")), length)
                }
                Some(_) => {
                    let end = rest.find(|c: char| c.is_whitespace() || ";,=[".contains(c));
                    let word = &rest[..end.unwrap_or(rest.len())];
                    (Token::Word(word.to_owned()), word.len())
                }
            };
            self.offset += length;
            return Ok(Some(token));
        }
    }

    /// The words up to the end of the command.
    fn words_to_end(&mut self) -> Result<Vec<String>> {
        let mut words = Vec::new();
        loop {
            match self.next()? {
                Some(Token::Word(word)) => words.push(word),
                None | Some(Token::Mark(b';')) => return Ok(words),
                Some(Token::Mark(_)) => {}
            }
        }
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

    fn quoted_length(&self) -> Result<usize> {
        let (rest, mut length) = (self.rest(), 0);
        // A doubled quote closes one quoted run and opens the next.
        while let Some(inside) = rest[length..].strip_prefix('\'') {
            let unclosed = || self.source.error(self.offset, Cause::UnclosedQuote);
            length += inside.find('\'').ok_or_else(unclosed)? + 2;
        }
        Ok(length)
    }
}
