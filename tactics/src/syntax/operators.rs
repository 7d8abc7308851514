//! The operators of terms on floats, with and without an estimate of their error.

use dlproof_algebra::Rough;
use dlproof_kernel::{Binary, Unary};
use std::cmp::Ordering;

/// A kind of number that terms can be evaluated in. What has no known value is NaN.
pub(crate) trait Number: Copy + From<f64> {
    fn unary(self, operator: Unary) -> Self;
    fn binary(self, operator: Binary, other: Self) -> Self;
    fn power(self, exponent: u32) -> Self;
}

impl Number for f64 {
    fn unary(self, operator: Unary) -> Self {
        match operator {
            Unary::Neg => -self,
            Unary::Abs => self.abs(),
            Unary::Sqrt => self.sqrt(),
            Unary::Exp => self.exp(),
            Unary::Ln => self.ln(),
            Unary::Sin => self.sin(),
            Unary::Cos => self.cos(),
            Unary::Atan => self.atan(),
            Unary::Asin => self.asin(),
            Unary::Acos => self.acos(),
            _ => f64::NAN,
        }
    }

    fn binary(self, operator: Binary, other: Self) -> Self {
        match operator {
            Binary::Add => self + other,
            Binary::Sub => self - other,
            Binary::Mul => self * other,
            Binary::Div => self / other,
            Binary::Pow if self > 0.0 => self.powf(other),
            Binary::Min if !(self + other).is_nan() => self.min(other),
            Binary::Max if !(self + other).is_nan() => self.max(other),
            _ => f64::NAN,
        }
    }

    fn power(self, exponent: u32) -> Self {
        i32::try_from(exponent).map_or(f64::NAN, |exponent| self.powi(exponent))
    }
}

impl Number for Rough {
    fn unary(self, operator: Unary) -> Self {
        let value = self.value.unary(operator);
        let slope = match (operator, self.sign()) {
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

    fn binary(self, operator: Binary, other: Self) -> Self {
        match operator {
            Binary::Mul => self.times(other),
            Binary::Div => self.over(other),
            Binary::Pow => other.times(self.unary(Unary::Ln)).unary(Unary::Exp),
            _ => Self::new(self.value.binary(operator, other.value), self.error.max(other.error)),
        }
    }

    fn power(self, exponent: u32) -> Self {
        self.pow(exponent)
    }
}
