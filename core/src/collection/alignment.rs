//! Edit distances between strings, 64 symbols of the query at a time.
//!
//! With D[i][j] the distance between i symbols of the query and j of a text, a column of D is kept as
//! the rows at which it rises and those at which it falls (Myers, 1999). The query is padded at the
//! front to whole words, so its last row is the top bit of the last word.

use super::spelling::{Spelling, Text};
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::slices::Slice;

/// Where each symbol stands in the query.
#[derive(Clone, Copy, Default)]
pub struct Masks<'a> {
    pub words: u32,
    /// The rows of the first word that are not padding.
    first_rows: u64,
    /// `words` words for each symbol. No symbol matches the padding.
    directed: &'a [u64],
    /// The same for each label, in either direction. Every label matches the padding.
    undirected: &'a [u64],
}

/// A word of a column: the rows at which it rises, and those at which it falls.
pub type Steps = [u64; 2];

/// Moves `column` on by a symbol that `matches` these rows, with `top` the rise along row 0. Returns
/// the change in the last row.
#[inline(always)]
fn advance(column: &mut [Steps], matches: &[u64], top: u64) -> i32 {
    let (mut rise_in, mut fall_in) = (top, 0);
    for ([rises, falls], &matches) in column.iter_mut().zip(matches) {
        let free = matches | *falls | fall_in;
        let level = ((free & *rises).wrapping_add(*rises) ^ *rises) | free;
        let (rise, fall) = (*falls | !(level | *rises), *rises & level);
        let (rise_below, fall_below) = (rise << 1 | rise_in, fall << 1 | fall_in);
        (*rises, *falls) = (fall_below | !(level | rise_below), rise_below & level);
        (rise_in, fall_in) = (rise >> 63, fall >> 63);
    }
    rise_in as i32 - fall_in as i32
}

/// Runs `$body` with `$column` cut to `$words` words, in registers if they are few.
macro_rules! with_column {
    ($column:ident, $words:expr, $body:expr) => {
        with_column!($column, $words, $body, 1 2 3 4)
    };
    ($column:ident, $words:expr, $body:expr, $($few:literal)*) => {
        match $words {
            $($few => {
                let $column = &mut [[0; 2]; $few];
                $body
            })*
            words => {
                let $column = $column.get_mut(..words as usize).unwrap_or_default();
                $body
            }
        }
    };
}

impl<'a> Masks<'a> {
    pub fn bytes_for(symbols: u64, labels: u64) -> u64 {
        3 * 8 * labels * symbols.div_ceil(64) + 16
    }

    /// The masks of `query`, for texts whose labels are numbered below `labels`.
    pub fn new(query: Text, labels: u32, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        let words = query.len().div_ceil(64);
        let padding = 64 * words - query.len();
        let directed = arena.array::<u64>(2 * labels * words)?;
        let undirected = arena.array::<u64>(labels * words)?;
        let first_rows = u64::MAX << (padding % 64);
        for label in (0..labels).filter(|_| words > 0) {
            undirected.put(label * words, !first_rows);
        }
        for (row, &symbol) in (padding..).zip(query.unpadded()) {
            for (masks, kind) in [(&mut *directed, symbol), (&mut *undirected, symbol >> 1)] {
                let word = u32::from(kind) * words + row / 64;
                masks.put(word, masks.at(word) | 1 << (row % 64));
            }
        }
        Ok(Self {
            words,
            first_rows,
            directed,
            undirected,
        })
    }

    /// Sets the last words of column 0, and returns its last row.
    #[inline(always)]
    fn start(&self, column: &mut [Steps]) -> i32 {
        column.fill([u64::MAX, 0]);
        let is_whole = column.len() == self.words as usize;
        if let Some([rises, _]) = column.first_mut().filter(|_| is_whole) {
            *rises = self.first_rows;
        }
        column
            .iter()
            .map(|steps| steps[0].count_ones() as i32)
            .sum()
    }

    /// The last `count` words of the mask of `kind`.
    #[inline(always)]
    fn mask(&self, masks: &'a [u64], kind: u8, count: usize) -> Option<&'a [u64]> {
        let end = (usize::from(kind) + 1) * self.words as usize;
        masks.get(end.wrapping_sub(count)..)?.get(..count)
    }

    /// The string edits between the query and `text`.
    pub fn distance(&self, text: &[u8], spelling: Spelling, column: &mut [Steps]) -> u32 {
        match spelling {
            Spelling::Darts => with_column!(column, self.words, self.edits(text, column)),
            Spelling::Bases => with_column!(column, self.words, self.indels(text, column)),
        }
    }

    #[inline(always)]
    fn edits(&self, text: &[u8], column: &mut [Steps]) -> u32 {
        let mut distance = self.start(column);
        for &symbol in text {
            if let Some(matches) = self.mask(self.directed, symbol, column.len()) {
                distance += advance(column, matches, 1);
            }
        }
        distance as u32
    }

    /// Without substitutions the distance follows from the longest common subsequence, and a column
    /// is the rows at which that does not grow (Crochemore and others, 2001).
    #[inline(always)]
    fn indels(&self, text: &[u8], column: &mut [Steps]) -> u32 {
        let len = self.start(column) as u32;
        column.fill([u64::MAX, 0]);
        for &symbol in text {
            let Some(matches) = self.mask(self.directed, symbol, column.len()) else {
                continue;
            };
            let mut carry = false;
            for ([level, _], &matches) in column.iter_mut().zip(matches) {
                let (sum, first) = level.overflowing_add(*level & matches);
                let (sum, second) = sum.overflowing_add(u64::from(carry));
                (*level, carry) = (sum | *level & !matches, first | second);
            }
        }
        let common: u32 = column.iter().map(|steps| steps[0].count_zeros()).sum();
        len + text.len() as u32 - 2 * common
    }

    /// Bounds the string edits to every rooting of a tour from below, given two `laps` of it. Bounds
    /// above `most` say only that the distance is above it too.
    ///
    /// The tour read from rooting r is a stretch of the laps that ends at r in the second. Leaving
    /// out the directions, letting the stretch start anywhere, and aligning only the end of the query
    /// can each only lower the distance; and then one pass gives it for every end.
    pub fn bound_rootings(&self, laps: &[u8], most: u32, bounds: &mut [u32], column: &mut [Steps]) {
        // Unrelated tours of two labels differ in about one symbol of six.
        let words = self.words.min((most / 6).saturating_add(1));
        // An alignment within `most` covers no more of the text than this.
        let reach = (64 * words).saturating_add(most) as usize;
        let (first, second) = laps.split_at_checked(bounds.len()).unwrap_or_default();
        let lead_in = first
            .get(first.len().saturating_sub(reach)..)
            .unwrap_or_default();
        with_column!(
            column,
            words,
            self.align_ends(lead_in, second, bounds, column)
        );
    }

    #[inline(always)]
    fn align_ends(&self, lead_in: &[u8], lap: &[u8], bounds: &mut [u32], column: &mut [Steps]) {
        let mut distance = self.start(column);
        for &symbol in lead_in {
            if let Some(matches) = self.mask(self.undirected, symbol >> 1, column.len()) {
                distance += advance(column, matches, 0);
            }
        }
        for (bound, &symbol) in bounds.iter_mut().zip(lap) {
            *bound = distance as u32;
            if let Some(matches) = self.mask(self.undirected, symbol >> 1, column.len()) {
                distance += advance(column, matches, 0);
            }
        }
    }
}
