//! Searching a goal again and again, with more work each time.

use super::goals::search;
use crate::error::{Detail, Result};
use crate::proof::Effort;
use crate::search::alternatives::Alternatives;
use crate::{Context, Error, Goal, Script};

/// One search of the whole goal.
#[derive(Clone, Copy)]
pub(crate) struct Pass {
    effort: Effort,
    /// Counted work, in milliseconds.
    work: u64,
}

/// Enough for most proofs, and over soon if the goal is false.
pub(crate) const BRIEF: Pass = Pass { effort: Effort::Normal, work: 200 };
/// For goals with many easy parts.
pub(crate) const PATIENT: Pass = Pass { effort: Effort::Normal, work: 4_000 };
/// For goals with a hard part.
pub(crate) const UTMOST: Pass = Pass { effort: Effort::Full, work: 20_000 };

/// Closes `goal`, with more work in each pass. If the time runs out, the error has the obstacles so far.
pub fn prove(cx: &Context, goal: &Goal) -> Result<Script> {
    cx.poll()?;
    let mut search = Search::new(cx, goal);
    [BRIEF, PATIENT, UTMOST].into_iter().for_each(|pass| search.pass(pass));
    search.outcome()
}

/// The passes on one goal so far.
pub(crate) struct Search<'a> {
    cx: &'a Context,
    goal: &'a Goal,
    outcome: Result<Script>,
    /// An effort that has failed with work to spare, so that more work would only repeat it.
    spent: Option<Effort>,
}

impl<'a> Search<'a> {
    pub(crate) fn new(cx: &'a Context, goal: &'a Goal) -> Self {
        Self { cx, goal, outcome: Err(Error::Exhausted), spent: None }
    }

    /// Whether there is no proof, and there is time left.
    pub(crate) fn is_open(&self) -> bool {
        self.outcome.as_ref().is_err_and(|failure| !failure.is_interruption())
    }

    /// Runs the pass, unless it cannot help.
    pub(crate) fn pass(&mut self, Pass { effort, work }: Pass) {
        let cx = self.cx.at_most(effort).limited(work);
        if self.spent < Some(cx.effort) {
            self.run(&cx);
            // With less than this left, the last questions may have been cut short.
            if cx.budget.remaining() >= cx.effort.steps() {
                self.spent = Some(cx.effort);
            }
        }
    }

    /// Searches with all the effort there is, which suits arithmetic since that escalates by itself.
    pub(crate) fn at_once(&mut self) {
        self.run(self.cx);
    }

    fn run(&mut self, cx: &Context) {
        let Err(earlier) = &self.outcome else { return };
        if earlier.is_final() {
            return;
        }
        let mut whole = Alternatives::new(self.goal);
        whole.try_by(None, || search(cx, self.goal));
        self.outcome = whole.outcome().map_err(|later| {
            // A pass that was cut off may not have got as far as the one before.
            if later.detail() < Detail::Goal && later.detail() < earlier.detail() {
                earlier.clone().each(|obstacle| obstacle.is_interrupted = later.is_interruption())
            } else {
                later
            }
        });
    }

    pub(crate) fn outcome(self) -> Result<Script> {
        self.outcome
    }
}
