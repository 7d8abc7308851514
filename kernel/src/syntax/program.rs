//! Hybrid programs and games, and which variables they read and write.

use super::node::{Facts, Node};
use super::{Expr, Formula, Symbol, Term, Var, Variables};
use crate::Error;
use crate::error::Result;
use std::collections::HashSet;
use std::sync::Arc;

/// An expression that relates states to states, or a game.
#[derive(Clone)]
pub struct Program(pub(super) Arc<Node<ProgramKind>>);

/// The outermost operator of a [`Program`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ProgramKind {
    /// `a;`: any program or game within its [`Footprint`](crate::Footprint).
    Symbol(Symbol),
    /// `x, y := a, b;`, simultaneously.
    Assign(Bindings),
    /// `x := *;`
    Any(Var),
    /// `?Q;`
    Test(Formula),
    /// `{x'=f & Q}`
    Ode(Ode),
    /// `a b`
    Sequence(Program, Program),
    /// `a ++ b`
    Choice(Program, Program),
    /// `{a}*`
    Loop(Program),
    /// `{a}^@`: the game `a` with the players exchanged.
    Dual(Program),
    /// Ends in any state that a run of `a` passes, even one that later fails a test. `[a][]P` is the
    /// box of this. Of a game's prefixes nothing is known.
    Prefixes(Program),
}

/// A variable with its new value, or with its rate of change.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Binding {
    /// The left-hand side.
    pub var: Var,
    /// The right-hand side.
    pub term: Term,
}

impl Binding {
    /// Binds `var` to `term`.
    pub fn new(var: &Var, term: impl Into<Term>) -> Self {
        Self { var: var.clone(), term: term.into() }
    }
}

/// One or more bindings of different variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bindings(Arc<[Binding]>);

impl Bindings {
    /// Refuses an empty list, and a variable that is bound twice.
    pub fn new(bindings: impl IntoIterator<Item = Binding>) -> Result<Self> {
        let bindings = Self(bindings.into_iter().collect());
        let mut seen = HashSet::new();
        if let Some(repeated) = bindings.iter().find(|binding| !seen.insert(binding.var.clone())) {
            return Err(Error::Repeated(repeated.var.clone()));
        }
        if bindings.is_empty() { Err(Error::Length) } else { Ok(bindings) }
    }

    /// Binds `var` alone.
    pub fn one(var: &Var, term: impl Into<Term>) -> Self {
        Self(Arc::new([Binding::new(var, term)]))
    }

    /// The left-hand sides.
    pub fn variables(&self) -> Variables {
        self.iter().map(|binding| &binding.var).collect()
    }

    /// The right-hand side of `var`.
    pub fn get(&self, var: &Var) -> Option<&Term> {
        self.iter().find(|binding| binding.var == *var).map(|binding| &binding.term)
    }

    /// The right-hand sides.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.iter().map(|binding| &binding.term)
    }
}

impl std::ops::Deref for Bindings {
    type Target = [Binding];

    fn deref(&self) -> &[Binding] {
        &self.0
    }
}

/// `{x'=f & Q}`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ode {
    /// Each evolving variable with its derivative.
    pub equations: Bindings,
    /// What holds at every instant of a run.
    pub domain: Formula,
}

impl Ode {
    /// The same equations within another domain.
    pub fn within(&self, domain: &Formula) -> Self {
        Self { equations: self.equations.clone(), domain: domain.clone() }
    }

    /// The same ODE with more equations after its own.
    pub fn extended(&self, more: &Bindings) -> Result<Self> {
        let equations = Bindings::new(self.equations.iter().chain(more.iter()).cloned())?;
        Ok(Self { equations, domain: self.domain.clone() })
    }

    /// The ODE as a program.
    pub fn program(&self) -> Program {
        Program::new(ProgramKind::Ode(self.clone()))
    }
}

impl ProgramKind {
    pub(super) fn children(&self) -> Vec<Expr> {
        match self {
            Self::Symbol(_) | Self::Any(_) => vec![],
            Self::Assign(bindings) => bindings.terms().map(Expr::from).collect(),
            Self::Test(condition) => vec![condition.into()],
            Self::Ode(ode) => {
                ode.equations.terms().map(Expr::from).chain([(&ode.domain).into()]).collect()
            }
            Self::Sequence(a, b) | Self::Choice(a, b) => vec![a.into(), b.into()],
            Self::Loop(body) | Self::Dual(body) | Self::Prefixes(body) => vec![body.into()],
        }
    }
}

impl Program {
    /// The program with this outermost operator.
    pub fn new(kind: ProgramKind) -> Self {
        let mut facts = Facts::gather(&kind, &kind.children());
        let always = |variables: Variables| (variables.clone(), variables);
        (facts.written, facts.overwritten) = match &kind {
            ProgramKind::Symbol(symbol) => {
                (Variables::all_but(symbol.footprint().unchanged()), Variables::default())
            }
            ProgramKind::Assign(bindings) => always(bindings.variables()),
            ProgramKind::Any(var) => always(Variables::from_iter([var])),
            ProgramKind::Test(_) => always(Variables::default()),
            ProgramKind::Ode(ode) => always(ode.equations.variables()),
            ProgramKind::Sequence(a, b) => {
                (a.written().union(b.written()), a.overwritten().union(b.overwritten()))
            }
            ProgramKind::Choice(a, b) => {
                (a.written().union(b.written()), a.overwritten().common(b.overwritten()))
            }
            ProgramKind::Loop(a) | ProgramKind::Prefixes(a) => {
                (a.written().clone(), Variables::default())
            }
            ProgramKind::Dual(a) => (a.written().clone(), a.overwritten().clone()),
        };
        facts.is_game = match &kind {
            ProgramKind::Symbol(symbol) => symbol.footprint().game,
            ProgramKind::Dual(_) => true,
            ProgramKind::Sequence(a, b) | ProgramKind::Choice(a, b) => a.is_game() || b.is_game(),
            ProgramKind::Loop(a) | ProgramKind::Prefixes(a) => a.is_game(),
            ProgramKind::Assign(_)
            | ProgramKind::Any(_)
            | ProgramKind::Test(_)
            | ProgramKind::Ode(_) => false,
        };
        match &kind {
            ProgramKind::Symbol(symbol) => facts.stand_for_any(symbol.footprint()),
            // An ODE reads the values that its variables start from.
            ProgramKind::Ode(_) => facts.free = facts.free.union(&facts.written),
            ProgramKind::Sequence(a, b) => facts.free = a.free_before(b.free()),
            _ => {}
        }
        if matches!(kind, ProgramKind::Assign(_) | ProgramKind::Any(_) | ProgramKind::Ode(_)) {
            facts.named = facts.named.union(&facts.written);
        }
        Self(Arc::new(Node { kind, facts }))
    }

    /// `x, y := a, b;`
    pub fn assign(bindings: Bindings) -> Self {
        Self::new(ProgramKind::Assign(bindings))
    }

    /// `?condition;`
    pub fn test(condition: &Formula) -> Self {
        Self::new(ProgramKind::Test(condition.clone()))
    }

    /// `{self}*`
    pub fn repeated(&self) -> Self {
        Self::new(ProgramKind::Loop(self.clone()))
    }

    /// `{self}^@`
    pub fn dual(&self) -> Self {
        Self::new(ProgramKind::Dual(self.clone()))
    }

    /// The program of all prefixes of this one's runs.
    pub fn prefixes(&self) -> Self {
        Self::new(ProgramKind::Prefixes(self.clone()))
    }

    /// Whether Demon may have a move: there is a dual, or a symbol for a game, outside the formulas in it.
    pub fn is_game(&self) -> bool {
        self.0.facts.is_game
    }

    /// The variables that some run may change.
    pub fn written(&self) -> &Variables {
        &self.0.facts.written
    }

    /// The variables that every run sets.
    pub(crate) fn overwritten(&self) -> &Variables {
        &self.0.facts.overwritten
    }

    /// The variables that matter before the program, if `later` matter after it.
    pub(super) fn free_before(&self, later: &Variables) -> Variables {
        self.free().union(&later.without(self.overwritten()))
    }
}
