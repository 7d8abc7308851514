//! Room for deep recursion.

use std::io;

use dlproof_parser::limits::STACK_BYTES;

/// Formulas and scripts are read, printed and proved by recursion, as deeply as they are nested.
pub(crate) fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> io::Result<T> {
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)?;
        thread.join().map_err(|_| io::Error::other("an internal fault ended the work"))
    })
}
