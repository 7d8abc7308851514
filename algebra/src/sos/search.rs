//! The search for a refutation through ever larger programs.

use std::collections::BTreeMap;

use super::frame::Frame;
use super::program::{Program, magnitude};
use super::refutation::{Refutation, Summand, WeightedSquare};
use super::region::{Generator, Level, Region, affine_parameters};
use super::round::Exact;
use super::symmetry::Symmetry;
use crate::{Budget, Constraint, Polynomial, Rational, Signs, Stop, Var, clusters, variables_of};

/// How far the degree of a certificate may exceed twice that of the constraints.
const EXTRA_DEGREE: u32 = 4;
const MAX_DEPTH: usize = 4;
/// Programs that would cost more multiplications than this, before pruning, are not built.
const MAX_COST: f64 = 3e11;
/// Half the greatest margin is as good for rounding as all of it.
const GAP: f64 = 0.7;

/// Constraints that share variables with each other and with no others, in their own frame.
struct Component {
    /// The caller's index of each constraint.
    indices: Vec<usize>,
    constraints: Vec<Constraint>,
    /// The power of two by which each constraint was divided.
    magnitudes: Vec<i32>,
    vars: Vec<Var>,
    /// The variables that a cheaper certificate may leave out of its squares.
    parameters: Vec<Var>,
    frame: Frame,
}

struct Attempt<'a> {
    component: &'a Component,
    parameters: &'a [Var],
    degree: u32,
    generators: Vec<Generator>,
    cost: f64,
}

/// Searches for a Positivstellensatz refutation of a conjunction, cheapest shapes first.
/// Constraints without variables are ignored.
pub fn refute_by_squares(
    constraints: &[Constraint],
    budget: &Budget,
) -> Result<Option<Refutation>, Stop> {
    let relevant =
        relevant(constraints).into_iter().map(|index| (index, &constraints[index].polynomial));
    let components = clusters(relevant)
        .into_iter()
        .map(|cluster| Component::new(constraints, cluster.members, budget));
    let components: Vec<Component> = components.collect::<Result<_, _>>()?;
    let mut attempts = Vec::new();
    for component in &components {
        attempts.extend(component.attempts(&[], budget)?);
        if !component.parameters.is_empty() {
            attempts.extend(component.attempts(&component.parameters, budget)?);
        }
    }
    attempts.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    for attempt in attempts {
        if let Some(refutation) = attempt.run(constraints, budget)? {
            return Ok(Some(refutation));
        }
    }
    Ok(None)
}

/// The constraints that are left when those go which a variable of their own can always satisfy.
fn relevant(constraints: &[Constraint]) -> Vec<usize> {
    let says_something = |c: &Constraint| {
        !c.polynomial.is_constant() && c.signs != Signs::ANY && c.signs != Signs::NONE
    };
    let mut kept: Vec<usize> =
        (0..constraints.len()).filter(|&i| says_something(&constraints[i])).collect();
    let is_loose = |index: usize, kept: &[usize]| {
        let polynomial = &constraints[index].polynomial;
        polynomial.variables().into_iter().any(|var| {
            polynomial.degree_in(var) % 2 == 1
                && kept
                    .iter()
                    .all(|&other| other == index || !constraints[other].polynomial.contains(var))
                && polynomial.leading_in(var).is_constant()
        })
    };
    while let Some(place) = kept.iter().position(|&index| is_loose(index, &kept)) {
        kept.remove(place);
    }
    kept
}

impl Component {
    fn new(
        all: &[Constraint],
        mut indices: Vec<usize>,
        budget: &Budget,
    ) -> Result<Component, Stop> {
        indices.sort_unstable();
        let mut constraints: Vec<Constraint> = indices.iter().map(|&i| all[i].clone()).collect();
        let frame = Frame::fitting(&constraints, budget)?;
        let mut magnitudes = Vec::new();
        for Constraint { polynomial, .. } in &mut constraints {
            let moved = frame.enter(polynomial, budget)?;
            let size = magnitude(&moved);
            *polynomial = moved.scale(&Rational::power_of_two(-size));
            magnitudes.push(size);
        }
        let vars = variables_of(constraints.iter().map(|c| &c.polynomial));
        let parameters = affine_parameters(&vars, &constraints, &[]);
        Ok(Component { indices, constraints, magnitudes, vars, parameters, frame })
    }

    /// The programs that leave these parameters out of their squares.
    fn attempts<'a>(
        &'a self,
        parameters: &'a [Var],
        budget: &Budget,
    ) -> Result<Vec<Attempt<'a>>, Stop> {
        let region = Region::new(&self.constraints, &self.vars, parameters);
        let degrees: Vec<u32> =
            self.constraints.iter().map(|c| region.degree_of(&c.polynomial)).collect();
        let highest = degrees.iter().copied().max().unwrap_or(0);
        // Below the highest degree, look only for conflicts among the simpler constraints.
        let is_useful = |degree: &u32| {
            *degree >= highest || degrees.iter().any(|d| d.next_multiple_of(2) == *degree)
        };
        let mut attempts = Vec::new();
        for degree in (1..=2 * highest + EXTRA_DEGREE).filter(is_useful) {
            let mut known_cost = 0.0;
            for depth in 1..=MAX_DEPTH {
                let Some(generators) = region.generators(Level { degree, depth }, budget)? else {
                    break;
                };

                let cost = region.cost(&generators, degree);
                if known_cost < cost && cost <= MAX_COST {
                    attempts.push(Attempt {
                        component: self,
                        parameters,
                        degree,
                        generators,
                        cost,
                    });
                }
                known_cost = cost;
            }
        }
        Ok(attempts)
    }
}

impl Attempt<'_> {
    fn run(&self, original: &[Constraint], budget: &Budget) -> Result<Option<Refutation>, Stop> {
        let Component { constraints, vars, .. } = self.component;
        let symmetry = Symmetry::of(constraints.iter().map(|c| &c.polynomial));
        let mut program = Program::default();
        let region = Region::new(constraints, vars, self.parameters);
        region.add_to(&mut program, 0, &self.generators, self.degree, &symmetry, budget)?;
        program.search(GAP, budget, |program, equations, centre| {
            let exact = program.round(equations, centre, budget)?;
            exact.map(|exact| self.refutation(program, exact, original, budget)).transpose()
        })
    }

    /// An exact solution, in the caller's variables and constraints.
    fn refutation(
        &self,
        program: &Program,
        exact: Exact,
        original: &[Constraint],
        budget: &Budget,
    ) -> Result<Refutation, Stop> {
        let Component { indices, constraints, magnitudes, frame, .. } = self.component;
        let mut by_generator: BTreeMap<usize, Vec<WeightedSquare>> = BTreeMap::new();
        for (block, squares) in program.blocks.iter().zip(exact.squares) {
            by_generator.entry(block.tag).or_default().extend(squares);
        }
        let mut summands = Vec::new();
        for (tag, mut squares) in by_generator {
            let factors = &self.generators[tag].factors;
            let power = |i: usize| if constraints[i].signs == Signs::NONZERO { 2 } else { 1 };
            let unit = Rational::power_of_two(
                -factors.iter().map(|&i| power(i) * magnitudes[i]).sum::<i32>(),
            );
            for WeightedSquare { weight, base } in &mut squares {
                let moved = frame.leave(base, budget)?;
                let content = moved.content();
                (*weight, *base) =
                    (&*weight * &unit * content.pow(2), moved.scale(&content.recip()));
            }
            summands
                .push(Summand { factors: factors.iter().map(|&i| indices[i]).collect(), squares });
        }
        let mut sums: BTreeMap<usize, Polynomial> = BTreeMap::new();
        for (unknown, value) in program.unknowns.iter().zip(&exact.unknowns) {
            *sums.entry(indices[unknown.tag]).or_default() += unknown.parts[0].1.scale(value);
        }
        let mut multiples = Vec::new();
        for (index, sum) in sums.into_iter().filter(|(_, sum)| !sum.is_zero()) {
            multiples
                .push((index, frame.leave(&sum, budget)?.quotient(&original[index].polynomial)));
        }
        Ok(Refutation { summands, multiples })
    }
}
