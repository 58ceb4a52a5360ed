//! The table of matches: the paper's Δ, with the gain of the pair folded in.
//!
//! `M[e][p] = gain(e, p) + S(inside e, inside p)`, for an edge e of A and a dart p of B. Where stems
//! are joined, the row of an edge with an only child is raised to that child's row: every entry is
//! still a score that the two subtrees can reach, so the recurrence stays exact.

use core::cell::Cell;

use crate::arena::{Arena, Region};
use crate::error::Stop;
use crate::score::{Score, Width};
use crate::slices::span;
use crate::tour::Tour;

/// Rows after the last class: three for the work of filling one, and then [`LARGEST_GAINS`].
const SPARE_ROWS: u32 = 4;
/// The spare row that holds, for each edge of B, its largest gain with any edge of A so far.
pub const LARGEST_GAINS: u32 = 3;

#[derive(Clone, Copy)]
pub struct Matches<'a> {
    pub region: Region<'a>,
    pub width: Width,
    pub columns: u32,
    /// The row of each vertex of A. Row 0 is the root's, which gains nothing.
    pub classes: &'a [u32],
    pub class_count: u32,
}

impl<'a> Matches<'a> {
    pub fn new(
        classes: &'a [u32],
        class_count: u32,
        columns: u32,
        width: Width,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let cells = u64::from(class_count + SPARE_ROWS) * u64::from(columns);
        Ok(Self {
            region: arena.region(cells * width.bytes() as u64)?,
            width,
            columns,
            classes,
            class_count,
        })
    }

    pub fn class_row<S: Score>(&self, class: u32) -> &'a [Cell<S>] {
        span(
            self.region.scores(),
            class as usize * self.columns as usize,
            self.columns as usize,
        )
    }

    pub fn row<S: Score>(&self, vertex: u32) -> &'a [Cell<S>] {
        self.class_row(self.class(vertex))
    }

    pub fn spare_row<S: Score>(&self, index: u32) -> &'a [Cell<S>] {
        self.class_row(self.class_count + index)
    }

    fn class(&self, vertex: u32) -> u32 {
        self.classes.get(vertex as usize).copied().unwrap_or(0)
    }

    pub fn index(&self, vertex: u32, column: u32) -> usize {
        self.class(vertex) as usize * self.columns as usize + column as usize
    }

    pub fn get(&self, vertex: u32, column: u32) -> u64 {
        self.region.get(self.width, self.index(vertex, column))
    }

    pub fn add(&self, vertex: u32, column: u32, score: u64) {
        self.region.set(
            self.width,
            self.index(vertex, column),
            self.get(vertex, column) + score,
        );
    }
}

pub fn read<S: Score>(row: &[Cell<S>], index: u32) -> S {
    debug_assert!((index as usize) < row.len());
    row.get(index as usize).map_or(S::default(), Cell::get)
}

pub fn write<S: Score>(row: &[Cell<S>], index: u32, score: S) {
    debug_assert!((index as usize) < row.len());
    if let Some(cell) = row.get(index as usize) {
        cell.set(score);
    }
}

pub fn clear<S: Score>(row: &[Cell<S>]) {
    row.iter().for_each(|cell| cell.set(S::default()));
}

/// Sets each cell of `row` to `with` of it and the cell of `other`.
#[inline]
pub fn combine<S: Score>(row: &[Cell<S>], other: &[Cell<S>], with: impl Fn(S, S) -> S) {
    row.iter()
        .zip(other)
        .for_each(|(cell, other)| cell.set(with(cell.get(), other.get())));
}

impl Matches<'_> {
    /// Turns the row of `parent` from `S(inside e, inside p)` into `S(subtree e, inside p)`, where e
    /// is its only child.
    ///
    /// Either e is unmatched, and the old score stands; or it is matched with some dart q inside p,
    /// and nothing outside q can be matched. So the new score is a maximum over a subtree, which
    /// one pass up B and one down give for all darts.
    pub fn lift<S: Score>(&self, parent: u32, b: &Tour) {
        let (row, child) = (self.row::<S>(parent), self.row::<S>(parent + 1));
        // For each vertex, the best dart in its best and second-best subtree, and above it.
        let [best, second, above] = [0, 1, 2].map(|index| self.spare_row::<S>(index));
        clear(best);
        clear(second);
        let edges = b.edges();
        for edge in (1..edges + 1).rev() {
            let (up, inside) = (b.parent(edge), read(best, edge));
            write(row, edge, read(row, edge).max(inside));
            let (own, rival) = (inside.max(read(child, edge)), read(best, up));
            write(best, up, own.max(rival));
            write(second, up, read(second, up).max(own.min(rival)));
        }
        if self.columns == edges + 1 {
            return;
        }
        write(above, 0, S::default());
        for edge in 1..edges + 1 {
            let (up, own) = (b.parent(edge), read(best, edge).max(read(child, edge)));
            let beside = if own == read(best, up) {
                read(second, up)
            } else {
                read(best, up)
            };
            let outside = beside.max(read(above, up));
            write(row, edges + edge, read(row, edges + edge).max(outside));
            write(above, edge, outside.max(read(child, edges + edge)));
        }
    }
}
