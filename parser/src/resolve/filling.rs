//! Putting values in the place of parameters, without capture.
//!
//! A parameter names a value, not a variable of the state, so a symbol that may read every variable does not see it.

use dlproof_kernel::{
    Binary, Binding, Bindings, Error, Expr, Formula, FormulaKind, Limit, Program, Quantifier,
    Rewriter, Term, TermKind, Var, Variables,
};

use super::numbers::power;

pub(super) type Filled<T> = Result<T, Error>;

pub(super) struct Filling {
    values: Vec<Binding>,
    /// The parameters that have the name of a variable, and so cannot be read where that may have changed.
    state: Variables,
    /// What the programs and quantifiers around the place at hand may change.
    written: Variables,
    pub(super) allowance: usize,
}

impl Filling {
    pub(super) fn new(values: &[Binding], state: Variables, allowance: usize) -> Filling {
        Filling { values: values.to_vec(), state, written: Variables::default(), allowance }
    }

    pub(super) fn expr(&mut self, expr: &Expr) -> Filled<Expr> {
        match expr {
            Expr::Term(term) => self.term(term).map(Expr::Term),
            Expr::Formula(formula) => self.formula(formula).map(Expr::Formula),
            Expr::Program(program) => {
                self.below(program.written(), |filling| filling.program(program)).map(Expr::Program)
            }
        }
    }

    /// Whether a parameter is among these variables. If so a node is about to be built, which is counted.
    fn reaches(&mut self, named: &Variables) -> Filled<bool> {
        let reaches = self.values.iter().any(|value| named.contains(&value.var));
        self.allowance =
            self.allowance.checked_sub(usize::from(reaches)).ok_or(Error::TooLarge(Limit::Size))?;
        Ok(reaches)
    }

    fn below<T>(
        &mut self,
        written: &Variables,
        fill: impl FnOnce(&mut Self) -> Filled<T>,
    ) -> Filled<T> {
        let inner = self.written.union(written);
        let outer = std::mem::replace(&mut self.written, inner);
        let filled = fill(self);
        self.written = outer;
        filled
    }

    fn quantified(
        &mut self,
        quantifier: Quantifier,
        variable: &Var,
        body: &Formula,
    ) -> Filled<Formula> {
        let outer = self.values.clone();
        self.values.retain(|value| value.var != *variable);
        let taken = |name: &Var| outer.iter().any(|value| value.term.free().contains(name));
        let mut bound = variable.clone();
        // A symbol that may read every variable would notice the renaming.
        if taken(variable) && !body.free().is_all() {
            let mut fresh = (0..).map(|index| Var::new(&format!("{variable}_{index}")));
            bound = fresh
                .find(|name| {
                    !taken(name)
                        && !body.named().contains(name)
                        && outer.iter().all(|value| value.var != *name)
                })
                .unwrap_or(bound);
        }
        let filled = self.below(&Variables::from_iter([&bound]), |filling| {
            let renamed = if bound == *variable {
                body.clone()
            } else {
                body.substitute(&Bindings::one(variable, &bound))?
            };
            filling.formula(&renamed)
        });
        self.values = outer;
        Ok(quantifier.of(&bound, &filled?))
    }
}

impl Rewriter for Filling {
    fn term(&mut self, term: &Term) -> Filled<Term> {
        if !self.reaches(term.named())? {
            return Ok(term.clone());
        }
        if let TermKind::Var(variable) = term.kind()
            && let Some(value) = self.values.iter().find(|value| value.var == *variable)
        {
            let captured = value.term.free().meets(&self.written)
                || (self.state.contains(variable) && self.written.contains(variable));
            return if captured {
                Err(Error::Clash(None, term.into()))
            } else {
                Ok(value.term.clone())
            };
        }
        match term.kind() {
            // The exponent may now be a natural number.
            TermKind::Binary(Binary::Pow, base, exponent) => {
                power(&self.term(base)?, &self.term(exponent)?)
                    .map_err(|_| Error::TooLarge(Limit::Work))
            }
            _ => term.map(self),
        }
    }

    fn formula(&mut self, formula: &Formula) -> Filled<Formula> {
        if !self.reaches(formula.named())? {
            return Ok(formula.clone());
        }
        match formula.kind() {
            FormulaKind::Quantified(quantifier, variable, body) => {
                self.quantified(*quantifier, variable, body)
            }
            FormulaKind::Modal(_, program, _) => {
                self.below(program.written(), |filling| formula.map(filling))
            }
            _ => formula.map(self),
        }
    }

    fn program(&mut self, program: &Program) -> Filled<Program> {
        if !self.reaches(program.named())? {
            return Ok(program.clone());
        }
        let written = program.written();
        match self.values.iter().find(|value| !written.is_all() && written.contains(&value.var)) {
            Some(changed) => Err(Error::Clash(Some(changed.var.clone()), program.into())),
            None => program.map(self),
        }
    }
}
