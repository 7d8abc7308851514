//! Commands that apply many simple rules at once.

use super::programs::{self, Construct};
use super::{assignment, quantifiers, straight_line};
use crate::arith::Effort;
use crate::derive::{Shape, premise_count};
use crate::error::{Result, attempt};
use crate::locator::{Place, positions};
use crate::ode::solve;
use crate::{Context, Goal};
use dlproof_kernel::{Connective, Expr, Position, Rule, Side};

/// `grind` leaves a goal whole if splitting it takes more counted work than this, in milliseconds.
const SPLITTING_WORK: u64 = 2;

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

/// What [`unfold_within`] does with an ODE.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Odes {
    Keep,
    /// Replace it by its solution, where there is one.
    Solve,
}

/// Unfolds every assignment, test, choice and sequence, wherever it stands.
pub(crate) fn unfold_programs(cx: &Context, goal: &Goal) -> Result<Goal> {
    positions(goal.sequent()).try_fold(goal.clone(), |goal, position| {
        unfold_within(cx, goal, &position.into(), Odes::Keep)
    })
}

/// Unfolds the discrete programs at `place` and below it.
pub(crate) fn unfold_within(
    cx: &Context,
    mut goal: Goal,
    place: &Place,
    odes: Odes,
) -> Result<Goal> {
    loop {
        cx.budget.spend(100 + place.path.len() as u64)?;
        let formula = goal.subformula(place)?;
        let construct = Construct::leading(&formula);
        if construct == Some(Construct::Assign)
            && let Some(joined) = straight_line::join(cx, &goal, place)?
        {
            goal = joined;
            continue;
        }
        let is_stuck = construct == Some(Construct::Assign) && !assignment::substitutes(&formula);
        if !is_stuck && !matches!(construct, None | Some(Construct::Loop)) {
            goal = programs::unfold(cx, &goal, place)?;
            continue;
        }
        // The inside goes first: what binds an assigned variable again may then be gone.
        for (index, child) in Expr::from(&formula).children().iter().enumerate() {
            if matches!(child, Expr::Formula(child) if child.has_modality()) {
                goal = unfold_within(cx, goal, &place.child(index), odes)?;
            }
        }
        let unfolded = match solve::leading_ode(&formula) {
            Some(_) if odes == Odes::Solve => solve::by_solution(cx, &goal, place)?,
            None if is_stuck => attempt(programs::unfold(cx, &goal, place))?,
            _ => None,
        };
        match unfolded {
            Some(unfolded) => goal = unfolded,
            None => return Ok(goal),
        }
    }
}

/// `grind`: unfolds programs, splits connectives, drops quantifiers, and closes what arithmetic can.
pub(crate) fn grind(cx: &Context, goal: &Goal) -> Result<Vec<Goal>> {
    let (mut open, mut pending) = (Vec::new(), vec![goal.clone()]);
    while let Some(goal) = pending.pop() {
        let goal = unfold_programs(cx, &goal)?;
        let is_arithmetic = !goal.sequent().formulas().any(Shape::has_modality);
        let effort = if is_arithmetic { Effort::Full } else { Effort::Quick };
        if attempt(cx.at_most(effort).arith(&goal))?.is_some() {
            continue;
        }
        let parts = match skolemize_one(cx, &goal)? {
            Some(skolemized) => vec![skolemized],
            None => attempt(decompose(&cx.limited(SPLITTING_WORK), &goal, 2))?
                .unwrap_or_else(|| vec![goal.clone()]),
        };
        match parts.as_slice() {
            [same] if same.sequent() == goal.sequent() => open.push(same.clone()),
            _ => pending.extend(parts.into_iter().rev()),
        }
    }
    Ok(open)
}

/// Drops one quantifier that needs no instance, if there is one that can be dropped.
fn skolemize_one(cx: &Context, goal: &Goal) -> Result<Option<Goal>> {
    for position in positions(goal.sequent()) {
        if quantifiers::is_eigen(position.side, goal.formula(position)?)
            && let Some(goal) = attempt(quantifiers::skolemize(cx, goal, position))?
        {
            return Ok(Some(goal));
        }
    }
    Ok(None)
}
