//! NEXUS: the trees of `TREES` blocks, with their leaves translated.

mod spellings;
mod taxa;
mod tokens;

use std::collections::{HashMap, HashSet};

use anyhow::Result;
use urted::Edge;
use urted::text::{Cursor, Format};

use super::notation::{Margins, NewickChecks};
use super::parser::Parser;
use crate::Origin;
use spellings::Spellings;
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

/// A set of taxa, by where the file defines or links it. 0 is for a file that defines none.
type Choice = usize;

#[derive(Default)]
struct Taxa {
    /// From the number of each to its name, unless that number is another's name.
    numbers: Renaming,
    spellings: Spellings,
    /// The [`standard_key`] of each of `TAXLABELS`.
    listed: Option<HashSet<String>>,
    /// Where and why they cannot be numbered.
    fault: Option<(usize, String)>,
}

struct Reader<'a, 'p> {
    parser: &'p mut Parser<'a>,
    tokens: Tokens<'a>,
    checks: NewickChecks,
    /// Of this block: its `TRANSLATE` with the keys of that, and the title after `LINK TAXA =`.
    translation: Renaming,
    keys: Spellings,
    link: Option<Word<'a>>,
    /// All definitions of taxa, and the taxa of those in use.
    definitions: Vec<Definition<'a>>,
    taxa: HashMap<Choice, Taxa>,
    /// The taxa of this block, once they are known.
    chosen: Option<Choice>,
}

pub(super) fn read(parser: &mut Parser) -> Result<()> {
    let source = parser.source;
    let mut reader = Reader {
        checks: NewickChecks::new(parser),
        definitions: taxa::definitions(Tokens { source, offset: 0 }, parser)?,
        parser,
        tokens: Tokens { source, offset: 0 },
        translation: Renaming::new(),
        link: None,
        keys: Spellings::default(),
        taxa: HashMap::new(),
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
                (reader.translation, reader.keys, reader.link, reader.chosen) = Default::default();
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
        self.parser.intern(&text, self.tokens.offset)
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
                    self.keys.add(key, self.parser.table);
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

        self.name_leaves(&mut edges, offset)?;
        self.checks.warn(self.parser, &edges, &margins, offset);
        let origin = Origin {
            // A star marks the default tree.
            name: self
                .parser
                .name(name.trim_start_matches(['*', ' ']).trim_end()),
            missing_lengths: margins.missing_lengths,
            ..Origin::default()
        };
        self.parser.add(edges, origin, offset)
    }

    /// Gives each leaf the name of its taxon.
    fn name_leaves(&mut self, edges: &mut [Edge], tree: usize) -> Result<()> {
        let chosen = match self.chosen {
            Some(chosen) => chosen,
            None => self.choose_taxa(tree)?,
        };
        self.chosen = Some(chosen);
        let (source, table) = (self.tokens.source, &*self.parser.table);
        let taxa = self.taxa.entry(chosen).or_default();
        // A number on an inner node is a support value, not a taxon.
        for leaf in edges.iter_mut().filter(|edge| edge.descendants == 0) {
            let is_taxon = || taxa.spellings.has(leaf.label);
            let other_case = || self.keys.find(leaf.label, table).filter(|_| !is_taxon());
            let translated = self.translation.get(&leaf.label);
            if let Some(&name) = translated.or_else(|| self.translation.get(&other_case()?)) {
                leaf.label = name;
            } else if table.text(leaf.label).parse::<usize>().is_ok() {
                if let Some((offset, message)) = &taxa.fault {
                    return Err(source.error(*offset, message));
                }
                leaf.label = *taxa.numbers.get(&leaf.label).unwrap_or(&leaf.label);
            }
        }
        let unknown = taxa.spellings.unify(edges, table);
        // Names that differ only in underscores and blanks have a warning of their own.
        let mut names = unknown.iter().map(|&name| table.text(name));
        if let Some(listed) = &taxa.listed
            && let Some(name) = names.find(|name| !listed.contains(&standard_key(name)))
        {
            let message = format!("the leaf {name:?} is not among the TAXLABELS");
            self.parser.warn(tree, message);
        }
        Ok(())
    }

    /// Reads the taxa that `LINK` names, or else the last before the tree, or else the first after it.
    fn choose_taxa(&mut self, tree: usize) -> Result<Choice> {
        let (source, all) = (self.tokens.source, &self.definitions);
        let key = |title: Word| standard_key(&title.text());
        let chosen = match self.link.filter(|_| all.len() > 1) {
            Some(link) => {
                let is_linked = |taxa: &Definition| taxa.title.map(key) == Some(key(link));
                let Some(linked) = all.iter().rposition(is_linked) else {
                    let message = format!("no block of taxa has the title {}", link.written);
                    let offset = source.offset_of(link.written);
                    self.taxa.entry(offset).or_default().fault = Some((offset, message));
                    return Ok(offset);
                };
                linked
            }
            None => (all.partition_point(|taxa| taxa.list.offset < tree)).saturating_sub(1),
        };
        let Some(definition) = all.get(chosen).copied() else {
            return Ok(0);
        };
        let offset = definition.list.offset;
        if !self.taxa.contains_key(&offset) {
            let taxa = self.read_taxa(definition)?;
            self.taxa.insert(offset, taxa);
        }
        Ok(offset)
    }

    fn read_taxa(&mut self, definition: Definition) -> Result<Taxa> {
        let mut taxa = Taxa::default();
        let Some(names) = definition.names(self.parser)? else {
            let unclear = "a tree calls taxa by number, but the rows of this matrix do not fit its \
                           DIMENSIONS; list the taxa in TAXLABELS";
            taxa.fault = Some((definition.list.offset, unclear.to_owned()));
            return Ok(taxa);
        };
        let keys = names.iter().map(|name| standard_key(&name.text()));
        taxa.listed = definition.is_taxlabels().then(|| keys.collect());
        for (number, name) in (1_usize..).zip(names) {
            let label = self.intern(name)?;
            taxa.spellings.add(label, self.parser.table);
            taxa.numbers.insert(label, label);
            let key = self.parser.table.intern(&number.to_string())?;
            taxa.numbers.entry(key).or_insert(label);
        }
        Ok(taxa)
    }
}

/// What two names share if the standard takes them for one.
fn standard_key(name: &str) -> String {
    name.replace('_', " ").to_lowercase()
}
