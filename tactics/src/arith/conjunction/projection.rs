//! The next step towards eliminating a variable when that needs case splits or makes the system
//! grow: virtual substitution up to degree 2, with certificates.
//!
//! A quadratic inequality gives way to linear ones: if it is convex, to its chords between the
//! bounds; if it is concave, to its tangents at the bounds and at the vertex. For one quadratic
//! that loses nothing, since its maximum is at one of these places.

use dlproof_algebra::{Budget, Polynomial, Signs, Stop, Var};

use super::elimination::{Bound, pair_count, pair_off};
use super::system::System;
use crate::arith::derivation::Fact;

/// The most facts that one elimination may make.
const MAX_PAIRS: usize = 40;

pub(super) enum Step {
    /// Decide the cases that the polynomial has these signs, and that it has not.
    Split(Polynomial, Signs),
    /// Exchange some facts for others that say the same.
    Exchange { old: Vec<Fact>, new: Vec<Fact> },
    /// Exchange the facts about a variable for consequences without it.
    Eliminate(Var, Vec<Fact>),
    /// Eliminate a variable by this quadratic equation, in cases.
    Radical(Var, Fact),
}

/// What to do about one variable.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Plan {
    /// The equation at this index brings down the degree of the other facts.
    Reduce(usize),
    /// The equation at this index is quadratic, and the other facts are linear.
    Radical(usize),
    /// No fact is more than quadratic.
    Pair,
}

impl System {
    /// The cheapest step, if any applies, with the variable that it works towards. Work on `focus`
    /// comes first, since steps for different variables can undo each other.
    pub fn next_step(
        &self,
        focus: Option<Var>,
        budget: &Budget,
    ) -> Result<Option<(Step, Option<Var>)>, Stop> {
        if let Some(split) = self.split_on_factor(budget)? {
            return Ok(Some((split, focus)));
        }
        let mut plans = Vec::new();
        for var in self.variables() {
            budget
                .spend(self.containing(var).map(|fact| 10 + 2 * fact.polynomial().cost()).sum())?;
            let bounds: Vec<_> =
                self.containing(var).map(|fact| Bound::new(fact, var, self)).collect();
            plans.extend(plan(&bounds).map(|(price, plan)| (price, var, plan, bounds)));
        }
        let urgency = |var: Var, plan: Plan, bounds: &[Bound]| match plan {
            Plan::Reduce(index) if is_algebraic(&bounds[index]) => 0,
            _ => 1 + usize::from(Some(var) != focus),
        };
        let best = plans
            .into_iter()
            .min_by_key(|(price, var, plan, bounds)| (urgency(*var, *plan, bounds), *price, *var));
        let Some((_, var, plan, mut bounds)) = best else {
            return Ok(self.split_on_sign().map(|step| (step, None)));
        };
        for (index, bound) in bounds.iter_mut().enumerate() {
            let is_enough = match plan {
                Plan::Reduce(own) | Plan::Radical(own) if own != index => continue,
                Plan::Reduce(_) => Signs::is_strict,
                Plan::Radical(_) | Plan::Pair => Signs::is_definite,
            };
            if let Some(split) = self.settle(bound, is_enough, budget)? {
                return Ok(Some((split, Some(var))));
            }
        }
        Ok(Some(match plan {
            Plan::Reduce(index) => {
                let equation = &bounds[index];
                let step = match reduce(var, equation, &bounds, budget)? {
                    Step::Exchange { new, .. }
                        if equation.degree == 1 && equation.lead.signs().is_strict() =>
                    {
                        Step::Eliminate(var, new)
                    }
                    step => step,
                };
                (step, if is_algebraic(equation) { focus } else { Some(var) })
            }
            Plan::Radical(index) => match orient(&bounds[index], var) {
                Some(step) => (step, Some(var)),
                None => (Step::Radical(var, bounds[index].fact.clone()), None),
            },
            Plan::Pair => (self.pair(var, bounds, budget)?, Some(var)),
        }))
    }

    /// A split on the sign of the variable whose lack of one hampers the most terms.
    fn split_on_sign(&self) -> Option<Step> {
        let unsigned =
            self.variables().into_iter().filter(|&var| !self.signs_of(var).is_one_sided());
        let monomials = || self.facts.iter().flat_map(|fact| fact.polynomial().monomials());
        let odd =
            |var: &Var| monomials().filter(|monomial| monomial.exponent(*var) % 2 == 1).count();
        let busiest = unsigned.filter(|var| odd(var) > 0).max_by_key(odd)?;
        Some(Step::Split(Polynomial::var(busiest), Signs::NONNEGATIVE))
    }

    fn pair(&self, var: Var, bounds: Vec<Bound>, budget: &Budget) -> Result<Step, Stop> {
        if let Some(step) = bounds.iter().find_map(|bound| orient(bound, var)) {
            return Ok(step);
        }
        if let Some(bound) = bounds.iter().find(|bound| bound.fact.signs() == Signs::NONZERO) {
            return Ok(Step::Split(bound.fact.polynomial().clone(), Signs::POSITIVE));
        }
        let (mut linear, curved): (Vec<_>, Vec<_>) =
            bounds.into_iter().partition(|bound| bound.degree == 1);
        let mut consequences = Vec::new();
        for fact in self.flatten(var, &linear, &curved, budget)? {
            if fact.polynomial().contains(var) {
                let bound = Bound::new(&fact, var, self);
                match orient(&bound, var) {
                    Some(Step::Exchange { new, .. }) => consequences.extend(new),
                    Some(split) => return Ok(split),
                    None => linear.push(bound),
                }
            } else {
                consequences.push(fact);
            }
        }
        consequences.extend(pair_off(&linear, budget)?);
        Ok(Step::Eliminate(var, consequences))
    }

    /// Consequences of the quadratic facts that are at most linear in `var`.
    pub fn flatten(
        &self,
        var: Var,
        linear: &[Bound],
        curved: &[Bound],
        budget: &Budget,
    ) -> Result<Vec<Fact>, Stop> {
        // Each of these reads `>= 0`, and so does the leading coefficient of a convex one.
        let upright = |bound: &Bound| {
            let turned = !bound.fact.signs().implies(Signs::NONNEGATIVE);
            (
                bound.fact.upright(),
                if turned { bound.lead.scaled((-1).into()) } else { bound.lead.clone() },
            )
        };
        let lines: Vec<_> = linear.iter().map(upright).collect();
        let mut curves: Vec<_> = curved.iter().map(upright).collect();
        let mirrored = curved.iter().filter(|bound| bound.fact.is_equation());
        curves.extend(
            mirrored.map(|bound| (bound.fact.scaled((-1).into()), bound.lead.scaled((-1).into()))),
        );
        let mut flat = Vec::new();
        for (index, (fact, lead)) in curves.iter().enumerate() {
            let convex = lead.signs() == Signs::POSITIVE;
            let mut partners: Vec<_> = curves[..index]
                .iter()
                .filter(|other| other.1.signs() != lead.signs())
                .cloned()
                .collect();
            for (place, first) in lines.iter().enumerate() {
                let seconds = if convex { &lines[..place] } else { &lines[place..=place] };
                for second in
                    seconds.iter().filter(|second| !convex || second.1.signs() != first.1.signs())
                {
                    partners.push((
                        first.0.times_within(&second.0, budget)?,
                        first.1.times_within(&second.1, budget)?,
                    ));
                }
            }
            if !convex {
                let slope = fact.polynomial().derivative(var);
                budget.spend(slope.product_cost(&slope))?;
                partners.push((Fact::term(slope).squared(), lead.squared().scaled(4.into())));
            }
            let own = Bound { fact: fact.clone(), degree: 2, lead: lead.clone() };
            for (fact, lead) in partners {
                flat.push(own.cancel(&Bound { fact, degree: 2, lead }, budget)?);
            }
        }
        Ok(flat)
    }
}

/// How costly a variable with these facts is to eliminate, and how to go about it.
fn plan(bounds: &[Bound]) -> Option<(usize, Plan)> {
    let size = |bound: &Bound| bound.fact.polynomial().terms().len();
    let doubt = |bound: &Bound| match bound.lead.signs() {
        signs if signs.is_definite() => 0,
        signs => signs.members().count() * (3 + bound.lead.polynomial().terms().len()),
    };
    let equations = bounds.iter().enumerate().filter(|(_, bound)| bound.fact.is_equation());
    if let Some((index, equation)) =
        equations.clone().min_by_key(|(_, bound)| (bound.degree, doubt(bound), size(bound)))
    {
        let reducible = bounds.iter().filter(|bound| bound.degree >= equation.degree);
        let growth: usize = reducible
            .clone()
            .map(|bound| (bound.degree - equation.degree) as usize * size(equation) + 1)
            .sum();
        // A reduction must lead somewhere: to a linear equation, to pairing, or to a normal form.
        let leads_on = equation.degree == 2 || is_algebraic(equation) || equations.count() > 1;
        if equation.degree == 1 || leads_on && reducible.count() > 1 {
            return Some((
                doubt(equation) + growth + 10 * (equation.degree as usize - 1),
                Plan::Reduce(index),
            ));
        }
        if equation.degree == 2 {
            let cases: usize =
                bounds.iter().map(|bound| 2 + doubt(bound) + size(bound).pow(2) / 4).sum();
            return Some((10 + cases, Plan::Radical(index)));
        }
    }
    let curved: Vec<_> = bounds.iter().filter(|bound| bound.degree > 1).collect();
    let pairs = if curved.is_empty() { pair_count(bounds) } else { bounds.len().pow(2) };
    let feasible =
        pairs <= MAX_PAIRS && curved.len() <= 2 && curved.iter().all(|bound| bound.degree == 2);
    let curvature: usize =
        curved.iter().map(|bound| (10 + size(bound)) * curved.len().pow(2)).sum();
    feasible.then(|| (5 + pairs + curvature + bounds.iter().map(doubt).sum::<usize>(), Plan::Pair))
}

/// Whether an equation has one variable, which it makes an algebraic number.
fn is_algebraic(equation: &Bound) -> bool {
    equation.fact.polynomial().variables().len() == 1
}

/// The step that settles the sign of the leading coefficient, or drops it if it is zero.
pub(super) fn orient(bound: &Bound, var: Var) -> Option<Step> {
    match bound.lead.signs() {
        Signs::POSITIVE | Signs::NEGATIVE => None,
        Signs::ZERO => {
            let rest =
                bound.fact.polynomial().filter(|monomial| monomial.exponent(var) < bound.degree);
            Some(Step::Exchange {
                old: vec![bound.fact.clone()],
                new: vec![bound.fact.modulo(&bound.lead, rest)],
            })
        }
        _ => Some(split_on(&bound.lead)),
    }
}

/// A split that tells more of an open sign.
pub(super) fn split_on(known: &Fact) -> Step {
    let first = if known.signs() == Signs::NONPOSITIVE { Signs::NEGATIVE } else { Signs::POSITIVE };
    Step::Split(known.polynomial().clone(), first)
}

/// Brings the other `bounds` below the degree of the equation, once its leading coefficient is known not to be zero.
pub(super) fn reduce(
    var: Var,
    equation: &Bound,
    bounds: &[Bound],
    budget: &Budget,
) -> Result<Step, Stop> {
    if !equation.lead.signs().is_strict() {
        let symmetric = bounds.iter().all(|bound| bound.fact.signs().is_symmetric());
        match orient(equation, var) {
            Some(Step::Split(lead, _))
                if symmetric || lead.terms().len() > 1 && equation.lead.signs() == Signs::ANY =>
            {
                return Ok(Step::Split(lead, Signs::NONZERO));
            }
            Some(step) => return Ok(step),
            None => {}
        }
    }
    let others = bounds
        .iter()
        .filter(|bound| bound.fact != equation.fact && bound.degree >= equation.degree);
    let old: Vec<_> = others.map(|bound| bound.fact.clone()).collect();
    let new =
        old.iter().map(|fact| equation.reduce(fact, var, budget)).collect::<Result<_, _>>()?;
    Ok(Step::Exchange { old, new })
}
