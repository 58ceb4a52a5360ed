//! The taxa that a NEXUS file defines.

use std::collections::HashSet;

use anyhow::Result;

use super::tokens::{Tokens, Word};
use crate::read::parser::{BYTES_PER_TEXT, Parser};

/// Where a block lists its taxa.
#[derive(Clone, Copy)]
pub(super) struct Definition<'a> {
    pub title: Option<Word<'a>>,
    /// After `TAXLABELS` or `MATRIX`.
    pub list: Tokens<'a>,
    /// `None` for `TAXLABELS`.
    matrix: Option<Shape>,
}

/// What `DIMENSIONS` and `FORMAT` say of a matrix.
#[derive(Clone, Copy, Default)]
struct Shape {
    taxa: Option<usize>,
    characters: Option<usize>,
    is_interleaved: bool,
    /// Each state is a word, and not one character.
    has_words: bool,
    has_unnamed_rows: bool,
}

/// The definitions of a whole file, in order. A fault ends the search, and is reported when the trees'
/// reader comes to it.
pub(super) fn definitions<'a>(
    mut tokens: Tokens<'a>,
    parser: &mut Parser,
) -> Result<Vec<Definition<'a>>> {
    let (mut found, mut title, mut shape) = (Vec::<Definition>::new(), None, Shape::default());
    while let Ok(Some(command)) = tokens.command() {
        let value = |key| tokens.value(key).ok().flatten();
        let is_set = |key| value(key).is_some_and(|next| !next.is("no"));
        let mut define = |matrix| {
            found.push(Definition {
                title,
                list: tokens,
                matrix,
            });
            parser.charge(2 * size_of::<Definition>(), tokens.offset)
        };
        match &*command.written.to_ascii_lowercase() {
            "#nexus" => continue,
            "begin" => (title, shape) = (None, Shape::default()),
            "title" => title = { tokens }.word().ok().flatten(),
            "dimensions" => {
                let number = |key| value(key)?.written.parse().ok();
                (shape.taxa, shape.characters) = (number("ntax"), number("nchar"));
            }
            "format" => {
                shape.is_interleaved = is_set("interleave");
                shape.has_words =
                    is_set("tokens") || value("datatype").is_some_and(|t| t.is("continuous"));
                shape.has_unnamed_rows = is_set("transpose") || is_set("nolabels");
            }
            "taxlabels" => define(None)?,
            "matrix" => define(Some(shape))?,
            _ => {}
        }
        if tokens.skip_command().is_err() {
            break;
        }
    }
    // A matrix may list the taxa of TAXLABELS in another order, which does not number them.
    if found.iter().any(Definition::is_taxlabels) {
        found.retain(Definition::is_taxlabels);
    }
    Ok(found)
}

impl<'a> Definition<'a> {
    pub fn is_taxlabels(&self) -> bool {
        self.matrix.is_none()
    }

    /// The taxa in order, or `None` if the rows of a matrix cannot be told apart.
    pub fn names(&self, parser: &mut Parser) -> Result<Option<Vec<Word<'a>>>> {
        let (mut tokens, mut names, mut seen) = (self.list, Vec::new(), HashSet::new());
        let shape = self.matrix.unwrap_or_default();
        // The states that the row still lacks, and the open brackets of a state with several values.
        let (mut due, mut depth) = (0_usize, 0_usize);
        while let Some(word) = tokens.word()? {
            let is_name = match (self.matrix, shape.characters) {
                (None, _) => true,
                (_, Some(_)) if !shape.is_interleaved => due == 0 && depth == 0,
                _ => (word.starts_line || names.is_empty()) && !seen.contains(word.written),
            };
            if is_name {
                parser.charge(4 * BYTES_PER_TEXT + word.written.len(), tokens.offset)?;
                seen.insert(word.written);
                names.push(word);
                due = shape.characters.unwrap_or(0);
                continue;
            }
            let states = word.written.chars().filter(|&symbol| {
                let was_outside = depth == 0;
                depth += usize::from(matches!(symbol, '(' | '{'));
                depth = depth.saturating_sub(usize::from(matches!(symbol, ')' | '}')));
                was_outside
            });
            let states = states.count();
            due = due.saturating_sub(if shape.has_words {
                states.min(1)
            } else {
                states
            });
        }
        let is_clear = !shape.has_unnamed_rows && shape.taxa.is_none_or(|taxa| taxa == names.len());
        Ok(is_clear.then_some(names))
    }
}
