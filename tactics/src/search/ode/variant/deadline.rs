//! The contradiction: no run lasts until the gauge would be zero, and yet one does.

use super::existence::Existence;
use super::rates::Rate;
use super::stage::Clock;
use crate::derive::exactly;
use crate::error::{Result, attempt};
use crate::ode::exit::{assume_closure, routine};
use crate::ode::ghosts::recall;
use crate::ode::induction::by_induction;
use crate::ode::solve;
use crate::ode::steps::{along, in_domain};
use crate::rules::quantifiers;
use crate::search::start::Start;
use crate::search::unfold::{Odes, unfold, unfold_within};
use crate::syntax::{Shape, nodes};
use crate::{Context, Error, Goal};
use dlproof_kernel::Relation::{Eq, Ge, Gt, Le, Lt};
use dlproof_kernel::{Bindings, Expr, Formula, FormulaKind, Modality, Ode, Position};
use dlproof_kernel::{Quantifier, Rule, Side, Term, Var};

pub(super) struct Deadline<'a> {
    pub(super) cx: &'a Context,
    pub(super) start: &'a Start,
    pub(super) gauge: &'a Term,
    pub(super) rate: &'a Rate,
    pub(super) is_thorough: bool,
}

impl Deadline<'_> {
    /// Closes the stage's goal.
    pub(super) fn refute(&self, bound: Option<&Term>) -> Result<()> {
        let (cx, Rate { value: rate, stage }) = (&routine(self.cx), self.rate);
        let mut names = cx.names(stage.goal.sequent());
        let (clock, name) = (names.fresh("t"), names.fresh("T"));
        let (deadline, distance) = (&Term::from(&name), -self.start.value(self.gauge)?);
        let defined = stage.goal.define(&name, &(&distance / rate))?;
        let meaning = Gt.of(deadline, 0).and(&Eq.of(rate * deadline, &distance));
        let [show, known] = defined.have(&meaning)?;
        cx.arith(&show.retain(|fact| !fact.has_modality())?)?;
        let goal = known.hide(defined.last(Side::Left))?.flatten_last()?;
        if attempt(self.by_assumed_existence(cx, &goal, deadline))?.is_some() {
            return Ok(());
        }

        let goal = goal.define(&clock, &0.into())?;
        let (goal, known) = self.too_short(cx, &goal, &clock, deadline)?;
        let timer = Ode { equations: Bindings::one(&clock, 1), domain: Le.of(&clock, deadline) };
        let [early, absurd] =
            exactly(goal.apply(Rule::Cut(along(&timer, &Lt.of(&clock, deadline))))?)?;
        let lasts = absurd.formula(absurd.last(Side::Left))?.clone();
        let absurd = absurd.keep(&[Gt.of(deadline, 0), Eq.of(&clock, 0), lasts], &[])?;
        let last = absurd.last(Side::Left);
        let solved = solve::by_solution(cx, &absurd, &last.into())?.ok_or(Error::Exhausted)?;
        cx.arith(&unfold_within(cx, solved.put(last, deadline)?, &last.into(), Odes::Keep)?)?;

        let existence = Existence {
            cx: self.cx,
            start: self.start,
            ode: &stage.ode,
            known: &known,
            distance: &distance,
            bound,
            is_thorough: self.is_thorough,
        };
        recall(cx, &existence.add_system(&early)?, &known)?.weaken()?.by_conjuncts()
    }

    /// Adds the lemma, which it also returns, that until the deadline the stage is not left and the deadline is
    /// not reached.
    fn too_short(
        &self,
        cx: &Context,
        goal: &Goal,
        clock: &Var,
        deadline: &Term,
    ) -> Result<(Goal, Formula)> {
        let Rate { value: rate, stage } = self.rate;
        let timed = stage.ode.within(&Le.of(clock, deadline)).extended(&Bindings::one(clock, 1))?;
        let early = Lt.of(clock, deadline);
        let lemma = along(&timed, &stage.ode.domain.and(&early));
        let [show, known] = goal.have(&lemma)?;
        let informed =
            stage.inform(cx, &show, self.gauge, &Clock { var: clock, start: self.start })?;
        let risen = Ge.of(self.gauge, rate * (Term::from(clock) - deadline));
        let [rises, informed] = informed.retain(|fact| !fact.has_modality())?.ode_cut(&risen)?;
        let [initially, step] = by_induction(cx, &rises)?;
        cx.arith(&initially.retain(|fact| matches!(fact.kind(), FormulaKind::Compare(Eq, ..)))?)?;
        cx.arith(&step)?;
        let [inside, soon] = informed.weaken()?.flatten_last()?.both()?;
        inside.by_conjuncts()?;
        cx.arith(&soon.using(&[Gt.of(rate, 0), Lt.of(self.gauge, 0), risen])?)?;
        Ok((known, lemma))
    }

    /// For a hypothesis such as `\forall x \forall u <t := 0; {x' = f(x), t' = 1}> t >= u`.
    fn by_assumed_existence(&self, cx: &Context, goal: &Goal, deadline: &Term) -> Result<()> {
        let equations = &self.rate.stage.ode.equations;
        let clock_of = |ode: &Ode| {
            let mut others = ode.equations.iter().filter(|it| !equations.contains(it));
            let clock = others.next().filter(|it| it.term.is(1) && others.next().is_none())?;
            (ode.equations.len() > equations.len()).then(|| clock.var.clone())
        };
        let is_promise = |node: Expr| matches!(&node, Expr::Formula(it) if it.evolving(Modality::Diamond).is_some_and(|(ode, _)| clock_of(ode).is_some()));
        let index = goal.hypotheses().iter().position(|fact| nodes(fact).any(is_promise));
        let (position, mut goal) = (Position::left(index.ok_or(Error::Exhausted)?), goal.clone());
        while let Some((var, _)) = goal.formula(position)?.quantified(Quantifier::Forall) {
            let value = if equations.get(var).is_some() { var.into() } else { deadline.clone() };
            goal = quantifiers::instantiate(cx, &goal, position, &value)?;
        }
        for leaf in unfold(cx, &goal)? {
            let clock = clock_of(leaf.goal.ode_claim()?.0).ok_or(Error::Exhausted)?;
            let (goal, lemma) = self.too_short(cx, &leaf.goal, &clock, deadline)?;
            let [early, enough] = goal.monotone(&Gt.of(deadline - &clock, 0))?;
            cx.arith(&enough)?;
            let [in_time, early] = assume_closure(cx, &early)?.ode_cut(&Le.of(&clock, deadline))?;
            in_domain(cx, &in_time)?;
            in_domain(cx, &recall(cx, &early, &lemma)?)?;
        }
        Ok(())
    }
}
