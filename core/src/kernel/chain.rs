//! The recurrence for a single start, whose cells form one chain. Tracing a mapping uses it.

use core::cell::Cell;

use crate::score::Score;
use crate::slices::Two;

/// Cells of a row. For each: the cell before its edge opens, and its column of the matches.
#[derive(Clone, Copy)]
pub struct Chain<'a> {
    cells: &'a [Two],
    columns: usize,
}

/// The operands of a row that are not the row above it.
pub struct Link<'a, S> {
    pub before: &'a [Cell<S>],
    pub matches: &'a [Cell<S>],
    pub target: &'a [Cell<S>],
}

impl<'a> Chain<'a> {
    /// `None` if a cell points outside the row, or past `columns`.
    pub fn new(cells: &'a [Two], columns: u32) -> Option<Self> {
        let is_valid = cells.iter().fold(true, |valid, &Two(before, column)| {
            valid & ((before as usize) < cells.len()) & (column < columns)
        });
        is_valid.then_some(Self {
            cells,
            columns: columns as usize,
        })
    }

    /// Fills the row below `previous` and, where that is faster, the next. Returns how many it filled.
    pub fn fill<S: Score>(self, previous: &[Cell<S>], row: Link<S>, next: Option<Link<S>>) -> u32 {
        if let Some(next) = next.filter(|_| !crate::IS_COMPACT) {
            self.fill_rows(previous, [row, next]);
            return 2;
        }
        self.fill_rows(previous, [row]);
        1
    }

    /// Rows of the wrong length are left alone. Inlined, the loop would lose its pointers to the stack.
    #[inline(never)]
    fn fill_rows<S: Score, const N: usize>(self, previous: &[Cell<S>], rows: [Link<S>; N]) {
        let length = self.cells.len();
        let fits = |row: &Link<S>| {
            row.before.len() >= length
                && row.target.len() >= length
                && row.matches.len() >= self.columns
        };
        debug_assert!(rows.iter().all(fits));
        if !rows.iter().all(fits) {
            return;
        }
        let mut left = [0; N];
        for (index, (&Two(before, column), above)) in self.cells.iter().zip(previous).enumerate() {
            let mut above = above.get().widen();
            for (row, left) in rows.iter().zip(&mut left) {
                // SAFETY: `new` has checked the cell's indices, and the rows are long enough.
                unsafe {
                    let matched = row.before.get_unchecked(before as usize).get().widen()
                        + row.matches.get_unchecked(column as usize).get().widen();
                    *left = settled(above.max(matched)).max(*left);
                    above = *left;
                    row.target.get_unchecked(index).set(S::narrow(above));
                }
            }
        }
    }
}

/// See [`super::sweep::Vector::settled`].
#[inline(always)]
fn settled(value: u64) -> u64 {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    let value = {
        let mut value = value;
        // SAFETY: the assembly is empty.
        unsafe {
            core::arch::asm!("/* {0} */", inout(reg) value, options(pure, nomem, nostack, preserves_flags));
        }
        value
    };
    value
}
