//! Demon's choice `a ∩ b`, which is `{{a}^@ ++ {b}^@}^@`, and his repetition `{{{a}^@}*}^@`.

use super::loops::induct;
use super::programs::unfold;
use super::sequents::labelled;
use crate::Goal;
use crate::error::Result;
use crate::proof::locator::Site;
use crate::syntax::Shape;
use dlproof_kernel::{Formula, Modality, Position, Program, ProgramKind, Side};

/// The game of which this one is the dual.
fn undualled(game: &Program) -> Option<&Program> {
    if let ProgramKind::Dual(inner) = game.kind() { Some(inner) } else { None }
}

/// What the formula's game is the dual of.
fn leading(formula: &Formula, modality: Modality) -> Option<&ProgramKind> {
    Some(undualled(formula.modal(modality)?.0)?.kind())
}

/// `[a ∩ b]P <-> [a]P | [b]P` and `<a ∩ b>P <-> <a>P & <b>P`
pub(crate) fn choice_rule(site: &Site, modality: Modality) -> Result<Vec<Goal>> {
    let shape = if modality == Modality::Box { "`[a ∩ b]P`" } else { "`<a ∩ b>P`" };
    let place = site.find_inside(shape, |formula| {
        matches!(leading(formula, modality), Some(ProgramKind::Choice(a, b)) if undualled(a).and(undualled(b)).is_some())
    })?;
    let places = [&place, &place, &place.child(0), &place.child(1)];
    let unfolded =
        places.into_iter().try_fold(site.goal.clone(), |goal, place| unfold(site.cx, &goal, place));
    Ok(vec![unfolded?])
}

/// `Γ ⊢ <{{{a}^@}*}^@>P, Δ` from `Γ ⊢ J, Δ` and `Γ', J ⊢ <a>J` and `Γ', J ⊢ P`.
pub(crate) fn repetition_rule(site: &Site, invariant: &Formula) -> Result<Vec<Goal>> {
    let position = site.find(Side::Right, "`<{{{a}^@}*}^@>P` on the right", |formula| {
        matches!(leading(formula, Modality::Diamond), Some(ProgramKind::Loop(body)) if undualled(body).is_some())
    })?;
    site.goal.claiming(position, |goal| {
        let change_sides = |goal: &Goal| unfold(site.cx, goal, &Position::right(0).into());
        let [init, step, enough] = induct(&change_sides(goal)?, invariant)?;
        Ok(labelled([init, change_sides(&step)?, enough], ["init", "step", "use"]))
    })
}
