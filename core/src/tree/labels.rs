//! The different labels of a tree.

use super::{Edge, Source};
use crate::base::arena::{Arena, plain};
use crate::base::error::Stop;
use crate::base::hash::{mix, probe, table_size};
use crate::base::slices::Slice;

#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Tally {
    /// An edge that has the label.
    pub example: Source,
    /// How many have it; 0 in a free place of the table.
    pub count: u32,
}

plain!(Tally = 2 * 4);

#[derive(Clone, Copy, Default)]
pub struct LabelCounts<'a> {
    edges: &'a [Edge],
    table: &'a [Tally],
}

impl<'a> LabelCounts<'a> {
    pub const BYTES_PER_EDGE: usize = 2 * size_of::<Tally>();

    pub fn new(edges: &'a [Edge], arena: &mut Arena<'a>) -> Result<Self, Stop> {
        let table = arena.array::<Tally>(table_size(edges.len() as u32))?;
        for (example, edge) in (0..).map(Source).zip(edges) {
            let place = LabelCounts { edges, table }.place(edge.label);
            let count = table.at(place).count + 1;
            table.put(place, Tally { example, count });
        }
        Ok(Self { edges, table })
    }

    #[inline]
    fn place(&self, label: u32) -> u32 {
        probe(mix(0, label), self.table.len() as u32, |place| {
            let tally = self.table.at(place);
            tally.count == 0 || self.edges.at(tally.example).label == label
        })
    }

    /// One tally for each label.
    pub fn tallies(&self) -> impl Iterator<Item = Tally> + Clone {
        self.table.iter().copied().filter(|tally| tally.count > 0)
    }

    /// For each label: an edge that has it, and how many more of it there are here than in `other`.
    pub fn surplus(&self, other: &LabelCounts) -> impl Iterator<Item = (Source, u32)> {
        self.tallies().map(|Tally { example, count }| {
            let in_other = other.table.at(other.place(self.edges.at(example).label));
            (example, count.saturating_sub(in_other.count))
        })
    }
}
