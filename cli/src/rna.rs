//! The answer of `urted distance` in bases, for RNA with its sequence, and alignments as files.

use std::fmt::{self, Write};

use anyhow::{Context, Result};
use clap::ValueEnum;
use serde_json::{Value, json};
use urted_host::{Alignment, Edit};

use crate::args::DistanceArgs;
use crate::json::number;
use crate::output::rounded;

#[derive(Clone, Copy, ValueEnum)]
pub enum AlignmentFormat {
    /// The two sequences with gaps
    Fasta,
    /// The sequences and the structures
    Stockholm,
}

impl AlignmentFormat {
    pub fn write(self, alignment: Option<&Alignment>, names: [&str; 2]) -> Result<String> {
        let alignment = alignment.context("there is no distance, so there is no alignment")?;
        let text = match self {
            Self::Fasta => alignment.fasta(names),
            Self::Stockholm => alignment.stockholm(names),
        };
        text.context("--alignment-format needs the sequences of both structures")
    }
}

/// The columns that have a base of each molecule: the two positions, and the two letters.
fn matches(alignment: &Alignment) -> impl Iterator<Item = ([u32; 2], [char; 2])> {
    let [a, b] = (alignment.sequences.each_ref()).map(|row| row.as_deref().unwrap_or_default());
    let columns = alignment.bases.iter().zip(a.chars().zip(b.chars()));
    columns.filter_map(|(&[a, b], letters)| Some(([a?, b?], letters.into())))
}

/// The lines of `--mapping` and `--script`.
pub fn write_text(text: &mut String, args: &DistanceArgs, alignment: &Alignment) -> fmt::Result {
    for ([a, b], [from, to]) in matches(alignment).filter(|_| args.mapping) {
        writeln!(text, "match {from}{a} with {to}{b}")?;
    }
    for edit in alignment.edits.iter().filter(|_| args.script) {
        writeln!(text, "{edit} (cost {})", rounded(edit.cost, 12))?;
    }
    Ok(())
}

/// The members of `--mapping` and `--script`. They are null without a distance.
pub fn add_json(object: &mut Value, args: &DistanceArgs, alignment: Option<&Alignment>) {
    if args.mapping {
        let pairs = |found| Value::from_iter(matches(found).map(|(bases, _)| bases));
        object["mapping"] = alignment.map(pairs).into();
    }
    if args.script {
        let edits = |found: &Alignment| Value::from_iter(found.edits.iter().map(edit));
        object["script"] = alignment.map(edits).into();
    }
}

fn edit(edit: &Edit) -> Value {
    json!({
        "operation": edit.kind.name(), "a": edit.a, "b": edit.b,
        "from": edit.from, "to": edit.to, "cost": number(edit.cost),
    })
}
