//! A *chain*, a run of edges that each have one child, is swept as a single edge.
//!
//! ```text
//! the driver:   e1 - e2 - e3 < ...        the engine's driver:   e < ...
//!
//! row of e3 = the engine's scores of what lies below + gains
//! for e2, then e1, with c its child:
//!     S(subtree c, inside p) = max(S(inside c, inside p), the best M[c][q] for a dart q inside p)
//!     row = max(that + gains, the row of c)
//! the row of e is that of e1
//! ```
//!
//! The edges of a chain all have the same forest before them, on either side. So their strips differ
//! only in the matches, and one strip with the best of those gives the same last strip.
//!
//! The rule for S holds because c is either unmatched, or matched with some q, and then nothing
//! outside q can be matched. A row that is raised to its child's still holds scores that the two
//! subtrees can reach, so the recurrence stays exact.

use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::scores::{Row, Scores};
use crate::base::slices::Slice;
use crate::base::width::{Width, specialised};
use crate::cost::Operand;
use crate::engine::Matches;
use crate::tree::{Classes, Tour, Vertex};

pub struct Chains<'a> {
    driver: &'a Operand<'a>,
    driver_rows: Classes<'a>,
    follower: &'a Tour<'a>,
    /// The driver with an edge for each chain, whose source is the chain's last edge.
    pub tour: Tour<'a>,
    pub rows: Classes<'a>,
    /// Three scores for each vertex of the follower.
    scratch: Scores<'a>,
}

impl<'a> Chains<'a> {
    #[inline(never)]
    pub fn new(
        driver: &'a Operand<'a>,
        driver_rows: Classes<'a>,
        follower: &'a Tour<'a>,
        width: Width,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let whole = &driver.tour;
        // For each vertex, the chains that end before it in preorder.
        let before = arena.array::<u32>(whole.edge_count() + 2)?;
        let ends_chain = |vertex: &Vertex| !whole.has_only_child(*vertex);
        let ends = whole.vertices().skip(1).filter(ends_chain);
        for vertex in whole.vertices().skip(1) {
            before.put(
                vertex + 1,
                before.at(vertex) + u32::from(ends_chain(&vertex)),
            );
        }
        let count = before.at(whole.edge_count() + 1);
        let below = |end: Vertex| before.at(end + whole.below(end) + 1) - before.at(end + 1);
        let tour = Tour::from_sizes(count, ends.clone().map(|end| (below(end), end.0)), arena)?;
        // In preorder a chain starts right after the end of the one before.
        let (numbers, mut start) = (before, Vertex(1));
        for (chain, end) in (1u32..).zip(ends) {
            numbers.put(
                chain,
                driver_rows.of(core::mem::replace(&mut start, end + 1)),
            );
        }
        Ok(Self {
            driver,
            driver_rows,
            follower,
            tour,
            rows: Classes {
                numbers,
                ..driver_rows
            },
            scratch: Scores::new(3 * u64::from(follower.edge_count() + 1), width, arena)?,
        })
    }

    /// The driver's vertex at the end of a chain.
    fn end(&self, chain: Vertex) -> Vertex {
        Vertex(self.tour.source(chain.edge()).0)
    }

    /// The driver's edges below a chain.
    pub fn size(&self, chain: Vertex) -> u32 {
        self.driver.tour.below(self.end(chain))
    }

    /// Fills the rows of all edges of a chain, whose own row holds the scores of what lies below.
    pub fn complete(
        &self,
        chain: Vertex,
        matches: &Matches,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let (whole, end) = (&self.driver.tour, self.end(chain));
        let row = |vertex| Row(self.driver_rows.of(vertex));
        let scores = |vertex, meter: &Meter| matches.row(row(vertex), meter).unwrap_or_default();
        let (mut vertex, own) = (end, Row(self.rows.of(chain)));
        if row(end) != own {
            scores(end, meter).copy_from(matches.row(own, meter).unwrap_or_default());
        }
        loop {
            let parent = whole.parent(vertex);
            let climbs = parent != Vertex::ROOT && whole.has_only_child(parent);
            if climbs {
                scores(parent, meter).copy_from(scores(vertex, meter));
            }
            matches.add_gains(self.driver, vertex.edge(), row(vertex), meter)?;
            if vertex != end {
                scores(vertex, meter).raise_to(scores(vertex + 1, meter));
            }
            if !climbs {
                return Ok(());
            }
            if let Some(row) = matches.row(row(parent), meter) {
                let child = scores(vertex, meter);
                specialised(
                    row.width,
                    #[inline(always)]
                    |width| self.take_in_child(row, child, width),
                );
            }
            meter.count(u64::from(matches.table.columns - 1))?;
            vertex = parent;
        }
    }

    /// Turns `S(inside c, inside p)` into `S(subtree c, inside p)`, given the matches of c. The best
    /// dart inside each p comes from one pass up the follower and, for its up darts, one down.
    #[inline(always)]
    fn take_in_child(&self, row: Scores, child: Scores, width: Width) {
        let (follower, edges) = (self.follower, self.follower.edge_count() as usize);
        let (row, child, scratch) = (
            row.of_width(width),
            child.of_width(width),
            self.scratch.of_width(width),
        );
        // For each vertex, the best dart in its best and second-best subtree, and above it.
        let part = |index| scratch.part(index * (edges + 1), edges + 1);
        let (best, second, above) = (part(0), part(1), part(2));
        scratch.part(0, 2 * (edges + 1)).clear();
        above.set(0, 0);
        for edge in follower.edges().rev() {
            let (up, edge) = (follower.parent(edge.lower()).0 as usize, edge.0 as usize);
            row.set(edge, row.get(edge).max(best.get(edge)));
            let (own, rival) = (best.get(edge).max(child.get(edge)), best.get(up));
            best.set(up, own.max(rival));
            second.set(up, second.get(up).max(own.min(rival)));
        }
        let has_up_darts = row.len() > edges + 1;
        if !has_up_darts {
            return;
        }
        for edge in follower.edges() {
            let (up, edge) = (follower.parent(edge.lower()).0 as usize, edge.0 as usize);
            let is_best = best.get(edge).max(child.get(edge)) == best.get(up);
            let beside = core::hint::select_unpredictable(is_best, second.get(up), best.get(up));
            let outside = beside.max(above.get(up));
            row.set(edges + edge, row.get(edges + edge).max(outside));
            above.set(edge, outside.max(child.get(edges + edge)));
        }
    }
}
