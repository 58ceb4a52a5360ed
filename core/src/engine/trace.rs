//! Recovering a mapping from the table of matches.
//!
//! The score of two forests is that of their best *run* of matched subtrees, side by side. One small
//! table finds that run, and each of its pairs is then a smaller problem with a known score.

use super::matches::column_of;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::scores::{Column, Matrix, Row, Scores};
use crate::base::slices::{Slice, Stack, Two};
use crate::base::width::Width;
use crate::cost::{Gains, Operand};
use crate::kernel::{Prefix, PrefixTable};
use crate::tree::{Classes, Dart, Direction, EdgeId, Rooting, Tour, Vertex};

/// The first try opens a forest until about this many edges lie outside what it leaves closed, and
/// each later try this many times more.
pub(super) const FIRST_REACH: u32 = 8;
pub(super) const REACH_GROWTH: u32 = 4;

/// Takes a matched pair: an edge of one tree, and an edge of the other.
pub type Pairs<'p> = dyn FnMut(&Operand, EdgeId, &Operand, EdgeId) + 'p;

/// A filled table of matches, and the best rooting of the follower.
pub struct Solved<'a> {
    pub gains: &'a Gains<'a>,
    pub driver: &'a Operand<'a>,
    pub follower: &'a Operand<'a>,
    pub table: &'a Matrix<'a>,
    pub rows: Classes<'a>,
    /// The column of each dart, where that is not the engine's own.
    pub columns: Option<&'a dyn Fn(Dart) -> Column>,
    pub rooting: Rooting,
    pub score: u64,
}

/// The memory for tracing, besides a tour of the follower.
pub struct Tracing<'a> {
    /// By vertex of the follower at its best rooting.
    columns: &'a mut [Column],
    scores: Scores<'a>,
    down: Postorder<'a>,
    across: Postorder<'a>,
    /// Matched pairs whose insides are yet to be traced.
    waiting: Stack<'a, Two>,
}

impl<'a> Tracing<'a> {
    fn new([n, m]: [u32; 2], width: Width, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        Ok(Self {
            columns: arena.array(m + 1)?,
            scores: Scores::new(u64::from(n + 1) * u64::from(m + 1), width, arena)?,
            down: Postorder::new(n, arena)?,
            across: Postorder::new(m, arena)?,
            waiting: Stack::new(arena.array(n.min(m) + 1)?),
        })
    }

    /// The bytes that [`Solved::trace`] takes for a driver and a follower of these sizes.
    pub fn bytes(edges: [u32; 2], width: Width) -> usize {
        Arena::measure(&|arena| {
            Tour::carve(edges[1], arena)?;
            Tracing::new(edges, width, arena).map(drop)
        })
    }
}

impl Solved<'_> {
    /// Gives `pairs` a mapping that has the score.
    pub fn trace(
        &self,
        pairs: &mut Pairs,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let arena = &mut arena.scope();
        let (driver, filled) = (self.driver, &self.follower.tour);
        let follower = &self
            .follower
            .rerooted(self.rooting, Direction::Forward, arena)?;
        let edges = [driver.tour.edge_count(), filled.edge_count()];
        let mut tracing = Tracing::new(edges, self.table.width(), arena)?;
        for edge in follower.tour.edges() {
            let dart = filled.wrap(follower.tour.subtree(edge).start + self.rooting.0);
            let column = self
                .columns
                .map_or_else(|| column_of(filled, dart), |column| column(dart));
            tracing.columns.put(edge, column);
        }
        tracing.waiting.push(Two(0, 0));
        while let Some(Two(own, other)) = tracing.waiting.pop() {
            let (mut own, other, mut score) = (Vertex(own), Vertex(other), self.score);
            if own != Vertex::ROOT {
                let matched = |own| {
                    self.table
                        .get(Row(self.rows.of(own)), tracing.columns.at(other))
                };
                score = matched(own);
                // In a chain, an entry may have been raised to that of an edge further down.
                while driver.tour.has_only_child(own) && matched(own + 1) == score {
                    own = own + 1;
                }
                let sources = (
                    driver.tour.source(own.edge()),
                    follower.tour.source(other.edge()),
                );
                let gain = self.gains.gain_from(driver, sources.0, sources.1)?;
                if gain > 0 {
                    pairs(driver, own.edge(), follower, other.edge());
                }
                score = score.checked_sub(gain).ok_or(Stop::Inconsistent)?;
            }
            if score > 0 {
                self.find_run(&mut tracing, &follower.tour, (own, other), score, meter)?;
            }
        }
        Ok(())
    }

    /// Finds a run with `score` below the two vertices, and makes its pairs wait.
    ///
    /// A run seldom reaches far down a long path. Trying the top first keeps deep trees from costing
    /// a full table at every level; any run that has the known score will do.
    fn find_run(
        &self,
        tracing: &mut Tracing,
        follower: &Tour,
        (own, other): (Vertex, Vertex),
        score: u64,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let Tracing {
            down,
            across,
            columns,
            ..
        } = tracing;
        let mut reach = FIRST_REACH;
        loop {
            let is_whole = down.list(&self.driver.tour, own, reach, &|vertex| {
                self.rows.of(vertex)
            }) & across.list(follower, other, reach, &|vertex| columns.at(vertex).0);
            let table = PrefixTable {
                scores: tracing.scores,
                down: down.prefixes.as_slice(),
                across: across.prefixes.as_slice(),
            };
            table.fill(self.table, meter)?;
            let (mut i, mut j) = (down.prefixes.len() - 1, across.prefixes.len() - 1);
            if table.score(i, j) == score {
                while i > 0 && j > 0 {
                    if table.score(i, j) == table.score(i - 1, j) {
                        i -= 1;
                    } else if table.score(i, j) == table.score(i, j - 1) {
                        j -= 1;
                    } else {
                        tracing
                            .waiting
                            .push(Two(down.vertices.at(i).0, across.vertices.at(j).0));
                        (i, j) = (table.down.at(i).before, table.across.at(j).before);
                    }
                }
                return Ok(());
            }
            if is_whole {
                return Err(Stop::Inconsistent);
            }
            reach = reach.saturating_mul(REACH_GROWTH);
        }
    }
}

/// The edges of a forest in postorder, perhaps without those below one of them.
pub(super) struct Postorder<'a> {
    pub prefixes: Stack<'a, Prefix>,
    /// The vertex below the last edge of each prefix.
    vertices: &'a mut [Vertex],
    open: Stack<'a, u32>,
}

impl<'a> Postorder<'a> {
    pub fn new(edges: u32, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        Ok(Self {
            prefixes: Stack::new(arena.array(edges + 1)?),
            vertices: arena.array(edges + 1)?,
            open: Stack::new(arena.array(edges)?),
        })
    }

    /// Lists the forest below `top`, and says whether that is all of it. It leaves closed a subtree
    /// on the heavy path that holds over three quarters of it, and has `reach` edges outside.
    pub fn list(
        &mut self,
        tour: &Tour,
        top: Vertex,
        reach: u32,
        place: &dyn Fn(Vertex) -> u32,
    ) -> bool {
        let (edges, inside) = (tour.below(top), tour.inside(top));
        let closed =
            core::iter::successors(tour.heavy_child(top), |&vertex| tour.heavy_child(vertex))
                .find(|&vertex| edges - tour.below(vertex) >= reach)
                .filter(|&vertex| tour.below(vertex) > edges / 4 * 3);
        self.prefixes.clear();
        self.prefixes.push(Prefix::default());
        let mut dart = inside.start;
        while dart < inside.end {
            let vertex = tour.edge(dart).lower();
            if tour.is_down(dart) {
                self.open.push(self.prefixes.len() - 1);
                dart = if Some(vertex) == closed {
                    tour.mate(dart)
                } else {
                    dart + 1
                };
                continue;
            }
            self.vertices.put(self.prefixes.len(), vertex);
            let before = self.open.pop().unwrap_or(0);
            self.prefixes.push(Prefix {
                before,
                place: place(vertex),
            });
            dart = dart + 1;
        }
        closed.is_none()
    }
}
