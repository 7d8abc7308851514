//! Refutation by a linear combination of products of facts and monomials of known sign.
//!
//! All products up to a degree are far too many. A term of a fact that has the wrong sign *wants*
//! cancelling, so we add only multiples that supply a wanted term, first those that want least
//! themselves, and ask a linear program after each round.

use dlproof_algebra::{
    Budget, Constraint, Monomial, Random, Rational, Signs, Stop, cancelling_combination,
};
use rustc_hash::FxHashSet;

use super::system::System;
use crate::arith::derivation::{Fact, Refutation};

/// The most factors in a product, besides its monomial.
const MAX_FACTORS: usize = 4;

/// A hash under which the key of a product is the sum of the keys.
fn key(monomial: &Monomial) -> u64 {
    let of = |(var, n): (usize, u32)| Random::new(var as u64).bits().wrapping_mul(n.into());
    monomial.powers().map(of).fold(0, u64::wrapping_add)
}

/// A product of facts, which reads `> 0`, `>= 0` or `= 0`.
struct Base {
    fact: Fact,
    /// The key of each monomial.
    keys: Vec<u64>,
    factors: usize,
    /// The index of the last factor, so that each product is made once.
    last: usize,
}

impl Base {
    fn new(fact: Fact, factors: usize, last: usize) -> Base {
        Base { keys: fact.polynomial().monomials().map(key).collect(), fact, factors, last }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    burden: usize,
    degree: u32,
}

struct Multiple {
    base: usize,
    multiplier: Monomial,
}

/// A search that can be resumed with more steps.
pub(super) struct Products<'a> {
    system: &'a System,
    bases: Vec<Base>,
    round: usize,
    chosen: Vec<(Multiple, Constraint)>,
    /// The base of each chosen multiple, and the key of its multiplier.
    taken: FxHashSet<(usize, u64)>,
    /// The pairs of bases whose product is a base.
    multiplied: FxHashSet<(usize, usize)>,
    /// Monomials, each with whether it is a positive coefficient that is wanted.
    wants: Vec<(Monomial, bool)>,
    wanted: FxHashSet<(u64, bool)>,
    /// The monomials of known sign that occur, which are facts of their own.
    slacks: Vec<(Monomial, Constraint)>,
    seen: FxHashSet<u64>,
}

impl<'a> Products<'a> {
    pub fn new(system: &'a System) -> Products<'a> {
        let useful = |fact: &&Fact| {
            fact.signs().is_one_sided()
                && fact.polynomial().terms().len() + fact.polynomial().degree() as usize > 2
        };
        let bases = system
            .facts
            .iter()
            .filter(useful)
            .enumerate()
            .map(|(i, f)| Base::new(f.upright(), 1, i));
        let mut products = Products {
            system,
            bases: bases.collect(),
            round: 0,
            chosen: Vec::new(),
            taken: FxHashSet::default(),
            multiplied: FxHashSet::default(),
            wants: Vec::new(),
            wanted: FxHashSet::default(),
            slacks: Vec::new(),
            seen: FxHashSet::default(),
        };
        (0..products.bases.len())
            .for_each(|base| products.choose(Multiple { base, multiplier: Monomial::one() }));
        products
    }

    /// Goes on until a refutation is found or the budget ends.
    pub fn search(&mut self, budget: &Budget) -> Result<Refutation, Stop> {
        loop {
            let constraints: Vec<_> =
                self.chosen.iter().map(|c| &c.1).chain(self.slacks.iter().map(|s| &s.1)).collect();
            if let Some(conflict) = cancelling_combination(&constraints, budget)? {
                return Ok(Refutation::farkas(conflict, |index| match self.chosen.get(index) {
                    Some((Multiple { base, multiplier }, _)) => {
                        self.bases[*base].fact.times(&self.system.monomial(multiplier))
                    }
                    None => self.system.monomial(&self.slacks[index - self.chosen.len()].0),
                }));
            }
            let before = self.chosen.len();
            while self.chosen.len() == before {
                self.widen(budget)?;
            }
        }
    }

    fn widen(&mut self, budget: &Budget) -> Result<(), Stop> {
        let degree = self.system.degree() + (self.round as u32).div_ceil(3);
        self.multiply_out((1 + self.round.div_ceil(3)).min(MAX_FACTORS), degree, budget)?;
        let mut candidates = self.candidates(degree, budget)?;
        candidates.sort_by_key(|candidate| candidate.0);
        candidates.truncate(16 + self.chosen.len() * 3 / 4);
        budget.spend(
            50 + candidates
                .iter()
                .map(|c| 4 * self.bases[c.1.base].fact.polynomial().cost())
                .sum::<u64>(),
        )?;
        candidates.into_iter().for_each(|(_, multiple)| self.choose(multiple));
        self.round += 1;
        Ok(())
    }

    /// Makes the products of inequalities within these limits.
    fn multiply_out(&mut self, factors: usize, degree: u32, budget: &Budget) -> Result<(), Stop> {
        let singles = self.bases.iter().take_while(|base| base.factors == 1).count();
        let mut index = 0;
        while let Some(base) = self.bases.get(index) {
            let first = if base.factors < factors && !base.fact.is_equation() {
                base.last
            } else {
                singles
            };
            for next in first..singles {
                let (base, factor) = (&self.bases[index], &self.bases[next].fact);
                let fits = base.fact.polynomial().degree() + factor.polynomial().degree() <= degree;
                let pair = (index, next);
                if fits && !factor.is_equation() && !self.multiplied.contains(&pair) {
                    let product = base.fact.times_within(factor, budget)?;
                    self.bases.push(Base::new(product, base.factors + 1, next));
                    self.multiplied.insert(pair);
                }
            }
            index += 1;
        }
        Ok(())
    }

    /// The new multiples that supply a wanted term, each with its rank.
    fn candidates(&self, degree: u32, budget: &Budget) -> Result<Vec<(Rank, Multiple)>, Stop> {
        let mut candidates = Vec::new();
        let wanted_keys: Vec<_> = self.wants.iter().map(|want| key(&want.0)).collect();
        let mut met = FxHashSet::default();
        for (index, base) in self.bases.iter().enumerate() {
            let polynomial = base.fact.polynomial();
            budget.spend(1 + (base.keys.len() * self.wants.len() / 12) as u64)?;
            met.clear();
            for ((monomial, coefficient), own_key) in polynomial.terms().iter().zip(&base.keys) {
                let room = (degree + monomial.degree()).saturating_sub(polynomial.degree());
                for ((target, positive), target_key) in self.wants.iter().zip(&wanted_keys) {
                    if target.degree() > room || !monomial.divides(target) {
                        continue;
                    }
                    let shift = target_key.wrapping_sub(*own_key);
                    let Some(multiplier) = target.divide(monomial) else { continue };
                    let signs = base.fact.signs() * self.system.monomial_signs(&multiplier);
                    let supplies = signs.implies(if coefficient.is_positive() == *positive {
                        Signs::NONNEGATIVE
                    } else {
                        Signs::NONPOSITIVE
                    });
                    if supplies && !self.taken.contains(&(index, shift)) && met.insert(shift) {
                        budget.spend(2 + base.keys.len() as u64 / 2)?;
                        let multiple = Multiple { base: index, multiplier };
                        let rank = Rank {
                            burden: self.burden(&multiple, shift),
                            degree: polynomial.degree() + multiple.multiplier.degree(),
                        };
                        candidates.push((rank, multiple));
                    }
                }
            }
        }
        Ok(candidates)
    }

    /// How much a multiple would add to what is wanted.
    fn burden(&self, Multiple { base, multiplier }: &Multiple, shift: u64) -> usize {
        let (base, factor) = (&self.bases[*base], self.system.monomial_signs(multiplier));
        let signs = base.fact.signs() * factor;
        let terms = base.fact.polynomial().terms().iter().zip(&base.keys);
        let burden = |((monomial, coefficient), own_key): (&(Monomial, Rational), &u64)| {
            let (key, positive) = (
                own_key.wrapping_add(shift),
                coefficient.is_positive() == signs.implies(Signs::NONNEGATIVE),
            );
            let term = self.system.monomial_signs(monomial) * factor;
            let harmless = signs != Signs::ZERO
                && term.implies(if positive { Signs::NONPOSITIVE } else { Signs::NONNEGATIVE });
            match self.seen.contains(&key) {
                _ if harmless => 0,
                true if self.wanted.contains(&(key, positive)) => 0,
                true => 1,
                false => 2,
            }
        };
        terms.map(burden).sum()
    }

    fn choose(&mut self, multiple: Multiple) {
        let (fact, multiplier) = (&self.bases[multiple.base].fact, &multiple.multiplier);
        self.taken.insert((multiple.base, key(multiplier)));
        let polynomial = fact.polynomial().mul_term(multiplier, &Rational::ONE);
        let signs = fact.signs() * self.system.monomial_signs(multiplier);
        for (monomial, coefficient) in polynomial.terms().iter().filter(|term| !term.0.is_one()) {
            let (key, own) = (key(monomial), self.system.monomial_signs(monomial));
            if self.seen.insert(key) && own.is_one_sided() {
                self.slacks.push((
                    monomial.clone(),
                    Constraint { polynomial: monomial.clone().into(), signs: own },
                ));
            }
            for side in [Signs::NONNEGATIVE, Signs::NONPOSITIVE]
                .into_iter()
                .filter(|side| signs.implies(*side))
            {
                let positive = coefficient.is_positive() != (side == Signs::NONNEGATIVE);
                let supplied =
                    own.implies(if positive { Signs::NONNEGATIVE } else { Signs::NONPOSITIVE });
                if !supplied && self.wanted.insert((key, positive)) {
                    self.wants.push((monomial.clone(), positive));
                }
            }
        }
        self.chosen.push((multiple, Constraint { polynomial, signs }));
    }
}
