//! Solutions at a *pole*: a zero denominator or a negative radicand. The laws of functions may exclude
//! one, but if it is real, as for `tan(x)`, their bounds would close in on it for ever.

use dlproof_algebra::Budget;

use super::boolean::{Case, Engine};

/// What it is worth to exclude poles by the laws of functions.
const STEPS_AT_POLES: u64 = 100 * Budget::STEPS_PER_MILLISECOND;

/// What a counterexample is still worth once the goal is taken to fail at a pole.
pub(super) const STEPS_AFTER_POLE: u64 = 250 * Budget::STEPS_PER_MILLISECOND;

/// The work that has gone from one solution at a pole to the next.
#[derive(Default)]
pub(super) struct Poles {
    steps: u64,
    /// The meter's reading at the latest solution, if that was at a pole.
    latest: Option<u64>,
}

impl Poles {
    /// Notes a solution of `case`, and says whether it is at a pole that is worth no more work.
    pub fn outlast(&mut self, engine: &Engine, case: &Case, budget: &Budget) -> bool {
        let is_pole = |&var: &usize| {
            let application = &engine.applications[var];
            application.expected && application.guard.is_some_and(|guard| !engine.holds(guard))
        };
        let now = case.applications.iter().any(is_pole).then(|| budget.spent());
        if let (Some(before), Some(now)) = (self.latest, now) {
            self.steps += now - before;
        }
        self.latest = now;
        now.is_some() && self.steps > STEPS_AT_POLES
    }
}
