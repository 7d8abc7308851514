//! Polynomials that are quick to evaluate, and whose values know how much of them may be rounding.

use crate::dense::power;
use crate::{Monomial, Polynomial, Signs};

/// A value that is this small a part of its terms may be 0.
const ROUNDING: f64 = 1e-14;
/// A value that is this large a part of its terms has a clear sign.
pub(super) const CLEARANCE: f64 = 1e-6;

/// A polynomial with floating-point coefficients.
#[derive(Clone, Debug)]
pub(crate) struct FloatPolynomial {
    terms: Vec<(Monomial, f64)>,
    /// Keeps the size of a value from vanishing with all its terms.
    floor: f64,
}

/// The value of a polynomial, and the size of the terms that add up to it.
#[derive(Clone, Copy)]
pub(crate) struct Value {
    pub sum: f64,
    pub size: f64,
}

impl Value {
    /// The signs that the value may have, allowing for errors of the point.
    pub(crate) fn signs(self) -> Signs {
        match self.sum / self.size {
            part if part > CLEARANCE => Signs::POSITIVE,
            part if part < -CLEARANCE => Signs::NEGATIVE,
            _ => Signs::ANY,
        }
    }

    /// What the value should be, unless it evidently has one of the signs.
    pub(super) fn correction(self, signs: Signs) -> Option<f64> {
        let side = match signs {
            Signs::NONZERO => self.sum.signum(),
            _ if signs.implies(Signs::NONNEGATIVE) => 1.0,
            _ => -1.0,
        };
        let (height, noise) = (side * self.sum, ROUNDING * self.size);
        match signs {
            Signs::ANY => None,
            Signs::ZERO => (self.sum.abs() > noise).then_some(0.0),
            _ if signs.is_strict() => {
                let least = CLEARANCE * self.size;
                (height <= least).then_some(side * (4.0 * least + 0.1 * height.abs()))
            }
            // Aiming a little inside ends the zigzag between two constraints.
            _ => (height < -noise).then_some(-0.05 * self.sum),
        }
    }
}

impl FloatPolynomial {
    pub(crate) fn new(polynomial: &Polynomial) -> FloatPolynomial {
        let terms: Vec<_> =
            polynomial.terms().iter().map(|(m, c)| (m.clone(), c.to_f64())).collect();
        let floor = 1e-4 * terms.iter().map(|term| term.1.abs()).reduce(f64::min).unwrap_or(1.0);
        FloatPolynomial { terms, floor }
    }

    pub(super) fn minus(&self, number: f64) -> FloatPolynomial {
        let mut difference = self.clone();
        difference.terms.push((Monomial::one(), -number));
        difference
    }

    /// About how many steps of a budget an evaluation takes.
    pub(crate) fn cost(&self) -> u64 {
        1 + self.terms.len() as u64 / 4
    }

    pub(crate) fn at(&self, point: &[f64]) -> Value {
        self.above(self.floor, point)
    }

    /// The value, with a size of at least `floor`.
    pub(super) fn above(&self, floor: f64, point: &[f64]) -> Value {
        let terms =
            self.terms.iter().map(|(monomial, factor)| factor * monomial.evaluate_f64(point));
        terms.fold(Value { sum: 0.0, size: floor }, |value, term| Value {
            sum: value.sum + term,
            size: value.size + term.abs(),
        })
    }

    /// The number of operations in an evaluation.
    pub(super) fn work(&self) -> u64 {
        self.terms.iter().map(|term| 3 + u64::from(term.0.degree())).sum()
    }

    pub(crate) fn gradient(&self, point: &[f64]) -> Vec<f64> {
        let mut gradient = vec![0.0; point.len()];
        for (monomial, factor) in &self.terms {
            for (var, exponent) in monomial.powers() {
                let lowered = |(v, n): (usize, u32)| power(point[v], n - u32::from(v == var));
                gradient[var] +=
                    factor * f64::from(exponent) * monomial.powers().map(lowered).product::<f64>();
            }
        }
        gradient
    }
}
