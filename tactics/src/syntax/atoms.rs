//! Terms as polynomials over numbered atoms, and back.

use dlproof_algebra::{Budget, Monomial, Polynomial, Rational, Signs, Stop, Var};
use dlproof_kernel::{Binary, Relation, Term, TermKind, Unary};
use rustc_hash::FxHashMap;

/// A sum of no more terms is written without parentheses.
const LONGEST_CHAIN: usize = 6;

/// Numbers the subterms that are not polynomial: variables, constants, functions and reciprocals.
///
/// `a/b` becomes `a` times the atom `1/b`, which is the same only where `b` is not zero. That is good
/// enough to find things, since the kernel then asks for the proof.
#[derive(Clone, Debug, Default)]
pub(crate) struct Atoms {
    terms: Vec<Term>,
    indices: FxHashMap<Term, Var>,
}

/// What differs between the readings of a term as a polynomial.
pub(crate) trait Reading {
    /// The polynomial of `term`, which divides the first of `parts` by the second.
    fn quotient(
        &mut self,
        atoms: &mut Atoms,
        term: &Term,
        parts: [&Term; 2],
        budget: &Budget,
    ) -> Result<Polynomial, Stop>;

    /// Is told of each base of a power, with its value.
    fn note_base(&mut self, _: &mut Atoms, _: &Term, _: Polynomial) {}
}

/// Reads a quotient as a product with a reciprocal, unless it is to stay `whole`.
struct Splitting<F> {
    whole: F,
}

impl<F: Fn(&Term) -> bool> Reading for Splitting<F> {
    fn quotient(
        &mut self,
        atoms: &mut Atoms,
        term: &Term,
        [a, b]: [&Term; 2],
        budget: &Budget,
    ) -> Result<Polynomial, Stop> {
        if (self.whole)(term) && !is_number(b) {
            return Ok(Polynomial::var(atoms.index(term)));
        }
        atoms.read(a, budget, self)?.mul_within(&atoms.reciprocal(b, budget)?, budget)
    }
}

impl Atoms {
    /// The atom of each variable of the polynomials.
    pub(crate) fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The number of `term` as an atom, which is new if it has none yet.
    pub(crate) fn index(&mut self, term: &Term) -> Var {
        *self.indices.entry(term.clone()).or_insert_with(|| {
            self.terms.push(term.clone());
            self.terms.len() - 1
        })
    }

    /// The number of `term`, if it is an atom.
    pub(crate) fn find(&self, term: &Term) -> Option<Var> {
        self.indices.get(term).copied()
    }

    /// A new variable that is written as `term`, although `term` is not read as it.
    pub(crate) fn alias(&mut self, term: &Term) -> Var {
        self.terms.push(term.clone());
        self.terms.len() - 1
    }

    pub(crate) fn polynomial(&mut self, term: &Term, budget: &Budget) -> Result<Polynomial, Stop> {
        self.expand(term, budget, &|_| false)
    }

    /// As [`polynomial`](Self::polynomial), but a quotient that is `whole` is one atom, exactly as written.
    pub(crate) fn expand(
        &mut self,
        term: &Term,
        budget: &Budget,
        whole: &impl Fn(&Term) -> bool,
    ) -> Result<Polynomial, Stop> {
        self.read(term, budget, &mut Splitting { whole })
    }

    /// The one walk from terms to polynomials.
    pub(crate) fn read(
        &mut self,
        term: &Term,
        budget: &Budget,
        reading: &mut impl Reading,
    ) -> Result<Polynomial, Stop> {
        budget.spend(2)?;
        let mut part = |term| self.read(term, budget, reading);
        let (base, exponent) = match term.kind() {
            TermKind::Number(number) => return Ok(Rational::from(number.value()).into()),
            TermKind::Unary(Unary::Neg, a) => return Ok(-part(a)?),
            TermKind::Binary(operator @ (Binary::Add | Binary::Sub), a, b) => {
                let (a, b) = (part(a)?, part(b)?);
                budget.spend((a.terms().len() + b.terms().len()) as u64 / 2)?;
                return Ok(if *operator == Binary::Add { a + b } else { a - b });
            }
            TermKind::Binary(Binary::Mul, a, b) if a == b => (a, 2),
            TermKind::Binary(Binary::Mul, a, b) => return part(a)?.mul_within(&part(b)?, budget),
            TermKind::Binary(Binary::Div, a, b) => {
                return reading.quotient(self, term, [a, b], budget);
            }
            TermKind::Power(base, exponent) => (base, *exponent),
            _ => return Ok(Polynomial::var(self.index(term))),
        };
        let value = part(base)?;
        let power = value.pow_within(exponent, budget)?;
        reading.note_base(self, base, value);
        Ok(power)
    }

    /// Products and powers are inverted factor by factor, so that differentiating makes no new atoms.
    fn reciprocal(&mut self, term: &Term, budget: &Budget) -> Result<Polynomial, Stop> {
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
        self.in_order(polynomial.terms())
    }

    /// The sum of these terms, in this order.
    pub(crate) fn in_order(&self, terms: &[(Monomial, Rational)]) -> Term {
        let add = |sum: Option<Term>, (monomial, coefficient): &(Monomial, Rational)| {
            let size = self.multiple(monomial, &coefficient.abs());
            Some(match sum {
                None if coefficient.is_negative() => -size,
                None => size,
                Some(sum) if coefficient.is_negative() => sum - size,
                Some(sum) => sum + size,
            })
        };
        terms.iter().fold(None, add).unwrap_or_else(|| 0.into())
    }

    fn multiple(&self, monomial: &Monomial, coefficient: &Rational) -> Term {
        if monomial.is_one() {
            return numeral(coefficient);
        }
        let (top, denominator) =
            (self.scaled(monomial, &coefficient.numerator()), coefficient.denominator());
        if denominator.is_one() { top } else { top / numeral(&denominator) }
    }

    /// The numeral `factor`, unless it is 1, times the monomial.
    pub(crate) fn scaled(&self, monomial: &Monomial, factor: &Rational) -> Term {
        let power = |(var, exponent): (Var, u32)| match exponent {
            1 => self.terms[var].clone(),
            _ => self.terms[var].pow(exponent),
        };
        let factor = (!factor.is_one()).then(|| numeral(factor));
        product(factor.into_iter().chain(monomial.powers().map(power)))
    }
}

pub(crate) fn numeral(value: &Rational) -> Term {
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

/// The sum of the terms. A long one is balanced, so that it stays shallow.
pub(crate) fn sum(terms: impl IntoIterator<Item = Term>) -> Term {
    fn balanced(terms: &[Term]) -> Term {
        if terms.len() <= LONGEST_CHAIN {
            return terms.iter().cloned().reduce(|a, b| a + b).unwrap_or_else(|| 0.into());
        }
        let (first, second) = terms.split_at(terms.len().div_ceil(2));
        balanced(first) + balanced(second)
    }
    balanced(&Vec::from_iter(terms))
}

/// The product of the terms.
pub(crate) fn product(factors: impl IntoIterator<Item = Term>) -> Term {
    factors.into_iter().reduce(|a, b| a * b).unwrap_or_else(|| 1.into())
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
