//! One theorem, from its text to its outcome, on the thread at hand. That needs a large stack, and the time limit
//! holds only as far as tactics poll for it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, PoisonError};
use std::time::Instant;

use dlproof_kernel::Sequent;
use dlproof_parser::{Diagnostic, Location};
use dlproof_tactics::{Cancel, Proof};

use super::prover::Bench;
use super::{Outcome, Prover, Status};
use crate::StatedTheorem;

/// How far a check has got, which is what there is to say if it gets no further.
#[derive(Clone)]
pub(super) enum Stage {
    Read(Arc<Prover>),
    /// Only the review is still to come.
    Attempted(Arc<Outcome>),
}

impl StatedTheorem {
    /// The outcome as a user is to see it.
    pub(super) fn reviewed(
        &self,
        cancel: &Cancel,
        bench: &Bench,
        reach: &dyn Fn(Stage),
    ) -> Arc<Outcome> {
        let attempted = self.attempted(cancel, bench, reach);
        if !attempted.needs_review() {
            return attempted;
        }
        reach(Stage::Attempted(attempted.clone()));
        let start = Instant::now();
        let reviewed = self.guarded(|| self.review(Outcome::clone(&attempted), cancel));
        Arc::new(Outcome { elapsed: attempted.elapsed + start.elapsed(), ..reviewed })
    }

    /// The outcome as a proof that uses this lemma needs it.
    pub(crate) fn outcome(&self, cancel: &Cancel) -> Arc<Outcome> {
        self.attempted(cancel, &Bench::default(), &drop)
    }

    fn attempted(&self, cancel: &Cancel, bench: &Bench, reach: &dyn Fn(Stage)) -> Arc<Outcome> {
        let mut memory = self.memory().lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = &*memory {
            return known.clone();
        }
        let start = Instant::now();
        let outcome = self.guarded(|| match self.prover().map(Arc::new) {
            Ok(prover) => {
                reach(Stage::Read(prover.clone()));
                prover.attempt(start, cancel, bench)
            }
            Err(fault) => Outcome::faulty(fault),
        });
        let outcome = Arc::new(Outcome { elapsed: start.elapsed(), ..outcome });
        if !cancel.is_cancelled() && self.is_wanted() {
            *memory = Some(outcome.clone());
        }
        outcome
    }

    /// A panic costs only its own theorem.
    fn guarded(&self, work: impl FnOnce() -> Outcome) -> Outcome {
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied());
            Outcome::faulty(self.internal_fault(text.unwrap_or("a panic")))
        })
    }

    /// Takes the outcome of an earlier version of this theorem as its own, so that a proof which uses it as a
    /// lemma need not check it again. Nothing happens unless the statement, and that of any proof, is the same.
    pub(crate) fn adopt(&self, earlier: &Arc<Outcome>) {
        let is_same = |statement: Sequent| {
            let proved = earlier.proof.as_ref().map(Proof::sequent);
            earlier.statement.as_ref() == Some(&statement)
                && proved == earlier.status.holds().then_some(&statement)
        };
        if let Ok(mut memory) = self.memory().try_lock()
            && memory.is_none()
            && self.sequent().is_ok_and(is_same)
        {
            *memory = Some(earlier.clone());
        }
    }

    pub(super) fn internal_fault(&self, what: &str) -> Diagnostic {
        Diagnostic::error(self.name_location().clone(), format!("internal fault: {what}"))
    }

    /// The outcome when the time is up, or the check is cancelled, at this place.
    pub(super) fn interrupted(&self, place: &Location, cancel: &Cancel) -> Outcome {
        let seconds = self.module().options().timeout.as_secs_f64();
        let message = match cancel.is_cancelled() {
            true => "the check was cancelled".to_owned(),
            false => format!("the time limit of {seconds} s was reached"),
        };
        Outcome::failing(Status::Timeout, place, &message)
    }
}
