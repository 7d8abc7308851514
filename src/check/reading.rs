//! Giving a theorem's text its meaning.

use dlproof_kernel::Sequent;
use dlproof_parser::Diagnostic;
use dlproof_parser::internal::Scope;
use dlproof_parser::internal::dl::Script;
use dlproof_tactics::Hints;

use super::hints;
use crate::load::Claim;
use crate::stack::on_large_stack;
use crate::{HintSource, StatedTheorem};

impl StatedTheorem {
    /// What it states, with every definition expanded. No proof runs.
    pub fn statement(&self) -> Result<Sequent, Diagnostic> {
        on_large_stack(|| self.sequent())
            .unwrap_or_else(|error| Err(self.internal_fault(&error.to_string())))
    }

    /// The same, on a thread that has a large stack already.
    pub(crate) fn sequent(&self) -> Result<Sequent, Diagnostic> {
        self.read().map(|reading| reading.statement)
    }

    pub(super) fn read(&self) -> Result<Reading<'_>, Diagnostic> {
        let (allowed, mut hints) = (self.module().options().hints, Hints::default());
        let (statement, scope, script) = match self.claim()? {
            Claim::Dl { statement, scope, script } => {
                (scope.statement(statement)?, scope.clone(), script.as_ref())
            }
            Claim::Entry(entry) => {
                let problem = entry.problem()?;
                if allowed >= HintSource::Scripts {
                    hints::add_script_hints(&mut hints, problem.script_hints());
                }
                (problem.statement, problem.scope, None)
            }
        };
        if allowed >= HintSource::Annotations {
            hints::add_annotations(&mut hints, &statement);
        }
        Ok(Reading { statement: statement.sequent, scope, hints, script })
    }
}

pub(super) struct Reading<'a> {
    pub(super) statement: Sequent,
    pub(super) scope: Scope,
    pub(super) hints: Hints,
    pub(super) script: Option<&'a Result<Script, Diagnostic>>,
}
