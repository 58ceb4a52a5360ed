//! Laying a window over a part of a tour. Each dart is a token, but the two of a leaf are one.

use crate::base::Side;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::slices::Slice;
use crate::kernel::{Extent, Link, Routines, Topology, Window};
use crate::tree::{Classes, Dart, Interval, Mode, Tour, Vertex};

/// Marks a token that is no dart.
const NO_DART: u32 = u32::MAX;

/// The intervals that a window covers.
#[derive(Clone, Copy)]
pub enum Cover {
    /// Those of a balanced stretch of the tour.
    Line(Interval),
    /// The cyclic ones of the whole tour.
    Ring,
    /// The cyclic ones of `Up left Dn right`, where Up and Dn are supplied tokens.
    Cluster { left: Interval, right: Interval },
}

impl Cover {
    pub fn whole(tour: &Tour, mode: Mode) -> Self {
        match mode {
            Mode::Rooted => Self::Line(tour.inside(Vertex::ROOT)),
            Mode::Unrooted => Self::Ring,
        }
    }
}

pub struct Layout<'a> {
    pub window: Window<'a>,
    routines: &'static Routines,
    /// The first dart of each token, which is also the rooting at the position before it.
    pub darts: &'a mut [u32],
    /// The token of each dart, counted through the window's one or two stretches.
    tokens: &'a mut [u32],
    first_dart: Dart,
}

impl<'a> Layout<'a> {
    /// Room for windows of at most this extent.
    pub fn new(
        extent: Extent,
        routines: &'static Routines,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        Ok(Self {
            window: Window::new(extent, arena)?,
            routines,
            darts: arena.array(extent.positions + 1)?,
            tokens: arena.array(2 * extent.steps + 1)?,
            first_dart: Dart(0),
        })
    }

    /// Lays the window over `tour`. The place of a down dart in the table of matches is its class,
    /// and those of the up darts follow.
    pub fn lay(&mut self, tour: &Tour, cover: Cover, classes: Classes) {
        let (left, right, topology) = match cover {
            Cover::Line(darts) => (darts, Interval::EMPTY, Topology::Line),
            Cover::Ring => (tour.inside(Vertex::ROOT), Interval::EMPTY, Topology::Ring),
            Cover::Cluster { left, right } => (left, right, Topology::Ring),
        };
        let is_cluster = matches!(cover, Cover::Cluster { .. });
        self.first_dart = left.start;
        let (mut length, mut count) = (0, 0u32);
        for stretch in &[left, right] {
            if is_cluster {
                self.darts.put(length, NO_DART);
                length += 1;
            }
            for dart in stretch.towards(Side::Right) {
                let ends_leaf = dart > stretch.start && tour.edge(dart) == tour.edge(dart - 1);
                self.darts.put(length, dart.0);
                length += u32::from(!ends_leaf);
                self.tokens.put(count, length - 1);
                count += 1;
            }
        }
        self.tokens.put(count, length);

        let steps = count / 2 + 2 * u32::from(is_cluster);
        let extent = Extent::new(length, steps, topology, self.routines);
        let (darts, tokens) = (&*self.darts, &*self.tokens);
        self.window.write(length, extent, self.routines, |token| {
            let dart = Some(Dart(darts.at(token))).filter(|dart| dart.0 != NO_DART)?;
            let (mate, edge) = (tour.mate(dart), tour.edge(dart));
            let count = match left.contains(mate) {
                true => mate.0 - left.start.0,
                false => left.len() + mate.0 - right.start.0,
            };
            let between = classes.of(edge.lower());
            // On a line no subtree hangs from an up dart.
            let around = u32::from(topology == Topology::Ring) * (tour.edge_count() + edge.0);
            // A cluster's down darts, and the darts of its path, are filled before it is reached.
            let is_on_path = left.contains(mate) != left.contains(dart);
            Some(Link {
                mate: tokens.at(count),
                between,
                around,
                records_between: if is_cluster { 0 } else { between },
                records_around: if is_on_path { 0 } else { around },
            })
        });
    }

    /// The first and last position of a forest of a line, as `side` counts them.
    pub fn positions_of(&self, forest: Interval, side: Side) -> (u32, u32) {
        let position = |dart: Dart| {
            let token = self.tokens.at(dart.0 - self.first_dart.0);
            self.window.seen_from(side, token)
        };
        let (start, end) = (position(forest.start), position(forest.end));
        (start.min(end), start.max(end))
    }
}
