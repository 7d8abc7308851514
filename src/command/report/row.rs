//! What every format is told of a result.

use std::time::Duration;

use annotate_snippets::Renderer;
use dlproof_parser::{Diagnostic, DiagnosticKind, Location};

use crate::command::render;
use crate::command::terminal::{indented, inert};
use crate::{Outcome, StatedTheorem, Status, Warning};

/// One result: of a theorem, or of a broken item that no theorem has reported.
pub(in crate::command) struct Row<'a> {
    pub(super) file: &'a str,
    pub(super) name: String,
    pub(super) location: &'a Location,
    pub(in crate::command) status: Status,
    pub(super) diagnostic: Option<&'a Diagnostic>,
    pub(super) theorem: Option<&'a StatedTheorem>,
    pub(super) outcome: Option<&'a Outcome>,
}

impl<'a> Row<'a> {
    pub(in crate::command) fn of_theorem(
        file: &'a str,
        theorem: &'a StatedTheorem,
        outcome: &'a Outcome,
    ) -> Row<'a> {
        let (name, location) = (theorem.name().to_owned(), theorem.name_location());
        Row {
            file,
            name,
            location,
            status: outcome.status,
            diagnostic: outcome.diagnostic.as_ref(),
            theorem: Some(theorem),
            outcome: Some(outcome),
        }
    }

    pub(in crate::command) fn of_fault(file: &'a str, fault: &'a Diagnostic) -> Row<'a> {
        let status = if fault.kind == DiagnosticKind::Unsupported {
            Status::Unsupported
        } else {
            Status::Error
        };
        let name = format!("(line {})", fault.location.start().line);
        Row {
            file,
            name,
            location: &fault.location,
            status,
            diagnostic: Some(fault),
            theorem: None,
            outcome: None,
        }
    }

    pub(super) fn elapsed(&self) -> Duration {
        self.outcome.map_or(Duration::ZERO, |outcome| outcome.elapsed)
    }

    /// What went wrong, with the counterexample and the open goals.
    pub(super) fn explanation(&self, renderer: &Renderer, width: usize) -> String {
        let diagnostic = self.diagnostic.map(|diagnostic| render::diagnostic(diagnostic, renderer));
        diagnostic
            .into_iter()
            .chain(self.outcome.map(|outcome| render::findings(outcome, width)))
            .collect()
    }

    pub(in crate::command) fn warnings(&self) -> &[Warning] {
        self.outcome.map_or(&[], |outcome| &outcome.warnings)
    }

    /// Why it may hold for a bad reason.
    pub(super) fn cautions(&self, renderer: &Renderer) -> String {
        self.warnings().iter().map(|warning| render::warning(warning, renderer)).collect()
    }

    /// What steps such as `print` had to say.
    pub(super) fn remarks(&self) -> String {
        let remarks = self.outcome.iter().flat_map(|outcome| &outcome.remarks);
        remarks
            .map(|remark| {
                format!("  {}:\n{}", inert(&remark.location.to_string()), indented(&remark.text, 4))
            })
            .collect()
    }
}
