//! Refutations from sums of squares, as facts.

use dlproof_algebra::{Budget, Constraint, Signs, Stop, refute_by_squares};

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
        Ok(Some(Refutation::absurd(Fact::sum(summands.chain(multiples)))))
    }
}
