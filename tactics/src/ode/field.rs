//! An ODE as a polynomial vector field.

use crate::error::Result;
use crate::syntax::atoms::Atoms;
use crate::{Error, Goal};
use dlproof_algebra::{Budget, Constraint, Polynomial, Signs, Var, VectorField};
use dlproof_kernel::{Binary, Bindings, Connective, FormulaKind, Relation, Term, TermKind, Unary};

/// Closing the atoms under differentiation stops here; real models need a few dozen.
const MAX_ATOMS: usize = 2_000;

/// The rate of change of every atom. The evolving variables come first, in the order of their
/// equations; constants have the rate zero; `sin(x)`, `1/x` and their like have rates of their own.
#[derive(Clone)]
pub(crate) struct Field {
    pub(crate) atoms: Atoms,
    equations: Bindings,
    /// `None` for an atom such as `abs(x)`, which has no derivative.
    rates: Vec<Option<Polynomial>>,
    budget: Budget,
}

impl Field {
    pub(crate) fn new(equations: &Bindings, budget: &Budget) -> Result<Self> {
        let mut atoms = Atoms::default();
        equations.iter().for_each(|equation| _ = atoms.index(&Term::from(&equation.var)));
        let mut field =
            Self { atoms, equations: equations.clone(), rates: vec![], budget: budget.clone() };
        field.close()?;
        Ok(field)
    }

    pub(crate) fn polynomial(&mut self, term: &Term) -> Result<Polynomial> {
        let polynomial = self.atoms.polynomial(term, &self.budget)?;
        self.close()?;
        Ok(polynomial)
    }

    pub(crate) fn term(&self, polynomial: &Polynomial) -> Term {
        self.atoms.term(polynomial)
    }

    /// The derivative of `polynomial` along the field.
    pub(crate) fn lie(&self, polynomial: &Polynomial) -> Result<Polynomial> {
        let mut derivative = Polynomial::zero();
        for var in polynomial.variables() {
            let irregular = || dlproof_kernel::Error::Irregular(self.atoms.terms()[var].clone());
            let rate = self.rates[var].as_ref().ok_or_else(irregular)?;
            derivative =
                &derivative + &polynomial.derivative(var).mul_within(rate, &self.budget)?;
        }
        Ok(derivative)
    }

    /// Polynomials that are zero along the claim's ODE: by its domain, by hypotheses that it cannot
    /// change, and by what the atoms mean.
    pub(crate) fn zeros(&mut self, goal: &Goal) -> Result<Vec<Polynomial>> {
        let evolving = self.equations.variables();
        let facts = goal.hypotheses().iter().flat_map(|fact| fact.operands(Connective::And));
        let constant = facts.filter(|fact| !fact.free().meets(&evolving));
        let mut zeros = Vec::new();
        for fact in constant.chain(goal.ode_claim()?.0.domain.operands(Connective::And)) {
            if let FormulaKind::Compare(Relation::Eq, a, b) = fact.kind() {
                zeros.push(self.polynomial(&(a - b))?);
            }
        }
        zeros.extend(
            self.laws()?
                .into_iter()
                .filter(|law| law.signs == Signs::ZERO)
                .map(|law| law.polynomial),
        );
        zeros.retain(|zero| !zero.is_zero());
        Ok(zeros)
    }

    /// What the atoms mean, wherever they are defined.
    pub(crate) fn laws(&mut self) -> Result<Vec<Constraint>> {
        let (mut laws, mut next) = (Vec::new(), 0);
        while let Some(atom) = self.atoms.terms().get(next).cloned() {
            let itself = Polynomial::var(next);
            next += 1;
            let mut law = |polynomial, signs| laws.push(Constraint { polynomial, signs });
            match atom.kind() {
                TermKind::Binary(Binary::Div, _, b) => {
                    law(itself * self.polynomial(b)? - Polynomial::one(), Signs::ZERO)
                }
                TermKind::Unary(Unary::Sqrt, a) => {
                    law(itself.pow(2) - self.polynomial(a)?, Signs::ZERO);
                    law(itself, Signs::NONNEGATIVE);
                }
                TermKind::Unary(Unary::Sin, a) => {
                    law(self.polynomial(&(atom.pow(2) + Unary::Cos.of(a).pow(2) - 1))?, Signs::ZERO)
                }
                TermKind::Unary(Unary::Exp, _) | TermKind::Binary(Binary::Pow, ..) => {
                    law(itself, Signs::POSITIVE)
                }
                _ => {}
            }
        }
        laws.retain(|law| law.polynomial.variables().into_iter().all(|var| self.has_rate(var)));
        Ok(laws)
    }

    pub(crate) fn has_rate(&self, var: Var) -> bool {
        self.rates[var].is_some()
    }

    /// Whether every atom is a variable or a constant, so that they can take any values together.
    pub(crate) fn is_polynomial(&self) -> bool {
        self.atoms.terms().iter().all(|atom| match atom.kind() {
            TermKind::Apply(_, arguments) => arguments.is_empty(),
            kind => matches!(kind, TermKind::Var(_)),
        })
    }

    /// The rates of all atoms so far, if those of the right-hand sides have one. The others get 0.
    pub(crate) fn vector_field(&self) -> Result<VectorField> {
        let mut used = self.rates.iter().flatten().flat_map(Polynomial::variables);
        if let Some(rough) = used.find(|&var| !self.has_rate(var)) {
            return Err(dlproof_kernel::Error::Irregular(self.atoms.terms()[rough].clone()).into());
        }
        Ok(VectorField {
            rates: self.rates.iter().map(|rate| rate.clone().unwrap_or_default()).collect(),
        })
    }

    fn close(&mut self) -> Result<()> {
        while let Some(atom) = self.atoms.terms().get(self.rates.len()) {
            if self.rates.len() > MAX_ATOMS {
                return Err(Error::Exhausted);
            }
            let rate = self.equations.derivative(atom).ok();
            self.rates
                .push(rate.map(|rate| self.atoms.polynomial(&rate, &self.budget)).transpose()?);
        }
        Ok(())
    }
}
