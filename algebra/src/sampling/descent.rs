//! Approaching the constraints in floating point, by Newton steps on the most violated one.

use crate::{Budget, Constraint, Random, Rational, Signs, Stop, Var};

const NEWTON_STEPS: usize = 30;

/// The relative error within which an equation counts as met.
const TOLERANCE: f64 = 1e-10;

/// The relative error that rounding may leave in an equation, which is solved exactly afterwards.
const ROUNDING_TOLERANCE: f64 = 1e-2;

struct Term {
    coefficient: f64,
    /// Indices of coordinates, each as often as its exponent.
    factors: Vec<usize>,
}

struct Surface {
    terms: Vec<Term>,
    signs: Signs,
}

impl Surface {
    /// The value, and the sum of the sizes of the terms, against which it is large or small.
    fn measure(&self, point: &[f64]) -> (f64, f64) {
        let values =
            self.terms.iter().map(|t| t.factors.iter().fold(t.coefficient, |v, &i| v * point[i]));
        values
            .fold((0.0, f64::MIN_POSITIVE), |(sum, size), value| (sum + value, size + value.abs()))
    }

    /// The relative violation, if there is one.
    fn violation(&self, point: &[f64], tolerance: f64) -> Option<f64> {
        let (value, size) = self.measure(point);
        let holds = value.partial_cmp(&0.0).is_some_and(|sign| self.signs.allows(sign));
        let error = value.abs() / size;
        let tolerated = self.signs == Signs::ZERO && error < tolerance;
        (!holds && !tolerated).then_some(error)
    }

    fn gradient(&self, point: &[f64], gradient: &mut [f64]) {
        gradient.fill(0.0);
        for Term { coefficient, factors } in &self.terms {
            let value = factors.iter().fold(*coefficient, |value, &i| value * point[i]);
            factors.iter().for_each(|&i| gradient[i] += value / point[i]);
        }
    }
}

/// Constraints over coordinates `0..dimension`.
pub(super) struct Landscape {
    surfaces: Vec<Surface>,
    dimension: usize,
    cost: u64,
}

impl Landscape {
    pub fn new(constraints: &[&Constraint], variables: &[Var]) -> Landscape {
        let index = |var: Var| variables.partition_point(|&other| other < var);
        let surface = |constraint: &&Constraint| {
            let terms = constraint.polynomial.terms().iter().map(|(monomial, coefficient)| {
                let factors = monomial
                    .powers()
                    .flat_map(|(var, n)| std::iter::repeat_n(index(var), n as usize));
                Term { coefficient: coefficient.to_f64(), factors: factors.collect() }
            });
            Surface { terms: terms.collect(), signs: constraint.signs }
        };
        let surfaces: Vec<_> = constraints.iter().map(surface).collect();
        let work: usize = surfaces.iter().flat_map(|s| &s.terms).map(|t| 3 + t.factors.len()).sum();
        Landscape { surfaces, dimension: variables.len(), cost: 2 + work as u64 / 30 }
    }

    /// The steps that one evaluation of everything takes.
    pub fn cost(&self) -> u64 {
        self.cost
    }

    /// Whether the inequalities seem to hold, and the equations nearly.
    pub fn tolerates(&self, values: &[Rational]) -> bool {
        let point: Vec<_> = values.iter().map(Rational::to_f64).collect();
        self.surfaces.iter().all(|surface| surface.violation(&point, ROUNDING_TOLERANCE).is_none())
    }

    /// A point that seems to meet the constraints, from one random start. Later attempts start
    /// from a wider range of magnitudes.
    pub fn descend(
        &self,
        random: &mut Random,
        attempt: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<f64>>, Stop> {
        let spread = (2 + attempt).ilog2() as f64 * 3.0 * random.unit();
        let mut coordinate =
            |_| (spread * (2.0 * random.unit() - 1.0)).exp().copysign(random.unit() - 0.3);
        let mut point: Vec<f64> = (0..self.dimension).map(&mut coordinate).collect();
        let mut gradient = vec![0.0; self.dimension];
        let margin = 0.3 * random.unit().powi(4);
        for _ in 0..NEWTON_STEPS + 3 * self.surfaces.len() {
            budget.spend(2 * self.cost)?;
            let violated =
                self.surfaces.iter().filter_map(|s| Some((s, s.violation(&point, TOLERANCE)?)));
            let Some((surface, _)) = violated.max_by(|a, b| a.1.total_cmp(&b.1)) else {
                return Ok(Some(point));
            };
            let (value, size) = surface.measure(&point);
            let inside = match surface.signs {
                Signs::ZERO => 0.0,
                signs if signs.implies(Signs::NONPOSITIVE) => -margin * size,
                _ => margin * size,
            };
            surface.gradient(&point, &mut gradient);
            // Half of the attempts measure each coordinate against its own magnitude.
            let weight = |x: f64| if attempt % 2 == 1 { x * x } else { 1.0 };
            let slope: f64 = gradient.iter().zip(&point).map(|(g, &x)| g * g * weight(x)).sum();
            let step = (inside - value) / slope;
            if !step.is_finite() {
                break;
            }
            for (x, g) in point.iter_mut().zip(&gradient) {
                *x += step * g * weight(*x);
                // The gradient divides by the coordinates.
                *x = if *x == 0.0 { 1e-18 } else { *x };
            }
        }
        Ok(None)
    }
}
