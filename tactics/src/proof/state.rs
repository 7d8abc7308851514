//! A proof in progress, for interactive use.

use crate::error::Result;
use crate::{Context, Error, Goal, Proof, Tactic};
use dlproof_kernel::Sequent;
use im::Vector;

/// The open goals of a proof, with the steps so far. Applying a tactic gives a new state and leaves
/// this one as it is, so undoing a step is keeping the earlier state.
#[derive(Clone, Debug)]
pub struct ProofState {
    root: Goal,
    open: Vector<Goal>,
    attempts: Vector<Attempt>,
}

/// A tactic runs on a copy of its goal, so that states which share the goal do not disturb each other.
#[derive(Clone, Debug)]
struct Attempt {
    goal: Goal,
    copy: Goal,
}

impl ProofState {
    /// The state whose only goal is `statement`.
    pub fn new(statement: Sequent) -> Self {
        let root = Goal::new(statement);
        Self { open: Vector::unit(root.clone()), root, attempts: Vector::new() }
    }

    /// The open goals, in order.
    pub fn goals(&self) -> impl ExactSizeIterator<Item = &Goal> {
        self.open.iter()
    }

    /// The state in which the goals that `tactic` leaves take the place of the goal at `index`.
    pub fn apply(&self, cx: &Context, index: usize, tactic: &Tactic) -> Result<Self> {
        self.apply_with(index, |goal| tactic.run(cx, goal))
    }

    /// As [`apply`](Self::apply), for any function from a goal to the goals that remain.
    pub fn apply_with<E: From<Error>>(
        &self,
        index: usize,
        step: impl FnOnce(&Goal) -> std::result::Result<Vec<Goal>, E>,
    ) -> std::result::Result<Self, E> {
        let goal = self.open.get(index).ok_or(Error::NoGoal)?.clone();
        let copy = Goal::new(goal.sequent().clone());
        let mut next = self.clone();
        let later = next.open.split_off(index + 1);
        next.open.pop_back();
        next.open.extend(step(&copy)?);
        next.open.append(later);
        next.attempts.push_back(Attempt { goal, copy });
        Ok(next)
    }

    /// The proof, if no goal is open.
    pub fn finish(&self) -> Result<Proof> {
        if !self.open.is_empty() {
            return Err(Error::unfinished(self.goals()));
        }
        self.attempts.iter().try_for_each(|Attempt { goal, copy }| goal.defer_to(copy))?;
        self.root.finish()
    }
}
