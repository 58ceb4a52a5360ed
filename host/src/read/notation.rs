//! The core's parsers, with buffers that grow and errors that say what to do.

use anyhow::Result;
use urted::Edge;
use urted::text::{self, Cause, Cursor, Format, ParseError, ParseOptions};

use super::{LabelTable, Source};

pub(super) struct Parser<'a> {
    pub source: &'a Source,
    pub labels: &'a mut LabelTable,
    options: ParseOptions,
    room: Vec<Edge>,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a Source, options: ParseOptions, labels: &'a mut LabelTable) -> Self {
        Self {
            source,
            labels,
            options,
            room: vec![Edge::default(); 1024],
        }
    }

    /// The edges of the tree at `cursor`, if there is one.
    pub fn next_tree(&mut self, cursor: &mut Cursor, format: Format) -> Result<Option<Vec<Edge>>> {
        let text = self.source.text.as_bytes();
        loop {
            let parsed = self.labels.with(|labels| {
                text::parse_next(text, cursor, format, &self.options, labels, &mut self.room)
            });
            match parsed {
                Ok(tree) => return Ok(tree.map(|tree| tree.edges().to_vec())),
                Err(error) => match error.cause {
                    Cause::EdgesFull => self.room = vec![Edge::default(); 2 * self.room.len()],
                    Cause::LabelsFull => self.labels.grow()?,
                    _ => return Err(self.explain(error, format)),
                },
            }
        }
    }

    fn explain(&self, error: ParseError, format: Format) -> anyhow::Error {
        let notation = match format {
            Format::Bracket => "bracket notation",
            Format::Newick => "Newick",
            _ => "dot-bracket",
        };
        let guess = format!("read as {notation}; --format names another format");
        let rest = self.source.text.get(error.offset..).unwrap_or_default();
        let message = match (error.cause, rest.chars().next()) {
            (Cause::UnexpectedCharacter, Some(found)) => format!("unexpected {found:?} ({guess})"),
            (cause @ Cause::MissingStructure, _) => format!("{cause} ({guess})"),
            (cause @ Cause::CrossingPairs, _) => {
                format!("{cause}; --unpair-crossing reads such pairs as unpaired bases")
            }
            (cause, _) => cause.to_string(),
        };
        self.source.error(error.offset, message)
    }
}
