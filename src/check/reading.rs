//! Giving a theorem's text its meaning.

use dlproof_kernel::Sequent;
use dlproof_parser::Diagnostic;
use dlproof_tactics::Hints;

use super::{Naming, Prover, hints};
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
        self.prover().map(|prover| prover.statement)
    }

    /// Reads the statement, in order to prove it.
    pub(crate) fn prover(&self) -> Result<Prover, Diagnostic> {
        let (allowed, mut hints) = (self.module().options().hints, Hints::default());
        let mut scripted = None;
        let (statement, scope) = match self.claim()? {
            Claim::Dl { statement, scope, .. } => (scope.statement(statement)?, scope.clone()),
            Claim::Entry(entry) => {
                let problem = entry.problem()?;
                if allowed >= HintSource::Scripts {
                    hints::add_script_hints(&mut hints, problem.script_hints());
                    scripted = problem.has_scripts().then(|| problem.clone());
                }
                (problem.statement, problem.scope)
            }
        };
        if allowed >= HintSource::Annotations {
            hints::add_annotations(&mut hints, &statement);
        }
        let (theorem, naming) = (self.clone(), Naming::new(scope, statement.places));
        Ok(Prover { theorem, statement: statement.sequent, hints, naming, scripted })
    }
}
