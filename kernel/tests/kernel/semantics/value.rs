//! The value of a term: a real number, as a quotient of polynomials in the parameters.

use super::polynomial::{MAX_BULK, Polynomial, integer};
use num_rational::BigRational;
use std::fmt;

#[derive(Clone)]
pub struct Value {
    pub(super) numerator: Polynomial,
    /// Known not to be zero. `None` is 1.
    pub(super) denominator: Option<Polynomial>,
}

impl Value {
    pub(super) fn parameter(index: usize) -> Self {
        Polynomial::In(index, vec![Polynomial::integer(0), Polynomial::integer(1)]).into()
    }

    pub fn plus(&self, other: &Self) -> Self {
        if self.denominator == other.denominator {
            let numerator = self.numerator.plus(&other.numerator);
            return Self { numerator, denominator: self.denominator.clone() };
        }
        let numerator = other.expand(&self.numerator).plus(&self.expand(&other.numerator));
        Self { numerator, denominator: self.common_denominator(other) }
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    pub fn negated(&self) -> Self {
        self.times(&Self::from(-1))
    }

    pub fn times(&self, other: &Self) -> Self {
        let numerator = self.numerator.times(&other.numerator);
        Self { numerator, denominator: self.common_denominator(other) }
    }

    /// The caller has seen that `other` is not zero.
    pub fn over(&self, other: &Self) -> Self {
        let numerator = other.expand(&Polynomial::integer(1));
        self.times(&match &other.numerator {
            Polynomial::Constant(value) => {
                numerator.times(&Polynomial::Constant(value.recip())).into()
            }
            varying => Self { numerator, denominator: Some(varying.clone()) },
        })
    }

    /// Whether the two are equal whatever the parameters are.
    pub fn is_always(&self, other: &Self) -> bool {
        self.minus(other).numerator.is_zero()
    }

    pub(super) fn is_manageable(&self) -> bool {
        self.parts().map(Polynomial::bulk).sum::<u64>() <= MAX_BULK
    }

    pub(super) fn parts(&self) -> impl Iterator<Item = &Polynomial> {
        std::iter::once(&self.numerator).chain(&self.denominator)
    }

    fn expand(&self, factor: &Polynomial) -> Polynomial {
        self.denominator.as_ref().map_or_else(|| factor.clone(), |own| own.times(factor))
    }

    fn common_denominator(&self, other: &Self) -> Option<Polynomial> {
        self.denominator.as_ref().map(|own| other.expand(own)).or_else(|| other.denominator.clone())
    }
}

impl From<Polynomial> for Value {
    fn from(numerator: Polynomial) -> Self {
        Self { numerator, denominator: None }
    }
}

impl From<BigRational> for Value {
    fn from(value: BigRational) -> Self {
        Polynomial::Constant(value).into()
    }
}

impl From<i64> for Value {
    fn from(value: i64) -> Self {
        integer(value).into()
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (&self.numerator, &self.denominator) {
            (Polynomial::Constant(value), None) => write!(f, "{value}"),
            quotient => write!(f, "{quotient:?}"),
        }
    }
}
