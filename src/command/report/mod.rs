//! The formats in which results are printed.

mod html;
mod json;
mod junit;
mod text;

use std::io::{self, Write};
use std::time::Duration;

use crate::{Outcome, StatedTheorem, Status};
use annotate_snippets::Renderer;
use dlproof_parser::{Diagnostic, DiagnosticKind, Location};

pub(super) use self::html::Html;
pub(super) use self::json::Json;
pub(super) use self::junit::{Junit, escaped};
pub(super) use self::text::Text;
use super::render;

/// One result: of a theorem, or of a broken item that no theorem has reported.
pub(super) struct Row<'a> {
    file: &'a str,
    name: String,
    location: &'a Location,
    pub(super) status: Status,
    diagnostic: Option<&'a Diagnostic>,
    theorem: Option<&'a StatedTheorem>,
    outcome: Option<&'a Outcome>,
}

impl<'a> Row<'a> {
    pub(super) fn of_theorem(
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

    pub(super) fn of_fault(file: &'a str, fault: &'a Diagnostic) -> Row<'a> {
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

    fn elapsed(&self) -> Duration {
        self.outcome.map_or(Duration::ZERO, |outcome| outcome.elapsed)
    }

    /// What went wrong, with the counterexample and the open goals.
    fn explanation(&self, renderer: &Renderer) -> String {
        let diagnostic = self.diagnostic.map(|diagnostic| render::diagnostic(diagnostic, renderer));
        diagnostic.into_iter().chain(self.outcome.map(render::findings)).collect()
    }

    /// What steps such as `print` had to say.
    fn remarks(&self) -> String {
        let remarks = self.outcome.iter().flat_map(|outcome| &outcome.remarks);
        remarks
            .map(|remark| {
                format!(
                    "  {}:\n{}",
                    render::inert(&remark.location.to_string()),
                    render::indented(&remark.text, 4)
                )
            })
            .collect()
    }
}

/// A format. It gets the rows in order.
pub(super) trait Report {
    fn row(&mut self, row: &Row, out: &mut dyn Write) -> io::Result<()>;

    fn finish(&mut self, out: &mut dyn Write) -> io::Result<()>;
}
