//! Sorting children, so that their order makes no difference.
//!
//! Seen from a vertex that does not depend on the order, the *centre*, each edge leads to an *arm*:
//! itself and all that lies beyond it. Arms are ranked from the lowest up, as in Aho, Hopcroft and
//! Ullman's test of isomorphism, and each vertex gets the cyclic order "the edge towards the centre,
//! then the arms by rank". The tree is then written from its own root again, so every edge keeps its
//! direction and only siblings change places.
//!
//! The centre of a rooted tree is its root. That of an unrooted tree is its centroid or, where there
//! are two, the middle of the edge between them, so that neither has to be chosen.

use std::cmp::Ordering;
use std::ops::Range;

use urted::Edge;

use crate::memory::check_room;
use crate::{Error, Tree};

/// More than sorting takes for an edge.
const BYTES_PER_EDGE: usize = 128;

impl Tree {
    /// This tree with the children of each vertex in an order that does not depend on the order that
    /// they had, so that trees which differ in nothing else are at distance 0. Unless `rooted`, they
    /// may have been rooted anywhere. For other trees the distance is then an upper bound on the
    /// unordered distance.
    ///
    /// Only siblings change places: the edges keep their numbers, features and [places](Self::places).
    ///
    /// ```
    /// use urted_host::{Comparer, Options, Tree};
    ///
    /// let a = "((cat,lynx),dog,(owl,hen));".parse::<Tree>()?.with_sorted_children(false)?;
    /// let b = "(hen,((lynx,cat),dog),owl);".parse::<Tree>()?.with_sorted_children(false)?;
    /// assert_eq!(Comparer::new().distance(&a, &b, &Options::default())?.distance(), Some(0.0));
    /// # Ok::<(), urted_host::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Memory`](crate::ErrorKind::Memory) if the system has too little.
    pub fn with_sorted_children(&self, rooted: bool) -> Result<Self, Error> {
        // Ranks come from the texts, since two tables may number them differently.
        let edges = self.form(rooted).edges();
        check_room(edges.len() * BYTES_PER_EDGE)?;
        let mut labels: Vec<u32> = edges.iter().map(|edge| edge.label).collect();
        labels.sort_unstable();
        labels.dedup();
        let table = self.labels().lock();
        labels.sort_unstable_by_key(|&label| table.text(label));
        drop(table);
        let mut ranks: Vec<(u32, u32)> = labels.into_iter().zip(0..).collect();
        ranks.sort_unstable();
        self.with_children_sorted_by(rooted, &mut |label| {
            ranks[ranks.partition_point(|&(other, _)| other < label)].1
        })
    }

    /// For Python, and no part of the interface: [`Tree::with_sorted_children`], with the labels in
    /// the order of their `rank`.
    #[doc(hidden)]
    pub fn with_children_sorted_by(
        &self,
        rooted: bool,
        rank: &mut dyn FnMut(u32) -> u32,
    ) -> Result<Self, Error> {
        let tree = self.form(rooted);
        check_room(tree.len() * BYTES_PER_EDGE)?;
        let mut sorter = Sorter::new(tree, rooted, rank);
        sorter.rank_arms();
        Ok(tree.rearranged(sorter.edges_in_order()))
    }
}

/// An edge is named by its index in preorder. So is the vertex below it, and the root by the count.
struct Sorter<'a> {
    tree: &'a Tree,
    /// By edge. The edge between two centroids has no arm, and its entry means nothing.
    arms: Vec<Arm>,
    /// The edges at each vertex in their cyclic order, from `starts[vertex]` on.
    around: Vec<u32>,
    starts: Vec<u32>,
    /// The edges that have arms, each after those further out.
    inwards: Vec<u32>,
    /// The centroids or the root, each with how many of its first edges lead to the other centroid.
    centres: Vec<(u32, usize)>,
}

#[derive(Clone, Copy, Default)]
struct Arm {
    /// The end of the edge that is further from the centre. The edge is the first at that vertex.
    far_end: u32,
    /// The edges on the longest way out from that end.
    height: u32,
    /// The ranks of the edge's own label, and of the least on a leaf of the arm.
    label: u32,
    least_leaf: u32,
    /// Equal for arms of equal shape and labels.
    class: u32,
    /// Equal if their features and weights are too. It orders arms by `class` first, so costs that
    /// ignore those still see equal trees.
    rank: u32,
}

impl<'a> Sorter<'a> {
    fn new(tree: &'a Tree, rooted: bool, rank: &mut dyn FnMut(u32) -> u32) -> Self {
        let (edges, root) = (tree.edges(), tree.len());
        let mut arms = vec![Arm::default(); root];
        let (mut around, mut starts) = (Vec::with_capacity(2 * root), Vec::with_capacity(root + 2));
        // The edges between the root and the centre, from the top down, and that between two centroids.
        let (mut approach, mut middle) = (Vec::new(), None);
        for vertex in 0..=root {
            let start = around.len();
            starts.push(start as u32);
            around.extend((vertex < root).then_some(vertex as u32));
            let (mut child, end) = match edges.get(vertex) {
                Some(edge) => (vertex + 1, vertex + 1 + edge.descendants as usize),
                None => (0, root),
            };
            while child < end {
                let below = edges[child].descendants as usize + 1;
                around.push(child as u32);
                (arms[child].label, arms[child].far_end) = (rank(edges[child].label), child as u32);
                if !rooted && 2 * below > root {
                    let last = around.len() - 1;
                    around.swap(start, last);
                    arms[child].far_end = vertex as u32;
                    match 2 * below == root + 1 {
                        true => middle = Some(child as u32),
                        false => approach.push(child as u32),
                    }
                }
                child += below;
            }
        }
        starts.push(around.len() as u32);
        approach.sort_unstable();
        let centres = match middle {
            Some(edge) => vec![(edge, 1), (arms[edge as usize].far_end, 1)],
            None => vec![(approach.last().copied().unwrap_or(root as u32), 0)],
        };
        let points_out = |&edge: &u32| arms[edge as usize].far_end == edge;
        let inwards = ((0..root as u32).rev().filter(points_out).chain(approach)).collect();
        Self {
            tree,
            arms,
            around,
            starts,
            inwards,
            centres,
        }
    }

    fn at(&self, vertex: u32) -> Range<usize> {
        self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize
    }

    /// The arms that start at the far end of `edge`.
    fn beyond(&self, edge: u32) -> impl Iterator<Item = &Arm> {
        let edges = &self.around[self.at(self.arms[edge as usize].far_end)][1..];
        edges.iter().map(|&edge| &self.arms[edge as usize])
    }

    /// Sorts the edges at `vertex`, but for the first `fixed`. Labels go before ranks, since an edit
    /// deep in an arm changes its rank, but rarely them.
    fn sort_at(&mut self, vertex: u32, fixed: usize) {
        let (edges, arms) = (self.at(vertex), &self.arms);
        self.around[edges][fixed..].sort_by_key(|&edge| {
            let arm = &arms[edge as usize];
            (arm.label, arm.least_leaf, arm.rank)
        });
    }

    fn rank_arms(&mut self) {
        let mut edges = std::mem::take(&mut self.inwards);
        for &edge in &edges {
            let height = self.beyond(edge).map(|arm| arm.height + 1).max();
            let least_leaf = self.beyond(edge).map(|arm| arm.least_leaf).min();
            let arm = &mut self.arms[edge as usize];
            (arm.height, arm.least_leaf) = (height.unwrap_or(0), least_leaf.unwrap_or(arm.label));
        }
        edges.sort_unstable_by_key(|&edge| self.arms[edge as usize].height);
        let (mut rest, mut class, mut rank) = (&mut edges[..], 0, 0);
        while let Some(&first) = rest.first() {
            let height = |&edge: &u32| self.arms[edge as usize].height;
            let count = rest.partition_point(|edge| height(edge) == height(&first));
            let level;
            (level, rest) = rest.split_at_mut(count);
            for &edge in &*level {
                self.sort_at(self.arms[edge as usize].far_end, 1);
            }
            level.sort_unstable_by(|&a, &b| {
                self.by_labels(a, b).then_with(|| self.by_numbers(a, b))
            });
            for (place, &edge) in level.iter().enumerate() {
                let previous = place.checked_sub(1).map(|place| level[place]);
                let twin = previous.filter(|&other| self.by_labels(other, edge).is_eq());
                class += u32::from(twin.is_none());
                rank += u32::from(twin.is_none_or(|twin| self.by_numbers(twin, edge).is_ne()));
                let arm = &mut self.arms[edge as usize];
                (arm.class, arm.rank) = (class, rank);
            }
        }
        for (vertex, fixed) in std::mem::take(&mut self.centres) {
            self.sort_at(vertex, fixed);
        }
    }

    fn by_labels(&self, a: u32, b: u32) -> Ordering {
        let label = |edge: u32| self.arms[edge as usize].label;
        let classes = |edge| self.beyond(edge).map(|arm| arm.class);
        (label(a).cmp(&label(b))).then_with(|| classes(a).cmp(classes(b)))
    }

    fn by_numbers(&self, a: u32, b: u32) -> Ordering {
        let numbers = |edge: u32| {
            let Edge { number, weight, .. } = self.tree.edges()[edge as usize];
            let features = self.tree.origin().features.as_ref();
            let features = features.map_or(&[][..], |features| features.of(number));
            (features.iter().copied().chain([weight])).map(ordered)
        };
        let ranks = |edge| self.beyond(edge).map(|arm| arm.rank);
        (numbers(a).cmp(numbers(b))).then_with(|| ranks(a).cmp(ranks(b)))
    }

    /// The preorder from the tree's own root, in which a vertex's children follow on from its parent.
    fn edges_in_order(&self) -> Vec<Edge> {
        let edges = self.tree.edges();
        let (mut sorted, mut pending) = (Vec::with_capacity(edges.len()), vec![edges.len() as u32]);
        while let Some(vertex) = pending.pop() {
            sorted.extend(edges.get(vertex as usize));
            let around = &self.around[self.at(vertex)];
            let (before, after) = match around.iter().position(|&edge| edge == vertex) {
                Some(parent) => (&around[..parent], &around[parent + 1..]),
                None => (around, &[][..]),
            };
            pending.extend(after.iter().chain(before).rev());
        }
        sorted
    }
}

/// An integer that is ordered as the number is, with -0 as 0 and all NaNs as one.
fn ordered(number: f64) -> i64 {
    let size = if number.is_nan() {
        i64::MAX
    } else {
        number.abs().to_bits() as i64
    };
    if number < 0.0 { -size } else { size }
}
