//! What every format's reader works with: the core's parsers in buffers that grow within the budget,
//! and the collection that its trees join.

use std::fmt::Display;

use anyhow::Result;
use urted::text::{self, Aside, Cause, Cursor, ParseError, ParseOptions};
use urted::{Edge, MAX_EDGES};

use super::budget::Budget;
use super::{Collection, Format, Source, names};
use crate::labels::LabelTable;
use crate::{Error, Labels, Origin, Tree};

/// About what a tree takes beside its edges and texts.
const BYTES_PER_TREE: usize = 288;
/// What a label or a cell takes beside its text.
pub(super) const BYTES_PER_TEXT: usize = 56;
/// A tree of more edges keeps the buffer that it was parsed in, and is not copied out of it.
const LARGE_TREE: usize = 1 << 16;

/// A collection while it is read.
pub(super) struct Draft {
    pub trees: Vec<Tree>,
    pub warnings: Vec<String>,
    pub budget: Budget,
    /// Whether any tree has a name other than its number.
    has_names: bool,
}

impl Draft {
    pub fn new(budget: Budget) -> Self {
        Self {
            trees: Vec::new(),
            warnings: Vec::new(),
            budget,
            has_names: false,
        }
    }

    pub fn finish(mut self, source: String) -> Collection {
        if self.has_names {
            names::make_unique(&mut self.trees);
        }
        Collection {
            source,
            trees: self.trees,
            warnings: self.warnings,
        }
    }
}

pub(super) struct Parser<'a> {
    pub source: &'a Source,
    pub format: Format,
    pub options: ParseOptions,
    /// [`ReadOptions::each_sequence`](super::ReadOptions::each_sequence).
    pub each_sequence: bool,
    /// What a tree without a name is called, if not by its number.
    pub default_name: Option<&'a str>,
    pub labels: &'a Labels,
    /// The locked table of `labels`.
    pub table: &'a mut LabelTable,
    /// By label, whether some tree has it.
    pub in_trees: &'a mut Vec<bool>,
    pub draft: &'a mut Draft,
    pub room: Vec<Edge>,
}

impl<'a> Parser<'a> {
    /// The edges of the source's tree at `cursor`, if there is one.
    pub fn next_tree(
        &mut self,
        cursor: &mut Cursor,
        notation: text::Format,
        asides: &mut impl Listener<'a>,
    ) -> Result<Option<Vec<Edge>>> {
        self.parse(&self.source.text, cursor, notation, asides, |offset| offset)
    }

    /// As [`Parser::next_tree`], for a text that was put together from the source. `place` says where
    /// a byte of it stands there.
    pub fn parse<'t>(
        &mut self,
        text: &'t str,
        cursor: &mut Cursor,
        notation: text::Format,
        asides: &mut impl Listener<'t>,
        place: impl Fn(usize) -> usize,
    ) -> Result<Option<Vec<Edge>>> {
        let (bytes, mut start) = (text.as_bytes(), cursor.offset);
        if self.room.is_empty() {
            self.room.resize(bytes.len().min(1024), Edge::default());
        }
        let length = loop {
            let known_labels = self.table.count();
            asides.restart();
            let listener = &mut |aside| match aside {
                Aside::Start(offset) => start = offset,
                aside => asides.hear(aside),
            };
            let (options, room) = (&self.options, &mut self.room[..]);
            let parsed = self.table.with(|labels| {
                text::parse_next_with(bytes, cursor, notation, options, labels, room, listener)
            });
            let length = parsed.map(|tree| tree.map(|tree| tree.len()));
            let new_labels = (self.table.count() - known_labels) as usize;
            self.charge(new_labels * BYTES_PER_TEXT, place(start))?;
            match length {
                Ok(None) => return Ok(None),
                Ok(Some(length)) => break length,
                Err(error) => match error.cause {
                    Cause::EdgesFull => self.grow_room(&bytes[start..], notation, place(start))?,
                    Cause::LabelsFull => self.grow_table(place(start))?,
                    _ => return Err(self.explain(error, place(error.offset))),
                },
            }
        };
        self.table.keep_sparse()?;
        if length < LARGE_TREE {
            return Ok(Some(self.room[..length].to_vec()));
        }
        let mut edges = std::mem::take(&mut self.room);
        edges.truncate(length);
        edges.shrink_to_fit();
        Ok(Some(edges))
    }

    /// The label of a text that stands at `offset`.
    pub fn intern(&mut self, text: &str, offset: usize) -> Result<u32> {
        let known = self.table.count();
        loop {
            match self.table.with(|labels| labels.intern(text.as_bytes())) {
                Some(label) if label < known => return Ok(label),
                Some(label) => {
                    return self
                        .charge(BYTES_PER_TEXT + text.len(), offset)
                        .map(|()| label);
                }
                None => self.grow_table(offset)?,
            }
        }
    }

    fn grow_table(&mut self, offset: usize) -> Result<()> {
        self.charge(2 * self.table.bytes(), offset)?;
        // One parse may fill the larger table before its labels can be charged.
        let coming = self.room.len().min(2 * self.table.count() as usize);
        if coming * BYTES_PER_TEXT > self.draft.budget.left() {
            return Err(self.refusal(offset));
        }
        self.table.grow()
    }

    fn grow_room(&mut self, tree: &[u8], notation: text::Format, offset: usize) -> Result<()> {
        let (old, nodes) = (std::mem::take(&mut self.room).len(), nodes(tree, notation));
        // A root and a vertex of degree two may still go.
        if nodes > MAX_EDGES + 2 {
            return Err(self.source.error(offset, Cause::TooManyEdges));
        }
        let affordable = self.draft.budget.left() / size_of::<Edge>();
        if affordable < nodes.max(old + 1) {
            return Err(self.refusal(offset));
        }
        let length = (nodes + 1).max(2 * old).min(affordable);
        let reserved = self.room.try_reserve_exact(length);
        reserved.map_err(|_| Error::out_of_memory())?;
        self.room.resize(length, Edge::default());
        Ok(())
    }

    fn explain(&self, error: ParseError, offset: usize) -> anyhow::Error {
        let notation = match self.format {
            Format::Bracket => "bracket notation",
            Format::Newick | Format::Nexus => "Newick",
            _ => "dot-bracket",
        };
        let guess = format!("read as {notation}; --format names another format");
        let (before, rest) = (self.source.text.split_at_checked(offset)).unwrap_or_default();
        let is_rna = notation == "dot-bracket";
        let message = match (error.cause, rest.chars().next()) {
            (Cause::UnexpectedCharacter, Some('.' | '(' | ')'))
                if is_rna && before.ends_with([' ', '\t']) =>
            {
                "a structure goes on after a blank; join strands with &, or give their sequence, \
                 and put each structure on a line of its own"
                    .to_owned()
            }
            (Cause::UnclosedBracket, Some(found)) if is_rna && found.is_alphabetic() => {
                format!("unexpected {found:?}: a letter opens a pair, and this one is never closed")
            }
            (Cause::UnexpectedCharacter, Some(found)) => format!("unexpected {found:?} ({guess})"),
            (cause @ Cause::MissingStructure, _) => format!("{cause} ({guess})"),
            (Cause::CrossingPairs, _) => return self.crossing(offset),
            (cause, _) => cause.to_string(),
        };
        self.source.error(offset, message)
    }

    pub fn crossing(&self, offset: usize) -> anyhow::Error {
        let cause = Cause::CrossingPairs;
        let message = format!("{cause}; --unpair-crossing reads such pairs as unpaired bases");
        self.source.error(offset, message)
    }

    /// The name that the next tree gets if its file calls it `name`, which may be empty.
    pub fn name(&mut self, name: &str) -> String {
        let name = Some(name).filter(|name| !name.is_empty());
        let name = name.or(self.default_name);
        self.draft.has_names |= name.is_some();
        name.map_or_else(|| (self.draft.trees.len() + 1).to_string(), str::to_owned)
    }

    /// Adds a tree that stands at `offset` to the collection. Its edges come from one of the core's
    /// builders, and its name from [`Parser::name`].
    pub fn add(&mut self, edges: Vec<Edge>, mut origin: Origin, offset: usize) -> Result<()> {
        let texts = origin.name.len() + origin.sequence.as_deref().map_or(0, str::len);
        let features = (origin.features.as_ref()).map_or(0, |all| size_of_val(all.values()));
        self.charge(
            BYTES_PER_TREE + size_of_val(&edges[..]) + texts + features,
            offset,
        )?;
        self.in_trees.resize(self.table.count() as usize, false);
        let mut highest_label = 0;
        for edge in &edges {
            self.in_trees[edge.label as usize] = true;
            highest_label = highest_label.max(edge.label);
        }
        if self.source.has_stray_bytes {
            let mut labels = edges.iter().map(|edge| self.table.text(edge.label));
            labels.try_for_each(|label| self.source.check_decoded(label))?;
            if origin.name.contains(char::REPLACEMENT_CHARACTER) {
                let message = format!("the name {:?} is not UTF-8; see --encoding", origin.name);
                self.warn(offset, message);
            }
        }
        (origin.file, origin.format) = (Some(self.source.name.clone()), Some(self.format));
        let tree = Tree::from_checked(edges, self.labels, highest_label, origin);
        self.draft.trees.try_reserve(1)?;
        self.draft.trees.push(tree);
        Ok(())
    }

    /// Takes `bytes` from the budget for what stands at `offset`.
    pub fn charge(&mut self, bytes: usize, offset: usize) -> Result<()> {
        let is_paid = self.draft.budget.take(bytes);
        is_paid.then_some(()).ok_or_else(|| self.refusal(offset))
    }

    /// An empty vector with room for `length` items, if the budget has that much left.
    pub fn buffer<T>(&self, length: usize, offset: usize) -> Result<Vec<T>> {
        self.afford(length.saturating_mul(size_of::<T>()), offset)?;
        let mut buffer = Vec::new();
        let reserved = buffer.try_reserve_exact(length);
        reserved.map_err(|_| Error::out_of_memory().at(self.source.place(offset)))?;
        Ok(buffer)
    }

    /// Checks that the budget has `bytes` left, for what is freed before the next tree.
    pub fn afford(&self, bytes: usize, offset: usize) -> Result<()> {
        let is_left = bytes <= self.draft.budget.left();
        is_left.then_some(()).ok_or_else(|| self.refusal(offset))
    }

    /// The error for passing the budget at `offset`.
    pub fn refusal(&self, offset: usize) -> anyhow::Error {
        let refusal = self.draft.budget.refusal("the trees up to here take");
        refusal.at(self.source.place(offset)).into()
    }

    /// Only a file's first few warnings are kept, since each takes a pass to find its line.
    pub fn warn(&mut self, offset: usize, message: impl Display) {
        const MOST_WARNINGS: usize = 8;
        let (name, warnings) = (&*self.source.name, &mut self.draft.warnings);
        let own = warnings.iter().rev().take_while(|w| w.starts_with(name));
        match own.count() {
            ..MOST_WARNINGS => warnings.push(format!("{}: {message}", self.source.place(offset))),
            MOST_WARNINGS => warnings.push(format!("{name}: further warnings are left out")),
            _ => {}
        }
    }
}

/// Hears what stands round a tree.
pub(super) trait Listener<'t> {
    /// Forgets what it has heard, since a parse starts or starts again.
    fn restart(&mut self) {}
    fn hear(&mut self, _: Aside<'t>) {}
}

impl Listener<'_> for () {}

/// About how many nodes the tree at the start of `text` has: enough to size its buffer in few steps,
/// and to refuse a huge one without any.
fn nodes(text: &[u8], notation: text::Format) -> usize {
    use text::Format::{Bracket, DotBracket, Newick};
    let (mut nodes, mut depth) = (usize::from(notation == Newick), 0_isize);
    let (mut bytes, mut previous) = (text.iter(), b'(');
    while let Some(byte) = bytes.next() {
        match (notation, byte) {
            (Bracket, b'\\') => _ = bytes.next(),
            (Newick, b'[') => _ = bytes.find(|&&byte| byte == b']'),
            (Newick, b'\'' | b'"') if b"(,) \t\n'\"".contains(&previous) => {
                _ = bytes.find(|&other| other == byte)
            }
            (Bracket, b'{') | (Newick, b'(') => (nodes, depth) = (nodes + 1, depth + 1),
            (Newick, b',') | (DotBracket, b'.' | b'(') => nodes += 1,
            (Bracket, b'}') | (Newick, b')') if depth > 1 => depth -= 1,
            (Bracket, b'}') | (Newick, b')' | b';') | (DotBracket, b'\n') => break,
            _ => {}
        }
        previous = *byte;
    }
    nodes
}
