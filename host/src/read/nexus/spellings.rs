//! NEXUS ignores case in names, so each taxon takes one spelling.

use std::collections::{HashMap, HashSet};

use urted::{Edge, label};

use crate::labels::LabelTable;

/// The names of one set of taxa.
#[derive(Default)]
pub(super) struct Spellings {
    /// Files do have taxa that differ only in case, and those stay apart.
    exact: HashSet<u32>,
    by_lower_case: HashMap<String, u32>,
}

impl Spellings {
    pub fn add(&mut self, name: u32, table: &LabelTable) {
        if self.exact.insert(name) {
            let key = table.text(name).to_lowercase();
            self.by_lower_case.entry(key).or_insert(name);
        }
    }

    pub fn has(&self, name: u32) -> bool {
        self.exact.contains(&name)
    }

    /// The known name that is `name` but for its case.
    pub fn find(&self, name: u32, table: &LabelTable) -> Option<u32> {
        let other_case = || self.by_lower_case.get(&table.text(name).to_lowercase());
        self.exact.get(&name).or_else(other_case).copied()
    }

    /// Gives the leaves of a tree their known spellings, and learns the others, which it returns.
    pub fn unify(&mut self, edges: &mut [Edge], table: &LabelTable) -> Vec<u32> {
        let is_named = |edge: &Edge| edge.descendants == 0 && edge.label != label::EMPTY;
        let leaves = edges.iter().filter(|edge| is_named(edge));
        let mut unknown = Vec::new();
        if leaves.clone().all(|leaf| self.exact.contains(&leaf.label)) {
            return unknown;
        }
        let written: HashSet<u32> = leaves.map(|leaf| leaf.label).collect();
        for leaf in edges.iter_mut().filter(|edge| is_named(edge)) {
            match self.find(leaf.label, table) {
                Some(name) if name == leaf.label || !written.contains(&name) => leaf.label = name,
                _ => unknown.push(leaf.label),
            }
        }
        unknown.iter().for_each(|&name| self.add(name, table));
        unknown
    }
}
