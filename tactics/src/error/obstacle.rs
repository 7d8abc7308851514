//! What automation could not prove, and why it had to.

use crate::error::{Failure, State};
use crate::syntax::{Describe, Notation};
use dlproof_kernel::{Formula, Sequent};
use std::sync::Arc;

/// A goal at which automation stopped.
#[derive(Clone, Debug)]
pub struct Obstacle {
    sequent: Sequent,
    pub(crate) cause: Cause,
    /// Why the goal came up, innermost first.
    pub(super) duties: Vec<Duty>,
    /// Whether the goal that automation was given is false if this one is.
    pub(crate) essential: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Cause {
    Arithmetic(Failure),
    /// The oracle's reason for not vouching, after `arith` gave up.
    Oracle(Failure, String),
    /// No method applies; this says what would help.
    NoMethod(&'static str),
    /// A rule failed, or the search ran out of steps.
    Other(Arc<dyn Describe>),
}

/// A step of an argument, as an engineer would name it.
#[derive(Clone, Debug)]
pub(crate) enum Duty {
    Initially(Formula),
    Preserved(Formula),
    Suffices(Formula),
    /// A branch of a choice, from zero.
    Branch(usize),
    AlongOde(Formula),
    AfterOde,
}

impl Obstacle {
    pub(crate) fn new(sequent: &Sequent, cause: Cause) -> Self {
        Self { sequent: sequent.clone(), cause, duties: vec![], essential: true }
    }

    /// The goal.
    pub fn sequent(&self) -> &Sequent {
        &self.sequent
    }

    /// A state in which the goal is false, if one was found.
    pub(crate) fn state(&self) -> Option<&State> {
        match &self.cause {
            Cause::Arithmetic(Failure::False(state)) => Some(state),
            _ => None,
        }
    }

    /// What had to be shown here, and what went wrong.
    pub fn describe(&self, notation: &dyn Notation) -> String {
        let show = |formula: &Formula| notation.expr(&formula.into());
        let mut clauses: Vec<String> = Vec::new();
        let mut previous = None;
        for duty in self.duties.iter().rev() {
            let verb = |false_: &'static str, unknown: &'static str| {
                if self.state().is_some() { false_ } else { unknown }
            };
            clauses.push(match duty {
                Duty::Initially(j) => format!(
                    "the invariant `{}` {} initially",
                    show(j),
                    verb("does not hold", "may not hold")
                ),
                Duty::Preserved(j) => format!(
                    "the invariant `{}` {} preserved",
                    show(j),
                    verb("is not", "may not be")
                ),
                Duty::Suffices(j) => format!(
                    "the invariant `{}` {} the postcondition",
                    show(j),
                    verb("does not imply", "may not imply")
                ),
                Duty::AlongOde(c) => {
                    format!("`{}` could not be shown to hold along the ODE", show(c))
                }
                Duty::AfterOde => "what is known along the ODE is not enough after it".to_owned(),
                Duty::Branch(index) => match previous {
                    Some(&Duty::Preserved(_)) => format!("by the {} branch", ordinal(*index)),
                    Some(&Duty::Branch(_)) => format!("and then the {} branch", ordinal(*index)),
                    _ => format!("in the {} branch", ordinal(*index)),
                },
            });
            previous = Some(duty);
        }
        let mut text = String::new();
        for (clause, duty) in clauses.iter().zip(self.duties.iter().rev()) {
            text += if text.is_empty() {
                ""
            } else if matches!(duty, Duty::Branch(_)) {
                " "
            } else {
                ": "
            };
            text += clause;
        }
        let cause = match &self.cause {
            Cause::Arithmetic(Failure::False(state))
                if self.duties.iter().any(|duty| !matches!(duty, Duty::Branch(_))) =>
            {
                format!("for example at {}", state.describe(notation))
            }
            Cause::Arithmetic(failure) => failure.describe(notation),
            Cause::Oracle(failure, reason) => format!("{}; {reason}", failure.describe(notation)),
            Cause::NoMethod(advice) => (*advice).to_owned(),
            Cause::Other(error) => error.describe(notation),
        };
        if text.is_empty() { cause } else { format!("{text}; {cause}") }
    }
}

fn ordinal(index: usize) -> String {
    const WORDS: [&str; 9] =
        ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"];
    let number = index + 1;
    let suffix = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    WORDS.get(index).map_or_else(|| format!("{number}{suffix}"), |word| (*word).to_owned())
}
