//! `urted matrix`: all pairs.

use std::fmt::Write;

use anyhow::{Result, ensure};
use urted_host::search::{self, Match, Shard};

use crate::args::MatrixArgs;
use crate::job::{Job, Source};
use crate::listing::{Lines, Listing};
use crate::values::Layout;
use crate::{names, output};

pub fn run(args: &MatrixArgs) -> Result<()> {
    let files = args.file.iter().chain(&args.file2);
    let sources: Vec<Source> = (files.map(|file| Source::File(file)))
        .chain(Source::files(&args.files))
        .collect();
    let mut job = Job::new(&args.common)?;
    let layout = choose_layout(args, sources.len(), &job)?;
    let collections = job.read_all(sources.into_iter())?;
    let output = job.output(args.batch.output.as_deref(), layout.style().name())?;

    let (rows, columns) = (
        &collections[0].trees,
        collections.get(1).map(|other| &other.trees[..]),
    );
    let row_names = names::cells(rows, layout.style())?;
    let column_names = columns
        .map(|columns| names::cells(columns, layout.style()))
        .transpose()?;
    let table = Table {
        layout,
        rows: &row_names,
        columns: column_names.as_ref().unwrap_or(&row_names),
    };
    let lines = Lines {
        names: [table.rows, table.columns],
        separator: layout.style().separator(),
        normalized: args.normalized,
        both_strands: args.common.both_strands,
    };
    let print = |found: Match, text: &mut String| {
        if layout.is_list() {
            return lines.write(found, text);
        }
        let value = output::value(found.outcome, found.normalized.filter(|_| args.normalized));
        table.write(text, found.a, found.b, value)
    };
    let shard = args.shard.unwrap_or(Shard::WHOLE);
    Listing::new(output, table.header()).run(&job, &args.batch, print, |options, each| match layout
        .is_list()
    {
        true => search::join(rows, columns, shard, options, each),
        false => search::matrix(rows, columns, options, each),
    })
}

fn choose_layout(args: &MatrixArgs, collections: usize, job: &Job) -> Result<Layout> {
    let implied = args.shard.map_or(Layout::Tsv, |_| Layout::Pairs);
    let layout = args.output_format.unwrap_or(implied);
    ensure!(
        args.shard.is_none() || layout.is_list(),
        "--shard divides the pair list; use --output-format pairs"
    );
    if layout.is_phylip() {
        ensure!(collections == 1, "a PHYLIP matrix is of one file");
        ensure!(
            args.common.max_distance.is_none(),
            "a PHYLIP matrix has no missing values, so it takes no --max-distance"
        );
    }
    if let Some(loss) = job.options().costs.triangle_warning() {
        ensure!(!layout.is_triangle(), "{loss}; use --output-format phylip");
    }
    Ok(layout)
}

struct Table<'a> {
    layout: Layout,
    rows: &'a [String],
    columns: &'a [String],
}

impl Table<'_> {
    fn header(&self) -> String {
        let separator = self.layout.style().separator();
        match self.layout {
            Layout::Pairs | Layout::PairsCsv => String::new(),
            Layout::Tsv | Layout::Csv => {
                format!("name{separator}{}\n", self.columns.join(separator))
            }
            _ => format!("{:5}\n", self.rows.len()),
        }
    }

    /// Appends a cell. Its value is `None` past the bound.
    fn write(
        &self,
        text: &mut String,
        row: usize,
        column: usize,
        value: Option<f64>,
    ) -> Result<()> {
        let separator = self.layout.style().separator();
        let (a, b) = (&self.rows[row], &self.columns[column]);
        ensure!(
            !self.layout.is_phylip() || value != Some(f64::INFINITY),
            "the costs allow no edit from {} to {}, and a PHYLIP matrix cannot say so; \
             use a large cost in place of inf, or --output-format tsv",
            a.trim_end(),
            b.trim_end()
        );
        if column == 0 {
            text.push_str(a);
        }
        match value {
            _ if self.layout.is_triangle() && column >= row => {}
            Some(value) => write!(text, "{separator}{value}")?,
            None => write!(text, "{separator}NA")?,
        }
        if column + 1 == self.columns.len() {
            text.push('\n');
        }
        Ok(())
    }
}
