//! The cheapest alignment of two strings in which no symbol changes its direction.
//!
//! Between bases, that costs both lengths less twice their longest common subsequence. Between darts
//! it costs both lengths, less 2 for each pair of equal symbols and 1 for each substitution. Write a
//! dart as two letters, its direction and then itself: the alignment gives a common subsequence of
//! just that length. So the longest one bounds the cost from below.
//!
//! One pass can bound several neighbouring rootings of the text. It reads a stretch of two laps that
//! holds them all, in which a symbol matches either direction unless all of them give it the same.
//! The darts at its start come again at its end, and each rooting has one copy of each. Against a
//! longer query nearly every direction finds a partner, so both copies would count. There they are
//! written with no direction, and each adds 1 to the length, which is the most that one letter can.

use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::slices::Slice;
use crate::kernel::advance_lengths as advance;
use crate::strings::spelling::{Spelling, Text};

/// A long column is worked on in blocks of this many words, which pass their carries in a register.
const BLOCK: usize = 4;

/// A mask for each label that goes down, either way, or up; and then one for each direction alone.
/// The first three are those of label 0, which matches nothing.
#[derive(Clone, Copy, Default)]
pub struct Subsequence<'a> {
    masks: &'a [u64],
    words: usize,
    labels: usize,
    len: u32,
    has_darts: bool,
}

impl<'a> Subsequence<'a> {
    /// The words of a column, for a query of so many edges.
    pub const fn most_words(edges: u32) -> u32 {
        (4 * edges).div_ceil(64).next_multiple_of(BLOCK as u32)
    }

    pub fn bytes_for(edges: u32, labels: u64) -> u64 {
        8 * 3 * (labels + 1) * u64::from(Self::most_words(edges)) + 8
    }

    /// For a query that is not empty, and texts whose labels are numbered below `labels`.
    pub fn new(
        query: Text,
        spelling: Spelling,
        labels: u32,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Stop> {
        let (has_darts, letters) = (spelling == Spelling::Darts, spelling.stretch());
        let words = match (letters * query.len()).div_ceil(64) {
            words @ ..=6 => words,
            words => words.next_multiple_of(BLOCK as u32),
        };
        let masks = arena.array::<u64>(3 * (labels + 1) * words)?;
        for (place, &symbol) in (0..).zip(query.unpadded()) {
            let rows = [
                (u32::from(symbol >> 1), letters * (place + 1) - 1),
                (labels, 2 * place),
            ];
            for (label, row) in rows.into_iter().take(letters as usize) {
                for way in [1, 2 * u32::from(symbol & 1)] {
                    let word = (3 * label + way) * words + row / 64;
                    masks.put(word, masks.at(word) | 1 << (row % 64));
                }
            }
        }
        Ok(Self {
            masks,
            words: words as usize,
            labels: labels as usize,
            len: query.len(),
            has_darts,
        })
    }

    /// The words that a pass over `len` symbols updates.
    pub fn work(&self, len: u32) -> u32 {
        (self.words as u32 * len) << u32::from(self.has_darts)
    }

    /// A lower bound on the string edits to each of the rootings that `stretch` holds: all those from
    /// which `len` of its symbols follow. The directions that it has itself do not count.
    pub fn bound(&self, stretch: Text, len: u32, column: &mut [u64]) -> u32 {
        let margin = stretch.len() - len;
        let doubled = if self.has_darts && self.len >= len {
            margin
        } else {
            0
        };
        let has_direction = |place: u32| doubled == 0 || (doubled..len).contains(&place);
        let symbols = (0..).zip(stretch.symbols.iter().zip(stretch.back));
        let letters = symbols.map(|(place, (&symbol, &back))| {
            let way = usize::from(back <= place) + usize::from(back + margin <= place);
            let direction = if has_direction(place) { self.labels } else { 0 };
            [3 * direction + way, 3 * usize::from(symbol >> 1) + way]
        });
        let common = match self.words {
            1 => self.in_registers::<1>(letters),
            2 => self.in_registers::<2>(letters),
            3 => self.in_registers::<3>(letters),
            4 => self.in_registers::<4>(letters),
            5 => self.in_registers::<5>(letters),
            6 => self.in_registers::<6>(letters),
            _ => self.in_blocks(letters, column),
        };
        (self.len + len).saturating_sub((common + doubled) << u32::from(!self.has_darts))
    }

    fn in_registers<const WORDS: usize>(&self, letters: impl Iterator<Item = [usize; 2]>) -> u32 {
        let (mut column, masks) = ([u64::MAX; WORDS], self.masks.as_chunks().0);
        for [direction, label] in letters {
            if let Some(mask) = masks.get(direction).filter(|_| self.has_darts) {
                advance(&mut column, mask, false);
            }
            if let Some(mask) = masks.get(label) {
                advance(&mut column, mask, false);
            }
        }
        column.iter().map(|word| word.count_zeros()).sum()
    }

    fn in_blocks(&self, letters: impl Iterator<Item = [usize; 2]>, column: &mut [u64]) -> u32 {
        let column = column.get_mut(..self.words).unwrap_or_default();
        column.fill(u64::MAX);
        let blocks = column.as_chunks_mut::<BLOCK>().0;
        let mut step = |letter: usize| {
            let mask = self.masks.get(letter * self.words..).unwrap_or_default();
            let both = blocks.iter_mut().zip(mask.as_chunks().0);
            both.fold(false, |carry, (block, mask)| advance(block, mask, carry));
        };
        for [direction, label] in letters {
            if self.has_darts && direction >= 3 {
                step(direction);
            }
            if label >= 3 {
                step(label);
            }
        }
        column.iter().map(|word| word.count_zeros()).sum()
    }
}
