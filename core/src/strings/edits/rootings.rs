//! Lower bounds on the string edits to every rooting of a tour, in one pass.
//!
//! The tour read from rooting r is a stretch of two laps that ends at r in the second. Leaving out the
//! directions, letting the stretch start anywhere, and aligning only the end of the query can each
//! only lower the edit distance. That is a search for the query in the laps, which gives the distance
//! at every end.
//!
//! A column of the table of distances is kept as the rows at which it rises and those at which it
//! falls, 64 to a word (Myers, 1999). The query is padded at the front with rows that match anything,
//! so its last row is the top bit of the last word.

use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::slices::Slice;
use crate::strings::spelling::Text;

/// A word of a column: the rows at which it rises, and those at which it falls.
type Steps = [u64; 2];

/// Moves `column` on by a symbol that `matches` these rows. Returns the change in the last row.
#[inline(always)]
fn advance(column: &mut [Steps], matches: &[u64]) -> u32 {
    let (mut rise_in, mut fall_in) = (0, 0);
    for ([rises, falls], &matches) in column.iter_mut().zip(matches) {
        let free = matches | *falls | fall_in;
        let level = ((free & *rises).wrapping_add(*rises) ^ *rises) | free;
        let (rise, fall) = (*falls | !(level | *rises), *rises & level);
        let (rise_below, fall_below) = (rise << 1 | rise_in, fall << 1 | fall_in);
        (*rises, *falls) = (fall_below | !(level | rise_below), rise_below & level);
        (rise_in, fall_in) = (rise >> 63, fall >> 63);
    }
    rise_in.wrapping_sub(fall_in) as u32
}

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

    /// Writes a bound for each rooting of `lap`. One above `most` says only that the string edits are
    /// above it too. `column` has two words for every 64 symbols of the query.
    pub fn bound(&self, lap: &[u8], most: u32, bounds: &mut [u32], column: &mut [u64]) {
        // Unrelated tours of two labels differ in about one symbol of six.
        let words = self.words.min(most as usize / 6 + 1);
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
    fn search(&self, lead_in: &[u8], lap: &[u8], bounds: &mut [u32], column: &mut [Steps]) {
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
