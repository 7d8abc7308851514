//! Has invariants generated for the claim's polynomial problem, and proves them by the derived rules.

use super::cuts::{Cuts, Finish, Method};
use super::problem::Problem;
use crate::arith::Effort;
use crate::error::{Result, attempt};
use crate::{Context, Error, Goal, Script};
use dlproof_algebra::{Budget, Constraint, Cut, Plan, Reason, Stop};
use dlproof_kernel::{Formula, Sequent};

impl Problem {
    /// Searches for cuts, with `arith` to decide what they need.
    pub(super) fn plan(&self, cx: &Context) -> Result<Plan> {
        let mut oracle = |constraints: &[Constraint], budget: &Budget| {
            // The search limits each question itself, and most are not worth an outside solver.
            let mut cx = cx.clone();
            (cx.budget, cx.effort, cx.oracle) = (budget.clone(), Effort::Full, None);
            let is_empty = attempt(self.refute(&cx, constraints)).or(Err(Stop::Interrupted))?;
            Ok(is_empty.is_some())
        };
        Ok(self.safety.plan(&mut oracle, &cx.budget)?)
    }

    fn refute(&self, cx: &Context, constraints: &[Constraint]) -> Result<()> {
        let hypotheses = constraints.iter().map(|constraint| self.formula(constraint));
        cx.arith(&Goal::new(Sequent::new(hypotheses.collect::<Result<Vec<_>>>()?, [])))
    }

    /// Closes the claim by these cuts.
    pub(super) fn follow(
        &self,
        cx: &Context,
        goal: &Goal,
        plan: &[Cut],
        finish: Finish,
    ) -> Result<Script> {
        // Each step is known to be within the arithmetic's reach.
        let mut sure = cx.clone();
        sure.effort = Effort::Full;
        let mut cuts = Cuts::new(goal);
        for Cut { claim, reason } in plan {
            let method = match reason {
                Reason::Darboux(cofactor) if cofactor.is_zero() => Method::Induction,
                Reason::Darboux(cofactor) => Method::Darboux(self.field.term(cofactor)),
                Reason::Barrier if claim.len() == 1 => Method::Barrier,
                Reason::Barrier => Method::Boundary,
            };
            let parts = claim.iter().map(|constraint| self.formula(constraint));
            cuts.add_by(&sure, &Formula::all(parts.collect::<Result<Vec<_>>>()?), method)?;
        }
        let is_arithmetic = !crate::derive::Shape::has_modality(goal.ode_claim()?.1);
        cuts.finish(if is_arithmetic { &sure } else { cx }, finish).map_err(Error::inessential)
    }
}
