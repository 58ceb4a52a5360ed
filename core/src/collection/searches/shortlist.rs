//! The nearest trees so far.

use super::session::Match;
use crate::base::slices::Slice;

/// The bits of a distance, which are ordered as it is since it is not negative; the tree; and the
/// bits of the normalized distance.
type Entry = [u64; 3];

/// A heap with the farthest tree on top. Of two at one distance, the later is the farther.
pub struct Shortlist<'a> {
    entries: &'a mut [Entry],
    len: u32,
}

impl<'a> Shortlist<'a> {
    /// A list with room for a third as many trees as there are `words`.
    pub fn new(words: &'a mut [u64]) -> Self {
        let entries = words.as_chunks_mut().0;
        Self { entries, len: 0 }
    }

    /// The distance and the tree that a newcomer must beat, once the list is full.
    pub fn to_beat(&self) -> Option<(f64, usize)> {
        let is_full = self.len as usize == self.entries.len();
        let &[distance, tree, _] = self.entries.first().filter(|_| is_full)?;
        Some((f64::from_bits(distance), tree as usize))
    }

    /// Returns whether the tree got on the list.
    pub fn offer(&mut self, pair: Match) -> bool {
        let [distance, normalized] = [pair.distance, pair.normalized].map(f64::to_bits);
        let entry = [distance, pair.b as u64, normalized];
        if self.len as usize == self.entries.len() {
            let is_nearer = self.entries.first().is_some_and(|&top| entry < top);
            if is_nearer {
                self.sink(entry);
            }
            return is_nearer;
        }
        let mut place = self.len;
        while place > 0 && self.entries.at((place - 1) / 2) < entry {
            self.entries.put(place, self.entries.at((place - 1) / 2));
            place = (place - 1) / 2;
        }
        self.entries.put(place, entry);
        self.len += 1;
        true
    }

    /// Replaces the top with `entry`.
    fn sink(&mut self, entry: Entry) {
        let mut place = 0;
        while let Some(child) = (2 * place + 1..self.len.min(2 * place + 3))
            .max_by_key(|&child| self.entries.at(child))
            .filter(|&child| self.entries.at(child) > entry)
        {
            self.entries.put(place, self.entries.at(child));
            place = child;
        }
        self.entries.put(place, entry);
    }

    /// The nearest first.
    pub fn into_sorted(mut self) -> impl Iterator<Item = Match> {
        let count = self.len as usize;
        while self.len > 1 {
            self.len -= 1;
            let (farthest, last) = (self.entries.at(0), self.entries.at(self.len));
            self.entries.put(self.len, farthest);
            self.sink(last);
        }
        let entries = self.entries.iter().take(count);
        entries.map(|&[distance, b, normalized]| Match {
            a: 0,
            b: b as usize,
            distance: f64::from_bits(distance),
            normalized: f64::from_bits(normalized),
        })
    }
}
