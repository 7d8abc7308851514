//! Real algebraic numbers.

use super::Univariate;
use crate::{Budget, Interval, Rational, Stop};

/// The steps that a root is worth for finding its minimal polynomial.
const FACTORING_STEPS: u64 = 20_000;

/// How many times shorter than its distance from 0 a sharp interval is.
const SHARPNESS: i64 = 1000;

/// An exact real number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Real {
    /// A rational.
    Rational(Rational),
    /// A root, irrational as far as is known.
    Root(Root),
}

/// The only root of a polynomial in an interval, at whose ends it has opposite signs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Root {
    polynomial: Univariate,
    interval: Interval,
}

impl Root {
    pub(super) fn new(polynomial: Univariate, interval: Interval) -> Root {
        Root { polynomial, interval }
    }

    /// The polynomial, which has no repeated root.
    pub fn polynomial(&self) -> &Univariate {
        &self.polynomial
    }

    /// The interval.
    pub fn interval(&self) -> &Interval {
        &self.interval
    }
}

impl Real {
    /// The value, if it is known to be rational.
    pub fn as_rational(&self) -> Option<&Rational> {
        match self {
            Real::Rational(value) => Some(value),
            Real::Root(_) => None,
        }
    }

    /// An interval that holds the number.
    pub(crate) fn interval(&self) -> Interval {
        match self {
            Real::Rational(value) => Interval::point(value.clone()),
            Real::Root(root) => root.interval.clone(),
        }
    }

    /// A nearby float.
    pub fn to_f64(&self) -> f64 {
        let mut narrowed = self.clone();
        loop {
            let Interval { low, high } = narrowed.interval();
            let (low, high) = (low.to_f64(), high.to_f64());
            let close = high - low <= 1e-15 * high.abs() || low == high;
            if close || narrowed.narrow(&Budget::unlimited()).is_err() {
                return low;
            }
        }
    }

    /// Shrinks a root's interval by at least a quarter, cutting at a simple number.
    pub(super) fn narrow(&mut self, budget: &Budget) -> Result<(), Stop> {
        let Real::Root(Root { polynomial, interval }) = self else { return Ok(()) };
        let cut = interval.simple_middle();
        let growth = cut.bits() * polynomial.degree() as u64 / 16;
        budget.spend(4 * polynomial.cost() + cut.bits() * cut.cost() + growth * 4)?;
        match polynomial.sign_at(&cut) {
            sign if sign.is_eq() => *self = Real::Rational(cut),
            sign if sign == polynomial.sign_at(&interval.low) => interval.low = cut,
            _ => interval.high = cut,
        }
        Ok(())
    }

    /// The same number, in an interval so short that most polynomials keep their sign on it.
    pub(super) fn sharpened(mut self, budget: &Budget) -> Result<Real, Stop> {
        loop {
            let Interval { low, high } = self.interval();
            if (&high - &low) * Rational::from(SHARPNESS) <= high.abs() {
                return Ok(self);
            }
            self.narrow(budget)?;
        }
    }

    /// The same number as a root of its minimal polynomial, if that is cheap to find, or as a rational.
    pub(super) fn tidied(self, budget: &Budget) -> Result<Real, Stop> {
        let Real::Root(Root { polynomial, interval }) = &self else { return Ok(self) };
        if polynomial.degree() <= 2 {
            return Ok(self);
        }
        let factors =
            match polynomial.in_variable(0).factor(&budget.share(2).limited(FACTORING_STEPS)) {
                Err(Stop::Exhausted) => return Ok(self),
                factorisation => factorisation?.factors,
            };
        let mut factors = factors.iter().map(|factor| Univariate::from_polynomial(&factor.0));
        Ok(
            match factors
                .find(|factor| factor.sign_at(&interval.low) != factor.sign_at(&interval.high))
            {
                Some(factor) => match factor.coefficients() {
                    [b, a] => Real::Rational(-b / a),
                    _ => Real::Root(Root::new(factor, interval.clone())),
                },
                None => self,
            },
        )
    }
}

impl From<Rational> for Real {
    fn from(value: Rational) -> Real {
        Real::Rational(value)
    }
}
