//! Refuting a statement: finding a state in which it fails, and having the kernel prove that it does.

mod meanings;
mod negation;
mod search;

use crate::error::{Result, State, attempt};
use crate::proof::Effort;
use crate::search::simulate::recipe::Recipe;
use crate::search::simulate::{Run, Simulation, Simulator};
use crate::syntax::is_modal;
use crate::{Context, Notation, Proof, arith};
use dlproof_kernel::{Replacement, Sequent, Substitution, Theorem};

/// How much counted work, in milliseconds, goes into the search for a run.
const RUN_WORK: u64 = 600;
/// How much of that one choice of meanings for the symbols gets.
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
    State(State),
    Run(Recipe),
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
        search::falsify(
            &cx.limited(work).at_most(Effort::Normal),
            &instance,
            simulation.unwrap_or(&own),
        )?
        .map(|(proof, run)| (proof, Witness::Run(run)))
    } else {
        let state = match cx.arith(&crate::Goal::new(instance.clone())) {
            Err(crate::Error::Unproved(obstacles)) => {
                obstacles.first().and_then(|obstacle| obstacle.state().cloned())
            }
            _ => None,
        };
        state.and_then(|state| {
            Some((arith::refute(cx, &instance, &state).ok()?, Witness::State(state)))
        })
    };
    Ok(found.and_then(|(proof, witness)| {
        Some(Refutation { theorem: proof.theorem()?.clone(), proof, witness, meanings })
    }))
}

impl Refutation {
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
            Witness::State(state) => state.describe(notation),
            Witness::Run(run) => run.describe(notation),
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

impl Simulator {
    /// The states along the run of a refutation of this statement, if it is one of the simulated program.
    pub fn replay(&self, cx: &Context, refutation: &Refutation) -> Option<Run> {
        let Witness::Run(recipe) = &refutation.witness else { return None };
        self.follow(cx, recipe)
    }
}
