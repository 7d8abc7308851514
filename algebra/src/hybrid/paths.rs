//! Building the automaton of a loop, by running its body on symbols.

use std::collections::BTreeSet;

use super::automaton::{Automaton, Edge, Kind, Place, START};
use super::{Action, LoopSafety};
use crate::constraint::connected;
use crate::float::FloatRegion;
use crate::invariant::solve;
use crate::{Budget, Constraint, Monomial, Polynomial, Rational, Signs, Stop, Var, VectorField};

const MAX_PLACES: usize = 48;
const MAX_EDGES: usize = 200;
/// A flow is taken as solved if its Taylor series ends before this order.
const MAX_ORDER: u32 = 5;

struct Builder<'a> {
    problem: &'a LoopSafety,
    /// The actions that choose a value or a duration, each of which has a variable for it.
    choices: Vec<&'a Action>,
    /// The variables whose values make up a mode.
    modal: Vec<Var>,
    /// What holds at every place.
    facts: Vec<Constraint>,
    automaton: Automaton,
    /// For each place, the actions that follow it, last first.
    sequels: Vec<Vec<&'a Action>>,
    budget: &'a Budget,
}

impl Automaton {
    /// The automaton, unless it is too large.
    pub(super) fn of(problem: &LoopSafety, budget: &Budget) -> Result<Option<Automaton>, Stop> {
        // `on := 1 - on` switches modes, but `n := n + 1` would make endless ones.
        let (generous, strict) = (problem.modal(true), problem.modal(false));
        match Builder::new(problem, generous.clone(), budget).build()? {
            None if generous != strict => Builder::new(problem, strict, budget).build(),
            built => Ok(built),
        }
    }
}

/// A conjunction with new values for its variables and without what is then true, unless it is false.
fn instance(constraints: &[Constraint], values: &[Polynomial]) -> Option<Vec<Constraint>> {
    let value = |var: Var| values.get(var).cloned().unwrap_or_else(|| Polynomial::var(var));
    let mut all = Vec::new();
    for Constraint { polynomial, signs } in constraints {
        let constraint = Constraint { polynomial: polynomial.compose(value), signs: *signs };
        if constraint.is_absurd() {
            return None;
        }
        if !constraint.polynomial.is_constant() && !all.contains(&constraint) {
            all.push(constraint);
        }
    }
    Some(all)
}

/// The value of each variable after the time `time`, if these are polynomials.
fn solution(
    field: &VectorField,
    time: Var,
    budget: &Budget,
) -> Result<Option<Vec<Polynomial>>, Stop> {
    let mut values = Vec::new();
    for var in 0..field.rates.len() {
        let (mut sum, mut term) = (Polynomial::zero(), Polynomial::var(var));
        for order in 0..MAX_ORDER {
            budget.spend(field.derivative_cost(&term))?;
            sum += term.mul_term(&Monomial::power(time, order), &Rational::ONE);
            term = field.derivative(&term).scale(&Rational::new(1, i64::from(order) + 1));
        }
        if !term.is_zero() {
            return Ok(None);
        }
        values.push(sum);
    }
    Ok(Some(values))
}

impl<'a> Builder<'a> {
    fn new(problem: &'a LoopSafety, modal: Vec<Var>, budget: &'a Budget) -> Self {
        let mut choices = problem.body.parts();
        choices.retain(|action| matches!(action, Action::Any(_) | Action::Evolve(..)));
        let vars = 0..problem.dimension;
        let written: BTreeSet<Var> = vars.clone().filter(|&var| problem.is_written(var)).collect();
        let mut facts = problem.initial_cases.first().cloned().unwrap_or_default();
        facts.retain(|fact| {
            fact.polynomial.variables().iter().all(|var| !written.contains(var))
                && problem.initial_cases.iter().all(|case| case.contains(fact))
        });
        let automaton = Automaton {
            dimension: problem.dimension,
            width: problem.dimension + choices.len(),
            places: vec![Place { kind: Kind::Start, values: Vec::new(), facts: Vec::new() }],
            edges: Vec::new(),
            written,
            clocks: vars.filter_map(|var| problem.clock(var)).collect(),
        };
        Builder { problem, choices, modal, facts, automaton, sequels: vec![Vec::new()], budget }
    }

    fn build(mut self) -> Result<Option<Automaton>, Stop> {
        for case in &self.problem.initial_cases {
            let mut pins: Vec<_> = case.iter().filter_map(Constraint::pinned).collect();
            pins.retain(|pin| self.modal.contains(&pin.0));
            let mut path = self.path_from(START);
            path.update = self.identity(&pins);
            path.guard = case.clone();
            self.end_round(path)?;
        }
        for place in 1.. {
            let Some(sequel) = self.sequels.get(place).cloned() else { break };
            let mut pending = vec![(self.path_from(place), sequel)];
            while let Some((path, sequel)) = pending.pop() {
                self.step(path, sequel, &mut pending)?;
                if self.automaton.places.len() > MAX_PLACES
                    || self.automaton.edges.len() > MAX_EDGES
                {
                    return Ok(None);
                }
            }
        }
        Ok(Some(self.automaton))
    }

    /// Each variable itself, or its value.
    fn identity(&self, values: &[(Var, Rational)]) -> Vec<Polynomial> {
        let mut all: Vec<_> = (0..self.problem.dimension).map(Polynomial::var).collect();
        values.iter().for_each(|(var, value)| all[*var] = value.clone().into());
        all
    }

    fn path_from(&self, from: usize) -> Edge {
        let Place { kind, values, facts } = &self.automaton.places[from];
        let field = if let Kind::Flow(_, field) = kind { Some(field.clone()) } else { None };
        let (guard, update) = (facts.clone(), self.identity(values));
        Edge { from, to: from, guard, update, duration: Polynomial::zero(), field }
    }

    /// Takes a path through the next action.
    fn step(
        &mut self,
        mut path: Edge,
        mut sequel: Vec<&'a Action>,
        pending: &mut Vec<(Edge, Vec<&'a Action>)>,
    ) -> Result<(), Stop> {
        let size: u64 = path.update.iter().map(Polynomial::cost).sum();
        self.budget.spend(20 + size.saturating_mul(size))?;
        let Some(action) = sequel.pop() else { return self.end_round(path) };
        let number = self.choices.iter().position(|other| std::ptr::eq(*other, action));
        let chosen = self.problem.dimension + number.unwrap_or(0);
        match action {
            Action::Sequence(parts) => sequel.extend(parts.iter().rev()),
            Action::Choice(ways) => {
                pending
                    .extend(ways.iter().map(|way| (path.clone(), [&sequel[..], &[way]].concat())));
                return Ok(());
            }
            Action::Test(cases) => {
                let mut cases: Vec<_> =
                    cases.iter().filter_map(|case| instance(case, &path.update)).collect();
                if cases.iter().any(Vec::is_empty) {
                    cases = vec![Vec::new()];
                }
                let tested =
                    |case| Edge { guard: [path.guard.clone(), case].concat(), ..path.clone() };
                pending.extend(cases.into_iter().map(|case| (tested(case), sequel.clone())));
                return Ok(());
            }
            Action::Any(var) => path.update[*var] = Polynomial::var(chosen),
            Action::Assign(all) => {
                let old = path.update.clone();
                all.iter()
                    .for_each(|(var, value)| path.update[*var] = value.compose(|v| old[v].clone()));
            }
            Action::Evolve(field, domain) => {
                let Some(at_first) = instance(domain, &path.update) else { return Ok(()) };
                path.guard.extend(at_first);
                let Some(solution) = solution(field, chosen, self.budget)? else {
                    return self.enter_flow(path, (chosen, field, domain), sequel);
                };
                let old = |var: Var| {
                    path.update.get(var).cloned().unwrap_or_else(|| Polynomial::var(var))
                };
                path.update = solution.iter().map(|value| value.compose(old)).collect();
                path.guard.push(Constraint {
                    polynomial: Polynomial::var(chosen),
                    signs: Signs::NONNEGATIVE,
                });
                path.guard.extend(instance(domain, &path.update).unwrap_or_default());
                path.duration += Polynomial::var(chosen);
                path.field = Some(field.clone());
            }
        }
        pending.push((path, sequel));
        Ok(())
    }

    fn end_round(&mut self, path: Edge) -> Result<(), Stop> {
        let Some(path) = self.settled(path)? else { return Ok(()) };
        let value = |&var: &Var| Some((var, path.update[var].as_constant()?));
        let values: Vec<_> = self.modal.iter().filter_map(value).collect();
        let known = self.identity(&values);
        let cases = self.problem.unsafe_cases.iter().filter_map(|case| instance(case, &known));
        let kind = Kind::Head(cases.collect());
        let facts = self.facts_at(|clock| self.problem.read.contains(&clock), &known);
        self.add(path, Place { kind, values, facts }, vec![&self.problem.body]);
        Ok(())
    }

    fn facts_at(&self, has_clock: impl Fn(Var) -> bool, known: &[Polynomial]) -> Vec<Constraint> {
        let clocks = self.automaton.clocks.iter().filter(|clock| has_clock(clock.0));
        let facts: Vec<_> =
            self.facts.iter().chain(clocks.map(|clock| &clock.1)).cloned().collect();
        instance(&facts, known).unwrap_or_default()
    }

    /// Ends the path at a flow, which remembers what the path has tested of its inputs.
    fn enter_flow(
        &mut self,
        path: Edge,
        (number, field, domain): (usize, &VectorField, &[Constraint]),
        sequel: Vec<&'a Action>,
    ) -> Result<(), Stop> {
        let Some(path) = self.settled(path)? else { return Ok(()) };
        let resting = || (0..self.problem.dimension).filter(|&var| !field.evolves(var));
        let values: Vec<_> =
            resting().filter_map(|var| Some((var, path.update[var].as_constant()?))).collect();
        let known = self.identity(&values);
        let rates = field.rates.iter().map(|rate| rate.compose(|var| known[var].clone()));
        let own = VectorField { rates: rates.collect() };
        let holder = |old: Var| resting().find(|&var| path.update[var] == Polynomial::var(old));
        let renamed = |polynomial: &Polynomial| {
            let is_held = polynomial.variables().into_iter().all(|old| holder(old).is_some());
            is_held.then(|| polynomial.rename(|old| holder(old).unwrap_or(old)))
        };
        let tested = |c: &Constraint| {
            Some(Constraint { polynomial: renamed(&c.polynomial)?, signs: c.signs })
        };
        let defined = |var: Var| {
            let polynomial = &known[var] - renamed(&path.update[var])?;
            (!polynomial.is_zero()).then_some(Constraint { polynomial, signs: Signs::ZERO })
        };
        let inputs: Vec<_> =
            path.guard.iter().filter_map(tested).chain(resting().filter_map(defined)).collect();
        let mut facts = self.facts_at(|clock| field.evolves(clock), &known);
        facts.extend_from_slice(domain);
        facts.extend(connected(&inputs, own.variables()).0);
        let Some(facts) = instance(&facts, &known) else { return Ok(()) };
        self.add(path, Place { kind: Kind::Flow(number, own), values, facts }, sequel);
        Ok(())
    }

    /// The path without the choices that its equations determine, unless it seems that it cannot be taken.
    fn settled(&self, mut path: Edge) -> Result<Option<Edge>, Stop> {
        let Automaton { dimension, width, .. } = self.automaton;
        while let Some((var, value)) =
            path.guard.iter().find_map(|c| solve(c, |var| var >= dimension))
        {
            let guard = path.guard.iter_mut().map(|c| &mut c.polynomial);
            for polynomial in guard.chain(&mut path.update).chain([&mut path.duration]) {
                *polynomial = polynomial.substitute_within(var, &value, self.budget)?;
            }
        }
        let Some(guard) = instance(&path.guard, &[]) else { return Ok(None) };
        let witness = FloatRegion::new(&guard, width).witness(self.budget)?;
        Ok(witness.map(|_| Edge { guard, ..path }))
    }

    fn add(&mut self, path: Edge, place: Place, sequel: Vec<&'a Action>) {
        let Automaton { places, edges, .. } = &mut self.automaton;
        let to = places.iter().position(|other| *other == place).unwrap_or_else(|| {
            places.push(place);
            self.sequels.push(sequel);
            places.len() - 1
        });
        edges.push(Edge { to, ..path });
    }
}
