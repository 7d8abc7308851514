//! Bounds that all cases of a disjunction share.
//!
//! In a chain such as `(x1=x0+1 | x1=x0+2) & (x2=x1+1 | x2=x1+2) & ...` every conflict mentions
//! every link, so learning from the given atoms alone takes exponential time. The hull of each
//! link's cases supplies new atoms. They are only guesses until the search has proved them.

use std::collections::BTreeMap;

use dlproof_algebra::{Budget, Constraint, Polynomial, Rational, Signs, Stop};
use dlproof_kernel::{Relation, Side};

use super::engine::Engine;
use super::graph::Literal;
use super::survey::Case;
use crate::arith::claim::Claim;
use crate::arith::derivation::Fact;
use crate::syntax::atoms::numeral;

/// The most decisions deep that the cases of one disjunction are followed.
const MAX_DEPTH: usize = 5;

/// A lower bound. Of two at the same value the strict one is the greater.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Floor {
    value: Rational,
    strict: bool,
}

/// Lower bounds on polynomials without a constant term whose first coefficient is 1 or -1.
#[derive(Clone, Default)]
struct Floors(BTreeMap<Polynomial, Floor>);

impl Floors {
    fn raise(&mut self, sum: &Polynomial, floor: Floor) {
        let Some(size) = sum.leading().map(|term| term.1.abs().recip()) else { return };
        let floor = Floor { value: floor.value * &size, ..floor };
        let old = self.0.entry(sum.scale(&size)).or_insert(floor.clone());
        *old = floor.max(old.clone());
    }

    /// Notes a constraint, and the bound that it gives each of its terms if the others have one.
    fn note(&mut self, Constraint { polynomial, signs }: &Constraint) {
        for (upright, signs) in [(polynomial.clone(), *signs), (-polynomial, -*signs)] {
            if !signs.implies(Signs::NONNEGATIVE) {
                continue;
            }
            let (sum, floor) = (
                upright.filter(|m| !m.is_one()),
                Floor { value: -upright.constant_term(), strict: signs.is_strict() },
            );
            for (monomial, coefficient) in sum.terms() {
                let mut others = sum.terms().iter().filter(|term| term.0 != *monomial);
                let own = others.try_fold(floor.clone(), |floor, (other, factor)| {
                    let known =
                        self.0.get(&Polynomial::term(other.clone(), -factor / factor.abs()))?;
                    Some(Floor {
                        value: floor.value + &known.value * factor.abs(),
                        strict: floor.strict || known.strict,
                    })
                });
                own.into_iter().for_each(|own| {
                    self.raise(&Polynomial::term(monomial.clone(), coefficient.clone()), own)
                });
            }
            self.raise(&sum, floor);
        }
    }

    /// The bounds that hold in either case.
    fn join(mut self, other: Floors) -> Floors {
        let weaker = |(sum, floor): (Polynomial, Floor)| {
            self.0.remove(&sum).map(|own| (sum, own.min(floor)))
        };
        Floors(other.0.into_iter().filter_map(weaker).collect())
    }
}

impl Engine {
    /// Proves the shared bounds of each open disjunction in turn, and makes them roots.
    pub fn add_hulls(&mut self, budget: &Budget) -> Result<(), Stop> {
        self.backtrack(0);
        if !self.settle(budget)? {
            return Ok(());
        }
        let mut disjunctions: Vec<_> =
            self.survey(&self.roots, budget)?.choices.iter().map(|c| c.justifies).collect();
        disjunctions.dedup();
        let (mut known, mut noted) = (Floors::default(), 0);
        // A chain may run either way.
        for &disjunction in disjunctions.iter().chain(disjunctions.iter().rev()) {
            self.note_trail(noted, &mut known, budget)?;
            noted = self.trail.len();
            let hull = self.hull(disjunction, &known, budget);
            self.backtrack(0);
            for (sum, floor) in hull?.unwrap_or_default().0 {
                if known.0.get(&sum).is_none_or(|old| *old < floor) {
                    let relation = if floor.strict { Relation::Gt } else { Relation::Ge };
                    let formula = relation.of(self.unknowns.term(&sum), numeral(&floor.value));
                    let lemma = self.literal(&Claim { side: Side::Left, formula }, budget)?;
                    self.establish(lemma, disjunction, budget)?;
                    if self.contradiction.is_some() {
                        return Ok(());
                    }
                }
            }
        }
        Ok(())
    }

    /// The literals that hold in every case.
    pub fn common_case(&mut self, budget: &Budget) -> Result<Option<Case>, Stop> {
        self.backtrack(0);
        if self.settle(budget)? {
            Ok(Some(self.survey(&self.roots, budget)?.case))
        } else {
            Ok(None)
        }
    }

    fn note_trail(&self, start: usize, floors: &mut Floors, budget: &Budget) -> Result<(), Stop> {
        let facts: Vec<_> =
            self.trail[start..].iter().filter_map(|&literal| self.fact(literal)).collect();
        for constraint in facts.iter().chain(&facts).map(Fact::constraint) {
            budget.spend(10 * constraint.polynomial.cost().pow(2))?;
            floors.note(constraint);
        }
        Ok(())
    }

    /// The bounds of all the ways to justify `disjunction` from here, unless there is none.
    fn hull(
        &mut self,
        disjunction: Literal,
        known: &Floors,
        budget: &Budget,
    ) -> Result<Option<Floors>, Stop> {
        let level = self.levels.len();
        let choice =
            self.survey(&[disjunction], budget)?.choices.first().map(|choice| choice.literal);
        let Some(choice) = choice.filter(|_| level < MAX_DEPTH) else {
            return Ok(Some(known.clone()));
        };
        let mut cases = Vec::new();
        for literal in [choice, !choice] {
            let start = self.trail.len();
            self.decide(literal);
            if self.propagate(budget)?.is_none() {
                budget.spend(4 * known.0.len() as u64)?;
                let mut floors = known.clone();
                self.note_trail(start, &mut floors, budget)?;
                cases.extend(self.hull(disjunction, &floors, budget)?);
            }
            self.backtrack(level);
        }
        Ok(cases.into_iter().reduce(Floors::join))
    }

    /// Tries to refute the opposite of `lemma` by the cases of `disjunction` alone.
    fn establish(
        &mut self,
        lemma: Literal,
        disjunction: Literal,
        budget: &Budget,
    ) -> Result<(), Stop> {
        while self.settle(budget)? {
            if self.levels.is_empty() && self.holds(lemma) {
                self.roots.push(lemma);
                break;
            } else if !self.holds(!lemma) {
                self.decide(!lemma);
            } else if let Some(choice) = self.survey(&[disjunction], budget)?.choices.first() {
                self.decide(choice.literal);
            } else {
                break;
            }
        }
        self.backtrack(0);
        Ok(())
    }
}
