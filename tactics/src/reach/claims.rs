//! The two claims that a tube proves.

use super::contact::{Contacts, slack};
use super::kinks::without_kinks;
use super::passage::{Course, Leg, travel, twice};
use super::survey::{follow, horizon, samples};
use super::system::System;
use super::tube::{COARSE, Tube};
use crate::error::{Result, attempt};
use crate::ode::ghosts::add_linear;
use crate::ode::invariant;
use crate::ode::steps::along;
use crate::proof::Effort;
use crate::syntax::Shape;
use crate::{Context, Error, Goal, arith};
use dlproof_algebra::taylor::{Coefficient, shortened};
use dlproof_kernel::{Bindings, Connective, Formula, Relation, Sequent};

/// How much counted work, in milliseconds, goes into showing that a part of a postcondition is invariant.
const INVARIANT_WORK: u64 = 30;
/// The times at which a goal is sought, as multiples of the time by which the sampled runs have all met it.
const LATER: [f64; 3] = [1.02, 1.2, 1.6];
/// The tolerances with which it is sought.
const TOLERANCES: [f64; 3] = [COARSE / 8.0, COARSE / 512.0, COARSE / 32768.0];
/// How often the way there may be halved, to keep clear of poles.
const MOST_PARTS: usize = 4;

/// Whether the claim `[F&Q]P` has bounded starts and something that may bound its time, and asks for more than
/// that its hypotheses be kept.
pub(crate) fn is_bounded(cx: &Context, goal: &Goal) -> bool {
    let Ok((ode, post)) = goal.ode_claim() else { return false };
    let evolving = ode.equations.variables();
    let known =
        Vec::from_iter(goal.hypotheses().iter().flat_map(|it| it.operands(Connective::And)));
    let is_new = |part: &Formula| part.free().meets(&evolving) && !known.contains(part);
    post.operands(Connective::And).iter().any(is_new)
        && (!ode.domain.is_truth(true)
            || ode.equations.terms().any(|rate| !rate.free().meets(&evolving)))
        && System::new(cx, goal, None)
            .is_ok_and(|system| horizon(&system).is_some() || system.may_leave())
}

/// Whether some start has next to no room within an inequality.
fn is_touched(cx: &Context, goal: &Goal, inequality: &Formula) -> Result<bool> {
    let known = goal
        .hypotheses()
        .iter()
        .chain([&goal.ode_claim()?.0.domain])
        .filter(|it| !it.has_modality());
    let is_clear = slack(inequality).map(|room| Relation::Gt.of(room * 1_000_000_000_000, 1));
    Ok(arith::counterexample(cx, &Sequent::new(known.cloned(), is_clear), Effort::Quick).is_some())
}

/// A tube that shows `Γ ⊢ [F&Q]P`, with the goal that it shows in the claim's place.
pub(crate) fn enclose(cx: &Context, goal: &Goal) -> Result<(Tube, Goal)> {
    let ((ode, post), system) = (goal.ode_claim()?, System::new(cx, goal, None)?);
    let (mut goal, mut parts) = (goal.clone(), post.operands(Connective::And));
    let contacts = Contacts::among(cx, &system, ode, &parts)?;
    for part in &contacts.lingering {
        let [show, known] = goal.ode_cut(part)?;
        if attempt(invariant::prove(&cx.at_most(Effort::Normal).limited(INVARIANT_WORK), &show))?
            .is_some()
        {
            parts.retain(|other| other != part);
            let [conditional, rest] = known.given(&Formula::all(parts.clone()))?;
            conditional.weaken()?.intro()?.by_conjuncts()?;
            let [trivial, wider] = rest.refine(&ode.domain)?;
            trivial.weaken()?.by_conjuncts()?;
            goal = wider;
        } else if is_touched(cx, &goal, part)? {
            return Err(Error::Unfit(
                part.into(),
                "has no margin at the start, and is not seen to gain one",
            ));
        }
    }
    let plain = without_kinks(&Formula::all(parts.clone()), |atom| system.is_readable(atom));
    if plain != Formula::all(parts) {
        let [stronger, enough] = goal.monotone(&plain)?;
        cx.arith(&enough)?;
        goal = stronger;
    }
    if !contacts.is_leaving() {
        return Ok((Tube::find(cx, &goal, &system.restated(&goal)?, COARSE)?, goal));
    }
    let clock = cx.names(goal.sequent()).fresh("timer");
    let timed = add_linear(cx, &goal.define(&clock, &0.into())?, &Bindings::one(&clock, 1))?;
    let eased = contacts.ease(cx, &timed, &clock)?;
    Ok((Tube::find(cx, &eased, &System::new(cx, &eased, None)?, COARSE)?, eased))
}

/// Proves `Γ ⊢ [F&Q]P` but for the goals that it returns, which are about parts of `P` without a model.
pub(crate) fn always(cx: &Context, goal: &Goal) -> Result<Vec<Goal>> {
    let (tube, goal) = enclose(cx, goal)?;
    tube.prove(cx, &goal)
}

/// The time by which some runs have all met the postcondition within the domain.
fn meeting(cx: &Context, goal: &Goal) -> Result<f64> {
    let (ode, post) = goal.ode_claim()?;
    let system = System::new(
        cx,
        &Goal::new(Sequent::new(goal.hypotheses().to_vec(), [along(ode, post)])),
        Some(post),
    )?;
    let mut latest = 0.0f64;
    for start in samples(&system)? {
        let mut met = None;
        follow(cx, &system, &start, f64::INFINITY, |time, state| {
            let is_inside = state.truth(&ode.domain) != Some(false);
            met = (is_inside && time > 0.0 && state.truth(post) == Some(true)).then_some(time);
            is_inside && met.is_none()
        })?;
        latest = latest
            .max(met.ok_or_else(|| Error::Unfit(post.into(), "is not reached in a simulation"))?);
    }
    Ok(latest)
}

/// Closes `Γ ⊢ <F&Q>P` by a time at which all runs are in `P`.
pub(crate) fn eventually(cx: &Context, goal: &Goal) -> Result<()> {
    let goal = &goal.using(goal.hypotheses())?.flatten_hypotheses()?;
    let (met, mut failure) = (meeting(cx, goal)?, Error::Exhausted);
    for (tolerance, later) in TOLERANCES.into_iter().flat_map(|it| LATER.map(|later| (it, later))) {
        match arrive(cx, goal, shortened(met * later, 7), tolerance) {
            Err(error @ Error::Unfit(..)) => failure = error,
            outcome => return outcome,
        }
    }
    Err(failure)
}

fn arrive(cx: &Context, goal: &Goal, mut duration: f64, tolerance: f64) -> Result<()> {
    let (mut goal, mut passages) = (goal.clone(), Vec::new());
    for _ in 0..MOST_PARTS {
        if let Some(course) =
            Course::new(cx, &goal, &Leg { duration: duration.exact(), wall: None }, tolerance)?
        {
            passages.push(course.to(cx, &goal)?);
            return passages.iter().try_for_each(|passage| passage.prove(cx));
        }
        duration /= 2.0;
        let halfway =
            travel(cx, &twice(&goal)?, &Leg { duration: duration.exact(), wall: None }, tolerance)?;
        passages.extend(halfway.passages);
        goal = halfway.goal;
    }
    Err(Error::Unfit((&goal.ode_claim()?.0.program()).into(), "comes too near a pole"))
}
