//! The search for related trees, whose time follows their distance.
//!
//! ```text
//! survey: align the tours as strings, with a reach that grows until some rooting is within it
//! guess:  around the likeliest rooting, fill a narrow corridor, which gives a good mapping
//! while a stretch of rootings might have a better one:
//!     fill the corridor of the mappings that would be better
//! ```
//!
//! The strings give each rooting a floor, and every mapping within a limit keeps to the corridor of
//! that limit ([`Aligner`]). So a better mapping is found if there is one. The search is charged in the
//! planner's steps, and gives up at a fixed multiple of the full algorithm's, whose bound thus holds.

mod pace;

pub use pace::{is_brief, is_worth_trying};

use crate::base::arena::Arena;
use crate::base::error::{Stop, in_place};
use crate::base::meter::Meter;
use crate::base::numbers::{product, quotient};
use crate::base::slices::{Slice, Span};
use crate::cost::{Costs, Gains, Operand};
use crate::engine::Confined;
use crate::kernel::Kernel;
use crate::plan::{self, planned_lanes};
use crate::strings::{Aligner, typical_indel};
use crate::tree::{Direction, Mode, Rooting};
use pace::{Pace, SETUP_STEPS, Work};

/// The most labels whose substitutions are listed.
const MOST_LABELS: u64 = 48;
/// The calls of a cost function for each pair of edges.
const CALLS_PER_PAIR: u64 = 4;
/// The most rootings in a guess, and the fewest that are worth a stretch of their own.
const GUESSED_ROOTINGS: u32 = 24;
const SHORTEST_STRETCH: u32 = 64;
/// The floor of a rooting that has no better mapping.
const CLOSED: u32 = u32::MAX;

/// The keeper of the cheapest mapping so far.
pub trait Incumbent {
    /// The dearest mapping that would be an improvement, if any would.
    fn limit(&self, direction: Direction) -> Option<u64>;
    /// Offers the best mapping of a filled corridor.
    fn offer(
        &mut self,
        found: &Confined,
        direction: Direction,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop>;
}

/// What is searched.
pub struct Request<'a> {
    pub gains: &'a Gains<'a>,
    /// The larger tree, and the other.
    pub trees: [&'a Operand<'a>; 2],
    pub mode: Mode,
    pub kernel: Kernel,
    pub direction: Direction,
    /// A cost that no mapping is below.
    pub floor: u64,
    /// The steps of the full algorithm, if there is room for it.
    pub rival: Option<u64>,
    /// Whether to give up unless the trees look near.
    pub wants_near: bool,
}

struct Search<'a, 'm> {
    request: &'a Request<'a>,
    trees: [&'a Operand<'a>; 2],
    aligner: Aligner<'a>,
    pace: Pace,
    /// By rooting, without their low `shift` bits. They hold for the mappings within the pace's reach.
    floors: &'a mut [u32],
    shift: u32,
    /// See [`Work::tables`]; 0 until a corridor is weighed.
    tables: u64,
    /// What corridors may still take, whatever their estimates say.
    cells: u64,
    calls: u64,
    incumbent: &'a mut dyn Incumbent,
    meter: &'a mut Meter<'m>,
}

/// Offers the cheapest mapping that it finds. It ends in [`Stop::Exhausted`] unless none is cheaper.
pub fn search(
    request: &Request,
    incumbent: &mut dyn Incumbent,
    meter: &mut Meter,
    arena: &mut Arena,
) -> Result<(), Stop> {
    let Request {
        gains,
        trees: [driver, follower],
        mode,
        ..
    } = *request;
    let Some(limit) = incumbent.limit(request.direction) else {
        return Ok(());
    };
    let (is_rooted, setup) = (
        mode == Mode::Rooted,
        SETUP_STEPS * u64::from(gains.operations()),
    );
    let mut pace = Pace {
        lines: driver.tour.dart_count(),
        rootings: if is_rooted {
            1
        } else {
            follower.tour.dart_count()
        },
        typical: typical_indel(gains),
        total: gains.total.min(gains.forbidden),
        rival: request.rival,
        wants_near: request.wants_near,
        reach: 0,
        expected: request.floor + request.floor / 2,
    };
    let allowed = pace.advance(limit, setup)?;

    let arena = &mut arena.scope();
    let rooting = if is_rooted {
        Rooting::GIVEN
    } else {
        plan::along_two_arms(&driver.tour)
    };
    let driver = &driver.rerooted(rooting, Direction::Forward, arena)?;
    let trees = [
        driver,
        &follower.rerooted(Rooting::GIVEN, request.direction, arena)?,
    ];
    let most_labels = quotient(pace.rival() / 32, setup).min(MOST_LABELS) as u32;
    let pairs = product(
        driver.tour.edge_count().into(),
        follower.tour.edge_count().into(),
    );
    let search = &mut Search {
        request,
        trees,
        aligner: Aligner::new(
            (gains, trees),
            (mode, request.kernel),
            (pace.typical, most_labels),
            arena,
        )?,
        floors: arena.array(pace.rootings)?,
        shift: (gains.total | 1).ilog2().saturating_sub(30),
        tables: 0,
        cells: product(pace.rival(), 2 * u64::from(planned_lanes(gains.width()))),
        calls: if matches!(gains.costs, Costs::Function(_)) {
            CALLS_PER_PAIR * pairs
        } else {
            u64::MAX
        },
        pace,
        incumbent,
        meter,
    };
    (search.aligner.steps, search.aligner.most_steps) = (setup, allowed);
    search.run(arena)
}

impl Search<'_, '_> {
    fn limit(&self) -> Option<u64> {
        self.incumbent.limit(self.request.direction)
    }

    /// Whether a rooting with this floor may have a mapping within `limit`.
    fn is_open(&self, floor: u32, limit: u64) -> bool {
        floor < CLOSED && u64::from(floor) <= limit >> self.shift
    }

    /// The rooting with the lowest floor, that floor and the limit, if a better mapping might be there.
    fn likeliest(&mut self) -> Option<(u32, u64, u64)> {
        self.aligner.steps += self.floors.len() as u64;
        let least = self
            .floors
            .iter()
            .fold(CLOSED, |least, &floor| least.min(floor));
        let limit = self.limit().filter(|&limit| self.is_open(least, limit))?;
        let rooting = self.floors.iter().position(|&floor| floor == least)?;
        Some((rooting as u32, u64::from(least) << self.shift, limit))
    }

    fn run(&mut self, arena: &mut Arena) -> Result<(), Stop> {
        let (rooting, floor, _) = loop {
            let line = self.survey(arena)?;
            if let Some(likeliest) = self.likeliest() {
                break likeliest;
            }
            let Some(limit) = self.limit().filter(|&limit| limit > self.pace.reach) else {
                return Ok(());
            };
            self.pace.failed_at(line);
            self.aligner.most_steps = self.pace.advance(limit, self.aligner.steps)?;
        };
        if !self.pace.accepts(floor) {
            return Err(Stop::Exhausted);
        }
        let rival = self.pace.rival();
        self.aligner.most_steps = self.aligner.steps + rival / 3;
        self.guess(rooting, floor, arena)?;
        self.aligner.most_steps += rival;
        if let Some(limit) = self.limit().filter(|&limit| limit > self.pace.reach) {
            // Strings that fall this far short of the trees leave too wide a corridor.
            let is_wide = self.pace.darts_for(limit - floor.min(limit)) > self.pace.lines / 2;
            if is_wide && self.pace.steps(limit) > rival / 64 {
                return Err(Stop::Exhausted);
            }
            self.pace.reach = limit;
            self.survey(arena)?;
        }
        while let Some((rooting, floor, limit)) = self.likeliest() {
            // A stretch of about the corridor's own width takes the fewest cells for each rooting.
            let longest = (3 * self.pace.darts_for(limit - floor)).max(SHORTEST_STRETCH);
            let stretch =
                self.stretch_around(rooting, limit, longest.min(self.pace.rootings.div_ceil(4)));
            // The likeliest stretch is about the widest, so the others are taken to cost half as much.
            let open = self
                .floors
                .iter()
                .filter(|&&floor| self.is_open(floor, limit))
                .count() as u64;
            let most = quotient(
                product(rival, 2 * u64::from(stretch.len())),
                open + u64::from(stretch.len()),
            );
            self.try_stretch(stretch, limit, (true, most.min(rival)), arena)?
                .ok_or(Stop::Exhausted)?;
        }
        Ok(())
    }

    /// Gives every rooting its floor. Returns how far along the driver's tour any alignment got.
    fn survey(&mut self, arena: &mut Arena) -> Result<u32, Stop> {
        let (reach, count, rival) = (self.pace.reach, self.pace.rootings, self.pace.rival());
        let length = self.pace.stretch(reach);
        let (mut low, mut line, mut survivors, mut least) = (0, 0, 0, u64::MAX);
        while low < count && self.limit().is_some() {
            let (stretch, before) = (
                Span::new(low, (low + length).min(count) - 1),
                self.aligner.steps,
            );
            let is_alive = self.aligner.align(stretch, reach, self.meter)?;
            let mut best = (u64::MAX, low);
            for rooting in stretch.numbers() {
                let floor = is_alive.then(|| self.aligner.floor(rooting)).flatten();
                self.floors.put(
                    rooting,
                    floor.map_or(CLOSED, |floor| (floor >> self.shift) as u32),
                );
                best = best.min((floor.unwrap_or(u64::MAX), rooting));
            }
            if best.0 < least {
                self.aligner.keep();
            }
            (low, line, least) = (
                low + length,
                line.max(self.aligner.reached),
                least.min(best.0),
            );
            // Of a large periodic tree nearly every stretch survives. It takes too long to follow them all,
            // but the first may well meet the floor.
            survivors += u64::from(is_alive);
            if is_alive && survivors > 1 && count > 4 * length {
                let rest = product(
                    self.aligner.steps - before,
                    quotient(survivors * u64::from(count), low.into()),
                );
                if survivors == 2 && best.0 <= self.request.floor {
                    self.guess(best.1, best.0, arena)?;
                } else if survivors > 3 && rest > rival {
                    return Err(Stop::Exhausted);
                }
            }
        }
        Ok(line)
    }

    /// Looks for a good mapping around one rooting, in ever wider corridors while they are cheap.
    fn guess(&mut self, rooting: u32, floor: u64, arena: &mut Arena) -> Result<(), Stop> {
        let (mut slack, mut has_filled) = (product(self.pace.typical, 2).max(floor / 64), false);
        while let Some(limit) = self
            .limit()
            .filter(|&limit| !has_filled || limit > floor.saturating_add(slack))
        {
            // The last survey serves a limit within its reach, which is worth a somewhat narrower corridor.
            let widest = if floor + slack / 4 <= self.pace.reach {
                self.pace.reach
            } else {
                limit
            };
            let aim = floor.saturating_add(slack).min(limit).min(widest);
            let stretch = self.stretch_around(rooting, aim, GUESSED_ROOTINGS);
            let most = self.pace.rival() / if has_filled { 32 } else { 2 };
            match self.try_stretch(stretch, aim, (false, most), arena)? {
                None if !has_filled => return Err(Stop::Exhausted),
                Some(is_filled) if aim < limit => has_filled |= is_filled,
                _ => break,
            }
            slack = product(slack, if has_filled { 8 } else { 2 });
        }
        Ok(())
    }

    /// At most `longest` rootings around one, most of which may have a mapping within `limit`. A longer
    /// run of those is divided evenly.
    fn stretch_around(&self, rooting: u32, limit: u64, longest: u32) -> Span {
        let is_open = |&rooting: &u32| self.is_open(self.floors.at(rooting), limit);
        let (mut run, gap) = (Span::new(rooting, rooting), 1 + longest / 4);
        while let Some(next) =
            (run.high + 1..self.pace.rootings.min(run.high + 1 + gap)).find(is_open)
        {
            run.high = next;
        }
        while let Some(next) = (run.low.saturating_sub(gap)..run.low).rfind(is_open) {
            run.low = next;
        }
        let length = run
            .len()
            .div_ceil(run.len().div_ceil(longest.max(1)).max(1))
            .max(1);
        let low = rooting - (rooting - run.low) % length;
        Span::new(low, run.high.min(low + length - 1))
    }

    /// Offers the best mapping within `limit` at these rootings, and raises their floors above it. Says
    /// whether there was a corridor to fill, or gives `None` if all that takes more than `most` steps.
    /// Unless it `is_final`, the corridor is left wide enough to hold some mapping above the limit too.
    fn try_stretch(
        &mut self,
        stretch: Span,
        limit: u64,
        (is_final, most): (bool, u64),
        arena: &mut Arena,
    ) -> Result<Option<bool>, Stop> {
        if self.tables == 0 {
            self.tables = Work::tables(&self.trees[0].tour);
        }
        let (gains, tables, lanes) = (
            self.request.gains,
            self.tables,
            planned_lanes(self.request.gains.width()),
        );
        let (mut work, mut passes, mut strings) = (Work::default(), 0, 0);
        // A forward pass about halves a corridor's width. After that, only the mates narrow it further.
        let is_worth = &mut |spans: &[Span], pass: u64| {
            let earlier = core::mem::replace(&mut work, Work::of(spans, tables, lanes));
            (passes, strings) = (passes + 1, strings + pass);
            work.by_width > 2 * pass
                && (passes % 2 == 1 || is_final && earlier.steps > work.steps + 3 * pass)
        };
        let arena = &mut arena.scope();
        let corridor =
            self.aligner
                .confine((stretch, limit, is_final), is_worth, self.meter, arena)?;
        let is_filled = corridor.is_some();
        if let Some(corridor) = corridor {
            if work.steps + strings > most || work.pairs > self.calls {
                return Ok(None);
            }
            self.meter.expect(product(work.by_width / 2, lanes.into()));
            in_place!(let confined = Confined::new(gains, self.trees, corridor, arena));
            confined.fill(self.request.kernel, &mut self.cells, self.meter, arena)?;
            self.incumbent
                .offer(confined, self.request.direction, self.meter, arena)?;
            (self.aligner.steps, self.calls) =
                (self.aligner.steps + work.steps, self.calls - work.pairs);
        }
        let above = if is_final {
            CLOSED
        } else {
            ((limit + 1) >> self.shift) as u32
        };
        for rooting in stretch.numbers() {
            let floor = self.floors.at(rooting);
            self.floors.put(rooting, floor.max(above));
        }
        Ok(Some(is_filled))
    }
}
