//! From the caller's numbers to places in an array.

use super::{Name, ScriptError};
use crate::tree::Tree;
use crate::tree::build::words::{NONE, Words};

/// A hash table, with linear probing, of the numbers of one tree. It is never more than half full.
pub(super) struct Names<'s> {
    /// The number at each place.
    numbers: Words<'s>,
    /// The place in each bucket.
    buckets: Words<'s>,
    len: u32,
    name: fn(u32) -> Name,
}

impl<'s> Names<'s> {
    /// Takes three words of scratch a name.
    pub fn new(capacity: usize, name: fn(u32) -> Name, scratch: &mut &'s mut [u32]) -> Self {
        Self {
            numbers: Words::take(scratch, capacity, NONE),
            buckets: Words::take(scratch, 2 * capacity, NONE),
            len: 0,
            name,
        }
    }

    /// The table in which an edge's place is its index in the tree.
    pub fn of(
        tree: Tree,
        name: fn(u32) -> Name,
        scratch: &mut &'s mut [u32],
    ) -> Result<Self, ScriptError> {
        let mut names = Self::new(tree.len(), name, scratch);
        for edge in tree.edges() {
            names.push(edge.number)?;
        }
        Ok(names)
    }

    /// Gives `number` the next place.
    pub fn push(&mut self, number: u32) -> Result<u32, ScriptError> {
        let (bucket, place) = (self.bucket(number), self.len);
        if self.buckets.get(bucket) != NONE {
            let name = (self.name)(number);
            return Err(ScriptError::DuplicateNumber { name });
        }
        self.buckets.set(bucket, place);
        self.numbers.set(place, number);
        self.len += 1;
        Ok(place)
    }

    pub fn find(&self, number: u32) -> Option<u32> {
        Some(self.buckets.get(self.bucket(number))).filter(|&place| place != NONE)
    }

    /// The bucket that holds `number`, or else the empty one that would.
    fn bucket(&self, number: u32) -> u32 {
        let buckets = self.buckets.0.len() as u32;
        let hash = number.wrapping_mul(0x9E37_79B9);
        let mut bucket = ((u64::from(hash) * u64::from(buckets)) >> 32) as u32;
        loop {
            let place = self.buckets.get(bucket);
            if place == NONE || self.numbers.get(place) == number {
                return bucket;
            }
            bucket = if bucket + 1 < buckets { bucket + 1 } else { 0 };
        }
    }
}
