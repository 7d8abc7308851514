//! What arithmetic has already said, since a search asks the same questions again and again.

use super::{Effort, Proof};
use crate::error::Failure;
use dlproof_kernel::Sequent;
use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

#[derive(Default)]
pub(crate) struct Answers(Mutex<HashMap<Sequent, Answer>>);

#[derive(Clone)]
pub(crate) enum Answer {
    Proved(Proof),
    Failed(Effort, Failure),
}

impl Answers {
    /// The earlier answer, unless `effort` may do better.
    pub(crate) fn recall(&self, sequent: &Sequent, effort: Effort) -> Option<Answer> {
        match self.0.lock().unwrap_or_else(PoisonError::into_inner).get(sequent)? {
            Answer::Failed(spent, Failure::GaveUp(_)) if *spent < effort => None,
            answer => Some(answer.clone()),
        }
    }

    pub(crate) fn keep(&self, sequent: &Sequent, answer: &Answer) {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(sequent.clone(), answer.clone());
    }
}
