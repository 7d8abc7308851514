//! The theorems that make two formulas a monitor.

use super::control_loop::{ControlLoop, statements};
use super::invariant::Invariant;
use crate::error::{Result, attempt};
use crate::proof::Effort;
use crate::proof::locator::Place;
use crate::search::auto;
use crate::syntax::{Shape, always, eventually};
use crate::{Context, Error, Goal, Proof};
use dlproof_kernel::{
    Axiom, Binding, Bindings, Formula, Modality, Position, Program, ProgramKind, RealAxiom,
    Relation, Rule, Sequent, Side, TermKind,
};

/// How much counted work, in milliseconds, goes into showing that `allows` refuses nothing that the model does.
const COMPLETENESS_WORK: u64 = 10_000;

/// What the kernel has proved of a monitor. `x` stands for the variables that `ctrl` writes.
#[derive(Clone, Debug)]
pub struct Guarantees {
    /// `H ⊢ inside`
    pub starts_inside: Proof,
    /// `inside ⊢ S`
    pub inside_is_safe: Proof,
    /// `⊢ allows <-> <ctrl> x = x_next`, or only `->`.
    pub allows_a_step: Proof,
    /// `inside, allows ⊢ [x := x_next; plant] inside`
    pub stays_inside: Proof,
}

impl Guarantees {
    /// All four, in order.
    pub fn all(&self) -> [&Proof; 4] {
        [&self.starts_inside, &self.inside_is_safe, &self.allows_a_step, &self.stays_inside]
    }

    pub(super) fn prove(
        cx: &Context,
        model: &ControlLoop,
        invariant: &Invariant,
        allows: &Formula,
        written: &[Binding],
    ) -> Result<Self> {
        let arrived =
            Formula::all(written.iter().map(|next| Relation::Eq.of(&next.var, &next.term)));
        let can = eventually(&model.control, &arrived);
        let [sound, complete] = [[allows, &can], [&can, allows]]
            .map(|[p, q]| Goal::new(Sequent::new([p.clone()], [q.clone()])));
        auto::prove(cx, &sound)?;
        let sound = sound.finish()?;
        let is_complete = attempt(auto::search(
            &cx.at_most(Effort::Normal).limited(COMPLETENESS_WORK),
            &complete,
        ))?
        .is_some();
        let step = Goal::of(if is_complete { allows.iff(&can) } else { allows.implies(&can) });
        for (direction, known) in step
            .apply(Rule::Decompose(Position::right(0)))?
            .iter()
            .zip([Ok(sound.clone()), complete.finish()])
        {
            direction.close(&known?)?;
        }
        Ok(Self {
            starts_inside: invariant.holds.clone(),
            inside_is_safe: invariant.is_safe.clone(),
            allows_a_step: step.finish()?,
            stays_inside: stays_inside(model, invariant, &sound, written)?,
        })
    }
}

/// Some run of `ctrl` ends with `x = x_next`, and after each the plant restores `inside`. The claim reads no `x`, so
/// it is enough to show it there. `sound` proves `allows ⊢ <ctrl> x = x_next`.
fn stays_inside(
    model: &ControlLoop,
    invariant: &Invariant,
    sound: &Proof,
    written: &[Binding],
) -> Result<Proof> {
    let inside = Formula::all(invariant.conjuncts.clone());
    let restored = always(&model.plant, &inside);
    let adoption = Bindings::new(written.iter().cloned()).ok().map(Program::assign);
    let round = adoption.iter().fold(model.plant.clone(), |plant, first| {
        Program::new(ProgramKind::Sequence(first.clone(), plant))
    });
    let hypotheses =
        [&invariant.background[..], std::slice::from_ref(&inside), sound.sequent().antecedent()]
            .concat();
    let whole = Goal::new(Sequent::new(hypotheses, [always(&round, &inside)]));
    let goal = match adoption {
        Some(_) => whole.rewrite_claim(Axiom::Unfold(round, inside.clone()))?,
        None => whole.clone(),
    };
    let (claim, can) = (goal.claim()?.clone(), &sound.sequent().succedent()[0]);

    let [after_control, goal] = goal.have(&always(&model.control, &restored))?;
    let [after_body, known] = after_control.have(&always(&model.body, &inside))?;
    after_body.weaken_to(&invariant.is_kept)?;
    let count = statements(&model.body).len();
    nested(&nested(&known, known.last(Side::Left), count)?, Position::right(0), count)?
        .identity()?;

    let [possible, goal] = goal.have(can)?;
    possible.weaken_to(sound)?;
    let [excluded_middle, goal] = crate::derive::exactly(goal.apply(Rule::Cut(claim.not()))?)?;
    excluded_middle.step(Rule::Decompose(excluded_middle.last(Side::Right)))?.identity()?;
    let [mut goal] =
        goal.deny(can)?.after_known(&restored)?.intro()?.split_hypothesis(&claim.not())?;

    for Binding { var, term: next } in written {
        let TermKind::Var(hole) = next.kind() else {
            return Err(Error::Unfit(next.into(), "is no variable"));
        };
        let context = goal.claim()?.clone();
        let equals = RealAxiom::Equals {
            hole: hole.clone(),
            context,
            left: var.into(),
            right: next.clone(),
        };
        let [equal, rest] = goal.by(equals)?;
        equal.by_conjuncts()?;
        goal = rest;
    }
    if !written.is_empty() {
        goal = goal.substitute(&Position::right(0).into())?;
    }
    goal.identity()?;
    whole.finish()
}

/// Gives each of the first `count` statements of the boxes at `position` a box of its own.
fn nested(goal: &Goal, position: Position, count: usize) -> Result<Goal> {
    let (mut goal, mut place) = (goal.clone(), Place::from(position));
    for _ in 0..count {
        while let Some((program, post)) = goal.subformula(&place)?.modal(Modality::Box)
            && matches!(program.kind(), ProgramKind::Sequence(..))
        {
            goal = goal.rewrite(&place, Axiom::Unfold(program.clone(), post.clone()))?;
        }
        place = place.child(1);
    }
    Ok(goal)
}
