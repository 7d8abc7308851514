//! Greatest common divisors and irreducible factors over the rationals.

mod gcd;
mod multivariate;
mod recombination;
mod univariate;

use std::collections::BTreeMap;

use crate::{Budget, Polynomial, Rational, Stop};

/// A polynomial as a number times powers of irreducible polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factorisation {
    /// The number.
    pub content: Rational,
    /// Distinct [primitive](Polynomial::primitive) polynomials with their exponents, least first.
    pub factors: Vec<(Polynomial, u32)>,
}

impl Polynomial {
    /// The irreducible factors over the rationals.
    pub fn factor(&self, budget: &Budget) -> Result<Factorisation, Stop> {
        let mut factors = BTreeMap::new();
        let common = self.common_monomial();
        factors.extend(common.powers().map(|(var, exponent)| (Polynomial::var(var), exponent)));
        let mut pending = vec![self.divide(&common.into(), budget)?.quotient];
        while let Some(next) = pending.pop() {
            let vars = next.variables().into_iter();
            let Some(var) = vars.min_by_key(|&var| next.degree_in(var)) else { continue };
            let mut part = gcd::content_in(&next, var, budget)?;
            if part.is_constant() && next.degree_in(var) > 1 {
                part = next.gcd(&next.derivative(var), budget)?;
            }
            if !part.is_constant() {
                pending.extend([next.divide(&part, budget)?.quotient, part]);
                continue;
            }
            for factor in multivariate::split(&next.primitive(), var, budget)? {
                *factors.entry(factor.primitive()).or_insert(0) += 1;
            }
        }
        let lead = |p: &Polynomial| p.leading().map_or(Rational::ZERO, |term| term.1.clone());
        let product: Rational = factors.iter().map(|(factor, &n)| lead(factor).pow(n)).product();
        Ok(Factorisation { content: lead(self) / product, factors: factors.into_iter().collect() })
    }
}
