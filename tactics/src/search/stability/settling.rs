//! `<F>[F]P`, for an ODE that is attractive. Suppose that it never gets below the level from which it stays in `P`.
//! Then a clock beside it cannot reach the deadline. But a clock alone does, and the ODE, which stays bounded, is a
//! ghost that does not stop it.

use super::invariance::Invariance;
use crate::derive::exactly;
use crate::error::Result;
use crate::ode::ghosts::{add_linear, reorder};
use crate::ode::solve;
use crate::ode::steps::{along, axiom};
use crate::search::unfold::{Odes, unfold_within};
use crate::syntax::Shape;
use crate::syntax::atoms::sum;
use crate::{Error, Goal};
use dlproof_kernel::Relation::{Eq, Gt, Le, Lt};
use dlproof_kernel::{self as kernel, Binding, Bindings, Ode, OdeAxiom, Rule, Side, Term, Var};

/// By how much the squared distance from the centre may exceed the norm, whose squares can have weights.
const AMPLE: i64 = 1 << 20;

pub(super) struct Settling<'a> {
    /// What the ODE keeps beside the clock.
    pub(super) falling: &'a Invariance<'a>,
    /// What that implies at the deadline, and the ODE keeps from then on.
    pub(super) settled: &'a Invariance<'a>,
    pub(super) clock: Var,
    pub(super) deadline: Term,
    pub(super) largest_norm: Term,
    pub(super) centre: &'a [Binding],
}

impl Settling<'_> {
    pub(super) fn prove(&self, goal: &Goal) -> Result<()> {
        let (cx, ode, settled) =
            (self.falling.reasoner.cx, goal.ode_claim()?.0, self.settled.invariant());
        let [reached, stays] = goal.monotone(&settled)?;
        self.settled.prove(&stays)?;

        let timer = Ode {
            equations: Bindings::one(&self.clock, 1),
            domain: Le.of(&self.clock, &self.deadline),
        };
        let too_early = along(&timer, &Lt.of(&self.clock, &self.deadline));
        let [early, absurd] =
            exactly(reached.suppose_never()?.apply(Rule::Cut(too_early.clone()))?)?;
        let absurd =
            absurd.keep(&[Gt.of(&self.deadline, 0), Eq.of(&self.clock, 0), too_early], &[])?;
        let last = absurd.last(Side::Left);
        let solved = solve::by_solution(cx, &absurd, &last.into())?.ok_or(Error::Exhausted)?;
        cx.arith(&unfold_within(cx, solved.put(last, &self.deadline)?, &last.into(), Odes::Keep)?)?;

        let timed = reorder(
            cx,
            &self.add_system(&early, ode)?,
            &ode.extended(&timer.equations)?.equations,
        )?;
        let [never, timed] = timed.ode_cut(&settled.not())?;
        let [anywhere, never] = never.refine(&ode.domain)?;
        anywhere.weaken()?.by_conjuncts()?;
        never.by::<1>(axiom(ode, &settled.not(), OdeAxiom::DropGhost(timer.equations)))?[0]
            .identity()?;
        let [falls, timed] = timed.ode_cut(&self.falling.invariant())?;
        self.keep_falling(&falls)?;
        self.falling.close(&timed.weaken()?)
    }

    fn keep_falling(&self, goal: &Goal) -> Result<()> {
        self.falling.prove(&goal.retain(|fact| !fact.has_modality())?)
    }

    fn add_system(&self, goal: &Goal, ode: &Ode) -> Result<Goal> {
        let cx = self.falling.reasoner.cx;
        match add_linear(cx, goal, &ode.equations) {
            Err(Error::Kernel(kernel::Error::Nonlinear(_))) => {}
            linear => return linear,
        }
        let space = &self.falling.design.space;
        if !ode.equations.iter().all(|equation| space.variables.contains(&equation.var)) {
            let reason = "may blow up in a variable that the Lyapunov function does not read";
            return Err(Error::Unfit((&ode.program()).into(), reason));
        }
        let offset = sum(self.centre.iter().filter(|it| !it.term.is(0)).map(|it| it.term.pow(2)));
        let bound = (&self.largest_norm + offset) * AMPLE;
        let [regular, bounded, larger] =
            goal.by_ode(OdeAxiom::BoundedGhost(ode.equations.clone(), bound))?;
        cx.side_condition(&regular.weaken()?)?;
        let small = Le.of(&space.norm, &self.largest_norm);
        let [falls, enough] = bounded.monotone(&small)?;
        cx.arith(&enough.using(&[small])?)?;
        self.keep_falling(&falls)?;
        Ok(larger)
    }
}
