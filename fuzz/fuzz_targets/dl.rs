//! Any bytes as a `.dl` file. No proof runs.

#![no_main]

use dlproof::parser::Source;
use dlproof::parser::internal::Scope;
use dlproof::parser::internal::dl::{self, ItemKind};
use dlproof_fuzz::examine;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode("input.dl", bytes) else { return };
    let mut scope = Scope::new();
    for item in dl::read(&source) {
        match item.kind {
            ItemKind::Declaration(declaration) => {
                _ = scope.declare(&declaration).map_err(|fault| examine(Err(fault)))
            }
            ItemKind::Theorem(theorem) => {
                let statement = theorem.statement.and_then(|fragment| scope.statement(&fragment));
                examine(statement.map(|statement| (statement.sequent, &scope)));
            }
            ItemKind::Broken(fault) => examine(Err(fault)),
            _ => {}
        }
    }
});
