//! The core's modules import only those below them.

use std::fs;
use std::path::{Path, PathBuf};

/// The modules at the top of `core/src`, from the bottom.
const LAYERS: [&str; 13] = [
    "base",
    "tree",
    "cost",
    "rna",
    "text",
    "script",
    "kernel",
    "engine",
    "plan",
    "strings",
    "shortcuts",
    "compare",
    "collection",
];
const MOST_MODULES: usize = 14;

fn allowed(layer: &str) -> &'static [&'static str] {
    match layer {
        "kernel" => &["base", "kernel"],
        _ => &LAYERS[..=LAYERS.iter().position(|known| *known == layer).unwrap()],
    }
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap();
    entries.map(|entry| entry.unwrap().path()).collect()
}

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../core/src")
}

fn rust_files(path: &Path) -> Vec<PathBuf> {
    if path.is_dir() {
        return entries(path)
            .iter()
            .flat_map(|entry| rust_files(entry))
            .collect();
    }
    let is_rust = path.extension().is_some_and(|extension| extension == "rs");
    is_rust.then(|| path.to_owned()).into_iter().collect()
}

/// The words and punctuation of the code, without comments, so that doc links do not count.
fn tokens(source: &str) -> Vec<&str> {
    let is_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
    let mut tokens = Vec::new();
    for line in source.lines() {
        let mut rest = line.split("//").next().unwrap().trim_start();
        while let Some(first) = rest.chars().next() {
            let word = rest.find(|letter| !is_letter(letter)).unwrap_or(rest.len());
            let length = if rest.starts_with("::") {
                2
            } else {
                word.max(first.len_utf8())
            };
            tokens.push(&rest[..length]);
            rest = rest[length..].trim_start();
        }
    }
    tokens
}

/// The first name of a path, or of each path in a group.
fn first_names<'a>(path: &[&'a str]) -> Vec<&'a str> {
    let (mut names, mut nesting) = (Vec::new(), 0);
    if path[0] != "{" {
        return vec![path[0]];
    }
    for pair in path.windows(2) {
        nesting += i32::from(pair[0] == "{") - i32::from(pair[0] == "}");
        match (nesting, pair[0]) {
            (0, _) => break,
            (1, "{" | ",") if pair[1] != "}" => names.push(pair[1]),
            _ => {}
        }
    }
    names
}

/// What a module `depth` levels below the crate's root takes from that root, by `crate::` or by
/// enough `super::`.
fn names_from_root(source: &str, depth: usize) -> Vec<&str> {
    let (tokens, mut names) = (tokens(source), Vec::new());
    // The nesting of braces at which each open inline module began.
    let (mut nesting, mut inline) = (0, Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        if let ["mod", _, "{", ..] = tokens[at..] {
            inline.push(nesting);
        }
        nesting += i32::from(*token == "{") - i32::from(*token == "}");
        inline.pop_if(|began| *token == "}" && *began == nesting);
        for root in [
            vec!["crate", "::"],
            ["super", "::"].repeat(depth + inline.len()),
        ] {
            if let Some(path) = tokens[at..].strip_prefix(&root[..]) {
                names.extend(first_names(path));
            }
        }
    }
    names
}

#[test]
fn every_way_to_name_another_module_is_seen() {
    let source = "
        //! [`crate::comment`]
        use crate::one::Item;
        use crate::{two::{Inner, Other}, Exported,
            three::*,
        };
        use super::sibling;
        pub(crate) fn call() { super::super::four::call(); $crate::five!(); }
        mod inline { use super::super::sibling; use super::super::super::six; }
        use super::super::seven;
    ";
    let names = [
        "one", "two", "Exported", "three", "four", "five", "six", "seven",
    ];
    assert_eq!(names_from_root(source, 2), names);
}

#[test]
fn the_top_of_the_core_holds_its_layers_and_no_more() {
    let stem = |path: &PathBuf| path.file_stem().unwrap().to_str().unwrap().to_owned();
    let mut modules: Vec<_> = entries(&source_folder()).iter().map(stem).collect();
    modules.retain(|module| module != "lib");
    modules.sort();
    assert!(modules.len() <= MOST_MODULES, "{modules:?}");
    let mut layers = LAYERS;
    layers.sort();
    assert_eq!(modules, layers);
}

/// A name that `lib.rs` re-exports would hide its layer, so it is refused like any that is not allowed.
#[test]
fn imports_go_down_the_layers() {
    let (root, mut faults, mut imports) = (source_folder(), Vec::new(), 0);
    for layer in LAYERS {
        let files = [
            rust_files(&root.join(layer)),
            rust_files(&root.join(layer).with_extension("rs")),
        ];
        for file in files.concat().iter().filter(|file| file.exists()) {
            let path = file.strip_prefix(&root).unwrap();
            let depth = path.components().count() - usize::from(path.ends_with("mod.rs"));
            for name in names_from_root(&fs::read_to_string(file).unwrap(), depth) {
                imports += 1;
                if !allowed(layer).contains(&name) {
                    faults.push(format!("{} uses crate::{name}", path.display()));
                }
            }
        }
    }
    assert!(imports > 0, "no source was read");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
