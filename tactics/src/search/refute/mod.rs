//! Refuting a statement: finding a state in which it fails, and having the kernel prove that it does.

mod along;
mod legs;
mod meanings;
mod negation;
mod polish;
mod rounding;
mod search;
mod undefined;

pub use rounding::with_round_state;

use crate::error::{Result, State, attempt};
use crate::proof::Effort;
use crate::search::simulate::recipe::Recipe;
use crate::search::simulate::{Breach, Run, Simulation, Simulator};
use crate::syntax::is_modal;
use crate::{Context, Notation, Proof, arith};
use dlproof_kernel::{Replacement, Sequent, Substitution, Theorem};

/// How much counted work, in milliseconds, goes into the search for a run.
const RUN_WORK: u64 = 600;
/// How much goes into following the runs that simulation finds.
const FOLLOW_WORK: u64 = 2_000;
/// How many of those runs are tried.
const RUNS: u64 = 4;
/// How much of the first one choice of meanings for the symbols gets.
const MEANING_WORK: u64 = 20;

/// The kernel's proof that a statement fails in a state.
#[derive(Clone, Debug)]
pub struct Refutation {
    theorem: Theorem,
    proof: Proof,
    witness: Witness,
    /// Bodies for the statement's symbols, which stand for anything.
    meanings: Substitution,
}

#[derive(Clone, Debug)]
enum Witness {
    State {
        state: State,
        /// The bodies that agree with what the state says of functions and predicates.
        interpolants: Substitution,
        breach: Option<Breach>,
    },
    /// With its states, if a simulation can follow it.
    Run(Recipe, Option<Run>),
}

/// Looks for a state in which `statement` fails, and for the run that shows it.
pub fn refute(cx: &Context, statement: &Sequent) -> Option<Refutation> {
    refute_with(cx, statement, &Simulation::of(statement))
}

/// The same, with a simulation of the statement that others may have begun.
pub(super) fn refute_with(
    cx: &Context,
    statement: &Sequent,
    simulation: &Simulation,
) -> Option<Refutation> {
    let cx = &cx.without_oracle();
    if let Some(refutation) =
        attempt(refute_as(cx, statement, Substitution::default(), Some(simulation), RUN_WORK))
            .ok()?
            .flatten()
    {
        return Some(refutation);
    }
    if let Some(refutation) = attempt(by_simulation(cx, statement, simulation)).ok()?.flatten() {
        return Some(refutation);
    }
    if let Some((proof, state)) = undefined::refute(cx, statement) {
        let (meanings, theorem) = (Substitution::default(), proof.theorem()?.clone());
        let witness = Witness::State { state, interpolants: meanings.clone(), breach: None };
        return Some(Refutation { theorem, proof, witness, meanings });
    }
    let cx = &cx.limited(RUN_WORK).at_most(Effort::Normal);
    let mut choices = meanings::choices(statement).take_while(|_| cx.budget.spend(1_000).is_ok());
    choices
        .find_map(|meanings| refute_as(cx, statement, meanings, None, MEANING_WORK).ok().flatten())
}

fn refute_as(
    cx: &Context,
    statement: &Sequent,
    meanings: Substitution,
    simulation: Option<&Simulation>,
    work: u64,
) -> Result<Option<Refutation>> {
    let instance = meanings.apply(statement)?;
    let found = if is_modal(&instance) {
        let own = Simulation::of(&instance);
        by_run(&cx.at_most(Effort::Normal), &instance, simulation.unwrap_or(&own), work)?
    } else {
        by_state(cx, &instance)
    };
    Ok(found.and_then(|(proof, witness)| {
        Some(Refutation { theorem: proof.theorem()?.clone(), proof, witness, meanings })
    }))
}

fn by_run(
    cx: &Context,
    statement: &Sequent,
    simulation: &Simulation,
    work: u64,
) -> Result<Option<(Proof, Witness)>> {
    let Some(found) = search::falsify(&cx.limited(work), statement, simulation)? else {
        return Ok(None);
    };
    let search::Found { proof, mut recipe, .. } = polish::polish(cx, statement, simulation, found);
    let run = Simulator::new(statement).ok().and_then(|simulator| simulator.follow(cx, &recipe));
    run.iter().for_each(|run| run.restore_programs(&mut recipe));
    Ok(Some((proof, Witness::Run(recipe, run))))
}

/// Has the kernel follow a run that breaks the statement in floating point, and if that fails a few others.
pub(crate) fn by_simulation(
    cx: &Context,
    statement: &Sequent,
    simulation: &Simulation,
) -> Result<Option<Refutation>> {
    let Some(first) = simulation.complete(cx) else { return Ok(None) };
    let (cx, claim) =
        (&cx.limited(FOLLOW_WORK).at_most(Effort::Normal), search::as_formula(statement).not());
    for run in [first].into_iter().chain((1..RUNS).filter_map(|seed| simulation.another(cx, seed)))
    {
        if let Some((proof, recipe)) = attempt(along::follow(cx, &claim, run.recipe()))?.flatten()
            && let Some(theorem) = proof.theorem().cloned()
        {
            let run = Simulator::new(statement).ok().and_then(|it| it.follow(cx, &recipe));
            let (witness, meanings) = (Witness::Run(recipe, run), Substitution::default());
            return Ok(Some(Refutation { theorem, proof, witness, meanings }));
        }
    }
    Ok(None)
}

fn by_state(cx: &Context, statement: &Sequent) -> Option<(Proof, Witness)> {
    let Err(crate::Error::Unproved(obstacles)) = cx.arith(&crate::Goal::new(statement.clone()))
    else {
        return None;
    };
    let witness = |state: State| {
        let (proof, interpolants) = arith::refute(cx, statement, &state).ok()?;
        let breach = Breach::in_state(cx, statement, &state);
        Some((proof, Witness::State { state, interpolants, breach }))
    };
    let found = obstacles.first()?.state()?;
    rounding::round_state(cx, statement, found).and_then(witness).or_else(|| witness(found.clone()))
}

impl Refutation {
    /// What the theorem has put in for the statement's symbols, in turn.
    #[doc(hidden)]
    pub fn meanings(&self) -> Vec<Substitution> {
        match &self.witness {
            Witness::State { interpolants, .. } => {
                vec![self.meanings.clone(), interpolants.clone()]
            }
            Witness::Run(..) => vec![self.meanings.clone()],
        }
    }

    /// The states along its run, in floating point.
    #[doc(hidden)]
    pub fn run(&self) -> Option<&Run> {
        if let Witness::Run(_, run) = &self.witness { run.as_ref() } else { None }
    }

    /// The part of the claim that fails, if floating point can tell.
    #[doc(hidden)]
    pub fn breach(&self) -> Option<&Breach> {
        match &self.witness {
            Witness::State { breach, .. } => breach.as_ref(),
            Witness::Run(_, run) => run.as_ref()?.breach(),
        }
    }

    /// The theorem that the statement is false in the state, with the symbols' meanings put in.
    pub fn theorem(&self) -> &Theorem {
        &self.theorem
    }

    /// The proof of [`theorem`](Self::theorem).
    pub fn proof(&self) -> &Proof {
        &self.proof
    }

    /// The state, and on further lines each choice and duration of the run.
    pub fn describe(&self, notation: &dyn Notation) -> String {
        let mut text = match &self.witness {
            Witness::State { state, .. } => state.describe(notation),
            Witness::Run(recipe, _) => recipe.describe(notation),
        };
        for meaning in &self.meanings.0 {
            let call = |name: &dlproof_kernel::Symbol, parameters: &[dlproof_kernel::Var]| {
                format!(
                    "{name}({})",
                    parameters.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
                )
            };
            let (name, body) = match meaning {
                Replacement::Function(name, parameters, body) => {
                    (call(name, parameters), body.into())
                }
                Replacement::Predicate(name, parameters, body) => {
                    (call(name, parameters), body.into())
                }
                Replacement::Property(name, body) => (name.to_string(), body.into()),
                Replacement::Program(name, body) => (name.to_string(), body.into()),
                _ => continue,
            };
            text += &format!("\nwhere `{name}` is `{}`", notation.expr(&body));
        }
        text
    }
}
