//! Hypotheses that list the modes of a controller.

use super::is_solved;
use crate::error::Result;
use crate::syntax::Shape;
use crate::{Context, Goal, Script};
use dlproof_kernel::{Connective, Formula, FormulaKind, Position, Relation, TermKind};

/// Whether it is like `on = 0 & gear = 1 | on = 1 & gear = 2`.
fn lists_modes(formula: &Formula) -> bool {
    let is_setting = |it: &Formula| {
        matches!(it.kind(), FormulaKind::Compare(Relation::Eq, var, value)
            if matches!(var.kind(), TermKind::Var(_)) && value.free().is_empty())
    };
    let is_mode = |mode: &Formula| mode.operands(Connective::And).iter().all(is_setting);
    formula.joined(Connective::Or).is_some() && formula.operands(Connective::Or).iter().all(is_mode)
}

/// Closes a claim about an ODE mode by mode, if there are modes. Each has invariants of its own; only a
/// polynomial solution serves them all.
pub(crate) fn by_modes(
    cx: &Context,
    goal: &Goal,
    prove: &dyn Fn(&Goal) -> Result<Script>,
) -> Result<Option<Script>> {
    let Some(index) = goal.hypotheses().iter().position(lists_modes) else { return Ok(None) };
    if is_solved(cx, goal, &goal.ode_claim()?.0.equations) {
        return Ok(None);
    }
    let position = Position::left(index);
    let [first, second] = goal.split(position)?;
    Ok(Some(Script::new("orL").at(position).then([prove(&first)?, prove(&second)?])))
}
