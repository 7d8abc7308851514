//! Has invariants generated for the claim's polynomial problem, and proves them by the derived rules.

use super::cuts::{Check, Cuts};
use super::problem::Problem;
use super::translator::comparison;
use crate::error::{Failure, Result};
use crate::ode::field::Field;
use crate::ode::hazards::unsettled;
use crate::proof::Effort;
use crate::search::alternatives::Prover;
use crate::syntax::Shape;
use crate::{Context, Error, Goal, Script, arith};
use dlproof_algebra::{Budget, Constraint, Cut, Plan, Reason, Stop};
use dlproof_kernel::{Connective, Formula, Sequent};

impl Problem {
    /// Searches for cuts, with `arith` to decide what they need.
    pub(crate) fn plan(&self, cx: &Context) -> Result<Plan> {
        let mut oracle = |constraints: &[Constraint], budget: &Budget| {
            let hypotheses =
                constraints.iter().map(|constraint| comparison(&self.field, constraint));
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
}

/// Generated cuts, each with the rule that proves it.
pub(crate) struct Chain(Vec<(Formula, Check)>);

impl Chain {
    /// The cuts of a problem over the atoms of `field`.
    pub(crate) fn new(field: &Field, cuts: &[Cut]) -> Result<Self> {
        let link = |Cut { claim, reason }: &Cut| {
            let check = match reason {
                Reason::Darboux(cofactor) if cofactor.is_zero() => Check::Induction,
                Reason::Darboux(cofactor) => Check::Darboux(field.term(cofactor)),
                Reason::Barrier if claim.len() == 1 => Check::Barrier,
                Reason::Barrier => Check::Boundary,
            };
            let parts = claim.iter().map(|constraint| comparison(field, constraint));
            Ok((Formula::all(parts.collect::<Result<Vec<_>>>()?), check))
        };
        cuts.iter().map(link).collect::<Result<_>>().map(Self)
    }

    pub(crate) fn claims(&self) -> Vec<Formula> {
        self.0.iter().flat_map(|(claim, _)| claim.operands(Connective::And)).collect()
    }

    /// Closes the claim by these cuts.
    pub(crate) fn follow(&self, cx: &Context, goal: &Goal, finish: Prover) -> Result<Script> {
        // Each step is known to be within the arithmetic's reach, whatever a hurried pass has noted.
        let mut sure = cx.clone();
        (sure.effort, sure.answers) = (Effort::Full, Default::default());
        let mut cuts = Cuts::new(goal);
        for (claim, check) in &self.0 {
            // The problem takes quotients and roots to be defined, which the proof has to show.
            let check = if unsettled(cx, goal)?.is_empty() { check.clone() } else { Check::Any };
            cuts.add_by(&sure, claim, check)?;
        }
        let is_arithmetic = !goal.ode_claim()?.1.has_modality();
        cuts.finish(if is_arithmetic { &sure } else { cx }, finish).map_err(Error::inessential)
    }
}
