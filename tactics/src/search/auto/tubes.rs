//! When automation encloses an ODE's runs in a tube.

use crate::error::{Result, attempt};
use crate::reach;
use crate::search::alternatives::Prover;
use crate::{Context, Error, Goal, Script};
use dlproof_algebra::Budget;

/// How much counted work, in milliseconds at normal effort, planning a tube gets. A search with less than
/// this left does without, so that proofs which are found at once never wait for one.
const PLANNING_WORK: u64 = 600;
/// The most goals that a tube may leave to the search.
const MOST_REMNANTS: usize = 40;

fn planning(cx: &Context) -> Option<Context> {
    (cx.budget.remaining() >= PLANNING_WORK * Budget::STEPS_PER_MILLISECOND)
        .then(|| cx.limited(cx.work(PLANNING_WORK)))
}

/// Closes `Γ ⊢ [F&Q]P, Δ`. The method does not apply if the starts or the time have no bounds.
pub(super) fn always(search: Prover, cx: &Context, goal: &Goal) -> Result<Option<Script>> {
    let Some(planning) = planning(cx).filter(|_| reach::is_bounded(cx, goal)) else {
        return Ok(None);
    };
    let (tube, enclosed) = reach::enclose(&planning, goal)?;
    let remnants = tube.prove(cx, &enclosed)?;
    if remnants.len() > MOST_REMNANTS {
        return Err(Error::Exhausted);
    }
    let scripts = remnants.iter().map(|rest| search(cx, rest).map_err(Error::inessential));
    Ok(Some(Script::new("reach").then(scripts.collect::<Result<Vec<_>>>()?)))
}

/// Closes `Γ ⊢ <F&Q>P, Δ`.
pub(super) fn eventually(cx: &Context, goal: &Goal) -> Result<Option<Script>> {
    let Some(planning) = planning(cx) else { return Ok(None) };
    Ok(attempt(reach::eventually(&planning, goal))?.map(|()| Script::new("reach")))
}
