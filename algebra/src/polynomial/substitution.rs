//! Putting numbers and polynomials in the place of variables.

use super::{Monomial, Polynomial, Var};
use crate::{Budget, Rational, Stop};

impl Polynomial {
    /// The value where variable `i` is `point[i]`. The point must cover every variable.
    pub fn evaluate(&self, point: &[Rational]) -> Rational {
        let value = |(monomial, coefficient): &(Monomial, Rational)| {
            monomial.powers().fold(coefficient.clone(), |value, (var, n)| value * point[var].pow(n))
        };
        self.terms.iter().map(value).sum()
    }

    /// The approximate value where variable `i` is `point[i]`.
    pub fn evaluate_f64(&self, point: &[f64]) -> f64 {
        self.terms.iter().map(|(m, c)| c.to_f64() * m.evaluate_f64(point)).sum()
    }

    /// This polynomial with a number for each variable to which `value` gives one.
    pub fn assign<'a>(&self, value: impl Fn(Var) -> Option<&'a Rational>) -> Polynomial {
        Polynomial::from_terms(self.terms.iter().map(|(monomial, coefficient)| {
            let known = monomial.powers().filter_map(|(var, n)| Some(value(var)?.pow(n)));
            let coefficient = known.fold(coefficient.clone(), |product, power| product * power);
            (monomial.map_exponents(|var, n| if value(var).is_some() { 0 } else { n }), coefficient)
        }))
    }

    /// This polynomial with `value` for `var`.
    pub fn substitute(&self, var: Var, value: &Polynomial) -> Polynomial {
        let horner = |sum: Polynomial, coefficient| sum * value + coefficient;
        self.coefficients_in(var).into_iter().rev().reduce(horner).unwrap_or_default()
    }

    /// As [`Polynomial::substitute`], charged to `budget`.
    pub fn substitute_within(
        &self,
        var: Var,
        value: &Polynomial,
        budget: &Budget,
    ) -> Result<Polynomial, Stop> {
        let mut coefficients = self.coefficients_in(var).into_iter().rev();
        coefficients.try_fold(Polynomial::zero(), |sum, c| Ok(sum.mul_within(value, budget)? + c))
    }

    /// This polynomial with every variable replaced at once.
    pub fn compose(&self, value: impl Fn(Var) -> Polynomial) -> Polynomial {
        let vars = self.variables();
        self.compose_from(&vars, &vars.iter().map(|&var| value(var)).collect::<Vec<_>>())
    }

    fn compose_from(&self, vars: &[Var], values: &[Polynomial]) -> Polynomial {
        if self.is_constant() {
            return self.clone();
        }
        let coefficients = self.coefficients_in(vars[0]).into_iter().rev();
        let composed = coefficients.map(|c| c.compose_from(&vars[1..], &values[1..]));
        composed.reduce(|sum, coefficient| sum * &values[0] + coefficient).unwrap_or_default()
    }

    /// This polynomial over other variables.
    pub fn rename(&self, name: impl Fn(Var) -> Var) -> Polynomial {
        let rename =
            |m: &Monomial| Monomial::from_powers(m.powers().map(|(var, n)| (name(var), n)));
        Polynomial::from_terms(self.terms.iter().map(|(m, c)| (rename(m), c.clone())))
    }
}
