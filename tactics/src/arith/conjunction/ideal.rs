//! Refutations from a Gröbner basis of the equations.

use dlproof_algebra::{Budget, Ideal, Polynomial, Stop};

use super::system::System;
use crate::arith::derivation::{Fact, Refutation};

impl System {
    /// A refutation because the equations make 1 zero, or something else that must not be.
    pub fn refute_by_ideal(&self, budget: &Budget) -> Result<Option<Refutation>, Stop> {
        let equations: Vec<_> = self.facts.iter().filter(|fact| fact.is_equation()).collect();
        if equations.is_empty() {
            return Ok(None);
        }
        let mut ideal = Ideal::new(equations.iter().map(|equation| equation.polynomial()));
        let strict: Vec<_> =
            self.facts.iter().filter(|fact| fact.signs().is_strict()).cloned().collect();
        let multiple = |cofactors: Vec<Polynomial>| {
            Fact::sum(
                equations
                    .iter()
                    .zip(cofactors)
                    .filter(|(_, c)| !c.is_zero())
                    .map(|(e, c)| e.times(&Fact::term(c))),
            )
        };
        // Some power of the product of all strict facts is in the ideal if they exclude even the
        // complex solutions, and a low one usually is.
        let mut product = Fact::one();
        for fact in strict.iter().chain([&Fact::one()]) {
            if let Some(cofactors) = ideal.express(fact.polynomial(), budget)? {
                return Ok(Some(Refutation::clash(fact, &multiple(cofactors))));
            }
        }
        for fact in strict.iter().chain(&strict) {
            product = product.times_within(fact, budget)?;
            if let Some(cofactors) = ideal.express(product.polynomial(), budget)? {
                return Ok(Some(Refutation::clash(&product, &multiple(cofactors))));
            }
        }
        Ok(None)
    }
}
