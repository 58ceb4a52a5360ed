//! Zhang and Shasha's algorithm, a cell at a time, for builds without the shortcut `keyroots`.
//!
//! ```text
//! for each pair of keyroots, inner pairs first, and each prefix i and j of their forests:
//!     if i and j are both on the leftmost paths:  M[i][j] = gain(i, j) + S[i - 1][j - 1]
//!     S[i][j] = max(S[i - 1][j], S[i][j - 1], S[before i][before j] + M[i][j])
//! ```

use super::Matches;
use super::trace::Postorder;
use crate::base::Side;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::numbers::product;
use crate::base::scores::{Column, Matrix, Row};
use crate::base::slices::Slice;
use crate::cost::Operand;
use crate::kernel::Prefix;
use crate::tree::{Tour, Vertex};

fn keyroots(tour: &Tour) -> impl Iterator<Item = Vertex> {
    let is_keyroot =
        |&vertex: &Vertex| vertex == Vertex::ROOT || !tour.comes_first(vertex, Side::Right);
    tour.vertices().rev().filter(is_keyroot)
}

/// Fills the matches of two rooted trees, and returns their score.
pub fn zhang_shasha(
    [driver, follower]: [&Operand; 2],
    matches: &Matches,
    meter: &mut Meter,
    arena: &mut Arena,
) -> Result<u64, Stop> {
    let (arena, n, m) = (
        &mut arena.scope(),
        driver.tour.edge_count(),
        follower.tour.edge_count(),
    );
    let scores = Matrix::new(n + 1, m + 1, matches.table.width(), arena)?;
    let (mut down, mut across) = (Postorder::new(n, arena)?, Postorder::new(m, arena)?);
    let lines = |tour| keyroots(tour).map(|top| u64::from(tour.below(top))).sum();
    meter.expect(
        product(lines(&driver.tour), lines(&follower.tour))
            .saturating_add(product(n.into(), m.into())),
    );
    for vertex in driver.tour.vertices() {
        matches.clear(Row(vertex.0), meter);
        scores.row(Row(vertex.0)).set(0, 0);
        if vertex != Vertex::ROOT {
            matches.add_gains(driver, vertex.edge(), Row(vertex.0), meter)?;
        }
    }
    scores.row(Row(0)).clear();
    // A keyroot's own edge comes after its forest. The root's has row and column 0, which no one reads.
    let edges = |list: &mut Postorder, tour: &Tour, top: Vertex| {
        list.list(tour, top, u32::MAX, &|vertex| vertex.0);
        (
            list.prefixes.len(),
            Prefix {
                before: 0,
                place: top.0,
            },
        )
    };
    for top in keyroots(&driver.tour) {
        let (rows, last_row) = edges(&mut down, &driver.tour, top);
        for other in keyroots(&follower.tour) {
            let (columns, last_column) = edges(&mut across, &follower.tour, other);
            for i in 1..rows + 1 {
                let own = if i < rows {
                    down.prefixes.as_slice().at(i)
                } else {
                    last_row
                };
                let (pairs, above) = (matches.table.row(Row(own.place)), scores.row(Row(i - 1)));
                let mut left = 0;
                for j in 1..columns + 1 {
                    let partner = if j < columns {
                        across.prefixes.as_slice().at(j)
                    } else {
                        last_column
                    };
                    if own.before == 0 && partner.before == 0 {
                        pairs.add(partner.place as usize, above.get(j as usize - 1));
                    }
                    if i < rows && j < columns {
                        let before = scores.get(Row(own.before), Column(partner.before));
                        left = above
                            .get(j as usize)
                            .max(before + pairs.get(partner.place as usize))
                            .max(left);
                        scores.row(Row(i)).set(j as usize, left);
                    }
                }
                meter.count(u64::from(i < rows) * u64::from(columns - 1))?;
            }
        }
    }
    Ok(scores.get(Row(n), Column(m)))
}
