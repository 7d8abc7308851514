//! Room for deep recursion.

use anyhow::anyhow;
use dlproof_parser::limits::STACK_BYTES;

/// Formulas are read, printed and proved by recursion, as deeply as they are nested.
pub(super) fn on_large_stack<T: Send>(
    work: impl FnOnce() -> anyhow::Result<T> + Send,
) -> anyhow::Result<T> {
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)?;
        thread.join().map_err(|_| anyhow!("internal fault"))?
    })
}
