//! The walk round a tree, from any rooting and in either direction.

use super::words::{NONE, Words, word};
use crate::tree::{Edge, Tree};

/// The steps of the walk from rooting 0: `2i` goes down the edge at index `i`, and `2i + 1` up.
#[derive(Clone, Copy)]
pub(crate) struct Tour<'a> {
    edges: &'a [Edge],
    darts: &'a [u32],
}

/// One step of a walk.
#[derive(Clone, Copy)]
pub(crate) struct Dart {
    /// The edge's place in the tree's array.
    pub index: u32,
    pub edge: Edge,
    /// Whether the step leads away from the tree's own root.
    pub down: bool,
    /// How many steps precede this one.
    pub time: u32,
    /// When the walk comes back over the edge, if it has yet to.
    pub returns: Option<u32>,
}

impl<'a> Tour<'a> {
    /// Takes two words of scratch an edge.
    pub fn new<'s: 'a>(tree: Tree<'a>, scratch: &mut &'s mut [u32]) -> Self {
        let mut darts = Words::take(scratch, 2 * tree.len(), NONE);
        let mut time = 0;
        for (index, edge) in (0..u32::MAX).zip(tree.edges()) {
            while darts.get(time) != NONE {
                time += 1;
            }
            darts.set(time, 2 * index);
            darts.set(time + 2 * edge.descendants + 1, 2 * index + 1);
        }
        Self {
            edges: tree.edges(),
            darts: darts.0,
        }
    }

    /// The walk that starts at `rooting`, one of the tree's.
    pub fn walk(self, rooting: u32, backwards: bool) -> impl Iterator<Item = Dart> + 'a {
        let len = self.darts.len() as u32;
        (0..len).filter_map(move |time| {
            let place = rooting + if backwards { len - 1 - time } else { time };
            let dart = word(self.darts, place.checked_sub(len).unwrap_or(place));
            let edge = *self.edges.get(dart as usize / 2)?;
            let down = (dart & 1 == 0) != backwards;
            let below = 2 * edge.descendants + 1;
            let returns = time + if down { below } else { len - below };
            Some(Dart {
                index: dart / 2,
                edge,
                down,
                time,
                returns: (returns < len).then_some(returns),
            })
        })
    }
}
