//! Proving a statement or refuting it.

use super::auto::{self, Search};
use super::refute::{Refutation, refute_with};
use super::simulate::{Run, Simulation};
use crate::error::{Cause, Result};
use crate::syntax::is_modal;
use crate::{Context, Error, Goal, Note, Obstacle, Proof, Script};
use dlproof_kernel::Sequent;
use std::sync::Arc;

/// How much counted work, in milliseconds, the first simulation gets.
const GLANCE_WORK: u64 = 10;

/// What automation found out about a statement.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// It is valid, and the proof has the kernel's theorem.
    Proved(Proof),
    /// The proof rests on the word of the context's [`Oracle`](crate::Oracle), and so has no theorem.
    Trusted(Proof),
    /// It fails in a state.
    Refuted(Refutation),
    /// Neither was shown.
    #[non_exhaustive]
    Open {
        /// The goals that stood in the way of a proof.
        obstacles: Vec<Obstacle>,
        /// A run that breaks the statement in a simulation. The kernel has not checked it.
        #[doc(hidden)]
        run: Option<Run>,
    },
    /// The time was up, or the user cancelled.
    Interrupted,
}

/// All that automation found out about a statement, of which a [`Verdict`] is the summary.
#[derive(Clone, Debug)]
pub enum Finding {
    /// It is valid.
    Proved {
        /// It has no theorem if it rests on an oracle.
        proof: Proof,
        /// What repeats the proof, with its methods.
        script: Script,
    },
    /// It fails in a state.
    Refuted(Refutation),
    /// Neither was shown.
    Open {
        /// The goals that stood in the way of a proof.
        obstacles: Vec<Obstacle>,
        /// A run that breaks the statement in a simulation. The kernel has not checked it.
        run: Option<Run>,
        /// Whether the time was up, or the user cancelled, before there was a run or an end to the search.
        is_interrupted: bool,
    },
}

/// Proves `goal` by `auto`, or refutes it. The search for a counterexample comes after a short search for a
/// proof and before the long ones. The longest is left out if a simulation breaks the statement.
pub fn decide(cx: &Context, goal: &Goal) -> Verdict {
    match investigate(cx, goal) {
        Finding::Proved { proof, .. } if proof.theorem().is_some() => Verdict::Proved(proof),
        Finding::Proved { proof, .. } => Verdict::Trusted(proof),
        Finding::Refuted(refutation) => Verdict::Refuted(refutation),
        Finding::Open { obstacles, run, is_interrupted: false } => Verdict::Open { obstacles, run },
        Finding::Open { obstacles, .. } => {
            note_obstacles(cx, obstacles);
            Verdict::Interrupted
        }
    }
}

/// `auto` as a tactic, whose interruption is [`Error::Interrupted`].
pub(crate) fn prove(cx: &Context, goal: &Goal) -> Result<Script> {
    auto::prove(cx, goal).map_err(|error| match error {
        Error::Unproved(obstacles) if obstacles.iter().any(|it| it.is_interrupted) => {
            note_obstacles(cx, obstacles);
            Error::Interrupted
        }
        error => error,
    })
}

/// The public forms of an interruption have no room for obstacles.
fn note_obstacles(cx: &Context, obstacles: Vec<Obstacle>) {
    obstacles.into_iter().for_each(|obstacle| cx.note(Note::Obstacle(obstacle)));
}

/// As [`decide`], with all that was found.
pub fn investigate(cx: &Context, goal: &Goal) -> Finding {
    judge(cx, goal, true)
}

/// As [`investigate`], without the long searches for a proof and without the oracle.
pub fn challenge(cx: &Context, statement: &Sequent) -> Finding {
    judge(&cx.without_oracle(), &Goal::new(statement.clone()), false)
}

fn judge(cx: &Context, goal: &Goal, is_thorough: bool) -> Finding {
    let mut search = Search::new(cx, goal);
    if is_modal(goal.sequent()) {
        search.pass(auto::BRIEF);
    } else {
        search.at_once();
    }
    let mut run = None;
    if search.is_open() {
        let simulation = Simulation::of(goal.sequent());
        // Most runs are found at a glance, and then there is one to show even if refuting takes all the time.
        simulation.within(cx, GLANCE_WORK);
        if let Some(refutation) = refute_with(cx, goal.sequent(), &simulation) {
            return Finding::Refuted(refutation);
        }
        run = simulation.complete(cx);
        if is_thorough && is_modal(goal.sequent()) {
            search.pass(auto::PATIENT);
            if run.is_none() {
                search.pass(auto::UTMOST);
            }
        }
    }
    match search.outcome().and_then(|script| Ok((goal.finish()?, script))) {
        Ok((proof, script)) => Finding::Proved { proof, script },
        Err(error) => {
            // A run says more than that the time is up.
            let is_interrupted = error.is_interruption() && run.is_none();
            let obstacles = match error {
                Error::Unproved(obstacles) => obstacles,
                other => vec![Obstacle::new(goal.sequent(), Cause::Other(Arc::new(other)))],
            };
            Finding::Open { obstacles, run, is_interrupted }
        }
    }
}
