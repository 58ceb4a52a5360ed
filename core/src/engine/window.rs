//! The part of one tree whose intervals a sweep covers.
//!
//! A window is a string of tokens: one for each dart, except that the two darts of a leaf are one
//! token. *Positions* lie between tokens, and are padded to a whole number of blocks of lanes. The
//! string is kept twice, once for each side, so that growing on the left is growing on the right in
//! the mirror image, where position x is `positions - 1 - x`.

use core::hint::select_unpredictable;

use crate::arena::Arena;
use crate::error::Stop;
use crate::kernel::Routines;
use crate::numbers::quotient;
use crate::slices::Slice;
use crate::tour::{Interval, Side, Tour};

#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Token {
    /// How many tokens ago, round the ring, the mate came: 0 for a leaf or a given token.
    pub back: u32,
    /// The place in the table of matches of the subtree that ends with this token.
    pub place: u32,
    /// The place of the subtree that starts with this token, if the sweep is to fill it; else 0.
    pub tap: u32,
}

impl Token {
    const PADDING: Self = Self {
        back: u32::MAX,
        place: 0,
        tap: 0,
    };

    pub fn is_padding(self) -> bool {
        self.back == u32::MAX
    }
}

/// Marks a token that is no dart.
const NO_DART: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub enum Shape {
    /// The intervals of a balanced stretch of the tour.
    Line(Interval),
    /// The cyclic intervals of the whole tour.
    Ring,
    /// The cyclic intervals of `Up left Dn right`, where Up and Dn are single, *given* tokens.
    Cluster { left: Interval, right: Interval },
}

impl Shape {
    pub fn whole(tour: &Tour, rooted: bool) -> Self {
        if rooted {
            Self::Line(tour.inside(0))
        } else {
            Self::Ring
        }
    }
}

pub struct Window<'a> {
    rightward: &'a mut [Token],
    leftward: &'a mut [Token],
    /// The first dart of each token.
    darts: &'a mut [u32],
    /// The token of each dart, counted through the window's one or two stretches.
    tokens_of_darts: &'a mut [u32],
    first_dart: u32,
    lanes: u32,
    pub is_ring: bool,
    /// Tokens other than padding.
    pub length: u32,
    pub positions: u32,
    /// The token Dn of a cluster. Up is token 0.
    pub down: Option<u32>,
    /// Edges and given tokens.
    pub closings: u32,
    pub last_place: u32,
    /// The intervals that a row has a cell for, divided by the blocks; and the remainder.
    pub cells_per_block: (u64, u32),
}

/// The size of a window, for sizing what serves it.
#[derive(Clone, Copy)]
pub struct Extent {
    pub positions: u32,
    pub closings: u32,
    /// How far a ring is unrolled past one lap; 0 for a line.
    pub overhang: u32,
}

impl Extent {
    pub fn new(length: u32, closings: u32, is_ring: bool, routines: &Routines) -> Self {
        Self {
            positions: padded(length, is_ring, routines.lanes),
            closings,
            overhang: if is_ring { routines.lanes } else { 0 },
        }
    }

    /// For blocks whose lanes may start anywhere in the ring.
    pub fn for_samples(self) -> Self {
        Self {
            overhang: self.positions,
            ..self
        }
    }

    pub fn is_ring(self) -> bool {
        self.overhang > 0
    }

    pub fn blocks(self, routines: &Routines) -> u32 {
        routines.block_of(self.positions)
    }

    /// A table has a tile for each block of starts and each block of ends that can follow it.
    pub fn table_bytes(self, routines: &Routines) -> u64 {
        let blocks = u64::from(self.blocks(routines));
        let tiles = (blocks * (blocks + 1)) >> u32::from(!self.is_ring());
        tiles * u64::from(routines.lanes) * routines.vector_bytes() as u64
    }

    /// The index in a table of the tile whose ends lie `distance` blocks after its starts. A tile
    /// has the same place for both sides, so a table changes side in place.
    pub fn tile(self, routines: &Routines, side: Side, block: u32, distance: u32) -> usize {
        let (blocks, distance) = (self.blocks(routines) as usize, distance as usize);
        let block = match side {
            Side::Right => block as usize,
            Side::Left => {
                let mirrored = 2 * blocks - 1 - block as usize - distance;
                mirrored.checked_sub(blocks).unwrap_or(mirrored)
            }
        };
        let skipped = if self.is_ring() {
            0
        } else {
            block * (block + 1) / 2
        };
        block * (blocks + 1) - skipped + distance
    }
}

fn padded(length: u32, is_ring: bool, lanes: u32) -> u32 {
    (length + u32::from(!is_ring) + lanes - 1) & !(lanes - 1)
}

impl<'a> Window<'a> {
    /// Room for windows of at most this many tokens and darts.
    pub fn new(
        length: u32,
        darts: u32,
        routines: &Routines,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let positions = padded(length, false, routines.lanes);
        Ok(Self {
            rightward: arena.array(positions)?,
            leftward: arena.array(positions)?,
            darts: arena.array(positions)?,
            tokens_of_darts: arena.array(darts + 1)?,
            first_dart: 0,
            lanes: routines.lanes,
            is_ring: false,
            length: 0,
            positions: 0,
            down: None,
            closings: 0,
            last_place: 0,
            cells_per_block: (0, 0),
        })
    }

    /// Lays the window over `tour`. The places are `classes` of edges, or else columns of darts.
    pub fn lay(&mut self, tour: &Tour, shape: Shape, classes: Option<&[u32]>) {
        let nothing = Interval::new(0, 0);
        let (left, right) = match shape {
            Shape::Line(darts) => (darts, nothing),
            Shape::Ring => (Interval::new(0, tour.darts()), nothing),
            Shape::Cluster { left, right } => (left, right),
        };
        let is_cluster = matches!(shape, Shape::Cluster { .. });
        (self.is_ring, self.first_dart) = (!matches!(shape, Shape::Line(_)), left.start);
        self.list_tokens(tour, [left, right], is_cluster);
        self.positions = padded(self.length, self.is_ring, self.lanes);
        self.closings = (left.len() + right.len()) / 2 + 2 * u32::from(is_cluster);
        let mut cells = if self.is_ring {
            u64::from(self.length) * u64::from(self.closings)
        } else {
            0
        };
        self.last_place = 0;

        for index in 0..self.positions {
            let dart = if index < self.length {
                self.darts.at(index)
            } else {
                NO_DART
            };
            let plain = if index < self.length {
                Token::default()
            } else {
                Token::PADDING
            };
            let (mut rightward, mut leftward) = (plain, plain);
            if dart != NO_DART {
                let (mate, edge) = (tour.mate(dart), tour.edge(dart));
                let count = if left.contains(mate) {
                    mate - left.start
                } else {
                    left.len() + mate - right.start
                };
                let other = self.tokens_of_darts.at(count);
                let down = classes.map_or(edge, |classes| classes.at(edge));
                // On a line no subtree hangs from an up dart.
                let up = if self.is_ring { tour.edges() + edge } else { 0 };
                // A cluster's down darts, and the darts of its path, are filled before it is reached.
                let down_tap = if is_cluster { 0 } else { down };
                let up_tap = if left.contains(mate) == left.contains(dart) {
                    up
                } else {
                    0
                };
                let apart = index.abs_diff(other);
                let closing = Token {
                    back: apart,
                    place: down,
                    tap: up_tap,
                };
                let opening = Token {
                    back: self.positions - apart,
                    place: up,
                    tap: down_tap,
                };
                // A leaf closes on both sides.
                rightward = select_unpredictable(index < other, opening, closing);
                leftward = select_unpredictable(index > other, opening, closing);
                self.last_place = self.last_place.max(down).max(up);
                cells += u64::from(!self.is_ring & (other <= index)) * u64::from(other + 1);
            }
            self.rightward.put(index, rightward);
            self.leftward.put(self.mirror_token(index), leftward);
        }
        let blocks = u64::from(self.positions >> self.lanes.trailing_zeros());
        let share = quotient(cells, blocks);
        self.cells_per_block = (share, (cells - share * blocks) as u32);
    }

    fn list_tokens(&mut self, tour: &Tour, stretches: [Interval; 2], is_cluster: bool) {
        let (mut length, mut count) = (0, 0);
        for stretch in stretches {
            if is_cluster {
                self.darts.put(length, NO_DART);
                length += 1;
            }
            self.down = is_cluster.then(|| length - 1);
            for dart in stretch.start..stretch.end {
                let ends_leaf = (dart > stretch.start) & (tour.mate(dart) + 1 == dart);
                self.darts.put(length, dart);
                length += u32::from(!ends_leaf);
                self.tokens_of_darts.put(count, length - 1);
                count += 1;
            }
        }
        self.tokens_of_darts.put(count, length);
        self.length = length;
    }

    pub fn extent(&self) -> Extent {
        Extent {
            positions: self.positions,
            closings: self.closings,
            overhang: if self.is_ring { self.lanes } else { 0 },
        }
    }

    pub fn tokens(&self, side: Side) -> &[Token] {
        match side {
            Side::Right => self.rightward.part(0, self.positions),
            Side::Left => self.leftward.part(0, self.positions),
        }
    }

    /// A token's index on the other side.
    pub fn mirror_token(&self, index: u32) -> u32 {
        (self.positions - 1 - index)
            .checked_sub(1)
            .unwrap_or(self.positions - 1)
    }

    /// The tokens Up and Dn, as `side` counts them.
    pub fn given_tokens(&self, side: Side) -> Option<[u32; 2]> {
        self.down.map(|down| match side {
            Side::Right => [0, down],
            Side::Left => [self.mirror_token(0), self.mirror_token(down)],
        })
    }

    /// A position as `side` counts it.
    pub fn seen_from(&self, side: Side, position: u32) -> u32 {
        match side {
            Side::Right => position,
            Side::Left => self.positions - 1 - position,
        }
    }

    /// The positions of a forest of a line, as `side` counts them.
    pub fn positions_of(&self, forest: Interval, side: Side) -> Interval {
        let position =
            |dart: u32| self.seen_from(side, self.tokens_of_darts.at(dart - self.first_dart));
        let (start, end) = (position(forest.start), position(forest.end));
        Interval::new(start.min(end), start.max(end))
    }

    /// The position at which the whole of a line starts, as `side` counts it.
    pub fn whole_line(&self, side: Side) -> u32 {
        self.seen_from(side, 0)
            .min(self.seen_from(side, self.length))
    }

    /// The rooting whose tour starts at a position, as `side` counts it. A line has only rooting 0.
    pub fn rooting(&self, side: Side, position: u32) -> Option<u32> {
        if !self.is_ring {
            return (position == self.whole_line(side)).then_some(0);
        }
        let position = self.seen_from(side, position);
        (position < self.length)
            .then(|| self.darts.at(position))
            .filter(|&dart| dart != NO_DART)
    }
}
