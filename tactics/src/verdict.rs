//! Proving a statement or refuting it.

use crate::auto::{self, FIRST_PASS, LATER_PASSES};
use crate::derive::Shape;
use crate::obstacle::Cause;
use crate::{Context, Error, Goal, Obstacle, Proof, Refutation, refute};

/// What automation found out about a statement.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// It is valid. The proof has a theorem unless it rests on an oracle.
    Proved(Proof),
    /// It fails in a state.
    Refuted(Refutation),
    /// Neither was shown; these goals stood in the way of a proof.
    Open(Vec<Obstacle>),
    /// The time was up, or the user cancelled.
    Interrupted,
}

/// Proves `goal` by `auto`, or refutes it. The search for a counterexample comes after a short search for a
/// proof and before the long one.
pub fn decide(cx: &Context, goal: &Goal) -> Verdict {
    let is_modal = goal.sequent().formulas().any(Shape::has_modality);
    let mut outcome =
        if is_modal { auto::escalate(cx, goal, [FIRST_PASS]).map(drop) } else { cx.arith(goal) };
    if let Err(failure) = &outcome
        && !failure.is_interruption()
    {
        if let Some(refutation) = refute(cx, goal.sequent()) {
            return Verdict::Refuted(refutation);
        }
        if is_modal && !failure.is_final() {
            outcome = auto::escalate(cx, goal, LATER_PASSES).map(drop);
        }
    }
    match outcome.and_then(|()| goal.finish()) {
        Ok(proof) => Verdict::Proved(proof),
        Err(Error::Interrupted) => Verdict::Interrupted,
        Err(Error::Unproved(obstacles)) => Verdict::Open(obstacles),
        Err(other) => Verdict::Open(vec![Obstacle::new(goal, Cause::Other(Box::new(other)))]),
    }
}
