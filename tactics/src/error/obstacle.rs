//! What automation could not prove, why it had to, and what it tried.

use super::arithmetic::Failure;
use super::duty::Duty;
use super::method::Method;
use super::state::State;
use crate::syntax::{Describe, Notation};
use dlproof_kernel::{Program, Sequent};
use std::sync::Arc;

/// A goal at which automation stopped.
#[derive(Clone, Debug)]
pub struct Obstacle {
    sequent: Sequent,
    pub(super) cause: Cause,
    /// Why the goal came up, innermost first.
    pub(super) duties: Vec<Duty>,
    /// Whether the goal that automation was given is false if this one is.
    pub(super) essential: bool,
    /// Whether the time ran out before the search had a way past it.
    pub(crate) is_interrupted: bool,
    tried: Vec<Method>,
    pub(super) untried: Vec<Sequent>,
}

#[derive(Clone, Debug)]
pub(crate) enum Cause {
    Arithmetic(Failure),
    /// The oracle's reason for not vouching, after `arith` gave up.
    Oracle(Failure, String),
    /// No method applies; this says what would help.
    NoMethod(&'static str),
    /// The steps or the time ran out at this goal.
    Unfinished,
    /// A rule failed.
    Other(Arc<dyn Describe>),
}

impl Obstacle {
    pub(crate) fn new(sequent: &Sequent, cause: Cause) -> Self {
        let (duties, tried, untried, is_interrupted) = Default::default();
        Self {
            sequent: sequent.clone(),
            cause,
            duties,
            essential: true,
            is_interrupted,
            tried,
            untried,
        }
    }

    /// The goal.
    pub fn sequent(&self) -> &Sequent {
        &self.sequent
    }

    /// The branches of choices that lead to the goal, in their order.
    #[doc(hidden)]
    pub fn branches(&self) -> impl Iterator<Item = &Program> {
        self.duties.iter().rev().filter_map(|duty| match duty {
            Duty::Branch(_, branch) => Some(branch),
            _ => None,
        })
    }

    /// The methods that failed on this goal, and then on those that it came from.
    #[doc(hidden)]
    pub fn tried(&self) -> &[Method] {
        &self.tried
    }

    /// The other goals of the same argument, which the search did not get to.
    #[doc(hidden)]
    pub fn untried(&self) -> &[Sequent] {
        &self.untried
    }

    pub(crate) fn add_tried(&mut self, methods: &[Method]) {
        for method in methods {
            if !self.tried.contains(method) {
                self.tried.push(method.clone());
            }
        }
    }

    /// A state in which the goal is false, if one was found.
    pub(crate) fn state(&self) -> Option<&State> {
        match &self.cause {
            Cause::Arithmetic(Failure::False(state)) => Some(state),
            _ => None,
        }
    }

    /// The same with another state in which the goal is false.
    pub(crate) fn with_state(&self, state: State) -> Self {
        Self { cause: Cause::Arithmetic(Failure::False(state)), ..self.clone() }
    }

    /// What had to be shown here, and what went wrong.
    pub fn describe(&self, notation: &dyn Notation) -> String {
        let (mut duties, mut outer) = (String::new(), None);
        for duty in self.duties.iter().rev() {
            duties += &duty.clause(outer.replace(duty), self.state().is_some(), notation);
        }
        let cause = match &self.cause {
            Cause::Arithmetic(Failure::False(state)) if self.duties.iter().any(Duty::forgets) => {
                format!(
                    "for example at {}, a state that need not be reachable",
                    state.describe(notation)
                )
            }
            Cause::Arithmetic(Failure::False(state))
                if self.branches().count() < self.duties.len() =>
            {
                format!("for example at {}", state.describe(notation))
            }
            Cause::Arithmetic(failure) => failure.describe(notation),
            Cause::Oracle(failure, reason) => format!("{}; {reason}", failure.describe(notation)),
            Cause::NoMethod(advice) => (*advice).to_owned(),
            Cause::Unfinished if self.is_interrupted => "the search was stopped here".to_owned(),
            Cause::Unfinished => "the search used up its steps here".to_owned(),
            Cause::Other(error) => error.describe(notation),
        };
        let advice = self.duties.iter().find_map(|duty| duty.advice(notation));
        let parts = [Some(duties).filter(|text| !text.is_empty()), Some(cause), advice];
        Vec::from_iter(parts.into_iter().flatten()).join("; ")
    }
}
