//! Recovering a mapping from the matches of a corridor, as [`crate::engine::trace`] does from all.

use super::Confined;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::scores::Scores;
use crate::base::slices::{Slice, Span, Stack, Two};
use crate::base::width::specialised;
use crate::engine::Pairs;
use crate::engine::trace::{FIRST_REACH, Postorder, REACH_GROWTH};
use crate::tree::{Dart, Direction, Tour, Vertex};

/// The scores of each prefix of a forest of the driver, against the intervals with one start.
struct Tracing<'a> {
    down: Postorder<'a>,
    /// By prefix: its ends, and where their scores lie.
    ends: &'a mut [Span],
    offsets: &'a mut [u32],
    scores: Scores<'a>,
    /// Matched pairs whose insides are yet to be traced: a vertex of the driver, and a place.
    waiting: Stack<'a, Two>,
}

impl<'a> Tracing<'a> {
    fn new(confined: &Confined, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        let (tour, mut cells) = (&confined.driver.tour, 1_u32);
        for edge in tour.edges() {
            let ends = confined.at(tour.subtree(edge).end)[1];
            cells = cells.checked_add(ends.len()).ok_or(Stop::Exhausted)?;
        }
        let edges = tour.edge_count();
        Ok(Self {
            down: Postorder::new(edges, arena)?,
            ends: arena.array(edges + 1)?,
            offsets: arena.array(edges + 1)?,
            scores: Scores::new(cells.into(), confined.matches.width, arena)?,
            waiting: Stack::new(arena.array(edges + 1)?),
        })
    }

    /// Where a prefix's score lies. One end serves all later ones.
    #[inline(always)]
    fn cell(&self, prefix: u32) -> impl Fn(u32) -> usize + use<> {
        let (Span { low, high }, offset) = (self.ends.at(prefix), self.offsets.at(prefix));
        move |end| (offset + end.min(high).max(low) - low) as usize
    }

    fn score(&self, prefix: u32, end: u32) -> u64 {
        self.scores.get(self.cell(prefix)(end))
    }
}

impl Confined<'_> {
    /// The bytes that [`trace`](Self::trace) takes.
    pub fn bytes_to_trace(&self) -> usize {
        Arena::measure(&|arena| {
            Tour::carve(self.follower.tour.edge_count(), arena)?;
            Tracing::new(self, arena).map(drop)
        })
    }

    /// Gives `pairs` a mapping that has the score.
    pub fn trace(
        &self,
        pairs: &mut Pairs,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let (arena, driver) = (&mut arena.scope(), self.driver);
        let follower = &(self.follower).rerooted(self.rooting, Direction::Forward, arena)?;
        let tracing = &mut Tracing::new(self, arena)?;
        tracing.scores.set(0, 0);
        let lap = Span::new(self.rooting.0, self.rooting.0 + follower.tour.dart_count());
        let [starts, ends] = self.counted(lap);
        self.find_run(
            tracing,
            Vertex::ROOT,
            (starts.low, ends.high),
            self.score,
            meter,
        )?;
        while let Some(Two(own, place)) = tracing.waiting.pop() {
            let (own, (row, first)) = (Vertex(own), self.row(Vertex(own).edge()));
            let other = follower
                .tour
                .edge(Dart(self.darts.at(place) - self.rooting.0));
            let sources = (driver.tour.source(own.edge()), follower.tour.source(other));
            let gain = self.gains.gain_from(driver, sources.0, sources.1)?;
            if gain > 0 {
                pairs(driver, own.edge(), follower, other);
            }
            let score = row.get((place - first) as usize).checked_sub(gain);
            let inside = (self.arcs[0].at(place).start + 1, place - 1);
            self.find_run(
                tracing,
                own,
                inside,
                score.ok_or(Stop::Inconsistent)?,
                meter,
            )?;
        }
        Ok(())
    }

    /// Finds a run with `score` between the forest below `top` and an interval, and makes its pairs wait.
    fn find_run(
        &self,
        tracing: &mut Tracing,
        top: Vertex,
        (start, mut end): (u32, u32),
        score: u64,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let (mut reach, mut prefix, mut is_whole) = (FIRST_REACH, 0, false);
        while tracing.score(prefix, end) != score {
            if is_whole {
                return Err(Stop::Inconsistent);
            }
            is_whole = tracing
                .down
                .list(&self.driver.tour, top, reach, &|vertex| vertex.0);
            (prefix, reach) = (
                tracing.down.prefixes.len() - 1,
                reach.saturating_mul(REACH_GROWTH),
            );
            self.fill_prefixes(tracing, (start, end), meter)?;
        }
        while let score @ 1.. = tracing.score(prefix, end) {
            let ends = tracing.ends.at(prefix);
            end = end.min(ends.high);
            if score == tracing.score(prefix - 1, end) {
                prefix -= 1;
            } else if end > ends.low && score == tracing.score(prefix, end - 1) {
                end -= 1;
            } else {
                let listed = tracing.down.prefixes.as_slice().at(prefix);
                tracing.waiting.push(Two(listed.place, end));
                (prefix, end) = (listed.before, self.arcs[0].at(end).before);
            }
        }
        Ok(())
    }

    fn fill_prefixes(
        &self,
        tracing: &mut Tracing,
        (start, last): (u32, u32),
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let mut offset = 1;
        for prefix in 1..tracing.down.prefixes.len() {
            let listed = tracing.down.prefixes.as_slice().at(prefix);
            let edge = Vertex(listed.place).edge();
            let ends = self.at(self.driver.tour.subtree(edge).end)[1];
            let ends = Span::new(ends.low.min(last), ends.high.min(last));
            tracing.ends.put(prefix, ends);
            tracing.offsets.put(prefix, offset);
            let (above, before) = (tracing.cell(prefix - 1), tracing.cell(listed.before));
            let (row, first) = self.row(edge);
            specialised(
                row.width,
                #[inline(always)]
                |width| {
                    let (scores, row, mut left) =
                        (tracing.scores.of_width(width), row.of_width(width), 0);
                    for (end, arc) in ends
                        .numbers()
                        .zip(self.arcs[0].part(ends.low, ends.high + 1))
                    {
                        let pair = row.get((end.wrapping_sub(first) as usize).min(row.len() - 1));
                        let matched =
                            (scores.get(before(arc.before)) + pair) * u64::from(arc.start >= start);
                        left = scores.get(above(end)).max(matched).max(left);
                        scores.set((offset + end - ends.low) as usize, left);
                    }
                },
            );
            offset += ends.len();
            meter.count(ends.len().into())?;
        }
        Ok(())
    }
}
