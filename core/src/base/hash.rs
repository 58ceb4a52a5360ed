//! Open-addressed hash tables in arrays of the arena.

/// 2³² divided by the golden ratio, which spreads consecutive keys evenly.
const FIBONACCI: u32 = 0x9e37_79b1;

/// Folds `value` into a hash whose high bits depend on all that went in.
pub fn mix(hash: u32, value: u32) -> u32 {
    (hash.rotate_left(15) ^ value).wrapping_mul(FIBONACCI)
}

/// The same for a hash of 64 bits, whose high half then depends on every bit.
pub fn mix_wide(value: u64) -> u64 {
    (value ^ value >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// The place of `hash` in a table of this size, from its high bits.
#[inline]
pub fn home(hash: u32, size: u32) -> u32 {
    ((u64::from(hash) * u64::from(size)) >> 32) as u32
}

/// The places of a table for `keys` keys, which leave it at most half full.
pub const fn table_size(keys: u32) -> u32 {
    2 * keys + 1
}

/// The first place from the home of `hash` on that `is_it` accepts. It must accept a free place.
#[inline]
pub fn probe(hash: u32, size: u32, is_it: impl Fn(u32) -> bool) -> u32 {
    let mut place = home(hash, size);
    while !is_it(place) {
        place = if place + 1 == size { 0 } else { place + 1 };
    }
    place
}
