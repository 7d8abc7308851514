//! Names for the state before a program, about which what is known then stays known.

use crate::error::Result;
use crate::ode::steps::{by_equals, old};
use crate::syntax::atoms::numeral;
use crate::syntax::{Shape, nodes};
use crate::{Context, Goal};
use dlproof_algebra::Rational;
use dlproof_kernel::Relation::{Eq, Ge, Gt, Le, Lt};
use dlproof_kernel::{
    Binding, Bindings, Expr, Formula, FormulaKind, Rewriter, Term, TermKind, Var, Variables,
};

/// Small enough for most models, and for nearly all.
pub(super) const SMALL: i64 = 1_000;
pub(super) const TINY: i64 = 1_000_000_000;

/// The numeral `1/denominator`.
pub(super) fn fraction(denominator: i64) -> Term {
    numeral(&Rational::new(1, denominator))
}

/// Only so many positive constants are multiplied with each other.
const MAX_POSITIVE: usize = 5;

/// For each of some variables, a constant with its present value.
pub(super) struct Start {
    /// The goal with their definitions, and with a copy of each hypothesis that speaks of the constants.
    pub(super) goal: Goal,
    values: Vec<Binding>,
    /// Those of the values that are new variables.
    names: Vec<Binding>,
    changing: Variables,
}

impl Start {
    pub(super) fn new(
        cx: &Context,
        goal: &Goal,
        variables: &[Var],
        changing: &Variables,
    ) -> Result<Self> {
        let flat = goal.flatten_hypotheses()?;
        let (mut goal, mut values, mut names) = (flat.clone(), Vec::new(), Vec::new());
        let mut equations = Vec::new();
        for var in variables {
            let stated = flat.hypotheses().iter().find_map(|fact| {
                let FormulaKind::Compare(Eq, a, b) = fact.kind() else { return None };
                let value = [(a, b), (b, a)].into_iter().find(|(it, _)| **it == Term::from(var))?.1;
                (!value.free().meets(changing)).then(|| (value.clone(), fact.clone()))
            });
            let (value, equation) = match stated {
                Some(stated) => stated,
                None => {
                    let name = cx.names(goal.sequent()).fresh(var.as_str());
                    goal = goal.define(&name, &var.into())?;
                    names.push(Binding::new(&name, old(var)));
                    (Term::from(&name), Eq.of(&name, var))
                }
            };
            values.push(Binding::new(var, value));
            equations.push(equation);
        }
        let mut start = Self { goal, values, names, changing: changing.clone() };
        for fact in flat.hypotheses() {
            if !equations.contains(fact)
                && !fact.has_modality()
                && fact.free().meets(changing)
                && let Ok(then) =
                    Bindings::new(start.values.clone()).and_then(|it| fact.substitute(&it))
                && !then.free().meets(changing)
            {
                let [show, known] = start.goal.have(&then)?;
                by_equals(&show, fact, &start.values)?;
                start.goal = known;
            }
        }
        Ok(start)
    }

    /// The value that `term` has at the start.
    pub(super) fn value(&self, term: &Term) -> Result<Term> {
        Ok(Bindings::new(self.values.clone())
            .map_or(Ok(term.clone()), |it| term.substitute(&it))?)
    }

    /// Whether `fact` is one of the equations that give the values.
    pub(super) fn defines(&self, fact: &Formula) -> bool {
        self.values
            .iter()
            .any(|it| [Eq.of(&it.var, &it.term), Eq.of(&it.term, &it.var)].contains(fact))
    }

    /// What a script has to write for the new names.
    pub(super) fn as_written(&self) -> impl Rewriter {
        Written(&self.names)
    }

    /// Comparisons of each variable with its start.
    pub(super) fn monotonicities(&self) -> impl Iterator<Item = Formula> {
        self.values.iter().flat_map(|it| [Ge, Le].map(|relation| relation.of(&it.var, &it.term)))
    }

    /// Constants that the hypotheses show to be positive, and small multiples of them and of their products.
    pub(super) fn scales(&self) -> Vec<Term> {
        let slack = |fact: &Formula| match fact.kind() {
            FormulaKind::Compare(Gt, a, b) | FormulaKind::Compare(Lt, b, a) => {
                Some(if b.is(0) { a.clone() } else { a - b })
            }
            _ => None,
        };
        let mut positive = Vec::new();
        for term in self.goal.hypotheses().iter().filter_map(slack) {
            if !term.free().meets(&self.changing) && !is_numeric(&term) && !positive.contains(&term)
            {
                positive.push(term);
            }
        }
        positive.truncate(MAX_POSITIVE);
        let pairs = positive
            .iter()
            .enumerate()
            .flat_map(|(index, a)| positive[index..].iter().map(move |b| a * b));
        let small = positive.iter().cloned().chain(pairs).map(|it| it / SMALL);
        positive.iter().cloned().chain(small).collect()
    }
}

fn is_numeric(term: &Term) -> bool {
    term.free().is_empty()
        && !nodes(term).any(
            |node| matches!(node, Expr::Term(part) if matches!(part.kind(), TermKind::Apply(..))),
        )
}

struct Written<'a>(&'a [Binding]);

impl Rewriter for Written<'_> {
    fn term(&mut self, term: &Term) -> std::result::Result<Term, dlproof_kernel::Error> {
        match self.0.iter().find(|name| Term::from(&name.var) == *term) {
            Some(name) => Ok(name.term.clone()),
            None => term.map(self),
        }
    }
}
