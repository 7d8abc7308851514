//! Invariants of a loop whose body has tests, assignments and polynomial differential equations.
//!
//! The body becomes an `automaton`, whose `runs` show the sizes of things. An invariant is then a set of
//! `levels` of `templates`, raised by counterexamples, or a `barrier` for all flows and jumps together.
//! Nothing here is confirmed but by sampling: the caller proves it.

mod automaton;
mod barrier;
mod conditions;
mod levels;
mod paths;
mod runs;
mod search;
mod templates;
mod variables;

pub use search::LoopSearch;

use crate::{Constraint, Cut, Polynomial, Rational, Var, VectorField};

/// A program without loops.
#[derive(Clone, Debug)]
pub enum Action {
    /// Goes on if one of the conjunctions holds.
    Test(Vec<Vec<Constraint>>),
    /// Assigns simultaneously.
    Assign(Vec<(Var, Polynomial)>),
    /// Assigns any value.
    Any(Var),
    /// Follows the field within the conjunction.
    Evolve(VectorField, Vec<Constraint>),
    /// One after another.
    Sequence(Vec<Action>),
    /// One of them.
    Choice(Vec<Action>),
}

/// The claim that no number of rounds leads from an initial to an unsafe state.
#[derive(Clone, Debug)]
pub struct LoopSafety {
    /// The number of variables. Each field has a rate for all of them.
    pub dimension: usize,
    /// The initial states, as a disjunction of conjunctions.
    pub initial_cases: Vec<Vec<Constraint>>,
    /// The unsafe ones.
    pub unsafe_cases: Vec<Vec<Constraint>>,
    /// One round.
    pub body: Action,
    /// The variables whose values between rounds may matter.
    pub read: Vec<Var>,
}

/// What an invariant may look like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// For each mode, bounds on the variables and on the polynomials that the problem states.
    Box,
    /// Also on what the modes conserve or shrink, and bounds that move with a clock.
    Levels,
    /// The same, with less room to spare.
    NarrowLevels,
    /// One polynomial of this degree, whose sign holds at all times.
    Common(u32),
    /// A quadratic one for each mode, and one for each flow that has this degree in the clocks.
    Timed(u32),
}

/// What holds between rounds while some variables have certain values.
#[derive(Clone, Debug)]
pub struct ModeInvariant {
    /// Those values.
    pub mode: Vec<(Var, Rational)>,
    /// A conjunction.
    pub claims: Vec<Constraint>,
}

/// A set that seems to hold the initial states, to be kept by each round, and to be safe.
#[derive(Clone, Debug)]
pub struct LoopInvariant {
    /// Its parts. The loop is in no other modes.
    pub modes: Vec<ModeInvariant>,
    /// Chains of cuts, each of which serves some of the body's flows.
    pub chains: Vec<Vec<Cut>>,
}

impl Action {
    /// This action and all within it.
    fn parts(&self) -> Vec<&Action> {
        let inner = match self {
            Action::Sequence(parts) | Action::Choice(parts) => &parts[..],
            _ => &[],
        };
        std::iter::once(self).chain(inner.iter().flat_map(Action::parts)).collect()
    }
}
