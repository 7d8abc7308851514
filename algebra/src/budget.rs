//! Limits on a search. Steps are counted, so an answer does not depend on the machine's speed;
//! the clock and the cancel flag only cut it off.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Instant;

/// The clock is read once in `2^POLL_SHIFT` steps.
const POLL_SHIFT: u32 = 11;

/// Why a search has to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// This budget's steps are spent. The caller may go on with something else.
    Exhausted,
    /// The deadline has passed or the user has cancelled. Every caller should return.
    Interrupted,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Stop::Exhausted => "the search used up its steps",
            Stop::Interrupted => "the search was interrupted",
        })
    }
}

impl std::error::Error for Stop {}

#[derive(Debug, Default)]
struct Meter {
    spent: AtomicU64,
    interrupted: AtomicBool,
    deadline: Option<Instant>,
    cancel: Option<Arc<AtomicBool>>,
    /// The meter that this one was forked from.
    parent: Option<Arc<Meter>>,
}

impl Meter {
    fn is_interrupted(&self) -> bool {
        self.interrupted.load(Relaxed) || self.parent.as_deref().is_some_and(Meter::is_interrupted)
    }
}

/// An allowance of steps for one thread's search. Clones and sub-budgets draw on the same meter.
///
/// A step is about the cost of multiplying two terms of a polynomial, or of fifty floating-point
/// operations: see [`Budget::STEPS_PER_MILLISECOND`].
#[derive(Clone, Debug)]
pub struct Budget {
    meter: Arc<Meter>,
    limit: u64,
}

impl Budget {
    /// Roughly how many steps a search should charge for a millisecond of work.
    pub const STEPS_PER_MILLISECOND: u64 = 20_000;

    /// Any number of steps, until `deadline` passes or `cancel` is set.
    pub fn new(deadline: Option<Instant>, cancel: Option<Arc<AtomicBool>>) -> Budget {
        Budget { meter: Arc::new(Meter { deadline, cancel, ..Meter::default() }), limit: u64::MAX }
    }

    /// A budget that never ends.
    pub fn unlimited() -> Budget {
        Budget::new(None, None)
    }

    /// At most `steps` of this budget, counted from now.
    pub fn limited(&self, steps: u64) -> Budget {
        let limit = self.limit.min(self.spent().saturating_add(steps));
        Budget { meter: Arc::clone(&self.meter), limit }
    }

    /// As many steps as remain, on a meter of their own that starts at zero, for another thread. It is interrupted
    /// whenever this budget is.
    pub fn fork(&self) -> Budget {
        let (deadline, cancel) = (self.meter.deadline, self.meter.cancel.clone());
        let meter =
            Meter { deadline, cancel, parent: Some(self.meter.clone()), ..Meter::default() };
        Budget { meter: Arc::new(meter), limit: self.remaining() }
    }

    /// Interrupts all that draws on this meter or on its forks.
    pub fn interrupt(&self) {
        self.meter.interrupted.store(true, Relaxed);
    }

    /// Runs a search on an allowance of about this many milliseconds. Using it up is no error, as
    /// long as this budget has more.
    pub(crate) fn within<T>(
        &self,
        milliseconds: u64,
        search: impl FnOnce(&Budget) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        match search(&self.limited(milliseconds * Budget::STEPS_PER_MILLISECOND)) {
            Err(Stop::Exhausted) if self.remaining() > 0 => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// One of `parts` equal shares of the steps that remain.
    pub fn share(&self, parts: u64) -> Budget {
        self.limited(self.remaining() / parts.max(1))
    }

    /// The steps charged to the meter so far, through any budget that shares it.
    pub fn spent(&self) -> u64 {
        self.meter.spent.load(Relaxed)
    }

    /// The steps that this budget still allows.
    pub fn remaining(&self) -> u64 {
        self.limit.saturating_sub(self.spent())
    }

    /// Charges `steps` for work about to be done. If they are more than remain, only those that
    /// remain are charged, so a refusal costs the enclosing budget no more than it granted.
    #[inline]
    pub fn spend(&self, steps: u64) -> Result<(), Stop> {
        let before = self.spent();
        let after = before.saturating_add(steps);
        if after > self.limit {
            self.meter.spent.store(self.limit.max(before), Relaxed);
            self.poll()?;
            return Err(Stop::Exhausted);
        }
        self.meter.spent.store(after, Relaxed);
        if before >> POLL_SHIFT != after >> POLL_SHIFT || self.meter.interrupted.load(Relaxed) {
            self.poll()?;
        }
        Ok(())
    }

    /// Reads the clock and the cancel flag now. Once interrupted, always interrupted.
    pub fn poll(&self) -> Result<(), Stop> {
        let meter = &*self.meter;
        if meter.is_interrupted()
            || meter.cancel.as_ref().is_some_and(|flag| flag.load(Relaxed))
            || meter.deadline.is_some_and(|deadline| Instant::now() >= deadline)
        {
            meter.interrupted.store(true, Relaxed);
            return Err(Stop::Interrupted);
        }
        Ok(())
    }
}
