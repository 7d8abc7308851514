//! Invariants that keep the solutions of a polynomial differential equation out of a set.
//!
//! A problem is first brought to a `normal` form. The `planner` then gathers `knowledge`, one cut at a time,
//! from ever dearer sources: the `pool` of the problem's own polynomials, `ramps` along a clock,
//! `darboux` polynomials and first integrals, `faces` that a
//! `simulation` suggests, and `barrier` certificates. The `judge` confirms each cut, and `trim` keeps
//! those that are needed.

mod barrier;
mod bilinear;
mod cofactors;
mod darboux;
mod faces;
mod field;
mod integrals;
mod judge;
mod knowledge;
mod normal;
mod osculation;
mod planner;
mod pool;
mod preparation;
mod ramps;
mod simulation;
mod span;
mod subsystem;
mod trim;
mod units;

pub(crate) use barrier::{is_solvable, rounded};
pub use darboux::{Darboux, LogarithmicIntegral};
pub use field::VectorField;
pub(crate) use knowledge::solve;

use crate::{Budget, Constraint, Polynomial, Signs, Stop, Var};

/// The claim that no solution goes from `initial` to an unsafe state within `domain`.
#[derive(Clone, Debug)]
pub struct Safety {
    /// The differential equation. It has a rate for every variable that occurs here.
    pub field: VectorField,
    /// A conjunction that holds at the start.
    pub initial: Vec<Constraint>,
    /// A conjunction that holds throughout.
    pub domain: Vec<Constraint>,
    /// The unsafe states, as a disjunction of conjunctions.
    pub unsafe_cases: Vec<Vec<Constraint>>,
    /// Polynomials whose signs may be invariant.
    pub hints: Vec<Polynomial>,
    /// Variables of which the oracle knows more than it is told, so that they cannot be shifted or scaled.
    pub rigid: Vec<Var>,
}

/// A conjunction that holds at the start, and that stays true within the domain and earlier cuts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cut {
    /// Polynomials that are `> 0`, `>= 0`, `= 0` or `!= 0`.
    pub claim: Vec<Constraint>,
    /// Why it stays true.
    pub reason: Reason,
}

/// Why a [`Cut`] stays true.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The claim is about one polynomial `p`, and this is a cofactor `c` such that `p' - c * p` is
    /// 0, or for an inequality is not negative.
    Darboux(Polynomial),
    /// The claim is inequalities, and where one polynomial is 0 and none is negative, it rises.
    Barrier,
}

/// What a search for cuts comes to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Plan {
    /// These, in order, exclude every unsafe case together with the domain.
    Cuts(Vec<Cut>),
    /// A numerical run from the start is clearly unsafe.
    Unsafe,
    /// No source of invariants had enough.
    Unknown,
}

/// Tries to prove that a conjunction has no solution.
pub type Oracle<'a> = dyn FnMut(&[Constraint], &Budget) -> Result<bool, Stop> + 'a;

impl Cut {
    /// The conjunctions that must have no solution within the domain and the earlier cuts.
    pub fn obligations(&self, field: &VectorField) -> Vec<Vec<Constraint>> {
        let obligation = |own: &Constraint| {
            let rate = field.derivative(&own.polynomial);
            match &self.reason {
                Reason::Darboux(cofactor) => {
                    let is_inequality =
                        own.signs == Signs::POSITIVE || own.signs == Signs::NONNEGATIVE;
                    let signs = if is_inequality { Signs::NEGATIVE } else { Signs::NONZERO };
                    vec![Constraint { polynomial: rate - cofactor * &own.polynomial, signs }]
                }
                Reason::Barrier => {
                    let on_face = |other: &Constraint| Constraint {
                        polynomial: other.polynomial.clone(),
                        signs: if other == own { Signs::ZERO } else { Signs::NONNEGATIVE },
                    };
                    let falls = Constraint { polynomial: rate, signs: Signs::NONPOSITIVE };
                    self.claim.iter().map(on_face).chain([falls]).collect()
                }
            }
        };
        self.claim.iter().map(obligation).collect()
    }
}
