//! The places of a document's edges, which follow from its labels.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use crate::Tree;
use crate::read::Format;

/// Where a node lies in a document. It displays as a JSON Pointer such as `/tags/0`, or for XML as a
/// path such as `/list/item[2]/@id`.
#[derive(Clone)]
pub struct Path {
    /// Those of the whole document, since its paths written out could take its size times its depth.
    steps: Arc<Vec<Step>>,
    last: usize,
}

/// What one edge adds to the path of the edge above it.
#[derive(Clone, Default)]
struct Step {
    parent: Option<usize>,
    text: Box<str>,
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let upwards = std::iter::successors(Some(self.last), |&step| self.steps[step].parent);
        let upwards: Vec<usize> = upwards.collect();
        (upwards.iter().rev()).try_for_each(|&step| f.write_str(&self.steps[step].text))
    }
}

impl fmt::Debug for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_string().fmt(f)
    }
}

impl PartialEq for Path {
    fn eq(&self, other: &Self) -> bool {
        self.to_string() == other.to_string()
    }
}

impl Eq for Path {}

/// The path of each edge of a JSON or XML document, in preorder.
pub(crate) fn paths(tree: &Tree) -> Vec<Path> {
    let (edges, table) = (tree.edges(), tree.labels().lock());
    let label = |index: usize| table.text(edges[index].label);
    let after = |index: usize| index + 1 + edges[index].descendants as usize;
    let mut steps = vec![Step::default(); edges.len()];
    for parent in std::iter::once(None).chain((0..edges.len()).map(Some)) {
        let (first, end) = parent.map_or((0, edges.len()), |index| (index + 1, after(index)));
        let within = |index: usize| (index < end).then_some(index);
        let children = std::iter::successors(within(first), |&child| within(after(child)));
        let mut children: Vec<usize> = children.collect();
        // The numbers keep the file's order where a caller has rearranged the children.
        children.sort_by_key(|&child| edges[child].number);
        let labels: Vec<&str> = children.iter().map(|&child| label(child)).collect();
        let texts = match tree.origin().format {
            Some(Format::Json) => json_steps(parent.map(label), &labels),
            _ => xml_steps(parent.map(label), &labels),
        };
        for (child, text) in children.into_iter().zip(texts) {
            let text = text.into();
            steps[child] = Step { parent, text };
        }
    }
    let steps = Arc::new(steps);
    let path = |last| Path {
        steps: Arc::clone(&steps),
        last,
    };
    (0..edges.len()).map(path).collect()
}

fn json_steps(parent: Option<&str>, children: &[&str]) -> Vec<String> {
    let step = |(index, label): (usize, &&str)| match (parent, label.strip_suffix(':')) {
        (_, Some(key)) => format!("/{}", key.replace('~', "~0").replace('/', "~1")),
        (Some("[]"), _) => format!("/{index}"),
        _ => String::new(),
    };
    children.iter().enumerate().map(step).collect()
}

fn xml_steps(parent: Option<&str>, children: &[&str]) -> Vec<String> {
    if parent.is_some_and(|label| label.starts_with('@')) {
        return vec![String::new(); children.len()];
    }
    let name = |label: &&str| {
        let local = label.rsplit(['}', '@']).next().unwrap_or_default();
        match label.as_bytes().first() {
            Some(b'"') => "text()".to_owned(),
            Some(b'@') => format!("@{local}"),
            _ => local.to_owned(),
        }
    };
    let names: Vec<String> = children.iter().map(name).collect();
    // For each name, how many siblings have it, and how many of those have had their step.
    let mut counts: HashMap<&str, (usize, usize)> = HashMap::new();
    for name in &names {
        counts.entry(name).or_default().0 += 1;
    }
    let mut steps = Vec::new();
    for name in &names {
        let (all, passed) = counts.entry(name).or_default();
        *passed += 1;
        steps.push(match all {
            1 => format!("/{name}"),
            _ => format!("/{name}[{passed}]"),
        });
    }
    steps
}
