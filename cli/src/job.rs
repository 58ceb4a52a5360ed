//! What all commands share: the reader, the costs, the options and the memory cap.

use std::ffi::OsStr;

use anyhow::{Context, Result, ensure};
use urted::{Algorithm, Kernel, Options};

use crate::args::CommonArgs;
use crate::costs::CostModel;
use crate::input::{Collection, Entry, Reader};
use crate::memory;

pub struct Job<'a> {
    args: &'a CommonArgs,
    pub reader: Reader<'a>,
    pub costs: CostModel,
    /// The cap on all workspaces together, in bytes.
    pub memory: usize,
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
        let memory = args.max_memory.unwrap_or_else(memory::default_cap);
        let mut reader = Reader::new(&args.input, args.rooted, memory);
        let costs = CostModel::load(&args.costs, &mut reader)?;
        Ok(Self {
            args,
            reader,
            costs,
            memory,
        })
    }

    pub fn options(&self) -> Options<'_> {
        let mut options = Options::default();
        options.rooted = self.args.rooted;
        options.mirror = self.args.mirror;
        options.costs = self.costs.costs();
        options.algorithm = self.args.algorithm.into();
        options.kernel = self.args.kernel.into();
        options.max_distance = self.args.max_distance;
        options
    }

    /// Reads trees that will all be compared: from a file, or from the argument if `literal`.
    pub fn read_all(&mut self, argument: &OsStr, literal: Option<&str>) -> Result<Collection> {
        let collection = self.reader.trees(argument, literal)?;
        for entry in &collection.entries {
            self.check(&collection, entry)?;
        }
        Ok(collection)
    }

    /// Checks that every edge has a cost, so that a long job does not fail near its end.
    pub fn check(&self, collection: &Collection, entry: &Entry) -> Result<()> {
        let checked = self.costs.check(entry.tree(), &self.reader.labels);
        checked.with_context(|| format!("{}, tree {}", collection.source, entry.name))
    }
}
