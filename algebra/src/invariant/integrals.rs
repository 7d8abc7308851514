//! Cuts from Darboux polynomials: their signs, and levels of the first integrals that they form.

use super::barrier::Setting;
use super::judge::BRIEFLY;
use super::knowledge::solve;
use super::planner::{News, Planner};
use super::pool::Origin;
use super::span::{Mapped, Span};
use super::subsystem::{Aim, Subsystem};
use super::{Darboux, VectorField};
use crate::{Budget, Constraint, Polynomial, Stop};

/// How many first integrals of the undamped field are tried.
const MAX_ENERGIES: usize = 4;
/// Milliseconds for finding a barrier in one space of Darboux polynomials.
const SEPARATING: u64 = 100;

impl Planner<'_, '_> {
    pub(super) fn darboux(
        &mut self,
        part: &Subsystem,
        degree: u32,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let field = &part.field;
        if let (1, &[x, y]) = (degree, &field.states()[..]) {
            // Invariant lines divide the curvature of the flow.
            let (u, v) = (&field.rates[x], &field.rates[y]);
            budget.spend(field.derivative_cost(u).saturating_add(field.derivative_cost(v)))?;
            let curvature = u.mul_within(&field.derivative(v), budget)?
                - v.mul_within(&field.derivative(u), budget)?;
            self.offer_darboux_factors(&curvature, field, budget)?;
        }
        let mut spaces = field.darboux(degree, &self.darboux_of(part), budget)?;
        for space in &spaces {
            for member in &space.basis {
                self.offer_darboux_factors(member, field, budget)?;
            }
            for lifted in lift_initial(part, space, budget)? {
                self.pool.offer(&lifted, Origin::Guess, &self.known, budget)?;
            }
        }
        // What is conserved without friction may only fall with it.
        let undamped = field.undamped();
        if degree.is_multiple_of(2) && undamped != *field && !undamped.states().is_empty() {
            let energies = |budget: &Budget| {
                lift_initial(
                    part,
                    &undamped.with_cofactor(&Polynomial::zero(), degree, budget)?,
                    budget,
                )
            };
            for energy in
                budget.within(BRIEFLY / 2, energies)?.into_iter().flatten().take(MAX_ENERGIES)
            {
                self.pool.offer(&energy, Origin::Guess, &self.known, budget)?;
            }
        }
        if self.settle(News::Candidates, budget)? {
            return Ok(());
        }
        spaces.extend(field.darboux_products(&self.darboux_of(part), budget)?);
        spaces.retain(|space| space.basis.len() > 1);
        let mut renewed = self.known.subsystems(Aim::Unsafe, budget)?.into_iter();
        let renewed = renewed.find(|new| new.vars == part.vars && new.target == part.target);
        let part = renewed.as_ref().unwrap_or(part);
        if !spaces.is_empty()
            && let Some(mut setting) = Setting::new(part, &self.known.starts, budget)?
        {
            for space in &spaces {
                let found =
                    budget.within(SEPARATING, |budget| setting.separating_member(space, budget))?;
                if self.adopt(found.flatten(), budget)? {
                    break;
                }
            }
        }
        Ok(())
    }

    pub(super) fn darboux_of(&self, part: &Subsystem) -> Vec<Polynomial> {
        let is_inside = |p: &&Polynomial| p.variables().iter().all(|var| part.vars.contains(var));
        self.pool.darboux.iter().filter(is_inside).cloned().collect()
    }

    fn offer_darboux_factors(
        &mut self,
        polynomial: &Polynomial,
        field: &VectorField,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let factored = budget.within(BRIEFLY, |budget| polynomial.factor(budget))?;
        for (factor, _) in factored.into_iter().flat_map(|factored| factored.factors) {
            if field.cofactor(&factor).is_some() {
                self.pool.offer(&factor, Origin::Guess, &self.known, budget)?;
            }
        }
        Ok(())
    }
}

/// The members of a space that equal 0 or an initial constraint's polynomial at the start, where
/// first integrals may be shifted by any polynomial in the parameters.
fn lift_initial(
    part: &Subsystem,
    space: &Darboux,
    budget: &Budget,
) -> Result<Vec<Polynomial>, Stop> {
    let field = &part.field;
    let (mut initial, mut images) = (part.initial.clone(), space.basis.clone());
    while let Some((var, value)) = initial.iter().find_map(|c| solve(c, |var| field.evolves(var))) {
        for polynomial in initial.iter_mut().map(|c| &mut c.polynomial).chain(&mut images) {
            *polynomial = polynomial.substitute_within(var, &value, budget)?;
        }
    }
    let shift = |p: &Polynomial| {
        p.filter(|m| space.cofactor.is_zero() && m.powers().all(|power| !field.evolves(power.0)))
    };
    let (mut span, mut lifted) = (Span::default(), Vec::new());
    for (member, image) in space.basis.iter().zip(images) {
        let shift = shift(&image);
        lifted
            .extend(span.insert(Mapped { source: member - &shift, image: image - shift }, budget)?);
    }
    for Constraint { polynomial, .. } in initial {
        let shift = shift(&polynomial);
        let rest = span.reduce(Mapped { image: polynomial - &shift, source: -shift }, budget)?;
        lifted.extend(rest.image.is_zero().then_some(rest.source));
    }
    Ok(lifted)
}
