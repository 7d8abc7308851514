//! Closing the arithmetic leaves of a derivation.

use crate::arith::{self, Effort, Failure};
use crate::error::Result;
use crate::obstacle::{Cause, Obstacle};
use crate::{Context, Error, Goal, Proof};
use dlproof_kernel::Sequent;
use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

/// What `arith` has already said, since a search asks the same questions again and again.
#[derive(Default)]
pub(crate) struct Answers(Mutex<HashMap<Sequent, Answer>>);

#[derive(Clone)]
enum Answer {
    Proved(Proof),
    Failed(Effort, Failure),
}

impl Context {
    /// The same context, in which arithmetic gets at most this effort.
    pub(crate) fn at_most(&self, effort: Effort) -> Self {
        let mut context = self.clone();
        context.effort = self.effort.min(effort);
        context
    }

    /// How much counted work suits this context's effort, if `normal` milliseconds suit normal effort.
    pub(crate) fn work(&self, normal: u64) -> u64 {
        match self.effort {
            Effort::Quick => normal / 10,
            Effort::Normal => normal,
            Effort::Full => normal * 20,
        }
    }

    /// Closes `goal` by arithmetic with this context's effort; at full effort, by the oracle if need be.
    pub(crate) fn arith(&self, goal: &Goal) -> Result<()> {
        if goal.identity().is_ok() {
            return Ok(());
        }
        let failure = match self.answer(goal.sequent())? {
            Answer::Proved(proof) => return goal.close(&proof),
            Answer::Failed(_, failure) => failure,
        };
        let cause = match &self.oracle {
            Some(oracle)
                if self.effort == Effort::Full && !matches!(failure, Failure::False(_)) =>
            {
                match oracle.vouch(goal.sequent()) {
                    Ok(()) => return goal.close(&Proof::vouched(goal.sequent().clone())),
                    Err(reason) => Cause::Oracle(failure, reason),
                }
            }
            _ => Cause::Arithmetic(failure),
        };
        Err(Error::Unproved(vec![Obstacle::new(goal, cause)]))
    }

    /// Closes a goal that a rule needs in order to apply at all.
    pub(crate) fn side_condition(&self, goal: &Goal) -> Result<()> {
        let condition = goal.claim()?;
        if condition.kind() == &dlproof_kernel::FormulaKind::Truth(true) {
            return goal.split::<0>(dlproof_kernel::Position::right(0)).map(drop);
        }
        self.arith(goal).map_err(|error| {
            if error.is_interruption() { error } else { Error::SideCondition(condition.clone()) }
        })
    }

    fn answer(&self, sequent: &Sequent) -> Result<Answer> {
        let answers = || self.answers.0.lock().unwrap_or_else(PoisonError::into_inner);
        match answers().get(sequent) {
            Some(Answer::Failed(effort, failure))
                if *effort < self.effort && !matches!(failure, Failure::False(_)) => {}
            Some(answer) => return Ok(answer.clone()),
            None => {}
        }
        self.budget.spend(100)?;
        let is_starved = self.budget.remaining() < self.effort.steps();
        let goal = Goal::new(sequent.clone());
        let answer = match arith::prove(self, &goal, self.effort) {
            Ok(()) => Answer::Proved(goal.finish()?),
            Err(Failure::Interrupted) => return Err(Error::Interrupted),
            // Cut short by the caller's budget, the failure says nothing of the next attempt.
            Err(failure @ Failure::GaveUp(_)) if is_starved => {
                return Ok(Answer::Failed(self.effort, failure));
            }
            Err(failure) => Answer::Failed(self.effort, failure),
        };
        answers().insert(sequent.clone(), answer.clone());
        Ok(answer)
    }
}
