//! Using what the goal says about a program, without looking into the program.

use crate::error::Result;
use crate::ode::steps::axiom;
use crate::syntax::Shape;
use crate::{Error, Goal};
use dlproof_kernel::{Axiom, Formula, Modality, OdeAxiom, Position, ProgramKind};

/// Whether the claim is a box, and either its program is a symbol or other formulas speak of it too.
pub(super) fn applies(goal: &Goal) -> bool {
    let Ok((Modality::Box, program, _)) = goal.modal_claim() else { return false };
    let about = |modality| {
        move |formula: &Formula| formula.modal(modality).is_some_and(|(other, _)| other == program)
    };
    matches!(program.kind(), ProgramKind::Symbol(_) | ProgramKind::Prefixes(_))
        || goal.hypotheses().iter().any(about(Modality::Box))
        || goal.sequent().succedent().iter().any(about(Modality::Diamond))
}

/// `Γ, [a]Q ⊢ [a]P, <a>R, Δ` from `Γ', Q, !R ⊢ P`, for any number of `Q` and `R`.
pub(crate) fn enter(goal: &Goal) -> Result<Goal> {
    let (program, _) =
        goal.claim()?.modal(Modality::Box).ok_or(Error::NoMatch("`[a]P` on the right"))?;
    let post_of = |formula: &Formula, modality| {
        formula.modal(modality).filter(|(a, _)| *a == program).map(|(_, p)| p.clone())
    };
    let mut inside = goal.clone();
    for (index, conclusion) in goal.sequent().succedent().iter().enumerate().rev() {
        if post_of(conclusion, Modality::Diamond).is_some() {
            [inside] =
                inside.as_box(&Position::right(index).into())?.split(Position::right(index))?;
        }
    }
    let known: Vec<_> = inside
        .hypotheses()
        .iter()
        .filter_map(|hypothesis| post_of(hypothesis, Modality::Box))
        .collect();
    for post in known.iter().rev() {
        let [conditional, given] = inside.given(post)?;
        given.identity()?;
        inside = conditional;
    }
    let inside = if goal.ode_claim().is_ok() { inside.weaken()? } else { inside.generalize()? };
    known.iter().try_fold(inside, |inside, _| inside.intro())
}

/// Replaces each assumed box of a loop or an ODE by what it says of the run that does nothing.
pub(crate) fn assume_no_time_passes(goal: &Goal) -> Result<Goal> {
    let mut known = goal.clone();
    for (index, hypothesis) in goal.hypotheses().iter().enumerate() {
        let Some((program, post)) = hypothesis.modal(Modality::Box) else { continue };
        let (law, weaker) = match program.kind() {
            ProgramKind::Loop(_) => (Axiom::Unfold(program.clone(), post.clone()), post.clone()),
            ProgramKind::Ode(ode) => (axiom(ode, post, OdeAxiom::Start), ode.domain.implies(post)),
            _ => continue,
        };
        let [weakened, show] = crate::rules::sequents::exchange_hypothesis(
            &known,
            Position::left(index),
            &weaker,
            true,
        )?;
        show.assume(law)?.tautology(&[post])?;
        known = weakened;
    }
    if known.sequent() == goal.sequent() {
        Err(Error::NoMatch("the box of a loop or an ODE on the left"))
    } else {
        Ok(known)
    }
}
