//! Uniform substitution: giving symbols bodies, in one pass (Platzer, *Uniform Substitution at One
//! Fell Swoop*, 2019).
//!
//! A function or predicate depends on its arguments alone. Its body may read further variables only
//! if nothing binds them where the symbol stands, for then they are constant there. Symbols for
//! programs and properties may already use every variable of their footprint, so any body within that
//! will do. A game is no body for a program, whose theorems may rest on axioms that refuse games.

use crate::error::Result;
use crate::limits::{affordable, check, guarded};
use crate::{Binding, Bindings, Error, Expr, Formula, FormulaKind, Program, ProgramKind};
use crate::{Rewriter, Sequent, Symbol, Term, TermKind, Var, Variables};
use std::sync::atomic::{AtomicUsize, Ordering};

/// A body for one symbol. Built-in functions are no symbols, so nothing can replace them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Replacement {
    /// `f(x, y) := body`, or `c := body` for a constant.
    Function(Symbol, Vec<Var>, Term),
    /// `p(x, y) := body`
    Predicate(Symbol, Vec<Var>, Formula),
    /// `P := body`
    Property(Symbol, Formula),
    /// `a := body`
    Program(Symbol, Program),
}

impl Replacement {
    fn check_footprint(&self) -> Result<()> {
        let (symbol, read, program) = match self {
            Self::Function(..) | Self::Predicate(..) => return Ok(()),
            Self::Property(symbol, body) => (symbol, body.free(), None),
            Self::Program(symbol, body) => (symbol, body.free(), Some(body)),
        };
        let footprint = symbol.footprint();
        if let Some(game) = program.filter(|body| body.is_game() && !footprint.game) {
            return Err(Error::Game(game.clone()));
        }
        let writes = |var: &&Var| program.is_some_and(|body| body.written().contains(var));
        let touched = footprint.without.iter().find(|var| read.contains(var) || writes(var));
        match touched.or_else(|| footprint.keeps.iter().find(writes)) {
            Some(var) => Err(Error::Footprint(symbol.clone(), var.clone())),
            None => Ok(()),
        }
    }
}

/// Bodies for symbols, put in simultaneously. Of two for the same symbol, the first counts.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Substitution(pub Vec<Replacement>);

impl Substitution {
    /// Replaces the symbols in every formula, or reports the clash.
    pub fn apply(&self, sequent: &Sequent) -> Result<Sequent> {
        affordable(sequent.formulas().map(Formula::size), self.0.len())?;
        self.0.iter().try_for_each(Replacement::check_footprint)?;
        let top = Scope { bodies: self, outer: None, walked: &AtomicUsize::new(0) };
        sequent.map(|formula| guarded(formula, || { top }.formula(formula)))
    }
}

#[derive(Clone, Copy)]
struct Scope<'a> {
    bodies: &'a Substitution,
    outer: Option<&'a Binder<'a>>,
    /// The nodes of bodies and loops walked so far. A body may drop its arguments, so the size of
    /// the result does not bound them.
    walked: &'a AtomicUsize,
}

/// Something that may have changed variables on the way to a symbol.
struct Binder<'a> {
    expr: Expr,
    /// What it or a binder around it may write.
    written: Variables,
    outer: Option<&'a Binder<'a>>,
}

impl Scope<'_> {
    fn below<T>(&self, expr: Expr, written: &Variables, walk: impl FnOnce(&mut Scope) -> T) -> T {
        let written = self.outer.map_or(written.clone(), |outer| outer.written.union(written));
        walk(&mut Scope { outer: Some(&Binder { expr, written, outer: self.outer }), ..*self })
    }

    fn charge(&self, size: usize) -> Result<()> {
        affordable([self.walked.load(Ordering::Relaxed), size], 1)?;
        self.walked.fetch_add(size, Ordering::Relaxed);
        Ok(())
    }

    /// Checks that the body's own variables are not bound here, and pairs parameters with arguments.
    fn call(
        &mut self,
        parameters: &[Var],
        body: Expr,
        arguments: &[Term],
    ) -> Result<Option<Bindings>> {
        let read = body.free().without(&parameters.iter().collect());
        let binders = std::iter::successors(self.outer, |binder| binder.outer);
        if let Some(binder) = binders.take_while(|binder| binder.written.meets(&read)).last() {
            let culprit = read.to_vec().into_iter().find(|var| binder.written.contains(var));
            return Err(Error::Clash(culprit, binder.expr.clone()));
        }
        self.charge(body.size().saturating_add(parameters.len()))?;
        let pairs = parameters
            .iter()
            .zip(arguments)
            .map(|(var, term)| Ok(Binding::new(var, self.term(term)?)));
        let pairs = pairs.collect::<Result<Vec<_>>>()?;
        if pairs.is_empty() { Ok(None) } else { Bindings::new(pairs).map(Some) }
    }

    fn program_body(&self, symbol: &Symbol) -> Option<&Program> {
        self.bodies.0.iter().find_map(|replacement| match replacement {
            Replacement::Program(name, body) if name == symbol => Some(body),
            _ => None,
        })
    }

    /// What `program` may write once its symbols are replaced.
    fn written(&self, program: &Program) -> Variables {
        match program.kind() {
            _ if !program.written().is_all() => program.written().clone(),
            ProgramKind::Symbol(symbol) => {
                self.program_body(symbol).unwrap_or(program).written().clone()
            }
            ProgramKind::Sequence(a, b) | ProgramKind::Choice(a, b) => {
                self.written(a).union(&self.written(b))
            }
            ProgramKind::Loop(a) | ProgramKind::Dual(a) | ProgramKind::Prefixes(a) => {
                self.written(a)
            }
            _ => program.written().clone(),
        }
    }

    fn instance(&mut self, formula: &Formula) -> Result<Formula> {
        for replacement in &self.bodies.0 {
            match (formula.kind(), replacement) {
                (FormulaKind::Property(symbol), Replacement::Property(name, body))
                    if name == symbol =>
                {
                    return Ok(body.clone());
                }
                (
                    FormulaKind::Predicate(symbol, arguments),
                    Replacement::Predicate(name, parameters, body),
                ) if name == symbol && parameters.len() == arguments.len() => {
                    let values = self.call(parameters, body.into(), arguments)?;
                    return values.map_or(Ok(body.clone()), |values| body.substitute(&values));
                }
                _ => {}
            }
        }
        formula.map(self)
    }
}

impl Rewriter for Scope<'_> {
    fn term(&mut self, term: &Term) -> Result<Term> {
        for replacement in &self.bodies.0 {
            if let (
                TermKind::Apply(symbol, arguments),
                Replacement::Function(name, parameters, body),
            ) = (term.kind(), replacement)
                && name == symbol
                && parameters.len() == arguments.len()
            {
                let values = self.call(parameters, body.into(), arguments)?;
                return values.map_or(Ok(body.clone()), |values| body.substitute(&values));
            }
        }
        let instance = term.map(self)?;
        check(&Expr::from(&instance)).and(Ok(instance))
    }

    fn formula(&mut self, formula: &Formula) -> Result<Formula> {
        let instance = match formula.kind() {
            FormulaKind::Quantified(_, var, _) => {
                self.below(formula.into(), &Variables::from_iter([var]), |scope| {
                    formula.map(scope)
                })?
            }
            FormulaKind::Modal(modality, program, post) => {
                let program = self.program(program)?;
                modality.of(
                    &program,
                    &self
                        .below((&program).into(), program.written(), |scope| scope.formula(post))?,
                )
            }
            _ => self.instance(formula)?,
        };
        check(&Expr::from(&instance)).and(Ok(instance))
    }

    fn program(&mut self, program: &Program) -> Result<Program> {
        match program.kind() {
            ProgramKind::Symbol(symbol) => Ok(self.program_body(symbol).unwrap_or(program).clone()),
            ProgramKind::Sequence(a, b) => {
                let a = self.program(a)?;
                let b = self.below((&a).into(), a.written(), |scope| scope.program(b))?;
                Ok(Program::new(ProgramKind::Sequence(a, b)))
            }
            // Both read what they have written themselves.
            ProgramKind::Ode(_) | ProgramKind::Loop(_) => {
                if program.written().is_all() {
                    self.charge(program.size())?;
                }
                self.below(program.into(), &self.written(program), |scope| program.map(scope))
            }
            _ => program.map(self),
        }
    }
}
