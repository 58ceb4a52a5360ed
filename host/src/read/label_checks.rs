//! Warnings of labels that were probably meant to be equal.

use std::collections::HashMap;

use crate::labels::LabelTable;

/// What a reader has seen of labels, over all its files.
#[derive(Debug, Default)]
pub(super) struct LabelUse {
    /// By label, whether some tree has it.
    pub in_trees: Vec<bool>,
    /// Whether Newick was read with its underscores kept.
    pub keeps_underscores: bool,
    /// Whether JSON was read, and the first file of bracket notation that is JSON's `{}` too.
    pub has_json: bool,
    pub empty_braces: Option<String>,
    /// Each cost file's name and labels.
    pub cost_files: Vec<(String, Vec<u32>)>,
}

impl LabelUse {
    pub fn warnings(&self, table: &LabelTable) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.keeps_underscores {
            warnings.extend(self.underscore_twins(table));
        }
        if let Some(file) = self.empty_braces.as_ref().filter(|_| self.has_json) {
            warnings.push(format!(
                "{file}: {{}} is read as bracket notation, though other input is JSON; \
                 --format json makes it an empty object"
            ));
        }
        for (file, labels) in &self.cost_files {
            let unused = labels.iter().filter(|&&label| !self.occurs(label));
            let unused: Vec<&str> = unused.map(|&label| table.text(label)).collect();
            if unused.len() == labels.len() {
                warnings.push(format!(
                    "{file}: none of its labels occurs in the trees, so its rows change nothing"
                ));
            }
            if let Some(twins) = describe_twins(&unused, self.texts(table), str::to_lowercase) {
                warnings.push(format!(
                    "{file}: a label occurs in the trees only in another case, so its rows do not \
                     apply: {twins}"
                ));
            }
        }
        warnings
    }

    fn underscore_twins(&self, table: &LabelTable) -> Option<String> {
        let with_blank: Vec<&str> = self.texts(table).filter(|t| t.contains(' ')).collect();
        let others = self.texts(table).filter(|text| text.contains('_'));
        let twins = describe_twins(&with_blank, others, |text| text.replace('_', " "))?;
        Some(format!(
            "labels that differ only in underscores and blanks count as different: {twins}. \
             --underscores-as-blanks reads Newick's underscores as the standard does"
        ))
    }

    fn occurs(&self, label: u32) -> bool {
        self.in_trees.get(label as usize) == Some(&true)
    }

    fn texts<'t>(&self, table: &'t LabelTable) -> impl Iterator<Item = &'t str> {
        let labels = (0..table.count()).filter(|&label| self.occurs(label));
        labels.map(|label| table.text(label))
    }
}

/// Names the first of `others` that differs from one of `texts` but has its key, and counts the rest.
fn describe_twins<'t>(
    texts: &[&str],
    others: impl Iterator<Item = &'t str>,
    key: impl Fn(&str) -> String,
) -> Option<String> {
    texts.first()?;
    let by_key: HashMap<String, &str> = texts.iter().map(|&text| (key(text), text)).collect();
    let twins = others.filter_map(|other| Some((*by_key.get(&key(other))?, other)));
    let mut twins = twins.filter(|(text, other)| text != other);
    let (text, other) = twins.next()?;
    Some(match twins.count() {
        0 => format!("{text:?} and {other:?}"),
        more => format!("{text:?} and {other:?}, and {more} more"),
    })
}
