//! Rules that hold for any program: monotonicity, generalisation and vacuity. In a game a player can lose whatever
//! the goal, so a box then needs `[a]true`, as a diamond always needs `<a>true`.

use super::assignment;
use super::programs::BOX_AS_DIAMOND;
use super::sequents::{exchange_hypothesis, labelled};
use crate::error::Result;
use crate::proof::locator::Site;
use crate::syntax::Shape;
use crate::{Error, Goal};
use dlproof_kernel::{
    self as kernel, Axiom, Bindings, Connective, Formula, FormulaKind, Modality, Position, Program,
    Side,
};

fn find(site: &Site, side: Side, modality: Modality) -> Result<Position> {
    let shape = match (modality, side) {
        (Modality::Box, Side::Left) => "`[a]P` on the left",
        (Modality::Box, Side::Right) => "`[a]P` on the right",
        (Modality::Diamond, Side::Left) => "`<a>P` on the left",
        (Modality::Diamond, Side::Right) => "`<a>P` on the right",
    };
    site.find(side, shape, |formula| formula.modal(modality).is_some())
}

/// `a`, `P` and `Q` of `[a]P -> [a]Q`, or of the same with diamonds.
fn comparison(formula: &Formula, modality: Modality) -> Option<(&Program, &Formula, &Formula)> {
    let (left, right) = formula.joined(Connective::Implies)?;
    let ((a, p), (b, q)) = (left.modal(modality)?, right.modal(modality)?);
    (a == b).then_some((a, p, q))
}

/// `Γ ⊢ [a]P -> [a]Q, Δ` from `Γ ⊢ [a](P -> Q), Δ`, or from `Γ' ⊢ P -> Q` if `generalize` is set.
pub(crate) fn distribute(site: &Site, modality: Modality, generalize: bool) -> Result<Vec<Goal>> {
    let shape = if modality == Modality::Box {
        "`[a]P -> [a]Q` on the right"
    } else {
        "`<a>P -> <a>Q` on the right"
    };
    site.goal.claiming(
        site.find(Side::Right, shape, |f| comparison(f, modality).is_some())?,
        |goal| {
            let (a, p, q) = comparison(goal.claim()?, modality).ok_or(Error::NoMatch(shape))?;
            if !generalize {
                return Ok(goal.by::<1>(Axiom::K(a.clone(), p.clone(), q.clone()))?.into());
            }
            let assumed = goal.intro()?;
            if a.is_game() {
                let [conditional, known] = assumed.after_known(p)?.have(&p.implies(q))?;
                known.using(&[p.clone(), p.implies(q)])?.tautology(&[p, q])?;
                return Ok(vec![conditional.forget(p)?]);
            }
            let [conditional, known] = assumed.given(p)?;
            known.identity()?;
            Ok(vec![conditional.hide(conditional.last(Side::Left))?.generalize()?])
        },
    )
}

pub(crate) fn monotone_right(
    site: &Site,
    modality: Modality,
    stronger: &Formula,
) -> Result<Vec<Goal>> {
    let position = find(site, Side::Right, modality)?;
    site.goal.claiming(position, |goal| Ok(labelled(goal.monotone(stronger)?, ["show", "implies"])))
}

pub(crate) fn monotone_left(
    site: &Site,
    modality: Modality,
    weaker: &Formula,
) -> Result<Vec<Goal>> {
    let position = find(site, Side::Left, modality)?;
    let (program, post) =
        site.goal.formula(position)?.modal(modality).ok_or(Error::NoMatch("a modality"))?;
    let [known, show] =
        exchange_hypothesis(site.goal, position, &modality.of(program, weaker), false)?;
    if program.is_game() {
        return Ok(labelled([known, show.after_known(post)?], ["use", "implies"]));
    }
    let [conditional, given] = show.given(post)?;
    given.identity()?;
    Ok(labelled([known, conditional.hide(position)?.generalize()?.intro()?], ["use", "implies"]))
}

/// Whether the formula at `position` says that the claim's player can win the claim's game, for some goal.
pub(crate) fn is_comparable(goal: &Goal, position: Position) -> bool {
    let (Ok((modality, game, _)), Ok(FormulaKind::Modal(other, same, _))) =
        (goal.modal_claim(), goal.formula(position).map(Formula::kind))
    else {
        return false;
    };
    same == game && (*other == modality) == (position.side == Side::Left)
}

pub(crate) fn comparison_rule(site: &Site) -> Result<Vec<Goal>> {
    let position = site.find_whole(|position, _| is_comparable(site.goal, position))?;
    let shape = "a second formula about the first conclusion's game";
    Ok(vec![compare(site.goal, position.ok_or(Error::NoMatch(shape))?)?])
}

/// `Γ, [a]Q ⊢ [a]P, Δ` from `Γ', Q ⊢ P`, for the hypothesis at `position`, or for a conclusion `<a>!Q` there.
pub(crate) fn compare(goal: &Goal, position: Position) -> Result<Goal> {
    let FormulaKind::Modal(modality, game, post) = goal.formula(position)?.kind() else {
        return Err(Error::NoMatch("a modality"));
    };
    let negated = match (position.side, modality) {
        (Side::Left, _) => return goal.after_known(post),
        (_, Modality::Diamond) => goal.as_box(&position.into())?,
        (_, Modality::Box) => {
            goal.rewrite(&position.into(), BOX_AS_DIAMOND.of(&[game], &[post])?)?
        }
    };
    negated.split::<1>(position)?[0].after_known(&post.not())
}

pub(crate) fn ghost(site: &Site, ghosts: &Bindings) -> Result<Vec<Goal>> {
    let position = site.find(Side::Right, "a conclusion", |_| true)?;
    site.goal.claiming(position, |goal| Ok(vec![assignment::ghost(goal, ghosts)?]))
}

/// `Γ ⊢ [a]P, Δ` from `⊢ P`; a diamond also needs `⊢ <a>true`.
pub(crate) fn necessitate(site: &Site, modality: Modality) -> Result<Vec<Goal>> {
    let goal =
        site.goal.keep(&[], &[site.goal.formula(find(site, Side::Right, modality)?)?.clone()])?;
    if modality == Modality::Box && !goal.modal_claim()?.1.is_game() {
        return Ok(vec![goal.generalize()?]);
    }
    let [runs, holds] = goal.monotone(&Formula::truth(true))?;
    Ok(labelled([runs, holds.using(&[])?], ["runs", "holds"]))
}

/// `Γ ⊢ [a]P, Δ` from `Γ ⊢ P, Δ`, if `a` cannot change `P`; a diamond also needs `⊢ <a>true`.
pub(crate) fn vacuous(site: &Site, modality: Modality) -> Result<Vec<Goal>> {
    site.goal.claiming(find(site, Side::Right, modality)?, |goal| {
        let (_, program, post) = goal.modal_claim()?;
        if post.free().meets(program.written()) {
            let read = post.free().to_vec().into_iter().chain(program.written().to_vec());
            let changed = read
                .into_iter()
                .find(|var| post.free().contains(var) && program.written().contains(var));
            return Err(changed.map_or(
                Error::Unfit(program.into(), "may change what the postcondition reads"),
                |var| kernel::Error::NotFresh(var, post.into()).into(),
            ));
        }
        let [holds, known] = goal.have(post)?;
        let known = known.using(std::slice::from_ref(post))?;
        if modality == Modality::Box && !program.is_game() {
            known.generalize()?.identity()?;
            return Ok(vec![holds]);
        }
        let [runs, kept] = known.monotone(&Formula::truth(true))?;
        kept.identity()?;
        Ok(labelled(
            [runs.keep(&[], &[modality.of(program, &Formula::truth(true))])?, holds],
            ["runs", "holds"],
        ))
    })
}

pub(crate) fn split_box(site: &Site) -> Result<Vec<Goal>> {
    let fits = |f: &Formula| {
        f.modal(Modality::Box).is_some_and(|(_, post)| post.joined(Connective::And).is_some())
    };
    let position = site.find(Side::Right, "`[a](P & Q)` on the right", fits)?;
    site.goal.claiming(position, |goal| Ok(labelled(goal.box_both()?, ["left", "right"])))
}
