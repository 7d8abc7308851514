//! Proving `Γ ⊢ [F&Q]P` by finding invariants to cut in, until the domain implies the postcondition.

mod cuts;
mod logarithms;
mod plan;
mod problem;
pub(crate) mod variant;

pub(crate) use cuts::Cuts;

use crate::error::{Duty, Result, attempt};
use crate::proof::Effort;
use crate::search::alternatives::Prover;
use crate::search::candidates::{self, facts_in};
use crate::{Context, Goal, Script};
use dlproof_algebra::Plan;
use dlproof_kernel::Formula;
use problem::Problem;

/// How much counted work, in milliseconds, generating invariants gets at normal effort.
const GENERATING: u64 = 500;

/// Closes a claim whose postcondition is arithmetic.
pub(crate) fn prove_arithmetic(cx: &Context, goal: &Goal) -> Result<()> {
    prove(cx, goal, |cx, rest| cx.arith(rest).map(|()| Script::new("arith"))).map(drop)
}

/// Closes the claim by its annotations, in their order.
pub(crate) fn follow_annotations(
    cx: &Context,
    goal: &Goal,
    finish: Prover,
) -> Result<Option<Script>> {
    let annotated = candidates::annotated(cx, goal)?;
    if annotated.is_empty() {
        return Ok(None);
    }
    let mut cuts = Cuts::new(goal);
    for cut in &annotated {
        cuts.add(cx, cut).map_err(|error| error.during(Duty::AlongOde(cut.clone())))?;
    }
    let failure = match cuts.finish(cx, finish) {
        Err(failure) if !failure.is_interruption() => failure,
        outcome => return outcome.map(Some),
    };
    // Annotations often name only what makes the postcondition itself an invariant.
    for wanted in facts_in(goal.ode_claim()?.1) {
        if attempt(cuts.add(&cx.at_most(Effort::Normal), &wanted))?.is_none() {
            return Err(failure);
        }
    }
    attempt(cuts.finish(cx, finish))?.map(Some).ok_or(failure)
}

/// Closes the claim. `finish` gets what is left after weakening, which may hold further programs.
pub(crate) fn prove(cx: &Context, goal: &Goal, finish: Prover) -> Result<Script> {
    // A step on a goal discards the earlier ones, so saturation works on a copy while plans are tried.
    let copy = Goal::new(goal.sequent().clone());
    goal.defer_to(&copy)?;
    let mut saturation =
        Saturation { cuts: Cuts::new(&copy), waiting: candidates::from_statement(cx, goal)? };
    if let Some(script) = saturation.run(&cx.at_most(Effort::Quick), finish)? {
        return Ok(script);
    }
    if cx.effort == Effort::Full {
        if let Some(script) = attempt(logarithms::prove(cx, goal, finish))? {
            return Ok(script);
        }
        goal.defer_to(&copy)?;
    }
    if cx.effort > Effort::Quick
        && let Some(problem) = attempt(Problem::new(cx, goal, &candidates::hinted(cx, goal)?))?
    {
        let allowance = if cx.effort == Effort::Full { cx.clone() } else { cx.limited(GENERATING) };
        match attempt(problem.plan(&allowance))? {
            Some(Plan::Cuts(cuts)) => {
                if let Some(script) = attempt(problem.follow(cx, goal, &cuts, finish))? {
                    return Ok(script);
                }
                goal.defer_to(&copy)?;
            }
            // A simulation can be wrong, so the last pass does not take its word.
            Some(Plan::Unsafe) if problem.is_exact && cx.effort < Effort::Full => {
                return saturation.cuts.finish(cx, finish);
            }
            _ => {}
        }
    }
    for effort in [Effort::Normal, Effort::Full].into_iter().filter(|effort| *effort <= cx.effort) {
        if let Some(script) = saturation.run(&cx.at_most(effort), finish)? {
            return Ok(script);
        }
    }
    saturation.cuts.finish(cx, finish)
}

/// Formulas that are tried as cuts by every rule, as often as the domain grows.
struct Saturation {
    cuts: Cuts,
    waiting: Vec<Formula>,
}

impl Saturation {
    fn run(&mut self, cx: &Context, finish: Prover) -> Result<Option<Script>> {
        let mut script = attempt(self.cuts.finish(cx, finish))?;
        // How many candidates in a row have failed since the domain last grew.
        let mut failures = 0;
        while script.is_none() && failures < self.waiting.len() {
            let candidate = self.waiting.remove(0);
            if attempt(self.cuts.add(cx, &candidate))?.is_some() {
                (script, failures) = (attempt(self.cuts.finish(cx, finish))?, 0);
            } else {
                self.waiting.push(candidate);
                failures += 1;
            }
        }
        Ok(script)
    }
}
