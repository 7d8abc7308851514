//! Goals: the places of a growing proof.

use crate::error::{Cause, Obstacle, Result};
use crate::{Error, Proof};
use dlproof_kernel::{Inference, Rule, Sequent};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A sequent to prove, which remembers the last step taken on it.
///
/// Clones are the same goal. Taking another step discards the earlier one with all that followed
/// it, so a search backtracks by simply trying something else.
#[derive(Clone)]
pub struct Goal {
    cell: Arc<Cell>,
    label: Option<Arc<str>>,
}

struct Cell {
    sequent: Sequent,
    justification: Mutex<Justification>,
}

#[derive(Clone, Default)]
enum Justification {
    #[default]
    Open,
    Step(Arc<Inference>, Vec<Goal>),
    /// Another goal with the same sequent.
    Same(Goal),
    Proved(Proof),
}

impl Goal {
    /// An open goal.
    pub fn new(sequent: Sequent) -> Self {
        Self { cell: Arc::new(Cell { sequent, justification: Mutex::default() }), label: None }
    }

    /// What is to be proved.
    pub fn sequent(&self) -> &Sequent {
        &self.cell.sequent
    }

    /// The name by which a script can choose this goal among those that a rule leaves.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// The same goal under a label.
    pub fn labelled(self, label: &str) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    /// Has the kernel check `rule` here, and gives its premises as new goals.
    pub fn apply(&self, rule: Rule) -> Result<Vec<Goal>> {
        let inference = rule.apply(self.sequent())?;
        let premises: Vec<_> = inference.premises().iter().cloned().map(Goal::new).collect();
        self.justify(Justification::Step(Arc::new(inference), premises.clone()));
        Ok(premises)
    }

    /// Closes the goal by a finished proof of the same sequent, which is shared and not checked again.
    pub fn close(&self, proof: &Proof) -> Result<()> {
        self.expect(proof.sequent())?;
        self.justify(Justification::Proved(proof.clone()));
        Ok(())
    }

    /// Leaves the goal to `other`, which has the same sequent and does not itself depend on this goal.
    pub(crate) fn defer_to(&self, other: &Goal) -> Result<()> {
        self.expect(other.sequent())?;
        self.justify(Justification::Same(other.clone()));
        Ok(())
    }

    /// The proof, if every goal that this one led to is closed.
    pub fn finish(&self) -> Result<Proof> {
        let mut pending = vec![self.clone()];
        while let Some(goal) = pending.last().cloned() {
            let justification = goal.justification().clone();
            let premises = justification.premises();
            let proofs: Vec<_> = premises.iter().filter_map(Goal::proof).collect();
            if proofs.len() < premises.len() {
                pending
                    .extend(premises.iter().filter(|premise| premise.proof().is_none()).cloned());
                continue;
            }
            let proof = match justification {
                Justification::Open => None,
                Justification::Step(inference, _) => Some(Proof::step(inference, proofs)?),
                Justification::Same(other) => other.proof(),
                Justification::Proved(proof) => Some(proof),
            };
            let proof = proof.ok_or_else(|| Error::Unfinished(vec![goal.sequent().clone()]))?;
            goal.justify(Justification::Proved(proof));
            pending.pop();
        }
        self.proof().ok_or_else(|| Error::Unfinished(vec![self.sequent().clone()]))
    }

    fn proof(&self) -> Option<Proof> {
        match &*self.justification() {
            Justification::Proved(proof) => Some(proof.clone()),
            _ => None,
        }
    }

    fn expect(&self, sequent: &Sequent) -> Result<()> {
        if sequent == self.sequent() {
            Ok(())
        } else {
            Err(dlproof_kernel::Error::Unproved(self.sequent().clone()).into())
        }
    }

    fn justification(&self) -> MutexGuard<'_, Justification> {
        self.cell.justification.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn justify(&self, justification: Justification) {
        let _discarded = std::mem::replace(&mut *self.justification(), justification);
    }
}

impl Justification {
    fn premises(&self) -> &[Goal] {
        match self {
            Self::Step(_, premises) => premises,
            Self::Same(other) => std::slice::from_ref(other),
            Self::Open | Self::Proved(_) => &[],
        }
    }
}

impl Cell {
    fn take_premises(&mut self) -> Vec<Goal> {
        match std::mem::take(self.justification.get_mut().unwrap_or_else(PoisonError::into_inner)) {
            Justification::Step(_, premises) => premises,
            Justification::Same(other) => vec![other],
            Justification::Open | Justification::Proved(_) => vec![],
        }
    }
}

/// Frees a long chain of steps without recursion.
impl Drop for Cell {
    fn drop(&mut self) {
        let mut pending = self.take_premises();
        while let Some(goal) = pending.pop() {
            if let Some(mut cell) = Arc::into_inner(goal.cell) {
                pending.append(&mut cell.take_premises());
            }
        }
    }
}

impl Error {
    pub(crate) fn unfinished<'a>(goals: impl IntoIterator<Item = &'a Goal>) -> Self {
        Self::Unfinished(goals.into_iter().map(|goal| goal.sequent().clone()).collect())
    }

    /// No method applies to `goal`.
    pub(crate) fn no_method(goal: &Goal, advice: &'static str) -> Self {
        Self::Unproved(vec![Obstacle::new(goal.sequent(), Cause::NoMethod(advice))])
    }
}

impl std::fmt::Debug for Goal {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.sequent().fmt(f)
    }
}
