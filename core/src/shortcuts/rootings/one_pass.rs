//! Tiny unrooted trees, in a single pass.
//!
//! ```text
//! give each dart of the follower a lane, which starts just after it
//! for each keyroot of the driver, inner ones first:
//!     sweep its forest twice round the follower, recording M for both darts of every edge
//! ```
//!
//! A strip needs the matches of its edge with all darts, which come from all lanes. With every lane
//! in one vector they are ready when the strip before it is, so Zhang and Shasha's order needs no
//! table between its sweeps, and nothing is planned.

use super::circuit::Circuit;
use crate::base::Side;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::scores::{Column, Row};
use crate::base::width::Width;
use crate::plan::planned_lanes;
use crate::shortcuts::keyroots::{Keyroots, Tiers};
use crate::tree::{Dart, Rooting, Tour};

/// Against a larger driver, Klein's paths save more than planning them costs.
const LARGEST_DRIVER: u32 = 32;

pub fn is_tiny([driver, follower]: [u32; 2], width: Width) -> bool {
    driver <= LARGEST_DRIVER && 2 * follower <= planned_lanes(width)
}

/// The column of a dart, in a table whose further columns are the up darts in order.
pub fn column(follower: &Tour, dart: Dart) -> Column {
    let skipped = u32::from(!follower.is_down(dart)) * (follower.edge_count() + 1);
    Column(skipped + follower.edge(dart).0)
}

/// Fills the table, and returns the first rooting with the best score. The follower's classes are
/// distinct. If the arena holds no vectors with enough lanes, it fails before any work.
pub fn solve(
    keyroots: &Keyroots,
    meter: &mut Meter,
    arena: &mut Arena,
) -> Result<(Rooting, u64), Stop> {
    let (driver, follower, arena) = (
        &keyroots.driver,
        &keyroots.follower.tree.tour,
        &mut arena.scope(),
    );
    let (edges, lap) = (follower.edge_count() as usize, follower.dart_count());
    let mut sweeps = Tiers::new(driver, Side::Right, 1, arena)?;
    let strips = sweeps.strips() as u32;
    let mut circuit = Circuit::new(keyroots, keyroots.program(strips, arena)?, arena)?;
    if circuit.lanes() < lap {
        return Err(Stop::Exhausted);
    }

    keyroots.fill_gains(meter, arena)?;
    for row in (0..keyroots.table.rows).map(|row| keyroots.table.row(Row(row))) {
        row.part(edges + 2, edges).copy_from(row.part(1, edges));
    }
    let mut best = (Rooting::GIVEN, 0);
    while sweeps.write(&mut circuit.program) {
        circuit.list((0, 2 * lap), &mut (1..=lap), |dart| {
            let column = column(follower, dart);
            (column, Some(column))
        });
        // The root's sweep comes last. The lane of rooting r starts at position r, or at `lap` for 0.
        circuit.run(meter, arena, &mut |score_at| {
            best = (Rooting::GIVEN, score_at(lap - 1, Rooting::GIVEN));
            for rooting in (1..lap).map(Rooting) {
                if score_at(rooting.0 - 1, rooting) > best.1 {
                    best = (rooting, score_at(rooting.0 - 1, rooting));
                }
            }
        })?;
    }
    Ok(best)
}
