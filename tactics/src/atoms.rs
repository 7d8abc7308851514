//! Terms as polynomials over numbered atoms, and back.

use crate::error::Result;
use dlproof_algebra::{Budget, Monomial, Polynomial, Rational};
use dlproof_kernel::{Binary, Term, TermKind, Unary};
use num_rational::BigRational;
use std::collections::HashMap;

/// Numbers the subterms that are not polynomial: variables, constants, functions and reciprocals.
///
/// `a/b` becomes `a` times the atom `1/b`, which is the same only where `b` is not zero. That is good
/// enough to find things, since the kernel then asks for the proof.
#[derive(Clone, Debug, Default)]
pub(crate) struct Atoms {
    terms: Vec<Term>,
    indices: HashMap<Term, usize>,
}

impl Atoms {
    /// The atom of each variable of the polynomials.
    pub(crate) fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The number of `term` as an atom, which is new if it has none yet.
    pub(crate) fn index(&mut self, term: &Term) -> usize {
        *self.indices.entry(term.clone()).or_insert_with(|| {
            self.terms.push(term.clone());
            self.terms.len() - 1
        })
    }

    pub(crate) fn polynomial(&mut self, term: &Term, budget: &Budget) -> Result<Polynomial> {
        self.expand(term, budget, &|_| false)
    }

    /// As [`polynomial`](Self::polynomial), but a quotient that is `whole` is one atom, exactly as written.
    pub(crate) fn expand(
        &mut self,
        term: &Term,
        budget: &Budget,
        whole: &impl Fn(&Term) -> bool,
    ) -> Result<Polynomial> {
        budget.spend(1)?;
        let mut part = |term| self.expand(term, budget, whole);
        Ok(match term.kind() {
            TermKind::Number(number) => Rational::from(number.value()).into(),
            TermKind::Unary(Unary::Neg, a) => -part(a)?,
            TermKind::Binary(Binary::Add, a, b) => &part(a)? + &part(b)?,
            TermKind::Binary(Binary::Sub, a, b) => &part(a)? - &part(b)?,
            TermKind::Binary(Binary::Mul, a, b) => part(a)?.mul_within(&part(b)?, budget)?,
            TermKind::Binary(Binary::Div, a, b) if !whole(term) || is_number(b) => {
                part(a)?.mul_within(&self.reciprocal(b, budget)?, budget)?
            }
            TermKind::Power(a, exponent) => part(a)?.pow_within(*exponent, budget)?,
            _ => Polynomial::var(self.index(term)),
        })
    }

    /// Products and powers are inverted factor by factor, so that differentiating makes no new atoms.
    fn reciprocal(&mut self, term: &Term, budget: &Budget) -> Result<Polynomial> {
        if is_number(term)
            && let Some(value) =
                self.polynomial(term, budget)?.as_constant().filter(|value| !value.is_zero())
        {
            return Ok(value.recip().into());
        }
        Ok(match term.kind() {
            TermKind::Unary(Unary::Neg, a) => -self.reciprocal(a, budget)?,
            TermKind::Binary(Binary::Mul, a, b) => {
                self.reciprocal(a, budget)?.mul_within(&self.reciprocal(b, budget)?, budget)?
            }
            TermKind::Power(a, exponent) => {
                self.reciprocal(a, budget)?.pow_within(*exponent, budget)?
            }
            _ => Polynomial::var(self.index(&(Term::from(1) / term))),
        })
    }

    /// The polynomial as a sum, with its highest terms first.
    pub(crate) fn term(&self, polynomial: &Polynomial) -> Term {
        let mut terms = polynomial.terms().to_vec();
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        self.sum(&terms)
    }

    /// The sum of these terms, in this order.
    pub(crate) fn sum(&self, terms: &[(Monomial, Rational)]) -> Term {
        let add = |sum: Option<Term>, (monomial, coefficient): &(Monomial, Rational)| {
            let size = self.product(monomial, &coefficient.abs());
            Some(match sum {
                None if coefficient.is_negative() => -size,
                None => size,
                Some(sum) if coefficient.is_negative() => sum - size,
                Some(sum) => sum + size,
            })
        };
        terms.iter().fold(None, add).unwrap_or_else(|| 0.into())
    }

    fn product(&self, monomial: &Monomial, coefficient: &Rational) -> Term {
        let power = |(var, exponent): (usize, u32)| match exponent {
            1 => self.terms[var].clone(),
            _ => self.terms[var].pow(exponent),
        };
        if monomial.powers().next().is_none() {
            return numeral(coefficient);
        }
        let (numerator, denominator) = (coefficient.numerator(), coefficient.denominator());
        let scale = (!numerator.is_one()).then(|| numeral(&numerator));
        let product = scale.into_iter().chain(monomial.powers().map(power)).reduce(|a, b| a * b);
        let product = product.unwrap_or_else(|| 1.into());
        if denominator.is_one() { product } else { product / numeral(&denominator) }
    }
}

pub(crate) fn numeral(value: &Rational) -> Term {
    Term::number(BigRational::from(value))
}

/// Whether the term is made of numerals by the operations of a field.
fn is_number(term: &Term) -> bool {
    match term.kind() {
        TermKind::Number(_) => true,
        TermKind::Unary(Unary::Neg, a) | TermKind::Power(a, _) => is_number(a),
        TermKind::Binary(Binary::Add | Binary::Sub | Binary::Mul | Binary::Div, a, b) => {
            is_number(a) && is_number(b)
        }
        _ => false,
    }
}
