//! Exact interval arithmetic.

use std::cmp::Ordering;

use crate::{Polynomial, Rational, Var};

/// A closed interval with rational ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    /// The least member.
    pub low: Rational,
    /// The greatest member.
    pub high: Rational,
}

impl Interval {
    /// The interval that holds one number.
    pub(crate) fn point(value: Rational) -> Interval {
        Interval { low: value.clone(), high: value }
    }

    /// An interval that holds the value of `polynomial` wherever each variable is in its range.
    pub(crate) fn enclosing(polynomial: &Polynomial, range: impl Fn(Var) -> Interval) -> Interval {
        let mut sum = Interval::point(Rational::ZERO);
        for (monomial, coefficient) in polynomial.terms() {
            let start = Interval::point(coefficient.clone());
            let term =
                monomial.powers().fold(start, |term, (var, n)| term.times(&range(var).pow(n)));
            sum.low += term.low;
            sum.high += term.high;
        }
        sum
    }

    /// The sign of every member, if they agree.
    pub(crate) fn sign(&self) -> Option<Ordering> {
        (self.low.sign() == self.high.sign()).then(|| self.low.sign())
    }

    /// A simple number in the middle half.
    pub(crate) fn simple_middle(&self) -> Rational {
        Rational::simple_middle(&self.low, &self.high)
    }

    fn times(&self, other: &Interval) -> Interval {
        let (a, b, c, d) = (&self.low, &self.high, &other.low, &other.high);
        let mut products = [a * c, a * d, b * c, b * d];
        products.sort();
        let [low, _, _, high] = products;
        Interval { low, high }
    }

    fn pow(&self, exponent: u32) -> Interval {
        let (a, b) = (self.low.pow(exponent), self.high.pow(exponent));
        let (low, high) = if a <= b { (a, b) } else { (b, a) };
        let touches_zero = exponent.is_multiple_of(2) && self.sign().is_none();
        Interval { low: if touches_zero { Rational::ZERO } else { low }, high }
    }
}
