//! Gröbner bases that remember how each member comes from the generators.

use std::collections::BTreeSet;

use crate::{Budget, Monomial, Polynomial, Rational, Stop};

/// A monic member of the ideal, equal to `Σ cofactors[i] * generators[i]`.
#[derive(Clone, Debug)]
struct Member {
    polynomial: Polynomial,
    lead: Monomial,
    cofactors: Vec<Polynomial>,
}

/// Two members whose S-polynomial is still to be reduced. Pairs are taken by least multiple.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    multiple: Monomial,
    older: usize,
    newer: usize,
}

/// A polynomial ideal, with as much of a Gröbner basis as has been asked for (Buchberger's
/// algorithm, in graded reverse lexicographic order). It stays usable after a [`Stop`].
#[derive(Clone, Debug, Default)]
pub struct Ideal {
    generators: usize,
    members: Vec<Member>,
    pairs: BTreeSet<Pair>,
}

impl Ideal {
    /// The ideal of these generators. No basis is computed yet.
    pub fn new<'a>(generators: impl IntoIterator<Item = &'a Polynomial>) -> Ideal {
        let mut ideal = Ideal::default();
        generators.into_iter().for_each(|generator| ideal.push(generator));
        ideal
    }

    /// Adds a generator after the others.
    pub fn push(&mut self, generator: &Polynomial) {
        let mut cofactors = vec![Polynomial::zero(); self.generators];
        cofactors.push(Polynomial::one());
        self.generators += 1;
        self.admit(generator, &cofactors);
    }

    /// Cofactors that make `polynomial` from the generators, or `None` if it is not in the ideal.
    /// The basis is extended only as far as the answer needs.
    pub fn express(
        &mut self,
        polynomial: &Polynomial,
        budget: &Budget,
    ) -> Result<Option<Vec<Polynomial>>, Stop> {
        loop {
            let (quotients, remainder) = self.divide(polynomial.clone(), budget)?;
            if remainder.is_zero() {
                return self.cofactors(&quotients, budget).map(Some);
            }
            let known = self.members.len();
            while self.members.len() == known {
                if self.pairs.is_empty() {
                    return Ok(None);
                }
                self.advance(budget)?;
            }
        }
    }

    /// Settles the least pair.
    fn advance(&mut self, budget: &Budget) -> Result<(), Stop> {
        let Some(pair) = self.pairs.first().cloned() else { return Ok(()) };
        budget.spend(self.members.len() as u64)?;
        if !self.is_chained(&pair) {
            let shift = |index: usize| {
                Polynomial::from(
                    pair.multiple.divide(&self.members[index].lead).unwrap_or_default(),
                )
            };
            let (older, newer) = (shift(pair.older), shift(pair.newer));
            let difference = &older * &self.members[pair.older].polynomial
                - &newer * &self.members[pair.newer].polynomial;
            let (mut quotients, remainder) = self.divide(difference, budget)?;
            if !remainder.is_zero() {
                quotients[pair.older] -= older;
                quotients[pair.newer] += newer;
                let cofactors = self.cofactors(&quotients, budget)?;
                self.admit(&-remainder, &cofactors);
            }
        }
        self.pairs.remove(&pair);
        Ok(())
    }

    /// Buchberger's second criterion: the pair follows from two that are settled.
    fn is_chained(&self, pair: &Pair) -> bool {
        let settled = |a: usize, b: usize| !self.pairs.contains(&self.pair(a.min(b), a.max(b)));
        self.members.iter().enumerate().any(|(third, member)| {
            third != pair.older
                && third != pair.newer
                && member.lead.divides(&pair.multiple)
                && settled(third, pair.older)
                && settled(third, pair.newer)
        })
    }

    fn pair(&self, older: usize, newer: usize) -> Pair {
        Pair { multiple: self.members[older].lead.lcm(&self.members[newer].lead), older, newer }
    }

    fn admit(&mut self, polynomial: &Polynomial, cofactors: &[Polynomial]) {
        let Some((lead, coefficient)) = polynomial.leading() else { return };
        let factor = coefficient.recip();
        let newer = self.members.len();
        self.members.push(Member {
            polynomial: polynomial.scale(&factor),
            lead: lead.clone(),
            cofactors: cofactors.iter().map(|cofactor| cofactor.scale(&factor)).collect(),
        });
        for older in 0..newer {
            if !self.members[older].lead.gcd(lead).is_one() {
                self.pairs.insert(self.pair(older, newer));
            }
        }
    }

    /// A quotient for each member, and the remainder.
    fn divide(
        &self,
        mut rest: Polynomial,
        budget: &Budget,
    ) -> Result<(Vec<Polynomial>, Polynomial), Stop> {
        let mut quotients: Vec<Vec<(Monomial, Rational)>> = vec![Vec::new(); self.members.len()];
        let mut settled = 0;
        while let Some((monomial, coefficient)) = rest.terms().get(settled) {
            let divisors = self.members.iter().enumerate().filter(|m| m.1.lead.divides(monomial));
            let Some((index, member)) = divisors.min_by_key(|m| m.1.polynomial.terms().len())
            else {
                settled += 1;
                continue;
            };
            budget.spend(rest.cost() + member.polynomial.cost() * coefficient.cost())?;
            let shift = monomial.divide(&member.lead).unwrap_or_default();
            let multiple = member.polynomial.mul_term(&shift, coefficient);
            quotients[index].push((shift, coefficient.clone()));
            rest -= multiple;
        }
        Ok((quotients.into_iter().map(Polynomial::from_terms).collect(), rest))
    }

    /// Turns multiples of the members into multiples of the generators.
    fn cofactors(
        &self,
        quotients: &[Polynomial],
        budget: &Budget,
    ) -> Result<Vec<Polynomial>, Stop> {
        let mut sums = vec![Polynomial::zero(); self.generators];
        for (quotient, member) in quotients.iter().zip(&self.members).filter(|q| !q.0.is_zero()) {
            for (sum, cofactor) in sums.iter_mut().zip(&member.cofactors) {
                *sum += quotient.mul_within(cofactor, budget)?;
            }
        }
        Ok(sums)
    }
}
