//! Closing the arithmetic leaves of a derivation.

use crate::derive::{Schema, Slots};
use crate::error::{Cause, Failure, Obstacle, Result};
use crate::proof::{Answer, Effort};
use crate::{Context, Error, Goal, Proof, arith};
use dlproof_kernel::{Formula, Sequent};

impl Context {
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
        Err(Error::Unproved(vec![Obstacle::new(goal.sequent(), cause)]))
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
        if let Some(answer) = self.answers.recall(sequent, self.effort) {
            return Ok(answer);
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
        self.answers.keep(sequent, &answer);
        Ok(answer)
    }
}

impl Schema {
    /// A law of real arithmetic.
    pub(crate) const fn arithmetic(statement: fn(&Slots) -> Formula) -> Self {
        Self::new(statement, |_, goal| Context::bare().arith(goal))
    }
}
