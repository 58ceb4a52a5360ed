//! What all commands share: the reader, the costs, the options and the memory cap.

use std::ffi::OsStr;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use urted_host::read::{Collection, ReadOptions};
use urted_host::{Algorithm, CostRules, Costs, Kernel, Labels, Options, Reader, Tree};

use crate::args::CommonArgs;

pub struct Job<'a> {
    args: &'a CommonArgs,
    reader: Reader,
    rules: Option<CostRules>,
}

impl<'a> Job<'a> {
    pub fn new(args: &'a CommonArgs) -> Result<Self> {
        let needs_root = matches!(
            args.algorithm.into(),
            Algorithm::Demaine | Algorithm::ZhangShasha
        );
        ensure!(
            args.rooted || !needs_root,
            "this algorithm is for rooted trees only: add --rooted, or choose another"
        );
        ensure!(
            Kernel::from(args.kernel).is_available(),
            "this processor lacks the kernel that --kernel names"
        );
        let mut reading = ReadOptions::default();
        reading.format = args.input.format.into();
        reading.encoding = args.input.encoding;
        reading.rooted = args.rooted;
        reading.keep_root = args.input.keep_root;
        reading.ignore_inner_labels = args.input.ignore_inner_labels;
        reading.underscores_as_blanks = args.input.underscores_as_blanks;
        reading.unpair_crossing = args.input.unpair_crossing;
        reading.max_memory = args.max_memory;
        let mut reader = Reader::new(reading, &Labels::new());
        let mut rules = None;
        if named_costs(&args.costs).is_none() {
            ensure!(
                args.costs == "-" || Path::new(&args.costs).exists(),
                "--costs takes unit, rna, weights or a file, and there is no file {}",
                args.costs.display()
            );
            rules = Some(reader.costs(&args.costs)?);
        }
        Ok(Self {
            args,
            reader,
            rules,
        })
    }

    pub fn options(&self) -> Options<'_> {
        let mut options = Options::default();
        options.rooted = self.args.rooted;
        options.mirror = self.args.mirror;
        let rules = self.rules.as_ref().map(Costs::Rules);
        options.costs = rules.or(named_costs(&self.args.costs)).unwrap_or_default();
        options.algorithm = self.args.algorithm.into();
        options.kernel = self.args.kernel.into();
        options.max_distance = self.args.max_distance;
        options.max_memory = self.args.max_memory;
        options
    }

    /// The trees in the file `argument` or, if `literal` gives it a name, in the argument itself.
    pub fn read(&mut self, argument: &OsStr, literal: Option<&str>) -> Result<Collection> {
        let collection = match literal {
            Some(name) => self.reader.text(name, argument.as_encoded_bytes()),
            None => self.reader.file(argument),
        }?;
        collection
            .warnings
            .iter()
            .for_each(|text| crate::output::warn(text));
        Ok(collection)
    }

    /// Reads trees that will all be compared.
    pub fn read_all(&mut self, argument: &OsStr, literal: Option<&str>) -> Result<Collection> {
        let collection = self.read(argument, literal)?;
        for tree in &collection.trees {
            self.check(&collection, tree)?;
        }
        Ok(collection)
    }

    /// Checks that every edge has a cost, and names the file of one that has none.
    pub fn check(&self, collection: &Collection, tree: &Tree) -> Result<()> {
        let checked = self.options().costs.check(tree);
        checked.with_context(|| format!("{}, tree {}", collection.source, tree.name()))
    }
}

fn named_costs(name: &OsStr) -> Option<Costs<'static>> {
    match name.to_str()? {
        "unit" => Some(Costs::Unit),
        "rna" => Some(Costs::Rna),
        "weights" => Some(Costs::Weights),
        _ => None,
    }
}
