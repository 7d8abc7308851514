//! Keeping a system in normal form: without factors of known sign, without facts that plainly
//! follow from others, and with the signs of variables that plainly follow from facts.

use dlproof_algebra::{Budget, Monomial, Polynomial, Signs, Stop};

use super::shift::Shift;
use super::system::{System, bounded_variable, termwise};
use crate::arith::derivation::{Fact, Refutation};

/// Why simplification ended early.
pub(super) enum Halt {
    Refuted(Refutation),
    Stopped(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        Halt::Stopped(stop)
    }
}

impl System {
    /// Adds facts. The result is equivalent to the old system together with them.
    pub fn add(&mut self, mut pending: Vec<Fact>, budget: &Budget) -> Result<(), Halt> {
        // Small facts go first, since they are what simplifies the others.
        let size = |fact: &Fact| (fact.polynomial().degree(), fact.polynomial().terms().len());
        pending.sort_by_key(|fact| std::cmp::Reverse(size(fact)));
        while let Some(fact) = pending.pop() {
            budget.spend(6 + 3 * fact.polynomial().cost() + self.facts.len() as u64 / 2)?;
            if fact.is_absurd() {
                return Err(Halt::Refuted(Refutation::absurd(fact)));
            }
            if !fact.polynomial().is_constant() && fact.signs() != Signs::ANY {
                self.insert(fact.primitive(), &mut pending, budget)?;
            }
        }
        Ok(())
    }

    fn insert(&mut self, fact: Fact, pending: &mut Vec<Fact>, budget: &Budget) -> Result<(), Halt> {
        let bounded = bounded_variable(fact.polynomial()).map(|bound| bound.0);
        let plain = fact.polynomial().signs(|var| self.signs_of(var));
        if plain & fact.signs() == Signs::NONE {
            let opposite = termwise(fact.polynomial(), &|var| self.variable(var));
            return Err(Halt::Refuted(Refutation::clash(&fact, &opposite)));
        }
        if bounded.is_none() {
            if plain.implies(fact.signs()) {
                return Ok(());
            }
            if let Some(simpler) = self.simpler(&fact, budget)? {
                pending.push(simpler);
                return Ok(());
            }
            if let Some(sign) = self.forced_sign(&fact) {
                pending.extend([fact, sign]);
                return Ok(());
            }
        }
        let Some(fact) = self.merge(fact, pending)? else { return Ok(()) };
        // Older facts that the new one simplifies go round again.
        if let Some(var) = bounded {
            let news = self.note_sign(&fact);
            let affected = |old: &mut Fact| {
                news && old.polynomial().contains(var)
                    && bounded_variable(old.polynomial()).is_none()
            };
            pending.splice(..0, self.facts.extract_if(.., affected));
        }
        for index in (0..self.facts.len()).rev() {
            if let Some(simpler) = simplify_by(&fact, &self.facts[index], budget)? {
                self.facts.remove(index);
                pending.insert(0, simpler);
            }
        }
        self.facts.push(fact);
        Ok(())
    }

    /// An equivalent fact with a factor taken out, or shortened by an equation.
    fn simpler(&self, fact: &Fact, budget: &Budget) -> Result<Option<Fact>, Stop> {
        let polynomial = fact.polynomial();
        let removable = |var, n: u32| match self.signs_of(var) {
            signs if !signs.is_strict() => 0,
            signs if signs.is_one_sided() || fact.signs().is_symmetric() => n,
            _ => n - n % 2,
        };
        let factor: Monomial = polynomial.common_monomial().map_exponents(removable);
        if !factor.is_one()
            && let Some(quotient) = polynomial.divide_exact(&factor.clone().into())
        {
            return Ok(Some(fact.divided(&self.monomial(&factor), quotient)));
        }
        self.facts.iter().find_map(|tool| simplify_by(tool, fact, budget).transpose()).transpose()
    }

    /// A sign that a variable must have because any other gives the terms of `fact` the wrong one.
    fn forced_sign(&self, fact: &Fact) -> Option<Fact> {
        for var in fact.polynomial().variables() {
            let known = self.signs_of(var);
            let impossible = |sign: &Signs| {
                let signs =
                    fact.polynomial().signs(|v| if v == var { *sign } else { self.signs_of(v) });
                signs & fact.signs() == Signs::NONE
            };
            let excluded =
                known.members().map(Signs::from).filter(impossible).fold(Signs::NONE, |a, b| a | b);
            // Taken together two signs can lose what each has alone, so then one goes at a time.
            let single = excluded.members().next().map(Signs::from);
            // A mere `x != 0` would cost a case split and hardly help.
            if known == Signs::ANY && excluded == Signs::ZERO {
                continue;
            }
            let usable = |set: &Signs| ![Signs::NONE, Signs::ANY].contains(set) && impossible(set);
            if let Some(excluded) = [excluded].into_iter().chain(single).find(usable) {
                let assumed = Fact::assumed(Polynomial::var(var), excluded);
                let variable = |v| if v == var { assumed.clone() } else { self.variable(v) };
                let refutation = Refutation::clash(fact, &termwise(fact.polynomial(), &variable));
                return Some(Fact::indirect(assumed, refutation));
            }
        }
        None
    }

    /// Compares `fact` with those about the same polynomial up to a constant, and keeps the stronger.
    fn merge(&mut self, fact: Fact, pending: &mut Vec<Fact>) -> Result<Option<Fact>, Halt> {
        for index in (0..self.facts.len()).rev() {
            let old = &self.facts[index];
            let Some(shift) = Shift::between(old.polynomial(), fact.polynomial()) else { continue };
            let implied = shift.signs(old.signs());
            if implied.implies(fact.signs()) {
                return Ok(None);
            } else if implied & fact.signs() == Signs::NONE {
                return Err(Halt::Refuted(Refutation::clash(&fact, &shift.apply(old))));
            } else if shift.inverse().signs(fact.signs()).implies(old.signs()) {
                self.facts.remove(index);
            } else if shift.offset.is_zero() {
                pending.push(self.facts.remove(index).both(&fact));
                return Ok(None);
            }
        }
        Ok(Some(fact))
    }
}

/// `fact` shortened by `tool` if that is an equation, or divided by it if it is a factor.
fn simplify_by(tool: &Fact, fact: &Fact, budget: &Budget) -> Result<Option<Fact>, Stop> {
    if !may_simplify(tool, fact) {
        return Ok(None);
    }
    let polynomial = fact.polynomial();
    budget.spend(polynomial.product_cost(tool.polynomial()) / 2)?;
    if !tool.is_equation() {
        return Ok(polynomial
            .divide_exact(tool.polynomial())
            .map(|quotient| fact.divided(tool, quotient)));
    }
    // Raising a variable's degree could undo the work of projection.
    let is_lower = |new: &Polynomial| {
        tool.polynomial()
            .variables()
            .iter()
            .all(|&var| new.degree_in(var) <= polynomial.degree_in(var))
    };
    let remainder = polynomial.short_remainder(tool.polynomial()).filter(is_lower);
    Ok(remainder.map(|remainder| fact.modulo(tool, remainder)))
}

/// Whether `tool` could be a factor of `fact` that is never zero, or an equation that reduces it.
fn may_simplify(tool: &Fact, fact: &Fact) -> bool {
    let (small, large) = (tool.polynomial(), fact.polynomial());
    let Some(((lead, _), (top, _))) = small.leading().zip(large.leading()) else { return false };
    if tool.is_equation() {
        return small.degree() > 1 && large.monomials().any(|monomial| lead.divides(monomial));
    }
    let usable =
        tool.signs().is_strict() && (tool.signs().is_one_sided() || fact.signs().is_symmetric());
    let ends = small.monomials().next_back().zip(large.monomials().next_back());
    usable
        && small.degree() < large.degree()
        && lead.divides(top)
        && ends.is_some_and(|(a, b)| a.divides(b))
}
