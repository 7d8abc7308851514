//! What else a user should know of an outcome: whether the statement of an unfinished script is false.

use dlproof_tactics::internal::{Finding, challenge};
use dlproof_tactics::{Cancel, Context, Refutation};

use super::{Outcome, Status};
use crate::StatedTheorem;

impl Outcome {
    pub(super) fn needs_review(&self) -> bool {
        self.status == Status::Open && !self.trace.steps().is_empty()
    }
}

impl StatedTheorem {
    /// Adds to an outcome, within the time that is left.
    pub(crate) fn review(&self, mut outcome: Outcome, cancel: &Cancel) -> Outcome {
        let time = self.module().options().timeout.saturating_sub(outcome.elapsed);
        let context = Context::new().with_timeout(time).with_cancel(cancel);
        let Some(statement) = outcome.statement.clone() else { return outcome };
        match challenge(&context, &statement) {
            Finding::Refuted(refutation) => {
                let Outcome { status, diagnostic, refutation, .. } = self.refuted(refutation);
                return Outcome { status, diagnostic, refutation, failed_goal: None, ..outcome };
            }
            Finding::Proved { .. } => {
                let help = "the statement is true: `auto` proves it, and `auto?` shows how";
                outcome.diagnostic.iter_mut().for_each(|at| _ = at.help.get_or_insert(help.into()));
            }
            Finding::Open { run, .. } => outcome.unchecked_run = run,
        }
        outcome
    }

    pub(super) fn refuted(&self, refutation: Refutation) -> Outcome {
        let name = self.name_location();
        let refuted = Outcome::failing(Status::Refuted, name, "the statement is false");
        Outcome { refutation: Some(refutation), ..refuted }
    }
}
