//! Approaching a region by Newton steps on its most violated constraint. A step is cheap however many
//! constraints there are, and aims well inside, so that the point can be rounded to short numbers.

use super::polynomial::{FloatPolynomial, Value};
use super::region::FloatRegion;
use crate::{Budget, Random, Rational, Signs, Stop};

const NEWTON_STEPS: usize = 30;

/// The relative error within which an equation counts as met.
const TOLERANCE: f64 = 1e-10;

/// The relative error that rounding may leave in an equation, which is solved exactly afterwards.
const ROUNDING_TOLERANCE: f64 = 1e-2;

/// The relative violation of a constraint, if there is one.
fn violation(
    (polynomial, signs): &(FloatPolynomial, Signs),
    point: &[f64],
    tolerance: f64,
) -> Option<f64> {
    let Value { sum, size } = polynomial.above(f64::MIN_POSITIVE, point);
    let holds = sum.partial_cmp(&0.0).is_some_and(|sign| signs.allows(sign));
    let error = sum.abs() / size;
    let tolerated = *signs == Signs::ZERO && error < tolerance;
    (!holds && !tolerated).then_some(error)
}

impl FloatRegion {
    /// The steps that finding the most violated constraint takes.
    pub(crate) fn survey_cost(&self) -> u64 {
        2 + self.constraints.iter().map(|constraint| constraint.0.work()).sum::<u64>() / 30
    }

    /// Whether the inequalities seem to hold, and the equations nearly.
    pub(crate) fn tolerates(&self, values: &[Rational]) -> bool {
        let point: Vec<_> = values.iter().map(Rational::to_f64).collect();
        self.constraints.iter().all(|c| violation(c, &point, ROUNDING_TOLERANCE).is_none())
    }

    /// A point that seems to meet the constraints, from one random start. Later attempts start
    /// from a wider range of magnitudes.
    pub(crate) fn descend(
        &self,
        random: &mut Random,
        attempt: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<f64>>, Stop> {
        let spread = (2 + attempt).ilog2() as f64 * 3.0 * random.unit();
        let mut coordinate =
            |_| (spread * (2.0 * random.unit() - 1.0)).exp().copysign(random.unit() - 0.3);
        let mut point: Vec<f64> = (0..self.extents.len()).map(&mut coordinate).collect();
        let cost = self.survey_cost();
        let margin = 0.3 * random.unit().powi(4);
        for _ in 0..NEWTON_STEPS + 3 * self.constraints.len() {
            budget.spend(2 * cost)?;
            let violated =
                self.constraints.iter().filter_map(|s| Some((s, violation(s, &point, TOLERANCE)?)));
            let Some(((polynomial, signs), _)) = violated.max_by(|a, b| a.1.total_cmp(&b.1)) else {
                return Ok(Some(point));
            };
            let Value { sum: value, size } = polynomial.above(f64::MIN_POSITIVE, &point);
            let inside = match *signs {
                Signs::ZERO => 0.0,
                signs if signs.implies(Signs::NONPOSITIVE) => -margin * size,
                _ => margin * size,
            };
            let gradient = polynomial.gradient(&point);
            // Half of the attempts measure each coordinate against its own magnitude.
            let weight = |x: f64| if attempt % 2 == 1 { x * x } else { 1.0 };
            let slope: f64 = gradient.iter().zip(&point).map(|(g, &x)| g * g * weight(x)).sum();
            let step = (inside - value) / slope;
            if !step.is_finite() {
                break;
            }
            for (x, g) in point.iter_mut().zip(&gradient) {
                *x += step * g * weight(*x);
                // At 0 a coordinate would have no weight, and its powers no slope.
                *x = if *x == 0.0 { 1e-18 } else { *x };
            }
        }
        // Several equations converge slowly, and need not: they are solved exactly afterwards.
        let equations = self.constraints.iter().filter(|constraint| constraint.1 == Signs::ZERO);
        let is_near =
            |constraint| violation(constraint, &point, ROUNDING_TOLERANCE / 4.0).is_none();
        Ok((equations.count() > 1 && self.constraints.iter().all(is_near)).then_some(point))
    }
}
