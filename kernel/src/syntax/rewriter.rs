//! Rebuilding an expression from changed children.

use super::{
    Binding, Bindings, Formula, FormulaKind, Ode, Program, ProgramKind, Term, TermKind, Var,
};
use crate::error::Result;

/// A change to expressions. Each method by default changes the children and keeps the operator.
pub trait Rewriter: Sized {
    /// Changes a term.
    fn term(&mut self, term: &Term) -> Result<Term> {
        term.map(self)
    }

    /// Changes a formula.
    fn formula(&mut self, formula: &Formula) -> Result<Formula> {
        formula.map(self)
    }

    /// Changes a program.
    fn program(&mut self, program: &Program) -> Result<Program> {
        program.map(self)
    }

    /// Changes a variable where a quantifier, an assignment or an ODE binds it.
    fn bound(&mut self, var: &Var) -> Var {
        var.clone()
    }
}

impl Term {
    /// Rewrites each child, from left to right.
    pub fn map(&self, r: &mut impl Rewriter) -> Result<Self> {
        Ok(Self::new(match self.kind() {
            TermKind::Var(_) | TermKind::Number(_) => return Ok(self.clone()),
            TermKind::Unary(function, a) => TermKind::Unary(*function, r.term(a)?),
            TermKind::Binary(function, a, b) => TermKind::Binary(*function, r.term(a)?, r.term(b)?),
            TermKind::Power(a, exponent) => TermKind::Power(r.term(a)?, *exponent),
            TermKind::Apply(symbol, arguments) => {
                TermKind::Apply(symbol.clone(), terms(arguments, r)?)
            }
        }))
    }
}

impl Formula {
    /// Rewrites each child, from left to right.
    pub fn map(&self, r: &mut impl Rewriter) -> Result<Self> {
        Ok(match self.kind() {
            FormulaKind::Truth(_) | FormulaKind::Property(_) => self.clone(),
            FormulaKind::Compare(relation, a, b) => relation.of(r.term(a)?, r.term(b)?),
            FormulaKind::Predicate(symbol, arguments) => {
                Self::new(FormulaKind::Predicate(symbol.clone(), terms(arguments, r)?))
            }
            FormulaKind::Not(p) => r.formula(p)?.not(),
            FormulaKind::Binary(connective, p, q) => connective.of(&r.formula(p)?, &r.formula(q)?),
            FormulaKind::Quantified(quantifier, var, p) => {
                quantifier.of(&r.bound(var), &r.formula(p)?)
            }
            FormulaKind::Modal(modality, program, p) => {
                modality.of(&r.program(program)?, &r.formula(p)?)
            }
        })
    }
}

impl Program {
    /// Rewrites each child, from left to right.
    pub fn map(&self, r: &mut impl Rewriter) -> Result<Self> {
        Ok(Self::new(match self.kind() {
            ProgramKind::Symbol(_) => return Ok(self.clone()),
            ProgramKind::Assign(assigned) => ProgramKind::Assign(bindings(assigned, r)?),
            ProgramKind::Any(var) => ProgramKind::Any(r.bound(var)),
            ProgramKind::Test(condition) => ProgramKind::Test(r.formula(condition)?),
            ProgramKind::Ode(Ode { equations, domain }) => ProgramKind::Ode(Ode {
                equations: bindings(equations, r)?,
                domain: r.formula(domain)?,
            }),
            ProgramKind::Sequence(a, b) => ProgramKind::Sequence(r.program(a)?, r.program(b)?),
            ProgramKind::Choice(a, b) => ProgramKind::Choice(r.program(a)?, r.program(b)?),
            ProgramKind::Loop(body) => ProgramKind::Loop(r.program(body)?),
            ProgramKind::Dual(a) => ProgramKind::Dual(r.program(a)?),
            ProgramKind::Prefixes(a) => ProgramKind::Prefixes(r.program(a)?),
        }))
    }
}

fn terms(terms: &[Term], r: &mut impl Rewriter) -> Result<Vec<Term>> {
    terms.iter().map(|term| r.term(term)).collect()
}

fn bindings(bindings: &Bindings, r: &mut impl Rewriter) -> Result<Bindings> {
    let rewritten =
        bindings.iter().map(|b| Ok(Binding { var: r.bound(&b.var), term: r.term(&b.term)? }));
    Bindings::new(rewritten.collect::<Result<Vec<_>>>()?)
}
