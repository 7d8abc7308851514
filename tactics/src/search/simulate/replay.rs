//! The states along a run that the kernel has checked.

use super::flow::Flow;
use super::model::{Condition, Model, Step, System, Way, assign};
use super::number::{Purpose, Rough};
use super::recipe::{Decision, Recipe};
use super::run::{Event, Run};
use super::{RUN_WORK, Simulator, walk};
use crate::Context;
use crate::syntax::pattern::have_one_shape;
use dlproof_algebra::Budget;
use dlproof_kernel::{Program, Term};

/// How long an ODE is followed when the proof does not say for how long.
const LONG_ENOUGH: f64 = 100.0;

struct Replay<'a> {
    simulator: &'a Simulator,
    decisions: &'a [Decision],
    state: Vec<Rough>,
    events: Vec<Event>,
    budget: &'a Budget,
}

fn value(numeral: &Term) -> Option<f64> {
    let mut model = Model::default();
    let expression = model.expression(numeral);
    model.quantities.is_empty().then(|| expression.value(&[]))
}

/// Nothing if the decisions are about another program of the statement.
impl Simulator {
    /// The states along an exact run, if it is one of the simulated program.
    pub(crate) fn follow(&self, cx: &Context, recipe: &Recipe) -> Option<Run> {
        replay(self, recipe, &cx.limited(RUN_WORK).budget)
    }
}

fn replay(simulator: &Simulator, run: &Recipe, budget: &Budget) -> Option<Run> {
    let model = &simulator.model;
    let mut state = vec![Rough::from(0.0); model.quantities.len()];
    for known in &run.start {
        if let Some(slot) = model.find(&known.name) {
            state[slot] = value(&known.value)?.into();
        }
    }
    let mut replay = Replay { simulator, decisions: &run.decisions, state, events: vec![], budget };
    // The quantifiers in front of the program.
    while !starts_by_picking(&simulator.program) && replay.pick().is_some() {}
    let start = replay.state.clone();
    replay.step(&simulator.program)?;
    Some(Run::new(model, &start, &replay.events))
}

/// A proof puts assigned values into the programs that follow, so the branch may no longer read as it was written.
fn way_of<'a>(ways: &'a [Way], taken: &Program) -> Option<&'a Way> {
    let only = |fits: fn(&Program, &Program) -> bool| {
        let mut fitting = ways.iter().filter(|way| way.source.iter().any(|own| fits(own, taken)));
        let first = fitting.next()?;
        fitting.all(|other| other.source == first.source).then_some(first)
    };
    only(Program::eq).or_else(|| only(have_one_shape))
}

fn starts_by_picking(step: &Step) -> bool {
    match step {
        Step::Sequence(steps) => {
            let decides = |step: &&Step| !matches!(step, Step::Assign(_) | Step::Test(_));
            steps.iter().find(decides).is_some_and(starts_by_picking)
        }
        _ => matches!(step, Step::Pick(..)),
    }
}

impl<'a> Replay<'a> {
    fn next(&mut self) -> Option<&'a Decision> {
        self.decisions.split_off_first()
    }

    fn pick(&mut self) -> Option<()> {
        let Decision::Picks(picked) = self.decisions.first()? else { return None };
        self.state[self.simulator.model.find(&picked.name)?] = value(&picked.value)?.into();
        self.next().map(drop)
    }

    fn step(&mut self, step: &Step) -> Option<()> {
        match step {
            Step::Assign(updates) => {
                assign(updates, &mut self.state);
                self.events.push(Event::Jumps(self.state.clone()));
            }
            Step::Pick(slots, _) => {
                slots.iter().try_for_each(|_| self.pick())?;
                self.events.push(Event::Jumps(self.state.clone()));
            }
            Step::Test(_) | Step::Breach(_) => {}
            Step::Evolve(system) => self.evolve(system)?,
            Step::Sequence(steps) => steps.iter().try_for_each(|step| self.step(step))?,
            Step::Choice(ways) => {
                let Decision::Takes(taken) = self.next()? else { return None };
                self.step(&way_of(ways, taken)?.step)?;
            }
            Step::Loop(body) => {
                while matches!(self.next()?, Decision::Repeats) {
                    self.step(body)?;
                }
            }
        }
        Some(())
    }

    fn evolve(&mut self, system: &System) -> Option<()> {
        let duration = match self.next()? {
            Decision::Evolves(ode, duration) if have_one_shape(ode, &system.source) => {
                Some(value(duration)?)
            }
            Decision::Reaches(ode) if have_one_shape(ode, &system.source) => None,
            _ => return None,
        };
        let (model, budget) = (&self.simulator.model, self.budget);
        let horizon = duration.unwrap_or(LONG_ENOUGH);
        let flow = Flow { model, system, horizon, purpose: Purpose::Picture, budget };
        let moments = flow.moments(&self.state).ok()?;
        let breach = [Condition::Not(self.simulator.post.clone().into())];
        let reached = walk::breach(model, &breach, &moments).filter(|_| duration.is_none());
        let stop = reached.or(moments.len().checked_sub(1))?;
        self.state.clone_from(&moments[stop].state);
        self.events.push(Event::Evolves(system.source.clone(), moments.into(), stop));
        Some(())
    }
}
