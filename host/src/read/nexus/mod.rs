//! NEXUS: the trees of `TREES` blocks, with their leaves translated.

mod taxa;
mod tokens;

use std::collections::HashMap;

use anyhow::Result;
use urted::text::{Cursor, Format};

use super::notation::{Margins, NewickChecks};
use super::parser::{BYTES_PER_TEXT, Parser};
use crate::Origin;
use taxa::Definition;
use tokens::{Token, Tokens, Word};

pub(super) fn is_likely(text: &str) -> bool {
    let starts = |text: &str, prefix: &str| {
        let head = text.as_bytes().get(..prefix.len());
        head.is_some_and(|head| head.eq_ignore_ascii_case(prefix.as_bytes()))
    };
    let mut text = text.trim_start();
    while let Some((_, rest)) = text.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        text = rest.trim_start();
    }
    let names_block = |rest: &str| {
        let blocks = ["trees", "taxa", "data", "characters"];
        rest.starts_with(char::is_whitespace) && blocks.iter().any(|b| starts(rest.trim_start(), b))
    };
    starts(text, "#nexus") || (starts(text, "begin") && names_block(&text["begin".len()..]))
}

/// From the label that a tree writes to the label that it stands for.
type Renaming = HashMap<u32, u32>;

struct Reader<'a, 'p> {
    parser: &'p mut Parser<'a>,
    tokens: Tokens<'a>,
    checks: NewickChecks,
    /// Of this block: its `TRANSLATE`, and the title after `LINK TAXA =`.
    translation: Renaming,
    link: Option<Word<'a>>,
    /// Found when a leaf first needs them: all definitions of taxa, and the numbers of those in use.
    definitions: Option<Vec<Definition<'a>>>,
    numbers: HashMap<usize, Renaming>,
    /// The definition that this block uses, once that is known.
    chosen: Option<Option<usize>>,
}

pub(super) fn read(parser: &mut Parser) -> Result<()> {
    let source = parser.source;
    let mut reader = Reader {
        checks: NewickChecks::new(parser),
        parser,
        tokens: Tokens { source, offset: 0 },
        translation: Renaming::new(),
        link: None,
        definitions: None,
        numbers: HashMap::new(),
        chosen: None,
    };
    let mut block = String::new();
    while let Some(command) = reader.tokens.command()? {
        let start = source.offset_of(command.written);
        match (&*command.written.to_ascii_lowercase(), &*block) {
            ("#nexus", _) => {}
            ("begin", _) => {
                block.clear();
                while let Some(word) = reader.tokens.word()? {
                    block += &word.text().to_ascii_lowercase();
                }
                (reader.translation, reader.link, reader.chosen) = Default::default();
            }
            ("end" | "endblock", _) => block.clear(),
            ("translate", "trees") => reader.read_translation()?,
            ("tree" | "utree", "trees") => reader.read_tree(start)?,
            ("tree" | "utree", "") => {
                return Err(source.error(start, "this tree is outside any TREES block"));
            }
            (_, "trees" | "") => {
                if command.is("link") {
                    reader.link = reader.tokens.value("taxa")?.or(reader.link);
                }
                // A command that lacks its semicolon would swallow the tree after it.
                let mut next = Some(command);
                while let Some(word) = next {
                    if word.written.starts_with('(') {
                        let found = command.written;
                        let message = format!("expected TREE NAME = before a tree, not {found:?}");
                        return Err(source.error(start, message));
                    }
                    next = reader.tokens.word()?;
                }
            }
            _ => reader.tokens.skip_command()?,
        }
    }
    Ok(())
}

impl Reader<'_, '_> {
    fn intern(&mut self, word: Word) -> Result<u32> {
        let text = match self.parser.options.underscores_as_blanks {
            true => word.standard_text(),
            false => word.text(),
        };
        let known = self.parser.table.count();
        let label = self.parser.table.intern(&text)?;
        if label >= known {
            (self.parser).charge(2 * (BYTES_PER_TEXT + text.len()), self.tokens.offset)?;
        }
        Ok(label)
    }

    fn read_translation(&mut self) -> Result<()> {
        let (source, mut words) = (self.tokens.source, Vec::new());
        loop {
            let token = self.tokens.next()?;
            let end = self.tokens.offset.saturating_sub(1);
            match (token, &words[..]) {
                (Some(Token::Word(word)), [] | [_]) => words.push(self.intern(word)?),
                (Some(Token::Mark(b';')), []) => return Ok(()),
                (Some(Token::Mark(mark @ (b',' | b';'))), &[key, name]) => {
                    if self
                        .translation
                        .insert(key, name)
                        .is_some_and(|old| old != name)
                    {
                        return Err(source.error(end, "this key is translated twice"));
                    }
                    if mark == b';' {
                        return Ok(());
                    }
                    words.clear();
                }
                _ => {
                    let message = "TRANSLATE takes KEY NAME, KEY NAME; with quotes round a name that has blanks";
                    return Err(source.error(end, message));
                }
            }
        }
    }

    fn read_tree(&mut self, offset: usize) -> Result<()> {
        let (source, start) = (self.tokens.source, self.tokens.offset);
        let incomplete = || source.error(start, "expected TREE NAME = (...);");
        let mut name = String::new();
        loop {
            match self.tokens.next()? {
                Some(Token::Word(word)) => name += &(word.text() + " "),
                Some(Token::Mark(b'=')) => break,
                _ => return Err(incomplete()),
            }
        }
        let mut cursor = Cursor {
            offset: self.tokens.offset,
            ..Cursor::default()
        };
        let mut margins = Margins::default();
        let edges = self
            .parser
            .next_tree(&mut cursor, Format::Newick, &mut margins)?;
        let mut edges = edges
            .filter(|_| cursor.name_length == 0)
            .ok_or_else(incomplete)?;
        let written = &source.text[self.tokens.offset..cursor.offset];
        self.tokens.offset = cursor.offset;
        // Newick would take the block's end for the label of the root.
        if let Some((_, line)) = written.rsplit_once('\n')
            && matches!(&*line.trim().to_ascii_lowercase(), "end;" | "endblock;")
        {
            return Err(source.error(offset, "this tree lacks its semicolon"));
        }

        // A number on an inner node is a support value, not a taxon.
        for leaf in edges.iter_mut().filter(|edge| edge.descendants == 0) {
            leaf.label = match self.translation.get(&leaf.label) {
                Some(&name) => name,
                None => self.taxon(leaf.label, offset)?,
            };
        }
        self.checks.warn(self.parser, &edges, &margins, offset);
        let origin = Origin {
            // A star marks the default tree.
            name: self
                .parser
                .name(name.trim_start_matches(['*', ' ']).trim_end()),
            ..Origin::default()
        };
        self.parser.add(edges, origin, offset)
    }

    /// The taxon that `label` is the number of, unless it is another's name; or else the label itself.
    fn taxon(&mut self, label: u32, tree: usize) -> Result<u32> {
        if self.parser.table.text(label).parse::<usize>().is_err() {
            return Ok(label);
        }
        let chosen = match self.chosen {
            Some(chosen) => chosen,
            None => self.choose_taxa(tree)?,
        };
        self.chosen = Some(chosen);
        let numbers = chosen.map(|chosen| &self.numbers[&chosen]);
        Ok(*numbers.and_then(|taxa| taxa.get(&label)).unwrap_or(&label))
    }

    /// Numbers the taxa that `LINK` names, or else the last before the tree, or else the first after it.
    fn choose_taxa(&mut self, tree: usize) -> Result<Option<usize>> {
        let source = self.tokens.source;
        let all = match &self.definitions {
            Some(all) => all,
            None => (self.definitions).insert(taxa::definitions(
                Tokens { source, offset: 0 },
                self.parser,
            )?),
        };
        let key = |title: Word| title.text().replace('_', " ").to_lowercase();
        let chosen = match self.link.filter(|_| all.len() > 1) {
            Some(link) => {
                let linked = all
                    .iter()
                    .rposition(|taxa| taxa.title.map(key) == Some(key(link)));
                let unknown = format!("no block of taxa has the title {}", link.written);
                linked.ok_or_else(|| source.error(source.offset_of(link.written), unknown))?
            }
            None => (all.partition_point(|taxa| taxa.list.offset < tree)).saturating_sub(1),
        };
        let Some(definition) = all.get(chosen).copied() else {
            return Ok(None);
        };
        if !self.numbers.contains_key(&chosen) {
            let unclear = "a tree calls taxa by number, but the rows of this matrix do not fit its \
                           DIMENSIONS; list the taxa in TAXLABELS";
            let names = definition.names(self.parser)?;
            let names = names.ok_or_else(|| source.error(definition.list.offset, unclear))?;
            let mut numbers = Renaming::new();
            for (number, name) in (1_usize..).zip(names) {
                let label = self.intern(name)?;
                numbers.insert(label, label);
                let key = self.parser.table.intern(&number.to_string())?;
                numbers.entry(key).or_insert(label);
            }
            self.numbers.insert(chosen, numbers);
        }
        Ok(Some(chosen))
    }
}
