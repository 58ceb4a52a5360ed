//! A tree's vertices in the order in which a growing forest takes them in, with their levels.

use super::{Tour, Vertex};
use crate::base::Side;
use crate::base::arena::{Arena, plain};
use crate::base::error::Stop;
use crate::base::slices::Slice;

#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Closing {
    pub vertex: Vertex,
    /// Twice the vertex's level, less 1 if it is a keyroot other than the root.
    rank: u32,
}

plain!(Closing = 2 * 4);

impl Closing {
    /// All vertices for a forest that grows on `side`. The root is last.
    pub fn list<'a>(tour: &Tour, side: Side, arena: &mut Arena<'a>) -> Result<&'a [Self], Stop> {
        let edges = tour.edge_count();
        let closings = arena.array::<Self>(edges + 1)?;
        let place = |vertex: Vertex| match side {
            // Of the darts before the vertex's forest, one goes down each edge up to its own.
            Side::Right => tour.inside(vertex).start.0 - vertex.0 + tour.below(vertex),
            Side::Left => edges - vertex.0,
        };
        for vertex in tour.edges().map(|edge| edge.lower()) {
            let outer_level = closings.at(place(tour.parent(vertex))).level();
            let rank = 2 * outer_level + u32::from(!tour.comes_first(vertex, side));
            closings.put(place(vertex), Self { vertex, rank });
        }
        Ok(closings)
    }

    /// The level of the forest below the vertex.
    #[inline]
    pub fn level(self) -> u32 {
        self.rank.div_ceil(2)
    }

    /// The level of the forest that its edge is in.
    #[inline]
    pub fn outer_level(self) -> u32 {
        self.rank / 2
    }
}
