//! Why arithmetic leaves a goal open.

use dlproof_kernel::{Binary, Formula, FormulaKind, Term, TermKind, Unary};
use std::sync::Arc;

use super::State;
use crate::syntax::{Describe, Notation};

pub(super) const INTERRUPTED: &str = "the search was interrupted";

/// Why arithmetic leaves a goal open.
#[derive(Clone, Debug)]
pub(crate) enum Failure {
    /// The goal is false in this state.
    False(State),
    /// Neither a proof nor a counterexample was found.
    GaveUp(Doubt),
    /// The time is up, or the user has cancelled.
    Interrupted,
}

/// What stands in the way of both a proof and a counterexample.
#[derive(Clone, Debug)]
pub(crate) enum Doubt {
    /// The goal fails where this denominator is zero, for some value of the quotient.
    ZeroDenominator(Term),
    /// The goal fails where this argument of `sqrt` is negative, for some value of the root.
    NegativeRadicand(Term),
    /// The goal fails where this base of a real power is not positive, for some value of the power.
    PowerBase(Term),
    /// The goal fails where this argument of `asin` or `acos` is beyond 1 or -1, for some value of the angle.
    NoAngle(Term),
    /// The goal depends on the value of this transcendental function.
    Transcendental(Term),
    /// The goal depends on this formula, which is not arithmetic.
    NotArithmetic(Formula),
    /// No useful instance of this quantified formula was found.
    NoInstance(Formula),
    /// The steps ran out.
    TooHard,
    /// The kernel refused the proof that was found, most likely for its size.
    Refused(Arc<dyn Describe>),
}

impl Doubt {
    /// For an application, one of `unknowns`, whose definition does not give its value.
    pub(crate) fn undetermined(term: &Term, unknowns: &[Term]) -> Doubt {
        if let Some(base) = unknowns.iter().find_map(|power| power_base(power, term)) {
            return Doubt::PowerBase(base.clone());
        }
        if let Some(argument) = unknowns.iter().find_map(|angle| arc_argument(angle, term)) {
            return Doubt::NoAngle(argument.clone());
        }
        match term.kind() {
            TermKind::Binary(Binary::Div, _, denominator) => {
                Doubt::ZeroDenominator(denominator.clone())
            }
            TermKind::Unary(Unary::Sqrt, radicand) => Doubt::NegativeRadicand(radicand.clone()),
            _ => Doubt::Transcendental(term.clone()),
        }
    }

    /// Whether the goal fails where one of its terms has no known value.
    pub(crate) fn is_undefined_value(&self) -> bool {
        matches!(
            self,
            Self::ZeroDenominator(_)
                | Self::NegativeRadicand(_)
                | Self::PowerBase(_)
                | Self::NoAngle(_)
        )
    }

    /// For a formula that the search could not look into.
    pub(crate) fn opaque(formula: &Formula) -> Doubt {
        match formula.kind() {
            FormulaKind::Compare(..) => Doubt::TooHard,
            _ => Doubt::NotArithmetic(formula.clone()),
        }
    }
}

/// The base of `power`, if that is a real power and `part` is it or a part of its definition.
fn power_base<'a>(power: &'a Term, part: &Term) -> Option<&'a Term> {
    let TermKind::Binary(Binary::Pow, base, exponent) = power.kind() else { return None };
    let logarithm = Unary::Ln.of(base);
    [power, &Unary::Exp.of(exponent * &logarithm), &logarithm].contains(&part).then_some(base)
}

/// The argument of `angle`, if that is an `asin` or `acos` and `part` is it or the root in its definition.
fn arc_argument<'a>(angle: &'a Term, part: &Term) -> Option<&'a Term> {
    let TermKind::Unary(Unary::Asin | Unary::Acos, a) = angle.kind() else { return None };
    [angle, &Unary::Sqrt.of(Term::from(1) - a.pow(2))].contains(&part).then_some(a)
}

impl Failure {
    /// The cause in words.
    pub(crate) fn describe(&self, notation: &dyn Notation) -> String {
        let term = |term: &Term| notation.expr(&term.into());
        let formula = |formula: &Formula| notation.expr(&formula.into());
        match self {
            Failure::False(state) => format!("the goal is false for {}", state.describe(notation)),
            Failure::Interrupted => INTERRUPTED.to_owned(),
            Failure::GaveUp(Doubt::ZeroDenominator(denominator)) => {
                format!(
                    "the denominator `{}` may be zero, and nothing is known of a quotient there",
                    term(denominator)
                )
            }
            Failure::GaveUp(Doubt::NegativeRadicand(radicand)) => {
                format!(
                    "`{}` may be negative, and nothing is known of its square root there",
                    term(radicand)
                )
            }
            Failure::GaveUp(Doubt::PowerBase(base)) => {
                format!(
                    "the base `{}` may not be positive, and nothing is known of a real power there",
                    term(base)
                )
            }
            Failure::GaveUp(Doubt::NoAngle(argument)) => {
                format!(
                    "`{}` may be outside [-1, 1], and nothing is known of `asin` and `acos` there",
                    term(argument)
                )
            }
            Failure::GaveUp(Doubt::Transcendental(application)) => {
                format!(
                    "the goal depends on the value of `{}`, of which too little is known",
                    term(application)
                )
            }
            Failure::GaveUp(Doubt::NotArithmetic(part)) => {
                format!("the goal depends on `{}`, which is not arithmetic", formula(part))
            }
            Failure::GaveUp(Doubt::NoInstance(part)) => {
                format!("no useful instance of `{}` was found; `inst` takes one", formula(part))
            }
            Failure::GaveUp(Doubt::TooHard) => {
                "arithmetic found neither a proof nor a counterexample".to_string()
            }
            Failure::GaveUp(Doubt::Refused(error)) => {
                format!("a proof was found but not accepted: {}", error.describe(notation))
            }
        }
    }
}
