//! Terms as polynomials, exactly as the kernel's certificate checker reads them.

use dlproof_algebra::{Budget, Polynomial, Rational, Signs, Stop, Var};
use dlproof_kernel::{Binary, Relation, Term, TermKind, Unary};
use rustc_hash::FxHashMap;

/// The subterms that are not polynomial, each with its number as a variable.
#[derive(Clone, Default)]
pub(super) struct Unknowns {
    terms: Vec<Term>,
    numbers: FxHashMap<Term, Var>,
    aliases: Vec<Alias>,
}

/// A variable for a linear sum that is raised to a power, such as the `x-a` of `(x-a)^2`. Its term
/// is that sum, so the kernel needs no proof that the two are equal.
#[derive(Clone)]
pub(super) struct Alias {
    pub var: Var,
    pub value: Polynomial,
}

pub(super) fn numeral(value: &Rational) -> Term {
    value.to_i64().map_or_else(|| Term::number(value.into()), Term::from)
}

/// The signs of left minus right.
pub(crate) fn signs_of(relation: Relation) -> Signs {
    match relation {
        Relation::Eq => Signs::ZERO,
        Relation::Ne => Signs::NONZERO,
        Relation::Lt => Signs::NEGATIVE,
        Relation::Le => Signs::NONPOSITIVE,
        Relation::Gt => Signs::POSITIVE,
        Relation::Ge => Signs::NONNEGATIVE,
    }
}

/// What a function is applied to.
pub(super) fn arguments(term: &Term) -> Vec<Term> {
    match term.kind() {
        TermKind::Unary(_, a) | TermKind::Power(a, _) => vec![a.clone()],
        TermKind::Binary(_, a, b) => vec![a.clone(), b.clone()],
        TermKind::Apply(_, arguments) => arguments.clone(),
        _ => vec![],
    }
}

impl Unknowns {
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub fn aliases(&self) -> &[Alias] {
        &self.aliases
    }

    pub fn number(&self, term: &Term) -> Option<Var> {
        self.numbers.get(term).copied()
    }

    pub fn difference(
        &mut self,
        left: &Term,
        right: &Term,
        budget: &Budget,
    ) -> Result<Polynomial, Stop> {
        Ok(self.polynomial(left, budget)? - self.polynomial(right, budget)?)
    }

    pub fn polynomial(&mut self, term: &Term, budget: &Budget) -> Result<Polynomial, Stop> {
        budget.spend(2)?;
        Ok(match term.kind() {
            TermKind::Number(number) => Polynomial::constant(number.value().into()),
            TermKind::Unary(Unary::Neg, a) => -self.polynomial(a, budget)?,
            TermKind::Binary(operator @ (Binary::Add | Binary::Sub), a, b) => {
                let (a, b) = (self.polynomial(a, budget)?, self.polynomial(b, budget)?);
                budget.spend((a.terms().len() + b.terms().len()) as u64 / 2)?;
                if *operator == Binary::Add { a + b } else { a - b }
            }
            TermKind::Binary(Binary::Mul, a, b) if a == b => self.power(a, 2, budget)?,
            TermKind::Binary(Binary::Mul, a, b) => {
                self.polynomial(a, budget)?.mul_within(&self.polynomial(b, budget)?, budget)?
            }
            TermKind::Binary(Binary::Div, a, b) => {
                match self.polynomial(b, budget)?.as_constant() {
                    Some(divisor) if !divisor.is_zero() => {
                        self.polynomial(a, budget)?.mul_within(&divisor.recip().into(), budget)?
                    }
                    _ => self.unknown(term),
                }
            }
            TermKind::Power(base, exponent) => self.power(base, *exponent, budget)?,
            _ => self.unknown(term),
        })
    }

    fn power(&mut self, base: &Term, exponent: u32, budget: &Budget) -> Result<Polynomial, Stop> {
        let value = self.polynomial(base, budget)?;
        let power = value.pow_within(exponent, budget)?;
        if value.degree() == 1
            && value.terms().len() > 1
            && self.aliases.iter().all(|alias| alias.value != value)
        {
            self.aliases.push(Alias { var: self.terms.len(), value });
            self.terms.push(base.clone());
        }
        Ok(power)
    }

    fn unknown(&mut self, term: &Term) -> Polynomial {
        Polynomial::var(*self.numbers.entry(term.clone()).or_insert_with(|| {
            self.terms.push(term.clone());
            self.terms.len() - 1
        }))
    }

    /// A term that reads as `polynomial`. Its sums are balanced, so that it stays shallow.
    pub fn term(&self, polynomial: &Polynomial) -> Term {
        let summand = |(monomial, coefficient): &(dlproof_algebra::Monomial, Rational)| {
            let powers = monomial.powers().map(|(var, n)| {
                if n == 1 { self.terms[var].clone() } else { self.terms[var].pow(n) }
            });
            let factors =
                (!coefficient.is_one()).then(|| numeral(coefficient)).into_iter().chain(powers);
            factors.reduce(|a, b| a * b).unwrap_or_else(|| 1.into())
        };
        sum(&polynomial.terms().iter().map(summand).collect::<Vec<_>>())
    }
}

fn sum(terms: &[Term]) -> Term {
    match terms {
        [] => 0.into(),
        [only] => only.clone(),
        _ => {
            let (first, second) = terms.split_at(terms.len().div_ceil(2));
            sum(first) + sum(second)
        }
    }
}
