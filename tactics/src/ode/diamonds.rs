//! The rules of `<F&Q>P`. Each supposes that the goal is never reached, and argues about that box.

use super::ghosts::{add_linear, reorder};
use super::steps::{self, along, axiom};
use crate::error::Result;
use crate::syntax::{Shape, eventually};
use crate::{Context, Error, Goal};
use dlproof_kernel::{Axiom, Bindings, Formula, Modality, Ode, OdeAxiom, Position, Side};

/// The ODE and the goal of a claim `<F&Q>P`.
pub(crate) fn reaching(goal: &Goal) -> Result<(&Ode, &Formula)> {
    goal.claim()?.evolving(Modality::Diamond).ok_or(Error::NoMatch("`<{x'=f & Q}>P` on the right"))
}

/// `Γ ⊢ <F&Q>P, Δ` from `Γ ⊢ <other>R, Δ` and `Γ, [F&Q]!P ⊢ [other]!R, Δ`.
fn by_other(goal: &Goal, other: &Ode, post: &Formula) -> Result<[Goal; 2]> {
    let reached = eventually(&other.program(), post);
    let [show, known] = goal.have(&reached)?;
    Ok([show, known.suppose_never()?.deny(&reached)?])
}

/// `Γ ⊢ <F&Q>P, Δ` from `Γ ⊢ Q & P, Δ`, by the run that takes no time.
pub(crate) fn at_once(goal: &Goal) -> Result<Goal> {
    let (ode, post) = goal.ode_claim()?;
    let [show, known] = goal.have(&ode.domain.and(post))?;
    let never = known.using(&[ode.domain.and(post)])?.suppose_never()?;
    never
        .rewrite(&Position::left(1).into(), axiom(ode, &post.not(), OdeAxiom::Start))?
        .tautology(&[&ode.domain, post])?;
    Ok(show)
}

/// `Γ ⊢ <F&Q>P, Δ` from `Γ ⊢ <F&R>P, Δ` and `Γ ⊢ [F&R]Q, Δ`.
pub(crate) fn narrow(goal: &Goal, domain: &Formula) -> Result<[Goal; 2]> {
    let (ode, post) = reaching(goal)?;
    let [show, denied] = by_other(goal, &ode.within(domain), post)?;
    let [stays, never] = denied.refine(&ode.domain)?;
    never.identity()?;
    Ok([show, stays.hide(stays.last(Side::Left))?])
}

/// `Γ ⊢ <F&Q>P, Δ` from `Γ ⊢ [F&Q]C, Δ` and `Γ, [F&Q]C ⊢ <F & Q&C>P, Δ`, where `C` may speak of old values.
pub(crate) fn cut(cx: &Context, goal: &Goal, fact: &Formula) -> Result<[Goal; 2]> {
    let (named, fact) = steps::with_old_values(cx, goal, fact)?;
    let ode = reaching(goal)?.0;
    let [show, known] = named.have(&along(ode, &fact))?;
    let [rest, stays] = narrow(&known, &steps::with_fact(&ode.domain, &fact))?;
    stays.weaken()?.by_conjuncts()?;
    Ok([show, rest])
}

/// `Γ ⊢ <F&Q>P, Δ` from `Γ ⊢ <G&Q>P, Δ`, where `G` has the same right-hand sides within `Q`.
pub(crate) fn exchange(cx: &Context, goal: &Goal, equations: &Bindings) -> Result<Goal> {
    let (ode, post) = reaching(goal)?;
    let other = Ode { equations: equations.clone(), domain: ode.domain.clone() };
    let [show, denied] = by_other(goal, &other, post)?;
    steps::exchange(cx, &denied, &ode.equations)?.identity()?;
    Ok(show)
}

/// `Γ ⊢ <F,y'=g&Q>P, Δ` from `Γ ⊢ <F&Q>P, Δ`, given `F`, if `g` is linear in `y` and nothing else reads `y`.
pub(crate) fn keep_only(cx: &Context, goal: &Goal, equations: &Bindings) -> Result<Goal> {
    let (ode, post) = reaching(goal)?;
    let others = ode.equations.iter().filter(|it| equations.get(&it.var).is_none());
    let Ok(others) = Bindings::new(others.cloned()) else { return Ok(goal.clone()) };
    let smaller = Ode { equations: equations.clone(), domain: ode.domain.clone() };
    let [show, denied] = by_other(goal, &smaller, post)?;
    reorder(cx, &add_linear(cx, &denied, &others)?, &ode.equations)?.identity()?;
    Ok(show)
}

/// `Γ ⊢ <F&Q>P, Δ` from `Γ ⊢ <F&Q>W, Δ` and `Γ', W ⊢ <F&Q>P`.
pub(crate) fn via(goal: &Goal, waypoint: &Formula) -> Result<[Goal; 2]> {
    let (ode, post) = reaching(goal)?;
    let [twice, denied] = by_other(goal, ode, goal.claim()?)?;
    let [joined, dual] = denied.monotone(&along(ode, &post.not()))?;
    joined.by::<1>(axiom(ode, &post.not(), OdeAxiom::Compose))?[0].identity()?;
    let dual = dual.using(&[along(ode, &post.not())])?;
    dual.assume(Axiom::Diamond(ode.program(), post.clone()))?.tautology(&[])?;
    twice.monotone(waypoint)
}
