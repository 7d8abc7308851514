//! Derivatives of terms, and the conditions under which terms are smooth or continuous.

use crate::error::Result;
use crate::limits::{affordable, guarded};
use crate::{Binary, Bindings, Error, Expr, Formula, Relation, Term, TermKind, Unary, Variables};
use std::collections::HashSet;

/// How well a term must behave as some variables change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Regularity {
    /// Infinitely differentiable near the state. The condition for it is open.
    Smooth,
    /// Continuous along any path on which the condition holds throughout.
    Continuous,
}

impl Regularity {
    /// The condition under which all `terms` are this regular in the variables `changing`.
    ///
    /// An operation is exempt only if no argument changes: `x/b` needs `b != 0` even for a constant
    /// `b`, since `x/0` may be any function of `x`.
    pub fn of<'a>(
        self,
        terms: impl IntoIterator<Item = &'a Term>,
        changing: &Variables,
    ) -> Result<Formula> {
        let mut conditions = Vec::new();
        let (mut seen, mut asked) = (HashSet::new(), HashSet::new());
        let mut pending: Vec<Expr> = terms.into_iter().map(Expr::from).collect();
        while let Some(expr) = pending.pop() {
            if let Expr::Term(term) = &expr
                && term.free().meets(changing)
                && seen.insert(term.clone())
            {
                conditions
                    .extend(self.at_top(term)?.filter(|condition| asked.insert(condition.clone())));
                pending.extend(expr.children());
            }
        }
        Ok(Formula::all(conditions.into_iter().rev()))
    }

    fn at_top(self, term: &Term) -> Result<Option<Formula>> {
        let smooth = self == Self::Smooth;
        Ok(match term.kind() {
            TermKind::Apply(..) => return Err(Error::Irregular(term.clone())),
            TermKind::Unary(Unary::Abs, _) | TermKind::Binary(Binary::Min | Binary::Max, ..)
                if smooth =>
            {
                return Err(Error::Irregular(term.clone()));
            }
            TermKind::Unary(Unary::Sqrt, a) if !smooth => Some(Relation::Ge.of(a, 0)),
            TermKind::Unary(Unary::Sqrt | Unary::Ln, a) | TermKind::Binary(Binary::Pow, a, _) => {
                Some(Relation::Gt.of(a, 0))
            }
            TermKind::Unary(Unary::Asin | Unary::Acos, a) => {
                Some(if smooth { Relation::Lt } else { Relation::Le }.of(a.pow(2), 1))
            }
            TermKind::Binary(Binary::Div, _, b)
                if matches!(b.kind(), TermKind::Number(_)) && !b.is(0) =>
            {
                None
            }
            TermKind::Binary(Binary::Div, _, b) => Some(Relation::Ne.of(b, 0)),
            _ => None,
        })
    }
}

impl Bindings {
    /// The rate at which `term` changes along these equations, wherever it is [`Regularity::Smooth`].
    pub fn derivative(&self, term: &Term) -> Result<Term> {
        affordable([term.size()], self.len())?;
        guarded(term, || self.rate(term, &self.variables()))
    }

    fn rate(&self, term: &Term, changing: &Variables) -> Result<Term> {
        let d = |operand| self.rate(operand, changing);
        Ok(match term.kind() {
            _ if !term.free().meets(changing) => 0.into(),
            TermKind::Var(var) => self.get(var).cloned().unwrap_or(0.into()),
            TermKind::Unary(Unary::Neg, a) => minus(0.into(), d(a)?),
            TermKind::Unary(Unary::Sqrt, a) => d(a)? / (Term::from(2) * term),
            TermKind::Unary(Unary::Exp, a) => times(term.clone(), d(a)?),
            TermKind::Unary(Unary::Ln, a) => d(a)? / a,
            TermKind::Unary(Unary::Sin, a) => times(Unary::Cos.of(a), d(a)?),
            TermKind::Unary(Unary::Cos, a) => times(-Unary::Sin.of(a), d(a)?),
            TermKind::Unary(Unary::Atan, a) => d(a)? / (Term::from(1) + a.pow(2)),
            TermKind::Unary(Unary::Asin, a) => d(a)? / cosine_of_arcsine(a),
            TermKind::Unary(Unary::Acos, a) => -(d(a)? / cosine_of_arcsine(a)),
            TermKind::Binary(Binary::Pow, a, b) => {
                let by_base = times(b.clone(), times(term / a, d(a)?));
                plus(by_base, times(term * Unary::Ln.of(a), d(b)?))
            }
            TermKind::Binary(Binary::Add, a, b) => plus(d(a)?, d(b)?),
            TermKind::Binary(Binary::Sub, a, b) => minus(d(a)?, d(b)?),
            TermKind::Binary(Binary::Mul, a, b) => {
                plus(times(d(a)?, b.clone()), times(a.clone(), d(b)?))
            }
            TermKind::Binary(Binary::Div, a, b) if !b.free().meets(changing) => d(a)? / b,
            TermKind::Binary(Binary::Div, a, b) => {
                minus(times(d(a)?, b.clone()), times(a.clone(), d(b)?)) / b.pow(2)
            }
            TermKind::Power(_, 0) => 0.into(),
            TermKind::Power(a, 2) => times(Term::from(2) * a, d(a)?),
            TermKind::Power(a, n) => times(Term::from(i64::from(*n)) * a.pow(n - 1), d(a)?),
            _ => return Err(Error::Irregular(term.clone())),
        })
    }
}

pub(crate) fn cosine_of_arcsine(a: &Term) -> Term {
    Unary::Sqrt.of(Term::from(1) - a.pow(2))
}

// These leave out zeros and ones, so that users can read the derivatives in their goals.

fn plus(a: Term, b: Term) -> Term {
    match (a.is(0), b.is(0)) {
        (true, _) => b,
        (_, true) => a,
        _ => a + b,
    }
}

fn minus(a: Term, b: Term) -> Term {
    match (a.is(0), b.is(0)) {
        (_, true) => a,
        (true, _) => -b,
        _ => a - b,
    }
}

fn times(a: Term, b: Term) -> Term {
    match (a.is(0) || b.is(1), b.is(0) || a.is(1)) {
        (true, _) => a,
        (_, true) => b,
        _ => a * b,
    }
}
