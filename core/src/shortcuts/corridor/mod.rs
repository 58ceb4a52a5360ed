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

mod floors;
mod pace;

pub use pace::{is_brief, is_worth_trying};

use crate::base::HAS_TUNED_ROUTES;
use crate::base::arena::Arena;
use crate::base::error::{Stop, in_place};
use crate::base::meter::Meter;
use crate::base::numbers::{product, quotient};
use crate::base::slices::{Slice, Span};
use crate::cost::{Costs, Gains, Operand};
use crate::engine::Confined;
use crate::kernel::Kernel;
use crate::plan::{self, CorridorCost, planned_lanes};
use crate::strings::{Aligner, Tracks};
use crate::tree::{Direction, Mode, Rooting};
use floors::{CLOSED, Floors};
use pace::Pace;

/// The calls of a cost function for each pair of edges.
const CALLS_PER_PAIR: u64 = 4;
/// The most rootings in a guess, and the fewest that are worth a stretch of their own.
const GUESSED_ROOTINGS: u32 = 24;
const SHORTEST_STRETCH: u32 = 64;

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
    pace: &'a mut Pace<'a>,
    /// They hold for the mappings within the pace's reach.
    floors: Floors<'a>,
    /// See [`CorridorCost::tables`]; 0 until a corridor is weighed.
    tables: u64,
    /// What corridors may still take, whatever their estimates say.
    cells: u64,
    pairs: u64,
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
    let Some(limit) = incumbent.limit(request.direction) else {
        return Ok(());
    };
    let (gains, [a, b], pace) = (request.gains, request.trees, &mut Pace::new(request));
    let most_steps = pace.advance(limit, pace.setup())?;

    let (arena, lanes) = (&mut arena.scope(), planned_lanes(Confined::width(gains)));
    // A build that chooses no root for the engine has no code for it.
    let is_free = request.mode == Mode::Unrooted && HAS_TUNED_ROUTES;
    let root = is_free.then(|| plan::along_two_arms(&a.tour));
    let driver = &a.rerooted(root.unwrap_or(Rooting::GIVEN), Direction::Forward, arena)?;
    let follower = &b.rerooted(Rooting::GIVEN, request.direction, arena)?;
    let trees = [driver, follower];
    let tracks = Tracks::new(gains, trees, request.mode, pace.most_labels(), arena)?;
    let pairs = u64::from(a.tour.edge_count()) * u64::from(b.tour.edge_count());
    let calls = matches!(gains.costs, Costs::Function(_)).then_some(CALLS_PER_PAIR * pairs);
    let search = &mut Search {
        request,
        trees,
        aligner: Aligner::new(tracks, pace.typical, request.kernel, arena)?,
        floors: Floors(arena.array(pace.rootings)?),
        tables: 0,
        cells: product(pace.rival, 2 * u64::from(lanes)),
        pairs: calls.unwrap_or(u64::MAX),
        pace,
        incumbent,
        meter,
    };
    (search.aligner.steps, search.aligner.most_steps) = (search.pace.setup(), most_steps);
    search.run(arena)
}

impl Search<'_, '_> {
    fn limit(&self) -> Option<u64> {
        self.incumbent.limit(self.request.direction)
    }

    /// The rooting with the lowest floor, that floor and the limit, if a better mapping might be there.
    fn likeliest(&mut self) -> Option<(u32, u64, u64)> {
        self.aligner.steps += u64::from(self.pace.rootings);
        let (rooting, floor) = self.floors.lowest(Span::new(0, self.pace.rootings - 1));
        (self.limit().filter(|&limit| floor <= limit)).map(|limit| (rooting, floor, limit))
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
        let rival = self.pace.rival;
        self.aligner.most_steps = self.aligner.steps + self.pace.for_guess(floor);
        self.guess(rooting, floor, arena)?;
        self.aligner.most_steps = self.aligner.steps + rival + rival / 4;
        let limit = self.limit().unwrap_or(0);
        if self.pace.is_hopeless(floor, limit) {
            return Err(Stop::Exhausted);
        }
        if limit > self.pace.reach {
            self.pace.reach = limit;
            self.survey(arena)?;
        }
        while let Some((rooting, floor, limit)) = self.likeliest() {
            // A stretch of about the corridor's own width takes the fewest cells for each rooting.
            let longest = (3 * self.pace.darts_for(limit - floor)).max(SHORTEST_STRETCH);
            let longest = longest.min(self.pace.rootings.div_ceil(4));
            let stretch = self.floors.stretch_around(rooting, limit, longest);
            // The likeliest stretch is about the widest, so the others are taken to cost half as much.
            let (own, open) = (stretch.len(), self.floors.count_within(limit));
            let most = quotient(product(rival, (2 * own).into()), (open + own).into());
            let is_filled = self.try_stretch(stretch, limit, true, most.min(rival), arena)?;
            is_filled.ok_or(Stop::Exhausted)?;
        }
        Ok(())
    }

    /// Gives every rooting its floor. Returns how far along the driver's tour any alignment got.
    fn survey(&mut self, arena: &mut Arena) -> Result<u32, Stop> {
        let (reach, count) = (self.pace.reach, self.pace.rootings);
        let (length, mut least) = (self.pace.stretch(reach), CLOSED);
        let (mut low, mut line, mut survivors) = (0, 0, 0);
        while low < count && self.limit().is_some() {
            let stretch = Span::new(low, (low + length).min(count) - 1);
            let before = self.aligner.steps;
            let is_alive = self.aligner.align(stretch, reach, self.meter)?;
            for rooting in stretch.numbers() {
                let floor = is_alive.then(|| self.aligner.floor(rooting)).flatten();
                self.floors.0.put(rooting, floor.unwrap_or(CLOSED));
            }
            let (rooting, floor) = self.floors.lowest(stretch);
            if floor < least {
                self.aligner.keep();
                least = floor;
            }
            (low, line) = (low + length, line.max(self.aligner.reached));
            // Of a large periodic tree nearly every stretch survives. It takes too long to follow them
            // all, but an early one may well meet the floor. No microcontroller holds such a tree.
            survivors += u64::from(is_alive);
            if HAS_TUNED_ROUTES && is_alive && count > 4 * length {
                let all = quotient(survivors * u64::from(count), low.into());
                let steps = product(self.aligner.steps - before, all);
                if survivors <= 2 && floor <= self.request.floor {
                    self.guess(rooting, floor, arena)?;
                } else if survivors > 3 && steps > self.pace.rival {
                    return Err(Stop::Exhausted);
                }
            }
        }
        Ok(line)
    }

    /// Looks for a good mapping around one rooting, in ever wider corridors while they are cheap.
    fn guess(&mut self, rooting: u32, floor: u64, arena: &mut Arena) -> Result<(), Stop> {
        let (mut margin, mut has_filled) = ((2 * self.pace.typical).max(floor / 64), false);
        while let Some(limit) = self.limit()
            && (!has_filled || limit > floor.saturating_add(margin))
        {
            // The last survey serves a limit within its reach, which is worth a narrower corridor.
            let reach = Some(self.pace.reach).filter(|&reach| floor + margin / 4 <= reach);
            let aim = reach.unwrap_or(limit).min(limit).min(floor + margin);
            let stretch = self.floors.stretch_around(rooting, aim, GUESSED_ROOTINGS);
            let most = self.pace.for_guess(floor) / if has_filled { 8 } else { 1 };
            match self.try_stretch(stretch, aim, false, most, arena)? {
                None if !has_filled => return Err(Stop::Exhausted),
                Some(is_filled) if aim < limit => has_filled |= is_filled,
                _ => break,
            }
            margin = product(margin, if has_filled { 8 } else { 2 }).min(1 << 63);
        }
        Ok(())
    }

    /// Offers the best mapping within `limit` at these rootings, and raises their floors above it. Says
    /// whether there was a corridor to fill, or gives `None` if all that takes more than `most` steps.
    /// Unless it `is_final`, mates are not checked, which leaves room for some mapping above the limit.
    fn try_stretch(
        &mut self,
        stretch: Span,
        limit: u64,
        is_final: bool,
        most: u64,
        arena: &mut Arena,
    ) -> Result<Option<bool>, Stop> {
        if self.tables == 0 {
            self.tables = CorridorCost::tables(&self.trees[0].tour);
        }
        let (request, tables, meter) = (self.request, self.tables, &mut *self.meter);
        let (lanes, mut cost) = (
            planned_lanes(Confined::width(request.gains)),
            CorridorCost::default(),
        );
        let (arena, mut passes, mut spent) = (&mut arena.scope(), 0, 0);
        // A forward pass about halves a corridor's width. After that, only the mates narrow it further.
        let is_worth = &mut |spans: &[Span], pass: u64| {
            let earlier = core::mem::replace(&mut cost, CorridorCost::new(spans, tables, lanes));
            (passes, spent) = (passes + 1, spent + pass);
            let has_paid = is_final && earlier.steps > cost.steps + 3 * pass;
            cost.by_width > 2 * pass && (passes % 2 == 1 || has_paid)
        };
        let wanted = (stretch, limit, is_final);
        let corridor = self.aligner.confine(wanted, is_worth, meter, arena)?;
        let is_filled = corridor.is_some();
        if let Some(corridor) = corridor {
            if cost.steps + spent > most || cost.pairs > self.pairs {
                return Ok(None);
            }
            meter.expect(product(cost.by_width / 2, lanes.into()));
            in_place!(let confined = Confined::new(request.gains, self.trees, corridor, arena));
            confined.fill(request.kernel, &mut self.cells, meter, arena)?;
            (self.incumbent).offer(confined, request.direction, meter, arena)?;
            self.aligner.steps += cost.steps;
            self.pairs -= cost.pairs;
        }
        self.floors.raise(stretch, limit + 1);
        Ok(Some(is_filled))
    }
}
