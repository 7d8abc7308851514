//! What generated code is compared with: fractions, and series to far more digits than a double has.

use dlproof::kernel::BigRational;
use num_traits::{One, Signed, Zero};

pub type Real = BigRational;

/// A seeded source of doubles.
pub struct Doubles(pub u64);

impl Doubles {
    pub fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((u128::from(self.0) * count as u128) >> 64) as usize
    }

    /// Between 0 and 1, with all its digits.
    pub fn fraction(&mut self) -> f64 {
        self.below(1 << 53) as f64 / (1u64 << 53) as f64
    }

    /// Of any sign and size, and often one that is special.
    pub fn any(&mut self) -> f64 {
        const SPECIAL: [f64; 8] =
            [0.0, 5e-324, 3e-310, f64::MIN_POSITIVE, 0.1, f64::MAX, f64::INFINITY, f64::NAN];
        let size = match self.below(8) {
            0 => SPECIAL[self.below(SPECIAL.len())],
            1 => self.fraction() * 2f64.powi(self.below(2000) as i32 - 1000),
            2 | 3 => self.below(40) as f64 / 4.0,
            _ => self.fraction() * 2f64.powi(self.below(9) as i32 - 3),
        };
        if self.below(2) == 0 { size } else { -size }
    }

    /// The value, one of its nearest neighbours, or one that is clearly beside it.
    pub fn near(&mut self, value: f64) -> f64 {
        let step = if self.below(2) == 0 { f64::next_up } else { f64::next_down };
        match self.below(6) {
            0 | 1 => value + (step(0.0).signum() * 1e-8) * (1.0 + value.abs()),
            count => (2..count).fold(value, |value, _| step(value)),
        }
    }
}

pub fn real(value: f64) -> Option<Real> {
    Real::from_float(value)
}

pub fn whole(value: i32) -> Real {
    Real::from_integer(value.into())
}

/// The terms `x^n/n!` for `|x| <= 64`, each to 400 binary places.
fn series(x: &Real, sign: impl Fn(i32) -> i32) -> Option<Real> {
    if x.abs() > whole(64) || (!x.is_zero() && x.abs() < whole(2).pow(-100)) {
        return None;
    }
    let unit = whole(2).pow(400).to_integer();
    let (mut term, mut sum, mut n) = (unit.clone(), &unit * sign(0), 0);
    while !term.is_zero() {
        n += 1;
        term = term * x.numer() / (x.denom() * n);
        sum += &term * sign(n);
    }
    Some(Real::new(sum, unit))
}

pub fn exp(x: &Real) -> Option<Real> {
    series(x, |_| 1)
}

pub fn sin(x: &Real) -> Option<Real> {
    series(x, |n| [0, 1, 0, -1][n as usize % 4])
}

pub fn cos(x: &Real) -> Option<Real> {
    series(x, |n| [1, 0, -1, 0][n as usize % 4])
}

/// A number with the sign of `y - atan(x)`.
pub fn beyond_arctangent(y: &Real, x: &Real) -> Option<Real> {
    let cosine = cos(y).filter(|_| y.abs() < whole(2))?;
    Some(if cosine.is_positive() { sin(y)? - x * cosine } else { y.signum() * Real::one() })
}
