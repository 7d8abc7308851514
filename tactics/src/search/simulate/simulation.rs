//! The search for a run that breaks a statement, which can be taken up again with more work.

use super::model::Condition;
use super::number::{Purpose, Rough};
use super::sample::Sampler;
use super::walk::Walk;
use super::{Run, Simulator, begin};
use crate::Context;
use dlproof_algebra::{Budget, Random};
use dlproof_kernel::Sequent;
use std::cell::{OnceCell, RefCell};

/// How much counted work, in milliseconds, the whole search gets.
const FALSIFY_WORK: u64 = 300;
/// After this much of it, the search dives: it follows single runs for many rounds, or for a long time.
const SHALLOW_WORK: u64 = 150;
const DIVE_ROUNDS: usize = 120;
const DIVE_HORIZONS: [f64; 4] = [4096.0, 8.0, 128.0, 4096.0];
/// How much one dive gets.
const DIVE_WORK: u64 = 15;
const ROUNDS: [usize; 8] = [1, 1, 2, 3, 2, 6, 12, 40];
const HORIZONS: [f64; 5] = [2.0, 8.0, 2.0, 32.0, 0.5];

/// One search for all who ask about a statement. It starts with the first question.
pub(crate) struct Simulation<'a> {
    statement: &'a Sequent,
    simulator: OnceCell<Option<Simulator>>,
    progress: RefCell<Option<Progress>>,
}

struct Progress {
    attempts: usize,
    steps: u64,
    random: Random,
    /// A state in which the hypotheses hold.
    known: Option<Vec<Rough>>,
    found: Option<Run>,
}

impl Progress {
    fn new(seed: u64) -> Self {
        Self { attempts: 0, steps: 0, random: Random::new(seed), known: None, found: None }
    }
}

impl<'a> Simulation<'a> {
    pub(crate) fn of(statement: &'a Sequent) -> Self {
        Self { statement, simulator: OnceCell::new(), progress: RefCell::new(None) }
    }

    /// As [`Simulator::falsify`], once the search has had this much counted work in all.
    pub(crate) fn within(&self, cx: &Context, milliseconds: u64) -> Option<Run> {
        let simulator = self.simulator.get_or_init(|| Simulator::new(self.statement).ok());
        simulator.as_ref()?.resume(cx, &mut self.progress.borrow_mut(), milliseconds)
    }

    /// The same with all the work that it is worth.
    pub(crate) fn complete(&self, cx: &Context) -> Option<Run> {
        self.within(cx, FALSIFY_WORK)
    }

    /// What a search of its own finds, once this one has started.
    pub(crate) fn another(&self, cx: &Context, seed: u64) -> Option<Run> {
        self.simulator.get()?.as_ref()?.resume(cx, &mut Some(Progress::new(seed)), FALSIFY_WORK)
    }
}

impl Simulator {
    /// A run that starts where the hypotheses hold, and breaks the conclusion by a clear margin.
    pub fn falsify(&self, cx: &Context) -> Option<Run> {
        self.resume(cx, &mut None, FALSIFY_WORK)
    }

    fn resume(&self, cx: &Context, progress: &mut Option<Progress>, work: u64) -> Option<Run> {
        let conditions = &self.assumptions[..self.hypotheses];
        if conditions.iter().any(|condition| matches!(condition, Condition::Truth(None))) {
            return None;
        }
        let Progress { attempts, steps, random, known, found } =
            progress.get_or_insert_with(|| Progress::new(0));
        let allowance = (work * Budget::STEPS_PER_MILLISECOND).saturating_sub(*steps);
        if known.is_none() && allowance > 0 {
            *known = self.solve(&cx.limited(work), &[]);
        }
        let (all, before) = (cx.budget.limited(allowance), cx.budget.spent());
        let (model, purpose) = (&self.model, Purpose::Evidence);
        let slots = &Vec::from_iter(0..model.quantities.len());
        let blank = vec![Rough::from(0.0); slots.len()];
        while found.is_none() && all.spend(100).is_ok() {
            let attempt = std::mem::replace(attempts, *attempts + 1);
            let is_dive =
                *steps + all.spent() - before > SHALLOW_WORK * Budget::STEPS_PER_MILLISECOND;
            let (rounds, horizon, work) = match is_dive {
                true => (DIVE_ROUNDS, DIVE_HORIZONS[attempt % 4], DIVE_WORK),
                false => {
                    (ROUNDS[attempt % 8], HORIZONS[attempt % 5], 4 + ROUNDS[attempt % 8] as u64)
                }
            };
            let budget = &all.limited(work * Budget::STEPS_PER_MILLISECOND);
            let sampler = Sampler { model, conditions, slots, purpose, random, budget };
            let Ok(Some(start)) = begin(sampler, &blank, known.as_deref()) else { continue };
            let (is_eager, breaches) = ((attempt % 3 == 0) != is_dive, self.breaches.as_slice());
            let walk = Walk {
                model,
                purpose,
                horizon,
                rounds,
                is_eager,
                is_dive,
                breaches,
                random,
                budget,
            };
            *found = walk.run(&self.prosecution, &start).ok().flatten();
            *known = Some(start);
        }
        *steps += all.spent() - before;
        found.clone()
    }
}
