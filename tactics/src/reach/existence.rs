//! A solution that stays in a box on which the right-hand sides are smooth lasts.
//!
//! A timer reaches its limit, and adding the system to it as a bounded ghost does not stop it. The kernel's bound is
//! a ball about the origin, so the ghosts are scaled offsets from the box's middle, and the system itself is
//! then a ghost of theirs.

use super::lemma::while_positive;
use super::start::Range;
use crate::derive::exactly;
use crate::error::{Result, attempt};
use crate::ode::ghosts::add_linear;
use crate::ode::induction::by_induction;
use crate::ode::solve;
use crate::ode::steps::{along, axiom, exchange};
use crate::proof::locator::Place;
use crate::syntax::Shape;
use crate::syntax::atoms::{numeral, sum};
use crate::{Context, Error, Goal};
use dlproof_algebra::Rational;
use dlproof_kernel::Relation::{Eq, Ge, Gt, Le, Lt};
use dlproof_kernel::{
    Binding, Bindings, Formula, Ode, OdeAxiom, Regularity, Rule, Sequent, Side, Term, Var,
};

/// A clock that starts at zero, and a time for it to reach.
#[derive(Clone, Debug)]
pub(super) struct Timer {
    pub(super) clock: Var,
    pub(super) limit: Rational,
}

impl Timer {
    pub(super) fn ode(&self) -> Ode {
        Ode {
            equations: Bindings::one(&self.clock, 1),
            domain: Le.of(&self.clock, numeral(&self.limit)),
        }
    }

    /// The system and then the clock, with the limit as the whole domain.
    pub(super) fn timing(&self, ode: &Ode) -> Result<Ode> {
        Ok(ode.extended(&self.ode().equations)?.within(&self.ode().domain))
    }

    pub(super) fn is_running(&self) -> Formula {
        Lt.of(&self.clock, numeral(&self.limit))
    }

    /// `Γ, c = 0 ⊢` from `Γ, c = 0 ⊢ [timer]running`.
    fn runs_out(&self, cx: &Context, goal: &Goal) -> Result<Goal> {
        let never = along(&self.ode(), &self.is_running());
        let [show, absurd] = exactly(goal.apply(Rule::Cut(never.clone()))?)?;
        let absurd = absurd.keep(&[Eq.of(&self.clock, 0), never], &[])?;
        let last = absurd.last(Side::Left);
        let solved = solve::by_solution(cx, &absurd, &last.into())?.ok_or(Error::Exhausted)?;
        let end = Place::from(last).child(0).child(1).child(1);
        cx.arith(&solved.substitute(&end)?.put(last, numeral(&self.limit))?)?;
        Ok(show)
    }
}

/// An ellipsoid about a box, with a range and a half axis for each equation.
#[derive(Clone, Debug)]
pub(super) struct Ball {
    hull: Vec<Range>,
    axes: Vec<Rational>,
}

impl Ball {
    /// The ball about `hull`, unless the right-hand sides may have a pole in it.
    pub(super) fn around(cx: &Context, goal: &Goal, hull: Vec<Range>) -> Result<Option<Self>> {
        let (equations, count) = (&goal.ode_claim()?.0.equations, hull.len() as i64);
        let smooth = Regularity::Smooth.of(equations.terms(), &equations.variables())?;
        let matters = |range: &Range| range.quantity.free().meets(smooth.free());
        let narrow = hull.iter().filter(|range| matters(range)).count() as f64;
        let (near, far) =
            (Rational::new((narrow.sqrt() * 21.0).ceil() as i64, 20), Rational::from(32 * count));
        let axes =
            hull.iter().map(|it| it.radius() * if matters(it) { &near } else { &far }).collect();
        let ball = Self { hull, axes };
        let offsets = ball.hull.iter().zip(ball.offsets()).filter(|(range, _)| matters(range));
        let inside = Le.of(sum(offsets.map(|(_, offset)| offset.pow(2))), 1);
        let constant =
            |it: &&Formula| !it.free().meets(&equations.variables()) && !it.has_modality();
        let known = goal.hypotheses().iter().filter(constant).cloned().chain([inside]);
        Ok(attempt(cx.side_condition(&Goal::new(Sequent::new(known, [smooth]))))?.map(|()| ball))
    }

    pub(super) fn hull(&self) -> Formula {
        Formula::all(self.hull.iter().map(Range::formula))
    }

    fn offsets(&self) -> Vec<Term> {
        let offset = |(range, axis): (&Range, _)| {
            (&range.quantity - numeral(&range.middle())) / numeral(axis)
        };
        self.hull.iter().zip(&self.axes).map(offset).collect()
    }

    /// Closes a claim that the ghosts are within the ball, where linear arithmetic puts them within the box.
    fn contains(&self, cx: &Context, goal: &Goal, ghosts: &[Var]) -> Result<()> {
        let (mut goal, mut squares) = (goal.retain(|fact| !fact.has_modality())?, Vec::new());
        for ((range, axis), ghost) in self.hull.iter().zip(&self.axes).zip(ghosts) {
            let (ghost, most) = (Term::from(ghost), numeral(&(range.radius() / axis)));
            let (between, square) = (
                Le.of(-&most, &ghost).and(&Le.of(&ghost, &most)),
                Le.of(ghost.pow(2), most.pow(2)),
            );
            let [show, known] = goal.have(&between)?;
            cx.arith(&show)?;
            let [show, known] = known.have(&square)?;
            cx.arith(&show.using(&[between])?)?;
            squares.push(square);
            goal = known;
        }
        cx.arith(&goal.using(&squares)?)
    }

    /// `Γ, c = 0 ⊢` from `Γ, c = 0 ⊢ [F, c'=1 & c <= limit](hull & c < limit)`.
    pub(super) fn outlasts(
        &self,
        cx: &Context,
        goal: &Goal,
        ode: &Ode,
        timer: &Timer,
    ) -> Result<Goal> {
        let (timed, stops) = (timer.timing(ode)?, self.hull().and(&timer.is_running()));
        let [show, mut goal] = timer.runs_out(cx, goal)?.have(&along(&timed, &stops))?;
        let mut names = cx.names(goal.sequent());
        let ghosts = Vec::from_iter(ode.equations.iter().map(|_| names.fresh("offset")));
        let mut places = Vec::new();
        for (index, (ghost, offset)) in ghosts.iter().zip(self.offsets()).enumerate() {
            goal = goal.define(ghost, &offset)?;
            let place = numeral(&self.hull[index].middle()) + numeral(&self.axes[index]) * ghost;
            places.push(Binding::new(&ode.equations[index].var, place));
        }
        let (places, mut moved, mut scaled) = (Bindings::new(places)?, Vec::new(), Vec::new());
        for ((equation, ghost), axis) in ode.equations.iter().zip(&ghosts).zip(&self.axes) {
            let rate = equation.term.substitute(&places)?;
            scaled.push(Binding::new(ghost, &rate / numeral(axis)));
            moved.push(Binding::new(&equation.var, rate));
        }
        let (scaled, room) = (
            Bindings::new(scaled)?,
            Term::from(1) - sum(ghosts.iter().map(|it| Term::from(it).pow(2))),
        );
        let inside = Gt.of(&room, 0).and(&timer.is_running());
        let [stays, known] = goal.have(&along(&timer.ode().extended(&scaled)?, &inside))?;
        let [regular, bounded, running] =
            known.by_ode(OdeAxiom::BoundedGhost(scaled.clone(), 1.into()))?;
        let is_plain =
            |fact: &Formula| !fact.has_modality() && !fact.free().meets(&ode.equations.variables());
        cx.arith(&regular.weaken()?.retain(is_plain)?)?;
        cx.arith(&bounded.after_known(&inside)?.using(std::slice::from_ref(&inside))?)?;
        running.after_known(&inside)?.by_conjuncts()?;

        let positive = |goal: &Goal| goal.identity().or_else(|_| self.contains(cx, goal, &ghosts));
        let haunted =
            add_linear(cx, &while_positive(&stays, &room, positive)?, &Bindings::new(moved)?)?;
        let [follows, haunted] =
            haunted.ode_cut(&Formula::all(places.iter().map(|it| Eq.of(&it.var, &it.term))))?;
        by_induction(cx, &follows)?
            .iter()
            .try_for_each(|it| cx.arith(&it.retain(|fact| !fact.has_modality())?))?;
        let [conditional, known] =
            exchange(cx, &haunted, &timed.extended(&scaled)?.equations)?.given(&stops)?;
        let [in_time, known] = known.refine(&timed.domain)?;
        in_time.weaken()?.by_conjuncts()?;
        known.by::<1>(axiom(&timed, &stops, OdeAxiom::DropGhost(scaled)))?[0].identity()?;
        let [within, running] =
            conditional.weaken()?.flatten_last()?.intro()?.flatten_last()?.both()?;
        running.identity()?;
        self.contains(cx, &within.forget(&Ge.of(&room, 0))?, &ghosts)?;
        Ok(show)
    }
}
