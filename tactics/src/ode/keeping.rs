//! The rules that keep one sign condition.

use super::cofactors::cofactors;
use super::darboux;
use super::induction::rises;
use super::steps::in_domain;
use crate::error::{Result, attempt};
use crate::proof::Effort;
use crate::{Context, Error, Goal};
use dlproof_kernel::Term;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keeping<'a> {
    /// Induction, or one of the others.
    Any,
    /// With this cofactor, or one that is found.
    Darboux(Option<&'a Term>),
    Barrier,
}

impl Keeping<'_> {
    /// Closes `Γ, P ⊢ [F&Q]P` for a sign condition `P`.
    pub(super) fn sign(self, cx: &Context, goal: &Goal) -> Result<()> {
        match self {
            Self::Any => by_any(cx, goal),
            Self::Darboux(cofactor) => by_darboux(cx, goal, cofactor),
            Self::Barrier => in_domain(cx, &darboux::barrier(cx, goal)?),
        }
    }
}

fn by_darboux(cx: &Context, goal: &Goal, cofactor: Option<&Term>) -> Result<()> {
    let candidates = match cofactor {
        Some(given) => vec![given.clone()],
        None => cofactors(cx, goal).map(|found| {
            found.exact.into_iter().chain(found.inexact).chain([0.into()]).collect()
        })?,
    };
    let mut failure = None;
    for candidate in &candidates {
        match in_domain(cx, &darboux::inequality(cx, goal, candidate)?) {
            Err(error) if !error.is_interruption() => _ = failure.get_or_insert(error),
            outcome => return outcome,
        }
    }
    Err(failure.unwrap_or(Error::Exhausted))
}

fn by_any(cx: &Context, goal: &Goal) -> Result<()> {
    let cofactors = attempt(cofactors(cx, goal))?.unwrap_or_default();
    let by_cofactor = |cx: &Context, g: &Term| in_domain(cx, &darboux::inequality(cx, goal, g)?);
    if let Some(exact) = cofactors.exact.as_ref().filter(|g| !g.is(0))
        && attempt(by_cofactor(cx, exact))?.is_some()
    {
        return Ok(());
    }
    let mut failure = Error::Exhausted;
    // Every method gets a quick try before any gets a long one.
    for effort in [Effort::Quick, Effort::Normal, Effort::Full]
        .into_iter()
        .filter(|effort| *effort <= cx.effort)
    {
        let cx = &cx.at_most(effort);
        if attempt(in_domain(cx, &rises(goal)?))?.is_some() {
            return Ok(());
        }
        for cofactor in &cofactors.inexact {
            if attempt(by_cofactor(cx, cofactor))?.is_some() {
                return Ok(());
            }
        }
        match in_domain(cx, &darboux::barrier(cx, goal)?) {
            Err(error) if !error.is_interruption() => failure = error,
            outcome => return outcome,
        }
    }
    Err(failure)
}
