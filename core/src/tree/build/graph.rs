//! The walk that turns cyclic lists of neighbours into edges in preorder.

use core::ops::Range;

use super::BuildError;
use super::words::{NONE, Words, word};
use crate::tree::Edge;

/// Vertex `v` owns the slots `offsets[v]..offsets[v + 1]`, one for each of its edges in cyclic order.
pub(super) struct Graph<'a> {
    pub offsets: &'a [u32],
    /// The vertex to which a slot leads. It exists.
    pub neighbour: &'a dyn Fn(u32) -> u32,
    /// The label, weight and number of the edge that has these slots at its upper and lower end.
    pub describe: &'a dyn Fn(u32, u32) -> Result<Edge, BuildError>,
}

pub(super) fn slots(offsets: &[u32], vertex: u32) -> Range<u32> {
    word(offsets, vertex)..word(offsets, vertex + 1)
}

impl Graph<'_> {
    /// Fills `edges`, one fewer than the vertices, starting at the first slot of `root`. It takes
    /// three words of scratch a vertex.
    pub fn walk(
        &self,
        root: u32,
        mut scratch: &mut [u32],
        edges: &mut [Edge],
    ) -> Result<(), BuildError> {
        let vertices = self.offsets.len().saturating_sub(1);
        if root as usize >= vertices.max(1) {
            return Err(BuildError::RootOutOfRange);
        }
        if vertices == 0 {
            return Ok(());
        }
        // For each vertex reached: its slot towards the root, how many of its slots are done, and
        // how many edges were written on arrival.
        let mut back = Words::take(&mut scratch, vertices, NONE);
        let mut done = Words::take(&mut scratch, vertices, 1);
        let mut arrival = Words::take(&mut scratch, vertices, NONE);
        back.set(root, word(self.offsets, root));
        done.set(root, 0);
        arrival.set(root, 0);

        let (mut vertex, mut written) = (root, 0);
        loop {
            let own = slots(self.offsets, vertex);
            let step = done.get(vertex);
            if step < own.end - own.start {
                done.add(vertex, 1);
                let before_end = own.end - back.get(vertex);
                let slot = match step.checked_sub(before_end) {
                    Some(past_end) => own.start + past_end,
                    None => back.get(vertex) + step,
                };
                let child = (self.neighbour)(slot);
                let mate = slots(self.offsets, child)
                    .find(|&mate| (self.neighbour)(mate) == vertex)
                    .ok_or(BuildError::OneSidedEdge {
                        index: slot as usize,
                    })?;
                let place = edges
                    .get_mut(written as usize)
                    .filter(|_| arrival.get(child) == NONE)
                    .ok_or(BuildError::Cycle { vertex: child })?;
                *place = (self.describe)(slot, mate)?;
                place.vertex = child;
                written += 1;
                back.set(child, mate);
                arrival.set(child, written);
                vertex = child;
            } else if vertex == root {
                break;
            } else {
                if let Some(edge) = edges.get_mut(arrival.get(vertex) as usize - 1) {
                    edge.descendants = written - arrival.get(vertex);
                }
                vertex = (self.neighbour)(back.get(vertex));
            }
        }
        match (0..vertices as u32).find(|&vertex| arrival.get(vertex) == NONE) {
            Some(vertex) => Err(BuildError::Forest { vertex }),
            None => Ok(()),
        }
    }
}

/// Sorts the darts `0..darts` stably by the vertex that they leave, dropping those that leave
/// [`NONE`]. Gives the offsets, and the dart in each slot.
pub(super) fn group<'s>(
    vertices: usize,
    darts: u32,
    tail: &dyn Fn(u32) -> u32,
    scratch: &mut &'s mut [u32],
) -> (Words<'s>, Words<'s>) {
    let mut offsets = Words::take(scratch, vertices + 1, 0);
    let mut grouped = Words::take(scratch, darts as usize, NONE);
    for dart in 0..darts {
        offsets.add(tail(dart), 1);
    }
    let mut end = 0;
    for offset in offsets.0.iter_mut() {
        end += *offset;
        *offset = end;
    }
    for dart in (0..darts).rev().filter(|&dart| tail(dart) != NONE) {
        let slot = offsets.get(tail(dart)) - 1;
        offsets.set(tail(dart), slot);
        grouped.set(slot, dart);
    }
    (offsets, grouped)
}
