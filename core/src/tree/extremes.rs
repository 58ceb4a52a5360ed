//! What sizes a workspace, read from the caller's array without any memory.

use super::Edge;

#[derive(Clone, Copy)]
pub struct Extremes {
    pub edges: u32,
    pub leaves: u32,
    /// The most vertices with several children in any one light subtree, however ties between
    /// heavy children are broken.
    pub light_branchings: u32,
}

impl Extremes {
    pub fn of(tree: &[Edge]) -> Self {
        let below = |index: usize| tree.get(index).map_or(0, |edge| edge.descendants as usize);
        let (mut leaves, mut most) = (0, 0);
        // The edges below the last vertex that is surely on the top heavy path; and the light
        // subtree that is being counted.
        let (mut forest, mut light_end, mut count) = (0..tree.len(), 0, 0);
        for index in 0..tree.len() {
            let size = below(index);
            leaves += u32::from(size == 0);
            if index >= light_end {
                count = 0;
                if forest.contains(&index) && 2 * (size + 1) > forest.len() {
                    forest = index + 1..index + 1 + size;
                } else {
                    light_end = index + 1 + size;
                }
            }
            count += u32::from(index < light_end && size > 0 && below(index + 1) + 1 < size);
            most = most.max(count);
        }
        Self {
            edges: tree.len() as u32,
            leaves,
            light_branchings: most,
        }
    }
}
