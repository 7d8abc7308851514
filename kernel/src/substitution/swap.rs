//! Exchanging two variables everywhere, free or bound.
//!
//! The result, in a state, means what the original means with the two values exchanged, provided
//! that each symbol for a program or a property is read with them exchanged too.

use crate::error::Result;
use crate::limits::guarded;
use crate::{Formula, Program, Rewriter, Term, TermKind, Var, Variables};

impl Formula {
    /// Writes `x` for `y` and `y` for `x`, everywhere.
    pub fn swap(&self, x: &Var, y: &Var) -> Result<Self> {
        guarded(self, || Swap(x, y).formula(self))
    }
}

struct Swap<'a>(&'a Var, &'a Var);

impl Swap<'_> {
    fn reaches(&self, named: &Variables) -> bool {
        named.contains(self.0) || named.contains(self.1)
    }
}

impl Rewriter for Swap<'_> {
    fn term(&mut self, term: &Term) -> Result<Term> {
        match term.kind() {
            _ if !self.reaches(term.named()) => Ok(term.clone()),
            TermKind::Var(var) => Ok(Term::from(&self.bound(var))),
            _ => term.map(self),
        }
    }

    fn formula(&mut self, formula: &Formula) -> Result<Formula> {
        if self.reaches(formula.named()) { formula.map(self) } else { Ok(formula.clone()) }
    }

    fn program(&mut self, program: &Program) -> Result<Program> {
        if self.reaches(program.named()) { program.map(self) } else { Ok(program.clone()) }
    }

    fn bound(&mut self, var: &Var) -> Var {
        match var {
            _ if var == self.0 => self.1.clone(),
            _ if var == self.1 => self.0.clone(),
            _ => var.clone(),
        }
    }
}
