//! Small numbers for the labels of a query, so that a symbol is a byte.

use super::sketch::scatter;
use crate::base::arena::Arena;
use crate::base::error::Stop;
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
    spare: &'a mut [u32],
    /// Whether different labels of the query have different numbers. If not, bounds are weaker.
    pub is_faithful: bool,
}

/// The place of `label` in `table`, or else the free place for it.
#[inline]
fn find(table: &[[u32; 2]], shift: u32, label: u32) -> u32 {
    let mut place = scatter(label) >> shift;
    loop {
        let [other, number] = table.at(place);
        // Whether the query has a label cannot be predicted, but that the search ends here can.
        if (other ^ label).min(number) == 0 {
            return place;
        }
        place = (place + 1) & (u32::MAX >> shift);
    }
}

impl<'a> Alphabet<'a> {
    pub fn bytes_for(edges: u64) -> u64 {
        8 * (16 * edges).max(16) + 8 * u64::from(MOST_NUMBERS) + 16
    }

    pub fn new(query: &[Edge], arena: &mut Arena<'a>) -> Result<Self, Stop> {
        let slots = (8 * query.len() as u32).next_power_of_two().max(16);
        let table = arena.array::<u32>(2 * slots)?.as_chunks_mut().0;
        let shift = slots.leading_zeros() + 1;
        let counts = arena.array::<u32>(MOST_NUMBERS)?;
        let mut labels = 0;
        for edge in query {
            let place = find(table, shift, edge.label);
            if table.at(place)[1] == 0 {
                table.put(place, [edge.label, 1 + labels % (MOST_NUMBERS - 1)]);
                labels += 1;
            }
            let number = table.at(place)[1];
            counts.put(number, counts.at(number) + 1);
        }
        let numbers = (labels + 1).min(MOST_NUMBERS);
        Ok(Self {
            table,
            shift,
            counts: counts.get(..numbers as usize).unwrap_or_default(),
            spare: arena.array(numbers)?,
            is_faithful: labels < MOST_NUMBERS,
        })
    }

    /// The numbers in use are below this.
    pub fn len(&self) -> u32 {
        self.counts.len() as u32
    }

    #[inline]
    pub fn number(&self, label: u32) -> u8 {
        self.table.at(find(self.table, self.shift, label))[1] as u8
    }

    /// At least the labels that `edges` have in common with the query, counted with repetition.
    pub fn common(&mut self, edges: &[Edge]) -> u32 {
        self.spare.fill(0);
        for edge in edges {
            let number = u32::from(self.number(edge.label));
            self.spare.put(number, self.spare.at(number) + 1);
        }
        let counts = self.counts.iter().zip(&*self.spare);
        counts.map(|(&ours, &theirs)| ours.min(theirs)).sum()
    }
}
