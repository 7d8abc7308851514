//! Saved steps as a [`Proof`], which a lemma and the warnings need beside the theorem.

use dlproof_kernel::Sequent;
use dlproof_tactics::{Goal, Proof};
use dlproof_verify::SavedProof;

use super::Guard;

/// A step that waits for the proofs of its premises.
struct Waiting {
    index: usize,
    goal: Goal,
    /// Each with the place of its step. The next one is last.
    premises: Vec<(Goal, usize)>,
}

/// Has the kernel check each step once, starting from `statement`.
pub(super) fn rebuild(saved: &SavedProof, statement: &Sequent, guard: &mut Guard) -> Option<Proof> {
    let start = |goal: Goal, index: usize| {
        let step = &saved.steps[index];
        let premises =
            goal.apply(step.rule.clone()).ok()?.into_iter().zip(step.premises.iter().copied());
        Some(Waiting { index, goal, premises: premises.rev().collect() })
    };
    let mut proofs: Vec<Option<Proof>> = vec![None; saved.steps.len()];
    let mut waiting = vec![start(Goal::new(statement.clone()), saved.last)?];
    while let Some(top) = waiting.last_mut() {
        guard.poll().ok()?;
        match top.premises.pop() {
            Some((premise, index)) => match &proofs[index] {
                Some(proof) => premise.close(proof).ok()?,
                None => waiting.push(start(premise, index)?),
            },
            None => {
                proofs[top.index] = Some(top.goal.finish().ok()?);
                waiting.pop();
            }
        }
    }
    proofs[saved.last].take()
}
