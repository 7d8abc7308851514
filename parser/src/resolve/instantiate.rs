//! Putting arguments into a definition's body, without capture.
//!
//! A parameter names a value, not a variable of the state, so a symbol that may read every variable does not see it.

use dlproof_kernel::{
    Binary, Binding, Bindings, Error, Expr, Formula, FormulaKind, Limit, Modality, Program,
    Quantifier, Rewriter, Term, TermKind, Var, Variables,
};

use super::numbers::power;
use super::{Annotation, Findings, Invariant, Resolved, Resolver};
use crate::Span;

impl Resolver {
    pub(super) fn instantiate(
        &mut self,
        body: &Expr,
        found: &Findings,
        parameters: &[Var],
        arguments: Vec<Term>,
        span: Span,
    ) -> Resolved<Expr> {
        arguments.iter().try_for_each(|argument| self.within_limits(&argument.into(), span))?;
        self.found.uses_pi |= found.uses_pi;
        for undeclared in &found.undeclared {
            if self.found.undeclared.iter().all(|(known, _)| *known != undeclared.0) {
                self.found.undeclared.push(undeclared.clone());
            }
        }
        let given = parameters
            .iter()
            .zip(arguments)
            .map(|(parameter, argument)| Binding::new(parameter, argument));
        let values: Vec<Binding> =
            given.filter(|value| value.term != Term::from(&value.var)).collect();
        let mut filling = Filling {
            values: values.clone(),
            written: Variables::default(),
            allowance: self.allowance,
        };
        let filled = filling.expr(body);
        let annotations = found.annotations.iter();
        match filled {
            Ok(_) => self
                .found
                .annotations
                .extend(annotations.filter_map(|annotation| filling.annotation(annotation).ok())),
            Err(_) => self.found.annotations.extend(annotations.cloned()),
        }
        self.allowance = filling
            .allowance
            .checked_sub(found.annotations.len())
            .ok_or_else(|| self.too_large(span))?;
        let expanded = match (filled, body, Bindings::new(values)) {
            (Ok(filled), ..) => filled,
            (Err(Error::TooLarge(Limit::Work)), ..) => {
                return Err(self.error(span, super::numbers::TooLarge::Exponent.message()));
            }
            (Err(Error::TooLarge(_)), ..) => return Err(self.too_large(span)),
            // The body's programs are in the way, so the parameters become variables that hold the arguments.
            (Err(_), Expr::Formula(body), Ok(values)) if !body.free().is_all() => {
                Expr::Formula(Modality::Box.of(&Program::assign(values), body))
            }
            (Err(_), ..) => {
                return Err(self
                    .error(span, "the arguments cannot be put into this definition, whose body may change them")
                    .with_help("assign each to a variable that the body leaves alone, and pass that"));
            }
        };
        self.place_use(&expanded, span, body, &found.places);
        self.within_limits(&expanded, span).map(|()| expanded)
    }
}

type Filled<T> = Result<T, Error>;

struct Filling {
    values: Vec<Binding>,
    /// What the programs and quantifiers around the place at hand may change.
    written: Variables,
    allowance: usize,
}

impl Filling {
    fn expr(&mut self, expr: &Expr) -> Filled<Expr> {
        match expr {
            Expr::Term(term) => self.term(term).map(Expr::Term),
            Expr::Formula(formula) => self.formula(formula).map(Expr::Formula),
            Expr::Program(program) => {
                self.below(program.written(), |filling| filling.program(program)).map(Expr::Program)
            }
        }
    }

    fn annotation(&mut self, annotation: &Annotation) -> Filled<Annotation> {
        let program = self.program(&annotation.program)?;
        let mut invariants = Vec::new();
        for Invariant { guard, formula } in &annotation.invariants {
            let guard = guard
                .as_ref()
                .map(|guard| self.term(&guard.term).map(|rate| Binding::new(&guard.var, rate)));
            invariants
                .push(Invariant { guard: guard.transpose()?, formula: self.formula(formula)? });
        }
        let variants =
            annotation.variants.iter().map(|variant| self.expr(variant)).collect::<Filled<_>>()?;
        Ok(Annotation { program, invariants, variants })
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
            let captured = value.term.free().meets(&self.written);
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
