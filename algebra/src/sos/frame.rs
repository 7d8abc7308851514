//! Coordinates in which a problem is near the origin and of about unit size.

use std::collections::BTreeMap;

use super::program::exponent;
use crate::dense::{Square, dot};
use crate::{Budget, Constraint, Polynomial, Rational, Signs, Stop, Var};

/// A variable is `origin + 2^scale` times its coordinate.
#[derive(Clone, Debug, Default, PartialEq)]
struct Axis {
    origin: Rational,
    scale: i32,
}

/// An affine change of each variable.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Frame {
    axes: BTreeMap<Var, Axis>,
}

/// Approximate bounds on a variable, which may be infinite.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    pub low: f64,
    pub high: f64,
}

impl Extent {
    pub(crate) const ALL: Extent = Extent { low: f64::NEG_INFINITY, high: f64::INFINITY };

    pub(crate) fn is_bounded(self) -> bool {
        (self.high - self.low).is_finite()
    }

    /// The bounds that single constraints show: half-lines and ellipsoids.
    pub(crate) fn of_variables(constraints: &[Constraint]) -> BTreeMap<Var, Extent> {
        let mut extents = BTreeMap::new();
        for Constraint { polynomial, signs } in constraints {
            let above = signs.implies(Signs::NONNEGATIVE).then(|| polynomial.clone());
            let below = signs.implies(Signs::NONPOSITIVE).then(|| -polynomial);
            for (var, found) in above.iter().chain(&below).filter_map(enclose).flatten() {
                let Extent { low, high } = extents.entry(var).or_insert(Extent::ALL);
                (*low, *high) = (low.max(found.low), high.min(found.high));
            }
        }
        extents
    }
}

/// Bounds on the set where `polynomial` is not negative.
fn enclose(polynomial: &Polynomial) -> Option<Vec<(Var, Extent)>> {
    let vars = polynomial.variables();
    let slope = |var: Var| polynomial.derivative(var).constant_term().to_f64();
    let constant = polynomial.constant_term().to_f64();
    match (polynomial.degree(), &vars[..]) {
        (1, &[var]) => {
            let mut extent = Extent::ALL;
            *(if slope(var) > 0.0 { &mut extent.low } else { &mut extent.high }) =
                -constant / slope(var);
            Some(vec![(var, extent)])
        }
        (2, _) => {
            let mut curvature = Square::scalar(vars.len(), 0.0);
            for (i, &var) in vars.iter().enumerate() {
                let gradient = polynomial.derivative(var);
                for (j, &other) in vars.iter().enumerate() {
                    curvature[(i, j)] = -gradient.derivative(other).constant_term().to_f64();
                }
            }
            // Rounding errors must not turn a parabola into a huge ellipse.
            let mut flatter = curvature.clone();
            (0..vars.len()).for_each(|i| flatter[(i, i)] *= 1.0 - 1e-9);
            flatter.cholesky()?;
            let inverse = curvature.cholesky()?.inverse();
            let slopes: Vec<f64> = vars.iter().map(|&var| slope(var)).collect();
            let peak = (constant + 0.5 * inverse.form(&slopes)).max(0.0);
            let extent = |(i, &var): (usize, &Var)| {
                let (centre, radius) =
                    (dot(inverse.row(i), &slopes), (2.0 * peak * inverse[(i, i)]).sqrt());
                (var, Extent { low: centre - radius, high: centre + radius })
            };
            Some(vars.iter().enumerate().map(extent).collect())
        }
        _ => None,
    }
}

impl Frame {
    /// A frame that fits bounded variables to their extents, and scales the others so that the
    /// coefficients of each constraint are alike.
    pub(crate) fn fitting(constraints: &[Constraint], budget: &Budget) -> Result<Frame, Stop> {
        let mut frame = Frame::around(&Extent::of_variables(constraints));
        let mut bounded: Vec<Var> = frame.axes.keys().copied().collect();
        let recentred = Frame::recentring(constraints, budget)?.axes;
        bounded.retain(|var| !recentred.contains_key(var));
        frame.axes.extend(recentred);
        let moved = constraints.iter().map(|c| frame.enter(&c.polynomial, budget));
        let moved: Vec<Polynomial> = moved.collect::<Result<_, _>>()?;
        let vars = moved.iter().flat_map(Polynomial::variables);
        let scales = balancing_scales(&moved, vars.filter(|var| !bounded.contains(var)), budget)?;
        for (var, scale) in scales.into_iter().filter(|(_, scale)| scale.abs() >= 2.0) {
            frame.axes.entry(var).or_default().scale = scale.clamp(-60.0, 60.0).round() as i32;
        }
        Ok(frame)
    }

    /// A translation that undoes the expansion of high powers such as `(x - 7)^8`, whose terms
    /// cancel beyond the precision of floats.
    fn recentring(constraints: &[Constraint], budget: &Budget) -> Result<Frame, Stop> {
        let mut frame = Frame::default();
        for Constraint { polynomial, .. } in constraints {
            for var in
                polynomial.variables().into_iter().filter(|&var| polynomial.degree_in(var) >= 4)
            {
                let [.., next, top] = &polynomial.coefficients_in(var)[..] else { continue };
                let Some(ratio) = next.divide_exact(top).and_then(|ratio| ratio.as_constant())
                else {
                    continue;
                };
                let origin = -ratio / Rational::from(i64::from(polynomial.degree_in(var)));
                let moved = Polynomial::var(var) + Polynomial::from(origin.clone());
                if polynomial.substitute_within(var, &moved, budget)?.terms().len() + 2
                    < polynomial.terms().len()
                {
                    frame.axes.entry(var).or_insert(Axis { origin, scale: 0 });
                }
            }
        }
        Ok(frame)
    }

    /// A frame in which the bounded extents are about `[-1, 1]`. The origin stays where it is
    /// near enough, since moving it fills in sparse polynomials.
    pub(crate) fn around(extents: &BTreeMap<Var, Extent>) -> Frame {
        let axis = |(&var, extent): (&Var, &Extent)| {
            let (centre, radius) =
                (0.5 * (extent.high + extent.low), 0.5 * (extent.high - extent.low));
            if !(extent.is_bounded() && radius > 1e-8 * centre.abs()) {
                return None;
            }
            if centre.abs() <= 1.5 * radius {
                return Some((
                    var,
                    Axis { origin: Rational::ZERO, scale: exponent(centre.abs() + radius) },
                ));
            }
            let exact =
                Rational::approximate(centre, 1e-9 * radius).filter(|exact| exact.bits() <= 20);
            let origin = exact.or_else(|| Rational::approximate(centre, radius / 8.0))?;
            Some((var, Axis { origin, scale: exponent(1.5 * radius) }))
        };
        Frame { axes: extents.iter().filter_map(axis).collect() }
    }

    /// A polynomial in the variables, as one in the coordinates.
    pub(crate) fn enter(
        &self,
        polynomial: &Polynomial,
        budget: &Budget,
    ) -> Result<Polynomial, Stop> {
        self.substitute(polynomial, budget, |var, Axis { origin, scale }| {
            var.scale(&Rational::power_of_two(*scale)) + Polynomial::from(origin.clone())
        })
    }

    /// A polynomial in the coordinates, as one in the variables.
    pub(crate) fn leave(
        &self,
        polynomial: &Polynomial,
        budget: &Budget,
    ) -> Result<Polynomial, Stop> {
        self.substitute(polynomial, budget, |var, Axis { origin, scale }| {
            (var - Polynomial::from(origin.clone())).scale(&Rational::power_of_two(-scale))
        })
    }

    /// The rate of a variable's coordinate, from that of the variable.
    pub(crate) fn enter_rate(
        &self,
        var: Var,
        rate: &Polynomial,
        budget: &Budget,
    ) -> Result<Polynomial, Stop> {
        let scale = self.axes.get(&var).map_or(0, |axis| axis.scale);
        Ok(self.enter(rate, budget)?.scale(&Rational::power_of_two(-scale)))
    }

    /// The coordinates of a point.
    pub(crate) fn enter_point(&self, point: &[f64]) -> Vec<f64> {
        let mut moved = point.to_vec();
        for (&var, Axis { origin, scale }) in &self.axes {
            moved[var] = (point[var] - origin.to_f64()) * 2f64.powi(-scale);
        }
        moved
    }

    fn substitute(
        &self,
        polynomial: &Polynomial,
        budget: &Budget,
        value: impl Fn(Polynomial, &Axis) -> Polynomial,
    ) -> Result<Polynomial, Stop> {
        let mut result = polynomial.clone();
        for (&var, axis) in &self.axes {
            if *axis != Axis::default() && result.contains(var) {
                result =
                    result.substitute_within(var, &value(Polynomial::var(var), axis), budget)?;
            }
        }
        Ok(result)
    }
}

/// Binary scales of these variables at which the terms of each polynomial are about alike.
pub(crate) fn balancing_scales(
    polynomials: &[Polynomial],
    vars: impl IntoIterator<Item = Var>,
    budget: &Budget,
) -> Result<BTreeMap<Var, f64>, Stop> {
    let mut scales: BTreeMap<Var, f64> = vars.into_iter().map(|var| (var, 0.0)).collect();
    let vars: Vec<Var> = scales.keys().copied().collect();
    for &var in (0..8).flat_map(|_| &vars) {
        budget.spend(polynomials.iter().map(Polynomial::cost).sum())?;
        scales.insert(var, balancing_scale(polynomials, var, &scales));
    }
    Ok(scales)
}

/// The binary scale of `var` at which the logarithms of each polynomial's terms vary least.
fn balancing_scale(polynomials: &[Polynomial], var: Var, scales: &BTreeMap<Var, f64>) -> f64 {
    // A little resistance keeps a variable that nothing pins down at scale 0.
    let (mut covariance, mut variance) = (0.0, 0.1);
    for polynomial in polynomials.iter().filter(|polynomial| polynomial.contains(var)) {
        let powers = || polynomial.monomials().map(|monomial| f64::from(monomial.exponent(var)));
        let mean = powers().sum::<f64>() / polynomial.terms().len() as f64;
        for (power, (monomial, coefficient)) in powers().zip(polynomial.terms()) {
            let others = monomial.powers().filter(|other| other.0 != var);
            let scaling: f64 =
                others.map(|(v, n)| f64::from(n) * scales.get(&v).unwrap_or(&0.0)).sum();
            covariance +=
                (power - mean) * (f64::from(exponent(coefficient.to_f64().abs())) + scaling);
            variance += (power - mean) * (power - mean);
        }
    }
    -covariance / variance
}
