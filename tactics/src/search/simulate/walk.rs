//! Walking through a program at random, and backing out of dead ends.

use super::event::Event;
use super::flow::{Flow, Moment};
use super::model::{Condition, Model, Step, System, assign};
use super::number::{Purpose, Rough};
use super::run::Run;
use super::sample::{Sampler, shuffle};
use dlproof_algebra::{Budget, Random, Stop};
use std::rc::Rc;

/// How often `x := *` picks anew after a dead end.
const PICKS: usize = 3;
/// With less counted work than this left, in milliseconds, a picture makes do with the run so far.
const RESERVE: u64 = 60;
/// The sizes of the values with which evidence may come out of a round of a loop.
const USUAL_SIZES: std::ops::Range<f64> = 1e-10..1e10;

#[derive(Clone, Copy)]
enum Task<'a> {
    Do(&'a Step),
    /// The body of a loop, with the number of rounds so far.
    Iterate(&'a Step, usize),
}

/// A run in progress.
#[derive(Clone)]
struct Branch<'a> {
    /// The next one is last.
    tasks: Vec<Task<'a>>,
    state: Vec<Rough>,
    time: f64,
    /// Its latest event in the walk's log.
    latest: Option<usize>,
}

/// How to walk.
pub(super) struct Walk<'a> {
    pub(super) model: &'a Model,
    pub(super) purpose: Purpose,
    /// For a picture the time of a whole run, and for evidence that of each evolution.
    pub(super) horizon: f64,
    /// The most rounds of each loop.
    pub(super) rounds: usize,
    /// Whether every evolution goes as far as it can.
    pub(super) is_eager: bool,
    /// Whether the walk ends with the first branch that uses up its rounds.
    pub(super) is_dive: bool,
    /// The conditions that make a moment worth stopping at.
    pub(super) breaches: &'a [Condition],
    pub(super) random: &'a mut Random,
    pub(super) budget: &'a Budget,
}

impl<'a> Walk<'a> {
    /// A run of `program` from `start`. A picture also takes one that is cut off by the horizon.
    pub(super) fn run(self, program: &'a Step, start: &[Rough]) -> Result<Option<Run>, Stop> {
        let first = Branch {
            tasks: vec![Task::Do(program)],
            state: start.to_vec(),
            time: 0.0,
            latest: None,
        };
        let mut search = Search { walk: self, pending: vec![first], log: Vec::new() };
        while let Some(mut branch) = search.pending.pop() {
            search.walk.budget.spend(6 + start.len() as u64 / 4)?;
            let is_over = search.walk.purpose == Purpose::Picture
                && (branch.time >= search.walk.horizon * (1.0 - 1e-9)
                    || search.walk.budget.remaining() < RESERVE * Budget::STEPS_PER_MILLISECOND);
            match branch.tasks.pop().filter(|_| !is_over) {
                Some(Task::Do(step)) => search.step(branch, step)?,
                Some(Task::Iterate(body, round)) => search.iterate(branch, body, round),
                None => {
                    let back = std::iter::successors(branch.latest, |&at| search.log[at].earlier);
                    let mut events: Vec<_> = back.map(|at| search.log[at].event.clone()).collect();
                    events.reverse();
                    return Ok(Some(Run::new(search.walk.model, start, &events)));
                }
            }
        }
        Ok(None)
    }
}

struct Entry {
    event: Event,
    earlier: Option<usize>,
}

struct Search<'a> {
    walk: Walk<'a>,
    /// The one to go on with is last.
    pending: Vec<Branch<'a>>,
    /// The events of all branches.
    log: Vec<Entry>,
}

impl<'a> Search<'a> {
    fn record(&mut self, branch: &mut Branch<'a>, event: Event) {
        self.log.push(Entry { event, earlier: branch.latest.replace(self.log.len()) });
    }

    fn offer(&mut self, mut branch: Branch<'a>, events: impl IntoIterator<Item = Event>) {
        events.into_iter().for_each(|event| self.record(&mut branch, event));
        self.pending.push(branch);
    }

    fn step(&mut self, mut branch: Branch<'a>, step: &'a Step) -> Result<(), Stop> {
        let Walk { model, purpose, budget, .. } = self.walk;
        match step {
            Step::Assign(source, updates) => {
                assign(updates, &mut branch.state);
                if updates.iter().all(|update| branch.state[update.slot].value.is_finite()) {
                    let jump = Event::Jumps(Some(source.clone()), branch.state.clone());
                    self.offer(branch, [jump]);
                }
            }
            Step::Pick(slots, conditions) => {
                for _ in 0..PICKS {
                    let (mut picked, random) = (branch.clone(), &mut *self.walk.random);
                    let mut sampler = Sampler { model, conditions, slots, purpose, random, budget };
                    sampler.sample(&mut picked.state)?;
                    let picks = slots.iter().map(|&slot| Event::Picks(slot, picked.state[slot]));
                    let events: Vec<_> =
                        picks.chain([Event::Jumps(None, picked.state.clone())]).collect();
                    self.offer(picked, events);
                }
            }
            Step::Test(condition) => {
                self.pending
                    .extend(model.holds(condition, &branch.state, purpose).then_some(branch));
            }
            Step::Breach(condition, claim) => {
                if model.holds_clearly(condition, &branch.state) {
                    self.offer(branch, [Event::Breaks(claim.clone())]);
                }
            }
            Step::Evolve(system) => self.evolve(&branch, system)?,
            Step::Sequence(steps) => {
                branch.tasks.extend(steps.iter().rev().map(Task::Do));
                self.pending.push(branch);
            }
            Step::Choice(ways) => {
                let mut ways: Vec<_> = ways.iter().collect();
                shuffle(&mut ways, self.walk.random);
                for way in ways {
                    let mut taken = branch.clone();
                    taken.tasks.push(Task::Do(&way.step));
                    self.offer(taken, way.source.clone().map(Event::Takes));
                }
            }
            Step::Loop(body) => {
                self.record(&mut branch, Event::Enters);
                self.iterate(branch, body, 0);
            }
            // One way in which the opponent plays shows nothing about the others.
            Step::Opposed(_) if purpose == Purpose::Evidence => {}
            Step::Opposed(game) => self.step(branch, game)?,
        }
        Ok(())
    }

    /// A picture stays in a loop as long as it can, and evidence leaves it as soon as it can.
    fn iterate(&mut self, branch: Branch<'a>, body: &'a Step, round: usize) {
        let Walk { model, purpose, rounds, .. } = self.walk;
        let is_doubtful = |index| {
            let difference = model.difference(index, &branch.state);
            difference.value.is_finite() && purpose.sign(difference).is_none()
        };
        let is_extreme = |number: &Rough| {
            let is_usual = number.value == 0.0 || USUAL_SIZES.contains(&number.value.abs());
            purpose == Purpose::Evidence && round > 0 && !is_usual
        };
        // A value that converges would soon count as having arrived, and an extreme one is lost in a sum.
        if (0..model.differences.len()).any(is_doubtful) || branch.state.iter().any(is_extreme) {
            return;
        }
        if self.walk.is_dive && round == rounds {
            self.pending.clear();
        }
        let mut again = branch.clone();
        self.offer(branch, [Event::Stops]);
        if round < rounds {
            again.tasks.extend([Task::Iterate(body, round + 1), Task::Do(body)]);
            self.offer(again, [Event::Repeats]);
            if purpose == Purpose::Evidence {
                let count = self.pending.len();
                self.pending.swap(count - 2, count - 1);
            }
        }
    }

    fn evolve(&mut self, branch: &Branch<'a>, system: &'a System) -> Result<(), Stop> {
        let Walk { model, purpose, horizon, budget, .. } = self.walk;
        let horizon = if purpose == Purpose::Picture { horizon - branch.time } else { horizon };
        let moments = Flow { model, system, horizon, purpose, budget }.moments(&branch.state)?;
        let moments: Rc<[Moment]> = moments.into();
        for stop in self.stops(&moments, branch.tasks.is_empty()).into_iter().rev() {
            let state = moments[stop].state.iter().map(|number| number.settled()).collect();
            let later = Branch { state, time: branch.time + moments[stop].time, ..branch.clone() };
            self.offer(later, [Event::Evolves(system.source.clone(), moments.clone(), stop)]);
        }
        Ok(())
    }

    /// The moments to stop at, in the order in which to try them.
    fn stops(&mut self, moments: &[Moment], is_last: bool) -> Vec<usize> {
        let Walk { model, purpose, breaches, is_eager, .. } = self.walk;
        let Some(end) = moments.len().checked_sub(1) else { return vec![] };
        let random = &mut *self.walk.random;
        let mut others: Vec<usize> = (0..end).filter(|&at| moments[at].is_event).collect();
        shuffle(&mut others, random);
        others.truncate(2);
        let time = moments[end].time * random.unit();
        others.push(moments.partition_point(|moment| moment.time < time));
        shuffle(&mut others, random);
        let chance = if purpose == Purpose::Picture { 4 } else { 2 };
        let is_early = !is_eager && !is_last && random.below(chance) == 0;
        others.insert(usize::from(is_early), end);
        let mut stops = Vec::from_iter(breach(model, breaches, moments));
        for stop in others.into_iter().chain([0]) {
            if !stops.contains(&stop) {
                stops.push(stop);
            }
        }
        stops
    }
}

/// A moment that lies well within the first stretch where one of the conditions holds.
pub(super) fn breach(model: &Model, breaches: &[Condition], moments: &[Moment]) -> Option<usize> {
    let breaks = |at: &usize| breaches.iter().any(|c| model.holds_clearly(c, &moments[*at].state));
    let first = (0..moments.len()).find(breaks)?;
    (first..moments.len()).take_while(breaks).take(12).last()
}
