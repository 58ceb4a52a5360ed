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
use crate::base::arena::{Arena, LINE};
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::slices::{Slice, Span, span};
use crate::base::width::Width;
use crate::cost::{Gains, Operand};
use crate::engine::Corridor;
use crate::kernel::{DEAREST_INSERTION, Kernel, Line, MOST_CREDIT, SPARE_CELLS};
use crate::plan::planned_lanes;
use crate::tree::{Dart, Mode};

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
    /// `typical` is the trees' [`typical_indel`](super::tracks::typical_indel). See [`Tracks::new`] for `most_labels`.
    pub fn new(
        (gains, trees): (&'a Gains<'a>, [&'a Operand<'a>; 2]),
        (mode, kernel): (Mode, Kernel),
        (typical, most_labels): (u64, u32),
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let laps = if mode == Mode::Rooted { 1 } else { 2 };
        let tracks = Tracks::new(gains, trees, laps, most_labels, arena)?;
        let bytes = 2 * u64::from(tracks.top + 3 + SPARE_CELLS);
        let mut trail = || {
            let lines = trees[0].tour.dart_count() + 1;
            Ok::<_, Stop>(Trail {
                spans: arena.array(lines)?,
                floors: arena.array(lines)?,
                limit: 0,
                rootings: Span::EMPTY,
            })
        };
        Ok(Self {
            tracks,
            kernel,
            typical,
            trail: trail()?,
            kept: trail()?,
            lines: [
                arena.region(bytes)?.integers(),
                arena.region(bytes)?.integers(),
            ],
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
        let excess =
            |units: u64, most: u16| u64::BITS - (units >> most.count_ones()).leading_zeros();
        let shift = excess(2 * limit + limit / 4096 + 1, MOST_CREDIT)
            .max(excess(4 * self.typical, DEAREST_INSERTION));
        if shift != self.tracks.shift {
            self.tracks.price(shift)?;
            self.kept.rootings = Span::EMPTY;
        }
        (self.trail.rootings, self.trail.limit) = (rootings, limit);
        self.pass(Pass::First, true, &mut &[][..], meter)
    }

    /// Right after [`align`](Self::align) has said yes: a cost that no mapping at a rooting is below, unless all
    /// exceed the limit.
    pub fn floor(&self, rooting: u32) -> Option<u64> {
        let position = rooting + self.tracks.follower.tour.dart_count();
        let credit = self.lines[0].get(position.wrapping_sub(self.first).wrapping_add(1) as usize);
        let credit =
            credit.filter(|credit| self.trail.rootings.contains(rooting) && credit.get() > 0)?;
        Some((u64::from(self.credit() - credit.get()) << self.tracks.shift).div_ceil(2))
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
        let is_kept =
            self.kept.rootings.contains(rootings.low) && self.kept.rootings.contains(rootings.high);
        if !is_kept || self.kept.limit < limit {
            if !self.align(rootings, limit, meter)? {
                return Ok(None);
            }
            self.keep();
        }
        let Self { trail, kept, .. } = self;
        trail
            .spans
            .iter_mut()
            .zip(&*kept.spans)
            .for_each(|(copy, cells)| *copy = *cells);
        trail
            .floors
            .iter_mut()
            .zip(&*kept.floors)
            .for_each(|(copy, floor)| *copy = *floor);
        (trail.rootings, trail.limit) = (rootings, limit);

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
        let (mut low, mut high, spans) =
            (self.trail.rootings.low, u32::MAX, &mut *self.trail.spans);
        for cells in spans.iter_mut().rev() {
            high = high.min(cells.high);
            cells.high = high;
        }
        for cells in &mut *spans {
            low = low.max(cells.low);
            cells.low = low;
        }
        let is_whole = spans.iter().all(|cells| cells.len() > 0) && self.tie_ends();
        Ok(is_whole.then_some(Corridor {
            spans: self.trail.spans,
            rootings: self.trail.rootings,
        }))
    }

    /// Keeps the rootings whose laps both start and end in the trail, and says whether there are any.
    fn tie_ends(&mut self) -> bool {
        let (
            lap,
            Trail {
                spans, rootings, ..
            },
        ) = (self.tracks.follower.tour.dart_count(), &mut self.trail);
        let (starts, ends) = (spans.at(0), spans.at(spans.len() as u32 - 1));
        let low = rootings
            .low
            .max(starts.low)
            .max(ends.low.saturating_sub(lap));
        let high = (rootings.high.min(starts.high) + lap)
            .min(ends.high)
            .checked_sub(lap);
        *rootings = high.map_or(Span::EMPTY, |high| Span::new(low, high));
        rootings.len() > 0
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
        let (tracks, credit, rootings) = (&self.tracks, self.credit(), self.trail.rootings);
        let (driver, spans, floors) = (
            tracks.driver,
            &mut *self.trail.spans,
            &mut *self.trail.floors,
        );
        let (darts, lap) = (driver.tour.dart_count(), tracks.follower.tour.dart_count());
        let (is_backward, whole) = (
            pass == Pass::Backward,
            Span::new(rootings.low, rootings.high + lap),
        );
        // Within a pass, positions count in its own direction.
        let turned = |cells: Span| {
            if is_backward {
                cells.mirrored(tracks.top)
            } else {
                cells
            }
        };
        let (track, [mut above, mut line]) = (tracks.track(is_backward, self.kernel), self.lines);
        let mut wanted = if is_backward {
            turned(Span::new(rootings.low + lap, whole.high))
        } else {
            rootings
        };
        let (mut first, mut best) = (0, credit);
        for index in 0..darts + 1 {
            self.reached = index;
            let position = if is_backward { darts - index } else { index };
            let (allowed, floor) = match pass {
                Pass::First => (whole, 0),
                _ => (turned(spans.at(position)), floors.at(position)),
            };
            let mut cells = Span::new(wanted.low.max(allowed.low), wanted.high.min(allowed.high));
            if cells.len() == 0 {
                return Ok(false);
            }
            let trims = pass != Pass::First || index % LINES_PER_TRIM == 0 || index == darts;
            if index == 0 {
                span(line, 1, cells.len() as usize)
                    .iter()
                    .for_each(|cell| cell.set(credit));
            } else {
                let dart = Dart(position - u32::from(!is_backward));
                let (edge, mate) = (driver.tour.edge(dart), driver.tour.mate(dart));
                let mates = Corridor::partners(spans, mate.0);
                let mates = select_unpredictable(pass == Pass::First && mate > dart, whole, mates);
                // The track has each dart's next mate, which for an up dart is a lap after the one that counts.
                let first_mate = mates.low + lap * u32::from(mate < dart);
                let more_mates = if checks_mates {
                    mates.len().saturating_sub(2)
                } else {
                    u32::MAX
                };
                let symbol = &Line {
                    first: cells.low,
                    count: cells.len(),
                    deletion: tracks.narrowed(driver.indel(edge)),
                    substitution: tracks.substitution(edge),
                    mates: (first_mate as u16, more_mates.min(u16::MAX.into()) as u16),
                    wants_best: trims,
                };
                let from = above
                    .get((cells.low - first) as usize..)
                    .unwrap_or_default();
                let largest = track.fill(symbol, from, line.get(1..).unwrap_or_default());
                best = if trims { largest } else { best };
            }
            first = cells.low;
            self.steps += Self::steps_for(1, cells.len());
            meter.count(cells.len().into())?;
            if self.steps > self.most_steps {
                return Err(Stop::Exhausted);
            }
            if best <= floor {
                return Ok(false);
            }

            let after = match pass {
                Pass::Forward => {
                    costs.split_off(costs.len().wrapping_sub(allowed.len() as usize)..)
                }
                _ => None,
            };
            let after = after.unwrap_or_default();
            let is_live = |y: u32, credit: u16| {
                credit
                    > after
                        .get((allowed.high - y) as usize)
                        .map_or(floor, Cell::get)
            };
            let left_at = |y: u32| line.get((y + 1 - first) as usize).map_or(0, Cell::get);
            let set = |after_y: u32, credit: u16| {
                line.get((after_y - first) as usize)
                    .into_iter()
                    .for_each(|cell| cell.set(credit))
            };
            while cells.high < allowed.high {
                let next = left_at(cells.high).saturating_sub(track.insertion(cells.high + 1));
                if !is_live(cells.high + 1, next) {
                    break;
                }
                cells.high += 1;
                set(cells.high + 1, next);
            }
            while trims && !is_live(cells.low, left_at(cells.low)) {
                if cells.low == cells.high {
                    return Ok(false);
                }
                cells.low += 1;
            }
            while trims && !is_live(cells.high, left_at(cells.high)) {
                cells.high -= 1;
            }
            // The next line reads one cell more on each side.
            set(cells.low, 0);
            set(cells.high + 2, 0);
            if is_backward {
                let (room, rest) = costs
                    .split_at_checked(cells.len() as usize)
                    .unwrap_or_default();
                let credits = span(line, (cells.low + 1 - first) as usize, cells.len() as usize);
                room.iter()
                    .zip(credits)
                    .for_each(|(cost, left)| cost.set(credit - left.get()));
                *costs = rest;
            }
            spans.put(position, turned(cells));
            floors.put(position, credit - best);
            (wanted, above, line) = (Span::new(cells.low, cells.high + 1), line, above);
        }
        (self.lines, self.first) = ([above, line], first);
        Ok(self.tie_ends())
    }
}
