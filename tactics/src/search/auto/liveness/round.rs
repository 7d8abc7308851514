//! A Lyapunov function for a loop whose round is an affine map, as that of a sampled linear controller is. It is
//! only a guess, so the round is read loosely: the first branch of each choice, and each ODE for as long as it may run.

use crate::Context;
use crate::error::Result;
use crate::ode::induction::signed;
use crate::ode::signs::signs_of;
use crate::ode::solve::some_solution;
use crate::search::edges::edge;
use crate::search::ode::lyapunov::{MAX_VARIABLES, Quadratic, equilibrium};
use crate::syntax::Valuation;
use dlproof_algebra::{Polynomial, Rational};
use dlproof_kernel::{Binding, Bindings, Ode, Program, ProgramKind, Term, Var};

/// The map's coefficients are taken to be the simplest fractions that are this near.
const TOLERANCE: f64 = 1e-9;

/// A round whose values grow beyond this many nodes is given up.
const MAX_SIZE: usize = 5_000;

/// A quadratic function of `state` that each round of `body` lowers, away from its fixed point.
pub(super) fn falling_quadratic(
    cx: &Context,
    body: &Program,
    state: &[Var],
) -> Result<Option<Term>> {
    if !(2..=MAX_VARIABLES).contains(&state.len()) {
        return Ok(None);
    }
    let mut round = Round { cx, time: Var::new("round.time"), values: vec![] };
    if !round.run(body)? {
        return Ok(None);
    }
    let mut steps = Vec::new();
    for (index, var) in state.iter().enumerate() {
        let Some(next) = affine(&round.value(&var.into())?, state) else { return Ok(None) };
        steps.push(next - Polynomial::var(index));
    }
    let Some(rest) = equilibrium(&steps, &cx.budget)? else { return Ok(None) };
    let moved = |var: usize| Polynomial::var(var) + steps[var].filter(|it| !it.is_one());
    let change = |i, j| moved(i) * moved(j) - Polynomial::var(i) * Polynomial::var(j);
    Ok(Quadratic::falling(state.len(), change, &cx.budget)?
        .map(|it| it.rounded().term(state, &rest)))
}

/// The affine function that agrees with `term` at the origin and at the unit vectors.
fn affine(term: &Term, state: &[Var]) -> Option<Polynomial> {
    let at = |unit: Option<&Var>| {
        let value = |part: &Term| {
            let var = state.iter().find(|var| Term::from(*var) == *part)?;
            Some(f64::from(u8::from(Some(var) == unit)))
        };
        Valuation(&value).value(term)
    };
    let mut sum = Polynomial::constant(Rational::approximate(at(None), TOLERANCE)?);
    for (index, var) in state.iter().enumerate() {
        let slope = Rational::approximate(at(Some(var)) - at(None), TOLERANCE)?;
        sum += Polynomial::var(index).scale(&slope);
    }
    Some(sum)
}

/// The values so far, in terms of those before the round.
struct Round<'a> {
    cx: &'a Context,
    time: Var,
    values: Vec<Binding>,
}

impl Round<'_> {
    fn value(&self, term: &Term) -> Result<Term> {
        Ok(Bindings::new(self.values.clone())
            .map_or(Ok(term.clone()), |it| term.substitute(&it))?)
    }

    /// Tells whether the program could be followed.
    fn run(&mut self, program: &Program) -> Result<bool> {
        self.cx.budget.spend(10)?;
        Ok(match program.kind() {
            ProgramKind::Assign(assigned) => self.assign(assigned)?,
            ProgramKind::Test(_) => true,
            ProgramKind::Sequence(first, rest) => self.run(first)? && self.run(rest)?,
            ProgramKind::Choice(first, _) => self.run(first)?,
            ProgramKind::Ode(ode) => self.evolve(ode)?,
            _ => false,
        })
    }

    fn assign(&mut self, assigned: &[Binding]) -> Result<bool> {
        let values = assigned.iter().map(|it| Ok(Binding::new(&it.var, self.value(&it.term)?)));
        let values = values.collect::<Result<Vec<_>>>()?;
        self.values.retain(|old| assigned.iter().all(|it| it.var != old.var));
        self.values.extend(values);
        Ok(self.values.iter().all(|it| it.term.size() <= MAX_SIZE))
    }

    fn evolve(&mut self, ode: &Ode) -> Result<bool> {
        let Some(solution) = some_solution(self.cx, &ode.equations, &self.time)? else {
            return Ok(false);
        };
        let flow = Bindings::new(
            ode.equations.iter().zip(solution).map(|(it, value)| Binding::new(&it.var, value)),
        )?;
        for e in signs_of(&ode.domain).iter().filter_map(signed) {
            if let Some(end) = edge(self.cx, &self.value(&e.substitute(&flow)?)?, &self.time)?
                && end.value.free().is_empty()
            {
                let end = Bindings::one(&self.time, end.value);
                let ended =
                    flow.iter().map(|it| Ok(Binding::new(&it.var, it.term.substitute(&end)?)));
                return self.assign(&ended.collect::<Result<Vec<_>>>()?);
            }
        }
        Ok(false)
    }
}
