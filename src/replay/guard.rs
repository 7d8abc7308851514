//! Cutting a replay off.
//!
//! The kernel bounds each step, but a short file can ask for very many large ones. Expressions share memory in
//! ways that only the kernel sees, so it is measured here and not counted.

use std::time::{Duration, Instant};

use dlproof_verify::{Error, MAX_MEMORY};

/// Most replays are over before the first look.
const INTERVAL: Duration = Duration::from_millis(10);

pub(crate) struct Guard<'a> {
    should_stop: &'a dyn Fn() -> bool,
    last_look: Instant,
    /// The process's memory at the first look.
    start: Option<usize>,
}

impl<'a> Guard<'a> {
    pub(crate) fn new(should_stop: &'a dyn Fn() -> bool) -> Guard<'a> {
        Guard { should_stop, last_look: Instant::now(), start: None }
    }

    pub(super) fn poll(&mut self) -> Result<(), Error> {
        if self.last_look.elapsed() < INTERVAL {
            return Ok(());
        }
        self.last_look = Instant::now();
        let used = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem);
        if used.saturating_sub(*self.start.get_or_insert(used)) > MAX_MEMORY {
            Err(Error::OutOfMemory)
        } else if (self.should_stop)() {
            Err(Error::Interrupted)
        } else {
            Ok(())
        }
    }
}
