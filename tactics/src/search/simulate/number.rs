//! Floating-point numbers with an estimate of their error, so that rounding is never taken for a sign.

use dlproof_kernel::{Binary, Unary};
use std::cmp::Ordering;

/// The relative error that is allowed for one operation.
const ROUNDING: f64 = 4e-15;
/// A number has a clear sign when it is this many times its error.
const GAP: f64 = 1e3;
/// A number with a larger error than this is never taken for zero.
const WORST_ZERO: f64 = 1e-4;

/// What a simulation is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Runs should be long and typical. Whatever is not zero has a sign.
    Picture,
    /// A run is offered as a counterexample. It is given up wherever rounding might decide its course.
    Evidence,
}

/// A real number, roughly. Its value is NaN if nothing is known of it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rough {
    pub(super) value: f64,
    pub(super) error: f64,
}

impl From<f64> for Rough {
    fn from(value: f64) -> Self {
        Self::new(value, 0.0)
    }
}

impl Rough {
    pub(super) fn new(value: f64, error: f64) -> Self {
        Self { value, error: error.max(ROUNDING * value.abs()) }
    }

    /// How it compares with zero. Between what is zero and what is clearly not, evidence has no answer.
    pub(super) fn sign(self, purpose: Purpose) -> Option<Ordering> {
        let (size, is_lenient) = (self.value.abs(), purpose == Purpose::Picture);
        if !size.is_finite() {
            None
        } else if size <= self.error {
            (is_lenient || self.error <= WORST_ZERO).then_some(Ordering::Equal)
        } else {
            self.value.partial_cmp(&0.0).filter(|_| is_lenient || size >= GAP * self.error)
        }
    }

    /// Zero if it counts as zero, so that an unstable system cannot blow up the rest. The error stays, since
    /// a product with a large number may be far from zero.
    pub(super) fn settled(self) -> Self {
        let is_zero = self.sign(Purpose::Evidence) == Some(Ordering::Equal);
        if is_zero { Self { value: 0.0, ..self } } else { self }
    }

    pub(super) fn unary(self, operator: Unary) -> Self {
        let value = unary(operator, self.value);
        let slope = match (operator, self.sign(Purpose::Picture)) {
            (Unary::Sqrt, Some(Ordering::Equal)) => return Self::new(0.0, self.error.sqrt()),
            (Unary::Ln, Some(Ordering::Equal)) => return f64::NAN.into(),
            (Unary::Sqrt, _) => 0.5 / value,
            (Unary::Ln, _) => 1.0 / self.value,
            (Unary::Exp, _) => value,
            (Unary::Asin | Unary::Acos, _) => {
                1.0 / (1.0 - self.value.powi(2)).max(self.error).max(f64::EPSILON).sqrt()
            }
            _ => 1.0,
        };
        Self::new(value, slope * self.error)
    }

    pub(super) fn binary(self, operator: Binary, other: Self) -> Self {
        let value = binary(operator, self.value, other.value);
        let error = match operator {
            Binary::Mul => {
                (self.value.abs() + self.error) * other.error + other.value.abs() * self.error
            }
            Binary::Div if !other.sign(Purpose::Evidence).is_some_and(Ordering::is_ne) => {
                return f64::NAN.into();
            }
            Binary::Div => (self.error + value.abs() * other.error) / other.value.abs(),
            Binary::Pow => {
                return other.binary(Binary::Mul, self.unary(Unary::Ln)).unary(Unary::Exp);
            }
            _ => self.error.max(other.error),
        };
        Self::new(value, error)
    }

    pub(super) fn power(self, exponent: u32) -> Self {
        let Some(lower) = exponent.checked_sub(1) else { return 1.0.into() };
        let slope = f64::from(exponent) * power(self.value.abs() + self.error, lower);
        Self::new(power(self.value, exponent), slope * self.error)
    }
}

pub(super) fn unary(operator: Unary, a: f64) -> f64 {
    match operator {
        Unary::Neg => -a,
        Unary::Abs => a.abs(),
        Unary::Sqrt => a.sqrt(),
        Unary::Exp => a.exp(),
        Unary::Ln => a.ln(),
        Unary::Sin => a.sin(),
        Unary::Cos => a.cos(),
        Unary::Atan => a.atan(),
        Unary::Asin => a.asin(),
        Unary::Acos => a.acos(),
        _ => f64::NAN,
    }
}

pub(super) fn binary(operator: Binary, a: f64, b: f64) -> f64 {
    match operator {
        Binary::Add => a + b,
        Binary::Sub => a - b,
        Binary::Mul => a * b,
        Binary::Div => a / b,
        Binary::Pow if a > 0.0 => a.powf(b),
        Binary::Min if !(a + b).is_nan() => a.min(b),
        Binary::Max if !(a + b).is_nan() => a.max(b),
        _ => f64::NAN,
    }
}

pub(super) fn power(base: f64, exponent: u32) -> f64 {
    i32::try_from(exponent).map_or(f64::NAN, |exponent| base.powi(exponent))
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
