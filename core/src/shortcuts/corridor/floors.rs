//! For each rooting, a cost that no better mapping there is below.

use crate::base::slices::{Slice, Span};

/// The floor of a rooting that has no better mapping.
pub const CLOSED: u64 = u64::MAX;

pub struct Floors<'a>(pub &'a mut [u64]);

impl Floors<'_> {
    /// The first rooting with the lowest floor, and that floor.
    pub fn lowest(&self, rootings: Span) -> (u32, u64) {
        let mut best = (rootings.low, CLOSED);
        for (rooting, &floor) in (rootings.low..).zip(self.0.part(rootings.low, rootings.high + 1))
        {
            if floor < best.1 {
                best = (rooting, floor);
            }
        }
        best
    }

    pub fn raise(&mut self, rootings: Span, floor: u64) {
        for rooting in rootings.numbers() {
            self.0.put(rooting, self.0.at(rooting).max(floor));
        }
    }

    pub fn count_within(&self, limit: u64) -> u32 {
        self.0.iter().filter(|&&floor| floor <= limit).count() as u32
    }

    /// At most `longest` rootings around one, most of which are within `limit`. A longer run of those is
    /// divided evenly.
    pub fn stretch_around(&self, rooting: u32, limit: u64, longest: u32) -> Span {
        let is_open = |&rooting: &u32| self.0.at(rooting) <= limit;
        let (mut low, mut end, gap) = (rooting, rooting + 1, 1 + longest / 4);
        while let Some(next) = (end..(end + gap).min(self.0.len() as u32)).find(is_open) {
            end = next + 1;
        }
        while let Some(next) = (low.saturating_sub(gap)..low).rfind(is_open) {
            low = next;
        }
        let parts = (end - low).div_ceil(longest.max(1)).max(1);
        let length = (end - low).div_ceil(parts).max(1);
        let low = rooting - (rooting - low) % length;
        Span::new(low, end.min(low + length) - 1)
    }
}
