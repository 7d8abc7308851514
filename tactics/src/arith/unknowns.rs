//! Terms as polynomials, exactly as the kernel's certificate checker reads them. Unlike
//! [`Atoms::polynomial`], this keeps a quotient whole.

use dlproof_algebra::{Budget, Polynomial, Stop, Var};
use dlproof_kernel::{Binary, Term, TermKind, Unary};

use crate::syntax::atoms::{Atoms, sum};

/// The subterms that are not polynomial, each with its number as a variable.
#[derive(Clone, Default)]
pub(super) struct Unknowns {
    atoms: Atoms,
    aliases: Vec<Alias>,
}

/// A variable for a linear sum that is raised to a power, such as the `x-a` of `(x-a)^2`. Its term
/// is that sum, so the kernel needs no proof that the two are equal.
#[derive(Clone)]
pub(super) struct Alias {
    pub var: Var,
    pub value: Polynomial,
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
        self.atoms.terms()
    }

    pub fn aliases(&self) -> &[Alias] {
        &self.aliases
    }

    pub fn number(&self, term: &Term) -> Option<Var> {
        self.atoms.find(term)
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
            self.aliases.push(Alias { var: self.atoms.alias(base), value });
        }
        Ok(power)
    }

    fn unknown(&mut self, term: &Term) -> Polynomial {
        Polynomial::var(self.atoms.index(term))
    }

    /// A term that reads as `polynomial`, and is shallow however long that is.
    pub fn term(&self, polynomial: &Polynomial) -> Term {
        sum(polynomial.terms().iter().map(|(monomial, factor)| self.atoms.scaled(monomial, factor)))
    }
}
