//! Lower bounds on the string edits to every rooting of a tour, in one pass.
//!
//! The tour read from rooting r is a stretch of two laps that ends at r in the second. Leaving out the
//! directions, letting the stretch start anywhere, and aligning only the end of the query can each
//! only lower the edit distance. That is a search for the query in the laps, which gives the distance
//! at every end.
//!
//! The query is padded at the front with rows that match anything, so its last row is the top bit of
//! the last word.

use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::slices::Slice;
use crate::kernel::{Slopes, advance_distances as advance};
use crate::strings::spelling::Text;

/// The rows of the query that each label matches.
#[derive(Clone, Copy, Default)]
pub struct Rootings<'a> {
    masks: &'a [u64],
    words: usize,
    /// The rows of the first word that are not padding.
    first_rows: u64,
}

impl<'a> Rootings<'a> {
    pub fn bytes_for(edges: u32, labels: u64) -> u64 {
        8 * labels * u64::from(2 * edges).div_ceil(64) + 8
    }

    /// For a query that is not empty, and texts whose labels are numbered below `labels`.
    pub fn new(query: Text, labels: u32, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        let words = query.len().div_ceil(64);
        let padding = 64 * words - query.len();
        let masks = arena.array::<u64>(labels * words)?;
        let first_rows = u64::MAX << (padding % 64);
        for label in 0..labels {
            masks.put(label * words, !first_rows);
        }
        for (row, &symbol) in (padding..).zip(query.unpadded()) {
            let word = u32::from(symbol >> 1) * words + row / 64;
            masks.put(word, masks.at(word) | 1 << (row % 64));
        }
        Ok(Self {
            masks,
            words: words as usize,
            first_rows,
        })
    }

    /// Unrelated tours of two labels differ in about one symbol of six.
    fn words_for(&self, most: u32) -> usize {
        self.words.min(most as usize / 6 + 1)
    }

    /// About the words that a pass over `len` symbols updates.
    pub fn work(&self, len: u32, most: u32) -> u32 {
        let words = self.words_for(most) as u32;
        words * (len + len.min(64 * words))
    }

    /// Writes a bound for each rooting of `lap`. One above `most` says only that the string edits are
    /// above it too. `column` has two words for every 64 symbols of the query.
    pub fn bound(&self, lap: &[u8], most: u32, bounds: &mut [u32], column: &mut [u64]) {
        let words = self.words_for(most);
        // An alignment within `most` covers no more of the text than this.
        let reach = 64 * words + most as usize;
        let lead_in = lap
            .get(lap.len().saturating_sub(reach)..)
            .unwrap_or_default();
        // A short column stays in registers.
        match words {
            1 => self.search(lead_in, lap, bounds, &mut [[0; 2]; 1]),
            2 => self.search(lead_in, lap, bounds, &mut [[0; 2]; 2]),
            3 => self.search(lead_in, lap, bounds, &mut [[0; 2]; 3]),
            4 => self.search(lead_in, lap, bounds, &mut [[0; 2]; 4]),
            _ => {
                let column = column.as_chunks_mut().0.get_mut(..words);
                self.search(lead_in, lap, bounds, column.unwrap_or_default());
            }
        }
    }

    /// With as many of the query's last words as `column` has.
    #[inline(always)]
    fn search(&self, lead_in: &[u8], lap: &[u8], bounds: &mut [u32], column: &mut [Slopes]) {
        let (words, skipped) = (column.len(), self.words - column.len());
        column.fill([u64::MAX, 0]);
        if let Some([rises, _]) = column.first_mut().filter(|_| skipped == 0) {
            *rises = self.first_rows;
        }
        let mut distance: u32 = column.iter().map(|steps| steps[0].count_ones()).sum();
        let mask = |symbol: u8| {
            let start = usize::from(symbol >> 1) * self.words + skipped;
            self.masks.get(start..start + words)
        };
        for matches in lead_in.iter().filter_map(|&symbol| mask(symbol)) {
            distance = distance.wrapping_add(advance(column, matches));
        }
        for (bound, &symbol) in bounds.iter_mut().zip(lap) {
            *bound = distance;
            if let Some(matches) = mask(symbol) {
                distance = distance.wrapping_add(advance(column, matches));
            }
        }
    }
}
