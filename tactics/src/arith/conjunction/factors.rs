//! Splitting on the sign of a factor, after which it can be divided out.

use dlproof_algebra::{Budget, Polynomial, Signs, Stop};

use super::elimination::Bound;
use super::projection::{Step, split_on};
use super::system::System;
use crate::arith::derivation::Fact;

/// Factoring a polynomial gets this many steps for each of its terms.
const STEPS_PER_TERM: u64 = 400;

/// What is known of a polynomial.
pub(super) struct Sign {
    pub fact: Fact,
    /// The same for a proper factor whose sign is open, if one was found.
    pub doubtful: Option<Fact>,
}

impl System {
    pub fn split_on_factor(&self, budget: &Budget) -> Result<Option<Step>, Stop> {
        let nonlinear = || self.facts.iter().filter(|fact| fact.polynomial().degree() > 1);
        let plain = nonlinear().find(|fact| !fact.polynomial().common_monomial().is_one());
        plain
            .into_iter()
            .chain(nonlinear())
            .find_map(|fact| self.split_fact(fact, budget).transpose())
            .transpose()
    }

    /// The next step towards taking a factor out of `fact`, if it has one.
    pub fn split_fact(&self, fact: &Fact, budget: &Budget) -> Result<Option<Step>, Stop> {
        let polynomial = fact.polynomial();
        if polynomial.degree() < 2 {
            return Ok(None);
        } else if let Some((var, _)) = polynomial.common_monomial().powers().next() {
            return Ok(Some(self.remove_factor(fact, Polynomial::var(var))));
        } else if is_plainly_irreducible(polynomial) {
            return Ok(None);
        }
        Ok(factors(polynomial, budget)?
            .into_iter()
            .next()
            .map(|(least, _)| self.remove_factor(fact, least)))
    }

    /// Learns what the factors say of a leading coefficient. Unless that `is_enough`, it gives a split on one of them.
    pub fn settle(
        &self,
        bound: &mut Bound,
        is_enough: fn(Signs) -> bool,
        budget: &Budget,
    ) -> Result<Option<Step>, Stop> {
        if is_enough(bound.lead.signs()) {
            return Ok(None);
        }
        let Sign { fact, doubtful } = self.sign_by_factors(bound.lead.polynomial(), budget)?;
        let is_open = !is_enough(fact.signs()) && fact.signs() != Signs::ZERO;
        bound.lead = fact;
        Ok(doubtful.filter(|_| is_open).map(|factor| split_on(&factor)))
    }

    /// What the factors of `polynomial` say of its sign. A case on that sign would itself be taken apart into them.
    pub fn sign_by_factors(&self, polynomial: &Polynomial, budget: &Budget) -> Result<Sign, Stop> {
        let plain = Sign { fact: self.fact_about(polynomial), doubtful: None };
        if plain.fact.signs().is_definite() || polynomial.degree() < 2 {
            return Ok(plain);
        }
        let factors = factors(polynomial, budget)?;
        if factors.is_empty() {
            return Ok(plain);
        }
        let (mut product, mut doubtful) = (Fact::one(), None);
        for (factor, power) in factors {
            let known = self.fact_about(&factor);
            product = product.times_within(&known.pow(power), budget)?;
            doubtful = doubtful.or((!known.signs().pow(power).is_definite()).then_some(known));
        }
        let fact = product.times(&Fact::term(polynomial.quotient(product.polynomial())));
        let is_compatible = fact.signs() & plain.fact.signs() != Signs::NONE;
        Ok(Sign { fact: if is_compatible { fact.both(&plain.fact) } else { fact }, doubtful })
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

/// The proper factors with their powers, or none if a few steps find none.
fn factors(polynomial: &Polynomial, budget: &Budget) -> Result<Vec<(Polynomial, u32)>, Stop> {
    match polynomial.factor(&budget.limited(STEPS_PER_TERM * polynomial.cost())) {
        Ok(factorisation) if !matches!(factorisation.factors[..], [(_, 1)]) => {
            Ok(factorisation.factors)
        }
        Ok(_) | Err(Stop::Exhausted) => budget.spend(1).map(|()| Vec::new()),
        Err(stop) => Err(stop),
    }
}

/// Whether some variable occurs in one term only, and linearly. No monomial divides the polynomial.
fn is_plainly_irreducible(polynomial: &Polynomial) -> bool {
    let occurrences =
        |var| polynomial.monomials().map(|monomial| monomial.exponent(var)).sum::<u32>();
    polynomial.variables().into_iter().any(|var| occurrences(var) == 1)
}
