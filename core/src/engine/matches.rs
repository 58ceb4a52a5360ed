//! The table of matches: the paper's Δ, with the gain of the pair folded in.
//!
//! ```text
//! M[e][p] = gain(e, p) + S(inside e, inside p)
//!
//!               column 0 | the follower's down darts | its up darts, unless rooted
//!     the root      0    | S(all of the driver, inside p)
//!     edge e        0    | M[e][p]
//! ```
//!
//! Column 0 belongs to no dart, and holds zeros.

use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::scores::{Column, Matrix, Row, Scores};
use crate::base::width::Width;
use crate::cost::{Gains, Operand, Partners};
use crate::tree::{Dart, EdgeId, Mode, Rooting, Tour};

pub struct Matches<'a> {
    pub table: Matrix<'a>,
    /// The score of the driver against each rooting of the follower, or against its only one.
    pub rootings: Scores<'a>,
    pub gains: &'a Gains<'a>,
    follower: &'a Tour<'a>,
    /// The follower's edges, and room for a score with each.
    partners: Partners<'a>,
    spare: Scores<'a>,
}

pub fn column_of(follower: &Tour, dart: Dart) -> Column {
    let skipped = if follower.is_down(dart) {
        0
    } else {
        follower.edge_count()
    };
    Column(skipped + follower.edge(dart).0)
}

impl<'a> Matches<'a> {
    /// The memory for `rows` rows, against a follower of `edges` edges.
    #[inline(always)]
    pub fn carve(
        (rows, edges): (u32, u32),
        mode: Mode,
        width: Width,
        arena: &mut Arena<'a>,
    ) -> Result<(Matrix<'a>, Scores<'a>, Partners<'a>, Scores<'a>), Stop> {
        let (darts, rootings) = match mode {
            Mode::Rooted => (edges, 1),
            Mode::Unrooted => (2 * edges, 2 * edges),
        };
        Ok((
            Matrix::new(rows, darts + 1, width, arena)?,
            Scores::new(rootings.into(), width, arena)?,
            Partners::new(edges, arena)?,
            Scores::new(edges.into(), width, arena)?,
        ))
    }

    #[inline(never)]
    pub fn new(
        gains: &'a Gains<'a>,
        rows: u32,
        follower: &'a Operand<'a>,
        mode: Mode,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let size = (rows, follower.tour.edge_count());
        let (table, rootings, mut partners, spare) = Self::carve(size, mode, gains.width(), arena)?;
        follower
            .tour
            .edges()
            .for_each(|edge| partners.set(edge.0 - 1, follower, edge));
        Ok(Self {
            table,
            rootings,
            gains,
            follower: &follower.tour,
            partners,
            spare,
        })
    }

    /// A row, for writing. There is none in a rehearsal, which must touch no page.
    pub fn row(&self, row: Row, meter: &Meter) -> Option<Scores<'a>> {
        (!meter.is_rehearsing()).then(|| self.table.row(row))
    }

    pub fn clear(&self, row: Row, meter: &Meter) {
        self.row(row, meter).into_iter().for_each(Scores::clear);
    }

    /// Adds the gains of an edge of the driver to its row.
    pub fn add_gains(
        &self,
        driver: &Operand,
        edge: EdgeId,
        row: Row,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let (edges, darts) = (self.spare.len(), self.table.columns as usize - 1);
        if let Some(row) = self.row(row, meter) {
            self.partners
                .fill(self.gains, driver, edge, 0, self.spare)?;
            row.part(1, edges).add_all(self.spare);
            row.part(1 + edges, darts - edges).add_all(self.spare);
        }
        meter.count(darts as u64)
    }

    /// Scores the rootings at the tips of leaves, for which no window has a position.
    ///
    /// From there the follower is one edge with everything below it. Either that edge is matched
    /// with some edge of the driver, or it is not and the root's row has the score.
    #[inline(never)]
    pub fn score_leaf_tips(&self, meter: &mut Meter) -> Result<(), Stop> {
        let (follower, edges) = (self.follower, self.spare.len());
        self.spare.clear();
        for row in (0..self.table.rows).map(Row) {
            self.spare
                .raise_to(self.table.row(row).part(1 + edges, edges));
            meter.tick(edges as u64)?;
        }
        for leaf in follower
            .edges()
            .filter(|edge| follower.below(edge.lower()) == 0)
        {
            let tip = follower.inside(leaf.lower()).start.rooting();
            self.rootings
                .set(tip.0 as usize, self.spare.get(leaf.0 as usize - 1));
        }
        Ok(())
    }

    pub fn score(&self, rooting: Rooting) -> u64 {
        self.rootings.get(rooting.0 as usize)
    }

    /// The first rooting with the best score.
    #[inline(never)]
    pub fn best_rooting(&self) -> Rooting {
        let (mut best, mut most) = (Rooting::GIVEN, 0);
        for rooting in (0..self.rootings.len() as u32).map(Rooting) {
            let score = self.score(rooting);
            if score > most {
                (best, most) = (rooting, score);
            }
        }
        best
    }
}
