//! The spelled trees of a collection, side by side in the order of their ranks.
//!
//! Reading these in place of the caller's edges takes a third of the bytes and follows no pointer.

use super::groups::Groups;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::slices::Slice;
use crate::compare::Options;
use crate::cost::Costs;
use crate::strings::spelling::{MOST_EDGES, Outline, Speller, Spelling};

#[derive(Clone, Copy)]
pub struct Outlines<'a> {
    /// If this is bases, trees that are no structures are in darts all the same.
    pub spelling: Spelling,
    /// Whether a tree was taken for a structure with its root.
    pub rooted: bool,
    /// Where each tree's edges start, and the last one's end. The largest trees may be left out.
    starts: &'a [u32],
    labels: &'a [u32],
    places: &'a [u32],
}

impl<'a> Outlines<'a> {
    pub fn bytes_for(trees: u64, edges: u64) -> u64 {
        let speller = Speller::bytes_for(edges.min(MOST_EDGES.into()));
        edges
            .saturating_mul(8)
            .saturating_add(4 * trees + speller + 16)
    }

    /// Spells the trees of up to `most_edges` edges, as far as 32 bits count their edges.
    pub fn new(
        groups: &Groups,
        most_edges: u32,
        options: &Options,
        tick: &dyn Fn() -> Result<(), Stop>,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let sizes = groups.sizes.iter().take_while(|&&size| size <= most_edges);
        let ends = sizes.scan(0_u32, |end, &size| {
            *end = end.checked_add(size)?;
            Some(*end)
        });
        let count = ends.clone().count() as u32;
        let starts = arena.array::<u32>(count + 1)?;
        for (start, end) in starts.iter_mut().skip(1).zip(ends) {
            *start = end;
        }
        let structures = (0..count).filter_map(|rank| groups.structure(rank).pairs(options.rooted));
        let has_bases =
            matches!(options.costs, Costs::Rna) && 2 * structures.count() > count as usize;
        let empty = Self {
            spelling: if has_bases {
                Spelling::Bases
            } else {
                Spelling::Darts
            },
            rooted: options.rooted,
            starts,
            labels: &[],
            places: &[],
        };

        let labels = arena.array::<u32>(empty.starts.at(count))?;
        let places = arena.array::<u32>(empty.starts.at(count))?;
        let mut speller = Speller::new(groups.most_edges.min(most_edges), &mut arena.scope())?;
        for rank in 0..count {
            tick()?;
            let start = empty.starts.at(rank) as usize;
            let room = labels.get_mut(start..).zip(places.get_mut(start..));
            speller.spell_into(
                groups.edges(rank),
                empty.spelling_of(groups, rank),
                room.unwrap_or_default(),
            );
        }
        Ok(Self {
            labels,
            places,
            ..empty
        })
    }

    /// The trees of the ranks below this are here.
    pub fn count(&self) -> u32 {
        (self.starts.len() as u32).saturating_sub(1)
    }

    fn spelling_of(&self, groups: &Groups, rank: u32) -> Spelling {
        let is_structure = || groups.structure(rank).pairs(self.rooted).is_some();
        match self.spelling {
            Spelling::Bases if is_structure() => Spelling::Bases,
            _ => Spelling::Darts,
        }
    }

    /// A tree's outline, if it is here in this spelling.
    #[inline]
    pub fn get(&self, groups: &Groups, rank: u32, spelling: Spelling) -> Option<Outline<'a>> {
        if rank >= self.count() || self.spelling_of(groups, rank) != spelling {
            return None;
        }
        let (start, end) = (self.starts.at(rank), self.starts.at(rank + 1));
        let more = match spelling {
            Spelling::Darts => end - start,
            Spelling::Bases => groups.structure(rank).pairs(self.rooted)?,
        };
        Some(Outline {
            labels: self.labels.part(start, end),
            places: self.places.part(start, end),
            len: end - start + more,
        })
    }
}
