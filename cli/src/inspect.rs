//! `urted inspect`: what is read from files.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use serde_json::{Value, json};
use urted_host::read::Format;
use urted_host::{Labels, Reader, Tree};

use crate::args::InspectArgs;
use crate::job::{Source, read_options};
use crate::output::{self, Output};
use crate::values::Style;
use crate::{json, names};

const HEADER: &str = "file\tname\tformat\tedges\tleaves\tbases\tlabels\tcommonest\n";
/// The table lists this many labels of a tree. JSON lists all.
const LISTED_LABELS: usize = 5;

/// A file that cannot be read does not stop the others.
pub fn run(args: &InspectArgs) -> Result<()> {
    let options = read_options(&args.input, args.rooted, args.max_memory);
    let sources =
        (args.file.iter().map(|file| Source::File(file))).chain(Source::files(&args.files));
    let (mut output, mut failures) = (Output::stdout(), 0);
    let mut opening = if args.json { "[" } else { HEADER };
    for source in sources {
        // A reader for each, so that warnings and the limit on input concern that one alone.
        let mut reader = Reader::new(options, &Labels::new());
        let collection = match source.read(&mut reader) {
            Ok(collection) => collection,
            Err(error) => {
                output::say(&error.to_string());
                failures += 1;
                continue;
            }
        };
        let warnings: Vec<String> = (collection.warnings.iter())
            .chain(&reader.label_warnings())
            .map(ToString::to_string)
            .collect();
        output.write(opening)?;
        if args.json {
            // The trees are written one by one, so that a large file takes no more memory.
            let [source, warnings] =
                [json!(collection.source), json!(warnings)].map(|v| json::text(&v));
            output.write(&format!(
                "{{\"source\":{source},\"warnings\":{warnings},\"trees\":["
            ))?;
            for (place, tree) in collection.trees.iter().enumerate() {
                let comma = if place == 0 { "" } else { "," };
                output.write(&format!(
                    "{comma}\n{}",
                    json::text(&Summary::new(tree).json())
                ))?;
            }
            output.write("\n]}")?;
        } else {
            for tree in &collection.trees {
                output.write(&Summary::new(tree).row())?;
            }
            warnings.iter().for_each(|warning| output::warn(warning));
        }
        opening = if args.json { "," } else { "" };
    }
    if opening == "," {
        output.write("]\n")?;
    }
    output.finish()?;
    ensure!(failures == 0, "{failures} of the inputs could not be read");
    Ok(())
}

struct Summary<'a> {
    tree: &'a Tree,
    file: &'a str,
    format: &'static str,
    /// Edges with no edge below them.
    leaves: usize,
    bases: Option<usize>,
    /// Each text with its count, the commonest first, and otherwise in the order of the file or,
    /// for a document, of the texts.
    labels: Vec<(String, usize)>,
}

impl<'a> Summary<'a> {
    fn new(tree: &'a Tree) -> Self {
        let mut counts: HashMap<u32, usize> = HashMap::new();
        for edge in tree.edges() {
            *counts.entry(edge.label).or_default() += 1;
        }
        let pairs = counts.get(&urted::label::PAIRED).copied().unwrap_or(0);
        let mut counts: Vec<(u32, usize)> = counts.into_iter().collect();
        // The order of a document's keys and attributes must not show.
        let is_document = matches!(tree.origin().format, Some(Format::Json | Format::Xml));
        let text = |label| is_document.then(|| tree.labels().text(label));
        counts.sort_by_cached_key(|&(label, count)| (std::cmp::Reverse(count), text(label), label));
        let with_text = |(label, count)| (tree.labels().text(label).unwrap_or_default(), count);
        Self {
            tree,
            file: tree.origin().file.as_deref().unwrap_or_default(),
            format: tree.origin().format.map_or("", |format| format.name()),
            leaves: tree
                .edges()
                .iter()
                .filter(|edge| edge.descendants == 0)
                .count(),
            bases: tree.origin().is_rna().then_some(tree.len() + pairs),
            labels: counts.into_iter().map(with_text).collect(),
        }
    }

    fn row(&self) -> String {
        let listed = self.labels.iter().take(LISTED_LABELS);
        let listed = listed.map(|(text, count)| match &**text {
            "" => format!("(empty) {count}"),
            text => format!("{text} {count}"),
        });
        let cells = [
            self.file.to_owned(),
            self.tree.name().to_owned(),
            self.format.to_owned(),
            self.tree.len().to_string(),
            self.leaves.to_string(),
            self.bases
                .map_or("NA".to_owned(), |bases| bases.to_string()),
            self.labels.len().to_string(),
            listed.collect::<Vec<_>>().join(", "),
        ];
        cells.map(|text| names::cell(&text, Style::Tsv)).join("\t") + "\n"
    }

    fn json(&self) -> Value {
        json!({
            "file": self.file,
            "name": self.tree.name(),
            "format": self.format,
            "edges": self.tree.len(),
            "leaves": self.leaves,
            "bases": self.bases,
            "sequence": self.tree.origin().sequence.as_deref(),
            "labels": self.labels.iter().cloned().collect::<Value>(),
        })
    }
}
