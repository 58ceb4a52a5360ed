//! `urted nearest`: the k nearest trees to each query.

use anyhow::Result;
use urted_host::search::{self, Nearest};

use crate::args::NearestArgs;
use crate::job::{Job, Source};
use crate::listing::{Lines, Listing};
use crate::names;

pub fn run(args: &NearestArgs) -> Result<()> {
    let mut job = Job::new(&args.common)?;
    let query = match args.text {
        true => Source::Text("QUERY", &args.query),
        false => Source::File(&args.query),
    };
    let library = (args.file.as_deref().map(Source::File)).unwrap_or(Source::Files(&args.files));
    let collections = job.read_all([query, library].into_iter())?;
    let [queries, library] = [0, 1].map(|side| &collections[side].trees);
    let (style, separator) = (args.output_format, args.output_format.separator());
    let output = job.output(args.batch.output.as_deref(), style.name())?;

    let (query_names, library_names) =
        (names::cells(queries, style)?, names::cells(library, style)?);
    let lines = Lines {
        names: [&query_names, &library_names],
        separator,
        normalized: args.normalized,
        both_strands: args.common.both_strands,
    };
    let print = |found, text: &mut String| lines.write(found, text);
    let mut wanted = Nearest::new(args.k.get());
    wanted.normalized = args.normalized;
    wanted.exclude_self = args.exclude_self;
    Listing::new(output, String::new()).run(&job, &args.batch, print, |options, each| {
        search::nearest(queries, library, wanted, options, each)
    })
}
