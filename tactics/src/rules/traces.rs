//! The traces of a program without a body, which no equivalence takes apart.

use super::programs;
use crate::error::Result;
use crate::proof::locator::positions;
use crate::syntax::{always, eventually};
use crate::{Context, Error, Goal};
use dlproof_kernel::{Formula, FormulaKind, Modality, Position, ProgramKind, Rule, Side};

/// Replaces each hypothesis `[a;][]P` by `P & [a;]P`, and each conclusion `<a;><>P` by `P | <a;>P`.
pub(crate) fn ends(goal: &Goal) -> Result<Goal> {
    let mut changed = None;
    for position in positions(goal.sequent()) {
        let whole = goal.formula(position)?;
        if let Some(ends) = at_the_ends(position.side, whole) {
            changed = Some(exchange(changed.as_ref().unwrap_or(goal), position, &ends)?);
        }
    }
    changed
        .ok_or(Error::NoMatch("`[a;][]P` on the left or `<a;><>P` on the right, for a symbol `a`"))
}

fn at_the_ends(side: Side, formula: &Formula) -> Option<Formula> {
    let FormulaKind::Modal(modality, traces, p) = formula.kind() else { return None };
    let ProgramKind::Prefixes(a) = traces.kind() else { return None };
    match (side, modality, a.kind()) {
        (Side::Left, Modality::Box, ProgramKind::Symbol(_)) => Some(p.and(&always(a, p))),
        (Side::Right, Modality::Diamond, ProgramKind::Symbol(_)) => Some(p.or(&eventually(a, p))),
        _ => None,
    }
}

fn exchange(goal: &Goal, position: Position, ends: &Formula) -> Result<Goal> {
    let (whole, ends) = ([goal.formula(position)?.clone()], [ends.clone()]);
    let [right, left] = crate::derive::exactly(goal.apply(Rule::Cut(ends[0].clone()))?)?;
    let (changed, bridge) = match position.side {
        Side::Left => (left, right.keep(&whole, &ends)?),
        Side::Right => (right, left.keep(&ends, &whole)?),
    };
    let first = Position { index: 0, ..position };
    programs::unfold(&Context::bare(), &bridge, &first.into())?
        .tautology(&[&whole[0].at(&[1])?])?;
    let changed = changed.hide(position)?;
    changed.shift(changed.last(position.side), position.index)
}
