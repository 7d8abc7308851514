//! Confining an ODE with poles or kinks to a region where it is smooth, so that every other method applies.

use crate::error::{Result, attempt};
use crate::ode::hazards::{Hazard, hazards, unsettled, until_exit};
use crate::ode::steps::{old, with_old_values};
use crate::proof::Effort;
use crate::search::alternatives::{Alternatives, Prover};
use crate::syntax::Shape;
use crate::{Context, Error, Goal, Script};
use dlproof_kernel::Relation::{Ge, Gt, Le, Lt};
use dlproof_kernel::{Formula, FormulaKind, Sequent};

/// `dExit`: the claim until its postcondition, or the `region` that is added to that, first fails.
pub(crate) fn confine(cx: &Context, goal: &Goal, region: Option<&Formula>) -> Result<Goal> {
    let goal = match region {
        Some(region) => {
            let (named, region) = with_old_values(cx, goal, region)?;
            let post = goal.ode_claim()?.1;
            named.strengthen(&post.and(&region), &[post, &region])?
        }
        None => goal.clone(),
    };
    let confined = until_exit(cx, &goal).map_err(Error::inessential)?;
    if confined.ode_claim()?.0 == goal.ode_claim()?.0 {
        let reason =
            "has no strict conjunct that is continuous, and keeps clear of no pole or kink";
        return Err(Error::Unfit(goal.ode_claim()?.1.into(), reason));
    }
    Ok(confined)
}

/// Closes the claim, if its postcondition or its domain settles a hazard.
pub(crate) fn by_postcondition(
    search: Prover,
    cx: &Context,
    goal: &Goal,
) -> Result<Option<Script>> {
    if hazards(goal)?.is_empty() {
        return Ok(None);
    }
    let (before, confined) = (unsettled(cx, goal)?.len(), confine(cx, goal, None)?);
    let is_exchanged = confined.ode_claim()?.0.equations != goal.ode_claim()?.0.equations;
    if !is_exchanged && unsettled(cx, &confined)?.len() == before {
        return Ok(None);
    }
    Ok(Some(Script::new("dExit").then([search(cx, &confined)?])))
}

/// How far a run is taken to stay from a pole.
#[derive(Clone, Copy)]
enum Clearance {
    AsAtTheStart,
    Half,
}

/// Closes the claim by showing as well that runs stay on the side of each hazard where they start.
pub(crate) fn by_start(search: Prover, cx: &Context, goal: &Goal) -> Result<Option<Script>> {
    let (mut sides, mut tried) = (Vec::new(), Vec::new());
    for hazard in unsettled(cx, goal)? {
        sides.extend(side_at_start(cx, goal, &hazard)?.map(|side| (side, hazard.is_mild)));
    }
    for clearance in [Clearance::AsAtTheStart, Clearance::Half] {
        let mut parts = Vec::new();
        for (side, is_mild) in &sides {
            let part = if *is_mild { side.clone() } else { clear_of(side, clearance) };
            parts.extend((!parts.contains(&part)).then_some(part));
        }
        let region = Formula::all(parts);
        if region.is_truth(true) || tried.contains(&region) {
            continue;
        }
        let outcome = confine(cx, goal, Some(&region)).and_then(|confined| {
            // With no fewer hazards, the same guess would be made for ever.
            if unsettled(cx, &confined)?.len() < unsettled(cx, goal)?.len() {
                search(cx, &confined)
            } else {
                let mut methods = Alternatives::new(&confined);
                super::try_cuts(&mut methods, cx, &confined, search);
                methods.outcome()
            }
        });
        if let Some(script) = attempt(outcome)? {
            return Ok(Some(Script::new("dExit").with(&region).then([script])));
        }
        tried.push(region);
    }
    if tried.is_empty() { Ok(None) } else { Err(Error::Exhausted) }
}

fn side_at_start(cx: &Context, goal: &Goal, hazard: &Hazard) -> Result<Option<Formula>> {
    let mut known = goal.hypotheses().to_vec();
    known.push(goal.ode_claim()?.0.domain.clone());
    for side in hazard.sides.iter().take(2) {
        let start = Goal::new(Sequent::new(known.clone(), [side.region.clone()]));
        if attempt(cx.at_most(Effort::Quick).arith(&start))?.is_some() {
            return Ok(Some(side.region.clone()));
        }
    }
    Ok(None)
}

fn clear_of(side: &Formula, clearance: Clearance) -> Formula {
    let FormulaKind::Compare(relation @ (Gt | Lt), e, _) = side.kind() else { return side.clone() };
    let level = match clearance {
        Clearance::AsAtTheStart => old(e),
        Clearance::Half => old(e) / 2,
    };
    if *relation == Gt { Ge } else { Le }.of(e, level)
}
