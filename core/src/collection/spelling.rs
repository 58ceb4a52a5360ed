//! Trees as strings.
//!
//! A mapping between two trees aligns their tours, once B's is cut at the mapping's rooting. So the
//! edit distance of the strings bounds that of the trees from below. There are two spellings.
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
use crate::tree::{Edge, label};

/// Larger trees are not spelled: a comparison's own search for similar trees suits them better.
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

/// Whether the root has a single edge, so that the tour's last dart and its first are mates.
pub fn has_leaf_at_root(edges: &[Edge]) -> bool {
    let first = edges.first();
    first.is_some_and(|edge| edge.descendants as usize + 1 == edges.len())
}

/// Works out where each edge stands in the string, with no branch that depends on the shape.
pub struct Speller<'a> {
    /// How many edges end just before each edge. All are 0 between calls.
    endings: &'a mut [u32],
    /// How many edges of one symbol come before each edge.
    singles: &'a mut [u32],
}

impl<'a> Speller<'a> {
    pub const BYTES_PER_EDGE: u64 = 8;

    pub fn new(most_edges: u32, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        Ok(Self {
            endings: arena.array(most_edges + 1)?,
            singles: arena.array(most_edges + 1)?,
        })
    }

    /// Calls `place(edge, first, last)` with the places of each edge's symbols, and returns the length.
    #[inline]
    pub fn spell(
        &mut self,
        edges: &[Edge],
        spelling: Spelling,
        mut place: impl FnMut(u32, u32, u32),
    ) -> u32 {
        let mut singles = 0;
        if spelling == Spelling::Bases {
            for (edge, after) in edges.iter().zip(self.singles.iter_mut().skip(1)) {
                singles += u32::from(edge.descendants == 0);
                *after = singles;
            }
        }
        let mut down = 0;
        for (index, edge) in (0..).zip(edges) {
            down += self.endings.at(index);
            self.endings.put(index, 0);
            let end = index + edge.descendants + 1;
            self.endings.put(end, self.endings.at(end) + 1);
            let up = down + 2 * edge.descendants + 1;
            let (before, through) = match spelling {
                Spelling::Darts => (0, 0),
                Spelling::Bases => (self.singles.at(index), self.singles.at(end)),
            };
            place(index, down - before, up - through);
            down += 1;
        }
        self.endings.put(edges.len() as u32, 0);
        2 * edges.len() as u32 - singles
    }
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

    pub fn unpadded(&self) -> &[u8] {
        self.symbols.part(0, self.len())
    }
}

/// Writes the `symbols` of a tour that was cut at another rooting, with their new directions.
pub fn direct(symbols: &[u8], back: &[u32], directed: &mut [u8]) {
    let tour = symbols.iter().zip(back).zip(directed);
    for (place, ((&symbol, &back), directed)) in tour.enumerate() {
        *directed = symbol & !1 | u8::from(back as i32 <= place as i32);
    }
}
