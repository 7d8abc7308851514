//! Terms as polynomials, exactly as the kernel's certificate checker reads them. Unlike
//! [`Atoms::polynomial`], this keeps a quotient whole.

use dlproof_algebra::{Budget, Polynomial, Stop, Var};
use dlproof_kernel::{Term, TermKind};

use crate::syntax::atoms::{Atoms, Reading, sum};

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

impl Reading for Vec<Alias> {
    fn quotient(
        &mut self,
        atoms: &mut Atoms,
        term: &Term,
        [a, b]: [&Term; 2],
        budget: &Budget,
    ) -> Result<Polynomial, Stop> {
        match atoms.read(b, budget, self)?.as_constant().filter(|divisor| !divisor.is_zero()) {
            Some(divisor) => {
                atoms.read(a, budget, self)?.mul_within(&divisor.recip().into(), budget)
            }
            None => Ok(Polynomial::var(atoms.index(term))),
        }
    }

    fn note_base(&mut self, atoms: &mut Atoms, base: &Term, value: Polynomial) {
        if value.degree() == 1 && value.terms().len() > 1 && self.iter().all(|it| it.value != value)
        {
            self.push(Alias { var: atoms.alias(base), value });
        }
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
        self.atoms.read(term, budget, &mut self.aliases)
    }

    /// A term that reads as `polynomial`, and is shallow however long that is.
    pub fn term(&self, polynomial: &Polynomial) -> Term {
        sum(polynomial.terms().iter().map(|(monomial, factor)| self.atoms.scaled(monomial, factor)))
    }
}
