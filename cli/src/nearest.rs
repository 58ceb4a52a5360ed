//! `urted nearest`: the k nearest trees to each query.

use std::fmt::Write;

use anyhow::Result;
use urted_host::search::{self, Found, Nearest};

use crate::args::NearestArgs;
use crate::job::Job;
use crate::listing::Listing;
use crate::output::{Output, tsv_cell};

pub fn run(args: &NearestArgs) -> Result<()> {
    let mut job = Job::new(&args.common)?;
    let queries = job.read_all(&args.query, args.text.then_some("QUERY"))?;
    let library = job.read_all(&args.file, None)?;
    let inputs = [&*args.query, &args.file, &args.common.costs];
    let output = Output::create(args.batch.output.as_deref(), inputs)?;

    let print = |found: Found, text: &mut String| {
        let query = tsv_cell(queries.trees[found.row].name());
        let name = tsv_cell(library.trees[found.column].name());
        writeln!(
            text,
            "{query}\t{name}\t{}",
            found.distance().unwrap_or_default()
        )
    };
    let wanted = Nearest::new(args.k.get());
    Listing::new(output, String::new()).run(&job, &args.batch, print, |options, each| {
        search::nearest(&queries.trees, &library.trees, wanted, options, each)
    })
}
