//! A sweep, written out once as a list of operations that every block then runs.
//!
//! Rows live in numbered slots. A row is kept only while an edge that opened after it is still
//! open, which is what holds a sweep to O(nm) memory.

use core::num::NonZeroU8;

use crate::arena::Arena;
use crate::error::Stop;
use crate::slices::{Stack, Two};
use crate::tour::{Interval, Side, Tour};

/// The slot of the empty forest's row, which is never written.
pub const ZERO_SLOT: u32 = 0;

#[repr(u32)]
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Action {
    /// Adds the edge or dart `source` to the forest.
    #[default]
    Row,
    /// Reads the table `source`, stored with a vector for each end, on this side.
    Load,
    /// The same, stored on the other side.
    LoadTurned,
    /// Reads the table `source`, stored as the row itself.
    LoadPacked,
    Store,
    StorePacked,
    /// The forest is what lies below the edge `source`: adds its scores to that edge's matches.
    TapInsides,
    /// The forest is the whole tree: notes its score at each rooting.
    TapRootings,
    /// Notes the scores against the forests of A's path, as the given lane `source`.
    TapForests,
}

#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Op {
    pub action: Action,
    pub slot: u32,
    pub previous: u32,
    pub before: u32,
    pub source: u32,
}

/// A stored table. Where there is none, the forest is empty and every score 0.
///
/// It is one byte, since Group keeps four for each cluster that waits on the stack.
#[derive(Clone, Copy)]
pub struct Table(NonZeroU8);

impl Table {
    const PACKED: u8 = 127;

    /// The table at `index`, which is below 126, with a vector for each end.
    pub fn new(index: u32, side: Side) -> Self {
        Self(NonZeroU8::MIN.saturating_add(2 * index as u8 + side as u8))
    }

    /// Table 0, as the rows themselves. It can be read again only on the same side.
    pub fn packed() -> Self {
        Self::new(Self::PACKED.into(), Side::Right)
    }

    fn is_packed(self) -> bool {
        self.0 == Self::packed().0
    }

    pub fn index(self) -> u32 {
        if self.is_packed() {
            0
        } else {
            u32::from(self.0.get() - 1) / 2
        }
    }

    pub fn side(self) -> Side {
        if self.0.get() % 2 == 1 {
            Side::Right
        } else {
            Side::Left
        }
    }
}

/// What names a row's line in the table of matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sources {
    Edges,
    /// Edges, with one row for each stem, a chain of only children. Its edges all share the forest
    /// before them, so their rows are one row with the best of their matches, which the top edge holds.
    Stems,
    Columns,
}

pub struct Program<'a> {
    ops: Stack<'a, Op>,
    /// The open edges: the dart that will close each, and the slot of the forest before it.
    open: Stack<'a, Two>,
    free: Stack<'a, u32>,
    /// The slot that the last row read behind itself. The next row may be filled alongside that
    /// one, so it must not write there.
    cooling: u32,
    current: u32,
    pub slots: u32,
    pub rows: u32,
}

/// The slots of a program that keeps at most `depth` rows for open edges: those, the zero row, and
/// a row's other operand, its target and the cooling one.
pub fn slots_for(depth: u32) -> u32 {
    depth + 5
}

/// The slots for sweeping a forest of `edges` edges in a tree of this branching depth. Every row that
/// is kept but the first takes two edges: one that has closed, and one that is open.
pub fn slots_for_forest(branching_depth: u32, edges: u32) -> u32 {
    slots_for(branching_depth.min(edges / 2))
}

impl<'a> Program<'a> {
    /// Room for `ops` operations, with at most `edges` edges open and `slots` slots.
    pub fn new(ops: u32, edges: u32, slots: u32, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        Ok(Self {
            ops: Stack::new(arena.array(ops)?),
            open: Stack::new(arena.array(edges)?),
            free: Stack::new(arena.array(slots)?),
            cooling: ZERO_SLOT,
            current: ZERO_SLOT,
            slots: 1,
            rows: 0,
        })
    }

    pub fn ops(&self) -> &[Op] {
        self.ops.as_slice()
    }

    pub fn clear(&mut self) {
        self.ops.clear();
        self.open.clear();
        self.free.clear();
        (self.cooling, self.current, self.slots, self.rows) = (ZERO_SLOT, ZERO_SLOT, 1, 0);
    }

    fn take_slot(&mut self) -> u32 {
        self.free.pop().unwrap_or_else(|| {
            self.slots += 1;
            self.slots - 1
        })
    }

    fn is_spare(&self, slot: u32) -> bool {
        slot != ZERO_SLOT && self.open.last().is_none_or(|Two(_, kept)| kept != slot)
    }

    /// Replaces the current forest by that of `table`. Open edges stay open.
    pub fn load(&mut self, table: Option<Table>, side: Side) {
        if self.is_spare(self.current) {
            self.free.push(self.current);
        }
        self.current = ZERO_SLOT;
        if let Some(table) = table {
            self.current = self.take_slot();
            let action = match (table.is_packed(), table.side() == side) {
                (true, _) => Action::LoadPacked,
                (false, true) => Action::Load,
                (false, false) => Action::LoadTurned,
            };
            self.tap(action, table.index());
        }
    }

    pub fn store(&mut self, table: Table) {
        self.tap(
            if table.is_packed() {
                Action::StorePacked
            } else {
                Action::Store
            },
            table.index(),
        );
    }

    /// Appends an operation on the current row.
    pub fn tap(&mut self, action: Action, source: u32) {
        self.ops.push(Op {
            action,
            slot: self.current,
            previous: ZERO_SLOT,
            before: ZERO_SLOT,
            source,
        });
    }

    pub fn open(&mut self, closed_by: u32) {
        self.open.push(Two(closed_by, self.current));
    }

    /// Adds the edge that opened last.
    pub fn close(&mut self, source: u32) {
        let Two(_, before) = self.open.pop().unwrap_or_default();
        self.row(before, source);
    }

    /// Adds an edge above the whole forest.
    pub fn wrap(&mut self, source: u32) {
        self.row(ZERO_SLOT, source);
    }

    fn row(&mut self, before: u32, source: u32) {
        let previous = self.current;
        let in_place = previous != before && self.is_spare(previous);
        self.current = if in_place { previous } else { self.take_slot() };
        self.ops.push(Op {
            action: Action::Row,
            slot: self.current,
            previous,
            before,
            source,
        });
        self.rows += 1;
        if self.cooling != ZERO_SLOT {
            self.free.push(self.cooling);
        }
        self.cooling = if self.is_spare(before) {
            before
        } else {
            ZERO_SLOT
        };
    }

    /// Grows the forest on `side` by `darts`.
    pub fn sweep(&mut self, tour: &Tour, darts: Interval, side: Side, sources: Sources) {
        for dart in darts.towards(side) {
            let mate = tour.mate(dart);
            if self
                .open
                .last()
                .is_none_or(|Two(closed_by, _)| closed_by != dart)
            {
                self.open(mate);
                continue;
            }
            let edge = tour.edge(dart);
            match sources {
                Sources::Stems
                    if edge > 1
                        && tour.has_only_child(edge - 1)
                        && darts.contains(dart.min(mate).wrapping_sub(1)) =>
                {
                    self.open.pop();
                }
                Sources::Stems | Sources::Edges => self.close(edge),
                Sources::Columns => {
                    self.close(tour.column(if side == Side::Right { mate } else { dart }))
                }
            }
        }
    }
}
