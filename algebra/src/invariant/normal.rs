//! One form for the many ways to write a problem, so that the search does not depend on which was chosen.

use std::collections::BTreeSet;

use super::judge::{BRIEFLY, Judge};
use super::units::{cofactors_of, origin, time_unit, unit};
use super::{Cut, Reason, Safety};
use crate::constraint::connected;
use crate::{Budget, Constraint, Polynomial, Rational, Signs, Stop, Var};

/// Milliseconds for choosing origins, and for choosing units.
const CHOOSING: u64 = 20;

/// A problem without idle variables and common factors, about its natural origin, in units in which its
/// coefficients are alike, and with its constraints in order.
pub(super) struct NormalForm {
    pub problem: Safety,
    /// In the order of the changes, each variable with its new value in terms of the old ones.
    changes: Vec<(Var, Polynomial)>,
    /// The positive factor by which the original rates are greater.
    pace: Polynomial,
    /// The original variables whose origin has moved, in the new ones.
    pub axes: Vec<Polynomial>,
}

impl NormalForm {
    pub(super) fn of(problem: &Safety, judge: &mut Judge, budget: &Budget) -> Result<Self, Stop> {
        let (problem, pace) = (problem.clone(), Polynomial::one());
        let mut form = NormalForm { problem, changes: Vec::new(), pace, axes: Vec::new() };
        form.problem.drop_idle_variables();
        if let Some(factor) = form.problem.positive_factor(judge, budget)? {
            form.problem.field.rates.iter_mut().for_each(|rate| *rate = rate.quotient(&factor));
            form.pace = factor;
            form.problem.drop_idle_variables();
        }
        let mut free = form.problem.field.variables();
        free.retain(|var| !form.problem.rigid.contains(var));
        // One shift may uncover another.
        for &var in free.iter().chain(&free) {
            let found = budget.within(CHOOSING, |budget| origin(&form.problem, var, budget))?;
            if let Some(origin) = found.flatten() {
                form.axes.push(Polynomial::var(var));
                form.change(var, origin, &Rational::ONE, budget)?;
            }
        }
        for _ in &free {
            let found = budget.within(CHOOSING, |budget| unit(&form.problem, &free, budget))?;
            let Some((var, unit)) = found.flatten() else { break };
            form.change(var, Polynomial::zero(), &unit, budget)?;
        }
        let speed = time_unit(&form.problem.field);
        form.problem.field.rates.iter_mut().for_each(|rate| *rate = rate.scale(&speed.recip()));
        form.pace = form.pace.scale(&speed);
        form.problem.sort();
        Ok(form)
    }

    /// Lets `var` count from `origin`, in steps of `unit`.
    fn change(
        &mut self,
        var: Var,
        origin: Polynomial,
        unit: &Rational,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let old = Polynomial::var(var).scale(unit) + &origin;
        let Safety { field, initial, domain, unsafe_cases, hints, .. } = &mut self.problem;
        field.rates[var] = field.rates[var].scale(&unit.recip());
        let constraints = initial.iter_mut().chain(domain).chain(unsafe_cases.iter_mut().flatten());
        let others = field.rates.iter_mut().chain(hints).chain(&mut self.axes);
        for polynomial in constraints.map(|c| &mut c.polynomial).chain(others) {
            *polynomial = polynomial.substitute_within(var, &old, budget)?;
        }
        self.changes.push((var, (Polynomial::var(var) - origin).scale(&unit.recip())));
        Ok(())
    }

    /// A cut of the normal form, as one of the original problem.
    pub(super) fn restore(&self, cut: &mut Cut, budget: &Budget) -> Result<(), Stop> {
        let original = |polynomial: &Polynomial| {
            let undo = |p: Polynomial, (var, value): &(Var, Polynomial)| {
                p.substitute_within(*var, value, budget)
            };
            self.changes.iter().try_rfold(polynomial.clone(), undo)
        };
        for Constraint { polynomial, .. } in &mut cut.claim {
            *polynomial = original(polynomial)?.without_content();
        }
        if let Reason::Darboux(cofactor) = &mut cut.reason {
            *cofactor = original(cofactor)? * &self.pace;
        }
        Ok(())
    }
}

impl Safety {
    /// Leaves out the variables on which neither safety nor the domain depends.
    fn drop_idle_variables(&mut self) {
        let bounded = self.domain.iter().map(|c| &c.polynomial).chain(&self.hints);
        let mut vars: BTreeSet<Var> = bounded
            .flat_map(Polynomial::variables)
            .filter(|&var| self.field.evolves(var))
            .collect();
        vars.extend(self.unsafe_cases.iter().flatten().flat_map(|c| c.polynomial.variables()));
        let facts = [&self.initial[..], &self.domain].concat();
        loop {
            let closure = self.field.closure(vars.iter().copied().collect());
            // What the oracle knows of the rigid variables may tie them to any other.
            let is_tied = self.rigid.iter().any(|var| closure.contains(var));
            let tied = self.rigid.iter().filter(|_| is_tied).copied();
            let linked = connected(&facts, closure.iter().copied().chain(tied)).1;
            if std::mem::replace(&mut vars, linked).len() == vars.len() {
                break;
            }
        }
        self.field = self.field.restricted(&vars);
        for facts in [&mut self.initial, &mut self.domain] {
            facts.retain(|c| c.polynomial.variables().iter().all(|var| vars.contains(var)));
        }
    }

    /// A positive polynomial in the parameters that divides every rate, such as `1/tau`.
    fn positive_factor(
        &self,
        judge: &mut Judge,
        budget: &Budget,
    ) -> Result<Option<Polynomial>, Stop> {
        let rates = self.field.rates.iter();
        let parts: Vec<Polynomial> =
            rates.flat_map(|rate| cofactors_of(rate, |var| self.field.evolves(var))).collect();
        if parts.iter().any(Polynomial::is_constant) {
            return Ok(None);
        }
        let Some((first, others)) = parts.split_first() else { return Ok(None) };
        let gcd = |budget: &Budget| others.iter().try_fold(first.clone(), |a, b| a.gcd(b, budget));
        let Some(common) = budget.within(CHOOSING, gcd)?.filter(|p| !p.is_constant()) else {
            return Ok(None);
        };
        for polynomial in [common.primitive(), -common.primitive()] {
            let denial = Constraint { polynomial: polynomial.clone(), signs: Signs::NONPOSITIVE };
            if judge.is_empty(&[&[denial], &self.lasting()], BRIEFLY / 4, budget)? {
                return Ok(Some(polynomial));
            }
        }
        Ok(None)
    }

    fn sort(&mut self) {
        let key = |c: &Constraint| (c.polynomial.clone(), c.signs.members().collect::<Vec<_>>());
        for constraints in
            [&mut self.initial, &mut self.domain].into_iter().chain(&mut self.unsafe_cases)
        {
            constraints.sort_by_cached_key(key);
            constraints.dedup();
        }
        self.unsafe_cases.sort_by_cached_key(|case| case.iter().map(key).collect::<Vec<_>>());
    }
}
