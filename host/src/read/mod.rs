//! From files to trees and costs.

mod cost_file;
mod edge_list;
mod nexus;
mod notation;
mod source;
mod table;

use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::path::Path;
use std::str::FromStr;

use anyhow::{Result, ensure};
pub use encoding_rs::Encoding;
use urted::Edge;
use urted::text::{self, Cursor, ParseOptions};

use crate::labels::LabelTable;
use crate::{CostRules, Error, ErrorKind, Labels, Origin, Tree};
use notation::Parser;
use source::Source;

/// A file may unpack to this many bytes, or to the memory cap if that is more.
const LEAST_TEXT_LIMIT: usize = 1 << 30;

/// The formats of trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `{a{b}{c}}`.
    Bracket,
    /// `(b,c)a;`.
    Newick,
    /// The TREES blocks of a NEXUS file.
    Nexus,
    /// `((..))`, with or without headers and sequences.
    DotBracket,
    /// Rows of vertices with coordinates, and of edges.
    EdgeList,
}

/// How to read. Start from [`ReadOptions::default`] and set fields.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// `None` goes by the content.
    pub format: Option<Format>,
    /// The encoding of files that are neither UTF-8 nor UTF-16.
    pub encoding: Option<&'static Encoding>,
    /// The trees will be compared with their roots, so keep those as written.
    pub rooted: bool,
    /// Newick: keep an unlabelled root with two children.
    pub keep_root: bool,
    /// Newick: ignore the labels of inner nodes.
    pub ignore_inner_labels: bool,
    /// RNA: read crossing pairs as unpaired bases.
    pub unpair_crossing: bool,
    /// The cap on memory, in bytes. `None` is [`default_max_memory`](crate::default_max_memory).
    pub max_memory: Option<usize>,
}

/// One tree as a format's reader gives it. Its root is vertex 0.
struct Entry {
    /// Unique within the file, and never empty.
    name: String,
    edges: Vec<Edge>,
    /// Where each vertex lies, if the file says.
    points: Option<Vec<[f64; 2]>>,
}

impl Entry {
    fn new(name: &str, edges: Vec<Edge>) -> Self {
        Self {
            name: name.to_owned(),
            edges,
            points: None,
        }
    }
}

/// The trees of one file: at least one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Collection {
    /// What messages call the file.
    pub source: String,
    /// The trees, whose names differ.
    pub trees: Vec<Tree>,
    /// What the user should know of the reading.
    pub warnings: Vec<String>,
}

/// Reads files into trees that share their labels.
#[derive(Debug, Default)]
pub struct Reader {
    options: ReadOptions,
    labels: Labels,
    has_read_stdin: bool,
}

impl Reader {
    /// A reader that numbers labels in `labels`.
    pub fn new(options: ReadOptions, labels: &Labels) -> Self {
        Self {
            options,
            labels: labels.clone(),
            has_read_stdin: false,
        }
    }

    /// The trees of a file, or of standard input for `-`.
    ///
    /// # Errors
    /// [`ErrorKind::Io`] if it cannot be read, and those of [`Reader::text`].
    pub fn file(&mut self, path: impl AsRef<Path>) -> Result<Collection, Error> {
        let source = self.open(path.as_ref().as_os_str());
        let trees = source.and_then(|source| self.trees(source));
        trees.map_err(Error::from_chain)
    }

    /// The trees of a text, which messages call `name`.
    ///
    /// # Errors
    /// [`ErrorKind::Input`] if it is malformed or has no tree.
    pub fn text(&mut self, name: &str, text: impl AsRef<[u8]>) -> Result<Collection, Error> {
        let source = Source::decode(name, text.as_ref(), self.options.encoding);
        let trees = source.and_then(|source| self.trees(source));
        trees.map_err(Error::from_chain)
    }

    /// The rows of a cost file. Comparisons are fastest if it is read before the trees.
    ///
    /// # Errors
    /// As for [`Reader::file`].
    pub fn costs(&mut self, path: impl AsRef<Path>) -> Result<CostRules, Error> {
        let source = self.open(path.as_ref().as_os_str());
        let rows = source.and_then(|source| cost_file::read(&source, &mut self.labels.lock()));
        let mut rules = CostRules::new(&self.labels);
        for (operation, cost) in rows.map_err(Error::from_chain)? {
            rules.set(operation, cost)?;
        }
        Ok(rules)
    }

    fn trees(&self, source: Source) -> Result<Collection> {
        let mut entries = self.entries(&source, &mut self.labels.lock())?;
        ensure!(!entries.is_empty(), "{}: there is no tree", source.name);
        name_uniquely(&mut entries);
        let trees = entries.into_iter().map(|entry| {
            let (name, points) = (entry.name, entry.points);
            Tree::new(entry.edges, &self.labels, Origin { name, points })
        });
        Ok(Collection {
            trees: trees.collect::<Result<_, _>>()?,
            source: source.name,
            warnings: Vec::new(),
        })
    }

    fn entries(&self, source: &Source, labels: &mut LabelTable) -> Result<Vec<Entry>> {
        let mut options = ParseOptions::default();
        options.rooted = self.options.rooted;
        options.keep_root = self.options.keep_root;
        options.ignore_inner_labels = self.options.ignore_inner_labels;
        options.unpair_crossing = self.options.unpair_crossing;
        let mut parser = Parser::new(source, options, labels);
        match self.options.format {
            Some(Format::Bracket) => read_notation(&mut parser, text::Format::Bracket),
            Some(Format::Newick) => read_notation(&mut parser, text::Format::Newick),
            Some(Format::DotBracket) => read_notation(&mut parser, text::Format::DotBracket),
            Some(Format::Nexus) => nexus::read(&mut parser),
            Some(Format::EdgeList) => edge_list::read(source, parser.labels),
            None if nexus::detect(&source.text) => nexus::read(&mut parser),
            None if edge_list::detect(&source.text) => edge_list::read(source, parser.labels),
            None => read_notation(&mut parser, text::Format::detect(source.text.as_bytes())),
        }
    }

    fn open(&mut self, path: &OsStr) -> Result<Source> {
        if path == "-" {
            ensure!(!self.has_read_stdin, "standard input can be read only once");
            self.has_read_stdin = true;
        }
        let cap = (self.options.max_memory).unwrap_or_else(crate::default_max_memory);
        Source::open(path, self.options.encoding, cap.max(LEAST_TEXT_LIMIT))
    }
}

/// Reads a text of exactly one tree, in any format, with the default [`ReadOptions`].
impl FromStr for Tree {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let trees = Reader::default().text("text", text)?.trees;
        let [tree] = trees.try_into().map_err(|trees: Vec<Tree>| {
            let message = format!("the text holds {} trees, not one", trees.len());
            Error::new(ErrorKind::Input, message)
        })?;
        Ok(tree)
    }
}

fn read_notation(parser: &mut Parser, format: text::Format) -> Result<Vec<Entry>> {
    let mut cursor = Cursor::default();
    let mut entries = Vec::new();
    while let Some(edges) = parser.next_tree(&mut cursor, format)? {
        // As in FASTA, the first word of a header is the name and the rest describes it.
        let header = String::from_utf8_lossy(cursor.name(parser.source.text.as_bytes()));
        let name = header.split_whitespace().next().unwrap_or_default();
        entries.push(Entry::new(name, edges));
    }
    Ok(entries)
}

/// A tree without a name is called by its number, and the repeats of `x` are `x#2`, `x#3` and so on.
fn name_uniquely(entries: &mut [Entry]) {
    let given: HashSet<String> = entries.iter().map(|entry| entry.name.clone()).collect();
    let mut uses: HashMap<String, usize> = HashMap::new();
    for (number, entry) in (1_usize..).zip(entries) {
        if entry.name.is_empty() {
            entry.name = number.to_string();
        }
        let stem = entry.name.clone();
        let count = uses.entry(stem.clone()).or_default();
        *count += 1;
        while *count > 1 {
            entry.name = format!("{stem}#{count}");
            if !given.contains(&entry.name) {
                break;
            }
            *count += 1;
        }
    }
}
