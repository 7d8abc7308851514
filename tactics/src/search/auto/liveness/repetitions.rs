//! Choosing a method for `<{a}*>P`.

use super::descent::{Descent, by_variant};
use super::stations::{by_station, guessing};
use crate::error::{Method, Result, attempt};
use crate::rules::programs;
use crate::search::alternatives::{Alternatives, Prover};
use crate::search::unfold::unfold;
use crate::syntax::{Shape, eventually, nodes};
use crate::{Annotation, Context, Error, Goal, Script};
use dlproof_kernel::{Expr, Formula, Modality, Position, ProgramKind, Term};

/// A loop is unrolled at most this often.
const MAX_ROUNDS: usize = 12;
/// The counted work, in milliseconds, for unfolding an unrolled loop. Each round multiplies the paths and
/// every step stays in memory, so this does not grow with the effort.
const UNFOLDING_WORK: u64 = 50;
/// The same if the loop has an ODE. Each path then has a quantifier for each round, and arithmetic
/// can follow far fewer.
const UNFOLDING_WORK_WITH_ODES: u64 = 5;

/// Closes `Γ ⊢ <{a}*>P, Δ`.
pub(in crate::search::auto) fn iterate(
    search: Prover,
    cx: &Context,
    goal: &Goal,
) -> Result<Script> {
    let (mut distances, mut invariants) = (Vec::new(), Vec::new());
    for annotation in cx.hints.annotations_of(goal.modal_claim()?.1) {
        match annotation {
            Annotation::Variant(distance) => distances.push(distance),
            Annotation::Invariant(invariant) => invariants.push(invariant),
            Annotation::Guarded(..) => {}
        }
    }
    let mut methods = Alternatives::new(goal);
    for distance in &distances {
        methods.try_by(Method::Variant(distance.clone()), || {
            by_variant(search, cx, goal, distance, &Formula::all(invariants.clone()))
        });
    }
    methods.guess(Method::Station, || by_station(search, cx, goal));
    // A step on a goal discards the earlier ones, so the names for the start are made on a copy.
    let copy = Goal::new(goal.sequent().clone());
    if !methods.is_over()
        && let Some(descent) = attempt(Descent::new(search, cx, &copy, invariants))?
    {
        let quadratic = std::iter::once_with(|| descent.quadratic_gap().ok().flatten());
        for gap in descent.gaps(&distances).into_iter().chain(quadratic.flatten()) {
            methods.guess(Method::Variant(gap.term.clone()), || {
                goal.defer_to(&copy).and_then(|()| descent.close(&gap))
            });
        }
    }
    methods.guess(Method::Unrolling, || by_unrolling(search, cx, goal)?.ok_or(Error::Exhausted));
    methods.blame(Error::no_method(
        goal,
        "found no number of rounds and no variant; annotate the loop with `@variant`",
    ));
    methods.outcome()
}

/// Tries more and more rounds, for as long as they can be unfolded.
fn by_unrolling(search: Prover, cx: &Context, goal: &Goal) -> Result<Option<Script>> {
    let is_ode =
        |node| matches!(node, Expr::Program(part) if matches!(part.kind(), ProgramKind::Ode(_)));
    let has_odes = nodes(goal.modal_claim()?.1).any(is_ode);
    for rounds in 0..=MAX_ROUNDS {
        let Some(unrolled) = attempt(unroll(cx, goal, rounds))? else { break };
        let guess = guessing(cx);
        let unfolding =
            guess.limited(if has_odes { UNFOLDING_WORK_WITH_ODES } else { UNFOLDING_WORK });
        let leaves = attempt(unfold(&unfolding, &unrolled))?;
        let Some(leaves) = leaves.filter(|_| unfolding.budget.remaining() > 0) else { break };
        let scripts = leaves.iter().map(|leaf| search(&guess, &leaf.goal));
        if let Some(scripts) = attempt(scripts.collect::<Result<Vec<_>>>())? {
            let call = Script::new("unroll").with(&Term::from(rounds as i64));
            return Ok(Some(call.then([Script::new("unfold").then(scripts)])));
        }
    }
    Ok(None)
}

/// `Γ ⊢ <{a}*>P, Δ` from `Γ ⊢ <a>...<a>P, Δ`.
pub(crate) fn unroll(cx: &Context, goal: &Goal, rounds: usize) -> Result<Goal> {
    let claim = Position::right(0);
    let (body, post) =
        goal.claim()?.looping(Modality::Diamond).ok_or(Error::NoMatch("`<{a}*>P` on the right"))?;
    let mut levels = vec![post.clone()];
    for _ in 0..rounds {
        cx.budget.spend(100)?;
        levels.push(eventually(body, &levels[levels.len() - 1]));
    }
    let [unrolled, mut known] = goal.have(&levels[rounds])?;
    for inner in levels[..rounds].iter().rev() {
        known = programs::unfold(cx, &known, &claim.into())?
            .intro()?
            .hide(claim)?
            .after_known(inner)?;
    }
    programs::unfold(cx, &known, &claim.into())?.intro()?.identity()?;
    Ok(unrolled)
}
