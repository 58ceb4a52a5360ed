//! Equal subtrees, or *twins*, share a row or a column of the table of matches.
//!
//! ```text
//! for each edge, children first:
//!     its class = the number of (its label, its children's classes in order)
//! ```
//!
//! By induction, edges of one class have equal subtrees, labels included. Where costs depend on
//! labels alone, `M[e][p]` depends on nothing but the two subtrees, so their rows are equal.

use super::{Classes, Edge, Tour, Vertex};
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::hash::{mix, probe, table_size};
use crate::base::slices::Slice;

/// The classes of a tour of `edges`.
pub fn classes<'a>(
    tour: &Tour,
    edges: &[Edge],
    arena: &mut Arena<'a>,
) -> Result<Classes<'a>, Stop> {
    let numbers = arena.array::<u32>(tour.edge_count() + 1)?;
    let arena = &mut arena.scope();
    // One vertex of each class. The root marks a free place.
    let size = table_size(tour.edge_count());
    let (table, mut count) = (arena.array::<Vertex>(size)?, 1);
    let label = |vertex: Vertex| edges.at(tour.source(vertex.edge())).label;
    for vertex in tour.edges().rev().map(|edge| edge.lower()) {
        let children = |vertex| tour.children(vertex).map(|child| numbers.at(child));
        let place = probe(
            children(vertex).fold(mix(0, label(vertex)), mix),
            size,
            |place| {
                let other = table.at(place);
                other == Vertex::ROOT
                    || tour.below(other) == tour.below(vertex)
                        && label(other) == label(vertex)
                        && children(other).eq(children(vertex))
            },
        );
        if table.at(place) == Vertex::ROOT {
            table.put(place, vertex);
            numbers.put(vertex, count);
            count += 1;
        } else {
            numbers.put(vertex, numbers.at(table.at(place)));
        }
    }
    Ok(Classes { numbers, count })
}
