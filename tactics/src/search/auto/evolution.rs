//! Choosing a method for `[{x'=f & Q}]P`.

use crate::error::{Method, Result};
use crate::ode::solve;
use crate::proof::Effort;
use crate::search::alternatives::{Alternatives, Prover};
use crate::search::ode;
use crate::syntax::Shape;
use crate::{Context, Goal, Script};
use dlproof_kernel::{Connective, Position};

pub(super) fn prove(search: Prover, cx: &Context, goal: &Goal) -> Result<Script> {
    let (ode, post) = goal.ode_claim()?;
    let mut methods = Alternatives::new(goal);
    methods.try_by(Method::Annotations, || ode::follow_annotations(cx, goal, search));
    let is_constant = !post.free().meets(&ode.equations.variables());
    if !post.has_modality() || is_constant {
        let cx = if is_constant { cx.clone() } else { cx.at_most(Effort::Quick) };
        methods.guess(Method::Weakening, || ode::Cuts::new(goal).finish(&cx, search));
    }
    methods.try_by(Method::Solution, || {
        after_solving(search, cx, solve::by_solution(cx, goal, &Position::right(0).into())?)
    });
    let is_timed = super::tubes::is_timed(ode, post);
    if is_timed {
        methods.guess(Method::Tube, || super::tubes::always(search, cx, goal));
    }
    methods.guess(Method::FirstExit, || ode::regions::by_postcondition(search, cx, goal));
    ode::try_cuts(&mut methods, cx, goal, search);
    methods.guess(Method::FirstExit, || ode::regions::by_start(search, cx, goal));
    methods.try_by(Method::Cases, || by_cases(search, cx, goal));
    methods.try_by(Method::Exponentials, || by_exponentials(search, cx, goal));
    // Runs seldom all leave a domain, and it takes long to find out that they do not.
    if !is_timed && cx.effort == Effort::Full {
        methods.guess(Method::Tube, || super::tubes::always(search, cx, goal));
    }
    methods.outcome()
}

/// Closes a box or a diamond by a solution with `exp`, `sin` or `cos`, if there is one.
pub(super) fn by_exponentials(search: Prover, cx: &Context, goal: &Goal) -> Result<Option<Script>> {
    after_solving(search, cx, solve::by_exponential_solution(cx, goal, &Position::right(0).into())?)
}

fn after_solving(search: Prover, cx: &Context, solved: Option<Goal>) -> Result<Option<Script>> {
    solved.map(|solved| Ok(Script::new("dS").then([search(cx, &solved)?]))).transpose()
}

/// The invariant may depend on which case of a hypothesis the run starts in.
fn by_cases(search: Prover, cx: &Context, goal: &Goal) -> Result<Option<Script>> {
    let has_cases = |fact: &dlproof_kernel::Formula| {
        fact.joined(Connective::Or).or(fact.joined(Connective::Implies)).is_some()
    };
    let Some(index) = goal.hypotheses().iter().position(has_cases) else { return Ok(None) };
    let name =
        if goal.hypotheses()[index].joined(Connective::Or).is_some() { "orL" } else { "impliesL" };
    let [first, second] = goal.split(Position::left(index))?;
    Ok(Some(Script::new(name).then([search(cx, &first)?, search(cx, &second)?])))
}
