//! Choosing a method for `[{x'=f & Q}]P`.

use crate::error::{Result, attempt};
use crate::ode::solve;
use crate::proof::Effort;
use crate::search::alternatives::{Alternatives, Prover};
use crate::search::ode;
use crate::syntax::Shape;
use crate::{Context, Error, Goal, Script};
use dlproof_kernel::{Connective, Position};

pub(super) fn prove(search: Prover, cx: &Context, goal: &Goal) -> Result<Script> {
    let mut alternatives = Alternatives::default();
    if let Some(script) =
        alternatives.consider(ode::follow_annotations(cx, goal, search))?.flatten()
    {
        return Ok(script);
    }
    let (ode, post) = goal.ode_claim()?;
    let is_constant = !post.free().meets(&ode.equations.variables());
    if !post.has_modality() || is_constant {
        let cx = if is_constant { cx.clone() } else { cx.at_most(Effort::Quick) };
        if let Some(script) = attempt(ode::Cuts::new(goal).finish(&cx, search))? {
            return Ok(script);
        }
    }
    if let Some(solved) = solve::by_solution(cx, goal, &Position::right(0).into())?
        && let Some(script) = alternatives.consider(search(cx, &solved))?
    {
        return Ok(Script::new("dS").then([script]));
    }
    if let Some(script) = alternatives.consider(ode::prove(cx, goal, search))? {
        return Ok(script);
    }
    if let Some(script) = alternatives.consider(by_cases(search, cx, goal))? {
        return Ok(script);
    }
    alternatives.last(by_exponentials(search, cx, goal))
}

/// Closes a box or a diamond by a solution with `exp`, `sin` or `cos`.
pub(super) fn by_exponentials(search: Prover, cx: &Context, goal: &Goal) -> Result<Script> {
    let solved = solve::by_exponential_solution(cx, goal, &Position::right(0).into())?;
    Ok(Script::new("dS").then([search(cx, &solved.ok_or(Error::Exhausted)?)?]))
}

/// The invariant may depend on which case of a hypothesis the run starts in.
fn by_cases(search: Prover, cx: &Context, goal: &Goal) -> Result<Script> {
    let has_cases = |fact: &dlproof_kernel::Formula| {
        fact.joined(Connective::Or).or(fact.joined(Connective::Implies)).is_some()
    };
    let index = goal.hypotheses().iter().position(has_cases).ok_or(Error::Exhausted)?;
    let name =
        if goal.hypotheses()[index].joined(Connective::Or).is_some() { "orL" } else { "impliesL" };
    let [first, second] = goal.split(Position::left(index))?;
    Ok(Script::new(name).then([search(cx, &first)?, search(cx, &second)?]))
}
