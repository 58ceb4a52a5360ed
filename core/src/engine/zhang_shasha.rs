//! Zhang and Shasha's algorithm, a cell at a time, for builds without the shortcut `keyroots`.
//!
//! Forests grow on the left, so S[i][j] is the score of the edges from i and from j on, in preorder,
//! to the ends of the two keyroots' subtrees.
//!
//! ```text
//! for each pair of keyroots, inner pairs first, and each i and j of their subtrees, the last first:
//!     if i and j are both on the rightmost paths:  M[i][j] = gain(i, j) + S[i + 1][j + 1]
//!     S[i][j] = max(S[i + 1][j], S[i][j + 1], S[after i][after j] + M[i][j])
//! ```

use super::Matches;
use crate::base::Side;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::numbers::product;
use crate::base::scores::{Column, Matrix, Row};
use crate::cost::Operand;
use crate::tree::{Tour, Vertex};

/// The keyroot before this vertex in preorder.
fn keyroot_before(tour: &Tour, vertex: u32) -> Option<u32> {
    (0..vertex).rfind(|&top| top == 0 || !tour.comes_first(Vertex(top), Side::Left))
}

/// The vertex after a subtree.
fn after(tour: &Tour, vertex: u32) -> u32 {
    vertex + tour.below(Vertex(vertex)) + 1
}

/// The vertices in the subtrees of all keyroots.
fn lines(tour: &Tour) -> u64 {
    let (mut top, mut lines) = (after(tour, 0), 0);
    while let Some(next) = keyroot_before(tour, top) {
        (top, lines) = (next, lines + u64::from(after(tour, next) - next));
    }
    lines
}

/// Fills the matches of two rooted trees, and returns their score. The roots' row and column stay 0,
/// as tracing needs.
pub fn zhang_shasha(
    [driver, follower]: [&Operand; 2],
    matches: &Matches,
    meter: &mut Meter,
    arena: &mut Arena,
) -> Result<u64, Stop> {
    let (arena, a, b) = (&mut arena.scope(), &driver.tour, &follower.tour);
    let scores = Matrix::new(
        after(a, 0) + 1,
        after(b, 0) + 1,
        matches.table.width(),
        arena,
    )?;
    meter.expect(product(lines(a), lines(b) + u64::from(b.edge_count())));
    matches.table.scores.clear();
    for edge in a.edges() {
        matches.add_gains(driver, edge, Row(edge.0), meter)?;
    }
    let mut top = after(a, 0);
    while let Some(next) = keyroot_before(a, top) {
        let (end, mut other) = (after(a, next), after(b, 0));
        top = next;
        while let Some(next) = keyroot_before(b, other) {
            let other_end = after(b, next);
            other = next;
            for i in (top.max(1)..end + 1).rev() {
                let line = scores.row(Row(i));
                for j in (other.max(1)..other_end + 1).rev() {
                    let mut score = 0;
                    if i < end && j < other_end {
                        let (pairs, rest) = (matches.table.row(Row(i)), (after(a, i), after(b, j)));
                        let below = scores.row(Row(i + 1));
                        if rest == (end, other_end) {
                            pairs.add(j as usize, below.get(j as usize + 1));
                        }
                        score = scores.get(Row(rest.0), Column(rest.1)) + pairs.get(j as usize);
                        score = score
                            .max(below.get(j as usize))
                            .max(line.get(j as usize + 1));
                    }
                    line.set(j as usize, score);
                }
                meter.count(u64::from(i < end) * u64::from(other_end - other))?;
            }
        }
    }
    Ok(scores.get(Row(1), Column(1)))
}
