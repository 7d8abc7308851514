//! An ODE as a polynomial vector field.

use crate::atoms::Atoms;
use crate::error::Result;
use crate::{Error, Goal};
use dlproof_algebra::{Budget, Polynomial};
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
        for atom in self.atoms.terms().to_vec() {
            let itself = Polynomial::var(self.atoms.index(&atom));
            zeros.push(match atom.kind() {
                TermKind::Binary(Binary::Div, _, b) => {
                    &(&itself * &self.polynomial(b)?) - &Polynomial::one()
                }
                TermKind::Unary(Unary::Sqrt, a) => &itself.pow(2) - &self.polynomial(a)?,
                TermKind::Unary(Unary::Sin, a) => {
                    self.polynomial(&(atom.pow(2) + Unary::Cos.of(a).pow(2) - 1))?
                }
                _ => continue,
            });
        }
        zeros.retain(|zero| !zero.is_zero());
        Ok(zeros)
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
