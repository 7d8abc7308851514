//! Differential saturation: signs of given polynomials, each tried again as the domain grows.

use std::collections::BTreeSet;

use super::judge::{AT_LENGTH, BRIEFLY};
use super::knowledge::Knowledge;
use super::{Cut, Reason};
use crate::float::FloatPolynomial;

use crate::{Budget, Constraint, Division, Polynomial, Signs, Stop};

/// Milliseconds for factoring a polynomial.
const FACTORING: u64 = 10;

/// How likely a polynomial is to be part of a proof.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Origin {
    Hint,
    /// A guess that is a Darboux polynomial, and so needs no other cut.
    Darboux,
    Guess,
}

/// Why a candidate has not been adopted.
enum Obstacle {
    None,
    /// The solution through this point leaves it.
    Leaves(Vec<f64>),
    /// No reason was found, though no counterexample either.
    Unproved,
}

struct Candidate {
    claim: Constraint,
    origin: Origin,
    obstacle: Obstacle,
}

#[derive(Default)]
pub(super) struct Pool {
    seen: BTreeSet<Polynomial>,
    candidates: Vec<Candidate>,
    /// The irreducible Darboux polynomials that were offered, whatever their signs.
    pub darboux: Vec<Polynomial>,
}

impl Pool {
    /// Offers a polynomial's factors, and then the polynomial.
    pub(super) fn offer(
        &mut self,
        polynomial: &Polynomial,
        origin: Origin,
        known: &Knowledge,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let polynomial = known.simplify(polynomial, budget)?.primitive();
        if !known.field.moves(&polynomial) || self.seen.contains(&polynomial) {
            return Ok(());
        }
        budget.spend(known.field.derivative_cost(&polynomial))?;
        let factored = budget.within(FACTORING, |budget| polynomial.factor(budget))?;
        for (factor, _) in factored.into_iter().flat_map(|factored| factored.factors) {
            if known.field.moves(&factor) && !self.seen.contains(&factor) {
                self.darboux.extend(known.field.cofactor(&factor).map(|_| factor.clone()));
                self.add(factor, origin, known);
            }
        }
        self.add(polynomial, origin, known);
        Ok(())
    }

    /// Adds the signs that the polynomial seems to have at the start, strongest first.
    fn add(&mut self, polynomial: Polynomial, origin: Origin, known: &Knowledge) {
        if !self.seen.insert(polynomial.clone()) {
            return;
        }
        let claim =
            |polynomial: &Polynomial, signs| Constraint { polynomial: polynomial.clone(), signs };
        let mut claims = vec![claim(&polynomial, Signs::ZERO)];
        for signs in [Signs::POSITIVE, Signs::NONNEGATIVE] {
            claims.extend([claim(&polynomial, signs), claim(&-&polynomial, signs)]);
        }
        claims.retain(|claim| survives(claim, known.starts.iter()));
        let is_darboux = known.field.cofactor(&polynomial).is_some();
        let origin = if is_darboux { origin.min(Origin::Darboux) } else { origin };
        if claims.is_empty() && is_darboux {
            claims.push(claim(&polynomial, Signs::NONZERO));
        }
        let place = self.candidates.partition_point(|candidate| candidate.origin <= origin);
        let candidates =
            claims.into_iter().map(|claim| Candidate { claim, origin, obstacle: Obstacle::None });
        self.candidates.splice(place..place, candidates);
    }

    /// Adopts the first candidate that can be, and says whether there was one.
    pub(super) fn adopt_next(
        &mut self,
        known: &mut Knowledge,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let (before, mut next) = (known.cuts.len(), 0);
        while next < self.candidates.len() && known.cuts.len() == before {
            if self.candidates[next].attempt(known, budget)? {
                next += 1;
            } else {
                self.candidates.remove(next);
            }
        }
        Ok(known.cuts.len() > before)
    }

    /// Gives the candidates that were neither proved nor refuted another try.
    pub(super) fn reconsider(&mut self) {
        for candidate in
            self.candidates.iter_mut().filter(|c| matches!(c.obstacle, Obstacle::Unproved))
        {
            candidate.obstacle = Obstacle::None;
        }
    }

    /// Drops the guesses that a run refutes.
    pub(super) fn discard_by_simulation(
        &mut self,
        known: &mut Knowledge,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let runs = known.runs(budget)?;
        budget.spend(runs.iter().map(|run| (run.len() * self.candidates.len()) as u64).sum())?;
        self.candidates
            .retain(|c| c.origin != Origin::Guess || survives(&c.claim, runs.iter().flatten()));
        Ok(())
    }

    /// The remaining inequalities, which may hold only together.
    pub(super) fn inequalities(&self) -> Vec<Constraint> {
        let claims = self.candidates.iter().map(|candidate| &candidate.claim);
        claims.filter(|claim| claim.signs == Signs::NONNEGATIVE).cloned().collect()
    }
}

fn survives<'a>(claim: &Constraint, mut states: impl Iterator<Item = &'a Vec<f64>>) -> bool {
    let polynomial = FloatPolynomial::new(&claim.polynomial);
    states.all(|state| polynomial.at(state).signs() & claim.signs != Signs::NONE)
}

impl Candidate {
    /// Adopts the claim if it can, and says whether it is worth another try.
    fn attempt(&mut self, known: &mut Knowledge, budget: &Budget) -> Result<bool, Stop> {
        budget.spend(known.domain.iter().map(|fact| fact.polynomial.cost()).sum())?;
        let is_blocked = match &self.obstacle {
            Obstacle::None => false,
            Obstacle::Leaves(point) => known.region(&known.domain).may_contain(point),
            Obstacle::Unproved => true,
        };
        if is_blocked {
            return Ok(true);
        }
        self.claim.polynomial = known.simplify(&self.claim.polynomial, budget)?;
        let Constraint { polynomial, signs } = &self.claim;
        let implies = |fact: &Constraint| {
            (fact.polynomial == *polynomial && fact.signs.implies(*signs))
                || (fact.polynomial == -polynomial && (-fact.signs).implies(*signs))
        };
        if !known.field.moves(polynomial) || known.domain.iter().any(implies) {
            return Ok(false);
        }
        let rate = known.field.derivative(polynomial);
        budget.spend(4 * rate.cost())?;
        let Division { quotient: cofactor, remainder: rest } = rate.divide(polynomial, budget)?;
        let mut reasons = vec![Reason::Darboux(cofactor.clone())];
        if !rest.is_zero() {
            let is_inequality = *signs == Signs::POSITIVE || *signs == Signs::NONNEGATIVE;
            let crossing = [
                Constraint { polynomial: polynomial.clone(), signs: Signs::ZERO },
                Constraint {
                    polynomial: rest,
                    signs: if is_inequality { Signs::NEGATIVE } else { Signs::NONZERO },
                },
            ];
            if let Some(point) =
                known.judge.witness(&[&crossing[..], &known.domain].concat(), budget)?
            {
                self.obstacle = Obstacle::Leaves(point);
                return Ok(true);
            }
            if !cofactor.is_zero() {
                reasons.insert(0, Reason::Darboux(Polynomial::zero()));
            }
            reasons.extend(is_inequality.then_some(Reason::Barrier));
        }
        let effort = if self.origin == Origin::Hint { AT_LENGTH } else { BRIEFLY };
        if known.judge.is_empty(&[&[self.claim.negation()], &known.domain], 1, budget)?
            || !known.holds_initially(&self.claim, effort, budget)?
        {
            return Ok(false);
        }
        for reason in reasons {
            let cut = Cut { claim: vec![self.claim.clone()], reason };
            if known.is_preserved(&cut, effort, budget)? {
                known.adopt(cut);
                return Ok(false);
            }
        }
        self.obstacle = Obstacle::Unproved;
        Ok(true)
    }
}
