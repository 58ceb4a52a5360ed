//! `urted matrix`: all pairs.

use std::fmt::Write;

use anyhow::{Result, ensure};
use urted_host::read::Collection;
use urted_host::search::{self, Found, Shard};

use crate::args::{Layout, MatrixArgs};
use crate::job::Job;
use crate::listing::Listing;
use crate::output::{self, Output, tsv_cell};

pub fn run(args: &MatrixArgs) -> Result<()> {
    let layout = choose_layout(args)?;
    let mut job = Job::new(&args.common)?;
    let rows = job.read_all(&args.file, None)?;
    let other = args.file2.as_ref().map(|file| job.read_all(file, None));
    let other = other.transpose()?;
    let columns = other.as_ref().unwrap_or(&rows);
    let inputs = [&args.file, &args.common.costs].into_iter();
    let inputs = inputs.chain(&args.file2).map(|path| &**path);
    let output = Output::create(args.batch.output.as_deref(), inputs)?;

    let [row_names, column_names] = [&rows, columns].map(|side| names(side, layout));
    let (header, separator) = match layout {
        Layout::Phylip => (format!("{:5}\n", row_names.len()), ' '),
        Layout::Tsv => (format!("name\t{}\n", column_names.join("\t")), '\t'),
        Layout::Pairs => (String::new(), '\t'),
    };
    let print = |found: Found, text: &mut String| {
        let value = output::value(found.outcome, found.normalized.filter(|_| args.normalized));
        let (a, b) = (&row_names[found.row], &column_names[found.column]);
        if layout == Layout::Pairs {
            return value.map_or(Ok(()), |value| writeln!(text, "{a}\t{b}\t{value}"));
        }
        if found.column == 0 {
            text.push_str(a);
        }
        match value {
            Some(value) => write!(text, "{separator}{value}")?,
            None => write!(text, "{separator}NA")?,
        }
        if found.column + 1 == column_names.len() {
            text.push('\n');
        }
        Ok(())
    };
    let (rows, columns) = (&rows.trees, other.as_ref().map(|other| &other.trees[..]));
    let shard = args.shard.unwrap_or(Shard::WHOLE);
    Listing::new(output, header).run(&job, &args.batch, print, |options, each| match layout {
        Layout::Pairs => search::join(rows, columns, shard, options, each),
        _ => search::matrix(rows, columns, options, each),
    })
}

fn choose_layout(args: &MatrixArgs) -> Result<Layout> {
    let implied = args.shard.map_or(Layout::Tsv, |_| Layout::Pairs);
    let layout = args.output_format.unwrap_or(implied);
    ensure!(
        args.shard.is_none() || layout == Layout::Pairs,
        "--shard divides the pair list; use --output-format pairs"
    );
    if layout == Layout::Phylip {
        ensure!(args.file2.is_none(), "a PHYLIP matrix is of one file");
        ensure!(
            args.common.max_distance.is_none(),
            "a PHYLIP matrix has no missing values, so it takes no --max-distance"
        );
    }
    Ok(layout)
}

fn names(collection: &Collection, layout: Layout) -> Vec<String> {
    let written = |name: &str| match layout {
        Layout::Phylip => format!("{:10}", name.replace(char::is_whitespace, "_")),
        _ => tsv_cell(name).into_owned(),
    };
    let entries = collection.trees.iter();
    entries.map(|entry| written(entry.name())).collect()
}
