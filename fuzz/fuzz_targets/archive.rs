//! Any bytes as a KeYmaera X archive. No proof runs.

#![no_main]

use dlproof::parser::Source;
use dlproof::parser::internal::archive;
use dlproof_fuzz::examine;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode("input.kyx", bytes) else { return };
    for entry in archive::read(&source) {
        match entry.problem() {
            Ok(problem) => {
                problem.script_hints();
                examine(Ok((problem.statement.sequent, &problem.scope)));
            }
            Err(fault) => examine(Err(fault)),
        }
    }
});
