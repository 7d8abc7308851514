//! The record of a script's run: each tactic with the goal that it met and the goals that it left.

use dlproof_parser::Location;
use dlproof_tactics::{Goal, Script};

use crate::OpenGoal;

/// Steps past this many are run but not recorded.
const MAX_STEPS: usize = 100_000;

/// The steps of a script in the order in which they started. Those that `|` or `try` took back are left out.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trace {
    steps: Vec<Step>,
    /// The index of the first. Those before it are in the trace that this one was forked from.
    start: usize,
}

/// One run of one named tactic on one goal.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    /// The tactic with its arguments, where it is written.
    pub(crate) location: Location,
    /// The goal that it met.
    pub(crate) before: OpenGoal,
    /// The goals that it left, or `None` if it failed.
    pub(crate) after: Option<Vec<OpenGoal>>,
    /// The index of the step that left the goal, which is its parent in the proof tree.
    pub(crate) parent: Option<usize>,
    /// The index of the step that it is a part of: a `try`, a `repeat` or a user's tactic.
    pub(crate) within: Option<usize>,
    /// For `auto`, the script that repeats its proof without the search.
    pub(crate) found: Option<Script>,
}

impl Trace {
    /// Every step.
    pub(crate) fn steps(&self) -> &[Step] {
        &self.steps
    }

    fn next_index(&self) -> usize {
        self.start + self.steps.len()
    }

    /// An empty trace that goes on from this one.
    pub(super) fn fork(&self) -> Trace {
        Trace { steps: Vec::new(), start: self.next_index() }
    }

    /// Appends the steps of a fork, and tells what has become of each index that it knew.
    pub(super) fn join(&mut self, fork: Trace) -> impl Fn(usize) -> Option<usize> + use<> {
        let (start, shift) = (fork.start, self.next_index() - fork.start);
        let moved = move |index: usize| {
            Some(if index < start { index } else { index + shift }).filter(|new| *new < MAX_STEPS)
        };
        let kept = fork.steps.into_iter().take(MAX_STEPS - self.next_index());
        let step = |step: Step| Step {
            parent: step.parent.and_then(moved),
            within: step.within.and_then(moved),
            ..step
        };
        self.steps.extend(kept.map(step));
        moved
    }

    /// Records that a step starts, and gives its index.
    pub(super) fn begin(
        &mut self,
        location: &Location,
        goal: &Goal,
        parent: Option<usize>,
        within: Option<usize>,
    ) -> Option<usize> {
        (self.next_index() < MAX_STEPS).then(|| {
            self.steps.push(Step {
                location: location.clone(),
                before: OpenGoal::of(goal),
                after: None,
                parent,
                within,
                found: None,
            });
            self.next_index() - 1
        })
    }

    pub(super) fn end<'a>(&mut self, index: usize, goals: impl Iterator<Item = &'a Goal>) {
        self.steps[index - self.start].after = Some(goals.map(OpenGoal::of).collect());
    }

    pub(super) fn explain(&mut self, index: usize, found: Option<Script>) {
        self.steps[index - self.start].found = found;
    }

    /// Keeps only the first `count` steps.
    pub(super) fn take_back(&mut self, count: usize) {
        self.steps.truncate(count);
    }
}
