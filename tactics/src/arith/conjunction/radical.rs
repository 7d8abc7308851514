//! Eliminating a variable that a quadratic equation fixes, without loss and without naming the root.
//!
//! If `a*y^2 + b*y + c = 0`, the slope `w = 2*a*y + b` has `w^2 = b^2 - 4*a*c`. A fact that is linear in `y` reads
//! `q*w + r`. Either its two parts have one sign, or its conjugate `q*w - r` has a known sign, and their product is
//! free of `y`.

use dlproof_algebra::{Budget, Polynomial, Signs, Stop, Var};

use super::portfolio::Strategy;
use super::projection::Step;
use super::system::System;
use crate::arith::derivation::{Fact, Refutation, Verdict};

type Decision = Result<Verdict, Stop>;

pub(super) struct Radical<'a> {
    pub system: &'a System,
    pub var: Var,
    /// Its leading coefficient has a known sign, and the other facts are linear in the variable.
    pub equation: Fact,
    pub strategy: Strategy,
    pub budget: &'a Budget,
}

impl Radical<'_> {
    pub fn decide(&self) -> Decision {
        let slope = self.equation.polynomial().derivative(self.var);
        let others = self.system.containing(self.var).filter(|fact| **fact != self.equation);
        let others = Vec::from_iter(others);
        self.by_sign(&slope, &[], &mut |slope, _| {
            self.free(&others, slope, vec![self.rational(&slope.squared())?])
        })
    }

    /// Decides the system in which `pending` give way to facts without the variable, beside those `found`.
    fn free(&self, pending: &[&Fact], slope: &Fact, found: Vec<Fact>) -> Decision {
        let Some((fact, pending)) = pending.split_first() else {
            let step = Step::Eliminate(self.var, found);
            return Verdict::or_unknown(self.system.decide_after(step, self.strategy, self.budget));
        };
        let scale = self
            .system
            .sign_by_factors(&slope.polynomial().leading_in(self.var), self.budget)?
            .fact;
        let scaled = fact.times_within(&scale, self.budget)?;
        let factor = fact.polynomial().leading_in(self.var);
        let rest = scaled.polynomial() - factor.mul_within(slope.polynomial(), self.budget)?;
        self.by_sign(&factor, &found, &mut |factor, found| {
            let radical = factor.times_within(slope, self.budget)?;
            self.by_sign(&rest, &found, &mut |rest, mut found| {
                let sum = radical.plus(1.into(), rest);
                if sum.signs() & scaled.signs() == Signs::NONE {
                    return Ok(Verdict::Refuted(Refutation::clash(&scaled, &sum)));
                }
                if sum.signs() == Signs::ANY {
                    let norm = scaled.times_within(&radical.minus(rest), self.budget)?;
                    found.push(self.rational(&norm)?);
                }
                self.free(pending, slope, found)
            })
        })
    }

    /// The fact modulo the equation, where that leaves no variable.
    fn rational(&self, fact: &Fact) -> Result<Fact, Stop> {
        let (polynomial, equation) = (fact.polynomial(), self.equation.polynomial());
        if polynomial.degree_in(self.var) < 2 {
            return Ok(fact.clone());
        }
        let cofactor = polynomial.leading_in(self.var).quotient(&equation.leading_in(self.var));
        Ok(fact.modulo(&self.equation, polynomial - cofactor.mul_within(equation, self.budget)?))
    }

    /// Decides a case for each sign that `polynomial` may have, which is added to the facts `found`.
    fn by_sign(
        &self,
        polynomial: &Polynomial,
        found: &[Fact],
        case: &mut dyn FnMut(&Fact, Vec<Fact>) -> Decision,
    ) -> Decision {
        self.budget.spend(20 + 4 * polynomial.cost())?;
        self.narrow(self.system.sign_by_factors(polynomial, self.budget)?.fact, &mut |sign| {
            case(sign, found.iter().chain([sign]).cloned().collect())
        })
    }

    fn narrow(&self, known: Fact, case: &mut dyn FnMut(&Fact) -> Decision) -> Decision {
        if known.signs().members().count() == 1 {
            return case(&known);
        }
        let first = if known.signs().allows(std::cmp::Ordering::Greater) {
            Signs::POSITIVE
        } else {
            Signs::NEGATIVE
        };
        Verdict::by_cases(known.polynomial(), first, |side| self.narrow(known.both(side), case))
    }
}
