//! A sweep, written out once as a list of operations that every block then runs.
//!
//! The writer opens and closes the edges of a forest as a walk meets them. Each closing fills a
//! strip, from the strip before it and from the one that was current when the edge opened:
//!
//! ```text
//! walk       a(  b( b)  c( c)  a)      a strip is kept only while an edge that opened
//! strips   0        1      2   3       after it is still open, which is what holds a
//! before            0      1   0       sweep to O(nm) memory
//! ```

use core::num::NonZeroU8;

use crate::base::Side;
use crate::base::arena::{Arena, plain};
use crate::base::error::Stop;
use crate::base::slices::{Stack, Two};

/// Strips live in numbered *slots*. This one holds the empty forest's, and is never written.
pub const ZERO_SLOT: u32 = 0;

#[repr(u16)]
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Action {
    /// Fills a strip, for the edge whose line of the matches is `argument`.
    #[default]
    Grow,
    /// Reads the table `argument`, stored in tiles on this side.
    Load,
    /// The same, stored on the other side.
    LoadTurned,
    /// Reads the table `argument`, stored as the strip itself.
    LoadPacked,
    Store,
    StorePacked,
    /// The forest is what lies below an edge: adds its scores to the row `argument` of the matches.
    RecordInsides,
    /// The forest is the whole tree: notes its score against each full lap of the window.
    RecordLaps,
    /// Notes the scores that a later pass will be [`Supplied`](crate::kernel::Supplied), in lane `argument`.
    RecordSupplied,
}

#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Op {
    pub action: Action,
    /// In a grid with lanes by level: that of the forest.
    pub level: u16,
    pub slot: u32,
    pub previous: u32,
    pub before: u32,
    pub argument: u32,
}

plain!(Op = 5 * 4);

/// A stored table. Where there is none, the forest is empty and every score 0.
///
/// It is one byte, since Group keeps four for each cluster that waits on the stack.
#[derive(Clone, Copy)]
pub struct Table(NonZeroU8);

impl Table {
    /// The index that stands for [`packed`](Self::packed).
    const PACKED: u32 = 127;

    /// The table at `index`, which is below 126, in tiles.
    pub fn new(index: u32, side: Side) -> Self {
        Self(NonZeroU8::MIN.saturating_add(2 * index as u8 + side as u8))
    }

    /// Table 0, as the strips themselves. It can be read again only on the same side.
    pub fn packed() -> Self {
        Self::new(Self::PACKED, Side::Right)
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

pub struct Program<'a> {
    ops: Stack<'a, Op>,
    /// The open edges: the writer's tag for each, and the slot of the forest before it.
    open: Stack<'a, Two>,
    free: Stack<'a, u32>,
    /// The `before` of the last strip, if nothing else needs it. The next strip may be filled
    /// alongside the last, so this slot is free only from the one after.
    last_before: u32,
    current: u32,
    /// The level of the operations that follow.
    pub level: u16,
    pub slots: u32,
    pub strips: u32,
}

/// The slots of a program that keeps at most `kept` strips for open edges: those, the zero strip, the
/// forest that a stage starts from, and a strip's `previous`, its target and the last `before`.
pub fn slots_for(kept: u32) -> u32 {
    kept + 5
}

impl<'a> Program<'a> {
    /// Room for `ops` operations, with at most `open` edges open and `slots` slots.
    pub fn new(ops: u32, open: u32, slots: u32, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        Ok(Self {
            ops: Stack::new(arena.array(ops)?),
            open: Stack::new(arena.array(open)?),
            free: Stack::new(arena.array(slots)?),
            last_before: ZERO_SLOT,
            current: ZERO_SLOT,
            level: 0,
            slots: 1,
            strips: 0,
        })
    }

    pub(in crate::kernel) fn ops(&self) -> &[Op] {
        self.ops.as_slice()
    }

    /// How many more operations fit.
    pub fn room(&self) -> u32 {
        self.ops.room()
    }

    pub(in crate::kernel) fn current_slot(&self) -> u32 {
        self.current
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub fn clear(&mut self) {
        self.ops.clear();
        self.open.clear();
        self.free.clear();
        (self.last_before, self.current) = (ZERO_SLOT, ZERO_SLOT);
        (self.slots, self.strips) = (1, 0);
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

    /// Forgets the open edges, and goes on from the empty forest.
    pub fn start_over(&mut self) {
        self.open.clear();
        self.drop_current();
    }

    fn drop_current(&mut self) {
        if self.is_spare(self.current) {
            self.free.push(self.current);
        }
        self.current = ZERO_SLOT;
    }

    /// Replaces the current forest by that of `table`. Open edges stay open.
    pub fn load(&mut self, table: Option<Table>, side: Side) {
        self.drop_current();
        if let Some(table) = table {
            self.current = self.take_slot();
            let action = match (table.is_packed(), table.side() == side) {
                (true, _) => Action::LoadPacked,
                (false, true) => Action::Load,
                (false, false) => Action::LoadTurned,
            };
            self.apply(action, table.index());
        }
    }

    pub fn store(&mut self, table: Table) {
        let action = if table.is_packed() {
            Action::StorePacked
        } else {
            Action::Store
        };
        self.apply(action, table.index());
    }

    /// Appends an operation on the current strip.
    #[inline]
    pub fn apply(&mut self, action: Action, argument: u32) {
        self.apply_if(true, action, argument);
    }

    #[inline]
    pub fn apply_if(&mut self, is_wanted: bool, action: Action, argument: u32) {
        self.ops.push_if(
            is_wanted,
            Op {
                action,
                level: self.level,
                slot: self.current,
                previous: ZERO_SLOT,
                before: ZERO_SLOT,
                argument,
            },
        );
    }

    /// Opens an edge. Its `tag` is for the writer alone, which may need to recognise it again.
    #[inline]
    pub fn open(&mut self, tag: u32) {
        self.open.push(Two(tag, self.current));
    }

    #[inline]
    pub fn open_if(&mut self, is_wanted: bool) {
        self.open.push_if(is_wanted, Two(0, self.current));
    }

    /// Adds an edge that opened along with the last open one, and closes that if `is_last`.
    #[inline]
    pub fn close_if(&mut self, is_last: bool, argument: u32) {
        let Two(_, before) = self.open.last().unwrap_or_default();
        self.open.pop_if(is_last);
        self.grow(before, argument);
    }

    /// The tag of the edge that opened last.
    pub fn innermost(&self) -> Option<u32> {
        self.open.last().map(|Two(tag, _)| tag)
    }

    /// Adds the edge that opened last.
    #[inline]
    pub fn close(&mut self, argument: u32) {
        self.close_if(true, argument);
    }

    /// Adds an edge above the whole forest.
    pub fn wrap(&mut self, argument: u32) {
        self.grow(ZERO_SLOT, argument);
    }

    #[inline]
    fn grow(&mut self, before: u32, argument: u32) {
        let previous = self.current;
        let in_place = previous != before && self.is_spare(previous);
        self.current = if in_place { previous } else { self.take_slot() };
        self.ops.push(Op {
            action: Action::Grow,
            level: self.level,
            slot: self.current,
            previous,
            before,
            argument,
        });
        self.strips += 1;
        if self.last_before != ZERO_SLOT {
            self.free.push(self.last_before);
        }
        self.last_before = if self.is_spare(before) {
            before
        } else {
            ZERO_SLOT
        };
    }
}
