//! The states along a run that the kernel has checked.

use super::event::Event;
use super::flow::Flow;
use super::model::{Condition, Model, Step, System, Way, assign};
use super::number::{Purpose, Rough};
use super::recipe::{Decision, Recipe};
use super::run::Run;
use super::stages::Breach;
use super::statement::{self, Prosecutor};
use super::{RUN_WORK, Simulator, is_too_large, walk};
use crate::Context;
use crate::error::State;
use crate::syntax::pattern::have_one_shape;
use crate::syntax::{Shape, Valuation, any_of};
use dlproof_algebra::Budget;
use dlproof_kernel::{Sequent, Term};

/// How long an ODE is followed when the proof does not say for how long.
const LONG_ENOUGH: f64 = 100.0;

/// What stays the same during a replay.
#[derive(Clone, Copy)]
struct Replay<'a> {
    model: &'a Model,
    breaches: &'a [Condition],
    budget: &'a Budget,
}

#[derive(Clone, Copy)]
enum Task<'a> {
    Do(&'a Step),
    /// The body of a loop that has been entered.
    Iterate(&'a Step),
}

/// A replay in progress. It may fork, since a recipe does not say which part of a formula it is about.
#[derive(Clone)]
struct Progress<'a> {
    /// The next one is last.
    steps: Vec<Task<'a>>,
    decisions: &'a [Decision],
    state: Vec<Rough>,
    events: Vec<Event>,
}

fn value(numeral: &Term) -> f64 {
    Valuation(&|_| None).value(numeral)
}

impl Simulator {
    /// The states along an exact run, if floating point can follow it.
    pub(crate) fn follow(&self, cx: &Context, recipe: &Recipe) -> Option<Run> {
        let (model, breaches, budget) =
            (&self.model, &*self.breaches, &cx.limited(RUN_WORK).budget);
        let given = |name: &Term| recipe.start.iter().find(|known| known.name == *name);
        let initial = |name| Rough::from(given(name).map_or(0.0, |known| value(&known.value)));
        let start = Vec::from_iter(model.quantities.iter().map(initial));
        Replay { model, breaches, budget }.run(&self.prosecution, &start, &recipe.decisions)
    }
}

impl Breach {
    /// What fails in a state in which a statement without programs is false.
    pub(crate) fn in_state(cx: &Context, statement: &Sequent, state: &State) -> Option<Breach> {
        let (_, claims) = statement::split(Some(statement).filter(|it| !is_too_large(it))?);
        let (mut model, budget) = (Model::default(), &cx.limited(RUN_WORK).budget);
        let prosecution =
            Prosecutor { model: &mut model, breaches: vec![] }.show(&any_of(&claims), false);
        let start =
            Vec::from_iter(model.quantities.iter().map(|name| state.approximate(name).into()));
        let run = Replay { model: &model, breaches: &[], budget }.run(&prosecution, &start, &[])?;
        run.breach().filter(|breach| !breach.formula.is_truth(false)).cloned()
    }
}

impl<'a> Replay<'a> {
    /// The run of `prosecution` that takes these decisions.
    fn run(
        &self,
        prosecution: &'a Step,
        start: &[Rough],
        decisions: &'a [Decision],
    ) -> Option<Run> {
        let (steps, state) = (vec![Task::Do(prosecution)], start.to_vec());
        let mut pending = vec![Progress { steps, decisions, state, events: vec![] }];
        // One that ends in a claim which cannot be evaluated will do if there is no better.
        let mut unexplained = None;
        while let Some(mut progress) = pending.pop().filter(|_| self.budget.spend(5).is_ok()) {
            let is_spent = progress.decisions.is_empty();
            match (progress.steps.pop(), progress.events.last()) {
                (Some(Task::Do(step)), _) if is_spent && takes_decision(step) => {
                    unexplained.get_or_insert(progress.events);
                }
                (Some(Task::Do(Step::Choice(ways))), _) => pending.extend(progress.choose(ways)),
                (Some(Task::Do(step)), _) => {
                    pending.extend(self.step(&mut progress, step).map(|()| progress))
                }
                (Some(Task::Iterate(body)), _) => pending.extend(progress.iterate(body)),
                (None, _) if !is_spent => {}
                (None, Some(Event::Breaks(_))) => {
                    return Some(Run::new(self.model, start, &progress.events));
                }
                (None, _) => _ = unexplained.get_or_insert(progress.events),
            }
        }
        unexplained.map(|events| Run::new(self.model, start, &events))
    }

    fn truth(&self, condition: &Condition, state: &[Rough]) -> Option<bool> {
        condition.truth(&|index| Purpose::Picture.sign(self.model.difference(index, state)))
    }

    fn step(&self, progress: &mut Progress<'a>, step: &'a Step) -> Option<()> {
        let Progress { steps, decisions, state, events } = progress;
        match step {
            Step::Assign(source, updates) => {
                assign(updates, state);
                events.push(Event::Jumps(Some(source.clone()), state.clone()));
            }
            Step::Pick(slots, _) => {
                for &slot in slots {
                    let Decision::Picks(picked) = decisions.split_off_first()? else { return None };
                    state[slot] = value(&picked.value).into();
                    events.push(Event::Picks(slot, state[slot]));
                }
                events.push(Event::Jumps(None, state.clone()));
            }
            Step::Test(condition) => (self.truth(condition, state) != Some(false)).then_some(())?,
            Step::Breach(condition, claim) => match self.truth(condition, state) {
                Some(true) => events.push(Event::Breaks(claim.clone())),
                Some(false) => return None,
                None => {}
            },
            Step::Evolve(system) => self.evolve(progress, system)?,
            Step::Sequence(parts) => steps.extend(parts.iter().rev().map(Task::Do)),
            Step::Loop(body) => {
                steps.push(Task::Iterate(body));
                events.push(Event::Enters);
            }
            Step::Choice(_) | Step::Opposed(_) => return None,
        }
        Some(())
    }

    fn evolve(&self, progress: &mut Progress, system: &System) -> Option<()> {
        let duration = match progress.decisions.split_off_first()? {
            Decision::Evolves(ode, time) if have_one_shape(ode, &system.source) => {
                Some(value(time))
            }
            Decision::Reaches(ode) if have_one_shape(ode, &system.source) => None,
            _ => return None,
        };
        let (Self { model, breaches, budget }, horizon) = (*self, duration.unwrap_or(LONG_ENOUGH));
        let flow = Flow { model, system, horizon, purpose: Purpose::Picture, budget };
        let moments = flow.moments(&progress.state).ok()?;
        let last = moments.len().checked_sub(1)?;
        let stop = match duration {
            Some(time) => (moments[last].time >= time * (1.0 - 1e-6)).then_some(last)?,
            None => walk::breach(model, breaches, &moments).unwrap_or(last),
        };
        progress.state.clone_from(&moments[stop].state);
        progress.events.push(Event::Evolves(system.source.clone(), moments.into(), stop));
        Some(())
    }
}

/// Whether a run cannot go on here unless a recipe says how.
fn takes_decision(step: &Step) -> bool {
    match step {
        Step::Choice(ways) => ways.iter().all(|way| way.source.is_some()),
        other => {
            matches!(other, Step::Pick(..) | Step::Evolve(_) | Step::Loop(_) | Step::Opposed(_))
        }
    }
}

impl<'a> Progress<'a> {
    fn iterate(mut self, body: &'a Step) -> Option<Self> {
        match self.decisions.split_off_first() {
            Some(Decision::Repeats) => {
                self.steps.extend([Task::Iterate(body), Task::Do(body)]);
                self.events.push(Event::Repeats);
            }
            Some(Decision::Stops) | None => self.events.push(Event::Stops),
            _ => return None,
        }
        Some(self)
    }

    /// The ways that fit the next decision, the best last. A proof puts assigned values into the programs that follow,
    /// so a branch may no longer read as it was written.
    fn choose(self, ways: &'a [Way]) -> Vec<Self> {
        let taken = if let Some(Decision::Takes(taken)) = self.decisions.first() {
            Some(taken)
        } else {
            None
        };
        let mut ways = Vec::from_iter(ways.iter().rev());
        ways.sort_by_key(|way| way.source.is_some() && way.source.as_ref() == taken);
        let follow = |way: &'a Way| {
            let mut next = self.clone();
            if let Some(source) = &way.source {
                taken.filter(|taken| have_one_shape(source, taken))?;
                next.decisions = &self.decisions[1..];
                next.events.push(Event::Takes(source.clone()));
            }
            next.steps.push(Task::Do(&way.step));
            Some(next)
        };
        ways.into_iter().filter_map(follow).collect()
    }
}
