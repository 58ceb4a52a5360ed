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
        let (mut rest, mut quotient) = (dividend, 0);
        for bit in (0..64).rev() {
            if rest >> bit >= divisor {
                (rest, quotient) = (rest - (divisor << bit), quotient | 1 << bit);
            }
        }
        return quotient;
    }
    dividend.checked_div(divisor).unwrap_or(u64::MAX)
}

pub fn square_root(value: u64) -> u64 {
    largest_with(value.checked_ilog2().unwrap_or(0) / 2 + 1, &|root| {
        root * root <= value
    })
}

/// The largest number of `bits` bits that passes a test which all smaller numbers pass too.
pub fn largest_with(bits: u32, passes: &dyn Fn(u64) -> bool) -> u64 {
    (0..bits).rev().fold(0, |number, bit| {
        if passes(number | 1 << bit) {
            number | 1 << bit
        } else {
            number
        }
    })
}
