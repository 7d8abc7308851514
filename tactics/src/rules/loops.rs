//! Induction, the least fixed point, and convergence.

use super::sequents::{exchange_hypothesis, labelled};
use super::{archimedes, programs};
use crate::derive::{Schema, Slots, exactly};
use crate::error::Result;
use crate::proof::locator::Site;
use crate::syntax::{Shape, always, eventually};
use crate::{Context, Error, Goal};
use dlproof_kernel::{
    Axiom, Formula, Modality, Position, Quantifier, Relation, Rule, Side, Term, Var,
};

const BOX: &str = "`[{a}*]P` on the right";
const DIAMOND: &str = "`<{a}*>P` on the right";

pub(crate) fn induction_rule(site: &Site, invariant: &Formula) -> Result<Vec<Goal>> {
    let position =
        site.find(Side::Right, BOX, |formula| formula.looping(Modality::Box).is_some())?;
    site.goal
        .claiming(position, |goal| Ok(labelled(induct(goal, invariant)?, ["init", "step", "use"])))
}

/// `Γ ⊢ [{a}*]P, Δ` from `Γ ⊢ J, Δ` and `Γ', J ⊢ [a]J` and `Γ', J ⊢ P`.
pub(crate) fn induct(goal: &Goal, invariant: &Formula) -> Result<[Goal; 3]> {
    let (body, _) = goal.claim()?.looping(Modality::Box).ok_or(Error::NoMatch(BOX))?;
    let [kept, enough] = goal.monotone(invariant)?;
    if body.is_game() {
        let [init, step] = exactly(kept.apply(Rule::Induction(0))?)?;
        return Ok([init, step, enough]);
    }
    let [step, init] = kept.by(Axiom::Induction(body.clone(), invariant.clone()))?;
    Ok([init, step.generalize()?.intro()?, enough])
}

/// `Γ, <{a}*>P ⊢ Δ` from `Γ, J ⊢ Δ` and `Γ', P ⊢ J` and `Γ', <a>J ⊢ J`: induction with the invariant `!J`.
pub(crate) fn fixed_point_rule(site: &Site, region: &Formula) -> Result<Vec<Goal>> {
    const SHAPE: &str = "`<{a}*>P` on the left";
    let position = site.find(Side::Left, SHAPE, |f| f.looping(Modality::Diamond).is_some())?;
    let reached = site.goal.formula(position)?;
    let (body, _) = reached.looping(Modality::Diamond).ok_or(Error::NoMatch(SHAPE))?;
    let [known, show] = exchange_hypothesis(site.goal, position, region, false)?;
    let outside = region.not();
    let [init, step, base] = induct(&show.deny(reached)?, &outside)?;
    init.intro()?.identity()?;
    let [step, dual] = step.have(&eventually(body, region).not())?;
    let dual = dual.using(&[eventually(body, region).not()])?;
    dual.assume(Axiom::Diamond(body.clone(), region.clone()))?.tautology(&[])?;
    let [base] = base.intro()?.split_hypothesis(&outside)?;
    let [step] = step.intro()?.split_hypothesis(&outside)?;
    Ok(labelled([known, base, step], ["use", "base", "step"]))
}

pub(crate) fn convergence_rule(site: &Site, counter: &Var, variant: &Formula) -> Result<Vec<Goal>> {
    let position =
        site.find(Side::Right, DIAMOND, |formula| formula.looping(Modality::Diamond).is_some())?;
    site.goal.claiming(position, |goal| {
        Ok(labelled(converge(goal, counter, variant)?, ["init", "step", "use"]))
    })
}

/// `Γ ⊢ <{a}*>P, Δ` from `Γ ⊢ \exists n J(n), Δ` and `Γ', n>0, J(n) ⊢ <a>J(n-1)` and `Γ', n<=0, J(n) ⊢ P`.
pub(crate) fn converge(goal: &Goal, n: &Var, variant: &Formula) -> Result<[Goal; 3]> {
    let (body, _) = goal.claim()?.looping(Modality::Diamond).ok_or(Error::NoMatch(DIAMOND))?;
    if body.is_game() {
        return archimedes::converge(goal, n, variant);
    }
    let [arrives, enough] =
        goal.monotone(&Quantifier::Exists.of(n, &Relation::Le.of(n, 0).and(variant)))?;
    let [init, counted] = arrives.have(&Quantifier::Exists.of(n, variant))?;
    let counted = counted.step(Rule::Skolemize(counted.last(Side::Left)))?;
    let [progress, known] =
        counted.by(Axiom::Convergence(body.clone(), n.clone(), variant.clone()))?;
    known.identity()?;
    let both_parts = |goal: Goal| goal.step(Rule::Decompose(goal.last(Side::Left)));
    let progress = progress.hide(progress.last(Side::Left))?.generalize()?;
    let step = both_parts(progress.step(Rule::Skolemize(Position::right(0)))?.intro()?)?;
    Ok([init, step, both_parts(enough.step(Rule::Skolemize(enough.last(Side::Left)))?)?])
}

/// `<{{a}*}*>P -> <{a}*>P`
static NESTED: Schema = Schema::new(
    |Slots { a, p, .. }| {
        eventually(&a.repeated().repeated(), p).implies(&eventually(&a.repeated(), p))
    },
    |Slots { a, p, .. }, goal| {
        let never = always(&a.repeated(), &p.not());
        let unrolled =
            |goal: &Goal| goal.assume(Axiom::Unfold(a.repeated(), p.not()))?.tautology(&[]);
        let denied =
            goal.intro()?.suppose_never()?.deny(&eventually(&a.repeated().repeated(), p))?;
        let [init, step, enough] = induct(&denied, &never)?;
        let [inner_init, inner_step, inner_enough] = induct(&step, &never)?;
        [init, inner_init, inner_enough].iter().try_for_each(Goal::identity)?;
        [enough, inner_step].iter().try_for_each(unrolled)
    },
);

/// `Γ ⊢ <{a}*>P, Δ` from `Γ ⊢ I, Δ` and `Γ', n>0, I, d<=n, !P ⊢ <a>(P | I & d<=n-1)` and `Γ', n<=0, I, d<=n ⊢ P`.
///
/// Convergence insists on a round even when the goal is reached, so it is applied to `{{a}*}*`, whose rounds
/// may do nothing.
pub(crate) fn descend(
    cx: &Context,
    goal: &Goal,
    distance: &Term,
    invariant: &Formula,
) -> Result<[Goal; 3]> {
    let (body, post) = goal.claim()?.looping(Modality::Diamond).ok_or(Error::NoMatch(DIAMOND))?;
    let n =
        cx.names(goal.sequent()).avoiding(distance.named()).avoiding(invariant.named()).fresh("n");
    let within = invariant.and(&Relation::Le.of(distance, &n));
    let [nested] = goal.by(NESTED.of(&[body], &[post])?)?;
    let [init, step, enough] = converge(&nested, &n, &post.or(&within))?;
    let claim = Position::right(0);

    let [start, near] = init.put(claim, distance)?.intro()?.hide(claim)?.both()?;
    near.by_expanding()?;

    let [reached, enough] = enough.split(enough.last(Side::Left))?;
    reached.identity()?;

    let [done, going] = exactly(step.apply(Rule::Cut(post.not()))?)?;
    let [done] = done.split(done.last(Side::Right))?;
    programs::unfold(cx, &done, &claim.into())?.intro()?.intro()?.identity()?;
    let [absurd, going] = going.split_hypothesis(&post.or(&within))?;
    absurd.tautology(&[post])?;
    let closer = going.modal_claim()?.2.clone();
    let [once, stop] =
        programs::unfold(cx, &going, &claim.into())?.intro()?.hide(claim)?.monotone(&closer)?;
    programs::unfold(cx, &stop, &claim.into())?.intro()?.identity()?;
    Ok([start, once, enough])
}
