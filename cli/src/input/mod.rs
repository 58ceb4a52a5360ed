//! From files to trees and costs.

mod cost_file;
mod edge_list;
mod labels;
mod nexus;
mod notation;
mod source;
mod table;

use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;

use anyhow::{Context, Result, ensure};
use urted::text::{Cursor, Format, ParseOptions};
use urted::{Edge, Tree};

use crate::args::{InputArgs, InputFormat};
pub use cost_file::{CostRules, Operation};
pub use labels::LabelTable;
use notation::Parser;
pub use source::Source;

/// A file may unpack to this many bytes, or to the memory cap if that is more.
const LEAST_TEXT_LIMIT: usize = 1 << 30;

/// One tree of a file. Its root is vertex 0.
pub struct Entry {
    /// Unique within the file, and never empty.
    pub name: String,
    edges: Vec<Edge>,
    /// Where each vertex lies, if the file says.
    pub points: Option<Vec<[f64; 2]>>,
}

impl Entry {
    fn new(name: &str, edges: Vec<Edge>) -> Self {
        Self {
            name: name.to_owned(),
            edges,
            points: None,
        }
    }

    pub fn tree(&self) -> Tree<'_> {
        Tree::new(&self.edges).expect("the edges come from a tree")
    }
}

/// The trees of one file: at least one.
pub struct Collection {
    /// What messages call the file.
    pub source: String,
    pub entries: Vec<Entry>,
}

impl Collection {
    pub fn trees(&self) -> Vec<Tree<'_>> {
        self.entries.iter().map(Entry::tree).collect()
    }

    /// The tree with this name or, failing that, with this number from 1.
    pub fn find(&self, key: &str) -> Result<&Entry> {
        let by_name = self.entries.iter().find(|entry| entry.name == key);
        let by_number = || self.entries.get(key.parse::<usize>().ok()?.checked_sub(1)?);
        let missing = || format!("there is no tree {key:?}: {}", self.summary());
        by_name.or_else(by_number).with_context(missing)
    }

    /// As `trees.nex holds 12 trees (best, second, third, ...)`.
    pub fn summary(&self) -> String {
        let count = self.entries.len();
        let mut names: Vec<&str> = self.entries.iter().take(4).map(|e| &*e.name).collect();
        if count > names.len() {
            names.push("...");
        }
        let noun = if count == 1 { "tree" } else { "trees" };
        let (source, names) = (&self.source, names.join(", "));
        format!("{source} holds {count} {noun} ({names})")
    }
}

/// Reads files into trees that share their labels.
pub struct Reader<'a> {
    args: &'a InputArgs,
    options: ParseOptions,
    text_limit: usize,
    has_read_stdin: bool,
    pub labels: LabelTable,
}

impl<'a> Reader<'a> {
    pub fn new(args: &'a InputArgs, rooted: bool, memory: usize) -> Self {
        let mut options = ParseOptions::default();
        options.rooted = rooted;
        options.keep_root = args.keep_root;
        options.ignore_inner_labels = args.ignore_inner_labels;
        options.unpair_crossing = args.unpair_crossing;
        Self {
            args,
            options,
            text_limit: memory.max(LEAST_TEXT_LIMIT),
            has_read_stdin: false,
            labels: LabelTable::new(),
        }
    }

    /// The trees in the file `argument` or, if `literal` gives it a name, in the argument itself.
    pub fn trees(&mut self, argument: &OsStr, literal: Option<&str>) -> Result<Collection> {
        let source = match literal {
            Some(name) => Source::decode(name, argument.as_encoded_bytes(), self.args.encoding)?,
            None => self.open(argument)?,
        };
        let mut parser = Parser::new(&source, self.options, &mut self.labels);
        let mut entries = match self.args.format {
            InputFormat::Bracket => read_notation(&mut parser, Format::Bracket),
            InputFormat::Newick => read_notation(&mut parser, Format::Newick),
            InputFormat::DotBracket => read_notation(&mut parser, Format::DotBracket),
            InputFormat::Nexus => nexus::read(&mut parser),
            InputFormat::EdgeList => edge_list::read(&source, parser.labels),
            InputFormat::Auto if nexus::detect(&source.text) => nexus::read(&mut parser),
            InputFormat::Auto if edge_list::detect(&source.text) => {
                edge_list::read(&source, parser.labels)
            }
            InputFormat::Auto => read_notation(&mut parser, Format::detect(source.text.as_bytes())),
        }?;
        ensure!(!entries.is_empty(), "{}: there is no tree", source.name);
        name_uniquely(&mut entries);
        Ok(Collection {
            source: source.name,
            entries,
        })
    }

    pub fn cost_rules(&mut self, path: &OsStr) -> Result<CostRules> {
        CostRules::read(&self.open(path)?, &mut self.labels)
    }

    fn open(&mut self, path: &OsStr) -> Result<Source> {
        if path == "-" {
            ensure!(!self.has_read_stdin, "standard input can be read only once");
            self.has_read_stdin = true;
        }
        Source::open(path, self.args.encoding, self.text_limit)
    }
}

fn read_notation(parser: &mut Parser, format: Format) -> Result<Vec<Entry>> {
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
