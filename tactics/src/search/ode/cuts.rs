//! A chain of differential cuts.

use crate::error::{Duty, Result};
use crate::ode::{hazards, invariant, semialgebraic, steps};
use crate::search::alternatives::Prover;
use crate::{Context, Goal, Script};
use dlproof_kernel::{Formula, Term};

/// The rule that shows a formula to be an invariant.
#[derive(Clone)]
pub(super) enum Check {
    /// The first that works.
    Any,
    Induction,
    /// With this cofactor.
    Darboux(Term),
    Barrier,
    /// The complete check.
    Boundary,
}

impl Check {
    fn prove(&self, cx: &Context, goal: &Goal) -> Result<()> {
        match self {
            Self::Any => invariant::prove(cx, goal),
            Self::Induction => hazards::by_induction_inside(cx, goal)?
                .iter()
                .try_for_each(|premise| cx.arith(premise)),
            Self::Darboux(cofactor) => invariant::by_darboux(cx, goal, Some(cofactor)),
            Self::Barrier => invariant::by_barrier(cx, goal),
            Self::Boundary => semialgebraic::prove(cx, goal),
        }
    }

    fn script(&self) -> Script {
        match self {
            Self::Any => Script::new("dInv"),
            Self::Induction => Script::new("dI").then([Script::new("arith")]),
            Self::Darboux(cofactor) => Script::new("dbx").with(cofactor),
            Self::Barrier => Script::new("barrier"),
            Self::Boundary => Script::new("sAI"),
        }
    }
}

/// A claim `[F&Q]P` with the invariants that have been added to its domain so far.
#[derive(Clone)]
pub(crate) struct Cuts {
    goal: Goal,
    cuts: Vec<(Formula, Check)>,
}

impl Cuts {
    pub(crate) fn new(goal: &Goal) -> Self {
        Self { goal: goal.clone(), cuts: vec![] }
    }

    /// Adds `cut`, which may speak of old values, if it is an invariant.
    pub(crate) fn add(&mut self, cx: &Context, cut: &Formula) -> Result<()> {
        self.add_by(cx, cut, Check::Any)
    }

    pub(super) fn add_by(&mut self, cx: &Context, cut: &Formula, check: Check) -> Result<()> {
        let [show, known] = steps::cut(cx, &self.goal, cut)?;
        check.prove(cx, &show)?;
        self.goal = known;
        self.cuts.push((cut.clone(), check));
        Ok(())
    }

    /// Proves the postcondition from the domain.
    pub(crate) fn finish(&self, cx: &Context, finish: Prover) -> Result<Script> {
        let rest =
            finish(cx, &self.goal.weaken()?).map_err(|error| error.during(Duty::AfterOde))?;
        let cut = |rest, (cut, check): &(Formula, Check)| {
            Script::new("dC").with(cut).then([check.script(), rest])
        };
        Ok(self.cuts.iter().rfold(Script::new("dW").then([rest]), cut))
    }
}
