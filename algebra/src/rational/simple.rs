//! Simple numbers near or between others, which keep certificates and counterexamples short.

use super::Rational;

impl Rational {
    /// The simplest rational within `tolerance` of `value`.
    pub fn approximate(value: f64, tolerance: f64) -> Option<Rational> {
        // Convergents in machine arithmetic serve nearly every call.
        let (mut p0, mut q0, mut p1, mut q1) = (0.0, 1.0, 1.0, 0.0);
        let mut rest = value.abs();
        loop {
            let whole = rest.floor();
            (p0, q0, p1, q1) = (p1, q1, whole * p1 + p0, whole * q1 + q0);
            if !(p1 < 1e15 && q1 < 1e15) {
                break;
            }
            if (p1 / q1 - value.abs()).abs() <= tolerance {
                return Some(Rational::new(p1.copysign(value) as i64, q1 as i64));
            }
            rest = 1.0 / (rest - whole);
        }
        let (value, tolerance) = (Rational::from_f64(value)?, Rational::from_f64(tolerance.abs())?);
        Some(Rational::simplest_in(&(&value - &tolerance), &(&value + &tolerance)))
    }

    /// The number of least denominator, and then least size, in the closed interval.
    pub fn simplest_in(low: &Rational, high: &Rational) -> Rational {
        if high.is_negative() {
            return -Rational::simplest_in(&-high, &-low);
        }
        if !low.is_positive() {
            return Rational::ZERO;
        }
        let (mut low, mut high, mut wholes) = (low.clone(), high.max(low).clone(), Vec::new());
        while low.ceil() > high {
            let whole = low.floor();
            (low, high) = ((&high - &whole).recip(), (&low - &whole).recip());
            wholes.push(whole);
        }
        wholes.into_iter().rev().fold(low.ceil(), |tail, whole| whole + tail.recip())
    }

    /// A simple number in the middle half of an interval.
    pub(crate) fn simple_middle(low: &Rational, high: &Rational) -> Rational {
        let margin = (high - low) * Rational::new(1, 4);
        Rational::simplest_in(&(low + &margin), &(high - &margin))
    }

    /// A simple number strictly between two others, either of which may be missing.
    pub(crate) fn simple_between(low: Option<&Rational>, high: Option<&Rational>) -> Rational {
        let whole = match (low, high) {
            (Some(low), _) if !low.is_negative() => low.floor() + Rational::ONE,
            (_, Some(high)) if !high.is_positive() => high.ceil() - Rational::ONE,
            _ => Rational::ZERO,
        };
        match (low, high) {
            (Some(low), Some(high)) if whole <= *low || *high <= whole => {
                Rational::simple_middle(low, high)
            }
            _ => whole,
        }
    }
}
