//! What the cost of each algorithm depends on in one tree's shape.

use super::{Tour, Vertex};
use crate::base::Side;
use crate::base::arena::{Arena, plain};
use crate::base::build::TIER_HEIGHTS;
use crate::base::error::Stop;
use crate::base::slices::Slice;

#[derive(Clone, Copy, Default)]
pub struct Profile {
    /// For each side, and each t: the edges below the keyroots whose level is a multiple of 2ᵗ.
    keyroot_edges: [[u64; TIER_HEIGHTS]; 2],
    /// The edges below the root and below each light edge, counting a chain as one.
    pub light_edges: u64,
    /// The vertices that have a heavy child and others.
    pub heavy_forks: u32,
    /// The edges with over an eighth of the tree on each side; and those of them that have siblings.
    pub central_edges: u32,
    pub central_forks: u32,
    /// The most vertices with several children on any path from the root.
    pub branching_depth: u32,
}

/// How many of a vertex's ancestors, itself included, are of each kind.
#[repr(C)]
#[derive(Clone, Copy, Default)]
struct Ancestry {
    keyroots: [u32; 2],
    light: u32,
    forks: u32,
}

plain!(Ancestry = 4 * 4);

impl Profile {
    pub fn new(tour: &Tour, arena: &mut Arena) -> Result<Self, Stop> {
        let arena = &mut arena.scope();
        let ancestries = arena.array::<Ancestry>(tour.edge_count() + 1)?;
        let mut profile = Self::default();
        for vertex in tour.vertices().skip(1) {
            let (parent, below) = (tour.parent(vertex), tour.below(vertex));
            let (mut ancestry, forest) = (ancestries.at(parent), tour.below(parent));
            // Here a child counts as heavy only with over half of the forest, which takes no search.
            let (is_forked, is_heavy) = (below + 1 < forest, 2 * (below + 1) > forest);
            profile.light_edges += u64::from(is_forked) * u64::from(ancestry.light + 1);
            profile.heavy_forks += u32::from(is_forked & is_heavy & (below > 0));
            let is_central = 8 * below.min(tour.edge_count() - 1 - below) > tour.edge_count();
            profile.central_edges += u32::from(is_central);
            profile.central_forks += u32::from(is_central & is_forked);
            ancestry.light += u32::from(!is_heavy);
            ancestry.forks += u32::from(is_forked);
            profile.branching_depth = profile.branching_depth.max(ancestry.forks);
            let sides = [Side::Right, Side::Left]
                .into_iter()
                .zip(&mut profile.keyroot_edges);
            for ((side, edges), level) in sides.zip(&mut ancestry.keyroots) {
                let is_keyroot = !tour.comes_first(vertex, side);
                *level += u32::from(is_keyroot);
                let zeros = (*level | 1 << (TIER_HEIGHTS - 1)).trailing_zeros() as usize;
                if let Some(edges) = edges.get_mut(zeros) {
                    *edges += u64::from(is_keyroot) * u64::from(below);
                }
            }
            ancestries.put(vertex, ancestry);
        }
        for edges in &mut profile.keyroot_edges {
            let mut sum = u64::from(tour.below(Vertex::ROOT));
            for edges in edges.iter_mut().rev() {
                sum += *edges;
                *edges = sum;
            }
        }
        Ok(profile)
    }

    /// The edges below the keyroots whose level is a multiple of `levels`, a power of two. A
    /// *keyroot* is the root, or a vertex that a forest growing on `side` does not meet first among
    /// its siblings. The *level* of a vertex counts the keyroots on its path, itself included but
    /// not the root.
    pub fn keyroot_edges(&self, side: Side, levels: u32) -> u64 {
        self.keyroot_edges[side as usize & 1].at(levels.trailing_zeros())
    }
}
