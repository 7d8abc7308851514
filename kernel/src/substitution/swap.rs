//! Exchanging two variables everywhere, free or bound.
//!
//! The result, in a state, means what the original means with the two values exchanged, provided
//! that each symbol for a program or a property is read with them exchanged too. So
//! they are also exchanged in its footprint, which may make it another symbol.

use crate::error::Result;
use crate::limits::guarded;
use crate::{Footprint, Formula, FormulaKind, Program, ProgramKind, Rewriter, Symbol};
use crate::{Term, TermKind, Var, Variables};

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

    fn symbol(&mut self, symbol: &Symbol) -> Symbol {
        let Footprint { game, keeps, without } = symbol.footprint();
        let [keeps, without] =
            [keeps, without].map(|set| set.iter().map(|var| self.bound(var)).collect());
        symbol.with(Footprint { game: *game, keeps, without })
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
        match formula.kind() {
            _ if !self.reaches(formula.named()) => Ok(formula.clone()),
            FormulaKind::Property(symbol) => Ok(Formula::property(self.symbol(symbol))),
            _ => formula.map(self),
        }
    }

    fn program(&mut self, program: &Program) -> Result<Program> {
        match program.kind() {
            _ if !self.reaches(program.named()) => Ok(program.clone()),
            ProgramKind::Symbol(symbol) => {
                Ok(Program::new(ProgramKind::Symbol(self.symbol(symbol))))
            }
            _ => program.map(self),
        }
    }

    fn bound(&mut self, var: &Var) -> Var {
        match var {
            _ if var == self.0 => self.1.clone(),
            _ if var == self.1 => self.0.clone(),
            _ => var.clone(),
        }
    }
}
