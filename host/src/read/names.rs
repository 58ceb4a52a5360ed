//! The names of trees, and the files of a collection.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::Tree;

/// The repeats of `x` become `x#2`, `x#3` and so on, unless a tree has that name of its own.
pub(super) fn make_unique(trees: &mut [Tree]) {
    let mut uses: HashMap<&str, usize> = trees.iter().map(|tree| (tree.name(), 0)).collect();
    if uses.len() == trees.len() {
        return;
    }
    let mut numbers = Vec::with_capacity(trees.len());
    for name in trees.iter().map(Tree::name) {
        let is_free =
            |&number: &usize| number == 1 || !uses.contains_key(&*format!("{name}#{number}"));
        let number = (uses[name] + 1..).find(is_free).unwrap_or_default();
        uses.insert(name, number);
        numbers.push(number);
    }
    for (tree, number) in trees.iter_mut().zip(numbers).filter(|(_, n)| *n > 1) {
        tree.origin_mut().name += &format!("#{number}");
    }
}

/// Gives a tree its file's name if its own is shared. `only_trees` has the place of each tree that is
/// alone in its file, and that file's name.
pub(super) fn after_files_where_shared(trees: &mut [Tree], mut only_trees: Vec<(usize, String)>) {
    let mut uses: HashMap<&str, usize> = HashMap::new();
    uses.extend(
        only_trees
            .iter()
            .map(|&(place, _)| (trees[place].name(), 0)),
    );
    for tree in trees.iter() {
        uses.entry(tree.name()).and_modify(|count| *count += 1);
    }
    only_trees.retain(|&(place, _)| uses[trees[place].name()] > 1);
    for (place, name) in only_trees {
        trees[place].origin_mut().name = name;
    }
}

/// The files of a directory in the order of their names, without the hidden ones.
pub(super) fn files_in(directory: &Path, warnings: &mut Vec<String>) -> Result<Vec<PathBuf>> {
    let unreadable = || format!("cannot read {}", directory.display());
    let mut paths = Vec::new();
    for entry in fs::read_dir(directory).with_context(unreadable)? {
        let entry = entry.with_context(unreadable)?;
        if !entry.file_name().as_encoded_bytes().starts_with(b".") {
            paths.push(entry.path());
        }
    }
    paths.sort();
    for inner in paths.extract_if(.., |path| path.is_dir()) {
        let inner = inner.display();
        warnings.push(format!(
            "{inner} is a directory inside another, and is not read"
        ));
    }
    ensure!(!paths.is_empty(), "{} holds no file", directory.display());
    Ok(paths)
}

/// What each file's unnamed trees are called: its name without the extension or, where two files
/// share that, with it or even with the path.
pub(super) fn of_files(paths: &[PathBuf]) -> Vec<String> {
    let forms: [fn(&Path) -> &Path; 3] = [stem, file_name, |path| path];
    let shared = forms.map(|form| {
        let mut seen = HashSet::new();
        let names = paths.iter().map(|path| form(path));
        (names.filter(|name| !seen.insert(*name))).collect::<HashSet<_>>()
    });
    let name = |path: &PathBuf| {
        let own = (0..forms.len()).find(|&form| !shared[form].contains(forms[form](path)));
        forms[own.unwrap_or(0)](path).display().to_string()
    };
    paths.iter().map(name).collect()
}

fn file_name(path: &Path) -> &Path {
    path.file_name().map_or(path, Path::new)
}

fn stem(path: &Path) -> &Path {
    let shorter = path.file_stem().map_or(path, Path::new);
    match path.extension() {
        Some(extension) if extension == "gz" => stem(shorter),
        _ => shorter,
    }
}
