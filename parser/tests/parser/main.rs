//! Tests of reading and printing.

mod archives;
mod definitions;
mod grammar;
mod limits;
mod looks;
mod round_trip;
mod saved_files;

use dlproof_parser::internal::dl::{self, ItemKind};
use dlproof_parser::internal::{Scope, Statement};
use dlproof_parser::{Diagnostic, Printer, Source};

/// The statement of a file's last theorem, with its scope.
fn last_theorem(source: &Source) -> Result<(Statement, Scope), Diagnostic> {
    let (mut scope, mut last) = (Scope::new(), None);
    for item in dl::read(source) {
        let unread = item.unread();
        match item.kind {
            ItemKind::Declaration(declaration) => drop(scope.declare(&declaration)),
            ItemKind::Theorem(theorem) => last = Some((theorem.statement, scope.clone())),
            _ => {}
        }
        unread.iter().for_each(|unread| scope.doubt(unread));
    }
    let (statement, scope) = last.expect("the file has a theorem");
    Ok((scope.statement(&statement?)?, scope))
}

fn source(name: &str, text: &str) -> Source {
    Source::new(name, text).unwrap()
}

/// The last theorem of a `.dl` text with its definitions expanded, or its error.
fn expanded(text: &str) -> String {
    match last_theorem(&source("test.dl", text)) {
        Ok((statement, scope)) => Printer::in_scope(&scope).expanded().sequent(&statement.sequent),
        Err(fault) => format!("{:?}: {}", fault.kind, fault.root().message),
    }
}
