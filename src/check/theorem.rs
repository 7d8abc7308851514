//! One theorem, from its text to its outcome, on the thread at hand.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, PoisonError};
use std::time::Instant;

use dlproof_kernel::Sequent;
use dlproof_parser::{Diagnostic, Location};
use dlproof_tactics::{Cancel, Goal, Proof};

use super::attempt::Attempt;
use super::reading::Reading;
use super::{Naming, Outcome, Remark, Status};
use crate::StatedTheorem;
use crate::replay::Guard;
use crate::smt::SolverRun;

impl StatedTheorem {
    /// Checks the theorem, or recalls its outcome. The thread needs a large stack, and the time limit holds only
    /// as far as tactics poll for it.
    pub(crate) fn outcome(&self, cancel: &Cancel) -> Arc<Outcome> {
        let mut memory = self.memory().lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = &*memory {
            return known.clone();
        }
        let start = Instant::now();
        let mut outcome = match catch_unwind(AssertUnwindSafe(|| self.attempt(start, cancel))) {
            Ok(attempt) => attempt.unwrap_or_else(Outcome::faulty),
            Err(panic) => {
                let text = panic
                    .downcast_ref::<String>()
                    .map(String::as_str)
                    .or(panic.downcast_ref::<&str>().copied());
                Outcome::faulty(self.internal_fault(text.unwrap_or("a panic")))
            }
        };
        outcome.elapsed = start.elapsed();
        let outcome = Arc::new(outcome);
        if !cancel.is_cancelled() && self.is_wanted() {
            *memory = Some(outcome.clone());
        }
        outcome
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
        Outcome::new(Status::Timeout, Some(self.interruption(place, cancel)))
    }

    pub(super) fn interruption(&self, place: &Location, cancel: &Cancel) -> Diagnostic {
        let seconds = self.module().options().timeout.as_secs_f64();
        let message = match cancel.is_cancelled() {
            true => "the check was cancelled".to_owned(),
            false => format!("the time limit of {seconds} s was reached"),
        };
        Diagnostic::error(place.clone(), message)
    }

    fn attempt(&self, start: Instant, cancel: &Cancel) -> Result<Outcome, Diagnostic> {
        let options = self.module().options();
        let Reading { statement, scope, hints, script } = self.read()?;
        let deadline = start.checked_add(options.timeout);
        if let Some(folder) = &options.replay_from {
            let should_stop =
                || cancel.is_cancelled() || deadline.is_some_and(|end| Instant::now() > end);
            let outcome = match self.replay(folder, &statement, &mut Guard::new(&should_stop))? {
                Some(theorem) if *theorem.sequent() == statement => {
                    Outcome { theorem: Some(theorem), ..Outcome::new(Status::Proved, None) }
                }
                Some(_) => {
                    return Err(self.internal_fault("the proof is not one of this statement"));
                }
                None => self.interrupted(self.name_location(), cancel),
            };
            return Ok(Outcome {
                statement: Some(statement),
                naming: Naming::new(scope),
                ..outcome
            });
        }
        let naming = Naming::new(scope);
        let mut context =
            naming.context(hints, options.timeout.saturating_sub(start.elapsed()), cancel);
        let solver =
            options.oracle.map(|solver| Arc::new(SolverRun::new(solver, deadline, cancel.clone())));
        if let Some(solver) = &solver {
            context = context.with_oracle(solver.clone());
        }
        let attempt =
            Attempt { theorem: self, context, goal: Goal::new(statement.clone()), naming, cancel };
        let mut outcome = match script {
            Some(Ok(script)) => attempt.by_script(script),
            Some(Err(fault)) => Outcome::faulty(fault.clone()),
            None => attempt.automatically(),
        };
        // Where the solver used up the time, no obstacle tells of it.
        if let Some(text) = solver
            .and_then(|solver| solver.last_refusal())
            .filter(|_| !outcome.status.holds() && outcome.status != Status::Refuted)
            && !outcome
                .goals
                .iter()
                .filter_map(|goal| goal.reason.as_ref())
                .any(|reason| reason.contains(&text))
        {
            outcome.remarks.push(Remark { location: self.name_location().clone(), text });
        }
        Ok(Outcome { statement: Some(statement), naming: attempt.naming, ..outcome })
    }
}
