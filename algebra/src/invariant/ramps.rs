//! Bounds that move with a clock. A sampled plant may well head for an unsafe state, if it cannot get there
//! within one period.

use super::Reason;
use super::knowledge::Knowledge;
use crate::float::FloatPolynomial;
use crate::{Budget, Constraint, Polynomial, Rational, Signs, Stop};

/// How much steeper than necessary a ramp is made, in turn.
const SURPLUSES: [f64; 3] = [0.1, 0.002, 0.0];
/// A steeper ramp has another boundary, which may need a steeper one again.
const MAX_ROUNDS: usize = 5;
/// From how many points the fastest fall is sought.
const STARTS: usize = 3;

impl Knowledge<'_, '_> {
    /// For a safe `p >= 0` and the time `g` that the domain has left, adopts some `p >= slope * g`.
    pub(super) fn adopt_ramps(&mut self, budget: &Budget) -> Result<bool, Stop> {
        let mut clocks: Vec<Polynomial> =
            self.domain.iter().filter_map(Constraint::lower_bound).map(|c| c.polynomial).collect();
        clocks.retain(|left| {
            left.degree() == 1
                && self.field.derivative(left).as_constant().is_some_and(|rate| rate.is_negative())
        });
        let denials = self.open.iter().flatten().map(Constraint::negation);
        let mut wanted: Vec<Constraint> = denials.filter_map(|c| c.lower_bound()).collect();
        wanted.retain(|safe| {
            let holds = |start: &Vec<f64>| safe.polynomial.evaluate_f64(start) >= 0.0;
            self.field.moves(&safe.polynomial) && self.starts.iter().all(holds)
        });
        wanted.dedup();
        let before = self.cuts.len();
        for (safe, left) in
            wanted.iter().flat_map(|safe| clocks.iter().map(move |left| (safe, left)))
        {
            if self.domain.contains(safe) {
                continue;
            }
            for surplus in SURPLUSES {
                let Some(polynomial) = self.ramp(&safe.polynomial, left, surplus, budget)? else {
                    break;
                };
                let reasons = vec![Reason::Darboux(Polynomial::zero()), Reason::Barrier];
                if self.try_cut(&Constraint { polynomial, signs: safe.signs }, reasons, budget)? {
                    break;
                }
            }
        }
        Ok(self.cuts.len() > before)
    }

    /// A `safe - slope * left` that does not seem to fall where it is 0.
    fn ramp(
        &self,
        safe: &Polynomial,
        left: &Polynomial,
        surplus: f64,
        budget: &Budget,
    ) -> Result<Option<Polynomial>, Stop> {
        let ticking = self.field.derivative(left).constant_term();
        let fall = FloatPolynomial::new(&self.field.derivative(safe).scale(&ticking.recip()));
        let mut slope = Rational::ZERO;
        for _ in 0..MAX_ROUNDS {
            let polynomial = safe - left.scale(&slope);
            let on_ramp = Constraint { polynomial: polynomial.clone(), signs: Signs::ZERO };
            let region = self.region(&[&[on_ramp], &self.domain[..]].concat());
            let mut needed = f64::NEG_INFINITY;
            for point in region.points(STARTS, 4 * STARTS, budget)? {
                needed = needed.max(fall.at(&region.climb(&fall, point, 0, budget)?).sum);
            }
            if needed * (1.0 + surplus / 4.0) <= slope.to_f64() * (1.0 + 1e-9) {
                return Ok((!slope.is_zero()).then_some(polynomial));
            }
            let tolerance = needed * (surplus / 2.0).max(1e-5);
            let Some(next) = Rational::approximate(needed * (1.0 + surplus), tolerance) else {
                break;
            };
            slope = next;
        }
        Ok(None)
    }
}
