//! Decimal numbers. The parser in `core` has panic paths, large tables and a large stack frame.

use super::scanner::Scanner;
use crate::base::numbers::quotient;

/// Digits are gathered below this, so that one more always fits.
const FULL: u128 = 1 << 124;

/// The value of `[sign] digits [. digits] [e [sign] digits]`, if it is finite.
///
/// The work is done in at least 120 bits, so a normal result is the nearest `f64` unless the number
/// lies within a relative 2⁻¹⁰⁰ of a tie. It is the same on every target.
pub(super) fn parse(text: &[u8]) -> Option<f64> {
    let mut scanner = Scanner::over(text);
    let negative = read_sign(&mut scanner);
    let whole = read_digits(&mut scanner);
    scanner.eat(b'.');
    let fraction = read_digits(&mut scanner);
    let mut exponent = -(fraction.len() as i64);
    if scanner.eat(b'e') || scanner.eat(b'E') {
        let sign = if read_sign(&mut scanner) { -1 } else { 1 };
        let digits = Some(read_digits(&mut scanner)).filter(|digits| !digits.is_empty())?;
        let append = |value: i64, digit: &u8| (value * 10 + i64::from(digit - b'0')).min(1 << 48);
        exponent += sign * digits.iter().fold(0, append);
    }
    if scanner.peek().is_some() || (whole.is_empty() && fraction.is_empty()) {
        return None;
    }

    let mut mantissa = 0;
    for digit in whole.iter().chain(fraction) {
        if mantissa < FULL {
            mantissa = mantissa * 10 + u128::from(digit - b'0');
        } else {
            exponent += 1;
        }
    }
    // Past this range every mantissa gives zero or infinity.
    let magnitude = scale(mantissa, exponent.clamp(-400, 400) as i32);
    let value = if negative { -magnitude } else { magnitude };
    value.is_finite().then_some(value)
}

/// Whether the sign is a minus.
fn read_sign(scanner: &mut Scanner) -> bool {
    !scanner.eat(b'+') && scanner.eat(b'-')
}

fn read_digits<'t>(scanner: &mut Scanner<'t>) -> &'t [u8] {
    scanner.take_while(|byte| byte.is_ascii_digit())
}

/// `value / 5`, by halves. A build for size would call a 128-bit division, which Microsoft's runtime lacks.
fn fifth(value: u128) -> u128 {
    let [(high, carried), (low, rest)] = [(value >> 64) as u64, value as u64].map(|half| {
        let fifth = quotient(half, 5);
        (fifth, (half - 5 * fifth) as u32)
    });
    // 2⁶⁴ is one more than a multiple of 5.
    let low = low + u64::from(carried) * (u64::MAX / 5) + u64::from((carried + rest) / 5);
    u128::from(high) << 64 | u128::from(low)
}

/// `mantissa` × 10^`exponent`, as `mantissa` × 5^`exponent` × 2^`exponent`.
fn scale(mut mantissa: u128, exponent: i32) -> f64 {
    if mantissa == 0 {
        return 0.0;
    }
    let mut binary_exponent = exponent;
    for _ in 0..exponent.unsigned_abs() {
        let spare = mantissa.leading_zeros();
        if exponent < 0 {
            mantissa = fifth(mantissa << spare);
            binary_exponent -= spare as i32;
        } else {
            let shift = 3_u32.saturating_sub(spare);
            mantissa = (mantissa >> shift) * 5;
            binary_exponent += shift as i32;
        }
    }
    // The runtimes of 32-bit C compilers cannot convert 128 bits. The low half only breaks a tie.
    let spare = mantissa.leading_zeros();
    let full = mantissa.wrapping_shl(spare);
    let high = (full >> 64) as u64 | u64::from(full as u64 != 0);
    libm::scalbn(high as f64, binary_exponent + 64 - spare as i32)
}
