//! Putting variables in the place of `var` parameters, also where a program writes them.

use std::collections::HashMap;

use dlproof_kernel::{
    Error, Formula, FormulaKind, Program, Rewriter, Term, TermKind, Var, Variables,
};

use super::filling::Filled;

/// All the changes are made at once.
pub(super) struct Renaming(pub(super) HashMap<Var, Var>);

impl Renaming {
    fn reaches(&self, named: &Variables) -> bool {
        self.0.keys().any(|old| named.contains(old))
    }

    fn is_new(&self, name: &Var) -> bool {
        self.0.values().any(|new| new == name)
    }
}

/// The first of `stem_0`, `stem_1`, ... that is not taken.
pub(super) fn fresh(stem: &str, is_taken: impl Fn(&Var) -> bool) -> Var {
    let mut index = 0;
    loop {
        let name = Var::new(&format!("{stem}_{index}"));
        if !is_taken(&name) {
            return name;
        }
        index += 1;
    }
}

impl Rewriter for Renaming {
    fn term(&mut self, term: &Term) -> Filled<Term> {
        match term.kind() {
            _ if !self.reaches(term.named()) => Ok(term.clone()),
            TermKind::Var(variable) => Ok(Term::from(&self.bound(variable))),
            _ => term.map(self),
        }
    }

    fn formula(&mut self, formula: &Formula) -> Filled<Formula> {
        let (variable, body) = match formula.kind() {
            _ if !self.reaches(formula.named()) => return Ok(formula.clone()),
            FormulaKind::Quantified(_, variable, body) => (variable, body),
            _ => return formula.map(self),
        };
        let mut inner = Renaming(self.0.clone());
        inner.0.remove(variable);
        if inner.is_new(variable) && inner.reaches(body.named()) {
            // A symbol that may read every variable would notice another name.
            if body.free().is_all() {
                return Err(Error::Clash(Some(variable.clone()), formula.into()));
            }
            let is_taken = |name: &Var| inner.is_new(name) || body.named().contains(name);
            let other = fresh(variable.as_str(), is_taken);
            inner.0.insert(variable.clone(), other);
        }
        formula.map(&mut inner)
    }

    fn program(&mut self, program: &Program) -> Filled<Program> {
        if self.reaches(program.named()) { program.map(self) } else { Ok(program.clone()) }
    }

    fn bound(&mut self, variable: &Var) -> Var {
        self.0.get(variable).unwrap_or(variable).clone()
    }
}
