//! Real arithmetic by certificate.
//!
//! | Part | Job |
//! |---|---|
//! | [`leaves`] | What the later layers call |
//! | [`solver`], [`cases`] | What is known so far, and the main loop |
//! | [`boolean`] | Proposes cases, and learns from their conflicts |
//! | [`conjunction`] | Decides the comparisons of one case |
//! | [`derivation`] | Records how, and replays that for the kernel |
//! | [`quantifiers`], [`congruence`], [`functions`] | Add instances of axioms that a proposed state breaks |
//! | [`state`], [`refutation`] | Counterexamples, and their proofs |

mod abstraction;
mod boolean;
mod cases;
mod claim;
mod congruence;
mod conjunction;
mod derivation;
mod functions;
mod leaves;
mod poles;
mod quantifiers;
mod refutation;
mod solver;
mod state;
#[cfg(test)]
mod tests;
mod unknowns;

use dlproof_kernel::Sequent;

use crate::error::{Failure, State};
use crate::proof::Effort;
use crate::{Context, Goal};
pub(crate) use refutation::refute;
use solver::{Answer, Solver};

/// Closes a goal of real arithmetic. Modalities count as opaque propositions.
pub(crate) fn prove(cx: &Context, goal: &Goal, effort: Effort) -> Result<(), Failure> {
    let mut solver = Solver::new(cx, goal.sequent());
    match solver.solve(&effort.budget(&cx.budget, goal.sequent()))? {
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
    match Solver::new(cx, sequent).solve(&effort.budget(&cx.budget, sequent)) {
        Ok(Answer::Invalid(state)) => Some(state),
        _ => None,
    }
}
