//! Arithmetic that cannot panic, and that a 32-bit target holds only one small copy of.

/// The product, or the largest value.
#[cfg_attr(target_os = "none", inline(never))]
pub fn product(a: u64, b: u64) -> u64 {
    a.saturating_mul(b)
}

/// The quotient, or the largest value where the divisor is 0.
#[cfg_attr(target_os = "none", inline(never))]
pub fn quotient(dividend: u64, divisor: u64) -> u64 {
    if super::IS_COMPACT {
        // Long division. The compiler's own routine is ten times as large.
        let (mut rest, mut digits) = (0, dividend);
        for _ in 0..u64::BITS {
            (rest, digits) = (rest << 1 | digits >> 63, digits << 1);
            if rest >= divisor {
                (rest, digits) = (rest - divisor, digits | 1);
            }
        }
        return digits;
    }
    dividend.checked_div(divisor).unwrap_or(u64::MAX)
}

pub fn square_root(value: u64) -> u64 {
    let (mut root, mut bit) = (0u32, 1u32 << ((value | 1).ilog2() / 2));
    while bit > 0 {
        if u64::from(root | bit) * u64::from(root | bit) <= value {
            root |= bit;
        }
        bit /= 2;
    }
    root.into()
}
