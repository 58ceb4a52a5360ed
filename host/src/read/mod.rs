//! From files to trees and costs.

mod budget;
mod cost_file;
mod document;
mod edge_list;
mod encodings;
mod foreign;
mod format;
mod label_checks;
mod names;
mod nexus;
mod notation;
mod parser;
mod rna;
mod source;
mod table;

use std::path::Path as FilePath;
use std::str::FromStr;

use anyhow::{Result, ensure};
pub use encoding_rs::Encoding;
use urted::text::ParseOptions;

pub use crate::origin::Features;
use crate::{CostRules, Error, ErrorKind, Labels, Operation, Origin, Tree};
use budget::Budget;
pub use document::path::Path;
pub(crate) use document::path::paths;
use document::{json, xml};
pub use encodings::encoding;
pub use format::Format;
use label_checks::LabelUse;
use parser::{Draft, Parser};
use source::Source;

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
    /// Newick: read `_` as a blank in a label without quotes, as the standard does.
    pub underscores_as_blanks: bool,
    /// RNA: read crossing pairs as unpaired bases.
    pub unpair_crossing: bool,
    /// Stockholm: a tree for each sequence, in place of the consensus.
    pub each_sequence: bool,
    /// The cap on memory, in bytes. `None` is [`default_max_memory`](crate::default_max_memory).
    /// The text of a file and the trees of a collection may each take that much, or 16 MiB if it is less.
    pub max_memory: Option<usize>,
}

/// The trees of one file, or of several that are read as one: at least one tree.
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
///
/// ```
/// let read = urted_host::Reader::default().text("pets", "best = (cat,dog,fox); (cat,dog,owl);")?;
/// assert_eq!((read.trees.len(), read.trees[0].name()), (2, "best"));
/// # Ok::<(), urted_host::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Reader {
    options: ReadOptions,
    labels: Labels,
    label_use: LabelUse,
    has_read_stdin: bool,
}

impl Reader {
    /// A reader that numbers labels in `labels`.
    pub fn new(options: ReadOptions, labels: &Labels) -> Self {
        Self {
            options,
            labels: labels.clone(),
            label_use: LabelUse::default(),
            has_read_stdin: false,
        }
    }

    /// The trees of a file, of standard input for `-`, or of a directory as in [`Reader::files`].
    ///
    /// # Errors
    /// [`ErrorKind::Io`] if it cannot be read, and those of [`Reader::text`].
    pub fn file(&mut self, path: impl AsRef<FilePath>) -> Result<Collection, Error> {
        let path = path.as_ref();
        if is_directory(path) {
            return self.files([path]);
        }
        let source = self.open(path);
        (source.and_then(|source| self.collect(source))).map_err(Error::from_chain)
    }

    /// The trees of several files as one collection, in which a tree without a name takes its file's.
    /// A directory stands for its files that are not hidden, in the order of their names.
    ///
    /// # Errors
    /// As for [`Reader::file`], for the first file that fails.
    pub fn files(
        &mut self,
        paths: impl IntoIterator<Item = impl AsRef<FilePath>>,
    ) -> Result<Collection, Error> {
        let paths: Vec<_> = paths.into_iter().collect();
        let paths: Vec<&FilePath> = paths.iter().map(AsRef::as_ref).collect();
        self.collect_files(&paths).map_err(Error::from_chain)
    }

    /// The trees of a text, which messages call `name`.
    ///
    /// # Errors
    /// [`ErrorKind::Input`] if it is malformed or has no tree, and [`ErrorKind::Memory`] if it is past
    /// the limit that [`ReadOptions::max_memory`] sets.
    pub fn text(&mut self, name: &str, text: impl AsRef<[u8]>) -> Result<Collection, Error> {
        let source = Source::copy(name, text.as_ref(), self.options.encoding, self.budget());
        (source.and_then(|source| self.collect(source))).map_err(Error::from_chain)
    }

    /// The bytes of a file, pipe or device, unpacked if they are gzip, for one who needs to give them
    /// to [`Reader::text`] more than once.
    ///
    /// # Errors
    /// [`ErrorKind::Io`] if it cannot be read, and [`ErrorKind::Memory`] as soon as it passes
    /// [`Reader::input_limit`].
    pub fn bytes(&mut self, path: impl AsRef<FilePath>) -> Result<Vec<u8>, Error> {
        let mut budget = self.budget();
        budget.fit_address_space();
        let loaded = (self.claim(path.as_ref())).and_then(|()| Source::load(path.as_ref(), budget));
        loaded.map(|(_, bytes)| bytes).map_err(Error::from_chain)
    }

    /// The most bytes that one text may have, by [`ReadOptions::max_memory`].
    pub fn input_limit(&self) -> usize {
        self.budget().left()
    }

    /// The rows of a cost file. Comparisons are fastest if it is read before the trees.
    ///
    /// # Errors
    /// As for [`Reader::file`].
    pub fn costs(&mut self, path: impl AsRef<FilePath>) -> Result<CostRules, Error> {
        let mut source = self.open(path.as_ref()).map_err(Error::from_chain)?;
        source.tidy().map_err(Error::from_chain)?;
        let mut budget = self.budget();
        budget.fit_address_space();
        let rows = cost_file::read(&source, &mut self.labels.lock(), &mut budget);
        let (mut rules, mut labels) = (CostRules::new(&self.labels), Vec::new());
        for (operation, cost) in rows.map_err(Error::from_chain)? {
            rules.set(operation, cost)?;
            labels.extend(match operation {
                Operation::Delete(label) | Operation::Insert(label) => [label, label],
                Operation::Relabel(from, to) => [from, to],
            });
        }
        labels.sort_unstable();
        labels.dedup();
        (self.label_use.cost_files).push((source.name.to_string(), labels));
        Ok(rules)
    }

    /// The warnings that no single file shows, for when all are read: of labels that differ only in
    /// underscores and blanks, and of cost files whose labels are not those of the trees.
    pub fn label_warnings(&self) -> Vec<String> {
        self.label_use.warnings(&self.labels.lock())
    }

    /// For the Python package: counts a label among the trees', for [`Reader::label_warnings`].
    ///
    /// # Errors
    /// Those of [`Labels::intern`].
    #[doc(hidden)]
    pub fn note_label(&mut self, text: &str) -> Result<(), Error> {
        let (label, in_trees) = (
            self.labels.intern(text)? as usize,
            &mut self.label_use.in_trees,
        );
        in_trees.resize(in_trees.len().max(label + 1), false);
        in_trees[label] = true;
        Ok(())
    }

    fn collect(&mut self, mut source: Source) -> Result<Collection> {
        let mut draft = Draft::new(self.budget());
        self.add_trees(&mut source, None, &mut draft)?;
        Ok(draft.finish(source.name.to_string()))
    }

    fn collect_files(&mut self, paths: &[&FilePath]) -> Result<Collection> {
        let (mut draft, mut files) = (Draft::new(self.budget()), Vec::new());
        for path in paths {
            match is_directory(path) {
                true => files.extend(names::files_in(path, &mut draft.warnings)?),
                false => files.push(path.to_path_buf()),
            }
        }
        ensure!(!files.is_empty(), "there is no file to read");
        let mut only_trees = Vec::new();
        for (path, name) in files.iter().zip(names::of_files(&files)) {
            let (mut source, first_tree) = (self.open(path)?, draft.trees.len());
            self.add_trees(
                &mut source,
                Some(&*name).filter(|&name| name != "-"),
                &mut draft,
            )?;
            if draft.trees.len() == first_tree + 1 && name != "-" {
                only_trees.push((first_tree, name));
            }
        }
        names::after_files_where_shared(&mut draft.trees, only_trees);
        Ok(draft.finish(match paths {
            [path] => path.display().to_string(),
            _ => format!("the collection of {} files", files.len()),
        }))
    }

    fn add_trees(
        &mut self,
        source: &mut Source,
        name: Option<&str>,
        draft: &mut Draft,
    ) -> Result<()> {
        let format = (self.options.format).or_else(|| Format::recognize_document(&source.text));
        if !format.is_some_and(Format::is_document) {
            source.tidy()?;
        }
        let (source, format) = (&*source, format.or_else(|| Format::recognize(&source.text)));
        let format = format.ok_or_else(|| foreign::refusal(source))?;
        if source.text.len() > source::SMALL || name.is_some() {
            draft.budget.fit_address_space();
        }
        self.label_use.keeps_underscores |=
            matches!(format, Format::Newick | Format::Nexus) && !self.options.underscores_as_blanks;
        self.label_use.has_json |= format == Format::Json;
        let first_tree = draft.trees.len();
        let parser = &mut Parser {
            source,
            format,
            options: self.options.for_core(),
            each_sequence: self.options.each_sequence,
            default_name: name,
            labels: &self.labels,
            table: &mut self.labels.lock(),
            in_trees: &mut self.label_use.in_trees,
            draft,
            room: Vec::new(),
        };
        let read = read_trees(parser).and_then(|()| match parser.draft.trees.len() > first_tree {
            true => Ok(()),
            false => Err(source.has_no_tree()),
        });
        if self.options.format.is_some() {
            return read.map_err(|error| foreign::with_other_format(source, format, error));
        } else if format.is_document() {
            return read;
        }
        read.map_err(|error| foreign::with_hint(source, error))?;
        let likelier = match format {
            Format::Bracket if json::is_valid(&source.text) => {
                let has_members = source.text.contains('"');
                if !has_members {
                    self.label_use
                        .empty_braces
                        .get_or_insert_with(|| source.name.to_string());
                }
                has_members.then_some("JSON")
            }
            Format::Newick => notation::doubt_newick(parser, first_tree),
            _ => None,
        };
        if let Some(kind) = likelier {
            let format = format.name();
            let message = format!(
                "this looks like {kind}, but is read as {format}; --format {format} confirms that"
            );
            parser.warn(0, message);
        }
        Ok(())
    }

    fn open(&mut self, path: &FilePath) -> Result<Source> {
        self.claim(path)?;
        Source::open(path, self.options.encoding, self.budget())
    }

    fn claim(&mut self, path: &FilePath) -> Result<()> {
        if path.as_os_str() == "-" {
            ensure!(!self.has_read_stdin, "standard input can be read only once");
            self.has_read_stdin = true;
        }
        Ok(())
    }

    fn budget(&self) -> Budget {
        Budget::new(self.options.max_memory)
    }
}

/// The warning that [`Costs::Weights`](crate::Costs::Weights) calls for, if one of these trees has
/// lengths on only some of its edges.
pub fn missing_lengths<'a>(trees: impl IntoIterator<Item = &'a Origin>) -> Option<String> {
    let mut partial = trees.into_iter().filter(|tree| tree.missing_lengths > 0);
    let first = partial.next()?;
    let file = (first.file.as_ref()).map_or(String::new(), |file| format!("{file}, "));
    let others = match partial.count() {
        0 => String::new(),
        more => format!(", as in {more} more of the trees"),
    };
    Some(format!(
        "{file}tree {}: only some edges have lengths{others}; an edge without one weighs 1",
        first.name
    ))
}

fn is_directory(path: &FilePath) -> bool {
    path.as_os_str() != "-" && path.is_dir()
}

fn read_trees(parser: &mut Parser) -> Result<()> {
    match parser.format {
        Format::Bracket => notation::read_bracket(parser),
        Format::Newick => notation::read_newick(parser),
        Format::Nexus => nexus::read(parser),
        Format::EdgeList => edge_list::read(parser),
        Format::DotBracket => rna::dot_bracket::read(parser),
        Format::Ct | Format::Bpseq => rna::pair_table::read(parser),
        Format::Stockholm => rna::stockholm::read(parser),
        Format::St => rna::bprna::read(parser),
        Format::Fasta => rna::fasta::read(parser),
        Format::Json => json::read(parser),
        Format::Xml => xml::read(parser),
    }
}

impl ReadOptions {
    fn for_core(&self) -> ParseOptions {
        let mut options = ParseOptions::default();
        options.rooted = self.rooted;
        options.keep_root = self.keep_root;
        options.ignore_inner_labels = self.ignore_inner_labels;
        options.underscores_as_blanks = self.underscores_as_blanks;
        options.unpair_crossing = self.unpair_crossing;
        options
    }
}

/// Reads a text of exactly one tree, in any format, with the default [`ReadOptions`]. A comparison with
/// [`Options::rooted`](crate::Options::rooted) sees the root as written, as with [`ReadOptions::rooted`].
///
/// # Errors
/// Those of [`Reader::text`], and [`ErrorKind::Input`] if the text has several trees.
impl FromStr for Tree {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut reader = Reader::default();
        let tree = only_tree(reader.text("text", text)?)?;
        let has_root = matches!(
            tree.origin().format,
            Some(Format::Bracket | Format::Newick | Format::Nexus)
        );
        if !has_root {
            return Ok(tree);
        }
        reader.options.rooted = true;
        Ok(tree.with_rooted_form(only_tree(reader.text("text", text)?)?))
    }
}

fn only_tree(collection: Collection) -> Result<Tree, Error> {
    let [tree] = collection.trees.try_into().map_err(|trees: Vec<Tree>| {
        let message = format!("the text holds {} trees, not one", trees.len());
        Error::new(ErrorKind::Input, message)
    })?;
    Ok(tree)
}
