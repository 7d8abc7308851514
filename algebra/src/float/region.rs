//! Approximate solutions of constraints, by Newton steps on all of them at once, which meets several equations.

use super::polynomial::{CLEARANCE, FloatPolynomial, Value};
use crate::dense::{Square, add_scaled, dot, largest};
use crate::sos::Extent;
use crate::{Budget, Constraint, Random, Signs, Stop};

pub(super) const MAX_ITERATIONS: usize = 40;
/// Random starts of the search for a witness.
const ATTEMPTS: usize = 24;
/// A value on a run has a clear sign if it is this large a part of the largest terms so far.
const DRIFT: f64 = 1e-3;
/// How far from the origin, or from its one bound, a variable may start.
const SPREADS: [f64; 8] = [1.0, 3.0, 0.3, 10.0, 2.0, 100.0, 0.03, 5.0];

/// A conjunction of constraints, for floating-point work.
#[derive(Clone)]
pub(crate) struct FloatRegion {
    pub(super) constraints: Vec<(FloatPolynomial, Signs)>,
    /// Bounds on each variable, between which random starts are drawn.
    pub(super) extents: Vec<Extent>,
}

impl FloatRegion {
    /// The region in a space of this many variables.
    pub(crate) fn new(constraints: &[Constraint], dimension: usize) -> FloatRegion {
        let mut region = FloatRegion::unbounded(constraints, dimension);
        for (var, extent) in Extent::of_variables(constraints) {
            region.extents[var] = extent;
        }
        region
    }

    /// The same, without the work of finding its extents.
    pub(crate) fn unbounded(constraints: &[Constraint], dimension: usize) -> FloatRegion {
        let constraints =
            constraints.iter().map(|c| (FloatPolynomial::new(&c.polynomial), c.signs));
        FloatRegion { constraints: constraints.collect(), extents: vec![Extent::ALL; dimension] }
    }

    pub(crate) fn cost(&self) -> u64 {
        self.constraints.iter().map(|constraint| constraint.0.cost()).sum()
    }

    /// Whether the point is not clearly outside.
    pub(crate) fn may_contain(&self, point: &[f64]) -> bool {
        self.constraints
            .iter()
            .all(|(polynomial, signs)| polynomial.at(point).signs() & *signs != Signs::NONE)
    }

    /// Whether a run gets further inside than the errors that it has gathered on its way explain.
    pub(crate) fn is_entered_by(&self, run: &[Vec<f64>]) -> bool {
        let mut peaks = vec![0.0_f64; self.constraints.len()];
        run.iter().any(|state| {
            let mut is_inside = true;
            for ((polynomial, signs), peak) in self.constraints.iter().zip(&mut peaks) {
                let Value { sum, size } = polynomial.at(state);
                *peak = peak.max(size);
                is_inside &= Value { sum, size: DRIFT / CLEARANCE * *peak }.signs().implies(*signs);
            }
            is_inside
        })
    }

    /// Up to `wanted` points of the region, from at most `attempts` random starts.
    pub(crate) fn points(
        &self,
        wanted: usize,
        attempts: usize,
        budget: &Budget,
    ) -> Result<Vec<Vec<f64>>, Stop> {
        let (mut points, mut random) = (Vec::new(), Random::new(0));
        for spread in SPREADS.into_iter().cycle().take(attempts) {
            points.extend(self.project(self.draw(spread, &mut random), budget)?);
            if points.len() == wanted {
                break;
            }
        }
        Ok(points)
    }

    /// A point of the region, if one is found soon.
    pub(crate) fn witness(&self, budget: &Budget) -> Result<Option<Vec<f64>>, Stop> {
        Ok(self.points(1, ATTEMPTS, budget)?.pop())
    }

    /// A random point within the extents, often at their ends.
    pub(crate) fn draw(&self, spread: f64, random: &mut Random) -> Vec<f64> {
        let coordinate = |&Extent { low, high }: &Extent| {
            let part = 2.0 * random.unit() - 1.0;
            match (low.is_finite(), high.is_finite()) {
                (true, true) => 0.5 * (high + low + (high - low) * (1.5 * part).clamp(-1.0, 1.0)),
                (true, false) => low + spread * part.abs(),
                (false, true) => high - spread * part.abs(),
                (false, false) => spread * part,
            }
        };
        self.extents.iter().map(coordinate).collect()
    }

    /// A point of the region that is not far from `point`.
    pub(crate) fn project(
        &self,
        point: Vec<f64>,
        budget: &Budget,
    ) -> Result<Option<Vec<f64>>, Stop> {
        self.project_rest(point, 0, budget)
    }

    /// The same, with the first `fixed` coordinates as they are.
    pub(crate) fn project_rest(
        &self,
        mut point: Vec<f64>,
        fixed: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<f64>>, Stop> {
        for _ in 0..MAX_ITERATIONS {
            budget.spend(4 * self.cost() + 8)?;
            let (mut gradients, mut lacks, mut is_inside) = (Vec::new(), Vec::new(), true);
            for (polynomial, signs) in &self.constraints {
                let value = polynomial.at(&point);
                let correction = value.correction(*signs);
                if !value.size.is_finite() || *signs == Signs::NONE {
                    return Ok(None);
                }
                is_inside &= correction.is_none();
                if let Some(target) = correction.or((*signs == Signs::ZERO).then_some(0.0)) {
                    let mut gradient = polynomial.gradient(&point);
                    gradient[..fixed].fill(0.0);
                    if fixed > 0 && correction.is_none() && largest(&gradient) == 0.0 {
                        continue;
                    }
                    gradients.push(gradient);
                    lacks.push(target - value.sum);
                }
            }
            if is_inside {
                return Ok(Some(point));
            }
            let Some(step) = shortest_step(&gradients, lacks) else { break };
            let damping = ((2.0 + largest(&point)) / largest(&step)).min(1.0);
            add_scaled(&mut point, damping, &step);
        }
        Ok(None)
    }
}

/// About the shortest step whose products with the gradients are `lacks`.
pub(super) fn shortest_step(gradients: &[Vec<f64>], mut lacks: Vec<f64>) -> Option<Vec<f64>> {
    let mut products = Square::scalar(gradients.len(), 0.0);
    for (i, gradient) in gradients.iter().enumerate() {
        (0..=i).for_each(|j| products[(i, j)] = dot(gradient, &gradients[j]));
        products[(i, i)] *= 1.0 + 1e-6;
    }
    products.cholesky()?.solve(&mut lacks);
    let mut step = vec![0.0; gradients.first()?.len()];
    gradients
        .iter()
        .zip(lacks)
        .for_each(|(gradient, amount)| add_scaled(&mut step, amount, gradient));
    Some(step)
}
