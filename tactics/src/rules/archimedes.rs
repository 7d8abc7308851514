//! Convergence for games. The kernel's axiom is for programs, but of `?true` it says that the reals are Archimedean:
//! what holds for `n <= 0`, and passes from `n-1` to `n`, holds for all `n`.

use super::programs;
use crate::derive::exactly;
use crate::error::Result;
use crate::syntax::Shape;
use crate::{Context, Error, Goal};
use dlproof_kernel::{
    self as kernel, Axiom, Bindings, Formula, Modality, Position, Program, Quantifier, Rule, Side,
    Term, Var,
};

/// `Γ ⊢ <{a}*>P, Δ` from `Γ ⊢ \exists n J(n), Δ` and `Γ', n>0, J(n) ⊢ <a>J(n-1)` and `Γ', n<=0, J(n) ⊢ P`.
///
/// The induction is on `W(n)`: whatever the variables that `a` writes, `J(n) -> <{a}*>P`.
pub(super) fn converge(goal: &Goal, n: &Var, variant: &Formula) -> Result<[Goal; 3]> {
    let wins = goal.claim()?;
    let (body, _) = wins.looping(Modality::Diamond).ok_or(Error::NoMatch("`<{a}*>P`"))?;
    if body.written().is_all() {
        let reason = "is a game with a symbol in it, and convergence must know what a game writes";
        return Err(Error::Unfit(body.into(), reason));
    }
    if body.written().contains(n) {
        return Err(kernel::Error::NotFresh(n.clone(), body.into()).into());
    }
    let written = body.written().to_vec();
    let w = written.iter().rfold(variant.implies(wins), |w, var| Quantifier::Forall.of(var, &w));
    let open = |goal: Goal| written.iter().try_fold(goal, |goal, _| goal.fix())?.intro();
    let conclude = |goal: Goal, w: &Formula| {
        let position = goal.position(Side::Left, w)?;
        goal.put_here(position)?.split::<2>(position)?.iter().try_for_each(Goal::identity)
    };
    let cx = Context::bare();
    let unroll = |goal: Goal| programs::unfold(&cx, &goal, &Position::right(0).into())?.intro();

    let [init, counted] = goal.have(&Quantifier::Exists.of(n, variant))?;
    let counted = counted.separate_constants()?;
    let [show, known] = counted.step(Rule::Skolemize(counted.last(Side::Left)))?.have(&w)?;
    conclude(known, &w)?;
    let constant = show.hide(show.last(Side::Left))?.retain(|h| !h.free().meets(body.written()))?;
    let [base, step] = induct(&constant.using(constant.hypotheses())?, n)?;

    let enough = unroll(open(base)?)?.hide(Position::right(1))?;

    let fewer = Bindings::one(n, Term::from(n) - 1);
    let (closer, w_closer) = (variant.substitute(&fewer)?, w.substitute(&fewer)?);
    let [round, rest] = unroll(open(step)?)?.hide(Position::right(0))?.monotone(&closer)?;
    conclude(rest, &w_closer)?;
    Ok([init, round.forget(&w_closer)?, enough])
}

/// `Γ ⊢ W(n)` from `Γ, n<=0 ⊢ W(n)` and `Γ, n>0, W(n-1) ⊢ W(n)`, where `Γ` does not read `n`.
fn induct(goal: &Goal, n: &Var) -> Result<[Goal; 2]> {
    let (fails, claim) = (goal.claim()?.not(), Position::right(0));
    let idle = Program::test(&Formula::truth(true));
    let [holds, denied] = exactly(goal.apply(Rule::Cut(fails.clone()))?)?;
    holds.split::<1>(holds.last(Side::Right))?[0].identity()?;
    let law = denied.assume(Axiom::Convergence(idle, n.clone(), fails.clone()))?;
    let [progress, law] = law.split(law.last(Side::Left))?;
    let [started, arrived] = law.split(law.last(Side::Left))?;
    started.identity()?;
    let behind_the_loop = |after: Goal| after.using(goal.hypotheses())?.generalize();
    let both_parts = |goal: Goal| goal.step(Rule::Decompose(goal.last(Side::Left)));

    let base =
        behind_the_loop(arrived.deny(arrived.formula(arrived.last(Side::Left))?)?)?.intro()?;
    let base = both_parts(base.step(Rule::Skolemize(base.last(Side::Left)))?)?;
    let [base] = base.split_hypothesis(&fails)?;

    let step = both_parts(behind_the_loop(progress.hide(claim)?)?.fix()?.intro()?)?;
    let [passes, step] = programs::unfold(&Context::bare(), &step, &claim.into())?.both()?;
    passes.split::<0>(claim)?;
    let [step] = step.intro()?.split_hypothesis(&fails)?;
    Ok([base, step])
}
