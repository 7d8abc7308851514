//! The roles of a loop's variables: modes, clocks, and quantities that are held at a set point.

use super::{Action, LoopSafety};
use crate::{Constraint, Polynomial, Rational, Signs, Var, variables_of};

impl LoopSafety {
    /// The number that `var` starts at in each initial case, if it always does.
    fn initial_values(&self, var: Var) -> Option<Vec<Rational>> {
        let value = |case: &Vec<Constraint>| {
            case.iter().filter_map(Constraint::pinned).find(|pin| pin.0 == var).map(|pin| pin.1)
        };
        self.initial_cases.iter().map(value).collect()
    }

    /// The values that the body assigns to `var`, unless it may assign any; and its rates other than 0.
    pub(super) fn changes(&self, var: Var) -> (Option<Vec<&Polynomial>>, Vec<&Polynomial>) {
        let (mut values, mut rates, mut is_any) = (Vec::new(), Vec::new(), false);
        for action in self.body.parts() {
            match action {
                Action::Assign(all) => {
                    values.extend(all.iter().filter(|a| a.0 == var).map(|a| &a.1))
                }
                Action::Any(other) => is_any |= *other == var,
                Action::Evolve(field, _) if field.evolves(var) => rates.push(&field.rates[var]),
                _ => {}
            }
        }
        ((!is_any).then_some(values), rates)
    }

    /// The variables that only ever have certain numbers as values.
    pub(super) fn modal(&self, may_read_itself: bool) -> Vec<Var> {
        let is_modal = |&var: &Var| {
            let (Some(values), rates) = self.changes(var) else { return false };
            let is_number = |p: &&Polynomial| {
                p.is_constant() || (may_read_itself && p.variables() == [var] && p.degree() == 1)
            };
            rates.is_empty() && values.iter().all(is_number) && self.initial_values(var).is_some()
        };
        self.read.iter().copied().filter(is_modal).collect()
    }

    /// The lower bound of `var`, if it is a clock.
    pub(super) fn clock(&self, var: Var) -> Option<(Var, Constraint)> {
        let (values, rates) = self.changes(var);
        let mut starts: Vec<Rational> =
            values?.into_iter().map(Polynomial::as_constant).collect::<Option<_>>()?;
        if rates.is_empty() || rates.iter().any(|rate| **rate != Polynomial::one()) {
            return None;
        }
        if self.read.contains(&var) {
            starts.extend(self.initial_values(var)?);
        }
        let polynomial = Polynomial::var(var) - Polynomial::from(starts.into_iter().min()?);
        Some((var, Constraint { polynomial, signs: Signs::NONNEGATIVE }))
    }

    pub(super) fn is_written(&self, var: Var) -> bool {
        self.changes(var) != (Some(Vec::new()), Vec::new())
    }

    /// Counts variables from symbolic set points, where that makes those rarer. Gives each with its set point.
    pub(super) fn centre(&mut self) -> Vec<(Var, Var)> {
        let mut points = variables_of(self.unsafe_cases.iter().flatten().map(|c| &c.polynomial));
        points.retain(|&point| !self.is_written(point));
        let mut vars: Vec<Var> = (0..self.dimension).filter(|&var| self.is_written(var)).collect();
        vars.retain(|var| !self.modal(true).contains(var));
        let mut shifts = Vec::new();
        // One shift may uncover another.
        for (&point, &var) in
            points.iter().flat_map(|point| vars.iter().chain(&vars).map(move |var| (point, var)))
        {
            let mut shifted = self.clone();
            shifted.shift(var, point);
            if shifted.mentions(point) < self.mentions(point)
                && shifted.modal(true) == self.modal(true)
            {
                *self = shifted;
                shifts.push((var, point));
            }
        }
        shifts
    }

    fn shift(&mut self, var: Var, point: Var) {
        let old = Polynomial::var(var) + Polynomial::var(point);
        self.each_polynomial(&mut |polynomial, target| {
            *polynomial = polynomial.substitute(var, &old);
            if target == Some(var) {
                *polynomial = &*polynomial - Polynomial::var(point);
            }
        });
    }

    /// The highest degree of a polynomial.
    pub(super) fn degree(&mut self) -> u32 {
        let mut degree = 0;
        self.each_polynomial(&mut |polynomial, _| degree = degree.max(polynomial.degree()));
        degree
    }

    fn mentions(&mut self, var: Var) -> usize {
        let mut count = 0;
        self.each_polynomial(&mut |p, _| {
            count += p.monomials().filter(|m| m.exponent(var) > 0).count()
        });
        count
    }

    /// Visits each polynomial, with the variable that it is assigned to.
    fn each_polynomial(&mut self, visit: &mut dyn FnMut(&mut Polynomial, Option<Var>)) {
        let cases = self.initial_cases.iter_mut().chain(&mut self.unsafe_cases);
        cases.flatten().for_each(|c| visit(&mut c.polynomial, None));
        let mut pending = vec![&mut self.body];
        while let Some(action) = pending.pop() {
            match action {
                Action::Test(cases) => {
                    cases.iter_mut().flatten().for_each(|c| visit(&mut c.polynomial, None))
                }
                Action::Assign(all) => {
                    all.iter_mut().for_each(|(var, value)| visit(value, Some(*var)))
                }
                Action::Any(_) => {}
                Action::Evolve(field, domain) => {
                    let bounds = domain.iter_mut().map(|c| &mut c.polynomial);
                    field
                        .rates
                        .iter_mut()
                        .chain(bounds)
                        .for_each(|polynomial| visit(polynomial, None));
                }
                Action::Sequence(parts) | Action::Choice(parts) => pending.extend(parts),
            }
        }
    }
}
