//! Klein's algorithm within a corridor.
//!
//! The follower's tour is read as periodic. A mapping is then a staircase through the pairs of a
//! position x of the driver's tour and a position y of the follower's. A *corridor* gives each x a
//! span of y's, and neither side of it ever falls. This finds the best mapping that keeps to it.
//!
//! ```text
//! for each heavy path of the driver, inner ones first, and each forest [x1, x2) on the way up it:
//!     fill its table against the intervals [y1, y2) with y1 in corridor[x1] and y2 in corridor[x2]
//! ```
//!
//! An *arc* is a dart of the follower and the next passing of its edge. An interval counts only by its
//! arcs, so it is named by two numbers: its *start*, the arcs that open before it, and its *end*, those
//! that close before it ends. A corridor of w arcs thus takes O(nw² log n) time, and O(nw + w²) space
//! besides the tables of the edges that a sweep has open.

mod sweep;
mod trace;

use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::scores::Scores;
use crate::base::slices::{Slice, Span, Two};
use crate::base::width::Width;
use crate::cost::{Gains, Operand};
use crate::kernel::{Arc, Routines};
use crate::tree::{Dart, EdgeId, Rooting};

/// Where mappings may run.
#[derive(Clone, Copy)]
pub struct Corridor<'a> {
    /// For each position of the driver's tour, those of two laps of the follower's.
    pub spans: &'a [Span],
    /// The rootings of the follower that count. Each is in the first span, and a lap later in the last.
    pub rootings: Span,
}

impl Corridor<'_> {
    /// The darts of the follower with which a dart of the driver may be matched, and one more.
    #[inline]
    pub fn partners(spans: &[Span], dart: u32) -> Span {
        let (from, to) = (spans.at(dart), spans.at(dart + 1));
        let low = from.low.max(to.low.saturating_sub(1));
        Span::new(low, low.max(to.high.min(from.high + 1)))
    }
}

/// A corridor, and the matches of the pairs that it holds.
pub struct Confined<'a> {
    gains: &'a Gains<'a>,
    driver: &'a Operand<'a>,
    follower: &'a Operand<'a>,
    corridor: Corridor<'a>,
    /// By position of the follower, from the corridor's first: the start and the end there.
    counts: &'a [Two],
    /// For each side, by the end that they complete. The place of an arc is that end on the right.
    arcs: [&'a [Arc]; 2],
    /// By place, the dart that opens an arc.
    darts: &'a [u32],
    /// By edge of the driver: where its row lies in `matches`, and its first place. A row ends with a zero.
    rows: &'a [Two],
    matches: Scores<'a>,
    /// The best rooting and its score, once the matches are filled.
    pub rooting: Rooting,
    pub score: u64,
}

impl<'a> Confined<'a> {
    pub fn width(gains: &Gains) -> Width {
        let width = Some(gains.width().max(Width::U16));
        (width.filter(|&width| Routines::serves_corridors(width))).unwrap_or(Width::U64)
    }

    pub fn new(
        gains: &'a Gains<'a>,
        [driver, follower]: [&'a Operand<'a>; 2],
        corridor: Corridor<'a>,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let (tour, lap) = (&follower.tour, follower.tour.dart_count());
        let first = corridor.spans.at(0).low;
        let darts = corridor.spans.at(driver.tour.dart_count()).high - first;
        let ahead = |step: u32| tour.darts_to_mate(tour.wrap(Dart(first + step)));
        let counts = arena.array::<Two>(darts + 1)?;
        let (mut start, mut end) = (0, 0);
        for (step, count) in (0..).zip(counts.iter_mut().skip(1)) {
            let ahead = ahead(step);
            (start, end) = (
                start + u32::from(step + ahead < darts),
                end + u32::from(step + ahead >= lap),
            );
            *count = Two(start, end);
        }
        let (rightward, leftward) = (arena.array::<Arc>(end + 1)?, arena.array::<Arc>(end + 1)?);
        let opening = arena.array::<u32>(end + 1)?;
        for step in 0..darts {
            let Some(&Two(later, place)) = counts.get((step + ahead(step) + 1) as usize) else {
                continue;
            };
            let Two(start, before) = counts.at(step);
            rightward.put(
                place,
                Arc {
                    before,
                    start,
                    place,
                },
            );
            leftward.put(
                end - start,
                Arc {
                    before: end - later,
                    start: end - place,
                    place,
                },
            );
            opening.put(place, first + step);
        }
        let mut confined = Self {
            gains,
            driver,
            follower,
            corridor,
            counts,
            arcs: [rightward, leftward],
            darts: opening,
            rows: &[],
            matches: Scores::default(),
            rooting: Rooting::GIVEN,
            score: 0,
        };
        let (rows, mut size) = (arena.array::<Two>(driver.tour.edge_count() + 2)?, 0_u32);
        for edge in driver.tour.edges() {
            let up = driver.tour.subtree(edge).end - 1;
            let [_, ends] = confined.counted(Corridor::partners(corridor.spans, up.0));
            rows.put(edge, Two(size, ends.low + 1));
            size = size.checked_add(ends.len()).ok_or(Stop::Exhausted)?;
        }
        rows.put(driver.tour.edge_count() + 1, Two(size, 0));
        (confined.rows, confined.matches) =
            (rows, Scores::new(size.into(), Self::width(gains), arena)?);
        Ok(confined)
    }

    /// The starts and the ends at these positions of the follower.
    #[inline]
    fn counted(&self, positions: Span) -> [Span; 2] {
        let first = self.corridor.spans.at(0).low;
        let (low, high) = (
            self.counts.at(positions.low - first),
            self.counts.at(positions.high - first),
        );
        [Span::new(low.0, high.0), Span::new(low.1, high.1)]
    }

    /// The starts and the ends that the corridor has at a position of the driver.
    #[inline]
    fn at(&self, position: Dart) -> [Span; 2] {
        self.counted(self.corridor.spans.at(position))
    }

    /// An edge's matches, and the place of the first.
    #[inline]
    fn row(&self, edge: EdgeId) -> (Scores<'a>, u32) {
        let (Two(offset, first_place), Two(next, _)) = (self.rows.at(edge), self.rows.at(edge + 1));
        (
            self.matches.part(offset as usize, (next - offset) as usize),
            first_place,
        )
    }
}
