//! Approximate solutions of constraints, by Newton's method from random points. Unlike a
//! [`Sampler`](crate::Sampler) it steps on all constraints at once, and its points are never made exact.

use crate::dense::{Square, add_scaled, dot, largest};
use crate::sos::Extent;
use crate::{Budget, Constraint, Monomial, Polynomial, Random, Signs, Stop};

const MAX_ITERATIONS: usize = 40;
/// A value that is this small a part of its terms may be 0.
const ROUNDING: f64 = 1e-14;
/// A value that is this large a part of its terms has a clear sign.
const CLEARANCE: f64 = 1e-6;
/// The same for a value on a run, as a part of the largest terms so far.
const DRIFT: f64 = 1e-3;
/// How far from the origin, or from its one bound, a variable may start.
const SPREADS: [f64; 8] = [1.0, 3.0, 0.3, 10.0, 2.0, 100.0, 0.03, 5.0];

/// A polynomial with floating-point coefficients.
#[derive(Clone, Debug)]
pub(super) struct FloatPolynomial {
    terms: Vec<(Monomial, f64)>,
    /// Keeps the size of a value from vanishing with all its terms.
    floor: f64,
}

/// The value of a polynomial, and the size of the terms that add up to it.
#[derive(Clone, Copy)]
pub(super) struct Value {
    pub sum: f64,
    size: f64,
}

impl Value {
    /// The signs that the value may have, allowing for errors of the point.
    pub(super) fn signs(self) -> Signs {
        match self.sum / self.size {
            part if part > CLEARANCE => Signs::POSITIVE,
            part if part < -CLEARANCE => Signs::NEGATIVE,
            _ => Signs::ANY,
        }
    }

    /// What the value should be, unless it evidently has one of the signs.
    fn correction(self, signs: Signs) -> Option<f64> {
        let side = match signs {
            Signs::NONZERO => self.sum.signum(),
            _ if signs.implies(Signs::NONNEGATIVE) => 1.0,
            _ => -1.0,
        };
        let (height, noise) = (side * self.sum, ROUNDING * self.size);
        match signs {
            Signs::ANY => None,
            Signs::ZERO => (self.sum.abs() > noise).then_some(0.0),
            _ if signs.is_strict() => {
                let least = CLEARANCE * self.size;
                (height <= least).then_some(side * (4.0 * least + 0.1 * height.abs()))
            }
            // Aiming a little inside ends the zigzag between two constraints.
            _ => (height < -noise).then_some(-0.05 * self.sum),
        }
    }
}

impl FloatPolynomial {
    pub(super) fn new(polynomial: &Polynomial) -> FloatPolynomial {
        let terms: Vec<_> =
            polynomial.terms().iter().map(|(m, c)| (m.clone(), c.to_f64())).collect();
        let floor = 1e-4 * terms.iter().map(|term| term.1.abs()).reduce(f64::min).unwrap_or(1.0);
        FloatPolynomial { terms, floor }
    }

    /// About how many steps of a budget an evaluation takes.
    pub(super) fn cost(&self) -> u64 {
        1 + self.terms.len() as u64 / 4
    }

    pub(super) fn at(&self, point: &[f64]) -> Value {
        let terms =
            self.terms.iter().map(|(monomial, factor)| factor * monomial.evaluate_f64(point));
        terms.fold(Value { sum: 0.0, size: self.floor }, |value, term| Value {
            sum: value.sum + term,
            size: value.size + term.abs(),
        })
    }

    pub(super) fn gradient(&self, point: &[f64]) -> Vec<f64> {
        let mut gradient = vec![0.0; point.len()];
        for (monomial, factor) in &self.terms {
            for (var, exponent) in monomial.powers() {
                let power = |(v, n): (usize, u32)| point[v].powi((n - u32::from(v == var)) as i32);
                gradient[var] +=
                    factor * f64::from(exponent) * monomial.powers().map(power).product::<f64>();
            }
        }
        gradient
    }
}

/// A conjunction of constraints, for floating-point work.
pub(super) struct FloatRegion {
    constraints: Vec<(FloatPolynomial, Signs)>,
    extents: Vec<Extent>,
}

impl FloatRegion {
    /// The region in a space of this many variables.
    pub(super) fn new(constraints: &[Constraint], dimension: usize) -> FloatRegion {
        let mut extents = vec![Extent::ALL; dimension];
        Extent::of_variables(constraints)
            .into_iter()
            .for_each(|(var, extent)| extents[var] = extent);
        let constraints =
            constraints.iter().map(|c| (FloatPolynomial::new(&c.polynomial), c.signs));
        FloatRegion { constraints: constraints.collect(), extents }
    }

    pub(super) fn cost(&self) -> u64 {
        self.constraints.iter().map(|constraint| constraint.0.cost()).sum()
    }

    /// Whether the point is not clearly outside.
    pub(super) fn may_contain(&self, point: &[f64]) -> bool {
        self.constraints
            .iter()
            .all(|(polynomial, signs)| polynomial.at(point).signs() & *signs != Signs::NONE)
    }

    /// Whether a run gets further inside than the errors that it has gathered on its way explain.
    pub(super) fn is_entered_by(&self, run: &[Vec<f64>]) -> bool {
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
    pub(super) fn points(
        &self,
        wanted: usize,
        attempts: usize,
        budget: &Budget,
    ) -> Result<Vec<Vec<f64>>, Stop> {
        let (mut points, mut random) = (Vec::new(), Random::new(0));
        for spread in SPREADS.into_iter().cycle().take(attempts) {
            let coordinate = |&Extent { low, high }: &Extent| {
                let part = 2.0 * random.unit() - 1.0;
                match (low.is_finite(), high.is_finite()) {
                    (true, true) => {
                        0.5 * (high + low + (high - low) * (1.5 * part).clamp(-1.0, 1.0))
                    }
                    (true, false) => low + spread * part.abs(),
                    (false, true) => high - spread * part.abs(),
                    (false, false) => spread * part,
                }
            };
            points.extend(self.project(self.extents.iter().map(coordinate).collect(), budget)?);
            if points.len() == wanted {
                break;
            }
        }
        Ok(points)
    }

    /// A point of the region that is not far from `point`.
    pub(super) fn project(
        &self,
        mut point: Vec<f64>,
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
                    gradients.push(polynomial.gradient(&point));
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
fn shortest_step(gradients: &[Vec<f64>], mut lacks: Vec<f64>) -> Option<Vec<f64>> {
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
