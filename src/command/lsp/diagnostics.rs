//! What the server tells the editor of a document unasked.

use dlproof_parser::{Diagnostic, DiagnosticKind};
use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity as Severity, NumberOrString,
    PublishDiagnosticsParams, Range,
};
use serde_json::{Value, json};

use super::document::{Document, Known};
use super::{definition, goals, protocol};
use crate::command::render;
use crate::{Status, Warning};

type Entry = lsp_types::Diagnostic;

fn entry(range: Range, severity: Severity, message: &str) -> Entry {
    let plain = Entry::new_simple(range, message.trim_end().to_owned());
    Entry { severity: Some(severity), source: Some("dlproof".into()), ..plain }
}

/// `file` is the document's name. A cause within it has a diagnostic of its own.
fn of_fault(fault: &Diagnostic, file: &str, range: Range, severity: Severity, more: &str) -> Entry {
    let help = fault.help.as_ref().map(|help| format!("help: {help}\n")).unwrap_or_default();
    let elsewhere = fault.cause.as_ref().filter(|cause| cause.location.source().name() != file);
    let related_information = elsewhere.and_then(|cause| {
        let (location, message) = (definition::link(&cause.location)?, cause.message.clone());
        Some(vec![DiagnosticRelatedInformation { location, message }])
    });
    Entry {
        related_information,
        ..entry(range, severity, &format!("{}\n{help}{more}", fault.message))
    }
}

fn of_theorem(known: &Known) -> Vec<Entry> {
    let (outcome, name) = (known.outcome, known.theorem.name_location());
    let range = |location| {
        protocol::range(name.source(), known.locate(location).unwrap_or(name.span().range()))
    };
    let is_wrong = matches!(outcome.status, Status::Error | Status::Refuted);
    let severity = if is_wrong { Severity::ERROR } else { Severity::WARNING };
    let fault = outcome.diagnostic.iter().map(|fault| {
        let (file, findings) = (name.source().name(), render::findings(outcome, goals::WIDTH));
        let code = Some(NumberOrString::String(outcome.status.to_string()));
        Entry { code, ..of_fault(fault, file, range(&fault.location), severity, &findings) }
    });
    let remarks = outcome.remarks.iter();
    fault
        .chain(remarks.map(|at| entry(range(&at.location), Severity::INFORMATION, &at.text)))
        .chain(of_warnings(known))
        .collect()
}

/// A warning may point into a definition, which an edit can have moved apart from the theorem.
fn of_warnings(known: &Known) -> Vec<Entry> {
    let warnings = &known.outcome.warnings;
    let prover = (!warnings.is_empty()).then(|| known.theorem.prover().ok()).flatten();
    let Some(prover) = prover else { return Vec::new() };
    let of_warning = |warning: &Warning| {
        let range = protocol::range_of(&prover.relocate(warning));
        let text =
            format!("in `{}`, {}\nhelp: {}", known.theorem.name(), warning.message, warning.help);
        let code = Some(NumberOrString::String(warning.kind.to_string()));
        Entry { code, ..entry(range, Severity::WARNING, &text) }
    };
    warnings.iter().map(of_warning).collect()
}

pub(super) fn of(document: &Document) -> PublishDiagnosticsParams {
    let mut all: Vec<Entry> = match &document.reading {
        Ok(reading) => {
            let of_item = |fault: &Diagnostic| {
                let is_lack = fault.kind == DiagnosticKind::Unsupported;
                let severity = if is_lack { Severity::WARNING } else { Severity::ERROR };
                let file = reading.module.source().name();
                of_fault(fault, file, protocol::range_of(&fault.location), severity, "")
            };
            reading.module.faults().iter().map(of_item).collect()
        }
        Err(error) => {
            vec![entry(
                Range::default(),
                Severity::ERROR,
                &format!("cannot read this file: {error}"),
            )]
        }
    };
    let known = document.theorems().iter().filter_map(|stated| document.known(stated));
    all.extend(known.flat_map(|known| of_theorem(&known)));
    PublishDiagnosticsParams::new(document.uri.clone(), all, document.version)
}

/// The parameters of `dlproof/status`: how many theorems hold, and which have no outcome yet.
pub(super) fn status(document: &Document) -> Value {
    let (mut holding, mut pending) = (0, Vec::new());
    for stated in document.theorems() {
        match document.known(stated) {
            Some(known) => holding += usize::from(known.outcome.status.holds()),
            None => pending.push(stated.theorem.name()),
        }
    }
    json!({
        "uri": document.uri,
        "version": document.version,
        "theorems": document.theorems().len(),
        "proved": holding,
        "pending": pending,
    })
}
