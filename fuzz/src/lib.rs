//! What the targets of both parsers check.

use dlproof::kernel::Sequent;
use dlproof::parser::internal::{Fragment, Scope};
use dlproof::parser::{Diagnostic, Printer};

/// What is printed must read back as the same statement, and a fault must have a place in its source.
pub fn examine(read: Result<(Sequent, &Scope), Diagnostic>) {
    match read {
        Ok((sequent, _)) if sequent.formulas().any(|formula| formula.size() > 10_000) => {}
        Ok((sequent, scope)) => {
            let text = Printer::in_scope(scope).sequent(&sequent);
            // `pi` brings its definition with it each time that it is read.
            if format!("{sequent:?}").contains(dlproof::parser::internal::PI) {
                return;
            }
            match Fragment::from_text(&text).and_then(|fragment| scope.statement(&fragment)) {
                Ok(again) => assert!(again.sequent == sequent, "`{text}` reads back differently"),
                Err(fault) => panic!("`{text}` does not read back: {fault}"),
            }
        }
        Err(fault) => _ = (fault.to_string(), fault.location.text(), fault.location.start()),
    }
}
