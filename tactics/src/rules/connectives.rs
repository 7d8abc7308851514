//! Applying the rules of many connectives at once.

use crate::derive::premise_count;
use crate::error::Result;
use crate::proof::locator::positions;
use crate::syntax::Shape;
use crate::{Context, Goal};
use dlproof_kernel::{Connective, Position, Rule, Side};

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
