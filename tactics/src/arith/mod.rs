//! Real arithmetic by certificate.
//!
//! | Part | Job |
//! |---|---|
//! | [`solver`] | The main loop |
//! | [`boolean`] | Proposes cases, and learns from their conflicts |
//! | [`conjunction`] | Decides the comparisons of one case |
//! | [`derivation`] | Records how, and replays that for the kernel |
//! | [`quantifiers`], [`congruence`], [`functions`] | Add instances of axioms that a proposed state breaks |
//! | [`state`], [`meaning`], [`refutation`] | Counterexamples, and their proofs |

mod abstraction;
mod boolean;
mod claim;
mod congruence;
mod conjunction;
mod derivation;
mod description;
mod failure;
mod functions;
mod meaning;
mod poles;
mod quantifiers;
mod refutation;
mod solver;
mod state;
#[cfg(test)]
mod tests;
mod unknowns;

use dlproof_algebra::Budget;
use dlproof_kernel::Sequent;

use crate::{Context, Goal};
pub(crate) use failure::{Failure, Obstacle};
pub(crate) use refutation::refute;
use solver::{Answer, Solver};
pub use state::State;

/// How much counted work a question is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effort {
    /// A millisecond or two, for questions that are mostly false.
    Quick,
    /// Tens of milliseconds.
    Normal,
    /// Seconds.
    Full,
}

impl Effort {
    /// The steps that a small question may take.
    pub(crate) fn steps(self) -> u64 {
        let milliseconds = match self {
            Effort::Quick => 1,
            Effort::Normal => 40,
            Effort::Full => 4000,
        };
        milliseconds * Budget::STEPS_PER_MILLISECOND
    }

    /// The allowance grows with the sequent, so that even the least effort gets to read all of it.
    fn budget(self, cx: &Context, sequent: &Sequent) -> Budget {
        let size = sequent
            .formulas()
            .map(|formula| formula.size().min(dlproof_kernel::limits::MAX_SIZE) as u64);
        cx.budget.limited(self.steps() + 30 * size.sum::<u64>())
    }
}

/// Closes a goal of real arithmetic. Modalities count as opaque propositions.
pub(crate) fn prove(cx: &Context, goal: &Goal, effort: Effort) -> Result<(), Failure> {
    let mut solver = Solver::new(cx, goal.sequent());
    match solver.solve(&effort.budget(cx, goal.sequent()))? {
        Answer::Valid
            if !solver.witnesses.is_empty()
                && goal.sequent().formulas().any(|f| f.free().is_all()) =>
        {
            prove(cx, &abstraction::hide_unbounded_readers(goal)?, effort)
        }
        Answer::Valid => Ok(solver.close(goal)?),
        Answer::Invalid(state) => Err(Failure::False(state)),
        Answer::Unknown(obstacle) => Err(Failure::GaveUp(obstacle)),
    }
}

/// A state in which the sequent is false. Only [`refute`] has the kernel confirm that.
pub(crate) fn counterexample(cx: &Context, sequent: &Sequent, effort: Effort) -> Option<State> {
    match Solver::new(cx, sequent).solve(&effort.budget(cx, sequent)) {
        Ok(Answer::Invalid(state)) => Some(state),
        _ => None,
    }
}
