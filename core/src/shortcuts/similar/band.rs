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
use crate::base::IS_COMPACT;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::numbers::{product, quotient, square_root};
use crate::base::scores::Scores;
use crate::base::slices::{Slice, Stack, Two};
use crate::base::width::{Score, Width};
use crate::cost::{Gains, Operand, Partners};
use crate::tree::Vertex;
use core::cell::Cell;

/// The width of a band's cells. A compact build has the code for one alone.
fn cell_width(gains: &Gains) -> Width {
    if IS_COMPACT {
        Width::U64
    } else {
        gains.width().max(Width::U16)
    }
}

/// Evaluates `$body` with `$S` as the type of a band's cells.
macro_rules! for_cells {
    ($band:expr, $S:ident => $body:expr) => {
        match $band.matches.width {
            $crate::base::width::Width::U16 if !$crate::base::IS_COMPACT => {
                type $S = u16;
                $body
            }
            $crate::base::width::Width::U32 if !$crate::base::IS_COMPACT => {
                type $S = u32;
                $body
            }
            _ => {
                type $S = u64;
                $body
            }
        }
    };
}
pub(super) use for_cells;

/// A tree in postorder. Its edges are 1 to n, and n + 1 stands for the root.
pub struct Postorder<'a> {
    pub tree: Operand<'a>,
    pub vertices: &'a [Vertex],
    /// How many edges close before each opens. The edges of one leftmost path share that number.
    pub before: &'a [u32],
    /// For each such number, the top of its path; 0 if it has none.
    tops: &'a [u32],
}

impl<'a> Postorder<'a> {
    fn new(tree: Operand<'a>, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        let (tour, count) = (&tree.tour, tree.tour.edge_count() + 2);
        let (vertices, before) = (arena.array::<Vertex>(count)?, arena.array::<u32>(count)?);
        let tops = arena.array::<u32>(count)?;
        for vertex in tour.vertices().rev() {
            // Of the darts before the vertex's forest, one goes down each edge up to its own.
            let closed = tour.inside(vertex).start.0 - vertex.0;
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

    /// The edges in the subtrees of all its leftmost paths.
    fn lines(&self) -> u64 {
        let paths = (0..).zip(self.tops);
        paths
            .map(|(before, top)| u64::from(top.saturating_sub(before)))
            .sum()
    }
}

/// The tables of one pair of leftmost paths.
#[derive(Clone, Copy)]
pub struct Frame {
    /// The edges before each path's subtree.
    pub line: u32,
    pub end: u32,
    /// The last line and end that are filled.
    last_line: u32,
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
    /// `gain + S(inside, inside)`, and the scores of prefixes, by line and diagonal.
    pub matches: Scores<'a>,
    scores: Scores<'a>,
    /// Whether each line was last filled without the lines below it.
    pub is_closed: &'a mut [bool],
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
        let (n, m) = (search.a.tour.edge_count(), search.b.tour.edge_count());
        let room = (bytes as u64).saturating_sub(BYTES_PER_EDGE * u64::from(n.max(m)));
        let diagonal = 2 * cell_width(search.gains).bytes() as u64 * u64::from(n + 2);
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
        let (n, m) = (a.tour.edge_count(), b.tour.edge_count());
        let (deletions, insertions) = ((indels + n - m) / 2, (indels + m - n) / 2);
        let cells = u64::from(n + 2) * u64::from(deletions + insertions + 1);
        let (a, b) = (Postorder::new(a, arena)?, Postorder::new(b, arena)?);
        let mut partners = Partners::new(m, arena)?;
        (0..m).for_each(|index| partners.set(index, &b.tree, b.vertices.at(index + 1).edge()));
        Ok(Self {
            gains,
            a,
            b,
            deletions,
            insertions,
            partners,
            matches: Scores::new(cells, cell_width(gains), arena)?,
            scores: Scores::new(cells, cell_width(gains), arena)?,
            is_closed: arena.array(n + 2)?,
            waiting: Stack::new(arena.array(n.min(m) + 1)?),
        })
    }

    fn diagonals(&self) -> u32 {
        self.deletions + self.insertions + 1
    }

    /// The place of a cell in either table.
    fn index(&self, line: u32, end: u32) -> usize {
        line as usize * (self.diagonals() - 1) as usize + (end + self.deletions) as usize
    }

    /// The ends from `first` to `last` that lie on the diagonals `low` to `high` of a line.
    fn ends(
        &self,
        line: u32,
        (low, high): (u32, u32),
        (first, last): (u32, u32),
    ) -> core::ops::Range<u32> {
        first.max((line + low).saturating_sub(self.deletions))
            ..(last + 1).min((line + high + 1).saturating_sub(self.deletions))
    }

    /// The score of the two trees.
    pub fn fill(&mut self, budget: &mut Budget, meter: &mut Meter) -> Result<u64, Stop> {
        meter.expect(budget.left() / CELL_STEPS);
        for_cells!(self, S => self.fill_as::<S>(budget, meter))
    }

    /// The same at any cost, for a band that holds every cell.
    pub fn fill_whole(&mut self, meter: &mut Meter) -> Result<u64, Stop> {
        meter.expect(product(self.a.lines(), self.b.lines()));
        for_cells!(self, S => self.fill_as::<S>(&mut { Budget::ENDLESS }, meter))
    }

    fn fill_as<S: Score>(&mut self, budget: &mut Budget, meter: &mut Meter) -> Result<u64, Stop> {
        let (n, m, all) = (
            self.a.tree.tour.edge_count(),
            self.b.tree.tour.edge_count(),
            (0, self.diagonals() - 1),
        );
        budget.spend(CELL_STEPS * u64::from(n) * u64::from(self.diagonals()))?;
        for line in 1..n + 1 {
            let ends = self.ends(line, all, (1, m));
            let cells = self.matches.part(self.index(line, ends.start), ends.len());
            self.partners.fill(
                self.gains,
                &self.a.tree,
                self.a.vertices.at(line).edge(),
                ends.start - 1,
                cells,
            )?;
            meter.count(ends.len() as u64)?;
        }
        // A path that is a single leaf has nothing below it, so its gains are its matches.
        for line in (0..n).rev() {
            let last_line = self.a.tops.at(line).saturating_sub(1);
            if last_line <= line {
                continue;
            }
            for end in self.ends(line, all, (0, m)).rev() {
                let last_end = self.b.tops.at(end).saturating_sub(1);
                if last_end > end {
                    let cells = self.fill_frame::<S>(
                        self.frame(line, end, last_line, last_end),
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
    pub fn holds(&self, line: u32, end: u32) -> bool {
        line <= end + self.deletions && end <= line + self.insertions
    }

    /// The frame that starts after `line` and `end` edges, which the band [holds](Self::holds).
    ///
    /// If `line` exceeds `end` by x, then x deletions are spent before the frame, so its cells stay x
    /// diagonals short of the band's far side; and likewise for insertions.
    pub fn frame(&self, line: u32, end: u32, last_line: u32, last_end: u32) -> Frame {
        let (low, high) = (
            end.saturating_sub(line),
            self.diagonals() - 1 - line.saturating_sub(end),
        );
        Frame {
            line,
            end,
            last_line,
            last_end,
            low,
            high,
        }
    }

    /// The cells of a frame's line.
    #[inline]
    pub fn prefixes<S: Score>(&self, frame: &Frame, line: u32) -> Prefixes<'a, S> {
        let ends = self.ends(
            line,
            (frame.low, frame.high),
            (frame.end + 1, frame.last_end),
        );
        let count = if line > frame.line { ends.len() } else { 0 };
        let cells = self
            .scores
            .region
            .integers()
            .get(self.index(line, ends.start)..)
            .and_then(|cells| cells.get(..count));
        Prefixes {
            first: ends.start,
            cells: cells.unwrap_or_default(),
        }
    }

    /// Fills a frame's lines, and returns its cells.
    ///
    /// An edge can be in a frame's chain only if all its ancestors off the path are deleted. So the
    /// lines below an edge with as many of those as there are deletions are left out, and each edge
    /// is in at most that many frames on a diagonal, however deep the tree.
    pub fn fill_frame<S: Score>(
        &mut self,
        frame: Frame,
        purpose: Purpose,
        meter: &mut Meter,
    ) -> Result<u64, Stop> {
        let (tour, matches) = (self.a.tree.tour, self.matches.region.integers::<S>());
        let mut dart = tour.inside(self.a.vertices.at(frame.line + 1)).end;
        let (mut line, mut depth, mut cells) = (frame.line, 0, 0);
        let mut above = Prefixes::<S>::NONE;
        loop {
            let mut is_closed = false;
            while dart.0 < tour.dart_count() && tour.is_down(dart) {
                is_closed = depth == self.deletions;
                if is_closed {
                    line += tour.below(tour.edge(dart).lower());
                    (dart, above) = (tour.mate(dart), Prefixes::NONE);
                } else {
                    dart = dart + 1;
                }
                depth += 1;
            }
            line += 1;
            if depth > 0 {
                depth -= 1;
            } else if purpose == Purpose::Record && line <= tour.edge_count() {
                self.record(&frame, line, above);
            }
            let target = self.prefixes::<S>(&frame, line);
            if line > frame.last_line || target.first > frame.last_end {
                return Ok(cells);
            }
            let before = self.prefixes::<S>(&frame, self.a.before.at(line));
            let pairs = matches
                .get(self.index(line, target.first)..)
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
            self.is_closed.put(line, is_closed);
            cells += target.cells.len() as u64;
            meter.count(target.cells.len() as u64)?;
            (dart, above) = (dart + 1, target);
        }
    }

    /// Adds the scores of the line above a path's edge to its matches with the other path's edges.
    fn record<S: Score>(&self, frame: &Frame, line: u32, above: Prefixes<S>) {
        let pairs = self
            .matches
            .region
            .integers::<S>()
            .get(self.index(line - 1, above.first) + self.diagonals() as usize..);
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
