//! Recovering a mapping from the table of matches.
//!
//! The score of two forests is that of their best chain of matched subtrees, side by side. One small
//! table finds that chain, and each of its pairs is then a smaller problem with a known score.

use core::cell::Cell;

use super::matches::{clear, read};
use super::{Matches, Solved};
use crate::arena::Arena;
use crate::error::Stop;
use crate::gains::Gains;
use crate::kernel::{Chain, Link};
use crate::meter::Meter;
use crate::pairs::Partnering;
use crate::score::{Score, for_stored_width};
use crate::slices::{Slice, Stack, Two, span};
use crate::tour::Tour;

/// The first try opens a forest until about this many edges lie outside what it leaves closed.
const FIRST_REACH: u32 = 8;

/// Gives `pairs` a mapping with the score of `rooting`.
pub fn trace(
    solved: &Solved,
    rooting: u32,
    gains: &Gains,
    pairs: &mut Partnering,
    meter: &mut Meter,
    arena: &mut Arena,
) -> Result<(), Stop> {
    let arena = &mut arena.scope();
    let (a, b) = (solved.a, solved.b.rerooted(rooting, false, arena)?);
    let columns = arena.array::<u32>(b.tour.edges() + 1)?;
    for edge in 1..b.tour.edges() + 1 {
        let dart = solved.b.tour.wrap(rooting + b.tour.subtree(edge).start);
        columns.put(
            edge,
            solved
                .classes_of_b
                .map_or_else(|| solved.b.tour.column(dart), |classes| classes.at(edge)),
        );
    }
    let (width, matches) = (solved.matches.width, &solved.matches);
    let cells = u64::from(a.tour.edges() + 1) * u64::from(b.tour.edges() + 1);
    let table = arena.region(cells * width.bytes() as u64)?;
    let (mut rows, mut ends) = (Prefixes::new(a.tour, arena)?, Prefixes::new(b.tour, arena)?);
    let mut waiting = Stack::new(arena.array::<Two>(a.tour.edges().min(b.tour.edges()) + 1)?);
    waiting.push(Two(0, 0));
    while let Some(Two(mut e, f)) = waiting.pop() {
        let mut score = solved.score(rooting);
        if e != 0 {
            score = matches.get(e, columns.at(f));
            // A joined stem holds the best of its edges.
            while a.tour.has_only_child(e) && matches.get(e + 1, columns.at(f)) == score {
                e += 1;
            }
            let gain = gains.gain_from(a.priced, a.source(e), b.source(f))?;
            if gain > 0 {
                pairs.add(a, e, &b, f);
            }
            score = score.checked_sub(gain).ok_or(Stop::Inconsistent)?;
        }
        if score == 0 {
            continue;
        }
        // A chain seldom reaches far down a long path. Trying the top first keeps deep trees from
        // costing a full table at every level; any chain that has the known score will do.
        let mut reach = FIRST_REACH;
        loop {
            let is_whole = rows.list(e, reach, None) & ends.list(f, reach, Some(columns));
            if for_stored_width!(width, S => find_chain::<S>(table.scores(), [&rows, &ends], score, solved, &mut waiting, meter)?)
            {
                break;
            }
            if is_whole {
                return Err(Stop::Inconsistent);
            }
            reach = reach.saturating_mul(4);
        }
    }
    Ok(())
}

/// Whether the best chain of the two lists has `score`. If so, its pairs join `waiting`.
fn find_chain<S: Score>(
    table: &[Cell<S>],
    [rows, ends]: [&Prefixes; 2],
    score: u64,
    solved: &Solved,
    waiting: &mut Stack<Two>,
    meter: &mut Meter,
) -> Result<bool, Stop> {
    let grid = Grid {
        table,
        rows: rows.items.as_slice(),
        ends: ends.items.as_slice(),
    };
    let is_found = grid.fill(&solved.matches, meter)? == score;
    if is_found {
        grid.walk_back(&mut |row, end| waiting.push(Two(rows.edges.at(row), ends.edges.at(end))));
    }
    Ok(is_found)
}

/// The edges of a forest in postorder, perhaps without those below one of them.
struct Prefixes<'a> {
    tour: Tour<'a>,
    /// First the empty prefix. Then, for each edge, the prefix before it opens and its line of the
    /// matches.
    items: Stack<'a, Two>,
    edges: &'a mut [u32],
    open: Stack<'a, u32>,
}

impl<'a> Prefixes<'a> {
    fn new(tour: Tour<'a>, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        let count = tour.edges() + 1;
        Ok(Self {
            tour,
            items: Stack::new(arena.array(count)?),
            edges: arena.array(count)?,
            open: Stack::new(arena.array(count)?),
        })
    }

    /// Lists the forest below `vertex`, and says whether that is all of it.
    fn list(&mut self, vertex: u32, reach: u32, lines: Option<&[u32]>) -> bool {
        let (tour, edges) = (&self.tour, self.tour.below(vertex));
        let mut heavy_path =
            core::iter::successors(tour.heavy_child(vertex), |&edge| tour.heavy_child(edge));
        let closed = heavy_path
            .find(|&edge| edges - tour.below(edge) >= reach)
            .filter(|&edge| tour.below(edge) > edges / 4 * 3);
        self.items.clear();
        self.items.push(Two(0, 0));
        let inside = tour.inside(vertex);
        let mut dart = inside.start;
        while dart < inside.end {
            let edge = tour.edge(dart);
            if tour.is_down(dart) {
                self.open.push(self.items.len() - 1);
                dart = if Some(edge) == closed {
                    tour.mate(dart)
                } else {
                    dart + 1
                };
                continue;
            }
            self.edges.put(self.items.len(), edge);
            self.items.push(Two(
                self.open.pop().unwrap_or(0),
                lines.map_or(edge, |lines| lines.at(edge)),
            ));
            dart += 1;
        }
        closed.is_none()
    }
}

/// The scores of all prefixes of one list against all prefixes of another.
struct Grid<'a, S> {
    table: &'a [Cell<S>],
    rows: &'a [Two],
    ends: &'a [Two],
}

impl<S: Score> Grid<'_, S> {
    fn row(&self, index: u32) -> &[Cell<S>] {
        span(
            self.table,
            index as usize * self.ends.len(),
            self.ends.len(),
        )
    }

    fn fill(&self, matches: &Matches, meter: &mut Meter) -> Result<u64, Stop> {
        let chain = Chain::new(self.ends, matches.columns).ok_or(Stop::Inconsistent)?;
        let link = |index: u32| {
            let Two(before, edge) = self.rows.at(index);
            Link {
                before: self.row(before),
                matches: matches.row(edge),
                target: self.row(index),
            }
        };
        clear(self.row(0));
        let (last, mut done) = (self.rows.len() as u32 - 1, 0);
        while done < last {
            let count = chain.fill(
                self.row(done),
                link(done + 1),
                (done + 1 < last).then(|| link(done + 2)),
            );
            meter.count(u64::from(count) * self.ends.len() as u64)?;
            done += count;
        }
        Ok(read(self.row(last), self.ends.len() as u32 - 1).widen())
    }

    /// Calls `matched` with the row and the end of each pair of the best chain.
    fn walk_back(&self, matched: &mut dyn FnMut(u32, u32)) {
        let (mut row, mut end) = (self.rows.len() as u32 - 1, self.ends.len() as u32 - 1);
        while row > 0 && end > 0 {
            let score = read(self.row(row), end);
            if score == read(self.row(row - 1), end) {
                row -= 1;
            } else if score == read(self.row(row), end - 1) {
                end -= 1;
            } else {
                matched(row, end);
                (row, end) = (self.rows.at(row).0, self.ends.at(end).0);
            }
        }
    }
}
