//! Filling the matches of a corridor.

use super::{Confined, Corridor};
use crate::base::Side;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::slices::{Slice, Span, Stack};
use crate::base::width::specialised;
use crate::cost::Partners;
use crate::kernel::{Kept, Kernel, Tables};
use crate::tree::{Dart, EdgeId, Interval, Rooting, Vertex};

/// The climb up one path at a time.
struct Climb<'a, 'm> {
    confined: &'a Confined<'a>,
    /// The follower's edges, by place.
    partners: Partners<'a>,
    tables: Tables<'a>,
    /// The table of the forest before each edge that is open.
    saved: Stack<'a, Kept>,
    forest: Interval,
    side: Side,
    table: Kept,
    start_count: u32,
    /// The cells that may still be filled.
    cells: &'a mut u64,
    meter: &'a mut Meter<'m>,
}

impl Confined<'_> {
    /// Finds the best rooting and its score. Its cells are taken from `cells`, and it gives up without.
    pub fn fill(
        &mut self,
        kernel: Kernel,
        cells: &mut u64,
        meter: &mut Meter,
        arena: &mut Arena,
    ) -> Result<(), Stop> {
        let (arena, tour, follower) = (&mut arena.scope(), &self.driver.tour, self.follower);
        let mut partners = Partners::new(self.darts.len() as u32, arena)?;
        for (place, &dart) in (0..).zip(self.darts) {
            partners.set(
                place,
                follower,
                follower.tour.edge(follower.tour.wrap(Dart(dart))),
            );
        }
        // The leaf at the bottom of each heavy path, by the path's top.
        let (feet, mut depth) = (arena.array::<Vertex>(tour.edge_count() + 1)?, 0);
        for vertex in tour.vertices().rev() {
            let foot = tour.heavy_child(vertex).map_or(vertex, |child| {
                let foot = feet.at(child);
                feet.put(child, Vertex::ROOT);
                foot
            });
            feet.put(vertex, foot);
            depth = depth.max(2 * vertex.0 - tour.inside(vertex).start.0);
        }
        let climb = &mut Climb {
            confined: self,
            partners,
            saved: Stack::new(arena.array(depth)?),
            tables: Tables::new(kernel.fastest(self.matches.width), arena)?,
            forest: Interval::EMPTY,
            side: Side::Right,
            table: Kept::default(),
            start_count: 0,
            cells,
            meter,
        };
        for top in tour
            .vertices()
            .rev()
            .filter(|&top| feet.at(top) != Vertex::ROOT)
        {
            climb.up_path(feet.at(top), top)?;
        }
        let (mut best, lap) = (None, follower.tour.dart_count());
        for rooting in self.corridor.rootings.numbers() {
            let [starts, ends] = self.counted(Span::new(rooting, rooting + lap));
            let score = climb.score(starts.low, ends.high);
            if best.is_none_or(|(_, most)| score > most) {
                best = Some((Rooting(rooting), score));
            }
        }
        (self.rooting, self.score) = best.ok_or(Stop::Inconsistent)?;
        Ok(())
    }
}

impl Climb<'_, '_> {
    /// Fills the rows of a path's edges, and leaves the table of the forest below its top.
    fn up_path(&mut self, mut vertex: Vertex, top: Vertex) -> Result<(), Stop> {
        let tour = &self.confined.driver.tour;
        (self.forest, self.table) = (tour.inside(vertex), Kept::default());
        while vertex != Vertex::ROOT {
            self.complete(vertex.edge())?;
            if vertex == top {
                break;
            }
            let (subtree, parent) = (tour.subtree(vertex.edge()), tour.parent(vertex));
            let inside = tour.inside(parent);
            let siblings = |side| match side {
                Side::Right => Interval::new(subtree.end, inside.end),
                Side::Left => Interval::new(inside.start, subtree.start),
            };
            if self.table.is_empty() {
                self.side = if siblings(Side::Left).len() > 0 {
                    Side::Left
                } else {
                    Side::Right
                };
            }
            self.wrap(vertex.edge(), subtree)?;
            for side in [self.side, self.side.other()] {
                if siblings(side).len() > 0 {
                    self.grow(side, siblings(side))?;
                }
            }
            vertex = parent;
        }
        Ok(())
    }

    /// The last start or end.
    fn top(&self) -> u32 {
        self.confined.darts.len() as u32 - 1
    }

    /// The starts of a forest's table on the present side.
    #[inline]
    fn starts(&self, forest: Interval) -> Span {
        match self.side {
            Side::Right => self.confined.at(forest.start)[0],
            Side::Left => self.confined.at(forest.end)[1].mirrored(self.top()),
        }
    }

    #[inline]
    fn ends(&self, forest: Interval) -> Span {
        match self.side {
            Side::Right => self.confined.at(forest.end)[1],
            Side::Left => self.confined.at(forest.start)[0].mirrored(self.top()),
        }
    }

    /// The forest's score against an interval, which is named as on the right.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn score(&self, start: u32, end: u32) -> u64 {
        let (start, end) = match self.side {
            Side::Right => (start, end),
            Side::Left => (self.top() - end, self.top() - start),
        };
        self.tables.score(self.table, start, end)
    }

    /// Fills the row of the edge above the forest. An arc outside the corridor gets 0.
    fn complete(&mut self, edge: EdgeId) -> Result<(), Stop> {
        let Confined {
            gains,
            driver,
            corridor,
            arcs,
            ..
        } = self.confined;
        let (row, first) = self.confined.row(edge);
        let count = row.len() - 1;
        let [starts, _] =
            (self.confined).counted(Corridor::partners(corridor.spans, self.forest.start.0 - 1));
        self.partners
            .fill(gains, driver, edge, first, row.part(0, count))?;
        row.set(count, 0);
        let (arcs, is_leaf) = (
            arcs[0].part(first, first + count as u32),
            self.table.is_empty(),
        );
        specialised(
            row.width,
            #[inline(always)]
            |width| {
                for (index, arc) in arcs.iter().enumerate() {
                    if !(starts.low..starts.high).contains(&arc.start) {
                        row.of_width(width).set(index, 0);
                    } else if !is_leaf {
                        row.of_width(width)
                            .add(index, self.score(arc.start + 1, arc.place - 1));
                    }
                }
            },
        );
        self.spend(count as u64)
    }

    fn spend(&mut self, cells: u64) -> Result<(), Stop> {
        *self.cells = self.cells.checked_sub(cells).ok_or(Stop::Exhausted)?;
        self.meter.count(cells)
    }

    /// Changes side. The new starts are those of `next`, which differs from the forest on that side alone.
    fn turn(&mut self, next: Interval) -> Result<(), Stop> {
        self.side = self.side.other();
        let (starts, ends) = (self.starts(next), self.ends(self.forest));
        self.table = self.tables.turn(self.table, self.top(), starts, ends)?;
        self.start_count = starts.len();
        Ok(())
    }

    /// Adds the edge above the forest.
    fn wrap(&mut self, edge: EdgeId, subtree: Interval) -> Result<(), Stop> {
        let starts = self.starts(subtree);
        if self.table.is_empty() {
            self.tables.begin(starts);
        } else if !self.tables.has_start(starts.low) {
            self.turn(self.forest)?;
            self.turn(subtree)?;
        }
        (self.forest, self.start_count) = (subtree, starts.len());
        self.close(edge, Kept::default())
    }

    /// Takes in whole subtrees on one side.
    fn grow(&mut self, side: Side, darts: Interval) -> Result<(), Stop> {
        if side != self.side {
            self.turn(self.forest)?;
        }
        let tour = &self.confined.driver.tour;
        for dart in darts.towards(side) {
            match side {
                Side::Right => self.forest.end = dart + 1,
                Side::Left => self.forest.start = dart,
            }
            if tour.opens(dart, side) {
                self.saved.push(self.table);
            } else {
                let before = self.saved.pop().unwrap_or_default();
                self.close(tour.edge(dart), before)?;
            }
        }
        Ok(())
    }

    /// Fills the table of the forest, which has just taken in `edge`.
    #[inline(never)]
    fn close(&mut self, edge: EdgeId, before: Kept) -> Result<(), Stop> {
        let (ends, row) = (self.ends(self.forest), self.confined.row(edge));
        let arcs = self.confined.arcs[self.side as usize & 1];
        self.table = (self.tables).grow(
            [self.saved.last().unwrap_or_default(), before, self.table],
            (arcs, ends),
            row,
            self.meter,
        )?;
        self.spend(u64::from(self.start_count) * u64::from(ends.len()))
    }
}
