//! Greatest common divisors of integers.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

#[inline]
pub(super) fn gcd(a: i64, b: i64) -> i64 {
    if a == 1 || b == 1 { 1 } else { a.gcd(&b) }
}

/// The library's binary algorithm is slow on numbers of unequal size, and allocates at each bit.
/// This is Lehmer's, which does about thirty bits' worth of Euclid's steps in machine words.
pub(super) fn big_gcd(a: &BigInt, b: &BigInt) -> BigInt {
    if a.is_one() || b.is_one() {
        return BigInt::one();
    }
    let (mut a, mut b) = (a.abs(), b.abs());
    if a < b {
        (a, b) = (b, a);
    }
    while !b.is_zero() {
        if let (Some(a), Some(b)) = (a.to_u128(), b.to_u128()) {
            return a.gcd(&b).into();
        }
        let shift = a.bits() - 60;
        let lead = |n: &BigInt| (n >> shift).to_i64().unwrap_or(0);
        let (mut x, mut y, mut p, mut q, mut r, mut s) = (lead(&a), lead(&b), 1, 0, 0, 1);
        while y + r != 0 && y + s != 0 {
            let quotient = (x + p) / (y + r);
            if quotient != (x + q) / (y + s) {
                break;
            }
            (p, q, r, s) = (r, s, p - quotient * r, q - quotient * s);
            (x, y) = (y, x - quotient * y);
        }
        (a, b) = if q == 0 { (b.clone(), a % b) } else { (&a * p + &b * q, &a * r + &b * s) };
    }
    a
}
