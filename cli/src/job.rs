//! What the commands share: the reader, the costs and the options.

use std::ffi::OsStr;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use urted_host::read::{self, Collection, Format, ReadOptions};
use urted_host::{Algorithm, Costs, Labels, Options, Reader, Tree};

use crate::args::{CommonArgs, InputArgs};
use crate::model::Model;
use crate::output::{self, Output};

const SEQUENCE_IGNORED: &str = "a sequence without a structure counts only by its length here; \
                                --costs rna-sequence compares the bases";

/// Where the trees of one collection come from.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    /// A file, a directory or `-`.
    File(&'a OsStr),
    Files(&'a [PathBuf]),
    /// What messages call an argument, and the argument, which is the text itself.
    Text(&'a str, &'a OsStr),
}

impl<'a> Source<'a> {
    /// The files after `--files`, if there are any.
    pub fn files(paths: &'a [PathBuf]) -> Option<Self> {
        (!paths.is_empty()).then_some(Self::Files(paths))
    }

    pub fn read(self, reader: &mut Reader) -> Result<Collection, urted_host::Error> {
        match self {
            Self::File(path) => reader.file(path),
            Self::Files(paths) => reader.files(paths),
            Self::Text(name, text) => reader.text(name, text.as_encoded_bytes()),
        }
    }
}

pub fn read_options(args: &InputArgs, rooted: bool, max_memory: Option<usize>) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.format = args.format;
    options.encoding = args.encoding;
    options.rooted = rooted;
    options.keep_root = args.keep_root;
    options.ignore_inner_labels = args.ignore_inner_labels;
    options.unpair_crossing = args.unpair_crossing;
    options.underscores_as_blanks = args.underscores_as_blanks;
    options.each_sequence = args.each_sequence;
    options.max_memory = max_memory;
    options
}

pub struct Job<'a> {
    args: &'a CommonArgs,
    reader: Reader,
    model: Model,
    /// The files and directories that were read.
    inputs: Vec<PathBuf>,
}

impl<'a> Job<'a> {
    pub fn new(args: &'a CommonArgs) -> Result<Self> {
        let needs_root = matches!(args.algorithm, Algorithm::Demaine | Algorithm::ZhangShasha);
        ensure!(
            args.rooted || !needs_root,
            "this algorithm is for rooted trees only: add --rooted, or choose another"
        );
        ensure!(
            args.kernel.is_available(),
            "this processor lacks the kernel that --kernel names"
        );
        let labels = Labels::new();
        let reading = read_options(&args.input, args.rooted, args.max_memory);
        let mut reader = Reader::new(reading, &labels);
        Ok(Self {
            args,
            model: Model::new(args, &mut reader, &labels)?,
            reader,
            inputs: Model::file(args).map(PathBuf::from).into_iter().collect(),
        })
    }

    pub fn options(&self) -> Options<'_> {
        let mut options = Options::default();
        options.rooted = self.args.rooted;
        options.mirror = self.args.mirror;
        options.both_strands = self.args.both_strands;
        options.costs = self.model.costs();
        options.algorithm = self.args.algorithm;
        options.kernel = self.args.kernel;
        options.max_distance = self.args.max_distance;
        options.max_memory = self.args.max_memory;
        options
    }

    /// Reads all the job's collections, and says what the user should know of them.
    pub fn read<'s>(
        &mut self,
        sources: impl Iterator<Item = Source<'s>>,
    ) -> Result<Vec<Collection>> {
        let mut collections = Vec::new();
        for source in sources {
            collections.push(source.read(&mut self.reader)?);
            match source {
                Source::File(path) => self.inputs.push(path.into()),
                Source::Files(paths) => self.inputs.extend_from_slice(paths),
                Source::Text(..) => {}
            }
        }
        let mut warnings: Vec<String> = (collections.iter().flat_map(|read| &read.warnings))
            .chain(&self.reader.label_warnings())
            .map(ToString::to_string)
            .collect();
        let origins = || (collections.iter().flat_map(|read| &read.trees)).map(Tree::origin);
        if let Costs::Weights = self.model.costs() {
            warnings.extend(read::missing_lengths(origins()));
        }
        if !matches!(self.model.costs(), Costs::RnaSequence(_))
            && origins().any(|origin| origin.format == Some(Format::Fasta))
        {
            warnings.push(SEQUENCE_IGNORED.to_owned());
        }
        // One file can be both collections.
        let mut seen = std::collections::HashSet::new();
        warnings.retain(|warning| seen.insert(warning.clone()));
        warnings.iter().for_each(|warning| output::warn(warning));

        let has_default_costs =
            self.args.costs.is_none() && matches!(self.model.costs(), Costs::Unit);
        if has_default_costs
            && io::stderr().is_terminal()
            && origins().any(|origin| origin.is_rna())
        {
            let shape = if self.args.rooted {
                "linear"
            } else {
                "a circle"
            };
            output::say(&format!(
                "reading RNA as {shape} under unit costs; RNAdistance's number is --rooted --costs rna, \
                 and --costs rna-sequence compares the sequences too"
            ));
        }
        if self.args.sort_children {
            for tree in collections.iter_mut().flat_map(|read| &mut read.trees) {
                *tree = tree.with_sorted_children(self.args.rooted)?;
            }
        }
        Ok(collections)
    }

    /// As [`Job::read`], for trees that will all be compared.
    pub fn read_all<'s>(
        &mut self,
        sources: impl Iterator<Item = Source<'s>>,
    ) -> Result<Vec<Collection>> {
        let collections = self.read(sources)?;
        for collection in &collections {
            for tree in &collection.trees {
                self.check(collection, tree)?;
            }
        }
        Ok(collections)
    }

    /// Checks that every edge has a cost, and names the file of one that has none.
    pub fn check(&self, collection: &Collection, tree: &Tree) -> Result<()> {
        let checked = self.options().costs.check(tree);
        let file = tree.origin().file.as_deref().unwrap_or(&collection.source);
        checked.with_context(|| format!("{file}, tree {}", tree.name()))
    }

    /// An output for `format` that replaces none of the files that were read.
    pub fn output(&self, path: Option<&Path>, format: &str) -> Result<Output> {
        Output::create(path, format, &self.inputs)
    }
}
