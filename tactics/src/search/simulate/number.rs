//! How a simulation reads, rounds and finds numbers.

pub(super) use dlproof_algebra::Rough;
use std::cmp::Ordering;

/// What a simulation is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Runs should be long and typical. Whatever is not zero has a sign.
    Picture,
    /// A run is offered as a counterexample. It is given up wherever rounding might decide its course.
    Evidence,
}

impl Purpose {
    /// How a number compares with zero.
    pub(super) fn sign(self, number: Rough) -> Option<Ordering> {
        if self == Self::Picture { number.sign() } else { number.clear_sign() }
    }
}

/// The nearest number with this many significant digits.
pub(super) fn to_digits(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// A zero of `f` between two points at which its values, which are given, differ in sign (the Illinois method).
pub(super) fn root(mut f: impl FnMut(f64) -> f64, ends: [f64; 2], values: [f64; 2]) -> f64 {
    let ([mut old, mut new], [mut at_old, mut at_new]) = (ends, values);
    for _ in 0..60 {
        let next = new - at_new * (new - old) / (at_new - at_old);
        if next == new || !next.is_finite() {
            break;
        }
        let at_next = f(next);
        (old, at_old) = if at_next * at_new < 0.0 { (new, at_new) } else { (old, at_old / 2.0) };
        (new, at_new) = (next, at_next);
    }
    new
}
