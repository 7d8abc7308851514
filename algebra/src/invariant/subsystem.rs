//! The part of a problem on which some unsafe states depend.

use std::collections::BTreeSet;

use super::VectorField;
use super::knowledge::Knowledge;
use crate::{Budget, Constraint, Signs, Stop, Var};

/// A problem with one unsafe case, projected on variables that depend on no others.
#[derive(Clone, PartialEq)]
pub(super) struct Subsystem {
    pub vars: Vec<Var>,
    pub field: VectorField,
    pub initial: Vec<Constraint>,
    pub domain: Vec<Constraint>,
    pub target: Vec<Constraint>,
}

/// Which states are to be shown unreachable.
#[derive(Clone, Copy)]
pub(super) enum Aim {
    /// The open unsafe cases.
    Unsafe,
    /// Where the flow may enter an unsafe inequality. Without them, its negation is a barrier.
    Entry,
}

impl Knowledge<'_, '_> {
    /// The subsystems in which something that is aimed at might be excluded.
    pub(super) fn subsystems(&self, aim: Aim, budget: &Budget) -> Result<Vec<Subsystem>, Stop> {
        let entry = |Constraint { polynomial, signs }: &Constraint| {
            let rate = self.field.derivative(polynomial);
            (signs.is_one_sided() && *signs != Signs::ZERO && !rate.is_constant()).then(|| {
                vec![
                    Constraint { polynomial: polynomial.clone(), signs: Signs::ZERO },
                    Constraint { polynomial: rate, signs: *signs | Signs::ZERO },
                ]
            })
        };
        let cases = match aim {
            Aim::Unsafe => self.open.clone(),
            Aim::Entry => {
                let constraints = || self.open.iter().flatten();
                constraints()
                    .try_for_each(|c| budget.spend(self.field.derivative_cost(&c.polynomial)))?;
                constraints().filter_map(entry).collect()
            }
        };
        let size: u64 =
            self.initial.iter().chain(&self.domain).map(|c| 8 * c.polynomial.cost()).sum();
        budget.spend((1 + size) * cases.len() as u64)?;
        Ok(cases.iter().flat_map(|case| self.subsystems_of(case)).collect())
    }

    fn subsystems_of(&self, case: &[Constraint]) -> Vec<Subsystem> {
        let closure = |constraints: &[Constraint]| {
            self.field.closure(constraints.iter().flat_map(|c| c.polynomial.variables()).collect())
        };
        let mut sets: Vec<BTreeSet<Var>> = case.chunks(1).chain([case]).map(closure).collect();
        // Other variables matter too if the start or the domain ties them to these.
        let mut linked = closure(case);
        let is_link = |c: &&Constraint, vars: &BTreeSet<Var>| {
            let own = c.polynomial.variables();
            own.iter().any(|var| vars.contains(var)) && !own.iter().all(|var| vars.contains(var))
        };
        while let Some(link) = self.initial.iter().chain(&self.domain).find(|c| is_link(c, &linked))
        {
            linked.extend(self.field.closure(link.polynomial.variables()));
        }
        sets.push(linked.clone());
        // The domain may bound the duration through a clock.
        let limited = self.domain.iter().flat_map(|c| c.polynomial.variables());
        let is_clock =
            |&var: &Var| self.field.evolves(var) && !self.field.moves(&self.field.rates[var]);
        linked.extend(self.field.closure(limited.filter(is_clock).collect()));
        sets.push(linked);
        sets.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        sets.dedup();
        let project = |vars: BTreeSet<Var>| {
            let inside = |constraints: &[Constraint]| {
                let is_inside =
                    |c: &&Constraint| c.polynomial.variables().iter().all(|var| vars.contains(var));
                constraints.iter().filter(is_inside).cloned().collect::<Vec<_>>()
            };
            Subsystem {
                field: self.field.restricted(&vars),
                initial: inside(&self.initial),
                domain: inside(&self.domain),
                target: inside(case),
                vars: vars.into_iter().collect(),
            }
        };
        sets.into_iter().map(project).filter(|part| !part.field.states().is_empty()).collect()
    }
}
