//! The threads that a search may borrow, and what it tells of its progress.

use std::sync::Arc;
use std::sync::atomic::{AtomicIsize, AtomicUsize, Ordering::Relaxed};

/// The cores that are idle. Clones are the same crew, and by default there are none.
#[derive(Clone, Debug, Default)]
pub struct Crew {
    /// It is below zero for a moment when a thread takes back the core that it lent while it waited.
    idle: Arc<AtomicIsize>,
    pub(super) stack_bytes: usize,
}

/// A change to the idle cores, which is undone when this is dropped.
pub(super) struct Loan<'a>(&'a Crew, isize);

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        self.0.idle.fetch_sub(self.1, Relaxed);
    }
}

impl Crew {
    /// One without idle cores yet, whose threads get a stack of this size.
    pub fn new(stack_bytes: usize) -> Self {
        Self { idle: Arc::default(), stack_bytes }
    }

    /// Adds idle cores.
    pub fn add(&self, cores: usize) {
        self.idle.fetch_add(cores.min(usize::from(u16::MAX)) as isize, Relaxed);
    }

    /// Takes a core, if one is idle.
    pub(super) fn hire(&self) -> Option<Loan<'_>> {
        let taken = self.idle.fetch_update(Relaxed, Relaxed, |idle| (idle > 0).then_some(idle - 1));
        taken.ok().map(|_| Loan(self, -1))
    }

    /// Offers the core of a thread that only waits.
    pub(super) fn lend(&self) -> Loan<'_> {
        self.add(1);
        Loan(self, 1)
    }
}

/// How many independent goals a search has closed, and how many it has before it. Clones count together. It is for
/// the user alone: no search reads it.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<Counts>);

#[derive(Debug, Default)]
struct Counts {
    closed: AtomicUsize,
    open: AtomicUsize,
}

impl Progress {
    /// Also those of arguments that failed later.
    pub fn closed(&self) -> usize {
        self.0.closed.load(Relaxed)
    }

    /// Each may split into more.
    pub fn open(&self) -> usize {
        self.0.open.load(Relaxed)
    }

    pub(super) fn begin(&self, goals: usize) {
        self.0.open.fetch_add(goals, Relaxed);
    }

    pub(super) fn close(&self) {
        self.0.closed.fetch_add(1, Relaxed);
        self.give_up(1);
    }

    pub(super) fn give_up(&self, goals: usize) {
        self.0.open.fetch_sub(goals, Relaxed);
    }
}
