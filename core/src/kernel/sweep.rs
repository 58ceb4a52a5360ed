//! The recurrence, for all starts of a block at once.
//!
//! A *row* holds the scores of one forest of the driving tree against the intervals of a window that
//! start in one block: a vector for each [`Step`], with a lane for each start.

use crate::score::Score;

/// The vectors of a row that come before its steps: two given ones, then the empty interval.
pub const EMPTY: u32 = 2;

/// The operations that the kernel needs.
///
/// # Safety
/// Every method may use the implementation's instruction set, and pointers are aligned vectors.
pub trait Vector: Copy {
    type Lane: Score;
    const LANES: usize;
    /// The size in memory.
    const BYTES: usize = Self::LANES * size_of::<Self::Lane>();
    unsafe fn load(from: *const u8) -> Self;
    unsafe fn store(self, to: *mut u8);
    unsafe fn splat(value: Self::Lane) -> Self;
    unsafe fn add(self, other: Self) -> Self;
    unsafe fn max(self, other: Self) -> Self;
    /// Zeroes all but the first `mask / MASK_UNIT` bytes.
    unsafe fn keep(self, mask: u32) -> Self;
    /// The same value, hidden from the optimiser. It would otherwise regroup the two maxima of a
    /// step so that both wait for the step before.
    #[inline(always)]
    unsafe fn settled(self) -> Self {
        self
    }
    /// Hints that the vector at this address will be used soon.
    #[inline(always)]
    unsafe fn prefetch(_: *const u8) {}
    /// Reflects the square `tile` in its anti-diagonal, and hands `put` each vector of the result
    /// with its index, the last first.
    unsafe fn turn(tile: *const u8, put: impl FnMut(usize, Self));
}

/// Masks are scaled by this, to be offsets into a table of masks.
pub const MASK_UNIT: u32 = 64;

/// An edge of the window, at the place where an interval that grows takes it in whole.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Step {
    /// The offset in a row of the intervals that end just before the edge opens.
    pub(super) before: u32,
    /// The lanes that start no later than the edge opens.
    pub(super) mask: u32,
    /// The edge's place along a line of the table of matches.
    pub(super) place: u32,
}

/// A forest F of the driving tree, whose outermost edge on the growing side is e.
#[derive(Clone, Copy)]
pub struct Row {
    /// The row of F with e contracted.
    pub previous: *const u8,
    /// The row of F without e and what lies below it. It is not `target`.
    pub before: *const u8,
    pub target: *mut u8,
    /// The line of e in the table of matches.
    pub matches: *const u8,
}

/// The paper's ComputeFrom, for `N` consecutive rows: each after the first follows the one before.
///
/// # Safety
/// The last step is a default one, which only ends the loop. The rows hold `EMPTY + steps.len()`
/// vectors, each step's `before` is one of them, and
/// `matches + place * stride` is a readable lane.
#[inline(always)]
pub unsafe fn fill<V: Vector, const N: usize>(steps: &[Step], stride: usize, rows: &[Row; N]) {
    let overwrites = rows
        .first()
        .zip(rows.get(1))
        .is_some_and(|(first, second)| first.target == second.target);
    // SAFETY: by the contract above.
    unsafe {
        if N > 1 && overwrites {
            fill_storing::<V, N, 1>(steps, stride, *rows)
        } else {
            fill_storing::<V, N, 0>(steps, stride, *rows)
        }
    }
}

/// As [`fill`], storing the rows from `FIRST_STORED` on.
#[inline(always)]
unsafe fn fill_storing<V: Vector, const N: usize, const FIRST_STORED: usize>(
    steps: &[Step],
    stride: usize,
    rows: [Row; N],
) {
    let (Some(first), Some(last)) = (rows.first(), steps.last()) else {
        return;
    };
    let all_lanes = V::BYTES as u32 * MASK_UNIT;
    // SAFETY: by the contract of `fill`. The last step keeps no lane, so the inner loop stops there.
    unsafe {
        let mut left = [V::splat(V::Lane::default()); N];
        let (mut step, mut offset) = (steps.as_ptr(), EMPTY as usize * V::BYTES);
        for row in &rows {
            V::splat(V::Lane::default()).store(row.target.add(offset));
        }
        macro_rules! take_step {
            ($matched:ident => $kept:expr) => {
                offset += V::BYTES;
                let Step { before, place, .. } = *step;
                let mut above = V::load(first.previous.add(offset));
                for index in 0..N {
                    let (row, left) = (rows.get_unchecked(index), left.get_unchecked_mut(index));
                    let pair = row
                        .matches
                        .add(place as usize * stride)
                        .cast::<V::Lane>()
                        .read();
                    let $matched = V::load(row.before.add(before as usize)).add(V::splat(pair));
                    *left = left.max(above.max($kept).settled());
                    above = *left;
                    if index >= FIRST_STORED {
                        above.store(row.target.add(offset));
                    }
                }
                step = step.add(1);
            };
        }
        loop {
            // Most edges open after every lane has started.
            while !crate::IS_COMPACT && (*step).mask == all_lanes {
                take_step!(matched => matched);
            }
            if core::ptr::eq(step, last) {
                return;
            }
            take_step!(matched => matched.keep((*step).mask));
        }
    }
}

/// A square of a stored table, which has a vector for every end, and the row that it belongs to.
#[derive(Clone, Copy)]
pub struct TileMove {
    pub tile: *mut u8,
    /// The tile that moves next, which may be fetched meanwhile.
    pub next: *const u8,
    pub row: *mut u8,
    /// For each of the tile's ends, its offset in the row.
    pub offsets: *const u32,
}

impl TileMove {
    /// # Safety
    /// `end` is less than the number of lanes.
    #[inline(always)]
    unsafe fn in_row(self, end: usize) -> *mut u8 {
        // SAFETY: there is an offset for each lane, and each lies in the row.
        unsafe { self.row.add(self.offsets.add(end).read() as usize) }
    }
}

/// # Safety
/// The tile holds, and `offsets` names, `V::LANES` vectors. The same goes for the two loads.
#[inline(always)]
pub unsafe fn store_tile<V: Vector>(to: TileMove) {
    for end in 0..V::LANES {
        // SAFETY: by the contract above.
        unsafe { V::load(to.in_row(end)).store(to.tile.add(end * V::BYTES)) }
    }
}

/// Ends that share a vector agree wherever they are intervals at all. The first is written last, as
/// it is an interval in every lane in which any of them is.
#[inline(always)]
pub unsafe fn load_tile<V: Vector>(from: TileMove) {
    for end in (0..V::LANES).rev() {
        // SAFETY: see `store_tile`.
        unsafe { V::load(from.tile.add(end * V::BYTES)).store(from.in_row(end)) }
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
                vector.store(from.in_row(end))
            },
        )
    }
}
