//! Moving a strip to and from a *table*, which outlives a pass.
//!
//! A strip has a vector for each step, and a table one for each end. A table is made of square
//! *tiles*, one block of starts by one block of ends. A forest that changes the side on which it
//! grows swaps starts and ends, so its tiles are turned as they are loaded:
//!
//! ```text
//! stored:  tile[end][start]        loaded on the other side:  tile[last - start][last - end]
//! ```

use crate::kernel::vectors::vector::Vector;

/// A tile, and the strip that it belongs to.
#[derive(Clone, Copy)]
pub struct TileMove {
    pub tile: *mut u8,
    /// The tile that moves next, which may be fetched meanwhile.
    pub next: *const u8,
    pub strip: *mut u8,
    /// For each of the tile's ends, its offset in the strip.
    pub offsets: *const u32,
}

impl TileMove {
    /// # Safety
    /// `end` is less than the number of lanes.
    #[inline(always)]
    unsafe fn in_strip(self, end: usize) -> *mut u8 {
        // SAFETY: there is an offset for each lane, and each lies in the strip.
        unsafe { self.strip.add(self.offsets.add(end).read() as usize) }
    }
}

/// # Safety
/// The tile holds, and `offsets` names, `V::LANES` vectors. The same goes for the two loads.
#[inline(always)]
pub unsafe fn store_tile<V: Vector>(to: TileMove) {
    for end in 0..V::LANES {
        // SAFETY: by the contract above.
        unsafe { V::load(to.in_strip(end)).store(to.tile.add(end * V::BYTES)) }
    }
}

/// Ends that share a vector agree wherever they are intervals at all. The first is written last, as
/// it is an interval in every lane in which any of them is.
#[inline(always)]
pub unsafe fn load_tile<V: Vector>(from: TileMove) {
    for end in (0..V::LANES).rev() {
        // SAFETY: see `store_tile`.
        unsafe { V::load(from.tile.add(end * V::BYTES)).store(from.in_strip(end)) }
    }
}

/// Loads a tile that was stored while growing on the other side.
#[inline(always)]
pub unsafe fn load_turned_tile<V: Vector>(from: TileMove) {
    // SAFETY: see `store_tile`.
    unsafe {
        V::turn(
            from.tile,
            #[inline(always)]
            |end, vector| {
                V::prefetch(from.next.add(end * V::BYTES));
                vector.store(from.in_strip(end))
            },
        )
    }
}
