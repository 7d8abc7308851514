//! What tactics may draw on, and when they must stop.

use super::answers::Answers;
use super::crew::{Crew, Progress};
use super::theory::Theory;
use crate::error::Result;
use crate::proof::Effort;
use crate::{Cancel, Hints, Notation, Obstacle, Script};
use dlproof_algebra::Budget;
use dlproof_kernel::{Formula, Sequent, Var, Variables};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// A solver outside the kernel. A proof that rests on its word yields no theorem.
pub trait Oracle: Send + Sync {
    /// Vouches that the arithmetic sequent is valid, or says in a sentence why it does not.
    fn vouch(&self, sequent: &Sequent) -> std::result::Result<(), String>;
}

/// Something that a tactic has to tell the user.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Note {
    /// The goal that `print` met.
    Goal(Sequent),
    /// The script that `auto?` found.
    Script(Script),
    /// What had stood in the way of `auto` when its time ran out.
    Obstacle(Obstacle),
}

impl Note {
    /// The note as text.
    pub fn describe(&self, notation: &dyn Notation) -> String {
        match self {
            Self::Goal(sequent) => notation.sequent(sequent),
            Self::Script(script) => script.describe(notation),
            Self::Obstacle(obstacle) => {
                format!("before the time ran out: {}", obstacle.describe(notation))
            }
        }
    }
}

type IsReserved = dyn Fn(&str) -> bool + Send + Sync;

/// The surroundings of one proof search.
#[derive(Clone)]
pub struct Context {
    pub(crate) budget: Budget,
    deadline: Option<Instant>,
    cancel: Cancel,
    pub(crate) hints: Arc<Hints>,
    pub(crate) oracle: Option<Arc<dyn Oracle>>,
    /// How hard arithmetic may try.
    pub(crate) effort: Effort,
    /// The laws of `exp`, `ln`, `sin` and `cos`. Arithmetic does without while it derives them.
    pub(crate) theory: Option<fn() -> Box<dyn Theory>>,
    pub(crate) answers: Arc<Answers>,
    reserved: Arc<IsReserved>,
    /// For the user alone: no search reads them.
    notes: Arc<Mutex<Vec<Note>>>,
    pub(super) crew: Crew,
    pub(super) progress: Progress,
    /// How many forks lead to it.
    pub(super) forks: usize,
}

impl std::fmt::Debug for Context {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Context").field("hints", &self.hints).finish_non_exhaustive()
    }
}

impl Context {
    /// No time limit, no hints, no oracle and no laws of functions.
    pub(crate) fn bare() -> Self {
        let (hints, answers, notes, crew, progress) = Default::default();
        let reserved = Arc::new(|_: &str| false);
        Self {
            budget: Budget::unlimited(),
            deadline: None,
            cancel: Cancel::new(),
            hints,
            oracle: None,
            effort: Effort::Full,
            theory: None,
            answers,
            reserved,
            notes,
            crew,
            progress,
            forks: 0,
        }
    }

    /// Interrupts tactics once this much time has passed from now.
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(timeout), ..self }.with_new_budget()
    }

    /// Interrupts tactics once `cancel` is used.
    pub fn with_cancel(self, cancel: &Cancel) -> Self {
        Self { cancel: cancel.clone(), ..self }.with_new_budget()
    }

    fn with_new_budget(self) -> Self {
        Self { budget: Budget::new(self.deadline, Some(self.cancel.0.clone())), ..self }
    }

    /// Offers automation these hints.
    pub fn with_hints(self, hints: Hints) -> Self {
        Self { hints: Arc::new(hints), ..self }
    }

    /// Leaves to `oracle` the arithmetic that cannot be proved by certificate.
    pub fn with_oracle(self, oracle: Arc<dyn Oracle>) -> Self {
        Self { oracle: Some(oracle), ..self }
    }

    /// Keeps the names that pass this test, such as a file's constants, from being given to new variables.
    pub fn with_reserved_names(
        self,
        is_reserved: impl Fn(&str) -> bool + Send + Sync + 'static,
    ) -> Self {
        Self { reserved: Arc::new(is_reserved), ..self }
    }

    /// Lets independent goals run on the idle cores of `crew`, and counts them in `progress`.
    #[doc(hidden)]
    pub fn with_crew(self, crew: &Crew, progress: &Progress) -> Self {
        Self { crew: crew.clone(), progress: progress.clone(), ..self }
    }

    /// The same context for one of several goals, which shares nothing that a search can change.
    pub(super) fn fork(&self) -> Self {
        let (budget, answers) = (self.budget.fork(), Arc::new(self.answers.fork()));
        Self { budget, answers, notes: Arc::default(), forks: self.forks + 1, ..self.clone() }
    }

    /// Takes over what a fork has spent, learnt and noted.
    pub(super) fn join(&self, fork: &Self) {
        // The next step meets an end to the budget.
        self.budget.spend(fork.budget.spent()).ok();
        self.answers.join(&fork.answers);
        fork.take_notes().into_iter().for_each(|note| self.note(note));
    }

    /// Fails with [`Error::Interrupted`](crate::Error::Interrupted) when it is time to stop.
    pub fn poll(&self) -> Result<()> {
        Ok(self.budget.poll()?)
    }

    /// How long it is until the time is up.
    #[doc(hidden)]
    pub fn time_left(&self) -> Duration {
        self.deadline.map_or(Duration::MAX, |end| end.saturating_duration_since(Instant::now()))
    }

    /// Removes and returns the notes made so far.
    pub fn take_notes(&self) -> Vec<Note> {
        std::mem::take(&mut self.notes.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(crate) fn note(&self, note: Note) {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner).push(note);
    }

    /// The same context for proofs that must be the kernel's alone.
    pub(crate) fn without_oracle(&self) -> Self {
        Self { oracle: None, ..self.clone() }
    }

    /// The same context, in which `exp`, `ln`, `sin` and `cos` are just functions with one known value.
    pub(crate) fn without_function_laws(&self) -> Self {
        Self { theory: None, answers: Arc::default(), ..self.clone() }
    }

    /// The same context, in which arithmetic gets at most this effort.
    pub(crate) fn at_most(&self, effort: Effort) -> Self {
        let mut context = self.clone();
        context.effort = self.effort.min(effort);
        context
    }

    /// How much counted work suits this context's effort, if `normal` milliseconds suit normal effort.
    pub(crate) fn work(&self, normal: u64) -> u64 {
        match self.effort {
            Effort::Quick => normal / 10,
            Effort::Normal => normal,
            Effort::Full => normal * 20,
        }
    }

    /// The same context with at most about this much counted work.
    pub(crate) fn limited(&self, milliseconds: u64) -> Self {
        Self {
            budget: self.budget.limited(milliseconds * Budget::STEPS_PER_MILLISECOND),
            ..self.clone()
        }
    }

    /// A source of variables that do not occur in `sequent`.
    pub(crate) fn names(&self, sequent: &Sequent) -> Names<'_> {
        let taken = sequent
            .formulas()
            .map(Formula::named)
            .fold(Variables::default(), |all, some| all.union(some));
        Names { taken, reserved: &*self.reserved }
    }
}

/// Makes variables that differ from those of a goal and from each other.
pub(crate) struct Names<'a> {
    taken: Variables,
    reserved: &'a IsReserved,
}

impl Names<'_> {
    /// Also keeps clear of `variables`.
    pub(crate) fn avoiding(self, variables: &Variables) -> Self {
        Self { taken: self.taken.union(variables), ..self }
    }

    /// The first of `x_0`, `x_1`, ... that is still free, for a `like` of `x` or `x_3`.
    pub(crate) fn fresh(&mut self, like: &str) -> Var {
        let numbered = like.rsplit_once('_').filter(|(_, index)| index.parse::<u32>().is_ok());
        let stem = numbered.map_or(like, |(stem, _)| stem);
        let mut index = 0;
        loop {
            let var = Var::new(&format!("{stem}_{index}"));
            if !self.taken.contains(&var) && !(self.reserved)(var.as_str()) {
                self.taken = self.taken.union(&Variables::from_iter([&var]));
                return var;
            }
            index += 1;
        }
    }
}
