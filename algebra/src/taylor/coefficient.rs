//! The two kinds of number, and rounding that comes out the same for both.

use std::fmt::Debug;

use crate::Rational;

/// Moves thresholds away from round numbers, where a float and its rational could fall on different sides.
pub(super) const SKEW: f64 = 1.0137;

/// A float or a rational.
pub trait Coefficient: Clone + Debug + PartialOrd {
    /// Whether the operations are exact.
    const IS_EXACT: bool;

    /// The very value of a finite float.
    fn of(value: f64) -> Self;
    /// The nearest number.
    fn near(value: &Rational) -> Self;
    /// The very value, if it is finite.
    fn exact(&self) -> Rational;
    /// The nearest float.
    fn rough(&self) -> f64;
    /// The sum.
    fn plus(&self, other: &Self) -> Self;
    /// The product.
    fn times(&self, other: &Self) -> Self;
    /// The opposite.
    fn negated(&self) -> Self;
    /// The reciprocal of a number that is not zero.
    fn inverse(&self) -> Self;
    /// The absolute value.
    fn magnitude(&self) -> Self;
    /// Whether this is 0.
    fn vanishes(&self) -> bool;

    /// The difference.
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }
}

impl Coefficient for f64 {
    const IS_EXACT: bool = false;

    fn of(value: f64) -> Self {
        value
    }

    fn near(value: &Rational) -> Self {
        value.to_f64()
    }

    fn exact(&self) -> Rational {
        Rational::of(*self)
    }

    fn rough(&self) -> f64 {
        *self
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn negated(&self) -> Self {
        -self
    }

    fn inverse(&self) -> Self {
        self.recip()
    }

    fn magnitude(&self) -> Self {
        self.abs()
    }

    fn vanishes(&self) -> bool {
        *self == 0.0
    }
}

impl Coefficient for Rational {
    const IS_EXACT: bool = true;

    fn of(value: f64) -> Self {
        const UNIT: i64 = 1 << 52;
        let scaled = value * UNIT as f64;
        if scaled.fract() == 0.0 && value.abs() < 1024.0 {
            return Self::new(scaled as i64, UNIT);
        }
        Self::from_f64(value).unwrap_or_default()
    }

    fn near(value: &Rational) -> Self {
        value.clone()
    }

    fn exact(&self) -> Rational {
        self.clone()
    }

    fn rough(&self) -> f64 {
        self.to_f64()
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn negated(&self) -> Self {
        -self
    }

    fn inverse(&self) -> Self {
        self.recip()
    }

    fn magnitude(&self) -> Self {
        self.abs()
    }

    fn vanishes(&self) -> bool {
        self.is_zero()
    }
}

/// A positive power of two that is about half as large as `|value|`, or up to as large.
pub fn power_below(value: f64) -> f64 {
    const EXPONENT: u64 = 0x7ff << 52;
    let size = if value.is_nan() { 1.0 } else { value.abs().clamp(1e-200, 1e200) };
    f64::from_bits((size * SKEW).to_bits() & EXPONENT)
}

/// About the nearest multiple of `grid`.
pub(super) fn snapped(value: f64, grid: f64) -> f64 {
    (value / grid + SKEW / 2.0).floor() * grid
}

/// About the nearest number with so many significant bits.
pub fn shortened(value: f64, bits: u32) -> f64 {
    snapped(value, power_below(value) / (1u64 << bits) as f64)
}

/// A number with so many significant bits that is clearly above `value`, or zero for zero.
pub fn widened(value: f64, bits: u32) -> f64 {
    let grid = power_below(value) / (1u64 << bits) as f64;
    if value == 0.0 { 0.0 } else { (value / grid + SKEW / 2.0).ceil() * grid }
}
