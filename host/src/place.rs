//! Where an edge lies, in the terms of the file that it came from.

use std::fmt;
use std::sync::Arc;

use urted::label;

use crate::Tree;
use crate::read::{Format, Path, paths};

/// Where an edge lies, in the terms of the file that it came from. Bases count from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// RNA: an unpaired base.
    Base(u32),
    /// RNA: a pair of bases.
    Pair(u32, u32),
    /// Newick: the name of a leaf.
    Leaf(Arc<str>),
    /// Newick: the first and last leaves below an inner node.
    Clade(Arc<str>, Arc<str>),
    /// Edge list: the names of the two ends, the one nearer the root first.
    Edge(Arc<str>, Arc<str>),
    /// JSON and XML: the way from the root. A key and its value have the same.
    Path(Path),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Base(base) => write!(f, "base {base}"),
            Self::Pair(first, last) => write!(f, "pair {first}-{last}"),
            Self::Leaf(name) => write!(f, "leaf {name:?}"),
            Self::Clade(first, last) => write!(f, "clade {first:?} to {last:?}"),
            Self::Edge(upper, lower) => write!(f, "edge {upper:?} to {lower:?}"),
            Self::Path(path) => write!(f, "at {:?}", path.to_string()),
        }
    }
}

/// One step of the walk round a tree.
#[derive(Clone, Copy)]
pub struct Dart {
    /// The edge's place in preorder.
    pub index: usize,
    pub is_down: bool,
}

impl Tree {
    /// The place of each edge, by [`Edge::number`](crate::Edge::number). `None` where the numbers
    /// are all there is, as in bracket notation.
    ///
    /// ```
    /// use urted_host::{Place, Tree};
    ///
    /// let hairpin: Tree = ".(.)".parse()?;
    /// assert_eq!(hairpin.places().unwrap(), [Place::Base(1), Place::Pair(2, 4), Place::Base(3)]);
    /// # Ok::<(), urted_host::Error>(())
    /// ```
    pub fn places(&self) -> Option<Vec<Place>> {
        if let Some(unsorted) = self.unsorted() {
            return unsorted.places();
        }
        let in_preorder = match self.origin().format? {
            Format::Newick | Format::Nexus => Some(self.clades()),
            Format::EdgeList => self.ends(),
            Format::Json | Format::Xml => Some(paths(self).into_iter().map(Place::Path).collect()),
            _ if !self.origin().is_rna() => None,
            _ => self.bases().map(|bases| {
                let place = |[first, last]: [u32; 2]| match first == last {
                    true => Place::Base(first),
                    false => Place::Pair(first, last),
                };
                bases.into_iter().map(place).collect()
            }),
        };
        let mut numbered: Vec<_> = self.edges().iter().zip(in_preorder?).collect();
        numbered.sort_by_key(|(edge, _)| edge.number);
        Some(numbered.into_iter().map(|(_, place)| place).collect())
    }

    /// The 2n steps round the tree, from rooting 0.
    pub(crate) fn walk(&self) -> Vec<Dart> {
        let edges = self.edges();
        let (mut darts, mut open) = (Vec::with_capacity(2 * edges.len()), Vec::new());
        for next in 0..edges.len() {
            darts.push(Dart {
                index: next,
                is_down: true,
            });
            open.push(next);
            let ends_here = |index: &mut usize| *index + edges[*index].descendants as usize == next;
            while let Some(index) = open.pop_if(ends_here) {
                darts.push(Dart {
                    index,
                    is_down: false,
                });
            }
        }
        darts
    }

    /// The first and last base of each edge in preorder, if the tree is an RNA structure.
    pub(crate) fn bases(&self) -> Option<Vec<[u32; 2]>> {
        let (mut bases, mut count) = (vec![[0; 2]; self.len()], self.origin().bases_before);
        for Dart { index, is_down } in self.walk() {
            let edge = &self.edges()[index];
            let passed = match (edge.label, edge.descendants) {
                (label::PAIRED, _) => 1,
                (label::UNPAIRED, 0) => u32::from(is_down),
                _ => return None,
            };
            count = count.checked_add(passed)?;
            bases[index][usize::from(!is_down)] = count;
        }
        Some(bases)
    }

    fn clades(&self) -> Vec<Place> {
        let edges = self.edges();
        let table = self.labels().lock();
        // In preorder, an edge's first leaf is the next leaf, and its last descendant is a leaf.
        let mut next_leaves: Vec<Arc<str>> = Vec::with_capacity(edges.len());
        for edge in edges.iter().rev() {
            let shared = next_leaves.last().filter(|_| edge.descendants > 0).cloned();
            next_leaves.push(shared.unwrap_or_else(|| table.text(edge.label).into()));
        }
        next_leaves.reverse();
        let leaf = |index: usize| Arc::clone(&next_leaves[index]);
        let place = |index: usize| match edges[index].descendants as usize {
            0 => Place::Leaf(leaf(index)),
            below => Place::Clade(leaf(index), leaf(index + below)),
        };
        (0..edges.len()).map(place).collect()
    }

    fn ends(&self) -> Option<Vec<Place>> {
        let names = self.origin().vertex_names.as_ref()?;
        let name = |vertex: u32| {
            names
                .get(vertex as usize)
                .map(|name| Arc::<str>::from(&**name))
        };
        let (mut places, mut path) = (Vec::new(), vec![name(0)?]);
        for Dart { index, is_down } in self.walk() {
            if is_down {
                let lower = name(self.edges()[index].vertex)?;
                places.push(Place::Edge(Arc::clone(path.last()?), Arc::clone(&lower)));
                path.push(lower);
            } else {
                path.pop();
            }
        }
        Some(places)
    }
}
