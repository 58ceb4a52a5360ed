//! One column of the alignment of two strings under unit costs, 64 rows to a word. A mask has the rows
//! that match the column's symbol.

/// A word of a column of edit distances: the rows at which it rises, and those at which it falls.
pub type Slopes = [u64; 2];

/// Moves a column of edit distances on (Myers, 1999). Returns the change in the last row.
#[inline(always)]
pub fn advance_distances(column: &mut [Slopes], mask: &[u64]) -> u32 {
    let (mut rise_in, mut fall_in) = (0, 0);
    for ([rises, falls], &matches) in column.iter_mut().zip(mask) {
        let free = matches | *falls | fall_in;
        let level = ((free & *rises).wrapping_add(*rises) ^ *rises) | free;
        let (rise, fall) = (*falls | !(level | *rises), *rises & level);
        let (rise_below, fall_below) = (rise << 1 | rise_in, fall << 1 | fall_in);
        (*rises, *falls) = (fall_below | !(level | rise_below), rise_below & level);
        (rise_in, fall_in) = (rise >> 63, fall >> 63);
    }
    rise_in.wrapping_sub(fall_in) as u32
}

/// Moves on some words of a column of longest common subsequences, which is kept as the rows at which it
/// does not grow (Crochemore and others, 2001). Returns the carry into the next words.
#[inline(always)]
pub fn advance_lengths<const WORDS: usize>(
    column: &mut [u64; WORDS],
    mask: &[u64; WORDS],
    mut carry: bool,
) -> bool {
    // The sums have a loop of their own, so that they become one chain of additions with carry.
    let (mut sums, mut unmatched) = (*mask, *column);
    for (sum, rest) in sums.iter_mut().zip(&mut unmatched) {
        *sum &= *rest;
        *rest ^= *sum;
    }
    for (sum, &word) in sums.iter_mut().zip(&*column) {
        let (partial, first) = sum.overflowing_add(word);
        let (whole, second) = partial.overflowing_add(carry.into());
        (*sum, carry) = (whole, first | second);
    }
    for (word, (sum, rest)) in column.iter_mut().zip(sums.iter().zip(&unmatched)) {
        *word = sum | rest;
    }
    carry
}
