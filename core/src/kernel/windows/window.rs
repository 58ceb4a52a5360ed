//! The string whose intervals a pass covers.
//!
//! A *window* is a string of *tokens*. A token is one end of an edge, a whole leaf, or a *supplied*
//! token, which stands for a forest whose scores come from elsewhere. *Positions* lie between
//! tokens, and are padded to a whole number of blocks:
//!
//! ```text
//! tokens       a(   b   c   a)   padding ...
//! positions  0    1   2   3    4 ...           | block 0 | block 1 | ...
//! ```
//!
//! The string is kept once for each side. Growing on the left is growing on the right in the mirror
//! image, where position x is `positions - 1 - x`.

use core::hint::select_unpredictable;

use crate::base::Side;
use crate::base::arena::{Arena, plain};
use crate::base::error::Stop;
use crate::base::numbers::quotient;
use crate::base::slices::Slice;
use crate::kernel::Routines;

#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Token {
    /// How many tokens ago, round the ring, the mate came: 0 for a leaf or a supplied token.
    pub back: u32,
    /// The place in the table of matches of the subtree that ends with this token.
    pub place: u32,
    /// The place of the subtree that starts with this token, if a pass is to record it; else 0.
    pub recorded: u32,
}

plain!(Token = 3 * 4);

impl Token {
    const PADDING: Self = Self {
        back: u32::MAX,
        place: 0,
        recorded: 0,
    };

    pub fn is_padding(self) -> bool {
        self.back == u32::MAX
    }
}

/// What a token knows of its edge. The two ends of an edge enclose two subtrees: the one between
/// them, and, on a ring, the one around them.
pub struct Link {
    /// The token at the edge's other end; a leaf's own.
    pub mate: u32,
    /// The places of the two subtrees in the table of matches.
    pub between: u32,
    pub around: u32,
    /// The same places where a pass is to record their scores, and else 0.
    pub records_between: u32,
    pub records_around: u32,
}

#[repr(u32)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topology {
    Line,
    /// Intervals may run past the end, and on from the start.
    Ring,
}

/// The size of a window, for sizing what serves it.
#[derive(Clone, Copy)]
pub struct Extent {
    pub positions: u32,
    /// The steps of one lap: edges and supplied tokens.
    pub steps: u32,
    pub topology: Topology,
}

impl Extent {
    pub fn new(tokens: u32, steps: u32, topology: Topology, routines: &Routines) -> Self {
        let positions = tokens + u32::from(topology == Topology::Line);
        Self {
            positions: (positions + routines.lanes - 1) & !(routines.lanes - 1),
            steps,
            topology,
        }
    }

    pub fn is_ring(self) -> bool {
        self.topology == Topology::Ring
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
    /// has the same index on both sides, so a table changes side in place.
    #[inline(always)]
    pub(super) fn tile(self, blocks: u32, side: Side, block: u32, distance: u32) -> usize {
        let (blocks, distance) = (blocks as usize, distance as usize);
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

    /// The index among a line's stored scores of the interval `start..end` in `table`.
    pub fn cell(
        self,
        routines: &Routines,
        table: crate::kernel::Table,
        start: u32,
        end: u32,
    ) -> usize {
        let (block, lanes) = (routines.block_of(start), routines.lanes as usize);
        let tile = self.tile(
            self.blocks(routines),
            table.side(),
            block,
            routines.block_of(end) - block,
        );
        let table_cells = self.table_bytes(routines) as usize >> routines.width as u32;
        table.index() as usize * table_cells
            + (tile * lanes + (end as usize & (lanes - 1))) * lanes
            + (start as usize & (lanes - 1))
    }
}

pub struct Window<'a> {
    rightward: &'a mut [Token],
    leftward: &'a mut [Token],
    pub extent: Extent,
    /// Tokens other than padding.
    pub length: u32,
    /// The second supplied token, if there are any. The first is token 0.
    pub second_supplied: Option<u32>,
    pub(super) last_place: u32,
    /// The intervals that a strip has a cell for, divided by the blocks; and the remainder.
    pub(super) cells_per_block: (u64, u32),
}

impl<'a> Window<'a> {
    /// Room for windows of at most this extent.
    pub fn new(extent: Extent, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        Ok(Self {
            rightward: arena.array(extent.positions)?,
            leftward: arena.array(extent.positions)?,
            extent,
            length: 0,
            second_supplied: None,
            last_place: 0,
            cells_per_block: (0, 0),
        })
    }

    /// Writes the `length` tokens of `extent`. `link` gives `None` for a supplied token.
    #[inline]
    pub fn write(
        &mut self,
        length: u32,
        extent: Extent,
        routines: &Routines,
        link: impl Fn(u32) -> Option<Link>,
    ) {
        (self.extent, self.length) = (extent, length);
        (self.second_supplied, self.last_place) = (None, 0);
        let mut cells = u64::from(extent.is_ring()) * u64::from(length) * u64::from(extent.steps);
        for index in 0..extent.positions {
            let (mut rightward, mut leftward) = (Token::PADDING, Token::PADDING);
            if let Some(link) = (index < length).then(|| link(index)).flatten() {
                let apart = index.abs_diff(link.mate);
                let token = |opens| Token {
                    back: select_unpredictable(opens, extent.positions - apart, apart),
                    place: select_unpredictable(opens, link.around, link.between),
                    recorded: select_unpredictable(
                        opens,
                        link.records_between,
                        link.records_around,
                    ),
                };
                // A leaf closes on both sides.
                (rightward, leftward) = (token(index < link.mate), token(index > link.mate));
                self.last_place = self.last_place.max(link.between).max(link.around);
                let ends_forests = !extent.is_ring() & (link.mate <= index);
                cells += u64::from(ends_forests) * u64::from(link.mate + 1);
            } else if index < length {
                (rightward, leftward) = (Token::default(), Token::default());
                self.second_supplied = Some(index);
            }
            self.rightward.put(index, rightward);
            self.leftward.put(self.mirror_token(index), leftward);
        }
        let blocks = u64::from(extent.blocks(routines));
        let share = quotient(cells, blocks);
        self.cells_per_block = (share, (cells - share * blocks) as u32);
    }

    pub fn tokens(&self, side: Side) -> &[Token] {
        match side {
            Side::Right => self.rightward.part(0, self.extent.positions),
            Side::Left => self.leftward.part(0, self.extent.positions),
        }
    }

    /// A token's index on the other side.
    pub fn mirror_token(&self, index: u32) -> u32 {
        let last = self.extent.positions - 1;
        (last - index).checked_sub(1).unwrap_or(last)
    }

    /// The two supplied tokens, as `side` counts them.
    pub fn supplied_tokens(&self, side: Side) -> Option<[u32; 2]> {
        self.second_supplied.map(|second| match side {
            Side::Right => [0, second],
            Side::Left => [self.mirror_token(0), self.mirror_token(second)],
        })
    }

    /// A position as `side` counts it.
    pub fn seen_from(&self, side: Side, position: u32) -> u32 {
        match side {
            Side::Right => position,
            Side::Left => self.extent.positions - 1 - position,
        }
    }

    /// The position at which the whole of a line starts, as `side` counts it.
    pub(super) fn whole_line(&self, side: Side) -> u32 {
        self.seen_from(side, 0)
            .min(self.seen_from(side, self.length))
    }
}
