//! The code action that replaces `auto` with the script that it found.

use lsp_types::{CodeAction, CodeActionKind, TextEdit, WorkspaceEdit};

use super::document::Cursor;
use super::goals::call_near;
use super::protocol;
use crate::command::render::{Printing, found_script};

pub(super) fn expand_auto(cursor: &Cursor) -> Option<CodeAction> {
    let known = cursor.document.known(cursor.stated()?).filter(|_| !cursor.reading.is_archive())?;
    // The outcome may be older than a definition whose name its own printer would use.
    let prover = known.theorem.prover().ok()?;
    let (printing, text) = (Printing(prover.printer()), cursor.source().text());
    let (title, place, script) = if known.outcome.trace.steps().is_empty() {
        let script = found_script(known.outcome, prover.printer())?;
        let end = known.theorem.location().span().end();
        let line = text[end..].lines().next().unwrap_or_default();
        let end = if line.trim_start().starts_with("//") { end + line.len() } else { end };
        let proof = format!("\nproof\n  {}\nqed", script.replace('\n', "\n  "));
        ("Write out the proof that `auto` found", end..end, proof)
    } else {
        let call =
            call_near(&known, cursor.offset).filter(|call| cursor.offset <= call.place.end)?;
        let mut scripts: Vec<String> = Vec::new();
        for step in &call.steps {
            let script = step.found.as_ref()?.describe(&printing);
            scripts.extend((!scripts.contains(&script)).then_some(script));
        }
        // Where it ran on several goals, each gets the first script that closes it.
        let script = match &scripts[..] {
            [only] => only.clone(),
            _ => format!("(\n  {}\n)", scripts.join("; done\n| ").replace('\n', "\n  ")),
        };
        let line = text[..call.place.start].rsplit('\n').next().unwrap_or_default();
        let indent = &line[..line.len() - line.trim_start().len()];
        let script = script.replace('\n', &format!("\n{indent}"));
        ("Replace `auto` with the script that it found", call.place, script)
    };
    let script = if text.contains("\r\n") { script.replace('\n', "\r\n") } else { script };
    let edit = TextEdit::new(protocol::range(cursor.source(), place), script);
    Some(CodeAction {
        title: title.to_owned(),
        kind: Some(CodeActionKind::REFACTOR_REWRITE),
        edit: Some(WorkspaceEdit::new([(cursor.document.uri.clone(), vec![edit])].into())),
        ..CodeAction::default()
    })
}
