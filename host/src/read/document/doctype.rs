//! The entities and the defaults of attributes that an XML document declares itself, and the limits
//! on what they bring in. Nothing else is ever loaded.

use std::collections::HashMap;
use std::rc::Rc;

use anyhow::{Context, Result, bail, ensure};
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::BytesRef;

/// The most entities inside each other.
const MOST_NESTING: usize = 16;
/// The entities of a file may bring in this much text, and [`MOST_GROWTH`] times the file's own.
const FREE_BYTES: usize = 1 << 20;
const MOST_GROWTH: usize = 10;

pub(super) enum Meaning {
    /// A character, which is never markup.
    Character(char),
    /// Text that is read in the place of the reference.
    Replacement(Rc<str>),
    /// It is defined in another file, or may be.
    Elsewhere,
}

pub(super) struct Doctype {
    /// `None` for an external entity.
    declared: HashMap<String, Option<Rc<str>>>,
    /// By element, the names of attributes and their defaults as written.
    defaults: HashMap<String, Vec<[Rc<str>; 2]>>,
    /// Whether the document type has an external part or parameter entities, which may declare more.
    has_unread_part: bool,
    bytes_left: usize,
}

impl Doctype {
    pub fn new(file_size: usize) -> Self {
        Self {
            declared: HashMap::new(),
            defaults: HashMap::new(),
            has_unread_part: false,
            bytes_left: FREE_BYTES.saturating_add(file_size.saturating_mul(MOST_GROWTH)),
        }
    }

    /// Takes up the declarations in the text of `<!DOCTYPE text>`, in place of any earlier ones.
    pub fn declare(&mut self, mut text: &str) -> Result<()> {
        (self.declared, self.defaults) = Default::default();
        let head = text.split('[').next().unwrap_or_default();
        self.has_unread_part = head.contains(['"', '\'']);
        while let Some(start) = text.find(['<', '"', '\'', '%']) {
            text = &text[start..];
            let after = |skipped, end| text[skipped..].split_once(end).unwrap_or_default().1;
            text = match text.as_bytes() {
                [b'<', b'!', b'-', b'-', ..] => after(4, "-->"),
                [b'<', b'?', ..] => after(2, "?>"),
                [b'"' | b'\'', ..] => after(1, &text[..1]),
                _ if text.starts_with("<!ENTITY") => {
                    self.declare_entity(&text["<!ENTITY".len()..])?
                }
                _ if text.starts_with("<!ATTLIST") => {
                    self.declare_defaults(&text["<!ATTLIST".len()..])
                }
                _ => {
                    self.has_unread_part |= text.starts_with('%');
                    &text[1..]
                }
            };
        }
        Ok(())
    }

    /// Reads a name and any text in quotes right after it, and gives the rest.
    fn declare_entity<'t>(&mut self, text: &'t str) -> Result<&'t str> {
        let text = text.trim_ascii_start();
        if text.starts_with('%') {
            return Ok(text);
        }
        let malformed = "an entity's declaration is malformed";
        let (name, rest) = text.split_once([' ', '\t', '\n']).context(malformed)?;
        let (mut rest, mut replacement) = (rest.trim_ascii_start(), None);
        if rest.starts_with(['"', '\'']) {
            let written;
            (written, rest) = rest[1..].split_once(&rest[..1]).context(malformed)?;
            // Characters are resolved here, and entities where this one is used.
            let mut pieces = written.split("&#");
            let mut value = pieces.next().unwrap_or_default().to_owned();
            for piece in pieces {
                let (number, rest) = piece.split_once(';').context(malformed)?;
                value.extend(BytesRef::new(format!("#{number}")).resolve_char_ref()?);
                value += rest;
            }
            replacement = Some(value.into());
        }
        self.declared.try_reserve(1)?;
        self.declared.entry(name.to_owned()).or_insert(replacement);
        Ok(rest)
    }

    /// Reads an element's name, and then each attribute's name, type and default. Gives the rest.
    fn declare_defaults<'t>(&mut self, text: &'t str) -> &'t str {
        let word = |text: &'t str| {
            let end = text.find([' ', '\t', '\n', '>', '"', '\'']);
            text.split_at(end.unwrap_or(text.len()))
        };
        let ((element, mut rest), mut name) = (word(text.trim_ascii_start()), None::<&str>);
        loop {
            rest = rest.trim_ascii_start();
            let token;
            if rest.starts_with(['"', '\'']) {
                (token, rest) = rest[1..].split_once(&rest[..1]).unwrap_or_default();
                let default = name.take().map(|name| [name.into(), token.into()]);
                self.defaults
                    .entry(element.to_owned())
                    .or_default()
                    .extend(default);
                continue;
            }
            (token, rest) = word(rest);
            name = match token {
                "" => return rest,
                "#REQUIRED" | "#IMPLIED" => None,
                _ => name.or(Some(token)),
            };
        }
    }

    /// The names and default values of an element's attributes. Of two with one name the first counts.
    pub fn defaults(&mut self, element: &str) -> Result<Vec<[Rc<str>; 2]>> {
        let defaults = self.defaults.get(element).cloned().unwrap_or_default();
        self.spend(defaults.iter().flatten().map(|text| text.len()).sum())?;
        Ok(defaults)
    }

    /// What `&name;` stands for, inside `nesting` other entities.
    pub fn resolve(&mut self, name: &str, nesting: usize) -> Result<Meaning> {
        let predefined = resolve_xml_entity(name).and_then(|text| text.chars().next());
        if let Some(character) = BytesRef::new(name).resolve_char_ref()?.or(predefined) {
            return Ok(Meaning::Character(character));
        }
        let replacement = match self.declared.get(name) {
            Some(Some(replacement)) => Rc::clone(replacement),
            Some(None) => return Ok(Meaning::Elsewhere),
            None if self.has_unread_part => return Ok(Meaning::Elsewhere),
            None => bail!("the entity &{name}; is not declared"),
        };
        ensure!(
            nesting < MOST_NESTING,
            "the entity &{name}; holds itself, or entities are nested more than {MOST_NESTING} deep"
        );
        self.spend(replacement.len())?;
        Ok(Meaning::Replacement(replacement))
    }

    /// Counts text that a short name brings in.
    pub fn spend(&mut self, bytes: usize) -> Result<()> {
        self.bytes_left = self.bytes_left.checked_sub(bytes).with_context(|| {
            let free = FREE_BYTES >> 20;
            format!(
                "entities, defaults or namespaces expand to more than the limit of {free} MiB and \
                 {MOST_GROWTH} times the file's size"
            )
        })?;
        Ok(())
    }
}
