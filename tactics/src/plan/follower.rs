//! The state of one run through a plan.

use super::calls::{FLATTEN, Library, call};
use super::front::Front;
use super::likeness::Likeness;
use crate::error::Result;
use crate::search::peel::assignments;
use crate::syntax::Shape;
use crate::{Context, Error, Script};
use dlproof_kernel::Connective;
use std::cell::{Cell, RefCell};

/// How often a branch may take back a guess.
const MOST_RETRIES: usize = 40;

/// A step that was not carried out as the plan says.
#[derive(Clone, Debug)]
pub struct Lapse {
    /// The [`id`](super::steps::Step::id) of the step.
    pub step: usize,
    /// What happened.
    pub kind: LapseKind,
}

/// What can become of a step.
#[derive(Clone, Debug)]
pub enum LapseKind {
    /// It has no counterpart.
    Unknown,
    /// It does not fit the goal.
    Skipped(Error),
    /// What follows it failed, and automation closed the goal before it.
    Replaced,
    /// It was to close a goal, which stays open.
    Stuck(Error),
}

pub(super) struct Follower<'a> {
    pub(super) cx: &'a Context,
    pub(super) library: &'a dyn Library,
    pub(super) likeness: &'a Likeness,
    pub(super) lapses: RefCell<Vec<Lapse>>,
    /// How often a guess may still be taken back.
    pub(super) retries: Cell<usize>,
}

impl<'a> Follower<'a> {
    pub(super) fn new(cx: &'a Context, library: &'a dyn Library, likeness: &'a Likeness) -> Self {
        Self { cx, library, likeness, lapses: RefCell::default(), retries: Cell::new(MOST_RETRIES) }
    }

    /// Runs on goals that do not depend on each other, side by side if there are threads to spare.
    pub(super) fn apart<T: Sync>(
        &self,
        items: &[T],
        run: impl Fn(&Follower, &T) -> Result<Vec<Front>> + Sync,
    ) -> Result<Vec<Front>> {
        let (library, likeness, retries) = (self.library, self.likeness, self.retries.get());
        let alone = |cx: &Context, item: &T| {
            let follower =
                Follower { retries: Cell::new(retries), ..Follower::new(cx, library, likeness) };
            (run(&follower, item), retries - follower.retries.get(), follower.lapses.into_inner())
        };
        let mut fronts = Vec::new();
        for (outcome, retried, lapses) in self.cx.solve_each(items, alone, |it| it.0.is_err()) {
            self.retries.set(self.retries.get().saturating_sub(retried));
            self.lapses.borrow_mut().extend(lapses);
            fronts.extend(outcome?);
        }
        Ok(fronts)
    }

    pub(super) fn note(&self, step: usize, kind: LapseKind) {
        self.lapses.borrow_mut().push(Lapse { step, kind });
    }

    /// Runs a tactic. Hypotheses are always kept as single conjuncts.
    pub(super) fn apply(&self, front: &Front, script: Script) -> Result<Vec<Front>> {
        self.cx.budget.spend(200)?;
        let goals = call(self.cx, self.library, &script, &front.goal)?;
        let mut front = front.clone();
        if let Some(formula) = script.position.and_then(|at| front.goal.formula(at).ok()).cloned() {
            front.assign(assignments(&formula));
        }
        front.advance(script, goals).into_iter().map(flattened).collect()
    }

    pub(super) fn start(&self, root: &Front) -> Result<Front> {
        flattened(root.clone())
    }

    /// Runs a tactic with this many premises.
    pub(super) fn fork<const N: usize>(&self, front: &Front, script: Script) -> Result<[Front; N]> {
        let wrong = |fronts: Vec<Front>| Error::Branches { goals: fronts.len(), tactics: N };
        self.apply(front, script)?.try_into().map_err(wrong)
    }

    pub(super) fn step(&self, front: &Front, script: Script) -> Result<Front> {
        self.fork(front, script).map(|[front]| front)
    }
}

fn flattened(front: Front) -> Result<Front> {
    if front.goal.hypotheses().iter().all(|known| known.joined(Connective::And).is_none()) {
        return Ok(front);
    }
    let goal = front.goal.flatten_hypotheses()?;
    front.advance(Script::new(FLATTEN), vec![goal]).pop().ok_or(Error::NoGoal)
}
