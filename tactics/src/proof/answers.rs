//! What arithmetic has already said, since a search asks the same questions again and again.

use super::{Effort, Proof};
use crate::error::Failure;
use dlproof_kernel::Sequent;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

#[derive(Default)]
pub(crate) struct Answers {
    own: Mutex<HashMap<Sequent, Answer>>,
    /// What was known when the search forked. Nothing is added to it until all forks have ended.
    inherited: Option<Arc<Answers>>,
}

#[derive(Clone)]
pub(crate) enum Answer {
    Proved(Proof),
    Failed(Effort, Failure),
}

impl Answers {
    fn own(&self) -> MutexGuard<'_, HashMap<Sequent, Answer>> {
        self.own.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn latest(&self, sequent: &Sequent) -> Option<Answer> {
        let own = self.own().get(sequent).cloned();
        own.or_else(|| self.inherited.as_ref()?.latest(sequent))
    }

    /// The earlier answer, unless `effort` may do better.
    pub(crate) fn recall(&self, sequent: &Sequent, effort: Effort) -> Option<Answer> {
        match self.latest(sequent)? {
            Answer::Failed(spent, Failure::GaveUp(_)) if spent < effort => None,
            answer => Some(answer),
        }
    }

    pub(crate) fn keep(&self, sequent: &Sequent, answer: &Answer) {
        self.own().insert(sequent.clone(), answer.clone());
    }

    /// Answers that start from these, and keep their additions to themselves.
    pub(super) fn fork(self: &Arc<Self>) -> Self {
        Self { own: Mutex::default(), inherited: Some(self.clone()) }
    }

    /// Takes over the additions of a fork, but gives up no proof for them.
    pub(super) fn join(&self, fork: &Self) {
        let (added, mut own) = (std::mem::take(&mut *fork.own()), self.own());
        for (sequent, answer) in added {
            if !matches!(own.get(&sequent), Some(Answer::Proved(_))) {
                own.insert(sequent, answer);
            }
        }
    }
}
