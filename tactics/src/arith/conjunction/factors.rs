//! Splitting on the sign of a factor, after which it can be divided out.

use dlproof_algebra::{Budget, Polynomial, Signs, Stop};

use super::projection::Step;
use super::system::System;
use crate::arith::derivation::Fact;

/// Factoring a polynomial gets this many steps for each of its terms.
const STEPS_PER_TERM: u64 = 400;

impl System {
    pub fn split_on_factor(&self, budget: &Budget) -> Result<Option<Step>, Stop> {
        let nonlinear = || self.facts.iter().filter(|fact| fact.polynomial().degree() > 1);
        for fact in nonlinear() {
            if let Some((var, _)) = fact.polynomial().common_monomial().powers().next() {
                return Ok(Some(self.remove_factor(fact, Polynomial::var(var))));
            }
        }
        for fact in nonlinear().filter(|fact| !is_plainly_irreducible(fact.polynomial())) {
            match fact
                .polynomial()
                .factor(&budget.limited(STEPS_PER_TERM * fact.polynomial().cost()))
            {
                Ok(factorisation) => match &factorisation.factors[..] {
                    [] | [(_, 1)] => {}
                    [(least, _), ..] => return Ok(Some(self.remove_factor(fact, least.clone()))),
                },
                Err(Stop::Exhausted) => budget.spend(1)?,
                Err(stop) => return Err(stop),
            }
        }
        Ok(None)
    }

    fn remove_factor(&self, fact: &Fact, factor: Polynomial) -> Step {
        let (known, symmetric) = (self.fact_about(&factor), fact.signs().is_symmetric());
        let exchange = |new: Fact| Step::Exchange { old: vec![fact.clone()], new: vec![new] };
        match known.signs() {
            Signs::ZERO => exchange(fact.modulo(&known, Polynomial::zero())),
            signs if signs.is_strict() && (symmetric || signs.is_one_sided()) => {
                exchange(fact.divided(&known, fact.polynomial().quotient(&factor)))
            }
            Signs::ANY if symmetric => Step::Split(factor, Signs::ZERO),
            Signs::NONPOSITIVE => Step::Split(factor, Signs::NEGATIVE),
            _ => Step::Split(factor, Signs::POSITIVE),
        }
    }
}

/// Whether some variable occurs in one term only, and linearly. No monomial divides the polynomial.
fn is_plainly_irreducible(polynomial: &Polynomial) -> bool {
    let occurrences =
        |var| polynomial.monomials().map(|monomial| monomial.exponent(var)).sum::<u32>();
    polynomial.variables().into_iter().any(|var| occurrences(var) == 1)
}
