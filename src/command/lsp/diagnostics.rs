//! What the server tells the editor of a document unasked.

use dlproof_parser::{Diagnostic, DiagnosticKind};
use serde_json::{Value, json};

use super::document::{Document, Known};
use super::{definition, protocol};
use crate::Status;
use crate::command::render;

#[derive(Clone, Copy)]
enum Severity {
    Error = 1,
    Warning = 2,
    Information = 3,
}

fn entry(range: Value, severity: Severity, message: &str) -> Value {
    json!({ "range": range, "severity": severity as u8, "source": "dlproof", "message": message.trim_end() })
}

/// `file` is the document's name. A cause within it has a diagnostic of its own.
fn of_fault(fault: &Diagnostic, file: &str, range: Value, severity: Severity, more: &str) -> Value {
    let help = fault.help.as_ref().map(|help| format!("help: {help}\n")).unwrap_or_default();
    let mut value = entry(range, severity, &format!("{}\n{help}{more}", fault.message));
    let elsewhere = fault.cause.as_ref().filter(|cause| cause.location.source().name() != file);
    if let Some((cause, place)) =
        elsewhere.and_then(|at| Some((at, definition::link(&at.location)?)))
    {
        value["relatedInformation"] = json!([{ "location": place, "message": cause.message }]);
    }
    value
}

fn of_theorem(known: &Known) -> Vec<Value> {
    let (outcome, name) = (known.outcome, known.theorem.name_location());
    let range = |location| {
        protocol::range(name.source(), known.locate(location).unwrap_or(name.span().range()))
    };
    let is_wrong = matches!(outcome.status, Status::Error | Status::Refuted);
    let severity = if is_wrong { Severity::Error } else { Severity::Warning };
    let fault = outcome.diagnostic.iter().map(|fault| {
        let (file, findings) = (name.source().name(), render::findings(outcome));
        let mut value = of_fault(fault, file, range(&fault.location), severity, &findings);
        value["code"] = outcome.status.to_string().into();
        value
    });
    let remarks = outcome.remarks.iter();
    fault
        .chain(remarks.map(|at| entry(range(&at.location), Severity::Information, &at.text)))
        .collect()
}

/// The parameters of `textDocument/publishDiagnostics`.
pub(super) fn of(uri: &str, document: &Document) -> Value {
    let mut all: Vec<Value> = match &document.reading {
        Ok(reading) => {
            let of_item = |fault: &Diagnostic| {
                let is_lack = fault.kind == DiagnosticKind::Unsupported;
                let severity = if is_lack { Severity::Warning } else { Severity::Error };
                let file = reading.module.source().name();
                of_fault(fault, file, protocol::range_of(&fault.location), severity, "")
            };
            reading.module.faults().iter().map(of_item).collect()
        }
        Err(error) => {
            let (start, message) =
                (json!({ "line": 0, "character": 0 }), format!("cannot read this file: {error}"));
            vec![entry(json!({ "start": start, "end": start }), Severity::Error, &message)]
        }
    };
    let known = document.theorems().iter().filter_map(|stated| document.known(stated));
    all.extend(known.flat_map(|known| of_theorem(&known)));
    json!({ "uri": uri, "version": document.version, "diagnostics": all })
}

/// The parameters of `dlproof/status`: how many theorems hold, and which have no outcome yet.
pub(super) fn status(uri: &str, document: &Document) -> Value {
    let (mut holding, mut pending) = (0, Vec::new());
    for stated in document.theorems() {
        match document.known(stated) {
            Some(known) => holding += usize::from(known.outcome.status.holds()),
            None => pending.push(stated.theorem.name()),
        }
    }
    json!({
        "uri": uri,
        "version": document.version,
        "theorems": document.theorems().len(),
        "proved": holding,
        "pending": pending,
    })
}
