//! Checking that a given formula is an invariant, by the cheapest method that works.

use super::cofactors::cofactors;
use super::darboux;
use super::induction::{carry, rises};
use super::radical::{difference, radical};
use super::steps::{in_domain, initially};
use crate::error::{Result, attempt};
use crate::proof::Effort;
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
    let failure = match by_parts(cx, goal) {
        Err(failure) if !failure.is_interruption() && cx.effort > Effort::Quick => failure,
        outcome => return outcome.map_err(Error::inessential),
    };
    attempt(super::semialgebraic::preserve(&cx.limited(cx.work(BOUNDARY_WORK)), goal))?
        .ok_or(failure.inessential())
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
    let has_cases = crate::syntax::nodes(goal.ode_claim()?.1)
        .filter(|node| matches!(node, Expr::Formula(_)))
        .count()
        > 2;
    carry(cx, goal, &mut |case| {
        // A case that cannot be the one at the start need not last.
        let absurd = || cx.at_most(Effort::Normal).arith(&case.hide(Position::right(0))?);
        match sign(cx, case) {
            Err(failure) if has_cases && !failure.is_interruption() => {
                attempt(absurd())?.ok_or(failure)
            }
            outcome => outcome,
        }
    })
}

/// Closes `Γ, P ⊢ [F&Q]P` for a sign condition `P`: by induction, as a Darboux inequality, or as a barrier.
fn sign(cx: &Context, goal: &Goal) -> Result<()> {
    let cofactors = attempt(cofactors(cx, goal))?.unwrap_or_default();
    let by_cofactor = |cx: &Context, g: &Term| in_domain(cx, &darboux::inequality(cx, goal, g)?);
    if let Some(exact) = cofactors.exact.as_ref().filter(|g| !g.is(0))
        && attempt(by_cofactor(cx, exact))?.is_some()
    {
        return Ok(());
    }
    let mut failure = Error::Exhausted;
    // Every method gets a quick try before any gets a long one.
    for effort in [Effort::Quick, Effort::Normal, Effort::Full]
        .into_iter()
        .filter(|effort| *effort <= cx.effort)
    {
        let cx = &cx.at_most(effort);
        if attempt(in_domain(cx, &rises(goal)?))?.is_some() {
            return Ok(());
        }
        for cofactor in &cofactors.inexact {
            if attempt(by_cofactor(cx, cofactor))?.is_some() {
                return Ok(());
            }
        }
        match in_domain(cx, &darboux::barrier(cx, goal)?) {
            Err(error) if !error.is_interruption() => failure = error,
            outcome => return outcome,
        }
    }
    Err(failure)
}

/// `dbx`: closes the claim as a Darboux equality or inequality, with this cofactor or one that is found.
pub(crate) fn by_darboux(cx: &Context, goal: &Goal, cofactor: Option<&Term>) -> Result<()> {
    let [start, known] = initially(goal)?;
    cx.arith(&start)?;
    carry(cx, &known, &mut |sign| {
        let candidates = match cofactor {
            Some(given) => vec![given.clone()],
            None => cofactors(cx, sign).map(|found| {
                found.exact.into_iter().chain(found.inexact).chain([0.into()]).collect()
            })?,
        };
        let mut failure = None;
        for candidate in &candidates {
            match in_domain(cx, &darboux::inequality(cx, sign, candidate)?) {
                Err(error) if !error.is_interruption() => _ = failure.get_or_insert(error),
                outcome => return outcome,
            }
        }
        Err(failure.unwrap_or(Error::Exhausted).inessential())
    })
}

/// `barrier`: closes the claim if the flow points strictly inwards on the boundary of each comparison.
pub(crate) fn by_barrier(cx: &Context, goal: &Goal) -> Result<()> {
    let [start, known] = initially(goal)?;
    cx.arith(&start)?;
    carry(cx, &known, &mut |sign| {
        in_domain(cx, &darboux::barrier(cx, sign)?).map_err(Error::inessential)
    })
}

/// `dRI`: closes a claim about equations by [`radical`].
pub(crate) fn by_radical(cx: &Context, goal: &Goal) -> Result<()> {
    let [start, known] = initially(goal)?;
    cx.arith(&start)?;
    radical(cx, &known).map_err(Error::inessential)
}
