//! Generating invariants one after another, and proving each.

use super::Plant;
use super::proposal::Proposal;
use super::system::{SHAPES, System};
use crate::error::{Method, Origin, Result};
use crate::proof::Effort;
use crate::rules::loops::induct;
use crate::search::alternatives::{Alternatives, Prover};
use crate::syntax::is_modal;
use crate::{Context, Goal, Script};

/// How much counted work, in milliseconds at normal effort, the invariants of a lone ODE get, its first
/// integrals with logarithms, and the proof of any generated invariant.
const PLANT_WORK: u64 = 1200;
const LOGARITHM_WORK: u64 = 30;
const PROVING_WORK: u64 = 1000;

/// A claim `[{a}*]P`, with the search for the goals that its induction leaves.
pub(crate) struct Generator<'a> {
    pub(crate) search: Prover,
    pub(crate) cx: &'a Context,
    pub(crate) goal: &'a Goal,
}

impl Generator<'_> {
    pub(crate) fn try_plant(&self, methods: &mut Alternatives, plant: &Plant) {
        self.try_one(methods, || plant.propose(&self.allowance(PLANT_WORK)));
        self.try_one(methods, || plant.propose_logarithms(&self.allowance(LOGARITHM_WORK)));
    }

    pub(crate) fn try_shapes(&self, methods: &mut Alternatives) {
        let system = found(methods, || System::of(self.cx, self.goal)).flatten();
        for (system, (shape, work)) in system.iter().cycle().zip(SHAPES) {
            self.try_one(methods, || system.propose(&self.allowance(work), shape));
        }
    }

    /// A context for a search that is worth `work` at normal effort. It leaves some to those after it.
    fn allowance(&self, work: u64) -> Context {
        let (mut cx, left) = (self.cx.limited(self.cx.work(work)), self.cx.budget.remaining());
        cx.budget = cx.budget.limited(left - left / 8);
        cx
    }

    fn try_one(&self, methods: &mut Alternatives, propose: impl FnOnce() -> Result<Proposal>) {
        let Some(proposal) = found(methods, propose) else { return };
        let Ok((_, program, _)) = self.goal.modal_claim() else { return };
        let (program, invariant) = (program.clone(), proposal.invariant.clone());
        let method = Method::Induction { program, invariant, origin: Origin::Generated };
        if !methods.has_tried(|other| *other == method) {
            methods.guess(method, || self.prove(&self.allowance(PROVING_WORK), &proposal));
        }
    }

    fn prove(&self, cx: &Context, proposal: &Proposal) -> Result<Script> {
        let [init, step, enough] = induct(self.goal, &proposal.invariant)?;
        // Their arithmetic may be hard, but is seldom false.
        let mut sure = cx.clone();
        sure.effort = Effort::Full;
        let close =
            |goal: &Goal| (self.search)(if is_modal(goal.sequent()) { cx } else { &sure }, goal);
        let (init, enough) = (close(&init)?, close(&enough)?);
        let step = proposal.step(self.search, cx, &step)?;
        Ok(Script::new("loop").with(&proposal.invariant).then([init, step, enough]))
    }
}

/// The result of a search that proves nothing by itself, unless the goal is settled or the search fails.
fn found<T>(methods: &mut Alternatives, search: impl FnOnce() -> Result<T>) -> Option<T> {
    let mut found = None;
    methods.guess(Method::Generated, || {
        found = Some(search()?);
        Ok(None)
    });
    found
}
