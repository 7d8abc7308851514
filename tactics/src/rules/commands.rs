//! Commands that apply many simple rules at once.

use super::programs::{self, Construct};
use super::{assignment, quantifiers};
use crate::derive::{Shape, premise_count};
use crate::error::{Result, attempt};
use crate::locator::{Place, positions};
use crate::{Context, Goal};
use dlproof_kernel::{Connective, Expr, Formula, Position, Rule, Side};

/// Applies each connective's rule that has at most `most` premises, and closes what is trivial.
pub(crate) fn decompose(cx: &Context, goal: &Goal, most: usize) -> Result<Vec<Goal>> {
    let (mut settled, mut pending) = (Vec::new(), vec![goal.clone()]);
    while let Some(goal) = pending.pop() {
        cx.budget.spend(10 + goal.hypotheses().len() as u64)?;
        if goal.identity().is_ok() {
            continue;
        }
        let premises =
            |position: Position| premise_count(position.side, goal.formula(position).ok()?);
        let fitting = positions(goal.sequent())
            .filter(|&position| premises(position).is_some_and(|n| n <= most));
        match fitting.min_by_key(|&position| premises(position)) {
            Some(position) => pending.extend(take_apart(&goal, position)?.into_iter().rev()),
            None => settled.push(goal),
        }
    }
    Ok(settled)
}

/// Applies the rule of the connective at `position`, to a whole chain of it if it does not branch.
pub(crate) fn take_apart(goal: &Goal, position: Position) -> Result<Vec<Goal>> {
    let chain = if position.side == Side::Left { Connective::And } else { Connective::Or };
    let is_chain = goal.formula(position)?.joined(chain).is_some();
    goal.apply(if is_chain { Rule::Flatten(position) } else { Rule::Decompose(position) })
}

/// Unfolds every assignment, test, choice and sequence, wherever it stands.
pub(crate) fn unfold_programs(cx: &Context, goal: &Goal) -> Result<Goal> {
    positions(goal.sequent())
        .try_fold(goal.clone(), |goal, position| unfold_within(cx, goal, &position.into()))
}

/// Unfolds the discrete programs at `place` and below it.
pub(crate) fn unfold_within(cx: &Context, mut goal: Goal, place: &Place) -> Result<Goal> {
    loop {
        cx.budget.spend(20 + place.path.len() as u64)?;
        let formula = goal.subformula(place)?;
        match Construct::leading(&formula) {
            None | Some(Construct::Loop) => return unfold_children(cx, goal, place, &formula),
            Some(Construct::Assign) if !assignment::substitutes(&formula) => {
                // What binds the variable again may be gone once the rest is unfolded.
                goal = unfold_children(cx, goal, place, &formula)?;
                match attempt(programs::unfold(cx, &goal, place))? {
                    Some(unfolded) => goal = unfolded,
                    None => return Ok(goal),
                }
            }
            Some(_) => goal = programs::unfold(cx, &goal, place)?,
        }
    }
}

fn unfold_children(cx: &Context, mut goal: Goal, place: &Place, formula: &Formula) -> Result<Goal> {
    for (index, child) in Expr::from(formula).children().iter().enumerate() {
        if matches!(child, Expr::Formula(child) if child.has_modality()) {
            goal = unfold_within(cx, goal, &place.child(index))?;
        }
    }
    Ok(goal)
}

/// Drops one quantifier that needs no instance, if there is one that can be dropped.
pub(crate) fn skolemize_one(cx: &Context, goal: &Goal) -> Result<Option<Goal>> {
    for position in positions(goal.sequent()) {
        if quantifiers::is_eigen(position.side, goal.formula(position)?)
            && let Some(goal) = attempt(quantifiers::skolemize(cx, goal, position))?
        {
            return Ok(Some(goal));
        }
    }
    Ok(None)
}
