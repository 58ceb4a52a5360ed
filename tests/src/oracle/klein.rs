//! Klein's recurrence on the intervals of B's cyclic tour, in costs and in floating point. One run
//! gives every rooting, fast enough for hundreds of edges.
//!
//! For a forest F of A whose last tree is R, with top edge r, and an interval I with last dart q:
//!
//! ```text
//! D(F, I) = min( D(F - r, I) + delete(r),
//!                D(F, I - q) + skip(q),
//!                D(F - R, I before mate(q)) + matched[r][mate(q)] )   if mate(q) lies in I
//! matched[e][p] = relabel(e, p) + D(what is below e, the interval between p and mate(p))
//! ```
//!
//! Skipping the dart by which the tour first passes an edge costs the edge's insertion, and skipping
//! its mate nothing. Forests grow outwards from each heavy path of A: on the right as above, and on
//! the left by the same recurrence on the reversed tours.
//!
//! Costs are only ever added, so a huge one that is not paid cannot disturb the others: the relative
//! error is at most `f64::EPSILON` for each edge, and there is none on integers below 2⁵³.

use crate::plane::Dart;
use crate::{Model, Plane};

/// How many starts of intervals are worked on together, so that the compiler can use vectors.
const LANES: usize = 16;
type Lanes = [f64; LANES];

/// One forest against the intervals from `LANES` adjacent starts, by their end, which is counted
/// from the first start. An interval that ends before it starts costs infinity.
type Row = Vec<Lanes>;

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Right,
    Left,
}

/// A dart of B, as the tour in one direction meets it.
#[derive(Clone, Copy)]
struct Step {
    skip: f64,
    /// How many darts back its mate lies.
    back: usize,
    /// Of it and its mate, the one at which the forward tour enters the subtree between them.
    entry: usize,
}

struct Comparison<'a> {
    model: &'a Model,
    a: &'a [Dart],
    a_mates: Vec<usize>,
    b: &'a [Dart],
    b_mates: Vec<usize>,
    /// B's tour for growing on each side.
    tours: [Vec<Step>; 2],
    /// By the place at which A's tour goes down an edge, and then by B's dart.
    matched: Vec<Vec<f64>>,
}

/// One forest against every interval, by length and then by start on the tour of `side`.
#[derive(Clone)]
struct Table {
    /// The starts of each length are padded to whole `LANES`.
    costs: Vec<f64>,
    darts: usize,
    side: Side,
}

impl Table {
    fn width(&self) -> usize {
        self.darts.next_multiple_of(LANES)
    }

    /// An interval that starts at s on one tour starts at -s - length on the other.
    fn turn_to(&mut self, side: Side) {
        let (darts, width) = (self.darts, self.width());
        if std::mem::replace(&mut self.side, side) != side {
            for (length, starts) in self.costs.chunks_mut(width).enumerate() {
                starts[..darts].reverse();
                starts[..darts].rotate_left((length + darts - 1) % darts);
            }
        }
    }

    /// Meets each interval from the starts `first..first + LANES` with its cell of `row`.
    fn pair_with(&mut self, row: &mut Row, first: usize, meet: impl Fn(&mut f64, &mut f64)) {
        let width = self.width();
        for (length, starts) in self.costs.chunks_mut(width).enumerate() {
            let starts = starts[first..].first_chunk_mut::<LANES>().unwrap();
            let ends = row[length..].first_chunk_mut::<LANES>().unwrap();
            for lane in 0..LANES {
                meet(&mut starts[lane], &mut ends[lane][lane]);
            }
        }
    }

    /// The interval from `start` on the forward tour.
    fn at(&self, start: usize, length: usize) -> f64 {
        let start = match self.side {
            Side::Right => start,
            Side::Left => 2 * self.darts - start - length,
        };
        self.costs[length * self.width() + start % self.darts]
    }
}

/// `f64::min` also handles NaN, which takes several instructions more.
fn lower(one: f64, other: f64) -> f64 {
    if one < other { one } else { other }
}

impl Comparison<'_> {
    /// The forest that A's darts `start..end` form, against every interval. Fills `matched` for its
    /// edges. Only light subtrees recurse, so the depth is logarithmic.
    fn forest(&mut self, start: usize, end: usize, empty: &Table) -> Table {
        let (mut levels, mut level) = (Vec::new(), start..end);
        while !level.is_empty() {
            let after = |&top: &usize| Some(self.a_mates[top] + 1).filter(|&top| top < level.end);
            let tops: Vec<_> = std::iter::successors(Some(level.start), after).collect();
            let size = |top: &usize| self.a_mates[*top] - top;
            let heavy = tops.iter().copied().max_by_key(size).unwrap();
            for light in tops.into_iter().filter(|&top| top != heavy) {
                match self.a_mates[light] {
                    mate if mate == light + 1 => self.match_edge(light, empty),
                    mate => {
                        let below = self.forest(light + 1, mate, empty);
                        self.match_edge(light, &below);
                    }
                }
            }
            levels.push((level, heavy));
            level = heavy + 1..self.a_mates[heavy];
        }

        let mut table = empty.clone();
        for (level, heavy) in levels.into_iter().rev() {
            self.match_edge(heavy, &table);
            let mate = self.a_mates[heavy];
            if mate + 1 < level.end || heavy == level.start {
                self.grow(&mut table, Side::Right, (mate..level.end).collect());
                self.grow(&mut table, Side::Left, (level.start..heavy).rev().collect());
            } else {
                self.grow(
                    &mut table,
                    Side::Left,
                    (level.start..=heavy).rev().collect(),
                );
            }
        }
        table
    }

    fn match_edge(&mut self, down: usize, below: &Table) {
        let darts = self.b.len();
        let cost = |(at, &mate): (usize, &usize)| {
            let inside = (mate + darts - at - 1) % darts;
            self.model.relabel(&self.a[down], &self.b[at]) + below.at(at + 1, inside)
        };
        self.matched[down] = self.b_mates.iter().enumerate().map(cost).collect();
    }

    /// Adds the darts of A at `places` to one side of the table's forest. An edge joins at its second
    /// dart. One whose first dart is not among them lies above the whole forest.
    fn grow(&self, table: &mut Table, side: Side, places: Vec<usize>) {
        if places.is_empty() {
            return;
        }
        table.turn_to(side);
        let darts = self.b.len();
        let mut row = vec![[f64::INFINITY; LANES]; darts + LANES];
        // The empty forest, and then the forest that stood when each open edge was entered.
        let mut before = vec![row.clone()];
        for first in (0..darts).step_by(LANES) {
            let tour = &self.tours[side as usize][first..];
            fill_empty(&mut before[0], tour);
            table.pair_with(&mut row, first, |stored, cell| *cell = *stored);
            let mut open = 0;
            for &place in &places {
                let down = place.min(self.a_mates[place]);
                if (place == down) == (side == Side::Right) {
                    open += 1;
                    match before.get_mut(open) {
                        Some(kept) => kept.clone_from(&row),
                        None => before.push(row.clone()),
                    }
                } else {
                    let delete = self.model.delete(&self.a[down]);
                    add_edge(&mut row, &before[open], tour, delete, &self.matched[down]);
                    open = open.saturating_sub(1);
                }
            }
            table.pair_with(&mut row, first, |stored, cell| *stored = *cell);
        }
    }
}

fn fill_empty(row: &mut Row, tour: &[Step]) {
    let mut skipped = [f64::INFINITY; LANES];
    for (end, (cell, step)) in row.iter_mut().zip(tour).enumerate() {
        if end < LANES {
            skipped[end] = 0.0;
        }
        *cell = skipped;
        skipped.iter_mut().for_each(|cost| *cost += step.skip);
    }
}

/// The recurrence: turns D(F - r, ·) into D(F, ·), given D(F - R, ·). Inlined, it is not vectorised.
#[inline(never)]
fn add_edge(row: &mut Row, before: &Row, tour: &[Step], delete: f64, matched: &[f64]) {
    row[0].iter_mut().for_each(|cost| *cost += delete);
    let mut shorter = row[0];
    for (last, (cell, step)) in row[1..].iter_mut().zip(tour).enumerate() {
        let (jump, pair) = match last.checked_sub(step.back) {
            Some(mate) => (&before[mate], matched[step.entry]),
            None => (&before[0], f64::INFINITY),
        };
        for lane in 0..LANES {
            let with_last = lower(cell[lane] + delete, jump[lane] + pair);
            shorter[lane] = lower(with_last, shorter[lane] + step.skip);
        }
        *cell = shorter;
    }
}

/// The rooted distance from `a` to `b` at each of B's rootings.
pub fn every_rooting(a: &Plane, b: &Plane, model: &Model) -> Vec<f64> {
    if b.is_empty() {
        let deletion = |edge| model.delete(&Dart::of(edge));
        return vec![a.edges().iter().fold(0.0, |sum, edge| sum + deletion(edge))];
    }
    let (darts, b_mates) = (b.darts.len(), b.mates());
    let skip = |at: usize| match at < b_mates[at] {
        true => model.insert(&b.darts[at]),
        false => 0.0,
    };
    let forwards = (0..darts).map(|at| Step {
        skip: skip(at),
        back: (at + darts - b_mates[at]) % darts,
        entry: b_mates[at],
    });
    let backwards = (0..darts).rev().map(|at| Step {
        skip: skip(at),
        back: (b_mates[at] + darts - at) % darts,
        entry: at,
    });
    // A row from the last start reads this far.
    let laps = 2 * darts + LANES;
    let tours: [Vec<_>; 2] = [
        forwards.cycle().take(laps).collect(),
        backwards.cycle().take(laps).collect(),
    ];

    let (mut costs, mut sums) = (Vec::new(), vec![0.0; darts.next_multiple_of(LANES)]);
    for length in 0..=darts {
        costs.extend(&sums);
        let lasts = &tours[Side::Right as usize][length..];
        sums.iter_mut()
            .zip(lasts)
            .for_each(|(sum, last)| *sum += last.skip);
    }
    let side = Side::Right;
    let mut comparison = Comparison {
        model,
        a: &a.darts,
        a_mates: a.mates(),
        b: &b.darts,
        b_mates,
        tours,
        matched: vec![Vec::new(); a.darts.len()],
    };
    let table = comparison.forest(0, a.darts.len(), &Table { costs, darts, side });
    (0..darts).map(|start| table.at(start, darts)).collect()
}
