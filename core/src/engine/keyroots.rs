//! Zhang and Shasha's algorithm for rooted trees: both trees are cut into paths that keep to one side.
//!
//! Every forest then grows on the other side alone, so a row needs only the prefixes of each path's
//! subtree in B: a *segment*. Segments are laid end to end in *chains*. The scores of each are raised
//! by a base that exceeds all before it, so that the running maximum needs no reset between them.

use core::cell::Cell;

use super::matches::{clear, read, write};
use super::program::{Action, Op, Program, Sources, ZERO_SLOT, slots_for};
use super::{Matches, Solved};
use crate::arena::Arena;
use crate::error::Stop;
use crate::gains::{Gains, Operand, Partners};
use crate::kernel::{Chain, Link};
use crate::meter::Meter;
use crate::numbers::product;
use crate::score::{Score, for_stored_width};
use crate::slices::{Slice, Stack, Two, span};
use crate::tour::{Interval, Side};
use crate::twins::Twins;

/// A tree cut into paths for forests that grow on `side`.
#[derive(Clone, Copy)]
pub struct Paths<'a> {
    pub tree: &'a Operand<'a>,
    pub twins: &'a Twins<'a>,
    pub side: Side,
}

impl Paths<'_> {
    /// The child that a sweep of the vertex's forest starts with, if the path runs on through it.
    fn next_on_path(&self, vertex: u32) -> Option<u32> {
        let (tour, inside) = (&self.tree.tour, self.tree.tour.inside(vertex));
        let child = tour.edge(inside.towards(self.side).next()?);
        (tour.below(child) > 0 && self.twins.may_continue_path(child)).then_some(child)
    }

    /// The vertices that start a path, each after all that lie below it.
    pub(super) fn keyroots(&self) -> impl Iterator<Item = u32> {
        let tour = &self.tree.tour;
        (0..tour.edges() + 1).rev().filter(move |&vertex| {
            tour.below(vertex) > 0
                && self.twins.is_model(vertex)
                && (vertex == 0 || self.next_on_path(tour.parent(vertex)) != Some(vertex))
        })
    }

    fn bottom(&self, top: u32) -> u32 {
        core::iter::successors(Some(top), |&vertex| self.next_on_path(vertex))
            .last()
            .unwrap_or(top)
    }

    /// Sweeps the forest below `top` from the bottom of its path up, tapping each vertex below `top`
    /// and, with `taps_top`, that too.
    pub(super) fn write_sweep(&self, top: u32, taps_top: bool, program: &mut Program) {
        let tour = &self.tree.tour;
        let mut vertex = self.bottom(top);
        let mut darts = tour.inside(vertex);
        program.load(None, self.side);
        loop {
            program.sweep(tour, darts, self.side, Sources::Edges);
            if vertex != top || taps_top {
                program.tap(Action::TapInsides, vertex);
            }
            if vertex == top {
                return;
            }
            program.wrap(vertex);
            let (done, all) = (tour.subtree(vertex), tour.inside(tour.parent(vertex)));
            darts = match self.side {
                Side::Right => Interval::new(done.end, all.end),
                Side::Left => Interval::new(all.start, done.start),
            };
            vertex = tour.parent(vertex);
        }
    }

    /// The prefixes of all paths' forests, the empty ones included.
    pub fn prefixes(&self) -> u64 {
        self.keyroots()
            .map(|top| u64::from(self.tree.tour.below(top)) + 1)
            .sum()
    }
}

/// The chains of B.
struct Chains<'a> {
    cells: &'a [Two],
    /// For each vertex of a path, the cell of the forest below it, and its column.
    taps: &'a [Two],
    /// Where each chain's cells and taps end.
    ends: &'a [Two],
    /// The base of each cell's segment, which is the row of the empty forest.
    bases: crate::arena::Region<'a>,
}

/// Shorter chains would pay more for their loops than they gain in the cache.
const LEAST_CHAIN: u32 = 256;

fn longest_chain(b: &Paths) -> u32 {
    (b.tree.tour.edges() + 1).max(LEAST_CHAIN.min(4 * b.tree.tour.edges()))
}

impl<'a> Chains<'a> {
    fn new(
        b: &Paths,
        gains: &Gains,
        meter: &mut Meter,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let (tour, width) = (&b.tree.tour, gains.stored_width());
        let total = u32::try_from(b.prefixes()).map_err(|_| Stop::Exhausted)?;
        let bases = arena.region(u64::from(total) * width.bytes() as u64)?;
        let mut cells = Stack::new(arena.array(total)?);
        let mut taps = Stack::new(arena.array(b.twins.class_count)?);
        let mut ends = Stack::new(arena.array(b.twins.class_count)?);
        let mut open = Stack::new(arena.array::<u32>(tour.edges())?);
        let largest = for_stored_width!(width, S => <S as Score>::MAX);
        let (mut first, mut base) = (0, 0u64);
        for top in b.keyroots() {
            let (edges, bottom) = (tour.below(top), b.bottom(top));
            if cells.len() - first + edges >= longest_chain(b)
                || gains.score_bound(edges) > largest - base
            {
                ends.push(Two(cells.len(), taps.len()));
                (first, base) = (cells.len(), 0);
            }
            let start = cells.len();
            cells.push(Two(start - first, 0));
            for dart in tour.inside(top).towards(b.side) {
                let (edge, last) = (tour.edge(dart), cells.len() - 1 - first);
                if tour.is_down(dart) == (b.side == Side::Right) {
                    open.push(last);
                    continue;
                }
                let column = b.twins.classes.at(edge);
                if edge <= bottom && bottom <= edge + tour.below(edge) {
                    taps.push(Two(last, column));
                }
                cells.push(Two(open.pop().unwrap_or(0), column));
            }
            // Column 0 stays zero, so the root has a column after all the others.
            taps.push(Two(
                cells.len() - 1 - first,
                if top == 0 {
                    b.twins.class_count
                } else {
                    b.twins.classes.at(top)
                },
            ));
            (start..cells.len()).for_each(|cell| bases.set(width, cell as usize, base));
            base += gains.score_bound(edges);
            meter.tick(edges.into())?;
        }
        ends.push(Two(cells.len(), taps.len()));
        Ok(Self {
            cells: cells.into_slice(),
            taps: taps.into_slice(),
            ends: ends.into_slice(),
            bases,
        })
    }
}

/// Fills the matches of two rooted trees, where `b` is not the larger.
#[inline(never)]
pub fn solve<'a>(
    [a, b]: [Paths<'a>; 2],
    gains: &Gains,
    meter: &mut Meter,
    arena: &mut Arena<'a>,
) -> Result<Solved<'a>, Stop> {
    let (width, classes) = (gains.stored_width(), b.twins.class_count);
    let matches = Matches::new(
        a.twins.classes,
        a.twins.class_count,
        classes + 1,
        width,
        arena,
    )?;
    let rootings = arena.region(width.bytes() as u64)?;
    let arena = &mut arena.scope();
    let chains = Chains::new(&b, gains, meter, arena)?;
    let paths = a.keyroots().count() as u64;
    meter.expect(
        product(a.prefixes() - paths, chains.cells.len() as u64)
            .saturating_add(u64::from(a.twins.class_count - 1) * u64::from(classes - 1)),
    );

    let mut partners = Partners::new(classes - 1, arena)?;
    for edge in (1..b.tree.tour.edges() + 1).filter(|&edge| b.twins.is_model(edge)) {
        partners.set(b.twins.classes.at(edge) - 1, b.tree, edge);
    }
    let tour = &a.tree.tour;
    for vertex in (0..tour.edges() + 1).filter(|&vertex| a.twins.is_model(vertex)) {
        for_stored_width!(width, S => clear(matches.row::<S>(vertex)));
        if vertex != 0 {
            for_stored_width!(width, S => partners.fill(gains, a.tree, vertex, 0, matches.row::<S>(vertex).get(1..classes as usize).unwrap_or_default())?);
            meter.count(u64::from(classes - 1))?;
        }
    }

    let slots = slots_for(tour.branching_depth().min(tour.edges() / 2));
    let mut program = Program::new(2 * tour.edges() + 1, tour.edges(), slots, arena)?;
    let rows =
        arena.region(u64::from(slots) * u64::from(longest_chain(&b)) * width.bytes() as u64)?;
    for top in a.keyroots() {
        program.clear();
        a.write_sweep(top, true, &mut program);
        let mut start = Two(0, 0);
        for &end in chains.ends {
            let cells = chains.cells.part(start.0, end.0);
            let taps = chains.taps.part(start.1, end.1);
            for_stored_width!(width, S => {
                let bases = span(chains.bases.scores::<S>(), start.0 as usize, cells.len());
                run(program.ops(), (cells, taps), bases, rows.scores(), &matches, meter)?
            });
            start = end;
        }
    }
    rootings.set(width, 0, matches.get(0, classes));
    Ok(Solved {
        a: a.tree,
        b: b.tree,
        matches,
        classes_of_b: Some(b.twins.classes),
        rootings,
    })
}

fn run<S: Score>(
    mut ops: &[Op],
    (cells, taps): (&[Two], &[Two]),
    bases: &[Cell<S>],
    rows: &[Cell<S>],
    matches: &Matches,
    meter: &mut Meter,
) -> Result<(), Stop> {
    let chain = Chain::new(cells, matches.columns).ok_or(Stop::Inconsistent)?;
    let row = |slot: u32| {
        if slot == ZERO_SLOT {
            bases
        } else {
            span(rows, slot as usize * cells.len(), cells.len())
        }
    };
    let link = |op: &Op| Link {
        before: row(op.before),
        matches: matches.row(op.source),
        target: row(op.slot),
    };
    while let Some((op, rest)) = ops.split_first() {
        ops = rest;
        if op.action == Action::TapInsides {
            let (scores, target) = (row(op.slot), matches.row::<S>(op.source));
            for &Two(cell, column) in taps {
                write(
                    target,
                    column,
                    read(target, column).plus(S::narrow(
                        read(scores, cell).widen() - read(bases, cell).widen(),
                    )),
                );
            }
        } else {
            let next = rest.first().filter(|next| next.action == Action::Row);
            let count = chain.fill(row(op.previous), link(op), next.map(link));
            ops = rest.get(count as usize - 1..).unwrap_or_default();
            meter.count(u64::from(count) * cells.len() as u64)?;
        }
    }
    Ok(())
}
