//! A chain of differential cuts.

use crate::catalog::Argument;
use crate::error::Result;
use crate::obstacle::Duty;
use crate::ode::{invariant, steps};
use crate::{Context, Goal, Script};
use dlproof_kernel::Formula;

/// Proves what is left of a goal once its ODE is weakened away.
pub(crate) type Finish<'a> = &'a dyn Fn(&Context, &Goal) -> Result<Script>;

/// A claim `[F&Q]P` with the invariants that have been added to its domain so far.
#[derive(Clone)]
pub(crate) struct Cuts {
    goal: Goal,
    cuts: Vec<Formula>,
}

impl Cuts {
    pub(crate) fn new(goal: &Goal) -> Self {
        Self { goal: goal.clone(), cuts: vec![] }
    }

    /// Adds `cut`, which may speak of old values, if it is an invariant.
    pub(crate) fn add(&mut self, cx: &Context, cut: &Formula) -> Result<()> {
        let [show, known] = steps::cut(cx, &self.goal, cut)?;
        invariant::prove(cx, &show)?;
        self.goal = known;
        self.cuts.push(cut.clone());
        Ok(())
    }

    /// Proves the postcondition from the domain.
    pub(crate) fn finish(&self, cx: &Context, finish: Finish) -> Result<Script> {
        let rest =
            finish(cx, &self.goal.weaken()?).map_err(|error| error.during(Duty::AfterOde))?;
        let cut = |rest, cut: &Formula| {
            Script::new("dC").with(Argument::Formula(cut.clone())).then([Script::new("dInv"), rest])
        };
        Ok(self.cuts.iter().rfold(Script::new("dW").then([rest]), cut))
    }
}
