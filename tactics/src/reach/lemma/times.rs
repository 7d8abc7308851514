//! Cutting a run in two where a rising term passes 1. Both arguments follow the run backwards from its end.

use crate::derive::exactly;
use crate::error::Result;
use crate::ode::steps::{along, axiom, exchange};
use crate::{Context, Goal};
use dlproof_kernel::Relation::{Ge, Gt};
use dlproof_kernel::{Formula, Ode, OdeAxiom, Position, Rule, Term};

/// Closes `Γ, e >= 0 ⊢ [F&Q]e >= 0`, where the hypothesis or conjunct of the domain `rate` says that `e` rises.
pub(crate) fn keeps_rising(goal: &Goal, rate: &Formula) -> Result<()> {
    let [rises, initially] = goal.by_ode(OdeAxiom::Invariant)?;
    initially.identity()?;
    let [smooth, rising] = rises.weaken()?.flatten_last()?.both()?;
    smooth.by_conjuncts()?;
    rising.by_moving_terms(rate)
}

/// `Γ ⊢ P, Δ` from `Γ, !P ⊢ P, Δ`.
fn suppose_not(goal: &Goal) -> Result<Goal> {
    let (claim, denial) = (goal.claim()?, goal.claim()?.not());
    let [trivial, denied] = exactly(goal.apply(Rule::Cut(denial.clone()))?)?;
    trivial.keep(&[], &[denial, claim.clone()])?.intro()?.identity()?;
    Ok(denied)
}

/// `Γ, <-F&Q>S ⊢ P` from `Γ, !P ⊢ [-F&Q]!S`.
fn look_back(goal: &Goal, returns: &Formula) -> Result<Goal> {
    let denied = suppose_not(goal)?.deny(returns)?;
    denied.using(denied.hypotheses())
}

/// Closes `Γ, !R ⊢ [-F&Q]![F&Q]R`.
fn cannot_return(goal: &Goal, forward: &Ode, r: &Formula) -> Result<()> {
    let reversal = axiom(goal.ode_claim()?.0, &r.not(), OdeAxiom::Reverse);
    let returns = reversal.formula()?.at(&[1, 1])?;
    let [can, ended] = goal.monotone(&returns)?;
    can.by::<1>(reversal)?[0].identity()?;
    let never = ended.using(std::slice::from_ref(&returns))?.intro()?.deny(&returns)?;
    exchange(&Context::bare(), &never, &forward.equations)?.after_known(r)?.tautology(&[r])
}

/// `Γ ⊢ [F&Q](e >= 0 -> R)` from `Γ ⊢ [F & Q & e >= 0]R`, where the hypothesis `rate` says that `e` falls.
pub(crate) fn ended_by(goal: &Goal, rate: &Formula) -> Result<Goal> {
    let (ode, post) = goal.ode_claim()?;
    let (before, r) = (post.at(&[0])?, post.at(&[1])?);
    let narrow = ode.within(&ode.domain.and(&before));
    let [show, known] = goal.have(&along(&narrow, &r))?;
    let reversal = axiom(ode, &along(&narrow, &r), OdeAxiom::Reverse);
    let returns = reversal.formula()?.at(&[1, 1])?;
    let [can, ended] = known.monotone(&returns)?;
    can.by::<1>(reversal)?[0].identity()?;
    let [stays, inside] = look_back(&ended.intro()?, &returns)?.ode_cut(&before)?;
    keeps_rising(&stays, rate)?;
    cannot_return(&inside, &narrow, &r)?;
    Ok(show)
}

/// `Γ, 1 - s >= 0 ⊢ [F&Q]P` from `Γ, 1 - s >= 0 ⊢ [F & Q & 1 - s >= 0](P & (s - 1 >= 0 -> [F&Q]P))`, where the
/// hypothesis `rate` says that `s` rises, and `Q` is not just `true`.
pub(super) fn until(goal: &Goal, s: &Term, rate: &Formula) -> Result<Goal> {
    let (cx, whole, (ode, post)) = (Context::bare(), goal.claim()?, goal.ode_claim()?);
    let (before, after, beyond) = (Ge.of(Term::from(1) - s, 0), Ge.of(s - 1, 0), Gt.of(s - 1, 0));
    let so_far = before.implies(&post.and(&after.implies(whole)));
    let [early, known] = goal.ode_cut(&so_far)?;
    let compare = |goal: &Goal| cx.arith(&goal.keep(&[], &[beyond.clone(), before.clone()])?);

    let reversal = axiom(known.ode_claim()?.0, &before, OdeAxiom::Reverse);
    let returns = reversal.formula()?.at(&[1, 1])?;
    let [ended, can] = known.given(&returns)?;
    can.by::<1>(reversal)?[0].identity()?;
    let ended = ended.weaken()?.flatten_last()?.intro()?;
    let [late, in_time] = exactly(ended.apply(Rule::Cut(before.clone()))?)?;
    in_time.using(&[so_far.clone(), before.clone()])?.tautology(&[post])?;
    let [show, late] = late.have(&beyond)?;
    compare(&show)?;

    // Backwards from a bad end, the claim stays false. So the run cannot get back to where `s` is 1.
    let [stays, enough] = look_back(&late, &returns)?.monotone(&beyond)?;
    cx.arith(&enough.using(std::slice::from_ref(&beyond))?)?;
    let [continuous, initially, never_zero] = stays.by_ode(OdeAxiom::FirstExit)?;
    continuous.weaken()?.by_conjuncts()?;
    initially.identity()?;
    let [conditional, stays_false] = never_zero.given(&whole.not())?;
    let [in_domain, stays_false] = stays_false.refine(&ode.domain)?;
    in_domain.weaken()?.by_conjuncts()?;
    cannot_return(&stays_false, ode, post)?;
    let inside = conditional.weaken()?.flatten_last()?.intro()?;
    let [later, at_one] = exactly(inside.apply(Rule::Cut(before.clone()))?)?;
    compare(&later)?;
    let absurd = at_one.using(&[so_far, before.clone(), after, whole.not()])?;
    absurd.hide(Position::right(0))?.tautology(&[post])?;
    ended_by(&early, rate)
}
