//! The nearest trees so far.

use super::session::Match;
use crate::base::slices::Slice;

/// The bits of a distance, which are ordered as it is since it is not negative; the tree; and the
/// bits of the normalized distance.
type Entry = [u64; 3];

/// Farther than any tree.
const VACANT: Entry = [u64::MAX; 3];

/// A heap with the farthest entry on top. Of two trees at one distance, the later is the farther.
pub struct Shortlist<'a> {
    entries: &'a mut [Entry],
    len: u32,
}

impl<'a> Shortlist<'a> {
    /// A list with room for a third as many trees as there are `words`.
    pub fn new(words: &'a mut [u64]) -> Self {
        let entries = words.as_chunks_mut().0;
        entries.fill(VACANT);
        let len = entries.len() as u32;
        Self { entries, len }
    }

    /// The distance and the tree that a newcomer must beat, once the list is full.
    pub fn to_beat(&self) -> Option<(f64, usize)> {
        let &[distance, tree, _] = self.entries.first().filter(|&&top| top != VACANT)?;
        Some((f64::from_bits(distance), tree as usize))
    }

    /// Returns whether the tree got on the list.
    pub fn offer(&mut self, pair: Match) -> bool {
        let [distance, normalized] = [pair.distance, pair.normalized].map(f64::to_bits);
        let entry = [distance, pair.b as u64, normalized];
        let is_nearer = self.entries.first().is_some_and(|&top| entry < top);
        if is_nearer {
            self.sink(entry);
        }
        is_nearer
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
        while self.len > 1 {
            self.len -= 1;
            let (farthest, last) = (self.entries.at(0), self.entries.at(self.len));
            self.entries.put(self.len, farthest);
            self.sink(last);
        }
        let entries = self.entries.iter().take_while(|&&entry| entry != VACANT);
        entries.map(|&[distance, b, normalized]| Match {
            a: 0,
            b: b as usize,
            distance: f64::from_bits(distance),
            normalized: f64::from_bits(normalized),
        })
    }
}
