//! Numerical runs of an automaton.

use super::automaton::{Automaton, Edge, Kind, START};
use crate::dense::largest;
use crate::float::{FloatPolynomial, FloatRegion};
use crate::{Budget, Constraint, Integrator, Progress, Random, Stop};

/// The most steps of one flow, and the error of each.
const MAX_STEPS: usize = 50;
const TOLERANCE: f64 = 1e-6;
/// A run ends when it has grown by this factor.
const GROWTH: f64 = 1e6;
/// Of the states of one flow, so few enter the next.
const MAX_HANDOVERS: usize = 4;
/// The runs of a survey from each initial case, and their rounds.
const RUNS: usize = 4;
const ROUNDS: usize = 120;
/// Milliseconds after which one of them is cut off.
const RUN_WORK: u64 = 4;

/// Values of all variables, the chosen ones included.
pub(super) type State = Vec<f64>;

/// The end of a round.
pub(super) struct Arrival {
    /// The last edge.
    pub edge: usize,
    pub state: State,
}

struct Jump {
    /// The parts of the guard without a chosen variable, and with one.
    test: FloatRegion,
    choice: FloatRegion,
    update: Vec<FloatPolynomial>,
}

struct Flow {
    rates: Vec<FloatPolynomial>,
    domain: FloatRegion,
    /// Where one of these changes sign, the flow must or may end.
    events: Vec<FloatPolynomial>,
}

/// An automaton in floating point.
pub(super) struct Runner {
    jumps: Vec<Jump>,
    flows: Vec<Option<Flow>>,
}

/// What some random runs have met.
pub(super) struct Survey {
    pub starts: Vec<State>,
    pub arrivals: Vec<Arrival>,
}

impl Runner {
    pub(super) fn new(automaton: &Automaton) -> Runner {
        let Automaton { dimension, width, places, edges, .. } = automaton;
        let is_test = |c: &Constraint| c.polynomial.variables().iter().all(|var| var < dimension);
        let jump = |edge: &Edge| {
            let (test, choice): (Vec<_>, Vec<_>) = edge.guard.iter().cloned().partition(is_test);
            Jump {
                test: FloatRegion::unbounded(&test, *width),
                choice: FloatRegion::new(&choice, *width),
                update: edge.update.iter().map(FloatPolynomial::new).collect(),
            }
        };
        let flow = |place: usize| {
            let Kind::Flow(_, field) = &places[place].kind else { return None };
            let guards = automaton.leaving(place).flat_map(|edge| &edges[edge].guard);
            let mut events: Vec<_> =
                guards.filter(|c| is_test(c)).map(|c| c.polynomial.primitive()).collect();
            events.retain(|event| field.moves(event));
            events.sort();
            events.dedup();
            Some(Flow {
                rates: field.rates.iter().map(FloatPolynomial::new).collect(),
                domain: FloatRegion::unbounded(&places[place].facts, *width),
                events: events.iter().map(FloatPolynomial::new).collect(),
            })
        };
        Runner {
            jumps: edges.iter().map(jump).collect(),
            flows: (0..places.len()).map(flow).collect(),
        }
    }

    /// Adds the ends of the rounds that take `edge` from a state in its guard. The longest come last.
    pub(super) fn follow(
        &self,
        automaton: &Automaton,
        (edge, before): (usize, &[f64]),
        random: &mut Random,
        arrivals: &mut Vec<Arrival>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let (update, to) = (&self.jumps[edge].update, automaton.edges[edge].to);
        budget.spend(2 + update.iter().map(FloatPolynomial::cost).sum::<u64>() / 2)?;
        let mut state = before.to_vec();
        state.iter_mut().zip(update).for_each(|(value, new)| *value = new.at(before).sum);
        let Some(flow) = &self.flows[to] else {
            arrivals.push(Arrival { edge, state });
            return Ok(());
        };
        let states = flow.run(state, budget)?;
        for (index, state) in states.iter().enumerate() {
            let is_handed_over =
                (states.len() - 1 - index) % states.len().div_ceil(MAX_HANDOVERS) == 0;
            for next in automaton.leaving(to) {
                if (is_handed_over || self.flows[automaton.edges[next].to].is_none())
                    && let Some(state) =
                        self.choose(automaton, (next, state), true, random, budget)?
                {
                    self.follow(automaton, (next, &state), random, arrivals, budget)?;
                }
            }
        }
        Ok(())
    }

    /// The state with choices that let it take `edge`: new ones, or ones near those that it has.
    fn choose(
        &self,
        automaton: &Automaton,
        (edge, state): (usize, &[f64]),
        is_new: bool,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Option<State>, Stop> {
        let (Jump { test, choice, .. }, fixed) = (&self.jumps[edge], automaton.dimension);
        budget.spend(1 + test.cost() / 2)?;
        if !test.may_contain(state) {
            return Ok(None);
        }
        let mut state = state.to_vec();
        if is_new {
            state[fixed..].copy_from_slice(&choice.draw(1.0, random)[fixed..]);
        }
        choice.project_rest(state, fixed, budget)
    }

    /// Some long runs, unless one of them is clearly unsafe.
    pub(super) fn survey(
        &self,
        automaton: &Automaton,
        budget: &Budget,
    ) -> Result<Option<Survey>, Stop> {
        let (mut survey, mut random) =
            (Survey { starts: Vec::new(), arrivals: Vec::new() }, Random::new(0));
        for edge in automaton.leaving(START) {
            let initial = FloatRegion::new(&automaton.edges[edge].guard, automaton.width);
            for start in initial.points(RUNS, 6 * RUNS, budget)? {
                let arrivals = &mut survey.arrivals;
                budget.within(RUN_WORK, |budget| {
                    self.wander(
                        automaton,
                        (automaton.edges[edge].to, &start),
                        &mut random,
                        arrivals,
                        budget,
                    )
                })?;
                survey.starts.push(start);
            }
        }
        for head in automaton.heads() {
            let here = survey.arrivals.iter().filter(|it| automaton.edges[it.edge].to == head);
            for case in automaton.unsafe_cases(head) {
                let region = FloatRegion::unbounded(case, automaton.width);
                if here.clone().any(|it| region.is_entered_by(std::slice::from_ref(&it.state))) {
                    return Ok(None);
                }
            }
        }
        Ok(Some(survey))
    }

    /// One run, which mostly repeats its choices, since that takes a system further than noise does.
    fn wander(
        &self,
        automaton: &Automaton,
        (mut head, start): (usize, &[f64]),
        random: &mut Random,
        seen: &mut Vec<Arrival>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut state = start.to_vec();
        for round in 0..ROUNDS {
            let mut edges: Vec<usize> = automaton.leaving(head).collect();
            let (first, is_new) = (random.below(edges.len()), round == 0 || random.below(8) == 0);
            edges.rotate_left(first);
            let mut arrivals = Vec::new();
            for edge in edges {
                if arrivals.is_empty()
                    && let Some(before) =
                        self.choose(automaton, (edge, &state), is_new, random, budget)?
                {
                    self.follow(automaton, (edge, &before), random, &mut arrivals, budget)?;
                    // Only a new draw replaces the choices.
                    let chosen = automaton.dimension..;
                    arrivals.iter_mut().for_each(|it| {
                        it.state[chosen.clone()].copy_from_slice(&before[chosen.clone()])
                    });
                }
            }
            arrivals.retain(|it| largest(&it.state) < GROWTH * (1.0 + largest(start)));
            let Some(last) = arrivals.len().checked_sub(1) else { continue };
            let arrival =
                arrivals.swap_remove(if random.below(3) == 0 { random.below(last) } else { last });
            (head, state) = (automaton.edges[arrival.edge].to, arrival.state.clone());
            seen.push(arrival);
        }
        Ok(())
    }
}

impl Flow {
    /// The start, the state after each step, and the states at the events in between.
    fn run(&self, start: State, budget: &Budget) -> Result<Vec<State>, Stop> {
        let rates = |state: &[f64], rates: &mut [f64]| {
            rates.iter_mut().zip(&self.rates).for_each(|(rate, own)| *rate = own.at(state).sum);
        };
        let cost =
            3 * self.rates.iter().map(FloatPolynomial::cost).sum::<u64>() + self.domain.cost();
        let bound = GROWTH * (1.0 + largest(&start));
        let (mut integrator, mut states) =
            (Integrator::new(rates, start.clone(), TOLERANCE), vec![start]);
        for _ in 0..MAX_STEPS {
            budget.spend(cost)?;
            let (before, old) = (integrator.time(), integrator.state().to_vec());
            if integrator.step(f64::INFINITY, budget)? == Progress::Ended || largest(&old) > bound {
                break;
            }
            let mut times = vec![integrator.time()];
            for event in &self.events {
                let side = event.at(&old).sum;
                if side * event.at(integrator.state()).sum < 0.0 {
                    budget.spend(60)?;
                    let (mut early, mut late) = (before, integrator.time());
                    for _ in 0..50 {
                        let middle = 0.5 * (early + late);
                        let is_past = side * event.at(&integrator.state_at(middle)).sum < 0.0;
                        *(if is_past { &mut late } else { &mut early }) = middle;
                    }
                    times.push(early);
                }
            }
            times.sort_by(f64::total_cmp);
            for state in times.into_iter().map(|time| integrator.state_at(time)) {
                if !self.domain.may_contain(&state) {
                    return Ok(states);
                }
                states.push(state);
            }
        }
        Ok(states)
    }
}
