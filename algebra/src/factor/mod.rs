//! Greatest common divisors and irreducible factors over the rationals.

mod gcd;

mod multivariate;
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

/// About the steps of a division whose quotient is no longer than `dividend`.
fn division_cost(dividend: &Polynomial) -> u64 {
    dividend.cost() * (1 + dividend.terms().len() as u64 / 2)
}

/// Zassenhaus's recombination. Each irreducible factor of `polynomial` is the `candidate` of some
/// of the `pieces`, which is also told what is still to be factored.
fn recombine(
    polynomial: &Polynomial,
    mut pieces: Vec<Polynomial>,
    budget: &Budget,
    candidate: impl Fn(&Polynomial, &[&Polynomial]) -> Result<Polynomial, Stop>,
) -> Result<Vec<Polynomial>, Stop> {
    let (mut rest, mut factors) = (polynomial.clone(), Vec::new());
    let mut chosen = vec![0];
    while 2 * chosen.len() <= pieces.len() {
        let factor = candidate(&rest, &chosen.iter().map(|&i| &pieces[i]).collect::<Vec<_>>())?;
        budget.spend(division_cost(&rest) + factor.cost())?;
        let size = chosen.len();
        if let Some(quotient) = rest.divide_exact(&factor) {
            chosen.iter().rev().for_each(|&i| drop(pieces.remove(i)));
            factors.push(factor);
            (rest, chosen) = (quotient, (0..size).collect());
        } else if let Some(place) = (0..size).rfind(|&k| chosen[k] + size - k < pieces.len()) {
            let first = chosen[place] + 1;
            chosen.truncate(place);
            chosen.extend(first..first + size - place);
        } else {
            chosen = (0..=size).collect();
        }
    }
    factors.push(rest);
    Ok(factors)
}
