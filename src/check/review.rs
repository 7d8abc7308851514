//! What else a user should know of an outcome: whether a theorem holds for a bad reason, and whether the statement of an
//! unfinished script is false.

use dlproof_kernel::{Expr, FormulaKind, Sequent};
use dlproof_parser::internal::BLANK;
use dlproof_tactics::internal::{Finding, challenge, examine, is_examinable, nodes};
use dlproof_tactics::{Cancel, Context, Refutation};

use super::refutation::refutes;
use super::warning::warnings;
use super::{Outcome, Status};
use crate::StatedTheorem;

impl Outcome {
    pub(super) fn needs_review(&self) -> bool {
        match &self.proof {
            Some(proof) => is_examinable(proof.sequent()),
            None => self.status == Status::Open && !self.trace.steps().is_empty(),
        }
    }
}

impl StatedTheorem {
    /// Adds to an outcome, within the time that is left.
    pub(crate) fn review(&self, mut outcome: Outcome, cancel: &Cancel) -> Outcome {
        let time = self.module().options().timeout.saturating_sub(outcome.elapsed);
        let context = Context::new().with_timeout(time).with_cancel(cancel);
        let Some(quoting) = outcome.quoting() else { return outcome };
        if let Some(proof) = &outcome.proof {
            let warnings = warnings(self, quoting, examine(&context, proof));
            return Outcome { warnings, ..outcome };
        }
        match challenge(&context, quoting.statement) {
            Finding::Refuted(refutation) => {
                let Outcome { status, diagnostic, refutation, .. } =
                    self.refuted(quoting.statement, refutation);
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

    /// The only way to [`Status::Refuted`]. Tactics are not trusted to have refuted what they were asked.
    pub(super) fn refuted(&self, statement: &Sequent, refutation: Refutation) -> Outcome {
        if !refutes(refutation.theorem(), &refutation.meanings(), statement) {
            return Outcome::faulty(
                self.internal_fault("the refutation is not one of this statement"),
            );
        }
        let name = self.name_location();
        if let Some(place) = first_blank(statement) {
            let message = format!(
                "the statement depends on what stands in its blank at {place}; fill that in"
            );
            return Outcome::failing(Status::Open, name, &message);
        }
        let refuted = Outcome::failing(Status::Refuted, name, "the statement is false");
        Outcome { refutation: Some(refutation), ..refuted }
    }
}

/// The line and column of a blank, for which a counterexample says nothing of the finished exercise.
fn first_blank(statement: &Sequent) -> Option<String> {
    statement.formulas().flat_map(nodes).find_map(|node| {
        let Expr::Formula(formula) = node else { return None };
        let FormulaKind::Property(symbol) = formula.kind() else { return None };
        symbol.as_str().strip_prefix(BLANK).map(str::to_owned)
    })
}
