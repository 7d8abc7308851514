//! Has invariants generated for the claim's polynomial problem, and proves them by the derived rules.

use super::cuts::{Check, Cuts};
use super::problem::Problem;
use crate::error::{Failure, Result};
use crate::ode::hazards::unsettled;
use crate::proof::Effort;
use crate::search::alternatives::Prover;
use crate::syntax::Shape;
use crate::{Context, Error, Goal, Script, arith};
use dlproof_algebra::{Budget, Constraint, Cut, Plan, Reason, Stop};
use dlproof_kernel::{Formula, Sequent};

impl Problem {
    /// Searches for cuts, with `arith` to decide what they need.
    pub(super) fn plan(&self, cx: &Context) -> Result<Plan> {
        let mut oracle = |constraints: &[Constraint], budget: &Budget| {
            let hypotheses = constraints.iter().map(|constraint| self.formula(constraint));
            let Ok(hypotheses) = hypotheses.collect::<Result<Vec<_>>>() else { return Ok(false) };
            // The search limits each question itself.
            let mut cx = cx.clone();
            cx.budget = budget.clone();
            match arith::prove(&cx, &Goal::new(Sequent::new(hypotheses, [])), Effort::Full) {
                Err(Failure::Interrupted) => Err(Stop::Interrupted),
                outcome => Ok(outcome.is_ok()),
            }
        };
        Ok(self.safety.plan(&mut oracle, &cx.budget)?)
    }

    /// Closes the claim by these cuts.
    pub(super) fn follow(
        &self,
        cx: &Context,
        goal: &Goal,
        plan: &[Cut],
        finish: Prover,
    ) -> Result<Script> {
        // Each step is known to be within the arithmetic's reach, whatever a hurried pass has noted.
        let mut sure = cx.clone();
        (sure.effort, sure.answers) = (Effort::Full, Default::default());
        let mut cuts = Cuts::new(goal);
        for Cut { claim, reason } in plan {
            let check = match reason {
                Reason::Darboux(cofactor) if cofactor.is_zero() => Check::Induction,
                Reason::Darboux(cofactor) => Check::Darboux(self.field.term(cofactor)),
                Reason::Barrier if claim.len() == 1 => Check::Barrier,
                Reason::Barrier => Check::Boundary,
            };
            let parts = claim.iter().map(|constraint| self.formula(constraint));
            // The problem takes quotients and roots to be defined, which the proof has to show.
            let check = if unsettled(cx, goal)?.is_empty() { check } else { Check::Any };
            cuts.add_by(&sure, &Formula::all(parts.collect::<Result<Vec<_>>>()?), check)?;
        }
        let is_arithmetic = !goal.ode_claim()?.1.has_modality();
        cuts.finish(if is_arithmetic { &sure } else { cx }, finish).map_err(Error::inessential)
    }
}
