//! Proving a statement or refuting it.

use crate::error::Cause;
use crate::search::auto::{self, FIRST_PASS, LATER_PASSES, Pass};
use crate::search::refute;
use crate::search::simulate::{Run, falsify};
use crate::syntax::is_modal;
use crate::{Context, Error, Goal, Obstacle, Proof, Refutation};
use dlproof_kernel::Sequent;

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

/// Proves `goal` by `auto`, or refutes it. The search for a counterexample comes after a short search for a
/// proof and before the long ones. The longest is left out if a simulation breaks the statement.
pub fn decide(cx: &Context, goal: &Goal) -> Verdict {
    judge(cx, goal, &LATER_PASSES)
}

/// As [`decide`], without the long searches for a proof and without the oracle.
pub fn challenge(cx: &Context, statement: &Sequent) -> Verdict {
    judge(&cx.without_oracle(), &Goal::new(statement.clone()), &[])
}

fn judge(cx: &Context, goal: &Goal, later_passes: &[Pass]) -> Verdict {
    let is_modal = is_modal(goal.sequent());
    let mut outcome = if is_modal {
        auto::escalate(cx, goal, [FIRST_PASS], Error::Exhausted).map(drop)
    } else {
        auto::search(cx, goal).map(|script| cx.keep_found(&script))
    };
    let mut run = None;
    if let Err(failure) = &outcome
        && !failure.is_interruption()
    {
        // Most runs are found at a glance, and then there is one to show even if refuting takes all the time.
        run = falsify(&cx.limited(GLANCE_WORK), goal.sequent());
        if let Some(refutation) = refute(cx, goal.sequent()) {
            return Verdict::Refuted(refutation);
        }
        run = run.or_else(|| falsify(cx, goal.sequent()));
        if is_modal && !failure.is_final() {
            let passes =
                later_passes.iter().copied().take(if run.is_some() { 1 } else { usize::MAX });
            let later = auto::escalate(cx, goal, passes, failure.clone()).map(drop);
            // A run says more than that the time is up.
            if run.is_none() || !matches!(later, Err(Error::Interrupted)) {
                outcome = later;
            }
        }
    }
    match outcome.and_then(|()| goal.finish()) {
        Ok(proof) if proof.theorem().is_some() => Verdict::Proved(proof),
        Ok(proof) => Verdict::Trusted(proof),
        Err(Error::Interrupted) => Verdict::Interrupted,
        Err(Error::Unproved(obstacles)) => Verdict::Open { obstacles, run },
        Err(other) => Verdict::Open {
            obstacles: vec![Obstacle::new(
                goal.sequent(),
                Cause::Other(std::sync::Arc::new(other)),
            )],
            run,
        },
    }
}
