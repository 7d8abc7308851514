//! Induction and convergence.

use super::sequents::labelled;
use crate::derive::Shape;
use crate::error::Result;
use crate::locator::Site;
use crate::{Error, Goal};
use dlproof_kernel::{Axiom, Formula, Modality, Position, Quantifier, Relation, Rule, Side, Var};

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
    let [step, init] = kept.by(Axiom::Induction(body.clone(), invariant.clone()))?;
    Ok([init, step.generalize()?.intro()?, enough])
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
