//! When automation encloses an ODE's runs in a tube.

use crate::error::{Result, attempt};
use crate::reach;
use crate::search::alternatives::Prover;
use crate::{Context, Error, Goal, Script};
use dlproof_algebra::Budget;
use dlproof_kernel::{Formula, Ode};

/// A search with less counted work left than this, in milliseconds, does without tubes. So proofs that are found at
/// once never wait for one.
const LEAST_WORK: u64 = 1_000;
/// Planning a tube gets one part in this many of the work that is left.
const SHARE: u64 = 6;
/// How much finding bounds on the starts gets.
const BOUNDING_WORK: u64 = 30;
/// About how many times as much work it is to prove a tube as to plan it.
const PROVING: u64 = 3;
/// The most goals that a tube may leave to the search.
const MOST_REMNANTS: usize = 40;

/// In milliseconds.
fn share(cx: &Context) -> u64 {
    (cx.budget.remaining() / Budget::STEPS_PER_MILLISECOND).min(cx.work(LEAST_WORK * SHARE)) / SHARE
}

fn planning(cx: &Context) -> Option<Context> {
    (share(cx) >= LEAST_WORK / SHARE).then(|| cx.limited(share(cx)))
}

/// Whether the domain or the postcondition reads a variable whose rate is constant.
pub(super) fn is_timed(ode: &Ode, post: &Formula) -> bool {
    let (evolving, read) = (ode.equations.variables(), ode.domain.free().union(post.free()));
    ode.equations.iter().any(|it| read.contains(&it.var) && !it.term.free().meets(&evolving))
}

/// Closes `Γ ⊢ [F&Q]P, Δ`. The method does not apply if the starts or the time have no bounds.
pub(super) fn always(search: Prover, cx: &Context, goal: &Goal) -> Result<Option<Script>> {
    let Some(planning) =
        planning(cx).filter(|_| reach::is_bounded(&cx.limited(BOUNDING_WORK), goal))
    else {
        return Ok(None);
    };
    let before = cx.budget.spent();
    let (tube, enclosed) = reach::enclose(&planning, goal)?;
    cx.budget.spend(PROVING * (cx.budget.spent() - before))?;
    let remnants = tube.prove(cx, &enclosed)?;
    let cx = &cx.limited(2 * share(cx));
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
