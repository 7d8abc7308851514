//! Telling the ODEs that need invariants from those that do not.

use crate::ode::solution;
use crate::{Context, Goal};
use dlproof_kernel::Bindings;

/// How much counted work, in milliseconds, it may take to find out.
const SOLVING_WORK: u64 = 10;

/// Whether an ODE of the goal has a polynomial solution.
pub(crate) fn is_solved(cx: &Context, goal: &Goal, equations: &Bindings) -> bool {
    let time = cx.names(goal.sequent()).fresh("t");
    matches!(solution::find(&cx.limited(SOLVING_WORK), equations, &time), Ok(Some(_)))
}
