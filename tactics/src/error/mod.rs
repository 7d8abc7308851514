//! Why a tactic fails: the error, the goals at which automation stopped, and the states in which they are false.

mod arithmetic;
mod description;
mod duty;
mod meaning;
mod method;
mod obstacle;
mod state;

pub(crate) use arithmetic::{Doubt, Failure};
pub(crate) use duty::{Duty, Part};
pub(crate) use meaning::{Entry, add_entry};
pub use method::{Method, Origin};
pub(crate) use obstacle::Cause;
pub use obstacle::Obstacle;
pub use state::State;
pub(crate) use state::{is_root, polynomial_in, quantities};

use crate::syntax::{Describe, Notation};
use dlproof_algebra::Stop;
use dlproof_kernel::{self as kernel, Expr, Formula, Sequent};
use std::fmt;
use std::sync::Arc;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Why a tactic fails.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// The goal has no formula of this shape, or none where the tactic was told to look.
    NoMatch(&'static str),
    /// The kernel refuses a step, mostly for a side condition.
    Kernel(kernel::Error),
    /// The arguments do not fit the tactic, for this reason.
    Arguments(&'static str),
    /// The rule cannot handle this expression, for this reason.
    Unfit(Expr, &'static str),
    /// A side condition of the rule could not be shown.
    SideCondition(Formula),
    /// A condition could not be shown, and the clause says what it is needed for.
    Needs(Formula, &'static str),
    /// There are more or fewer branches than goals.
    Branches {
        /// How many goals there are.
        goals: usize,
        /// How many branches there are.
        tactics: usize,
    },
    /// No goal has a branch's label.
    NoLabel {
        /// The branch's label.
        label: String,
        /// The labels that the goals have.
        labels: Vec<String>,
    },
    /// There is no goal with that number.
    NoGoal,
    /// These goals remain where none should.
    Unfinished(Vec<Sequent>),
    /// Automation stopped at these goals.
    Unproved(Vec<Obstacle>),
    /// A search has used up its steps.
    Exhausted,
    /// The time is up, or the user has cancelled. No combinator recovers from this.
    Interrupted,
}

/// What a failure tells, from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Detail {
    Nothing,
    /// Where the search ran out.
    Place,
    /// Why a rule does not apply.
    Rule,
    /// Why a goal is open.
    Goal,
}

impl Error {
    /// Whether the whole search must end, instead of trying something else.
    pub fn is_interruption(&self) -> bool {
        match self {
            Self::Unproved(obstacles) => obstacles.iter().any(|obstacle| obstacle.is_interrupted),
            _ => matches!(self, Self::Interrupted),
        }
    }

    /// Changes each obstacle.
    pub(crate) fn each(mut self, change: impl FnMut(&mut Obstacle)) -> Self {
        if let Self::Unproved(obstacles) = &mut self {
            obstacles.iter_mut().for_each(change);
        }
        self
    }

    /// Records why the goal came up. Unless that was a branch, a false goal then only means that the
    /// argument was the wrong one.
    pub(crate) fn during(self, duty: Duty) -> Self {
        self.each(|obstacle| {
            obstacle.essential &= matches!(duty, Duty::Branch(..));
            obstacle.duties.push(duty.clone());
        })
    }

    /// The failure to show `condition`, told by the `purpose` that it serves.
    pub(crate) fn into_need(self, condition: &Formula, purpose: &'static str) -> Self {
        if self.is_interruption() {
            Self::Interrupted
        } else {
            Self::Needs(condition.clone(), purpose)
        }
    }

    /// The failure of a goal that is stronger than the one that was asked for.
    pub(crate) fn inessential(self) -> Self {
        self.each(|obstacle| obstacle.essential = false)
    }

    /// Records the goals that were to come after the one that failed.
    pub(crate) fn before<'a>(mut self, goals: impl IntoIterator<Item = &'a Sequent>) -> Self {
        if let Self::Unproved(obstacles) = &mut self
            && let Some(last) = obstacles.last_mut()
        {
            last.untried.extend(goals.into_iter().cloned());
        }
        self
    }

    /// How much the failure says.
    pub(crate) fn detail(&self) -> Detail {
        match self {
            Self::NoMatch(_) | Self::Exhausted | Self::Interrupted => Detail::Nothing,
            Self::Unproved(obstacles) => match obstacles.first().map(|obstacle| &obstacle.cause) {
                Some(Cause::Unfinished) => Detail::Place,
                Some(Cause::Other(_)) => Detail::Rule,
                _ => Detail::Goal,
            },
            _ => Detail::Rule,
        }
    }

    /// Whether trying another method is pointless, since the goal is false or the time is up.
    pub(crate) fn is_final(&self) -> bool {
        match self {
            Self::Unproved(obstacles) => {
                obstacles.iter().any(|o| o.is_interrupted || (o.essential && o.state().is_some()))
            }
            _ => self.is_interruption(),
        }
    }

    /// Whether some goal was found false, as opposed to too hard.
    pub(crate) fn has_counterexample(&self) -> bool {
        matches!(self, Self::Unproved(obstacles) if obstacles.iter().any(|obstacle| obstacle.state().is_some()))
    }

    /// The cause in words, with the expressions involved.
    pub fn describe(&self, notation: &dyn Notation) -> String {
        let show = |expr: &Expr| notation.expr(expr);
        match self {
            Self::Kernel(kernel::Error::NotFresh(var, expr)) if expr.free().is_all() => {
                format!(
                    "`{var}` is not fresh: a symbol in `{}` may read every variable",
                    show(expr)
                )
            }
            Self::Kernel(kernel::Error::NotFresh(var, expr)) => {
                format!("`{var}` is not fresh: `{}` depends on it", show(expr))
            }
            Self::Kernel(kernel::Error::Clash(Some(var), binder)) => {
                format!("the substitution clashes: `{}` binds `{var}`", show(binder))
            }
            Self::Kernel(kernel::Error::Clash(None, binder)) => {
                format!("the substitution clashes: `{}` may use every variable", show(binder))
            }
            Self::Kernel(kernel::Error::Irregular(term)) => {
                format!("`{}` may have no derivative or may jump", show(&term.into()))
            }
            Self::Kernel(kernel::Error::Nonlinear(term)) => {
                format!(
                    "`{}` is not linear in the ghost, whose solution may then end early",
                    show(&term.into())
                )
            }
            Self::Kernel(kernel::Error::Shape(expr)) => {
                format!("the rule does not apply to `{}`", show(expr))
            }
            Self::Kernel(kernel::Error::Game(game)) => format!(
                "`{}` is a game, and this holds of programs only: a player may need another strategy for each \
                 goal, or have none at all",
                show(&game.into())
            ),
            Self::Kernel(kernel::Error::Footprint(symbol, var)) => {
                let (promise, breach) = match symbol.footprint().keeps.contains(var) {
                    true => ("keeps", "write"),
                    false => ("is without", "use"),
                };
                format!(
                    "`{symbol}` {promise} `{var}`, but what stands for it here may {breach} `{var}`"
                )
            }
            Self::Unfit(expr, reason) => format!("`{}` {reason}", show(expr)),
            Self::SideCondition(condition) => {
                format!("could not show that `{}`", show(&condition.into()))
            }
            Self::Needs(condition, purpose) => {
                format!("could not show that `{}`, {purpose}", show(&condition.into()))
            }
            Self::Unproved(obstacles) => obstacles
                .iter()
                .map(|obstacle| obstacle.describe(notation))
                .collect::<Vec<_>>()
                .join("\n"),
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NoMatch(shape) => write!(f, "the rule needs {shape}, and finds none"),
            Self::Kernel(error) => error.fmt(f),
            Self::Arguments(reason) => f.write_str(reason),
            Self::Unfit(_, reason) => write!(f, "an expression {reason}"),
            Self::SideCondition(_) => f.write_str("a side condition could not be shown"),
            Self::Needs(_, purpose) => write!(f, "could not show a condition, {purpose}"),
            Self::Branches { goals, tactics } => {
                write!(f, "the number of goals is {goals}, and of branches {tactics}")
            }
            Self::NoLabel { label, labels } if labels.is_empty() => {
                write!(f, "no goal is labelled `{label}`: these goals have no labels")
            }
            Self::NoLabel { label, labels } => {
                write!(f, "no goal is labelled `{label}`: the labels are `{}`", labels.join("`, `"))
            }
            Self::Unproved(_) => f.write_str("no proof was found"),
            Self::NoGoal => f.write_str("there is no such goal"),
            Self::Unfinished(goals) if goals.len() == 1 => f.write_str("a goal remains"),
            Self::Unfinished(goals) => write!(f, "{} goals remain", goals.len()),
            Self::Exhausted => f.write_str("the tactic did not end within its allowance of steps"),
            Self::Interrupted => f.write_str(arithmetic::INTERRUPTED),
        }
    }
}

impl std::error::Error for Error {}

impl From<kernel::Error> for Error {
    fn from(error: kernel::Error) -> Self {
        Self::Kernel(error)
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Exhausted => Self::Exhausted,
            Stop::Interrupted => Self::Interrupted,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        match error {
            Error::Interrupted => Failure::Interrupted,
            Error::Exhausted => Failure::GaveUp(Doubt::TooHard),
            error => Failure::GaveUp(Doubt::Refused(Arc::new(error))),
        }
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Failure {
        Error::from(stop).into()
    }
}

impl Describe for Error {
    fn describe(&self, notation: &dyn Notation) -> String {
        Error::describe(self, notation)
    }
}

/// Turns an attempt that fails into `None`, unless the search is interrupted.
pub(crate) fn attempt<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(error) if error.is_interruption() => Err(Error::Interrupted),
        Err(_) => Ok(None),
    }
}
