//! The rooted recurrence on a band, after Touzet.
//!
//! ```text
//! match[e][f] = gain(e, f)
//! for each pair of leftmost paths, inner pairs first, and each cell (e, f) of their band:
//!     score[e][f] = max(score[e - 1][f], score[e][f - 1], score[before e][before f] + match[e][f])
//!     if e and f are both on the paths: match[e][f] += score[e - 1][f - 1], before it is read
//! ```
//!
//! Edges are numbered in postorder, which a mapping preserves. So with at most d deletions and i
//! insertions, prefixes that correspond differ in length by -d to i, and only those cells are kept.
//! Every cell holds a score that some mapping has, and cells outside count as 0. The result is
//! therefore never too high, and it is exact if some best mapping has so few deletions and insertions.

use super::Search;
use super::allowance::{Budget, CELL_STEPS};
use crate::arena::{Arena, Region};
use crate::error::Stop;
use crate::gains::{Gains, Operand, Partners};
use crate::meter::Meter;
use crate::numbers::{quotient, square_root};
use crate::score::{Score, for_stored_width};
use crate::slices::{Slice, Stack, Two, span};
use core::cell::Cell;

/// A tree in postorder. Its edges are 1 to n, and n + 1 stands for the root.
pub struct Postorder<'a> {
    pub tree: Operand<'a>,
    pub vertices: &'a [u32],
    /// How many edges close before each opens. The edges of one leftmost path share that number.
    pub before: &'a [u32],
    /// For each such number, the top of its path; 0 if it has none.
    tops: &'a [u32],
}

impl<'a> Postorder<'a> {
    fn new(tree: Operand<'a>, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        let (tour, count) = (&tree.tour, tree.tour.edges() + 2);
        let (vertices, before) = (arena.array::<u32>(count)?, arena.array::<u32>(count)?);
        let tops = arena.array::<u32>(count)?;
        for vertex in (0..count - 1).rev() {
            // Of the darts before the vertex's forest, one goes down each edge up to its own.
            let closed = tour.inside(vertex).start - vertex;
            let number = closed + tour.below(vertex) + 1;
            vertices.put(number, vertex);
            before.put(number, closed);
            tops.put(closed, number);
        }
        Ok(Self {
            tree,
            vertices,
            before,
            tops,
        })
    }
}

/// The tables of one pair of leftmost paths.
#[derive(Clone, Copy)]
pub struct Frame {
    /// The edges before each path's subtree.
    pub row: u32,
    pub end: u32,
    /// The last row and end that are filled.
    last_row: u32,
    last_end: u32,
    /// The diagonals that are filled, counted from that of the most deletions.
    low: u32,
    high: u32,
}

pub struct Band<'a> {
    pub gains: &'a Gains<'a>,
    pub a: Postorder<'a>,
    pub b: Postorder<'a>,
    pub deletions: u32,
    insertions: u32,
    partners: Partners<'a>,
    /// `gain + S(inside, inside)`, and the scores of prefixes, by row and diagonal.
    matches: Region<'a>,
    scores: Region<'a>,
    /// Whether each row was last filled without the rows below it.
    pub is_closed: &'a mut [u8],
    /// Room for the pairs that wait to be traced, so that tracing cannot run out.
    pub waiting: Stack<'a, Two>,
}

/// The arrays of a band and of the wavefront beside it, for each edge.
const BYTES_PER_EDGE: u64 = 160;
/// What a frame costs besides its cells, in cells.
const FRAME_CELLS: u64 = 8;
/// In a typical tree, a band of width k fills about max(8k, k² / 16) cells for each edge.
const CELLS_PER_DIAGONAL: u64 = 8;
const SQUARED_WIDTH_PER_CELL: u64 = 16;

/// Why a frame is filled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// The scores below the edges of the two paths go into the matches.
    Record,
    Trace,
}

impl<'a> Band<'a> {
    /// The widest band for which typical trees take about `cells` cells.
    pub fn widest_for_cells(edges: u32, cells: u64) -> u32 {
        let per_edge = quotient(cells, edges.into());
        (per_edge / CELLS_PER_DIAGONAL)
            .min(square_root(SQUARED_WIDTH_PER_CELL * per_edge))
            .min(u32::MAX.into()) as u32
    }

    /// The widest band whose two tables may fit in `bytes`.
    pub fn widest_for_bytes(search: &Search, bytes: usize) -> u32 {
        let (n, m) = (search.a.tour.edges(), search.b.tour.edges());
        let room = (bytes as u64).saturating_sub(BYTES_PER_EDGE * u64::from(n.max(m)));
        let diagonal = 2 * search.gains.stored_width().bytes() as u64 * u64::from(n + 2);
        quotient(room, diagonal).min(u32::MAX.into()) as u32
    }

    /// A band for mappings of at most `indels` deletions and insertions, which the sizes allow.
    pub fn new(
        gains: &'a Gains<'a>,
        a: Operand<'a>,
        b: Operand<'a>,
        indels: u32,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let (n, m) = (a.tour.edges(), b.tour.edges());
        let (deletions, insertions) = ((indels + n - m) / 2, (indels + m - n) / 2);
        let bytes = u64::from(n + 2)
            * u64::from(deletions + insertions + 1)
            * gains.stored_width().bytes() as u64;
        let (a, b) = (Postorder::new(a, arena)?, Postorder::new(b, arena)?);
        let mut partners = Partners::new(m, arena)?;
        (0..m).for_each(|index| partners.set(index, &b.tree, b.vertices.at(index + 1)));
        Ok(Self {
            gains,
            a,
            b,
            deletions,
            insertions,
            partners,
            matches: arena.region(bytes)?,
            scores: arena.region(bytes)?,
            is_closed: arena.array(n + 2)?,
            waiting: Stack::new(arena.array(n.min(m) + 1)?),
        })
    }

    fn diagonals(&self) -> u32 {
        self.deletions + self.insertions + 1
    }

    /// The place of a cell in either table.
    fn index(&self, row: u32, end: u32) -> usize {
        row as usize * (self.diagonals() - 1) as usize + (end + self.deletions) as usize
    }

    /// The ends from `first` to `last` that lie on the diagonals `low` to `high` of a row.
    fn ends(
        &self,
        row: u32,
        (low, high): (u32, u32),
        (first, last): (u32, u32),
    ) -> core::ops::Range<u32> {
        first.max((row + low).saturating_sub(self.deletions))
            ..(last + 1).min((row + high + 1).saturating_sub(self.deletions))
    }

    /// The score of the two trees.
    pub fn fill(&mut self, budget: &mut Budget, meter: &mut Meter) -> Result<u64, Stop> {
        for_stored_width!(self.gains.stored_width(), S => self.fill_as::<S>(budget, meter))
    }

    fn fill_as<S: Score>(&mut self, budget: &mut Budget, meter: &mut Meter) -> Result<u64, Stop> {
        let (n, m, all) = (
            self.a.tree.tour.edges(),
            self.b.tree.tour.edges(),
            (0, self.diagonals() - 1),
        );
        budget.spend(CELL_STEPS * u64::from(n) * u64::from(self.diagonals()))?;
        meter.expect(budget.left() / CELL_STEPS);
        for row in 1..n + 1 {
            let ends = self.ends(row, all, (1, m));
            let cells = span(
                self.matches.scores::<S>(),
                self.index(row, ends.start),
                ends.len(),
            );
            self.partners.fill(
                self.gains,
                &self.a.tree,
                self.a.vertices.at(row),
                ends.start - 1,
                cells,
            )?;
            meter.count(ends.len() as u64)?;
        }
        // A path that is a single leaf has nothing below it, so its gains are its matches.
        for row in (0..n).rev() {
            let last_row = self.a.tops.at(row).saturating_sub(1);
            if last_row <= row {
                continue;
            }
            for end in self.ends(row, all, (0, m)).rev() {
                let last_end = self.b.tops.at(end).saturating_sub(1);
                if last_end > end {
                    let cells = self.fill_frame::<S>(
                        self.frame(row, end, last_row, last_end),
                        Purpose::Record,
                        meter,
                    )?;
                    budget.spend(CELL_STEPS * (cells + FRAME_CELLS))?;
                }
            }
        }
        Ok(self.prefixes::<S>(&self.frame(0, 0, n, m), n).at(m).widen())
    }

    /// Whether prefixes of these lengths can correspond.
    pub fn holds(&self, row: u32, end: u32) -> bool {
        row <= end + self.deletions && end <= row + self.insertions
    }

    /// The frame that starts after `row` and `end` edges, which the band [holds](Self::holds).
    ///
    /// If `row` exceeds `end` by x, then x deletions are spent before the frame, so its cells stay x
    /// diagonals short of the band's far side; and likewise for insertions.
    pub fn frame(&self, row: u32, end: u32, last_row: u32, last_end: u32) -> Frame {
        let (low, high) = (
            end.saturating_sub(row),
            self.diagonals() - 1 - row.saturating_sub(end),
        );
        Frame {
            row,
            end,
            last_row,
            last_end,
            low,
            high,
        }
    }

    /// The cells of a frame's row.
    #[inline]
    pub fn prefixes<S: Score>(&self, frame: &Frame, row: u32) -> Prefixes<'a, S> {
        let ends = self.ends(
            row,
            (frame.low, frame.high),
            (frame.end + 1, frame.last_end),
        );
        let count = if row > frame.row { ends.len() } else { 0 };
        let cells = self
            .scores
            .scores()
            .get(self.index(row, ends.start)..)
            .and_then(|cells| cells.get(..count));
        Prefixes {
            first: ends.start,
            cells: cells.unwrap_or_default(),
        }
    }

    /// Fills a frame's rows, and returns its cells.
    ///
    /// An edge can be in a frame's chain only if all its ancestors off the path are deleted. So the
    /// rows below an edge with as many of those as there are deletions are left out, and each edge
    /// is in at most that many frames on a diagonal, however deep the tree.
    pub fn fill_frame<S: Score>(
        &mut self,
        frame: Frame,
        purpose: Purpose,
        meter: &mut Meter,
    ) -> Result<u64, Stop> {
        let (tour, matches) = (self.a.tree.tour, self.matches.scores::<S>());
        let mut dart = tour.inside(self.a.vertices.at(frame.row + 1)).end;
        let (mut row, mut depth, mut cells) = (frame.row, 0, 0);
        let mut above = Prefixes::<S>::NONE;
        loop {
            let mut is_closed = false;
            while dart < tour.darts() && tour.is_down(dart) {
                is_closed = depth == self.deletions;
                if is_closed {
                    row += tour.below(tour.edge(dart));
                    (dart, above) = (tour.mate(dart), Prefixes::NONE);
                } else {
                    dart += 1;
                }
                depth += 1;
            }
            row += 1;
            if depth > 0 {
                depth -= 1;
            } else if purpose == Purpose::Record && row <= tour.edges() {
                self.record(&frame, row, above);
            }
            let target = self.prefixes::<S>(&frame, row);
            if row > frame.last_row || target.first > frame.last_end {
                return Ok(cells);
            }
            let before = self.prefixes::<S>(&frame, self.a.before.at(row));
            let pairs = matches
                .get(self.index(row, target.first)..)
                .unwrap_or_default();
            let opens = self
                .b
                .before
                .get(target.first as usize..)
                .unwrap_or_default();
            let mut left = S::default();
            for (end, ((cell, pair), &opens)) in
                (target.first..).zip(target.cells.iter().zip(pairs).zip(opens))
            {
                left = above
                    .at(end)
                    .max(before.at(opens).plus(pair.get()))
                    .max(left);
                cell.set(left);
            }
            self.is_closed.put(row, is_closed.into());
            cells += target.cells.len() as u64;
            meter.count(target.cells.len() as u64)?;
            (dart, above) = (dart + 1, target);
        }
    }

    /// Adds the scores of the row above a path's edge to its matches with the other path's edges.
    fn record<S: Score>(&self, frame: &Frame, row: u32, above: Prefixes<S>) {
        let pairs = self
            .matches
            .scores::<S>()
            .get(self.index(row - 1, above.first) + self.diagonals() as usize..);
        // The root has no matches, and no entry here.
        let opens = self
            .b
            .before
            .get(above.first as usize + 1..self.b.before.len() - 1);
        for ((score, pair), &opens) in above
            .cells
            .iter()
            .zip(pairs.unwrap_or_default())
            .zip(opens.unwrap_or_default())
        {
            if opens == frame.end {
                pair.set(pair.get().plus(score.get()));
            }
        }
    }
}

/// The scores of one prefix of A against the prefixes of B from `first` on.
#[derive(Clone, Copy)]
pub struct Prefixes<'a, S> {
    first: u32,
    cells: &'a [Cell<S>],
}

impl<S: Score> Prefixes<'_, S> {
    const NONE: Self = Self {
        first: 0,
        cells: &[],
    };

    #[inline]
    pub fn at(self, end: u32) -> S {
        self.cells
            .get(end.wrapping_sub(self.first) as usize)
            .map_or(S::default(), Cell::get)
    }
}
