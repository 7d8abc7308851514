//! Differential ghosts.

use super::steps::{along, axiom, exchange, require};
use crate::error::Result;
use crate::syntax::Shape;
use crate::{Context, Error, Goal};
use dlproof_kernel::{
    self as kernel, Binding, Bindings, Formula, Modality, Ode, OdeAxiom, Quantifier, Rule, Side,
    Var,
};

/// `Γ ⊢ [F&Q]P, Δ` from `Γ ⊢ [F,y'=g&Q]P, Δ`, for a `g` that is linear in `y` and continuous within `Q`.
pub(crate) fn add_linear(cx: &Context, goal: &Goal, ghosts: &Bindings) -> Result<Goal> {
    let [continuous, haunted] = goal.by_ode(OdeAxiom::LinearGhost(ghosts.clone()))?;
    require(cx, &continuous.weaken()?, "without which the new equation may have no solution")?;
    Ok(haunted)
}

/// `dG`: `Γ ⊢ [F&Q]P, Δ` from `Γ ⊢ P, Δ` and `Γ', G ⊢ P` and `Γ ⊢ \exists y [F,y'=g&Q]G, Δ`.
pub(crate) fn ghost(
    cx: &Context,
    goal: &Goal,
    ghosts: &Bindings,
    invariant: Option<&Formula>,
) -> Result<[Goal; 3]> {
    let (ode, post) = goal.ode_claim()?;
    let invariant = invariant.unwrap_or(post);
    for Binding { var, .. } in ghosts.iter() {
        if let Some(reader) = goal.sequent().formulas().find(|formula| formula.free().contains(var))
        {
            return Err(kernel::Error::NotFresh(var.clone(), reader.into()).into());
        }
    }
    let kept = along(&ode.extended(ghosts)?, invariant);
    let [initially, known] = goal.have(post)?;
    let some_start =
        ghosts.iter().rfold(kept, |body, ghost| Quantifier::Exists.of(&ghost.var, &body));
    let [haunted, mut known] = known.forget(post)?.have(&some_start)?;
    for _ in ghosts.iter() {
        known = known.step(Rule::Skolemize(known.last(Side::Left)))?;
    }
    Ok([initially, add_linear(cx, &known, ghosts)?.after_known(invariant)?, haunted])
}

/// `Γ ⊢ [F,y'=g&Q]P, Δ` from `Γ ⊢ [F&Q]P, Δ`, if nothing else in the claim reads `y`.
pub(crate) fn drop(cx: &Context, goal: &Goal, ghosts: &[Var]) -> Result<Goal> {
    let (ode, post) = goal.ode_claim()?;
    if let Some(absent) = ghosts.iter().find(|ghost| ode.equations.get(ghost).is_none()) {
        return Err(Error::Unfit(
            (&kernel::Term::from(absent)).into(),
            "has no equation in the ODE",
        ));
    }
    let (dropped, kept): (Vec<_>, Vec<_>) =
        ode.equations.iter().cloned().partition(|b| ghosts.contains(&b.var));
    let (smaller, dropped) = (
        Ode { equations: Bindings::new(kept)?, domain: ode.domain.clone() },
        Bindings::new(dropped)?,
    );
    let reordered = reorder(cx, goal, &smaller.extended(&dropped)?.equations)?;
    reordered.by(axiom(&smaller, post, OdeAxiom::DropGhost(dropped))).map(|[goal]| goal)
}

/// The claim with the same equations in another order.
pub(crate) fn reorder(cx: &Context, goal: &Goal, equations: &Bindings) -> Result<Goal> {
    if goal.ode_claim()?.0.equations == *equations {
        Ok(goal.clone())
    } else {
        exchange(cx, goal, equations)
    }
}

/// Adds `C` to the claim's domain, by a hypothesis `[G&R]C` about some of its equations and conjuncts of its domain.
pub(crate) fn recall(cx: &Context, goal: &Goal, lemma: &Formula) -> Result<Goal> {
    let (smaller, fact) =
        lemma.evolving(Modality::Box).ok_or(Error::NoMatch("the box of an ODE"))?;
    let [show, known] = goal.ode_cut(fact)?;
    let [inside, mut same] = show.refine(&smaller.domain)?;
    inside.weaken()?.by_conjuncts()?;
    let variables = goal.ode_claim()?.0.equations.iter().map(|equation| equation.var.clone());
    let ghosts = Vec::from_iter(variables.filter(|var| smaller.equations.get(var).is_none()));
    if !ghosts.is_empty() {
        same = drop(cx, &same, &ghosts)?;
    }
    reorder(cx, &same, &smaller.equations)?.identity()?;
    Ok(known)
}
