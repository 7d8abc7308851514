//! Checking that a given formula is an invariant, by the cheapest method that works.

use super::boundary;
use super::hazards::hazards;
use super::induction::carry;
use super::keeping::Keeping;
use super::radical::{difference, radical};
use super::steps::initially;
use crate::error::{Result, attempt};
use crate::proof::Effort;
use crate::syntax::{Function, Shape, nodes};
use crate::{Context, Error, Goal};

use dlproof_kernel::{Connective, Expr, Formula, Position, Term};

/// How much the complete check gets, at normal effort, after the cheap methods have failed.
const BOUNDARY_WORK: u64 = 100;

/// Closes `Γ ⊢ [F&Q]P, Δ` if `P` holds at the start and is an invariant.
pub(crate) fn prove(cx: &Context, goal: &Goal) -> Result<()> {
    let [start, known] = initially(goal)?;
    cx.arith(&start)?;
    preserve(cx, &known)
}

/// Closes `Γ, P ⊢ [F&Q]P, Δ`.
pub(crate) fn preserve(cx: &Context, goal: &Goal) -> Result<()> {
    let mut failure = match by_parts(cx, goal) {
        Err(failure) if !failure.is_interruption() => failure.inessential(),
        outcome => return outcome,
    };
    if !hazards(goal)?.is_empty() || (cx.effort > Effort::Quick && has_functions(goal)?) {
        failure = match near_boundary(cx, goal, Keeping::Any, failure) {
            Err(failure) if !failure.is_interruption() => failure,
            outcome => return outcome,
        };
    }
    if cx.effort == Effort::Quick {
        return Err(failure);
    }
    attempt(super::semialgebraic::preserve(&cx.limited(cx.work(BOUNDARY_WORK)), goal))?
        .ok_or(failure)
}

/// Whether a right-hand side applies a transcendental function. The complete check is complete only without.
fn has_functions(goal: &Goal) -> Result<bool> {
    let mut parts = goal.ode_claim()?.0.equations.terms().flat_map(nodes);
    Ok(parts.any(|part| matches!(part, Expr::Term(term) if Function::applied_in(&term).is_some())))
}

/// Shows each conjunct on its own, with those that are already shown in the domain.
fn by_parts(cx: &Context, goal: &Goal) -> Result<()> {
    let post = goal.ode_claim()?.1;
    let mut waiting = post.operands(Connective::And);
    if waiting.len() == 1 {
        return conjunct(cx, goal);
    }
    let mut goal = goal.flatten_hypotheses()?;
    while !waiting.is_empty() {
        let mut failure = None;
        let before = waiting.len();
        for part in std::mem::take(&mut waiting) {
            let [show, known] = goal.ode_cut(&part)?;
            match conjunct(cx, &show) {
                Ok(()) => goal = known,
                Err(error) if error.is_interruption() => return Err(error),
                Err(error) => {
                    failure.get_or_insert(error);
                    waiting.push(part);
                }
            }
        }
        if let Some(failure) = failure.filter(|_| waiting.len() == before) {
            let (equations, others): (Vec<_>, Vec<_>) =
                waiting.into_iter().partition(|part| difference(part).is_some());
            let [show, known] = goal.ode_cut(&Formula::all(equations.clone()))?;
            if equations.len() < 2 || attempt(radical(cx, &show))?.is_none() {
                return Err(failure);
            }
            (goal, waiting) = (known, others);
        }
    }
    goal.weaken()?.by_conjuncts()
}

fn conjunct(cx: &Context, goal: &Goal) -> Result<()> {
    if difference(goal.ode_claim()?.1).is_some() && attempt(radical(cx, goal))?.is_some() {
        return Ok(());
    }
    let has_cases =
        nodes(goal.ode_claim()?.1).filter(|node| matches!(node, Expr::Formula(_))).count() > 2;
    carry(cx, goal, &mut |case| {
        // A case that cannot be the one at the start need not last.
        let absurd = || cx.at_most(Effort::Normal).arith(&case.hide(Position::right(0))?);
        match Keeping::Any.sign(cx, case) {
            Err(failure) if has_cases && !failure.is_interruption() => {
                attempt(absurd())?.ok_or(failure)
            }
            outcome => outcome,
        }
    })
}

/// `dbx`: closes the claim as a Darboux equality or inequality, with this cofactor or one that is found.
pub(crate) fn by_darboux(cx: &Context, goal: &Goal, cofactor: Option<&Term>) -> Result<()> {
    by_rule(cx, goal, Keeping::Darboux(cofactor))
}

/// `barrier`: closes the claim if the flow points strictly inwards on the boundary of each comparison.
pub(crate) fn by_barrier(cx: &Context, goal: &Goal) -> Result<()> {
    by_rule(cx, goal, Keeping::Barrier)
}

fn by_rule(cx: &Context, goal: &Goal, rule: Keeping) -> Result<()> {
    let [start, known] = initially(goal)?;
    cx.arith(&start)?;
    match carry(cx, &known, &mut |sign| rule.sign(cx, sign)) {
        Err(failure) if !failure.is_interruption() => {
            let has_faces = goal.ode_claim()?.1.joined(Connective::And).is_some();
            if hazards(goal)?.is_empty() && !has_faces {
                return Err(failure.inessential());
            }
            near_boundary(cx, &known, rule, failure)
        }
        outcome => outcome,
    }
}

/// The second try, after a `failure`. A state in which the flow leaves the set says more than any other cause.
fn near_boundary(cx: &Context, goal: &Goal, rule: Keeping, failure: Error) -> Result<()> {
    boundary::preserve(cx, goal, rule).map_err(|error| {
        let says_more = error.has_counterexample() && !failure.has_counterexample();
        if error.is_interruption() || says_more { error } else { failure }.inessential()
    })
}

/// `dRI`: closes a claim about equations by [`radical`].
pub(crate) fn by_radical(cx: &Context, goal: &Goal) -> Result<()> {
    let [start, known] = initially(goal)?;
    cx.arith(&start)?;
    radical(cx, &known).map_err(Error::inessential)
}
