//! The corridor of the mappings within a limit.
//!
//! ```text
//! before[x][y] = the cheapest alignment up to position x of the driver and y of the follower
//! after[x][y]  = the cheapest from there on
//! the corridor = the cells with before + after <= 2 · limit
//! ```
//!
//! A mapping aligns the two tours at twice its own cost, since it charges each edge at both of its
//! darts. So its staircase keeps to the corridor. Each pass goes over the driver's tour in one direction,
//! keeps to the cells that the last pass left, and drops more by three rules:
//!
//! - The cost so far and the least cost in the same line of the last pass exceed the limit.
//! - The same with that very cell of the last pass, where there was room to keep all of them.
//! - Two darts are not matched unless their mates could be. That also keeps their directions alike.
//!
//! No rule drops a cell of a mapping within the limit. So a cost that a pass finds is a lower bound for
//! those mappings, and being within the limit itself, for all others too.

use core::cell::Cell;
use core::hint::select_unpredictable;

use super::tracks::Tracks;
use crate::base::arena::{Arena, LINE, Region};
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::slices::{Slice, Span, copy, span};
use crate::base::width::Width;
use crate::engine::Corridor;
use crate::kernel::{DEAREST_INSERTION, Kernel, Line, MOST_CREDIT, SPARE_CELLS};
use crate::plan::planned_lanes;
use crate::tree::Dart;

/// In steps: a line besides its cells, and a vector of those.
const LINE_STEPS: u64 = 48;
const VECTOR_STEPS: u64 = 7;
/// The first pass drops dead cells only at every so many lines: a branch that is seldom taken is
/// seldom mispredicted.
const LINES_PER_TRIM: u32 = 4;

type Cells<'a> = &'a [Cell<u16>];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    First,
    Backward,
    Forward,
}

/// What a pass leaves, by position of the driver: the live cells, and a cost that none of them is below.
struct Trail<'a> {
    spans: &'a mut [Span],
    floors: &'a mut [u16],
    /// It holds the mappings within this limit at these rootings.
    limit: u64,
    rootings: Span,
}

pub struct Aligner<'a> {
    tracks: Tracks<'a>,
    kernel: Kernel,
    typical: u64,
    /// That of the last pass, and that of a first pass from which others can start.
    trail: Trail<'a>,
    kept: Trail<'a>,
    /// The last line and the next. Cell 1 is that of position `first`.
    lines: [Cells<'a>; 2],
    first: u32,
    /// The steps so far, and those after which a pass gives up with [`Stop::Exhausted`].
    pub steps: u64,
    pub most_steps: u64,
    /// The lines that the last pass filled.
    pub reached: u32,
}

impl<'a> Aligner<'a> {
    /// `typical` is the trees' [`typical_indel`](crate::cost::Gains::typical_indel).
    pub fn new(
        tracks: Tracks<'a>,
        typical: u64,
        kernel: Kernel,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let bytes = 2 * u64::from(tracks.top + 3 + SPARE_CELLS);
        let lines = [arena.region(bytes)?, arena.region(bytes)?].map(Region::integers);
        let mut trail = |lines: u32| {
            Ok::<_, Stop>(Trail {
                spans: arena.array(lines)?,
                floors: arena.array(lines)?,
                limit: 0,
                rootings: Span::EMPTY,
            })
        };
        Ok(Self {
            trail: trail(tracks.driver.tour.dart_count() + 1)?,
            kept: trail(tracks.driver.tour.dart_count() + 1)?,
            tracks,
            kernel,
            typical,
            lines,
            first: 0,
            steps: 0,
            most_steps: 0,
            reached: 0,
        })
    }

    /// What a pass costs that fills so many lines of so many cells.
    pub fn steps_for(lines: u32, cells: u32) -> u64 {
        let lanes = planned_lanes(Width::U16);
        u64::from(lines) * (LINE_STEPS + VECTOR_STEPS * u64::from(cells >> lanes.trailing_zeros()))
    }

    /// The credit at the start of a pass.
    fn credit(&self) -> u16 {
        self.tracks.narrowed(2 * self.trail.limit) + 1
    }

    /// The first pass, for the mappings within `limit` at these rootings. Says whether there may be one.
    pub fn align(&mut self, rootings: Span, limit: u64, meter: &mut Meter) -> Result<bool, Stop> {
        // The bits by which a cost exceeds one of all ones.
        let excess = |cost: u64, most: u16| u64::BITS - (cost >> most.count_ones()).leading_zeros();
        let of_limit = excess(2 * limit + limit / 4096 + 1, MOST_CREDIT);
        let shift = of_limit.max(excess(self.typical, DEAREST_INSERTION / 4));
        if shift != self.tracks.shift {
            self.tracks.price(shift)?;
            self.kept.rootings = Span::EMPTY;
        }
        (self.trail.rootings, self.trail.limit) = (rootings, limit);
        self.pass(Pass::First, true, &mut &[][..], meter)
    }

    /// Right after [`align`](Self::align) has said yes: a cost that no mapping at a rooting is below,
    /// unless all exceed the limit.
    pub fn floor(&self, rooting: u32) -> Option<u64> {
        let end = rooting + self.tracks.follower.tour.dart_count();
        let left = self.lines[0].get((end + 1).checked_sub(self.first)? as usize)?;
        let is_open = self.trail.rootings.contains(rooting) && left.get() > 0;
        is_open.then(|| (u64::from(self.credit() - left.get()) << self.tracks.shift).div_ceil(2))
    }

    /// Right after [`align`](Self::align): lets that pass serve [`confine`](Self::confine).
    pub fn keep(&mut self) {
        core::mem::swap(&mut self.kept, &mut self.trail);
    }

    /// The corridor of the mappings within `limit` at these rootings, if there may be one. Passes go on
    /// while `is_worth` says so of the corridor and of the steps of the last pass.
    pub fn confine(
        &mut self,
        (rootings, limit, checks_mates): (Span, u64, bool),
        is_worth: &mut dyn FnMut(&[Span], u64) -> bool,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<Option<Corridor<'_>>, Stop> {
        if rootings.within(self.kept.rootings) != rootings || self.kept.limit < limit {
            if !self.align(rootings, limit, meter)? {
                return Ok(None);
            }
            self.keep();
        }
        copy(self.trail.spans, self.kept.spans);
        copy(self.trail.floors, self.kept.floors);
        (self.trail.rootings, self.trail.limit) = (rootings, limit);

        let (bytes, mut scope) = (arena.remaining().saturating_sub(LINE), arena.scope());
        let room = scope.region(bytes as u64).unwrap_or_default().integers();
        let (mut pass, mut costs) = (Pass::Backward, room);
        loop {
            let before = self.steps;
            if !self.pass(pass, checks_mates, &mut costs, meter)? {
                return Ok(None);
            }
            if !is_worth(self.trail.spans, self.steps - before) {
                break;
            }
            (pass, costs) = match pass {
                Pass::Backward if costs.is_empty() => (Pass::Forward, costs),
                Pass::Backward => (Pass::Forward, span(room, 0, room.len() - costs.len())),
                _ => (Pass::Backward, room),
            };
        }
        // A staircase never falls, so no line needs a cell before the first of an earlier line, or after
        // the last of a later one.
        let (mut low, mut high) = (self.trail.rootings.low, u32::MAX);
        for cells in self.trail.spans.iter_mut().rev() {
            high = high.min(cells.high);
            cells.high = high;
        }
        for cells in &mut *self.trail.spans {
            low = low.max(cells.low);
            cells.low = low;
        }
        let is_whole = self.trail.spans.iter().all(|cells| cells.len() > 0) && self.tie_ends();
        let (spans, rootings) = (&*self.trail.spans, self.trail.rootings);
        Ok(is_whole.then_some(Corridor { spans, rootings }))
    }

    /// Keeps the rootings whose laps both start and end in the trail, and says whether there are any.
    fn tie_ends(&mut self) -> bool {
        let (lap, spans) = (self.tracks.follower.tour.dart_count(), &*self.trail.spans);
        let ends = spans.at(spans.len() as u32 - 1);
        let by_ends = Span::new(ends.low.saturating_sub(lap), ends.high.saturating_sub(lap));
        self.trail.rootings = self.trail.rootings.within(spans.at(0)).within(by_ends);
        self.trail.rootings.len() > 0 && ends.high >= lap
    }

    /// A backward pass writes its costs to the start of `costs`, and leaves the rest there: nothing if
    /// they do not fit. A forward pass reads them back from the end.
    fn pass(
        &mut self,
        pass: Pass,
        checks_mates: bool,
        costs: &mut Cells,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let (credit, tracks, rootings) = (self.credit(), &self.tracks, self.trail.rootings);
        let (driver, Trail { spans, floors, .. }) = (tracks.driver, &mut self.trail);
        let (darts, lap) = (driver.tour.dart_count(), tracks.follower.tour.dart_count());
        let (is_first, is_backward) = (pass == Pass::First, pass == Pass::Backward);
        let (track, [mut above, mut line]) = (tracks.track(is_backward, self.kernel), self.lines);
        // Within a pass, positions count in its own direction.
        let turned = |cells: Span| match is_backward {
            true => cells.mirrored(tracks.top),
            false => cells,
        };
        let (whole, later) = (
            Span::new(rootings.low, rootings.high + lap),
            lap * u32::from(is_backward),
        );
        let mut cells = turned(Span::new(rootings.low + later, rootings.high + later));
        let unmatched = u32::from(credit)
            .checked_div(tracks.narrowed(tracks.cheapest).into())
            .unwrap_or(darts + lap);
        let (mut first, mut best) = (0, credit);
        for index in 0..darts + 1 {
            self.reached = index;
            let position = if is_backward { darts - index } else { index };
            let (allowed, floor) = match is_first {
                true => (whole, 0),
                false => (turned(spans.at(position)), floors.at(position)),
            };
            cells = cells.within(allowed);
            if cells.len() == 0 {
                return Ok(false);
            }
            let trims = !is_first || index % LINES_PER_TRIM == 0 || index == darts;
            let target = line.get(1..).unwrap_or_default();
            if index == 0 {
                (target.iter().take(cells.len() as usize)).for_each(|cell| cell.set(credit));
            } else {
                let dart = Dart(position - u32::from(!is_backward));
                let (edge, mate) = (driver.tour.edge(dart), driver.tour.mate(dart));
                let mates = Corridor::partners(spans, mate.0);
                // Before the mate's line is filled: the two insides differ by at most the unmatched darts.
                let ahead = mate.0.saturating_sub(dart.0);
                let near = Span::new(
                    (cells.low + ahead).saturating_sub(unmatched + 1),
                    cells.high + ahead + unmatched,
                );
                let mates =
                    select_unpredictable(is_first && mate > dart, near.within(whole), mates);
                // The track has each dart's next mate: for an up dart, a lap after the one that counts.
                let first_mate = mates.low + lap * u32::from(mate < dart);
                let more_mates = u16::try_from(mates.len().saturating_sub(2)).ok();
                let more_mates = more_mates.filter(|_| checks_mates).unwrap_or(u16::MAX);
                let symbol = &Line {
                    first: cells.low,
                    count: cells.len(),
                    deletion: tracks.narrowed(driver.indel(edge)),
                    substitution: tracks.substitution(edge),
                    mates: (first_mate as u16, more_mates),
                    wants_best: trims,
                };
                let above = above.get((cells.low - first) as usize..);
                let largest = track.fill(symbol, above.unwrap_or_default(), target);
                best = if trims { largest } else { best };
            }
            first = cells.low;
            self.steps += Self::steps_for(1, cells.len());
            meter.count(cells.len().into())?;
            if self.steps > self.most_steps {
                return Err(Stop::Exhausted);
            }

            let start = costs.len().wrapping_sub(allowed.len() as usize);
            let after = (pass == Pass::Forward).then(|| costs.split_off(start..));
            let after = after.flatten().unwrap_or_default();
            let needs = |y: u32| (after.get((allowed.high - y) as usize)).map_or(floor, Cell::get);
            let left = |y: u32| target.get((y - first) as usize).map_or(0, Cell::get);
            let set_before = |y: u32, left| {
                line.get((y - first) as usize)
                    .inspect(|cell| cell.set(left))
            };
            while cells.high < allowed.high
                && let next = left(cells.high).saturating_sub(track.insertion(cells.high + 1))
                && next > needs(cells.high + 1)
            {
                cells.high += 1;
                set_before(cells.high + 1, next);
            }
            while trims && left(cells.low) <= needs(cells.low) {
                if cells.low == cells.high {
                    return Ok(false);
                }
                cells.low += 1;
            }
            while trims && left(cells.high) <= needs(cells.high) {
                cells.high -= 1;
            }
            // The next line reads one cell more on each side.
            set_before(cells.low, 0);
            set_before(cells.high + 2, 0);
            if is_backward {
                let (room, rest) =
                    (costs.split_at_checked(cells.len() as usize)).unwrap_or_default();
                let live = span(target, (cells.low - first) as usize, cells.len() as usize);
                for (cost, left) in room.iter().zip(live) {
                    cost.set(credit - left.get());
                }
                *costs = rest;
            }
            spans.put(position, turned(cells));
            floors.put(position, credit - best);
            (cells.high, above, line) = (cells.high + 1, line, above);
        }
        (self.lines, self.first) = ([above, line], first);
        Ok(self.tie_ends())
    }
}
