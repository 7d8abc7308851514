//! What the kernel knows of real numbers, beyond what a [`Certificate`](crate::Certificate) shows.

use super::fresh;
use crate::Relation::{Eq, Ge, Gt, Le, Ne};
use crate::calculus::cosine_of_arcsine;
use crate::error::Result;
use crate::{
    Binary, Bindings, Error, Formula, Quantifier, Regularity, Term, TermKind, Unary, Var, Variables,
};

/// An axiom about real numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RealAxiom {
    /// `a = b -> (P(a) <-> P(b))`, where `P(a)` is `context` with `a` substituted for `hole`. It could be
    /// derived from the axioms of assignment, and stays for speed: arithmetic substitutes equals all the time.
    Equals {
        /// The variable that marks the places.
        hole: Var,
        /// `P(hole)`
        context: Formula,
        /// `a`
        left: Term,
        /// `b`
        right: Term,
    },
    /// What defines the term's outermost function:
    ///
    /// ```text
    /// b != 0 -> b*(a/b) = a                   a >= 0 -> sqrt(a) >= 0 & sqrt(a)^2 = a
    /// (a >= 0 -> abs(a) = a) & (a <= 0 -> abs(a) = -a)
    /// (a <= b -> min(a,b) = a) & (a >= b -> min(a,b) = b)        and the same for max
    /// a > 0 -> a^b = exp(b*ln(a))
    /// a^2 <= 1 -> asin(a) = 2*atan(a/(1 + sqrt(1 - a^2)))      a^2 <= 1 -> acos(a) = 2*atan(1) - asin(a)
    /// a = 0 -> exp(a) = 1     a = 1 -> ln(a) = 0     a = 0 -> sin(a) = 0     a = 0 -> cos(a) = 1
    /// a = 0 -> atan(a) = 0
    /// ```
    ///
    /// All else about the last five comes from [`Bindings::derivative`]. `a^b`, `asin` and `acos` are
    /// no abbreviations, which would tie their values outside their domains to other functions'.
    Definition(Term),
    /// `a <= b & \forall x (a <= x & x <= b -> continuous(e)) & e(a)*e(b) <= 0
    /// -> \exists x (a <= x & x <= b & e = 0)`, if the ends do not read `x`.
    IntermediateValue {
        /// `x`
        var: Var,
        /// `e`
        term: Term,
        /// `a`
        low: Term,
        /// `b`
        high: Term,
    },
}

impl RealAxiom {
    pub(super) fn formula(&self) -> Result<Formula> {
        match self {
            Self::Equals { hole, context, left, right } => {
                let filled = |term| context.substitute(&Bindings::one(hole, term));
                Ok(Eq.of(left, right).implies(&filled(left)?.iff(&filled(right)?)))
            }
            Self::Definition(term) => definition(term),
            Self::IntermediateValue { var, term, low, high } => {
                fresh(var, low)?;
                fresh(var, high)?;
                let (above, below) = (Le.of(low, var), Le.of(var, high));
                let continuous = Regularity::Continuous.of([term], &Variables::from_iter([var]))?;
                let throughout =
                    Quantifier::Forall.of(var, &above.and(&below).implies(&continuous));
                let at = |end| term.substitute(&Bindings::one(var, end));
                let crosses =
                    Formula::all([Le.of(low, high), throughout, Le.of(at(low)? * at(high)?, 0)]);
                Ok(crosses.implies(
                    &Quantifier::Exists.of(var, &Formula::all([above, below, Eq.of(term, 0)])),
                ))
            }
        }
    }
}

fn definition(term: &Term) -> Result<Formula> {
    let case = |condition: Formula, value: &Term| condition.implies(&Eq.of(term, value));
    Ok(match term.kind() {
        TermKind::Binary(Binary::Div, a, b) => Ne.of(b, 0).implies(&Eq.of(b * term, a)),
        TermKind::Binary(Binary::Min, a, b) => case(Le.of(a, b), a).and(&case(Ge.of(a, b), b)),
        TermKind::Binary(Binary::Max, a, b) => case(Ge.of(a, b), a).and(&case(Le.of(a, b), b)),
        TermKind::Unary(Unary::Abs, a) => case(Ge.of(a, 0), a).and(&case(Le.of(a, 0), &-a)),
        TermKind::Unary(Unary::Sqrt, a) => {
            Ge.of(a, 0).implies(&Ge.of(term, 0).and(&Eq.of(term.pow(2), a)))
        }
        TermKind::Unary(Unary::Exp | Unary::Cos, a) => case(Eq.of(a, 0), &1.into()),
        TermKind::Binary(Binary::Pow, a, b) => {
            case(Gt.of(a, 0), &Unary::Exp.of(b * Unary::Ln.of(a)))
        }
        TermKind::Unary(Unary::Asin, a) => {
            let half = Unary::Atan.of(a / (Term::from(1) + cosine_of_arcsine(a)));
            case(Le.of(a.pow(2), 1), &(Term::from(2) * half))
        }
        TermKind::Unary(Unary::Acos, a) => {
            case(Le.of(a.pow(2), 1), &(Term::from(2) * Unary::Atan.of(1) - Unary::Asin.of(a)))
        }
        TermKind::Unary(Unary::Sin | Unary::Atan, a) => case(Eq.of(a, 0), &0.into()),
        TermKind::Unary(Unary::Ln, a) => case(Eq.of(a, 1), &0.into()),
        _ => return Err(Error::Shape(term.into())),
    })
}
