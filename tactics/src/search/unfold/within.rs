//! Unfolding programs where they stand, without taking the goal apart.

use super::straight_line;
use crate::error::{Result, attempt};
use crate::ode::solve;
use crate::proof::locator::{Place, positions};
use crate::rules::assignment;
use crate::rules::programs::{self, Construct};
use crate::syntax::Shape;
use crate::{Context, Goal};
use dlproof_kernel::Expr;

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
        if let Some(joined) = straight_line::join(cx, &goal, place)? {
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
