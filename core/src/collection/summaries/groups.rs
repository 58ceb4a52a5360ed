//! The collection as groups of equal trees, ranked by size.

use core::ops::Range;

use super::sketch::{COUNTERS, Sketch};
use crate::base::MAX_EDGES;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::hash::{mix_wide, probe};
use crate::base::slices::Slice;
use crate::compare::Prepared;
use crate::cost::Costs;
use crate::strings::spelling::Structure;
use crate::tree::Edge;

/// The end of a group's list of trees.
const END: u32 = u32::MAX;

/// What trees must share for a cost model to treat them alike, from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    Labels,
    LabelsAndWeights,
    /// A function sees the edges' numbers too, so every tree is a group of its own.
    Identity,
}

impl Likeness {
    fn of(costs: &Costs) -> Self {
        match costs {
            Costs::Unit | Costs::Rna | Costs::Table(_) => Self::Labels,
            Costs::Weights => Self::LabelsAndWeights,
            _ => Self::Identity,
        }
    }

    fn key(self, edge: &Edge) -> (u64, u64) {
        let weight = match self {
            Self::Labels => 0,
            _ => edge.weight.to_bits(),
        };
        let shape = u64::from(edge.descendants) << 32;
        (shape | u64::from(edge.label), weight)
    }

    fn hash(self, edges: &[Edge]) -> u64 {
        mix_wide(edges.iter().fold(1, |hash, edge| {
            let (shape, weight) = self.key(edge);
            mix_wide(hash ^ shape ^ weight.rotate_left(17))
        }))
    }

    fn holds(self, a: &[Edge], b: &[Edge]) -> bool {
        let mut edges = a.iter().zip(b);
        a.len() == b.len() && edges.all(|(a, b)| self.key(a) == self.key(b))
    }
}

/// The trees of a collection. Summaries need only their edges.
#[derive(Clone, Copy)]
pub enum Trees<'a> {
    /// Trees that are ready to be compared.
    Prepared(&'a [Prepared<'a>]),
    /// The edges of each [`Tree`](crate::Tree), for a caller who prepares only those it compares.
    Edges(&'a [&'a [Edge]]),
}

impl<'a> Trees<'a> {
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Prepared(trees) => trees.len(),
            Self::Edges(trees) => trees.len(),
        }
    }

    pub(crate) fn edges(self, tree: usize) -> &'a [Edge] {
        match self {
            Self::Prepared(trees) => trees.get(tree).map_or(&[], |tree| tree.tree().edges()),
            Self::Edges(trees) => trees.get(tree).copied().unwrap_or_default(),
        }
    }
}

/// A group is named by its *rank*: its place in the order of sizes.
#[derive(Clone, Copy)]
pub struct Groups<'a> {
    pub trees: Trees<'a>,
    likeness: Likeness,
    /// By tree: the first tree of its group, and the next.
    first_equal: &'a [u32],
    next_equal: &'a [u32],
    /// By rank.
    firsts: &'a [u32],
    pub sizes: &'a [u32],
    pub sketches: &'a [Sketch],
    structures: &'a [u32],
    /// By size: how many groups are smaller.
    smaller: &'a [u32],
    pub largest_label: Option<u32>,
    pub most_edges: u32,
}

impl<'a> Groups<'a> {
    /// Five words and a sketch for each tree, and a word for each size. The table that finds
    /// the groups lies where the sketches will.
    pub fn bytes_for(trees: u64, edges: u64) -> u64 {
        (5 * 4 + COUNTERS as u64) * trees + 4 * edges.min(MAX_EDGES as u64) + 128
    }

    pub fn new(
        trees: Trees<'a>,
        costs: &Costs,
        tick: &dyn Fn() -> Result<(), Stop>,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let likeness = Likeness::of(costs);
        let first_equal = arena.array::<u32>(trees.len() as u32)?;
        let count = find_equal(trees, likeness, first_equal, tick, &mut arena.scope())?;

        // Going backwards, a group's first tree collects the list of the later ones.
        let next_equal = arena.array::<u32>(trees.len() as u32)?;
        next_equal.fill(END);
        for tree in (0..trees.len() as u32).rev() {
            let first = first_equal.at(tree);
            if first != tree {
                next_equal.put(tree, next_equal.at(first));
                next_equal.put(first, tree);
            }
        }

        let (firsts, sizes) = (arena.array::<u32>(count)?, arena.array::<u32>(count)?);
        let structures = arena.array::<u32>(count)?;
        // A counting sort. Each size's end moves back to its start as its groups are placed.
        let leaders = (0..trees.len() as u32).filter(|&tree| first_equal.at(tree) == tree);
        let leaders = leaders.map(|tree| (tree, trees.edges(tree as usize).len() as u32));
        let most_edges = leaders.clone().fold(0, |most, (_, size)| size.max(most));
        let smaller = arena.array::<u32>(most_edges + u32::from(count > 0))?;
        for (_, size) in leaders.clone() {
            smaller.put(size, smaller.at(size) + 1);
        }
        let mut sum = 0;
        for end in &mut *smaller {
            sum += *end;
            *end = sum;
        }
        for (tree, size) in leaders.rev() {
            let rank = smaller.at(size) - 1;
            smaller.put(size, rank);
            firsts.put(rank, tree);
            sizes.put(rank, size);
        }

        let sketches = arena.array::<Sketch>(count)?;
        let mut largest_label = None;
        for (rank, (sketch, &first)) in (0..).zip(sketches.iter_mut().zip(&*firsts)) {
            tick()?;
            let edges = trees.edges(first as usize);
            *sketch = Sketch::of(edges);
            structures.put(rank, Structure::of(edges).0);
            largest_label = largest_label.max(edges.iter().map(|edge| edge.label).max());
        }
        Ok(Self {
            trees,
            likeness,
            first_equal,
            next_equal,
            firsts,
            smaller,
            most_edges,
            sizes,
            sketches,
            structures,
            largest_label,
        })
    }

    /// These groups if `costs` treat their trees alike. Otherwise each tree stands alone, ranked by
    /// its place and with no summaries: such costs have no filter.
    pub fn under(self, costs: &Costs) -> Self {
        if Likeness::of(costs) <= self.likeness {
            return self;
        }
        Self {
            first_equal: &[],
            next_equal: &[],
            firsts: &[],
            sizes: &[],
            sketches: &[],
            structures: &[],
            ..self
        }
    }

    pub fn count(&self) -> u32 {
        match self.firsts.len() {
            0 => self.trees.len() as u32,
            count => count as u32,
        }
    }

    /// The first tree of a group.
    pub fn first(&self, rank: u32) -> u32 {
        self.firsts.get(rank as usize).copied().unwrap_or(rank)
    }

    pub fn first_equal(&self, tree: usize) -> usize {
        let first = self.first_equal.get(tree);
        first.map_or(tree, |&first| first as usize)
    }

    /// `tree` and the later trees of its group, in order.
    pub fn members(&self, tree: usize) -> impl Iterator<Item = usize> + use<'a> {
        let next_equal = self.next_equal;
        core::iter::successors(Some(tree), move |&tree| {
            let next = next_equal.get(tree).filter(|&&next| next != END);
            next.map(|&next| next as usize)
        })
    }

    pub fn edges(&self, rank: u32) -> &'a [Edge] {
        self.trees.edges(self.first(rank) as usize)
    }

    pub fn size(&self, rank: u32) -> u32 {
        let size = self.sizes.get(rank as usize).copied();
        size.unwrap_or_else(|| self.edges(rank).len() as u32)
    }

    pub fn structure(&self, rank: u32) -> Structure {
        let word = self.structures.get(rank as usize);
        word.map_or(Structure::NONE, |&word| Structure(word))
    }

    /// The ranks of the trees whose size is within `indels` of `size`.
    pub fn near_in_size(&self, size: u32, indels: u32) -> Range<u32> {
        if self.sizes.is_empty() {
            return 0..self.count();
        }
        let below = |size: u32| {
            self.smaller
                .get(size as usize)
                .copied()
                .unwrap_or(self.count())
        };
        below(size.saturating_sub(indels))..below(size + indels + 1)
    }
}

/// Writes the first tree that each one equals, and returns the number of groups.
fn find_equal(
    trees: Trees,
    likeness: Likeness,
    first_equal: &mut [u32],
    tick: &dyn Fn() -> Result<(), Stop>,
    arena: &mut Arena,
) -> Result<u32, Stop> {
    // Open addressing. An entry has the low half of a hash, then a tree plus 1.
    let slots = 2 * trees.len() as u32;
    let table = arena.array::<u64>(slots)?;
    let mut count = 0;
    for (tree, first) in (0..).zip(first_equal) {
        tick()?;
        *first = tree;
        if likeness != Likeness::Identity {
            let edges = trees.edges(tree as usize);
            let hash = likeness.hash(edges);
            let other = |place| (table.at(place) as u32).checked_sub(1);
            let place = probe((hash >> 32) as u32, slots, |place| {
                let is_equal = |other| likeness.holds(edges, trees.edges(other as usize));
                other(place).is_none_or(|other| {
                    table.at(place) >> 32 == hash & 0xFFFF_FFFF && is_equal(other)
                })
            });
            *first = other(place).unwrap_or(tree);
            table.put(place, hash << 32 | u64::from(*first + 1));
        }
        count += u32::from(*first == tree);
    }
    Ok(count)
}
