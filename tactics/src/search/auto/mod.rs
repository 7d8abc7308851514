//! `auto`: unfolds a goal until only arithmetic, loops and ODEs are left, and finds an argument for each.

mod evolution;
pub(crate) mod frame;
pub(crate) mod grind;
mod invariants;
pub(crate) mod liveness;

use super::alternatives::Alternatives;
use crate::error::{Duty, Result, attempt};
use crate::proof::Effort;
use crate::search::unfold::unfold;
use crate::syntax::{Shape, is_modal};
use crate::{Context, Error, Goal, Script};
use dlproof_kernel::{FormulaKind, Modality, Position, ProgramKind, Quantifier};

/// One search of the whole goal.
#[derive(Clone, Copy)]
pub(crate) struct Pass {
    effort: Effort,
    /// Counted work, in milliseconds.
    work: u64,
}

/// Enough for most proofs, and over soon if the goal is false.
pub(crate) const FIRST_PASS: Pass = Pass { effort: Effort::Normal, work: 200 };
pub(crate) const LATER_PASSES: [Pass; 2] =
    [Pass { effort: Effort::Normal, work: 4_000 }, Pass { effort: Effort::Full, work: 20_000 }];

/// Closes `goal`, with more effort in each pass.
pub(crate) fn prove(cx: &Context, goal: &Goal) -> Result<Script> {
    escalate(cx, goal, [FIRST_PASS].into_iter().chain(LATER_PASSES), Error::Exhausted)
}

/// Runs the passes until one closes `goal`. `failure` is why an earlier pass did not.
pub(crate) fn escalate(
    cx: &Context,
    goal: &Goal,
    passes: impl IntoIterator<Item = Pass>,
    mut failure: Error,
) -> Result<Script> {
    for Pass { effort, work } in passes {
        match search(&cx.at_most(effort).limited(work), goal) {
            Err(Error::Exhausted) => {}
            Err(Error::Interrupted) => {
                cx.note_obstacles(failure);
                return Err(Error::Interrupted);
            }
            Err(error) if !error.is_final() => failure = error,
            outcome => return outcome.inspect(|script| cx.keep_found(script)),
        }
    }
    Err(failure)
}

/// Closes `goal` with the context's effort.
pub(crate) fn search(cx: &Context, goal: &Goal) -> Result<Script> {
    if !is_modal(goal.sequent()) {
        return unfolded(cx, goal);
    }
    let leaves = unfold(cx, goal)?;
    if let [leaf] = leaves.as_slice()
        && leaf.goal.sequent() == goal.sequent()
    {
        return unfolded(cx, &leaf.goal);
    }
    let mut scripts = Vec::new();
    for leaf in leaves {
        let in_branches = |error| {
            leaf.branches
                .iter()
                .rfold(error, |error: Error, index| error.during(Duty::Branch(*index)))
        };
        scripts.push(unfolded(cx, &leaf.goal).map_err(in_branches)?);
    }
    Ok(Script::new("unfold").then(scripts))
}

/// Closes a goal that is arithmetic, or that unfolding has left with a loop, an ODE or a program symbol.
fn unfolded(cx: &Context, goal: &Goal) -> Result<Script> {
    if !is_modal(goal.sequent()) {
        return cx.arith(goal).map(|()| Script::new("arith"));
    }
    if attempt(cx.at_most(Effort::Quick).arith(goal))?.is_some() {
        return Ok(Script::new("arith"));
    }
    let mut alternatives = Alternatives::default();
    let is_alone = goal.sequent().formulas().filter(|formula| formula.has_modality()).count() == 1;
    for (index, conclusion) in goal.sequent().succedent().iter().enumerate() {
        if !conclusion.has_modality() {
            continue;
        }
        let outcome = claim(cx, &goal.shift(Position::right(index), 0)?);
        let outcome = if is_alone { outcome } else { outcome.map_err(Error::inessential) };
        if let Some(script) = alternatives.consider(outcome)? {
            return Ok(if index == 0 {
                script
            } else {
                Script::new("focus").at(Position::right(index)).then([script])
            });
        }
    }
    let outcome = frame::assume_no_time_passes(goal).and_then(|known| search(cx, &known));
    let outcome =
        outcome.map(|script| Script::new("now").then([script])).map_err(Error::inessential);
    alternatives.last(outcome)
}

/// Closes a goal by its first conclusion.
fn claim(cx: &Context, goal: &Goal) -> Result<Script> {
    let mut alternatives = Alternatives::default();
    let claim = goal.claim()?;
    if frame::applies(goal) {
        let outcome =
            frame::enter(goal).and_then(|inside| search(cx, &inside)).map_err(Error::inessential);
        if let Some(script) = alternatives.consider(outcome)? {
            return Ok(Script::new("frame").then([script]));
        }
    }
    alternatives.last(match claim.kind() {
        FormulaKind::Modal(modality, program, _) => match (modality, program.kind()) {
            (Modality::Box, ProgramKind::Ode(_)) => evolution::prove(search, cx, goal),
            (Modality::Box, ProgramKind::Loop(_)) => invariants::prove(search, cx, goal),
            (Modality::Diamond, ProgramKind::Ode(_)) => liveness::evolve(search, cx, goal),
            (Modality::Diamond, ProgramKind::Loop(_)) => liveness::iterate(search, cx, goal),
            _ => Err(Error::no_method(goal, "nothing is known of this program's runs")),
        },
        FormulaKind::Quantified(Quantifier::Exists, ..) => liveness::witness(search, cx, goal),
        _ => Err(Error::no_method(
            goal,
            "a symbol that may read every variable keeps this from being unfolded",
        )),
    })
}
