//! Sums, products and powers of polynomials.

use std::cmp::Ordering;
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::{Monomial, Polynomial};
use crate::{Budget, Rational, Stop};

/// Budgeted products are refused beyond this degree, long before an exponent can overflow.
const MAX_DEGREE: u32 = 1 << 12;

impl Polynomial {
    /// This polynomial times a number.
    pub fn scale(&self, factor: &Rational) -> Polynomial {
        if factor.is_zero() {
            return Polynomial::zero();
        }
        Polynomial { terms: self.terms.iter().map(|(m, c)| (m.clone(), c * factor)).collect() }
    }

    /// This polynomial times a term.
    pub fn mul_term(&self, monomial: &Monomial, factor: &Rational) -> Polynomial {
        if factor.is_zero() {
            return Polynomial::zero();
        }
        Polynomial { terms: self.terms.iter().map(|(m, c)| (m * monomial, c * factor)).collect() }
    }

    /// This polynomial plus `factor * other`.
    pub fn add_scaled(&self, factor: &Rational, other: &Polynomial) -> Polynomial {
        if factor.is_zero() {
            return self.clone();
        }
        merge(self.terms.iter().cloned(), other.terms.iter().map(|(m, c)| (m.clone(), c * factor)))
    }

    /// This polynomial to a natural power.
    pub fn pow(&self, exponent: u32) -> Polynomial {
        match &self.terms[..] {
            [(m, c)] => Polynomial::term(m.pow(exponent), c.pow(exponent)),
            _ => (0..exponent).fold(Polynomial::one(), |power, _| power * self),
        }
    }

    /// The product, charged to `budget` before it is computed.
    pub fn mul_within(&self, other: &Polynomial, budget: &Budget) -> Result<Polynomial, Stop> {
        if self.degree() + other.degree() > MAX_DEGREE {
            return Err(Stop::Exhausted);
        }
        budget.spend(self.product_cost(other))?;
        Ok(self * other)
    }

    /// The steps that the product takes, which are more than any search has if its degree is absurd.
    pub fn product_cost(&self, other: &Polynomial) -> u64 {
        let (rows, columns) = (self.terms.len() as u64, other.terms.len() as u64);
        let absurd = self.degree() + other.degree() > MAX_DEGREE;
        if absurd { 1 << 50 } else { self.cost() * columns + other.cost() * rows }
    }

    /// The power, charged to `budget` as it is computed.
    pub fn pow_within(&self, exponent: u32, budget: &Budget) -> Result<Polynomial, Stop> {
        if exponent > MAX_DEGREE {
            return Err(Stop::Exhausted);
        }
        (0..exponent).try_fold(Polynomial::one(), |power, _| power.mul_within(self, budget))
    }

    /// The product with some of another polynomial's terms. Halving keeps the merges balanced.
    fn mul_terms(&self, terms: &[(Monomial, Rational)]) -> Polynomial {
        match terms {
            [] => Polynomial::zero(),
            [(monomial, factor)] => self.mul_term(monomial, factor),
            _ => {
                let (high, low) = terms.split_at(terms.len() / 2);
                merge(self.mul_terms(high).terms.into_iter(), self.mul_terms(low).terms.into_iter())
            }
        }
    }
}

/// The sum of two lists of terms, each in order.
pub(super) fn merge(
    left: impl ExactSizeIterator<Item = (Monomial, Rational)>,
    right: impl ExactSizeIterator<Item = (Monomial, Rational)>,
) -> Polynomial {
    let mut terms = Vec::with_capacity(left.len() + right.len());
    let (mut left, mut right) = (left.peekable(), right.peekable());
    while let (Some(a), Some(b)) = (left.peek_mut(), right.peek()) {
        match a.0.cmp(&b.0) {
            Ordering::Greater => terms.extend(left.next()),
            Ordering::Less => terms.extend(right.next()),
            Ordering::Equal => {
                a.1 += &b.1;
                right.next();
                terms.extend(left.next().filter(|term| !term.1.is_zero()));
            }
        }
    }
    terms.extend(left.chain(right));
    Polynomial { terms }
}

binary_operator!(Polynomial, Add, add, AddAssign, add_assign, |a, b| merge(
    a.terms.iter().cloned(),
    b.terms.iter().cloned()
));
binary_operator!(Polynomial, Sub, sub, SubAssign, sub_assign, |a, b| merge(
    a.terms.iter().cloned(),
    b.terms.iter().map(|(m, c)| (m.clone(), c.neg()))
));
binary_operator!(Polynomial, Mul, mul, MulAssign, mul_assign, |a, b| {
    if a.terms.len() < b.terms.len() { b.mul_terms(&a.terms) } else { a.mul_terms(&b.terms) }
});

impl Neg for Polynomial {
    type Output = Polynomial;
    fn neg(mut self) -> Polynomial {
        for (_, coefficient) in &mut self.terms {
            *coefficient = -&*coefficient;
        }
        self
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        -self.clone()
    }
}

impl Sum for Polynomial {
    fn sum<I: Iterator<Item = Polynomial>>(summands: I) -> Polynomial {
        Polynomial::from_terms(summands.flat_map(|summand| summand.terms))
    }
}

impl Product for Polynomial {
    fn product<I: Iterator<Item = Polynomial>>(factors: I) -> Polynomial {
        factors.fold(Polynomial::one(), Mul::mul)
    }
}
