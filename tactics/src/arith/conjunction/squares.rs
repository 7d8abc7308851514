//! Refutations from Gröbner bases and from sums of squares, as facts.

use dlproof_algebra::{
    Budget, Constraint, Ideal, Polynomial, Rational, Signs, Stop, refute_by_squares,
};

use super::system::System;
use crate::arith::derivation::{Fact, Refutation};

impl System {
    /// A Positivstellensatz refutation found by semidefinite programming.
    pub fn refute_by_squares(&self, budget: &Budget) -> Result<Option<Refutation>, Stop> {
        let constraints: Vec<Constraint> = self.constraints().into_iter().cloned().collect();
        let Some(found) = refute_by_squares(&constraints, budget)? else { return Ok(None) };
        let nonnegative = |&index: &usize| match &self.facts[index] {
            fact if fact.signs() == Signs::NONZERO => fact.squared(),
            fact => fact.upright(),
        };
        let summands = found.summands.into_iter().map(|summand| {
            let squares = summand
                .squares
                .into_iter()
                .map(|square| (square.weight, Fact::term(square.base).squared()));
            summand
                .factors
                .iter()
                .map(nonnegative)
                .fold(Fact::combination(squares.collect()), |a, b| a.times(&b))
        });
        let multiples = found
            .multiples
            .into_iter()
            .map(|(index, cofactor)| self.facts[index].times(&Fact::term(cofactor)));
        Ok(Some(Refutation::absurd(sum(summands.chain(multiples)))))
    }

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
            sum(equations
                .iter()
                .zip(cofactors)
                .filter(|(_, c)| !c.is_zero())
                .map(|(e, c)| e.times(&Fact::term(c))))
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

fn sum(facts: impl Iterator<Item = Fact>) -> Fact {
    Fact::combination(facts.map(|fact| (Rational::ONE, fact)).collect())
}
