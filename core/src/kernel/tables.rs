//! The tables of a sweep that keeps to a corridor.
//!
//! A table holds the scores of one forest against the intervals with some starts and some ends: a
//! strip for each block of starts. All tables of one stage have the same starts. They lie in one
//! region like a stack, as each is written in the first gap above those that are still to be read.
//!
//! On the other side, start s is end `top - s` and end t is start `top - t`. Blocks are counted from
//! the last start, so that the spare lanes are earlier starts. A forest needs those next.

use super::Routines;
use super::loops::corridor::{Arc, Strip, Strips};
use super::loops::tiles::TileMove;
use crate::base::arena::{Arena, LINE, Region, plain};
use crate::base::error::Stop;
use crate::base::meter::Meter;
use crate::base::scores::Scores;
use crate::base::slices::{Span, span};

/// Where a table lies. The default is that of the empty forest, whose one vector of zeros serves
/// every start and end.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Kept {
    /// In vectors.
    offset: u32,
    ends: Span,
}

plain!(Kept = 3 * 4);

impl Kept {
    pub fn is_empty(self) -> bool {
        self.offset == 0
    }

    fn stride(self) -> u32 {
        if self.is_empty() { 0 } else { self.ends.len() }
    }
}

pub struct Tables<'a> {
    routines: &'static Routines,
    /// The zeros, a tile and a vector for turning, and then the tables.
    region: Region<'a>,
    vectors: u32,
    /// The start of the first lane.
    first: i32,
    blocks: u32,
}

impl<'a> Tables<'a> {
    /// Takes the rest of the arena, as far as 32 bits count its bytes.
    pub fn new(routines: &'static Routines, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        let vector = routines.vector_bytes() as u32;
        let bytes = u32::try_from(arena.remaining().saturating_sub(LINE)).unwrap_or(u32::MAX);
        let region = arena.region(bytes.max(vector * (routines.lanes + 2)).into())?;
        let tables = Self {
            routines,
            region,
            vectors: bytes >> vector.trailing_zeros(),
            first: 0,
            blocks: 0,
        };
        tables.scores().part(0, routines.lanes as usize).clear();
        Ok(tables)
    }

    fn scores(&self) -> Scores<'a> {
        Scores {
            region: self.region,
            width: self.routines.width,
        }
    }

    fn vector(&self, offset: u32) -> *mut u8 {
        (self.region.start()).wrapping_add(offset as usize * self.routines.vector_bytes())
    }

    /// The offset after a table.
    fn after(&self, table: Kept) -> u32 {
        let size = self.blocks.saturating_mul(table.stride());
        table
            .offset
            .saturating_add(size)
            .max(self.routines.lanes + 2)
    }

    /// Room for `blocks` strips above `saved`, and clear of the two others, which follow it in this order.
    /// All three lie in the region if it succeeds.
    fn place(
        &self,
        blocks: u32,
        ends: Span,
        [saved, before, previous]: [Kept; 3],
    ) -> Result<Kept, Stop> {
        let (size, mut offset) = (blocks.saturating_mul(ends.len()), self.after(saved));
        let mut last = 0;
        for table in [before, previous] {
            let after = self.after(table);
            if offset.saturating_add(size) > table.offset {
                offset = offset.max(after);
            }
            last = last.max(after);
        }
        match last.max(offset.saturating_add(size)) <= self.vectors && size > 0 {
            true => Ok(Kept { offset, ends }),
            false => Err(Stop::Exhausted),
        }
    }

    pub fn has_start(&self, start: u32) -> bool {
        self.first <= start as i32
    }

    /// Starts afresh, with lanes for these starts.
    pub fn begin(&mut self, starts: Span) {
        self.blocks = self
            .routines
            .block_of(starts.len() + self.routines.lanes - 1);
        self.first = starts.high as i32 + 1 - (self.blocks * self.routines.lanes) as i32;
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn score(&self, table: Kept, start: u32, end: u32) -> u64 {
        let (lane, lanes) = ((start as i32 - self.first) as u32, self.routines.lanes);
        let step = end.min(table.ends.high) - table.ends.low;
        let vector = table.offset + self.routines.block_of(lane) * table.stride() + step;
        self.scores()
            .get(vector as usize * lanes as usize + (lane & (lanes - 1)) as usize)
    }

    /// The table of a forest that has taken in one more edge. `matches` are that edge's, from
    /// `first_place` on, and end with a zero. `saved` is the last other table that is still needed.
    #[inline]
    pub fn grow(
        &self,
        [saved, before, previous]: [Kept; 3],
        (arcs, ends): (&[Arc], Span),
        (matches, first_place): (Scores, u32),
        meter: &mut Meter,
    ) -> Result<Kept, Stop> {
        let target = self.place(self.blocks, ends, [saved, before, previous])?;
        let arcs = span(arcs, ends.low as usize, ends.len() as usize);
        let is_valid =
            !arcs.is_empty() && matches.len() > 0 && matches.width == self.routines.width;
        let (Some((fill, _)), true) = (self.routines.in_corridor, is_valid) else {
            return Err(Stop::Inconsistent);
        };
        let mut block = 0;
        while block < self.blocks {
            let strip = |table: Kept| Strip {
                first: self.vector(table.offset + block * table.stride()),
                stride: table.stride() as usize * self.routines.vector_bytes(),
                ends: table.ends,
            };
            let strips = Strips {
                target: strip(target),
                previous: strip(previous),
                before: strip(before),
                count: self.blocks - block,
                start: self.first + (block * self.routines.lanes) as i32,
                arcs: arcs.as_ptr(),
                matches: matches.region.start(),
                first_place,
                places: matches.len() as u32 - 1,
            };
            // SAFETY: the routines exist only where they run. The three tables lie in the region, and
            // `place` gives none without ends. The arcs and matches are as long as is claimed.
            let filled = unsafe { fill(&strips) };
            block += filled;
            meter.tick(u64::from(filled * self.routines.lanes) * u64::from(ends.len()))?;
        }
        Ok(target)
    }

    /// The same forest's table on the other side, with these starts and ends there. No other table
    /// is kept.
    pub fn turn(&mut self, table: Kept, top: u32, starts: Span, ends: Span) -> Result<Kept, Stop> {
        let (routines, lanes) = (self.routines, self.routines.lanes);
        let (old_first, old_blocks) = (self.first, self.blocks);
        let blocks = routines.block_of(starts.len() + lanes - 1);
        let turned =
            (!table.is_empty()).then(|| self.place(blocks, ends, [Kept::default(), table, table]));
        self.begin(starts);
        let Some(turned) = turned.transpose()? else {
            return Ok(table);
        };
        let (tile, spare, bytes) = (1, lanes + 1, routines.vector_bytes() as u32);
        let mut offsets = [0_u32; LINE];
        for old_block in 0..old_blocks {
            // The ends that its lanes become, from the last lane back.
            let first_end = top as i32 + 1 - old_first - ((old_block + 1) * lanes) as i32;
            if first_end > ends.high as i32 || first_end + lanes as i32 <= ends.low as i32 {
                continue;
            }
            let strip = table.offset + old_block * table.stride();
            for block in 0..blocks {
                let from = top as i32 + 1 - self.first - ((block + 1) * lanes) as i32;
                let (step, last) = (from - table.ends.low as i32, table.ends.len() as i32 - 1);
                let offsets = offsets.get_mut(..lanes as usize).unwrap_or_default();
                let mut moved = TileMove {
                    tile: self.vector(strip.wrapping_add_signed(step)),
                    next: self.vector(strip),
                    strip: self.vector(strip),
                    offsets: core::ptr::null(),
                };
                if step < 0 || step + lanes as i32 - 1 > last {
                    for (step, offset) in (step..).zip(&mut *offsets) {
                        *offset = step.max(0).min(last) as u32 * bytes;
                    }
                    (moved.tile, moved.offsets) = (self.vector(tile), offsets.as_ptr());
                    // SAFETY: the region starts with room for a tile, and each offset is in the strip.
                    unsafe { (routines.store_tile)(moved) };
                }
                let (into, count) = (turned.offset + block * ends.len() - spare, ends.len());
                for (step, offset) in (first_end - ends.low as i32..).zip(&mut *offsets) {
                    let is_wanted = (step as u32) < count;
                    *offset = if is_wanted {
                        (into + step as u32) * bytes
                    } else {
                        0
                    };
                }
                (moved.strip, moved.offsets) = (self.vector(spare), offsets.as_ptr());
                // SAFETY: the tile lies in the old table or is the copy of one, and each offset is
                // that of the spare vector or of one in the new table.
                unsafe { (routines.load_turned_tile)(moved) };
            }
        }
        Ok(turned)
    }
}
