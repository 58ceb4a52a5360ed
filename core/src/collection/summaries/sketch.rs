//! A tree's labels, counted in a cache line.
//!
//! If trees of n and m edges have c labels in common, counted with repetition, then at least
//! max(n, m) - c edges of the larger one are edited. The counts of their labels differ by
//! D = n + m - 2c in all, so that is (D + |n - m|) / 2. Counting several labels together, or stopping
//! a count at 255, can only make D smaller. Neither order nor root matters.

use crate::base::arena::plain;
use crate::base::hash::mix;
use crate::tree::Edge;

pub const COUNTERS: usize = 64;

#[repr(C, align(64))]
#[derive(Clone, Copy)]
pub struct Sketch([u8; COUNTERS]);

plain!(Sketch = COUNTERS);

impl Default for Sketch {
    fn default() -> Self {
        Self([0; COUNTERS])
    }
}

impl Sketch {
    pub fn of(edges: &[Edge]) -> Self {
        let mut sketch = Self::default();
        for edge in edges {
            let counter = mix(0, edge.label) >> (32 - COUNTERS.ilog2());
            if let Some(count) = sketch.0.get_mut(counter as usize) {
                *count = count.saturating_add(1);
            }
        }
        sketch
    }

    /// Whether there are so few labels that many unrelated trees have nearly this sketch.
    pub fn is_vague(&self) -> bool {
        self.0.iter().filter(|&&count| count > 0).count() < 8
    }

    /// The fewest edits to a tree whose size differs by `size_difference`.
    #[inline]
    pub fn least_edits(&self, other: &Self, size_difference: u32) -> u32 {
        // Compilers know this loop as a sum of absolute differences: an instruction for 16 counters.
        let counts = self.0.iter().zip(&other.0);
        let difference: u32 = counts
            .map(|(&a, &b)| (i32::from(a) - i32::from(b)).unsigned_abs())
            .sum();
        (difference.max(size_difference) + size_difference).div_ceil(2)
    }
}
