//! The highest points of a region, by projected gradients.

use super::polynomial::{CLEARANCE, FloatPolynomial};
use super::region::{FloatRegion, MAX_ITERATIONS, shortest_step};
use crate::dense::{add_scaled, dot, largest};
use crate::{Budget, Signs, Stop};

/// A climb ends with a step that is this small a part of its start's size, or when it is this many times as far out.
const SHORTEST_STRIDE: f64 = 1e-5;
const FAR: f64 = 100.0;
/// Newton steps back to the region.
const MAX_RETURNS: usize = 8;

impl FloatRegion {
    /// From a point of the region, one where `height` is about greatest nearby, or one that is far out. The
    /// first `fixed` coordinates stay as they are.
    pub(crate) fn climb(
        &self,
        height: &FloatPolynomial,
        mut point: Vec<f64>,
        fixed: usize,
        budget: &Budget,
    ) -> Result<Vec<f64>, Stop> {
        let size = 1.0 + largest(&point[fixed..]);
        let (mut best, mut stride, mut has_grown) = (height.at(&point).sum, 0.25 * size, false);
        for _ in 0..MAX_ITERATIONS {
            let mut slope = height.gradient(&point);
            slope[..fixed].fill(0.0);
            let factor = stride / largest(&slope);
            if !factor.is_finite()
                || stride < SHORTEST_STRIDE * size
                || largest(&point[fixed..]) > FAR * size
            {
                break;
            }
            let mut next = point.clone();
            add_scaled(&mut next, factor, &slope);
            let Some(next) = self.back_to_boundary(next, fixed, budget)? else {
                stride /= 4.0;
                continue;
            };
            let value = height.at(&next).sum;
            // Where the slope points straight out of the region, the step comes back.
            if (value - best).abs() <= 1e-11 * (factor * dot(&slope, &slope) + best.abs()) {
                if std::mem::replace(&mut has_grown, true) {
                    break;
                }
                stride *= 16.0;
            } else if value > best {
                (best, point, stride) = (value, next, 3.0 * stride);
            } else {
                stride /= 8.0;
            }
        }
        Ok(point)
    }

    /// The part of the region where `height` is at least what it is at `point`.
    pub(crate) fn above(&self, height: &FloatPolynomial, point: &[f64]) -> FloatRegion {
        let mut part = self.clone();
        part.constraints.push((height.minus(height.at(point).sum), Signs::NONNEGATIVE));
        part
    }

    /// A point on all the constraints that were broken on the way to it. Unlike [`FloatRegion::project`] it
    /// does not aim inside, which would cost more height than a step along the boundary gains.
    fn back_to_boundary(
        &self,
        mut point: Vec<f64>,
        fixed: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<f64>>, Stop> {
        let mut is_active = vec![false; self.constraints.len()];
        for _ in 0..MAX_RETURNS {
            budget.spend(2 * self.cost() + 8)?;
            let (mut gradients, mut lacks, mut is_there) = (Vec::new(), Vec::new(), true);
            for ((polynomial, signs), is_active) in self.constraints.iter().zip(&mut is_active) {
                let value = polynomial.at(&point);
                let side = if signs.implies(Signs::NONPOSITIVE) { -1.0 } else { 1.0 };
                let target =
                    if signs.is_strict() { side * 2.0 * CLEARANCE * value.size } else { 0.0 };
                let lack = target - value.sum;
                let is_off = lack.abs() > 1e-12 * value.size;
                *is_active |=
                    *signs == Signs::ZERO || (signs.is_one_sided() && is_off && side * lack > 0.0);
                if !lack.is_finite() {
                    return Ok(None);
                }
                if *is_active {
                    let mut gradient = polynomial.gradient(&point);
                    gradient[..fixed].fill(0.0);
                    if largest(&gradient) > 0.0 {
                        is_there &= !is_off;
                        gradients.push(gradient);
                        lacks.push(lack);
                    }
                }
            }
            if is_there {
                return Ok(self.may_contain(&point).then_some(point));
            }
            let Some(step) = shortest_step(&gradients, lacks) else { break };
            add_scaled(&mut point, 1.0, &step);
        }
        Ok(None)
    }
}
