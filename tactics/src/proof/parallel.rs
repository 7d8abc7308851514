//! Solving independent goals side by side, with the same result on any number of threads.
//!
//! Each goal gets a fork of the context: its own count of steps, and its own additions to arithmetic's answers. So what
//! comes of it depends on no other goal. The forks are joined in the goals' order, as far as one thread would have got.
//! Whether to fork depends on the context alone, and never on the cores that are idle.

use super::Context;
use dlproof_algebra::Budget;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{Builder, Scope};

/// A search with no more counted work than this, in milliseconds, is over too soon to gain by forking.
const LEAST_WORK: u64 = 500;
/// Forks of forks go this deep, since each level makes an answer slower to look up.
const DEEPEST: usize = 6;

impl Context {
    /// What `solve` makes of each goal, in order, up to and with the first result that `has_failed`.
    ///
    /// `solve` must draw on no state but the context that it is given, and it may also run on goals after one that fails.
    #[doc(hidden)]
    pub fn solve_each<G: Sync, R: Send>(
        &self,
        goals: &[G],
        solve: impl Fn(&Context, &G) -> R + Sync,
        has_failed: impl Fn(&R) -> bool + Sync,
    ) -> Vec<R> {
        let is_worth_forking = goals.len() > 1
            && self.forks < DEEPEST
            && self.oracle.is_none()
            && self.budget.remaining() > LEAST_WORK * Budget::STEPS_PER_MILLISECOND;
        let mut results = Vec::new();
        if is_worth_forking {
            let board =
                Board { slots: vec![], wanted: goals.len(), settled: 0, spent: 0, closed: 0 };
            let (solve, has_failed) = (&solve, &has_failed);
            results = Task { cx: self, goals, solve, has_failed, board: Mutex::new(board) }.run();
        }
        // Forks that have used up the steps together leave the other goals to fail on what remains.
        while let Some(goal) =
            goals.get(results.len()).filter(|_| !results.last().is_some_and(&has_failed))
        {
            results.push(solve(self, goal));
        }
        results
    }
}

struct Task<'a, G, R> {
    cx: &'a Context,
    goals: &'a [G],
    solve: &'a (dyn Fn(&Context, &G) -> R + Sync),
    has_failed: &'a (dyn Fn(&R) -> bool + Sync),
    board: Mutex<Board<R>>,
}

struct Board<R> {
    /// One for each goal that has been started.
    slots: Vec<Slot<R>>,
    /// The goals from this index on are not needed.
    wanted: usize,
    /// The goals before this index are all done, and have spent this many steps.
    settled: usize,
    spent: u64,
    closed: usize,
}

struct Slot<R> {
    fork: Context,
    result: Option<R>,
}

impl<G: Sync, R: Send> Task<'_, G, R> {
    fn board(&self) -> MutexGuard<'_, Board<R>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn run(self) -> Vec<R> {
        self.cx.progress.begin(self.goals.len());
        let waiting = std::thread::scope(|scope| self.work(scope).then(|| self.cx.crew.lend()));
        drop(waiting);
        let board = self.board.into_inner().unwrap_or_else(PoisonError::into_inner);
        self.cx.progress.give_up(self.goals.len() - board.closed);
        let joined = board.slots.into_iter().take(board.wanted).map_while(|slot| {
            self.cx.join(&slot.fork);
            slot.result
        });
        joined.collect()
    }

    /// Takes one goal after another, and gets help while more are waiting. It says whether others are still at work.
    fn work<'s>(&'s self, scope: &'s Scope<'s, '_>) -> bool {
        loop {
            let mut board = self.board();
            let index = board.slots.len();
            if index >= board.wanted {
                return board.slots.iter().any(|slot| slot.result.is_none());
            }
            let (fork, is_last) = (self.cx.fork(), index + 1 == board.wanted);
            board.slots.push(Slot { fork: fork.clone(), result: None });
            drop(board);
            if let Some(core) = (!is_last).then(|| self.cx.crew.hire()).flatten() {
                let help = move || {
                    let _held = core;
                    self.work(scope);
                };
                // Without a thread, this one does all the work.
                Builder::new().stack_size(self.cx.crew.stack_bytes).spawn_scoped(scope, help).ok();
            }
            self.finish(index, (self.solve)(&fork, &self.goals[index]));
        }
    }

    fn finish(&self, index: usize, result: R) {
        let board = &mut *self.board();
        if (self.has_failed)(&result) {
            board.wanted = board.wanted.min(index + 1);
        } else {
            board.closed += 1;
            self.cx.progress.close();
        }
        board.slots[index].result = Some(result);
        while let Some(Slot { fork, result: Some(_) }) = board.slots.get(board.settled) {
            board.spent = board.spent.saturating_add(fork.budget.spent());
            board.settled += 1;
            if board.spent >= self.cx.budget.remaining() {
                board.wanted = board.wanted.min(board.settled);
            }
        }
        board.slots.iter().skip(board.wanted).for_each(|slot| slot.fork.budget.interrupt());
    }
}

#[cfg(test)]
mod tests;
