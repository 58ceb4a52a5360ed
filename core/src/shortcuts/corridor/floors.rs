//! For each rooting, a cost that no better mapping there is below. `None` says that there is none.

use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::slices::{Slice, Span};

pub struct Floors<'a> {
    /// Without their low `shift` bits, or `u32::MAX`.
    floors: &'a mut [u32],
    shift: u32,
}

impl<'a> Floors<'a> {
    pub fn new(rootings: u32, dearest: u64, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        let shift = (dearest | 1).ilog2().saturating_sub(30);
        (arena.array(rootings)).map(|floors| Self { floors, shift })
    }

    fn narrowed(&self, cost: Option<u64>) -> u32 {
        cost.map_or(u32::MAX, |cost| (cost >> self.shift) as u32)
    }

    pub fn set(&mut self, rooting: u32, floor: Option<u64>) {
        self.floors.put(rooting, self.narrowed(floor));
    }

    pub fn raise(&mut self, rootings: Span, floor: Option<u64>) {
        for rooting in rootings.numbers() {
            let raised = self.floors.at(rooting).max(self.narrowed(floor));
            self.floors.put(rooting, raised);
        }
    }

    /// The first rooting with the lowest floor, and that floor.
    pub fn lowest(&self) -> Option<(u32, u64)> {
        let least = self.floors.iter().copied().fold(u32::MAX, u32::min);
        let rooting = self.floors.iter().position(|&floor| floor == least)?;
        (least < u32::MAX).then_some((rooting as u32, u64::from(least) << self.shift))
    }

    pub fn count_within(&self, limit: u64) -> u32 {
        let most = self.narrowed(Some(limit));
        self.floors.iter().filter(|&&floor| floor <= most).count() as u32
    }

    /// At most `longest` rootings around one, most of which are within `limit`. A longer run of those is
    /// divided evenly.
    pub fn stretch_around(&self, rooting: u32, limit: u64, longest: u32) -> Span {
        let (most, count) = (self.narrowed(Some(limit)), self.floors.len() as u32);
        let is_open = |&rooting: &u32| self.floors.at(rooting) <= most;
        let (mut low, mut end, gap) = (rooting, rooting + 1, 1 + longest / 4);
        while let Some(next) = (end..count.min(end + gap)).find(is_open) {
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
