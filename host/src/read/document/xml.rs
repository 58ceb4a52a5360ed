//! XML, and any number of elements one after another.
//!
//! An element is a node `name`, or `{uri}name` in a namespace. Its children are a node `@name` above
//! the value of each attribute, in the order of the names, and then its elements and texts.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::fmt::Display;

use anyhow::Result;
use encoding_rs::Encoding;
use quick_xml::events::{BytesStart, Event};

use super::Builder;
use super::doctype::{Doctype, Meaning};
use crate::read::Format;
use crate::read::parser::{BYTES_PER_TEXT, Parser};

const WHITE_SPACE: [char; 4] = [' ', '\t', '\n', '\r'];
/// The bytes of a namespace's name past these count as expansion, each time that it is used.
const USUAL_URI: usize = 256;

/// Whether the text starts with a tag, and not with a structure such as `<A..>a` or a Newick name.
pub(in crate::read) fn is_likely(text: &str) -> bool {
    let Some(rest) = text.trim_start().strip_prefix('<') else {
        return false;
    };
    let name = rest.split(['>', '/', ' ', '\t', '\n']).next();
    let has_end = || rest.contains("</") || rest.contains("/>");
    let is_other = || Format::recognize(text).is_some();
    let is_marked = ["?xml", "!--", "!DOCTYPE"]
        .iter()
        .any(|mark| rest.starts_with(mark));
    is_marked
        || ((rest.starts_with(['?', '!']) || name.is_some_and(is_name))
            && (has_end() || !is_other()))
}

/// The name in the `<?xml encoding="name"?>` that starts these bytes, if one does.
pub(in crate::read) fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = str::from_utf8(declaration.split(|&byte| byte == b'?').next()?).ok()?;
    let name = declaration
        .split_once("encoding")?
        .1
        .split(['"', '\''])
        .nth(1)?;
    // A declaration that could be read byte by byte is wrong if it says UTF-16.
    crate::read::encoding(name)
        .ok()
        .map(Encoding::output_encoding)
}

fn is_name(name: &str) -> bool {
    let may_start = |c: char| c.is_ascii_alphabetic() || matches!(c, '_' | ':') || !c.is_ascii();
    let may_follow = |c: char| may_start(c) || matches!(c, '0'..='9' | '-' | '.');
    name.starts_with(may_start) && name.chars().all(may_follow)
}

/// An element that is still open.
struct Element {
    /// The prefixes that it binds. That of the default namespace is empty.
    prefixes: Vec<String>,
    /// Whether `xml:space="preserve"` holds in it.
    preserves_space: bool,
    has_elements: bool,
}

struct Reader<'a, 'p> {
    tree: Builder<'a, 'p>,
    doctype: Doctype,
    elements: Vec<Element>,
    /// For each prefix its namespaces, the innermost last.
    namespaces: HashMap<String, Vec<String>>,
    /// The characters since the last tag.
    text: String,
    /// Where the markup that is being read stands in the file. In an entity, that is the reference.
    offset: usize,
    has_warned_of_entity: bool,
}

pub(in crate::read) fn read(parser: &mut Parser) -> Result<()> {
    let source = parser.source;
    let mut reader = Reader {
        tree: Builder::new(parser),
        doctype: Doctype::new(source.text.len()),
        elements: Vec::new(),
        namespaces: HashMap::new(),
        text: String::new(),
        offset: 0,
        has_warned_of_entity: false,
    };
    reader.read_content(&source.text, 0)
}

impl Reader<'_, '_> {
    /// Reads the file, or the replacement of an entity inside `nesting - 1` others.
    fn read_content(&mut self, content: &str, nesting: usize) -> Result<()> {
        let (mut events, depth) = (quick_xml::Reader::from_str(content), self.elements.len());
        loop {
            let (start, event) = (events.buffer_position(), events.read_event());
            if nesting == 0 {
                self.offset = start as usize;
            }
            match event.map_err(|error| self.fault(error))? {
                Event::Start(tag) => self.start(&tag, nesting)?,
                Event::End(_) => self.end()?,
                Event::Empty(tag) => {
                    self.start(&tag, nesting)?;
                    self.end()?;
                }
                Event::Text(text) => self.add_text(&text)?,
                Event::CData(text) => self.add_text(&text)?,
                Event::GeneralRef(name) => match self.resolve(&name, nesting)? {
                    Meaning::Character(found) => self.add_text(found.encode_utf8(&mut [0; 4]))?,
                    Meaning::Replacement(text) => self.read_content(&text, nesting + 1)?,
                    Meaning::Elsewhere => self.add_text(&format!("&{};", &*name))?,
                },
                Event::DocType(text) => {
                    self.tree.parser.afford(24 * text.len(), self.offset)?;
                    let declared = self.doctype.declare(&text);
                    declared.map_err(|error| self.fault(error))?;
                }
                Event::Comment(_) | Event::Decl(_) | Event::PI(_) => {}
                Event::Eof => break,
            }
        }
        match self
            .tree
            .open
            .last()
            .filter(|_| self.elements.len() > depth)
        {
            Some(unclosed) => {
                self.offset = unclosed.offset;
                Err(self.fault("this element is never closed"))
            }
            None => Ok(()),
        }
    }

    fn fault(&self, cause: impl Display) -> anyhow::Error {
        let source = self.tree.parser.source;
        let head = source
            .text
            .chars()
            .take(1024)
            .collect::<String>()
            .to_lowercase();
        let advice = match ["<html", "doctype html", "<table", "<tr", "<p>", "<div"] {
            marks if marks.iter().any(|mark| head.contains(mark)) => {
                "the text looks like HTML, which is read only if it is well-formed XML"
            }
            _ => "read as XML; --format names another format",
        };
        source.error(self.offset, format!("{cause} ({advice})"))
    }

    fn resolve(&mut self, name: &str, nesting: usize) -> Result<Meaning> {
        let meaning = self.doctype.resolve(name, nesting);
        let meaning = meaning.map_err(|error| self.fault(error))?;
        if matches!(meaning, Meaning::Elsewhere) && !self.has_warned_of_entity {
            self.has_warned_of_entity = true;
            let message = format!(
                "&{name}; is defined in another file or by a parameter entity, which is never \
                 read; such references stay as they are written"
            );
            self.tree.parser.warn(self.offset, message);
        }
        Ok(meaning)
    }

    fn add_text(&mut self, text: &str) -> Result<()> {
        if self.elements.is_empty() {
            let stray = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            if stray.is_empty() {
                return Ok(());
            }
            self.offset += text.len() - stray.len();
            return Err(self.fault("this text is outside any element"));
        }
        self.tree
            .parser
            .afford(4 * (self.text.len() + text.len()), self.offset)?;
        self.text += text;
        Ok(())
    }

    /// Makes a leaf of the characters since the last tag. White space is layout unless it `is_kept`.
    fn end_text(&mut self, is_kept: bool) -> Result<()> {
        let mut text = std::mem::take(&mut self.text);
        if !is_kept {
            let words = text.split(WHITE_SPACE).filter(|word| !word.is_empty());
            text = words.flat_map(|word| [" ", word]).skip(1).collect();
        }
        if text.is_empty() {
            return Ok(());
        }
        self.tree.string(&text, self.offset)
    }

    fn start(&mut self, tag: &BytesStart, nesting: usize) -> Result<()> {
        let offset = self.offset;
        self.end_text(false)?;
        self.tree.check_depth(self.elements.len(), offset)?;
        let mut element = Element {
            prefixes: Vec::new(),
            preserves_space: false,
            has_elements: false,
        };
        if let Some(parent) = self.elements.last_mut() {
            (parent.has_elements, element.preserves_space) = (true, parent.preserves_space);
        }
        let defaults = self.doctype.defaults(tag.name().0);
        let defaults = defaults.map_err(|error| self.fault(error))?;
        let given = tag
            .attributes()
            .map(|found| found.map(|found| (found.key.0, found.value)));
        let all = given.chain(
            defaults
                .iter()
                .map(|[name, text]| Ok((&**name, Cow::from(&**text)))),
        );
        let (mut attributes, mut names, mut bytes) = (Vec::new(), HashSet::new(), 0);
        for attribute in all {
            let ((name, written), mut value) =
                (attribute.map_err(|e| self.fault(e))?, String::new());
            if !defaults.is_empty() && !names.insert(name) {
                continue;
            }
            self.add_value(&written, nesting, &mut value)?;
            bytes += 4 * (BYTES_PER_TEXT + name.len() + value.len());
            self.tree.parser.afford(bytes, offset)?;
            if name == "xml:space" {
                element.preserves_space = value == "preserve";
            }
            match name
                .strip_prefix("xmlns:")
                .or((name == "xmlns").then_some(""))
            {
                Some(prefix) => {
                    self.namespaces
                        .entry(prefix.to_owned())
                        .or_default()
                        .push(value);
                    element.prefixes.push(prefix.to_owned());
                }
                None => attributes.push((name.to_owned(), value)),
            }
        }
        let name = self.qualified(tag.name().0, Some(""))?;
        if self.elements.is_empty() {
            self.warn_of_phylogeny(tag.local_name().as_ref());
        }
        self.elements.push(element);
        self.tree.open(&[&name], offset)?;
        for (name, _) in &mut attributes {
            *name = self.qualified(name, None)?;
        }
        attributes.sort_unstable();
        for (name, value) in attributes {
            self.tree.open(&["@", &name], offset)?;
            self.tree.string(&value, offset)?;
            self.tree.close()?;
        }
        Ok(())
    }

    fn end(&mut self) -> Result<()> {
        // The parser has matched the tag with its start.
        let Some(element) = self.elements.pop() else {
            return Ok(());
        };
        self.end_text(element.preserves_space && !element.has_elements)?;
        for prefix in &element.prefixes {
            self.namespaces.get_mut(prefix).and_then(Vec::pop);
        }
        self.tree.close()
    }

    /// Adds the text of an attribute to `value`. By the standard, a tab or line break in it is a blank.
    fn add_value(&mut self, mut text: &str, nesting: usize, value: &mut String) -> Result<()> {
        loop {
            self.tree
                .parser
                .afford(4 * (value.len() + text.len()), self.offset)?;
            let (plain, reference) = text.split_at(text.find('&').unwrap_or(text.len()));
            *value += &plain.replace(WHITE_SPACE, " ");
            let Some(reference) = reference.strip_prefix('&') else {
                return Ok(());
            };
            let unended = || self.fault("an & in an attribute lacks its ;");
            let name;
            (name, text) = reference.split_once(';').ok_or_else(unended)?;
            match self.resolve(name, nesting)? {
                Meaning::Character(character) => value.push(character),
                Meaning::Replacement(text) => self.add_value(&text, nesting + 1, value)?,
                Meaning::Elsewhere => value.extend(["&", name, ";"]),
            }
        }
    }

    /// A name with its namespace in place of its prefix, for which `default` stands if it has none.
    /// A prefix that nothing binds stays, as in a fragment cut from a larger file.
    fn qualified(&mut self, name: &str, default: Option<&str>) -> Result<String> {
        if !is_name(name) {
            return Err(self.fault(format_args!("{name:?} is not a name")));
        }
        let (prefix, local) = name
            .split_once(':')
            .map_or((default, name), |(p, l)| (Some(p), l));
        // The prefix `xml` means the same whether or not it is declared.
        let prefix = prefix.filter(|&prefix| prefix != "xml");
        let uri = prefix.and_then(|prefix| self.namespaces.get(prefix)?.last());
        let Some(uri) = uri.filter(|uri| !uri.is_empty()) else {
            return Ok(name.to_owned());
        };
        let spent = self.doctype.spend(uri.len().saturating_sub(USUAL_URI));
        spent.map_err(|error| self.fault(error))?;
        Ok(format!("{{{uri}}}{local}"))
    }

    fn warn_of_phylogeny(&mut self, root: &str) {
        let kind = match root {
            "phyloxml" => "phyloXML",
            "nexml" => "NeXML",
            _ => return,
        };
        let message = format!(
            "this is {kind}, but is read as a document, markup and all; \
             to compare its phylogenies, convert them to Newick"
        );
        self.tree.parser.warn(self.offset, message);
    }
}
