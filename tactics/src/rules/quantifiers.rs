//! Rules of quantifiers.

use super::assignment;
use crate::derive::{Fact, Shape};
use crate::error::Result;
use crate::locator::Site;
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
        None => skolemize(site.cx, site.goal, position)?,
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
    if goal.sequent().formulas().any(|formula| formula.free().is_all()) {
        return Err(refusal);
    }
    let fresh = cx.names(goal.sequent()).fresh(var.as_str());
    let renamed = if body.has_modality() {
        rename(&goal.step(Rule::Swap(var.clone(), fresh))?, position, var)?
    } else {
        rename(goal, position, &fresh)?
    };
    renamed.step(Rule::Skolemize(position))
}

/// Instantiates the quantifier at `position`.
pub(crate) fn instantiate(
    cx: &Context,
    goal: &Goal,
    position: Position,
    term: &Term,
) -> Result<Goal> {
    assignment::unfold_box(
        cx,
        &goal.step(Rule::Instantiate(position, term.clone()))?,
        &position.into(),
    )
}

impl Goal {
    /// Instantiates the quantifier at `position` by plain substitution, which must not clash.
    pub(crate) fn put(&self, position: Position, term: impl Into<Term>) -> Result<Goal> {
        assignment::substitute(
            &self.step(Rule::Instantiate(position, term.into()))?,
            &position.into(),
        )
    }

    /// Drops the `\forall` of the claim, whose variable nothing else may read.
    pub(crate) fn fix(&self) -> Result<Goal> {
        self.step(Rule::Skolemize(Position::right(0)))
    }
}

/// `!\forall x N <-> \exists x P`, where `N <-> !P` is a tautology over `atoms`.
pub(crate) fn not_for_all(var: &Var, n: &Formula, p: &Formula, atoms: &[&Formula]) -> Result<Fact> {
    let (left, right) = (Position::left(0), Position::right(0));
    Fact::derive(Quantifier::Forall.of(var, n).not().iff(&Quantifier::Exists.of(var, p)), |goal| {
        let [forward, backward] = goal.both()?;
        let [forward] = forward.split(left)?;
        forward
            .step(Rule::Skolemize(forward.last(Side::Right)))?
            .put(right, var)?
            .tautology(atoms)?;
        let backward = backward.intro()?.step(Rule::Skolemize(left))?;
        backward.put(backward.last(Side::Left), var)?.tautology(atoms)
    })
}
