//! Exact polynomials in normal form, with the work on them counted.

use crate::error::Result;
use crate::limits::{MAX_SIZE, MAX_WORK, guarded};
use crate::{Binary, Error, Limit, Number, Term, TermKind, Unary};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, HashMap};

/// The unknowns of a product in ascending order, each as often as its exponent.
type Monomial = Vec<u32>;

/// Nonzero integer coefficients over one positive denominator, which spares a gcd for each product.
#[derive(Clone)]
pub(super) struct Polynomial {
    coefficients: BTreeMap<Monomial, BigInt>,
    denominator: BigInt,
}

impl Polynomial {
    pub(super) fn zero() -> Self {
        Self { coefficients: BTreeMap::new(), denominator: BigInt::one() }
    }

    fn single(monomial: Monomial, numerator: BigInt, denominator: BigInt) -> Self {
        let mut polynomial = Self { denominator, ..Self::zero() };
        polynomial.accumulate(monomial, numerator);
        polynomial
    }

    /// The sign, if the polynomial is a constant.
    pub(super) fn constant_sign(&self) -> Option<Sign> {
        if self.coefficients.is_empty() {
            Some(Sign::NoSign)
        } else {
            self.constant_numerator().map(BigInt::sign)
        }
    }

    fn constant_numerator(&self) -> Option<&BigInt> {
        self.coefficients.get(&Monomial::new()).filter(|_| self.coefficients.len() == 1)
    }

    fn reciprocal(&self) -> Option<Self> {
        let numerator = self.constant_numerator()?;
        Some(Self::single(vec![], &self.denominator * numerator.signum(), numerator.abs()))
    }

    fn negated(mut self) -> Self {
        self.coefficients
            .values_mut()
            .for_each(|coefficient| *coefficient = -std::mem::take(coefficient));
        self
    }

    fn accumulate(&mut self, monomial: Monomial, amount: BigInt) {
        match self.coefficients.entry(monomial) {
            Entry::Occupied(mut entry) => {
                *entry.get_mut() += amount;
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
            Entry::Vacant(entry) if !amount.is_zero() => _ = entry.insert(amount),
            Entry::Vacant(_) => {}
        }
    }

    fn weight(&self) -> u64 {
        let terms = self
            .coefficients
            .iter()
            .map(|(monomial, number)| length(number) + monomial.len() as u64 / 32);
        terms.sum::<u64>() + length(&self.denominator) - 1
    }
}

/// What it costs to keep a monomial, as a multiple of what it costs to compute one.
const STORAGE: u64 = 8;

fn length(number: &BigInt) -> u64 {
    1 + number.bits() / 1024
}

/// Numbers the unknowns, and counts the work.
#[derive(Default)]
pub(super) struct Ring {
    unknowns: HashMap<Term, u32>,
    work: u64,
}

impl Ring {
    pub(super) fn normalize(&mut self, term: &Term) -> Result<Polynomial> {
        guarded(term, || self.expand(term))
    }

    fn expand(&mut self, term: &Term) -> Result<Polynomial> {
        self.charge(1)?;
        match term.kind() {
            TermKind::Number(number) => {
                let Number { numerator, denominator } = number.clone();
                self.keep(Polynomial::single(vec![], numerator, denominator))
            }
            TermKind::Unary(Unary::Neg, a) => self.expand_negated(a),
            TermKind::Binary(operator @ (Binary::Add | Binary::Sub), a, b) => {
                let a = self.expand(a)?;
                let b = if *operator == Binary::Add {
                    self.expand(b)?
                } else {
                    self.expand_negated(b)?
                };
                self.add(a, b)
            }
            TermKind::Binary(Binary::Mul, a, b) => {
                let (a, b) = (self.expand(a)?, self.expand(b)?);
                self.multiply(&a, &b)
            }
            TermKind::Binary(Binary::Div, a, b) => match self.expand(b)?.reciprocal() {
                Some(reciprocal) => self.expand(a).and_then(|a| self.multiply(&a, &reciprocal)),
                None => self.unknown(term),
            },
            TermKind::Power(base, exponent) => {
                self.expand(base).and_then(|base| self.power(&base, *exponent))
            }
            _ => self.unknown(term),
        }
    }

    fn expand_negated(&mut self, term: &Term) -> Result<Polynomial> {
        let polynomial = self.expand(term)?;
        self.charge(polynomial.weight())?;
        Ok(polynomial.negated())
    }

    fn unknown(&mut self, term: &Term) -> Result<Polynomial> {
        self.charge(term.size() as u64)?;
        let next = u32::try_from(self.unknowns.len()).or(Err(Error::TooLarge(Limit::Work)))?;
        let index = *self.unknowns.entry(term.clone()).or_insert(next);
        self.keep(Polynomial::single(vec![index], BigInt::one(), BigInt::one()))
    }

    pub(super) fn copy(&mut self, polynomial: &Polynomial) -> Result<Polynomial> {
        self.keep(polynomial.clone())
    }

    fn keep(&mut self, polynomial: Polynomial) -> Result<Polynomial> {
        self.charge(polynomial.weight().saturating_mul(STORAGE)).map(|()| polynomial)
    }

    pub(super) fn add(&mut self, a: Polynomial, b: Polynomial) -> Result<Polynomial> {
        let (mut sum, mut rest) =
            if a.coefficients.len() >= b.coefficients.len() { (a, b) } else { (b, a) };
        if sum.denominator != rest.denominator {
            self.charge(
                length(&sum.denominator).max(length(&rest.denominator)).saturating_pow(2) * 16,
            )?;
            let common = sum.denominator.lcm(&rest.denominator);
            self.rescale(&mut sum, &common)?;
            self.rescale(&mut rest, &common)?;
        }
        self.charge(rest.weight())?;
        rest.coefficients
            .into_iter()
            .for_each(|(monomial, amount)| sum.accumulate(monomial, amount));
        Ok(sum)
    }

    /// Writes `polynomial` over `denominator`, a multiple of its own.
    fn rescale(&mut self, polynomial: &mut Polynomial, denominator: &BigInt) -> Result<()> {
        if polynomial.denominator != *denominator {
            let factor = denominator / &polynomial.denominator;
            self.charge(polynomial.weight().saturating_mul(length(&factor)))?;
            polynomial.coefficients.values_mut().for_each(|coefficient| *coefficient *= &factor);
            polynomial.denominator = denominator.clone();
        }
        Ok(())
    }

    pub(super) fn multiply(&mut self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial> {
        self.charge(a.weight().max(1).saturating_mul(b.weight().max(1)))?;
        let mut product =
            Polynomial { denominator: &a.denominator * &b.denominator, ..Polynomial::zero() };
        for (left, x) in &a.coefficients {
            for (right, y) in &b.coefficients {
                let mut monomial = [left.as_slice(), right].concat();
                monomial.sort();
                product.accumulate(monomial, x * y);
            }
            if product.coefficients.len() > MAX_SIZE {
                return Err(Error::TooLarge(Limit::Work));
            }
        }
        self.keep(product)
    }

    fn power(&mut self, base: &Polynomial, exponent: u32) -> Result<Polynomial> {
        match exponent {
            0 => Ok(Polynomial::single(vec![], BigInt::one(), BigInt::one())),
            1 => self.copy(base),
            _ => {
                let half = self.power(base, exponent / 2)?;
                let square = self.multiply(&half, &half)?;
                if exponent.is_multiple_of(2) { Ok(square) } else { self.multiply(&square, base) }
            }
        }
    }

    fn charge(&mut self, work: u64) -> Result<()> {
        self.work = self.work.saturating_add(work);
        if self.work > MAX_WORK { Err(Error::TooLarge(Limit::Work)) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Symbol, Var};
    use num_rational::BigRational;

    fn var(name: &str) -> Term {
        Term::from(&Var::new(name))
    }

    /// To charge less would let more memory be used, and to charge more could refuse a saved proof.
    #[test]
    fn work_is_counted_as_it_always_was() {
        let (x, y, z) = (var("x"), var("y"), var("z"));
        let long = BigInt::one() << 2048u32;
        let over = |denominator: BigInt| Term::number(BigRational::new(1.into(), denominator));
        let integer = Term::number(long.clone().into());
        for (term, work) in [
            (x.clone(), 10),
            (Term::new(TermKind::Apply(Symbol::new("f"), vec![x.clone()])), 11),
            (-&x, 12),
            (&x + &y + &z, 34),
            (&x * &y, 30),
            (x.pow(1), 19),
            (x.pow(64), 100),
            (&integer * &integer, 100),
            (over(2.into()) + over(3.into()), 38),
            (over(long) + over(3.into()), 190),
        ] {
            let mut ring = Ring::default();
            assert!(ring.normalize(&term).is_ok());
            assert_eq!(ring.work, work, "{term:?}");
        }
        let mut ring = Ring::default();
        assert_eq!(ring.charge(MAX_WORK), Ok(()));
        assert_eq!(ring.charge(2), Err(Error::TooLarge(Limit::Work)));
    }

    #[test]
    fn a_product_of_too_many_monomials_is_refused() {
        let sum = |prefix: &str| {
            (0..=MAX_SIZE.isqrt()).fold(Term::from(0), |sum, n| sum + var(&format!("{prefix}{n}")))
        };
        let product = Ring::default().normalize(&(sum("x") * sum("y")));
        assert_eq!(product.err(), Some(Error::TooLarge(Limit::Work)));
    }
}
