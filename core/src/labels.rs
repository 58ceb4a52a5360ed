//! Finding the labels that two trees share.

use crate::arena::Arena;
use crate::error::Stop;
use crate::slices::{Slice, Two};

/// Places for an open-addressed hash table of `keys` keys: a power of two, at most half full.
pub fn table_size(keys: u32) -> u32 {
    (2 * keys + 1).next_power_of_two()
}

/// Folds `value` into a hash whose high bits depend on all that went in.
pub fn mix(hash: u32, value: u32) -> u32 {
    (hash.rotate_left(15) ^ value).wrapping_mul(0x9e37_79b1)
}

/// Where `hash` is first looked for in a table of `size` places.
pub fn home(hash: u32, size: u32) -> u32 {
    ((u64::from(hash) * u64::from(size)) >> 32) as u32
}

const ONLY_IN_FEWER: u32 = 0;
const ONLY_IN_MORE: u32 = 1;

/// Renumbers labels from 0, so that equality across the trees is kept and all labels that only one
/// tree has become one, which lets more subtrees be twins. That is right only where
/// no cost depends on which label an edge has. Returns the most pairs with equal labels
/// that a mapping can have.
pub fn renumber(a: &mut [u32], b: &mut [u32], arena: &mut Arena) -> Result<u32, Stop> {
    let (fewer, more) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let size = table_size(fewer.len() as u32);
    // A label, and 1 + how many of its edges in `fewer` have no partner yet.
    let table = arena.array::<Two>(size)?;
    let numbers = arena.array::<u32>(size)?;
    let find = |table: &[Two], label: u32| {
        let mut place = home(mix(0, label), size);
        while table.at(place).1 != 0 && table.at(place).0 != label {
            place = (place + 1) & (size - 1);
        }
        place
    };
    for label in fewer.iter_mut() {
        let place = find(table, *label);
        table.put(place, Two(*label, table.at(place).1.max(1) + 1));
        *label = place;
    }
    let (mut common, mut last_number) = (0, ONLY_IN_MORE);
    for label in more {
        let place = find(table, *label);
        let count = table.at(place).1;
        if count == 0 {
            *label = ONLY_IN_MORE;
            continue;
        }
        if numbers.at(place) == ONLY_IN_FEWER {
            last_number += 1;
            numbers.put(place, last_number);
        }
        let partnered = u32::from(count > 1);
        table.put(place, Two(*label, count - partnered));
        common += partnered;
        *label = numbers.at(place);
    }
    for label in fewer {
        *label = numbers.at(*label);
    }
    Ok(common)
}
