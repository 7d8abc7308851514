//! Assignments: by substitution where that is possible, and otherwise by equations.

use super::negation::{DOUBLE_NEGATION, not_for_all};
use crate::error::Result;
use crate::proof::locator::Place;
use crate::syntax::{Shape, always};
use crate::{Context, Error, Goal};
use dlproof_kernel::{
    self as kernel, Axiom, Binding, Bindings, Connective, Formula, FormulaKind, Modality,
};
use dlproof_kernel::{Position, Program, ProgramKind, Quantifier, Rule, Side, Var, Variables};

/// A substitution may grow a formula by this many nodes; past that an equation is used, since repeated
/// substitution can double the size each time.
const MAX_GROWTH: usize = 20_000;

fn parts(formula: &Formula) -> Result<(&Program, &Bindings, &Formula)> {
    if let FormulaKind::Modal(_, program, post) = formula.kind()
        && let ProgramKind::Assign(bindings) = program.kind()
    {
        return Ok((program, bindings, post));
    }
    Err(Error::NoMatch("`[x:=e;]P`"))
}

/// Whether substitution gets rid of the assignment that `formula` starts with.
pub(crate) fn substitutes(formula: &Formula) -> bool {
    let modest = |result: Formula| result.size() <= formula.size() + MAX_GROWTH;
    parts(formula).is_ok_and(|(_, bindings, post)| post.substitute(bindings).is_ok_and(modest))
}

/// Gets rid of the assignment in `[x:=e;]P` at `place`.
pub(crate) fn unfold_box(cx: &Context, goal: &Goal, place: &Place) -> Result<Goal> {
    match place.path.as_slice() {
        _ if substitutes(&goal.subformula(place)?) => goal.substitute(place),
        [] => to_hypothesis(cx, goal, place.position),
        _ => to_quantifier(cx, goal, place),
    }
}

/// Gets rid of the assignment in `<x:=e;>P` at `place`.
pub(crate) fn unfold_diamond(cx: &Context, goal: &Goal, place: &Place) -> Result<Goal> {
    let formula = goal.subformula(place)?;
    let (boxed, inner) = (goal.as_box(place)?, place.child(0));
    if substitutes(&formula) {
        let goal = boxed.substitute(&inner)?;
        return goal
            .rewrite(place, DOUBLE_NEGATION.of(&[], &[&goal.subformula(&inner.child(0))?])?);
    }
    if place.path.is_empty() {
        let Position { side, index } = place.position;
        let other = if side == Side::Left { Side::Right } else { Side::Left };
        let [across] = boxed.split(place.position)?;
        let moved = across.last(other);
        let [back] = to_hypothesis(cx, &across, moved)?.split(moved)?;
        return back.shift(back.last(side), index);
    }
    let goal = to_quantifier(cx, &boxed, &inner)?;
    let count = parts(&formula)?.1.len();
    let (mut variables, mut body) = (Vec::new(), goal.subformula(&inner)?);
    for _ in 0..count {
        let (var, rest) =
            body.quantified(Quantifier::Forall).ok_or(Error::NoMatch("a quantifier"))?;
        variables.push(var.clone());
        body = rest.clone();
    }
    push_negation(&goal, place, &variables, &body)
}

/// Turns `!\forall x (E -> !P)` into `\exists x (E & P)`, for several `x`.
fn push_negation(goal: &Goal, place: &Place, variables: &[Var], body: &Formula) -> Result<Goal> {
    let (mut goal, mut place) = (goal.clone(), place.clone());
    for (index, var) in variables.iter().enumerate() {
        let rest = variables[index + 1..]
            .iter()
            .rfold(body.clone(), |rest, var| Quantifier::Forall.of(var, &rest));
        goal = goal.rewrite(&place, not_for_all(var, &rest, &rest.not(), &[&rest])?)?;
        place = place.child(0);
    }
    let (equations, denied) =
        body.joined(Connective::Implies).ok_or(Error::NoMatch("an implication"))?;
    let post = denied.negated().ok_or(Error::NoMatch("a negation"))?;
    goal.rewrite(
        &place,
        crate::derive::Fact::tautology(body.not().iff(&equations.and(post)), &[equations, post])?,
    )
}

/// `[x:=e;]P` becomes `\forall x (x=e -> P)`, with another name for `x` if `e` reads it.
fn to_quantifier(cx: &Context, goal: &Goal, place: &Place) -> Result<Goal> {
    let original = goal.subformula(place)?;
    let (program, bindings, _) = parts(&original)?;
    let (mut goal, mut names) = (goal.clone(), cx.names(goal.sequent()));
    for Binding { var, .. } in
        bindings.iter().filter(|binding| program.free().contains(&binding.var))
    {
        let (formula, to) = (goal.subformula(place)?, names.fresh(var.as_str()));
        goal = goal
            .rewrite(place, Axiom::Rename { formula, from: var.clone(), to })
            .map_err(|_| opaque(&original))?;
    }
    let formula = goal.subformula(place)?;
    let (_, bindings, post) = parts(&formula)?;
    goal.rewrite(place, Axiom::Equation(bindings.clone(), post.clone()))
}

fn opaque(formula: &Formula) -> Error {
    kernel::Error::Clash(None, formula.into()).into()
}

/// `[x:=e;]P` at `position` becomes `P`, with the hypothesis `x=e`. Everywhere else, and in `e`, the
/// earlier value of `x` gets a new name.
pub(crate) fn to_hypothesis(cx: &Context, goal: &Goal, position: Position) -> Result<Goal> {
    let original = goal.formula(position)?;
    let (_, bindings, _) = parts(original)?;
    let (mut goal, mut names) = (goal.clone(), cx.names(goal.sequent()));
    for Binding { var, .. } in bindings.iter() {
        let (program, ..) = parts(goal.formula(position)?)?;
        let others =
            crate::proof::locator::positions(goal.sequent()).filter(|other| *other != position);
        let reads = |other| goal.formula(other).is_ok_and(|formula| formula.free().contains(var));
        if program.free().contains(var) || others.into_iter().any(reads) {
            let old = names.fresh(var.as_str());
            goal = goal.give_way(var, &old)?;
            let back = Axiom::Rename {
                formula: goal.formula(position)?.clone(),
                from: old,
                to: var.clone(),
            };
            goal = goal.rewrite(&position.into(), back).map_err(|_| opaque(original))?;
        }
    }
    let formula = goal.formula(position)?.clone();
    let (_, bindings, post) = parts(&formula)?;
    let mut goal =
        goal.rewrite(&position.into(), Axiom::Equation(bindings.clone(), post.clone()))?;
    if position.side == Side::Right {
        for _ in bindings.iter() {
            goal = goal.step(Rule::Skolemize(position))?;
        }
        let [assumed] = goal.split(position)?;
        return if bindings.len() == 1 { Ok(assumed) } else { assumed.flatten_last() };
    }
    for Binding { var, term } in bindings.iter() {
        goal = goal.define(var, term)?;
    }
    for Binding { var, .. } in bindings.iter() {
        goal = goal.put(position, var)?;
    }
    let [equations, known] = goal.split(position)?;
    let defined = &equations.hypotheses()[equations.hypotheses().len() - bindings.len()..];
    equations
        .keep(defined, &[equations.formula(equations.last(Side::Right))?.clone()])?
        .tautology(&[])?;
    Ok(known)
}

/// `Γ ⊢ P, Δ` from `Γ ⊢ [y:=e;]P, Δ`, if `P` does not read `y`.
pub(crate) fn ghost(goal: &Goal, ghosts: &Bindings) -> Result<Goal> {
    let claim = goal.claim()?;
    let read: &Variables = claim.free();
    if let Some(ghost) = ghosts.iter().find(|ghost| read.contains(&ghost.var)) {
        return Err(kernel::Error::NotFresh(ghost.var.clone(), claim.into()).into());
    }
    let program = Program::assign(ghosts.clone());
    let [haunted, known] = goal.have(&always(&program, claim))?;
    known.substitute(&known.last(Side::Left).into())?.identity()?;
    Ok(haunted)
}

/// Gets rid of the assignment at `place`, under either modality.
pub(crate) fn unfold(cx: &Context, goal: &Goal, place: &Place) -> Result<Goal> {
    if goal.subformula(place)?.modal(Modality::Box).is_some() {
        unfold_box(cx, goal, place)
    } else {
        unfold_diamond(cx, goal, place)
    }
}
