//! A tree's string in the query's alphabet, from any rooting.

use super::alphabet::Alphabet;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::slices::{Slice, copy};
use crate::strings::spelling::{Outline, PADDING, Text};
use crate::tree::Direction;

/// Two laps of the tour of the tree that was read last.
pub struct Laps<'a> {
    symbols: &'a mut [u8],
    back: &'a mut [u32],
    /// The symbols from one rooting, with the directions that they have there.
    turned: &'a mut [u8],
    /// The symbols in one lap.
    pub len: u32,
}

impl<'a> Laps<'a> {
    pub fn bytes_for(edges: u64) -> u64 {
        2 * edges * (2 * 5 + 1) + 2 * u64::from(PADDING) + 4
    }

    pub fn new(most_edges: u32, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        Ok(Self {
            symbols: arena.array(4 * most_edges + PADDING)?,
            back: arena.array(4 * most_edges)?,
            turned: arena.array(2 * most_edges + PADDING)?,
            len: 0,
        })
    }

    /// Writes the first lap.
    #[inline(always)]
    pub fn read(&mut self, tree: Outline, direction: Direction, alphabet: &mut Alphabet) {
        let (symbols, back) = (&mut *self.symbols, &mut *self.back);
        let numbers = alphabet.numbers(tree.labels);
        for (&number, (first, last)) in numbers.iter().zip(tree.places(direction)) {
            symbols.put(first, number << 1);
            back.put(first, tree.len - (last - first));
            // An edge of one symbol gets these alone.
            symbols.put(last, number << 1 | 1);
            back.put(last, last - first);
        }
        self.len = tree.len;
    }

    /// Writes the second lap, which any rooting but 0 needs.
    pub fn repeat(&mut self) {
        repeat(self.symbols, self.len);
        repeat(self.back, self.len);
    }

    /// `count` symbols from `rooting` on, with the directions that they have at rooting 0.
    pub fn stretch(&self, rooting: u32, count: u32) -> Text<'_> {
        Text {
            symbols: self.symbols.part(rooting, rooting + count + PADDING),
            back: self.back.part(rooting, rooting + count),
        }
    }

    /// The tree as it reads from `rooting`.
    pub fn text(&mut self, rooting: u32) -> Text<'_> {
        if rooting == 0 {
            return self.stretch(0, self.len);
        }
        let back = self.back.part(rooting, rooting + self.len);
        let tour = self
            .symbols
            .part(rooting, rooting + self.len)
            .iter()
            .zip(back);
        for (place, (turned, (&symbol, &back))) in self.turned.iter_mut().zip(tour).enumerate() {
            *turned = symbol & !1 | u8::from(back as i32 <= place as i32);
        }
        Text {
            symbols: self.turned,
            back,
        }
    }

    /// A copy of the first lap.
    pub fn keep<'k>(&self, arena: &mut Arena<'k>) -> Result<Text<'k>, Stop> {
        let symbols = arena.array(self.len + PADDING)?;
        let back = arena.array(self.len)?;
        copy(symbols, self.symbols);
        copy(back, self.back);
        Ok(Text { symbols, back })
    }
}

fn repeat<T: Copy>(laps: &mut [T], len: u32) {
    if let Some((first, second)) = laps.split_at_mut_checked(len as usize) {
        copy(second, first);
    }
}
