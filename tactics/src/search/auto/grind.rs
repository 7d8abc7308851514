//! `grind`: all that can be done for a goal without an argument for a loop or an ODE.

use crate::error::{Result, attempt};
use crate::proof::Effort;
use crate::proof::locator::positions;
use crate::rules::connectives::decompose;
use crate::rules::quantifiers;
use crate::search::unfold::unfold_programs;
use crate::syntax::is_modal;
use crate::{Context, Goal};

/// `grind` leaves a goal whole if splitting it takes more counted work than this, in milliseconds.
const SPLITTING_WORK: u64 = 2;

/// Unfolds programs, splits connectives, drops quantifiers, and closes what arithmetic can.
pub(crate) fn grind(cx: &Context, goal: &Goal) -> Result<Vec<Goal>> {
    let (mut open, mut pending) = (Vec::new(), vec![goal.clone()]);
    while let Some(goal) = pending.pop() {
        let goal = unfold_programs(cx, &goal)?;
        let effort = if is_modal(goal.sequent()) { Effort::Quick } else { Effort::Full };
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
