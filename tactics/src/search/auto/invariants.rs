//! Finding the invariant of a loop.

use crate::error::{Duty, Result, attempt};
use crate::proof::Effort;
use crate::rules::loops::induct;
use crate::search::alternatives::{Alternatives, Prover};
use crate::search::candidates;
use crate::search::simulate::falsify;
use crate::syntax::{Shape, always};
use crate::{Annotation, Context, Error, Goal, Role, Script};
use dlproof_kernel::{Formula, Modality, Program, Sequent};

use std::collections::HashSet;

/// How much counted work, in milliseconds at normal effort, goes into seeing if one candidate is preserved.
const CANDIDATE_WORK: u64 = 150;

/// How much simulating gets to break it first.
const SIMULATION_WORK: u64 = 3;

/// Closes `Γ ⊢ [{a}*]P, Δ`.
pub(super) fn prove(search: Prover, cx: &Context, goal: &Goal) -> Result<Script> {
    let (_, program, post) = goal.modal_claim()?;
    let invariant = |annotation| {
        if let Annotation::Invariant(formula) = annotation { Some(formula) } else { None }
    };
    let annotated: Vec<_> =
        cx.hints.annotations_of(program).into_iter().filter_map(invariant).collect();
    let mut guesses =
        Vec::from_iter((!annotated.is_empty()).then(|| Formula::all(annotated.clone())));
    guesses.extend(annotated.iter().cloned().chain(cx.hints.formulas(Role::LoopInvariant)));
    guesses.extend((!post.has_modality()).then(|| post.clone()));

    let mut alternatives = Alternatives::default();
    let mut tried = Vec::new();
    let mut try_invariant = |invariant: Formula| {
        if tried.contains(&invariant) {
            return Ok(None);
        }
        tried.push(invariant.clone());
        alternatives.consider(with_invariant(search, cx, goal, &invariant))
    };
    for guess in guesses.clone() {
        if let Some(script) = try_invariant(guess)? {
            return Ok(script);
        }
    }
    let (mut pool, mut seen) = (Vec::new(), HashSet::new());
    for source in candidates::SOURCES {
        let size = pool.len();
        for candidate in source(cx, goal, &guesses)? {
            let varies = candidate.free().meets(program.written());
            if varies
                && seen.insert(candidate.clone())
                && holds(search, &cx.at_most(Effort::Normal), goal.hypotheses(), &candidate)?
                && !is_broken_by_a_run(cx, goal, program, &candidate)
            {
                pool.push(candidate);
            }
        }
        if pool.len() > size
            && let Some(inductive) = prune(search, cx, goal, pool.clone())?
            && let Some(script) = try_invariant(Formula::all(inductive))?
        {
            return Ok(script);
        }
    }
    alternatives.last(with_invariant(search, cx, goal, &Formula::truth(true)))
}

fn with_invariant(
    search: Prover,
    cx: &Context,
    goal: &Goal,
    invariant: &Formula,
) -> Result<Script> {
    let [init, step, enough] = induct(goal, invariant)?;
    let close = |goal, duty: fn(Formula) -> Duty| {
        search(cx, goal).map_err(|error| error.during(duty(invariant.clone())))
    };
    let (init, enough) = (close(&init, Duty::Initially)?, close(&enough, Duty::Suffices)?);
    Ok(Script::new("loop").with(invariant).then([init, close(&step, Duty::Preserved)?, enough]))
}

/// Simulation may err, so at full effort it has no say.
fn is_broken_by_a_run(cx: &Context, goal: &Goal, program: &Program, candidate: &Formula) -> bool {
    let statement = Sequent::new(goal.hypotheses().to_vec(), [always(program, candidate)]);
    cx.effort < Effort::Full && falsify(&cx.limited(SIMULATION_WORK), &statement).is_some()
}

fn holds(search: Prover, cx: &Context, hypotheses: &[Formula], claim: &Formula) -> Result<bool> {
    let goal = Goal::new(Sequent::new(hypotheses.to_vec(), [claim.clone()]));
    Ok(attempt(search(&cx.limited(cx.work(CANDIDATE_WORK)), &goal))?.is_some())
}

/// Drops candidates that the body does not preserve, given all the others, until none has to go (Flanagan
/// and Leino's Houdini). It gives up as soon as those that are left no longer imply the postcondition.
fn prune(
    search: Prover,
    cx: &Context,
    goal: &Goal,
    mut candidates: Vec<Formula>,
) -> Result<Option<Vec<Formula>>> {
    let (body, post): (&Program, _) =
        goal.claim()?.looping(Modality::Box).ok_or(Error::NoMatch("a loop"))?;
    let constants: Vec<_> = goal
        .hypotheses()
        .iter()
        .filter(|fact| !fact.free().meets(body.written()))
        .cloned()
        .collect();
    let given = |candidates: &[Formula]| [constants.as_slice(), candidates].concat();
    loop {
        if !post.has_modality() && !holds(search, cx, &given(&candidates), post)? {
            return Ok(None);
        }
        let before = candidates.len();
        let mut index = 0;
        while let Some(candidate) = candidates.get(index) {
            if holds(search, cx, &given(&candidates), &always(body, candidate))? {
                index += 1;
            } else {
                candidates.remove(index);
            }
        }
        if candidates.len() == before {
            break;
        }
    }
    // What follows from the rest only makes the invariant harder to read.
    for index in (0..candidates.len()).rev() {
        let candidate = candidates.remove(index);
        if !holds(search, &cx.at_most(Effort::Quick), &given(&candidates), &candidate)? {
            candidates.insert(index, candidate);
        }
    }
    Ok(Some(candidates))
}
