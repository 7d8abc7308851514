//! Choosing the forms of a first cone: for each variable, a fact that bounds it on one side.

use dlproof_algebra::{Budget, Monomial, Polynomial, Signs, Stop, Var, monomial_count};

use super::cone::{Cone, Coordinate, Group, Shape};
use crate::arith::conjunction::system::{System, bounded_variable};
use crate::arith::derivation::Fact;

#[derive(Clone)]
pub(super) struct Chart {
    /// The variables of each factor of the product.
    groups: Vec<Vec<Var>>,
    /// The first are the constant 1, once for each group.
    forms: Vec<Fact>,
    /// Each variable that has a form, in their order, as a polynomial in the forms after those.
    placed: Vec<(Var, Polynomial)>,
    /// Variables that occur only squared, whose form is that square.
    squared: Vec<Var>,
    unplaced: Vec<Var>,
}

/// Variables that a linear fact links stay together, so that cuts can follow it. So do unbounded
/// ones, for the sake of what happens at infinity, unless their degrees are too unequal.
fn groups(system: &System) -> Vec<Vec<Var>> {
    let linear = system.part(|fact| fact.polynomial().degree() == 1);
    let (mut groups, mut unbounded) = (Vec::new(), Vec::new());
    let linked: Vec<_> = linear.components().iter().map(System::variables).collect();
    let lone = system
        .variables()
        .into_iter()
        .filter(|var| !linked.iter().any(|group| group.contains(var)));
    for group in lone.map(|var| vec![var]).chain(linked.iter().cloned()) {
        let is_bounded = |&var: &Var| {
            let bounds =
                linear.containing(var).filter(|fact| bounded_variable(fact.polynomial()).is_some());
            bounds.filter(|fact| fact.signs().is_one_sided()).count() > 1
        };
        if group.iter().all(is_bounded) { groups.push(group) } else { unbounded.push(group) }
    }
    let size = |group: &Vec<Var>| {
        let degree = system.facts.iter().map(|fact| fact.polynomial().degree_among(group)).max();
        monomial_count(group.len(), degree.unwrap_or(0))
    };
    let together = unbounded.concat();
    if unbounded.iter().map(size).fold(1, u64::saturating_mul) <= size(&together) {
        groups.extend(unbounded);
    } else {
        groups.push(together);
    }
    groups
}

impl Chart {
    pub fn new(system: &System) -> Chart {
        let groups = groups(system);
        let forms = vec![Fact::one(); groups.len()];
        let mut chart =
            Chart { groups, forms, placed: vec![], squared: vec![], unplaced: system.variables() };
        let monomials = || system.facts.iter().flat_map(|fact| fact.polynomial().monomials());
        for var in
            chart.unplaced.extract_if(.., |var| monomials().all(|m| m.exponent(*var) % 2 == 0))
        {
            chart.placed.push((var, Polynomial::var(chart.forms.len())));
            chart.forms.push(Fact::term(Polynomial::var(var)).squared());
            chart.squared.push(var);
        }
        chart
    }

    /// Places every variable that some linear fact bounds, and names one that is left.
    pub fn place_bounded(&mut self, system: &System) -> Option<Var> {
        loop {
            let bounds = system
                .facts
                .iter()
                .filter(|fact| fact.polynomial().degree() == 1 && !fact.signs().is_symmetric());
            let lone = |fact: &Fact| {
                let mut open = fact
                    .polynomial()
                    .variables()
                    .into_iter()
                    .filter(|var| self.unplaced.contains(var));
                open.next().filter(|_| open.next().is_none())
            };
            // Against an equally near bound, a longer one is likely the tighter: `t <= ep` over `0 <= ep`.
            let usable = bounds.filter_map(|fact| Some((lone(fact)?, fact)));
            let rank = |(var, fact): &(Var, &Fact)| {
                let dominated = system
                    .containing(*var)
                    .any(|other| other != *fact && self.is_tighter(other, *var, system));
                (
                    dominated,
                    std::cmp::Reverse(fact.polynomial().variables().len()),
                    fact.polynomial().terms().len(),
                )
            };
            match usable.min_by_key(rank) {
                Some((var, fact)) => self.place(var, fact),
                None => return self.unplaced.first().copied(),
            }
        }
    }

    /// Whether `fact` bounds `var` from below by other variables that are nonnegative.
    fn is_tighter(&self, fact: &Fact, var: Var, system: &System) -> bool {
        let polynomial = fact.polynomial();
        let slope = Signs::from(polynomial.coefficient(&Monomial::var(var)).sign());
        polynomial.degree() == 1
            && polynomial.variables().len() > 1
            && (fact.signs() * slope).implies(Signs::NONNEGATIVE)
            && (polynomial.filter(|m| m.exponent(var) == 0).signs(|v| system.signs_of(v)) * slope)
                .implies(Signs::NONPOSITIVE)
    }

    /// Makes a linear inequality the form of `var`, its only variable without one.
    pub fn place(&mut self, var: Var, bound: &Fact) {
        let form = bound.upright();
        let slope = form.polynomial().coefficient(&Monomial::var(var));
        let rest = form
            .polynomial()
            .filter(|monomial| monomial.exponent(var) == 0)
            .compose(|other| self.value(other));
        self.placed.push((var, (Polynomial::var(self.forms.len()) - rest).scale(&slope.recip())));
        self.forms.push(form);
        self.unplaced.retain(|other| *other != var);
    }

    fn value(&self, var: Var) -> Polynomial {
        self.placed
            .iter()
            .find(|entry| entry.0 == var)
            .map(|entry| entry.1.clone())
            .unwrap_or_default()
    }

    pub fn into_cone(self, system: &System, budget: &Budget) -> Result<Cone, Stop> {
        // Variables move past the indices of the forms, so that they can be replaced one at a time.
        let offset = self.forms.len();
        let halve = |var, n| if self.squared.contains(&var) { n / 2 } else { n };
        let group = |(unit, variables): (usize, &Vec<Var>)| {
            let own = (self.groups.len()..)
                .zip(&self.placed)
                .filter(|(_, entry)| variables.contains(&entry.0));
            Group {
                forms: [unit].into_iter().chain(own.map(|entry| entry.0)).collect(),
                unit: Polynomial::var(unit),
            }
        };
        let groups: Vec<_> = self.groups.iter().enumerate().map(group).collect();
        let homogenize = |shape: Polynomial| {
            groups
                .iter()
                .fold(shape, |shape, group| shape.homogenized(group.forms[0], &group.forms))
        };
        let mut shapes = Vec::new();
        for fact in system.facts.iter().filter(|fact| fact.signs().is_one_sided()) {
            budget.spend(8 * fact.polynomial().cost())?;
            let fact = fact.upright();
            let halved =
                fact.polynomial().terms().iter().map(|(m, c)| (m.map_exponents(halve), c.clone()));
            let mut shape = Polynomial::from_terms(halved).rename(|var| var + offset);
            for (var, value) in
                self.placed.iter().filter(|entry| fact.polynomial().contains(entry.0))
            {
                shape = shape.substitute_within(var + offset, value, budget)?;
            }
            // Cuts keep integers integers, which are much faster than fractions.
            budget.spend(shape.cost() * groups.len() as u64)?;
            let factor = shape.content().abs().recip();
            shapes.push(Shape {
                polynomial: homogenize(shape.scale(&factor)),
                fact: fact.scaled(factor),
            });
        }
        let direct = self.placed.iter().filter(|entry| !self.squared.contains(&entry.0));
        let coordinate = |(var, value): &(Var, Polynomial)| {
            let group = self.groups.iter().position(|group| group.contains(var))?;
            Some(Coordinate { var: *var, group, shape: homogenize(value.clone()) })
        };
        let coordinates = direct.filter_map(coordinate).collect();
        let vertices = (0..offset)
            .map(|i| (0..offset).map(|j| f64::from(u8::from(i == j))).collect())
            .collect();
        Ok(Cone { forms: self.forms, groups, coordinates, shapes, vertices })
    }
}
