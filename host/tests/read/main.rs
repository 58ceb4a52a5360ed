//! What the reader makes of each format: trees, names, sequences, warnings and errors.

mod collections;
mod documents;
mod edge_lists;
mod fasta;
mod phylogenies;
mod rna;
mod sources;
mod warnings;

use urted_host::read::{Collection, ReadOptions};
use urted_host::{Edge, Error, Labels, Reader, Tree};

fn read_with(text: impl AsRef<[u8]>, set: fn(&mut ReadOptions)) -> Result<Collection, Error> {
    let mut options = ReadOptions::default();
    set(&mut options);
    Reader::new(options, &Labels::new()).text("f", text)
}

#[track_caller]
fn read(text: impl AsRef<[u8]>) -> Collection {
    read_with(text, |_| {}).unwrap()
}

#[track_caller]
fn assert_refused(text: impl AsRef<[u8]>, words: &str) {
    let message = read_with(text, |_| {}).unwrap_err().to_string();
    assert!(message.contains(words), "{message}\nlacks {words}");
}

/// RNA in dot-bracket, and any other tree in bracket notation without its root.
fn written(tree: &Tree) -> String {
    let ends = |edge: &Edge| match tree.labels().text(edge.label).unwrap() {
        label if !tree.origin().is_rna() => (format!("{{{label}"), "}"),
        label if label == "P" => ("(".to_owned(), ")"),
        _ => (".".to_owned(), ""),
    };
    let (mut text, mut open) = (String::new(), Vec::new());
    for (index, edge) in tree.edges().iter().enumerate() {
        let (opening, closing) = ends(edge);
        text += &opening;
        open.push((index + edge.descendants as usize, closing));
        while let Some((_, closing)) = open.pop_if(|(last, _)| *last == index) {
            text += closing;
        }
    }
    text
}

/// For each tree its name, the tree and its sequence if it has one.
fn summary(collection: &Collection) -> Vec<String> {
    let describe = |tree: &Tree| {
        let sequence = tree.origin().sequence.as_deref().unwrap_or_default();
        let line = format!("{} {} {sequence}", tree.name(), written(tree));
        line.trim_end().to_owned()
    };
    collection.trees.iter().map(describe).collect()
}
