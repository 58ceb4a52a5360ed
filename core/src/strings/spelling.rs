//! The two ways to spell a tour, for counting edits.
//!
//! **Darts.** An edge is two symbols, one down and one up. An edit of the tree is two edits of the
//! string, each a deletion, an insertion or a substitution.
//!
//! **Bases**, for two *structures* under the RNA costs: trees whose leaves are exactly their `U`
//! edges, with `P` on all others. `U` is one symbol and `P` is two, as in dot-bracket notation, so to
//! delete or insert an edge costs its number of symbols. And some cheapest mapping relabels nothing.
//! For if a `P` is matched with a `U`, which is a leaf, then all on one side of the `P` is unmatched.
//! That side ends in a `U`, and matching it instead costs the same: 2 + 0 in place of 1 + 1. So the
//! distance is at least the deletions and insertions between the strings, with no factor of two.

use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::slices::Slice;
use crate::tree::{Direction, Edge, label};

/// Larger trees are not spelled: a comparison's corridor suits them better.
pub const MOST_EDGES: u32 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    Darts,
    Bases,
}

impl Spelling {
    /// The string edits that stand for one edit of a tree, or for a cost of 1 between structures.
    pub fn stretch(self) -> u32 {
        match self {
            Self::Darts => 2,
            Self::Bases => 1,
        }
    }

    /// The fewest edits of a tree, or the least cost, that stands for so many string edits.
    pub fn unstretched(self, string_edits: u32) -> u32 {
        match self {
            Self::Darts => string_edits - string_edits / 2,
            Self::Bases => string_edits,
        }
    }

    /// One of two things, by spelling.
    pub fn of<T>(self, [darts, bases]: [T; 2]) -> T {
        match self {
            Self::Darts => darts,
            Self::Bases => bases,
        }
    }
}

/// Whether and how a tree is a structure, in one word.
#[derive(Clone, Copy)]
pub struct Structure(pub u32);

impl Structure {
    pub const NONE: Self = Self(u32::MAX);
    /// The root has a single edge, a `P`: without the root, that is a leaf which is no `U`.
    const NEEDS_ROOT: u32 = 1 << 31;

    pub fn of(edges: &[Edge]) -> Self {
        let mut pairs = 0;
        for edge in edges {
            let is_pair = edge.descendants > 0;
            if edge.label != [label::UNPAIRED, label::PAIRED][usize::from(is_pair)] {
                return Self::NONE;
            }
            pairs += u32::from(is_pair);
        }
        let needs_root = pairs > 0 && has_leaf_at_root(edges);
        Self(pairs | if needs_root { Self::NEEDS_ROOT } else { 0 })
    }

    /// The number of `P` edges, if the tree is a structure in a comparison that is `rooted` or not.
    pub fn pairs(self, rooted: bool) -> Option<u32> {
        let holds = self.0 & Self::NEEDS_ROOT == 0 || rooted && self.0 != Self::NONE.0;
        holds.then_some(self.0 & !Self::NEEDS_ROOT)
    }
}

/// Whether the root has a single edge.
fn has_leaf_at_root(edges: &[Edge]) -> bool {
    let first = edges.first();
    first.is_some_and(|edge| edge.descendants as usize + 1 == edges.len())
}

/// A spelled tree, edge by edge.
#[derive(Clone, Copy)]
pub struct Outline<'a> {
    pub labels: &'a [u32],
    /// The place of an edge's first symbol in the low half, and of its last in the high half.
    pub places: &'a [u32],
    /// The number of symbols.
    pub len: u32,
}

impl Outline<'_> {
    /// The places of each edge's first and last symbols, in the tree or in its reflection.
    #[inline(always)]
    pub fn places(&self, direction: Direction) -> impl Iterator<Item = (u32, u32)> {
        self.places.iter().map(move |&both| match direction {
            Direction::Forward => (both & 0xFFFF, both >> 16),
            Direction::Mirrored => (self.len - 1 - (both >> 16), self.len - 1 - (both & 0xFFFF)),
        })
    }
}

/// Makes outlines, with no branch that depends on the shape.
pub struct Speller<'a> {
    /// For each place in the array of edges, the edges that end before it and then, for bases, the
    /// leaves before it.
    counts: &'a mut [u32],
    labels: &'a mut [u32],
    places: &'a mut [u32],
}

impl<'a> Speller<'a> {
    pub fn bytes_for(most_edges: u64) -> u64 {
        3 * 4 * most_edges + 8
    }

    pub fn new(most_edges: u32, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        Ok(Self {
            counts: arena.array(most_edges + 1)?,
            labels: arena.array(most_edges)?,
            places: arena.array(most_edges)?,
        })
    }

    pub fn spell(&mut self, edges: &[Edge], spelling: Spelling) -> Outline<'_> {
        let len = write(edges, spelling, self.counts, (self.labels, self.places));
        let size = edges.len() as u32;
        Outline {
            labels: self.labels.part(0, size),
            places: self.places.part(0, size),
            len,
        }
    }

    /// As [`spell`](Self::spell), into the caller's labels and places.
    pub fn spell_into(
        &mut self,
        edges: &[Edge],
        spelling: Spelling,
        room: (&mut [u32], &mut [u32]),
    ) {
        write(edges, spelling, self.counts, room);
    }
}

fn write(
    edges: &[Edge],
    spelling: Spelling,
    counts: &mut [u32],
    (labels, places): (&mut [u32], &mut [u32]),
) -> u32 {
    let counts = counts.get_mut(..=edges.len()).unwrap_or_default();
    counts.fill(0);
    for ((next, edge), label) in (1..).zip(edges).zip(labels) {
        let end = next + edge.descendants;
        counts.put(end, counts.at(end) + 1);
        *label = edge.label;
    }
    let (mut down, mut leaves) = (0, 0);
    for ((edge, count), both) in edges.iter().zip(&mut *counts).zip(&mut *places) {
        down += core::mem::replace(count, leaves);
        *both = down | (down + 2 * edge.descendants + 1) << 16;
        down += 1;
        leaves += u32::from(edge.descendants == 0);
    }
    let size = edges.len() as u32;
    if spelling == Spelling::Darts {
        return 2 * size;
    }
    // Each leaf loses its second symbol.
    counts.put(size, leaves);
    for ((index, edge), both) in (0..).zip(edges).zip(places) {
        *both -= counts.at(index) | counts.at(index + edge.descendants + 1) << 16;
    }
    2 * size - leaves
}

/// A spelled tree, read from some rooting.
#[derive(Clone, Copy, Default)]
pub struct Text<'a> {
    /// Twice a small number for the label, plus 1 for the last symbol of an edge. [`PADDING`] more
    /// bytes follow, so that eight can be read at a time.
    pub symbols: &'a [u8],
    /// How far back round the tour each symbol's mate is: 0 for an edge of one symbol. A symbol is
    /// the last of its edge if this is at most its place.
    pub back: &'a [u32],
}

pub const PADDING: u32 = 8;

impl Text<'_> {
    pub fn len(&self) -> u32 {
        self.back.len() as u32
    }

    /// Eight symbols from `start` on, the first in the low byte.
    #[inline]
    pub fn eight(&self, start: u32) -> u64 {
        let bytes = self
            .symbols
            .get(start as usize..)
            .and_then(<[u8]>::first_chunk);
        bytes.map_or(0, |&bytes| u64::from_le_bytes(bytes))
    }

    pub fn unpadded(&self) -> &[u8] {
        self.symbols.part(0, self.len())
    }
}
