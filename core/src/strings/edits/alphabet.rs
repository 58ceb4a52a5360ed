//! Small numbers for the labels of a query, so that a symbol is a byte.

use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::hash::mix;
use crate::base::slices::Slice;
use crate::tree::Edge;

/// The numbers are below this. All labels that the query lacks have the number 0.
pub const MOST_NUMBERS: u32 = 128;

pub struct Alphabet<'a> {
    /// Open addressing: a label and its number, or two zeros.
    table: &'a [[u32; 2]],
    shift: u32,
    /// How often the query has each number.
    counts: &'a [u32],
    /// The same for another tree.
    other_counts: &'a mut [u32],
    numbers: &'a mut [u8],
    /// Whether different labels of the query have different numbers. If not, bounds are weaker.
    pub is_faithful: bool,
}

/// The place of `label` in `table` and its number, or else the free place for it and 0.
#[inline]
fn find(table: &[[u32; 2]], shift: u32, label: u32) -> (u32, u32) {
    let mut place = mix(0, label) >> shift;
    loop {
        let [other, number] = table.at(place);
        // Whether the query has a label cannot be predicted, but that the search ends here can.
        if u64::from(other ^ label) * u64::from(number) == 0 {
            return (place, number);
        }
        place = (place + 1) & (u32::MAX >> shift);
    }
}

impl<'a> Alphabet<'a> {
    pub fn bytes_for(edges: u64, most_edges: u64) -> u64 {
        8 * (16 * edges).max(16) + 8 * u64::from(MOST_NUMBERS) + most_edges + 16
    }

    /// For trees of up to `most_edges` edges.
    pub fn new(query: &[Edge], most_edges: u32, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        let slots = (8 * query.len() as u32).next_power_of_two().max(16);
        let table = arena.array::<u32>(2 * slots)?.as_chunks_mut().0;
        let shift = slots.leading_zeros() + 1;
        let counts = arena.array::<u32>(MOST_NUMBERS)?;
        let mut labels = 0;
        for edge in query {
            let (place, mut number) = find(table, shift, edge.label);
            if number == 0 {
                number = 1 + labels % (MOST_NUMBERS - 1);
                table.put(place, [edge.label, number]);
                labels += 1;
            }
            counts.put(number, counts.at(number) + 1);
        }
        let numbers = (labels + 1).min(MOST_NUMBERS);
        Ok(Self {
            table,
            shift,
            counts: counts.get(..numbers as usize).unwrap_or_default(),
            other_counts: arena.array(numbers)?,
            numbers: arena.array(most_edges)?,
            is_faithful: labels < MOST_NUMBERS,
        })
    }

    /// The numbers in use are below this.
    pub fn len(&self) -> u32 {
        self.counts.len() as u32
    }

    /// The number of each of `labels`.
    pub fn numbers(&mut self, labels: &[u32]) -> &[u8] {
        let (table, shift) = (self.table, self.shift);
        for (number, &label) in self.numbers.iter_mut().zip(labels) {
            *number = find(table, shift, label).1 as u8;
        }
        self.numbers.part(0, labels.len() as u32)
    }

    /// At least as many as `labels` has in common with the query, counted with repetition.
    pub fn common(&mut self, labels: &[u32]) -> u32 {
        self.numbers(labels);
        let theirs = &mut *self.other_counts;
        theirs.fill(0);
        for &number in self.numbers.part(0, labels.len() as u32) {
            let number = u32::from(number);
            theirs.put(number, theirs.at(number) + 1);
        }
        let counts = self.counts.iter().zip(theirs);
        counts
            .map(|(&ours, theirs)| (ours as i32).min(*theirs as i32) as u32)
            .sum()
    }
}
