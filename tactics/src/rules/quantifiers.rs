//! Rules of quantifiers.

use super::{assignment, opaque};
use crate::error::Result;
use crate::proof::locator::Site;
use crate::syntax::Shape;
use crate::{Context, Error, Goal};
use dlproof_kernel::{Axiom, Formula, FormulaKind, Position, Quantifier, Rule, Side, Term, Var};

/// Whether the formula is `\forall` on the right or `\exists` on the left.
pub(crate) fn is_eigen(side: Side, formula: &Formula) -> bool {
    formula
        .quantified(if side == Side::Right { Quantifier::Forall } else { Quantifier::Exists })
        .is_some()
}

/// Whether the formula is `\forall` on the left or `\exists` on the right.
pub(crate) fn is_instantiable(side: Side, formula: &Formula) -> bool {
    formula
        .quantified(if side == Side::Left { Quantifier::Forall } else { Quantifier::Exists })
        .is_some()
}

pub(crate) fn skolem_rule(
    site: &Site,
    side: Option<Side>,
    name: Option<&Var>,
) -> Result<Vec<Goal>> {
    let fits = |position: Position, f: &Formula| {
        side.is_none_or(|s| s == position.side) && is_eigen(position.side, f)
    };
    let position = site.find_whole(fits)?.ok_or(Error::NoMatch(match side {
        Some(Side::Left) => "`\\exists x P` on the left",
        Some(Side::Right) => "`\\forall x P` on the right",
        None => "`\\exists x P` on the left or `\\forall x P` on the right",
    }))?;
    Ok(vec![match name {
        Some(name) => rename(site.goal, position, name)?.step(Rule::Skolemize(position))?,
        None => skolemize_past_symbols(site.cx, site.goal, position)?,
    }])
}

pub(crate) fn instance_rule(site: &Site, side: Option<Side>, term: &Term) -> Result<Vec<Goal>> {
    let fits = |p: Position, f: &Formula| {
        side.is_none_or(|side| side == p.side) && is_instantiable(p.side, f)
    };
    let position = site.find_whole(fits)?.ok_or(Error::NoMatch(match side {
        Some(Side::Left) => "`\\forall x P` on the left",
        Some(Side::Right) => "`\\exists x P` on the right",
        None => "`\\forall x P` on the left or `\\exists x P` on the right",
    }))?;
    Ok(vec![instantiate(site.cx, site.goal, position, term)?])
}

fn binder(formula: &Formula) -> Result<(&Var, &Formula)> {
    match formula.kind() {
        FormulaKind::Quantified(_, var, body) => Ok((var, body)),
        _ => Err(Error::NoMatch("a quantifier")),
    }
}

fn rename(goal: &Goal, position: Position, to: &Var) -> Result<Goal> {
    let formula = goal.formula(position)?.clone();
    let from = binder(&formula)?.0.clone();
    if from == *to {
        return Ok(goal.clone());
    }
    goal.rewrite(&position.into(), Axiom::Rename { formula, from, to: to.clone() })
}

/// Drops the quantifier at `position`. If its name is in use, the bound variable gets a new one; but in
/// front of a program the other formulas give way, so that the program and its annotations stay as written.
pub(crate) fn skolemize(cx: &Context, goal: &Goal, position: Position) -> Result<Goal> {
    let refusal = match goal.step(Rule::Skolemize(position)) {
        Ok(goal) => return Ok(goal),
        Err(refusal) => refusal,
    };
    let (var, body) = binder(goal.formula(position)?)?;
    if opaque::is_opaque(goal.sequent()) {
        return Err(refusal);
    }
    let fresh = cx.names(goal.sequent()).fresh(var.as_str());
    let renamed = if body.has_modality() {
        rename(&goal.give_way(var, &fresh)?, position, var)?
    } else {
        rename(goal, position, &fresh)?
    };
    renamed.step(Rule::Skolemize(position))
}

/// As [`skolemize`], with a constant for the earlier value if a symbol may read every variable.
pub(crate) fn skolemize_past_symbols(
    cx: &Context,
    goal: &Goal,
    position: Position,
) -> Result<Goal> {
    skolemize(cx, goal, position).or_else(|_| {
        let (var, _) = binder(goal.formula(position)?)?;
        opaque::retire(cx, goal, &[var].into_iter().collect())?.step(Rule::Skolemize(position))
    })
}

/// Instantiates the quantifier at `position`. Before a symbol that reads the variable, `[x:=e;]P` may stay.
pub(crate) fn instantiate(
    cx: &Context,
    goal: &Goal,
    position: Position,
    term: &Term,
) -> Result<Goal> {
    let assigned = goal.step(Rule::Instantiate(position, term.clone()))?;
    match assignment::unfold_box(cx, &assigned, &position.into()) {
        Err(Error::Kernel(_)) if opaque::is_opaque(goal.sequent()) => Ok(assigned),
        unfolded => unfolded,
    }
}
