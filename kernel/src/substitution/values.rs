//! Substituting terms for free variables.
//!
//! The result, in a state ω, means what the original means in ω with each variable set to the value
//! of its term. Below a binder that stays so for a variable unless the binder changes it or
//! something that its term reads. A variable that is certainly bound there needs no more
//! substituting. Any other such variable is *blocked*: its value has no name, and reading it clashes.

use crate::error::Result;
use crate::limits::{SHALLOW, affordable, check, with_room};
use crate::{Binding, Bindings, Error, Expr, Formula, FormulaKind, Program, ProgramKind};
use crate::{Limit, Rewriter, Term, TermKind, Var, Variables};

impl Term {
    /// Replaces each variable by its term, simultaneously.
    pub fn substitute(&self, values: &Bindings) -> Result<Self> {
        substituting(self.into(), values, |values| values.term(self))
    }
}

impl Formula {
    /// Replaces each free occurrence of a variable by its term, simultaneously, or reports the clash.
    pub fn substitute(&self, values: &Bindings) -> Result<Self> {
        substituting(self.into(), values, |values| values.formula(self))
    }
}

/// In a long program the walk mostly ends near the top, so it first tries to do without a deeper stack.
fn substituting<T: Send>(
    expr: Expr,
    values: &Bindings,
    walk: impl Fn(&mut Values) -> Result<T> + Sync,
) -> Result<T> {
    affordable([expr.size()], values.len())?;
    check(&expr)?;
    let within = |room| with_room(room, || walk(&mut Values::new(values, room)));
    match within(SHALLOW) {
        Err(Error::TooLarge(Limit::Depth)) => within(expr.depth()),
        outcome => outcome,
    }
}

struct Values {
    entries: Vec<Entry>,
    /// How many more levels the stack has room for.
    room: usize,
}

struct Entry {
    var: Var,
    /// The term, or the clash that reading the variable would be.
    value: Result<Term>,
}

impl Values {
    fn new(values: &Bindings, room: usize) -> Self {
        let changed =
            values.iter().filter(|b| !matches!(b.term.kind(), TermKind::Var(var) if *var == b.var));
        let entry = |b: &Binding| Entry { var: b.var.clone(), value: Ok(b.term.clone()) };
        Self { entries: changed.map(entry).collect(), room }
    }

    fn reaches(&self, free: &Variables) -> Option<&Entry> {
        self.entries.iter().find(|entry| free.contains(&entry.var))
    }

    fn descend<T>(&mut self, walk: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.room = self.room.checked_sub(1).ok_or(Error::TooLarge(Limit::Depth))?;
        let outcome = walk(self);
        self.room += 1;
        outcome
    }

    /// What is left to substitute below `binder`, which may write `written` and must write `overwritten`.
    fn below(&self, binder: Expr, written: &Variables, overwritten: &Variables) -> Self {
        let remaining = self.entries.iter().filter(|entry| !overwritten.contains(&entry.var));
        let block = |Entry { var, value }: &Entry| {
            let value = value.clone().and_then(|term| {
                if !written.contains(var) && !written.meets(term.free()) {
                    return Ok(term);
                }
                let mut read = std::iter::once(var.clone()).chain(term.free().to_vec());
                Err(Error::Clash(read.find(|var| written.contains(var)), binder.clone()))
            });
            Entry { var: var.clone(), value }
        };
        Self { entries: remaining.map(block).collect(), room: self.room }
    }

    fn after(&self, program: &Program) -> Self {
        self.below(program.into(), program.written(), program.overwritten())
    }

    fn in_term(&mut self, term: &Term) -> Result<Term> {
        match (self.reaches(term.free()), term.kind()) {
            (None, _) => Ok(term.clone()),
            (Some(entry), TermKind::Var(_)) => entry.value.clone(),
            _ => term.map(self),
        }
    }

    fn in_formula(&mut self, formula: &Formula) -> Result<Formula> {
        match formula.kind() {
            _ if self.reaches(formula.free()).is_none() => Ok(formula.clone()),
            FormulaKind::Property(_) => Err(Error::Clash(None, formula.into())),
            FormulaKind::Quantified(_, var, _) => {
                let bound = Variables::from_iter([var]);
                formula.map(&mut self.below(formula.into(), &bound, &bound))
            }
            FormulaKind::Modal(modality, program, post) => {
                Ok(modality.of(&self.program(program)?, &self.after(program).formula(post)?))
            }
            _ => formula.map(self),
        }
    }

    fn in_program(&mut self, program: &Program) -> Result<Program> {
        match program.kind() {
            _ if self.reaches(program.free()).is_none() => Ok(program.clone()),
            ProgramKind::Symbol(_) => Err(Error::Clash(None, program.into())),
            ProgramKind::Sequence(a, b) => {
                Ok(Program::new(ProgramKind::Sequence(self.program(a)?, self.after(a).program(b)?)))
            }
            // An evolving variable starts from its value, and there is no place to put a term for that.
            ProgramKind::Ode(_) => match self.reaches(program.written()) {
                Some(entry) => Err(Error::Clash(Some(entry.var.clone()), program.into())),
                None => program.map(&mut self.after(program)),
            },
            // The body also runs after itself.
            ProgramKind::Loop(_) => program.map(&mut self.after(program)),
            _ => program.map(self),
        }
    }
}

impl Rewriter for Values {
    fn term(&mut self, term: &Term) -> Result<Term> {
        self.descend(|values| values.in_term(term))
    }

    fn formula(&mut self, formula: &Formula) -> Result<Formula> {
        self.descend(|values| values.in_formula(formula))
    }

    fn program(&mut self, program: &Program) -> Result<Program> {
        self.descend(|values| values.in_program(program))
    }
}
