//! Floating-point numbers with an estimate of their error, so that rounding is never taken for a sign.

use std::cmp::Ordering;

use crate::dense::power;

/// The relative error that is allowed for one operation.
const ROUNDING: f64 = 4e-15;
/// A number has a clear sign when it is this many times its error.
const GAP: f64 = 1e3;
/// A number with a larger error than this is never taken for zero.
const WORST_ZERO: f64 = 1e-4;

/// A real number, roughly.
#[derive(Clone, Copy, Debug)]
pub struct Rough {
    /// It is NaN if nothing is known of the number.
    pub value: f64,
    /// About how far the number may be from the value.
    pub error: f64,
}

impl From<f64> for Rough {
    #[inline]
    fn from(value: f64) -> Self {
        Self::new(value, 0.0)
    }
}

impl Rough {
    /// The result of one operation, which has inherited this error.
    #[inline]
    pub fn new(value: f64, error: f64) -> Self {
        Self { value, error: error.max(ROUNDING * value.abs()) }
    }

    /// How it compares with zero, which it equals if the error could explain its value.
    #[inline]
    pub fn sign(self) -> Option<Ordering> {
        let value = if self.value.abs() <= self.error { 0.0 } else { self.value };
        value.partial_cmp(&0.0).filter(|_| self.value.is_finite())
    }

    /// The same, with no answer between what is zero and what is clearly not.
    #[inline]
    pub fn clear_sign(self) -> Option<Ordering> {
        self.sign().filter(|sign| match sign {
            Ordering::Equal => self.error <= WORST_ZERO,
            _ => self.value.abs() >= GAP * self.error,
        })
    }

    /// Zero if it counts as zero, so that an unstable system cannot blow up the rest. The error stays, since
    /// a product with a large number may be far from zero.
    pub fn settled(self) -> Self {
        if self.clear_sign() == Some(Ordering::Equal) { Self { value: 0.0, ..self } } else { self }
    }

    /// The product.
    #[inline]
    pub fn times(self, other: Self) -> Self {
        let error = (self.value.abs() + self.error) * other.error + other.value.abs() * self.error;
        Self::new(self.value * other.value, error)
    }

    /// The quotient, if `other` is clearly not zero.
    pub fn over(self, other: Self) -> Self {
        let is_defined = other.clear_sign().is_some_and(Ordering::is_ne);
        let value = if is_defined { self.value / other.value } else { f64::NAN };
        Self::new(value, (self.error + value.abs() * other.error) / other.value.abs())
    }

    /// A whole power.
    pub fn pow(self, exponent: u32) -> Self {
        let Some(lower) = exponent.checked_sub(1) else { return 1.0.into() };
        let slope = f64::from(exponent) * power(self.value.abs() + self.error, lower);
        Self::new(power(self.value, exponent), slope * self.error)
    }
}
