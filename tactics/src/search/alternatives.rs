//! Trying one method after another, and keeping what came of it.

use crate::error::{Cause, Method, Obstacle, Result};
use crate::{Context, Error, Goal, Script};
use std::sync::Arc;

/// Closes a goal that a method leaves. Methods are handed the search that calls them.
pub(crate) type Prover = fn(&Context, &Goal) -> Result<Script>;

/// The methods for one goal. Each runs only if the search is not over: by a proof, by a goal that is false and
/// cannot be done without, or by the clock. A method that gives no script and no error does not apply.
pub(crate) struct Alternatives<'a> {
    goal: &'a Goal,
    tried: Vec<Method>,
    /// The first of the failures that say most, since that method is what the user most likely had in mind.
    failure: Option<Error>,
    end: Option<Result<Script>>,
}

impl<'a> Alternatives<'a> {
    pub(crate) fn new(goal: &'a Goal) -> Self {
        Self { goal, tried: vec![], failure: None, end: None }
    }

    pub(crate) fn is_over(&self) -> bool {
        self.end.is_some()
    }

    pub(crate) fn has_tried(&self, is_it: impl Fn(&Method) -> bool) -> bool {
        self.tried.iter().any(is_it)
    }

    /// Runs a method whose failure is worth telling. One that only chooses among others has no name.
    pub(crate) fn try_by<S: Into<Option<Script>>>(
        &mut self,
        method: impl Into<Option<Method>>,
        run: impl FnOnce() -> Result<S>,
    ) {
        if let Some(failure) = self.run(method.into(), run) {
            self.blame(failure);
        }
    }

    /// Runs a method whose failure says nothing of the goal.
    pub(crate) fn guess<S: Into<Option<Script>>>(
        &mut self,
        method: Method,
        run: impl FnOnce() -> Result<S>,
    ) {
        if self.run(Some(method), run).is_some_and(|failure| failure.is_interruption()) {
            self.blame(Error::Interrupted);
        }
    }

    /// Runs a method whose failure says more than those before it, unless it only runs out of steps.
    pub(crate) fn try_best(&mut self, method: Method, run: impl FnOnce() -> Result<Script>) {
        let Some(failure) = self.run(Some(method), run) else { return };
        if failure.has_counterexample() {
            self.failure = None;
        }
        self.blame(failure);
    }

    fn run<S: Into<Option<Script>>>(
        &mut self,
        method: Option<Method>,
        run: impl FnOnce() -> Result<S>,
    ) -> Option<Error> {
        if self.is_over() {
            return None;
        }
        match run().map(Into::into).transpose()? {
            Ok(script) => {
                self.end = Some(Ok(method.into_iter().fold(script, Script::by)));
                None
            }
            Err(failure) => {
                self.tried.extend(method);
                Some(failure)
            }
        }
    }

    /// Takes note of a reason why the goal is open.
    pub(crate) fn blame(&mut self, failure: Error) {
        if self.is_over() {
            return;
        }
        let (is_interrupted, is_final) = (failure.is_interruption(), failure.is_final());
        let says_more = |known: &Error| known.detail() < failure.detail();
        if (is_final && !is_interrupted) || self.failure.as_ref().is_none_or(says_more) {
            self.failure = Some(failure);
        }
        if is_final {
            self.end = Some(Err(self.obstacles().each(|it| it.is_interrupted = is_interrupted)));
        }
    }

    /// The proof, or the goals that remain, each with its obstacle and what was tried.
    pub(crate) fn outcome(mut self) -> Result<Script> {
        self.end.take().unwrap_or_else(|| Err(self.obstacles()))
    }

    fn obstacles(&mut self) -> Error {
        let at_goal = |cause| Error::Unproved(vec![Obstacle::new(self.goal.sequent(), cause)]);
        let failure = match self.failure.take() {
            Some(failure @ Error::Unproved(_)) => failure,
            None | Some(Error::Exhausted | Error::Interrupted) => at_goal(Cause::Unfinished),
            Some(other) => at_goal(Cause::Other(Arc::new(other))),
        };
        failure.each(|obstacle| obstacle.add_tried(&self.tried))
    }
}
