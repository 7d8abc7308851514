//! Premises such as `b = 2` and `a = -b`, which are put into every comparison once and for all.
//! Models are full of them, and with them gone much that looked nonlinear is linear.

use std::cell::OnceCell;

use dlproof_algebra::{Budget, Constraint, Monomial, Point, Polynomial, Rational, Signs, Stop};
use dlproof_kernel::{Formula, FormulaKind, Relation, Side, Term};

use super::engine::Engine;
use super::graph::{Fixed, Kind, Literal};
use crate::arith::claim::Claim;
use crate::arith::derivation::Fact;
use crate::arith::unknowns::{Alias, arguments};

impl Engine {
    /// Notes the variables that `premises` fix. It comes before any literal is made.
    pub fn fix_variables(&mut self, premises: &[Claim], budget: &Budget) -> Result<(), Stop> {
        let mut equations = Vec::new();
        for premise in premises {
            let equal = if premise.side == Side::Left { Relation::Eq } else { Relation::Ne };
            if let FormulaKind::Compare(relation, a, b) = premise.formula.kind()
                && *relation == equal
                && is_brief(&premise.formula)
            {
                match self.unknowns.difference(a, b, &budget.share(4)) {
                    Err(Stop::Exhausted) => {}
                    difference => equations.push((premise, difference?)),
                }
            }
        }
        let mut index = 0;
        while let Some((premise, polynomial)) = equations.get(index) {
            budget.spend(1)?;
            let is_plain = |monomial: &Monomial| {
                monomial.is_one()
                    || monomial
                        .as_var()
                        .is_some_and(|var| arguments(&self.unknowns.terms()[var]).is_empty())
            };
            let solvable = polynomial.terms().len() <= 2 && polynomial.monomials().all(is_plain);
            let Some((var, slope)) =
                polynomial.leading().filter(|_| solvable).and_then(|(m, c)| Some((m.as_var()?, c)))
            else {
                index += 1;
                continue;
            };
            let value = Polynomial::var(var).add_scaled(&-slope.recip(), polynomial);
            let fixed =
                Fixed { var, value, premise: (*premise).clone(), equation: OnceCell::new() };
            equations.remove(index);
            for (place, (_, other)) in
                equations.iter_mut().enumerate().filter(|(_, entry)| entry.1.contains(var))
            {
                *other = other.substitute_within(var, &fixed.value, budget)?;
                index = index.min(place);
            }
            self.fixed.push(fixed);
        }
        Ok(())
    }

    /// `polynomial` with the fixed variables put in, if it has any.
    pub(super) fn without_fixed(
        &self,
        polynomial: &Polynomial,
        budget: &Budget,
    ) -> Result<Option<Polynomial>, Stop> {
        let mut reduced = None::<Polynomial>;
        budget.spend((self.fixed.len() * (1 + polynomial.terms().len()) / 16) as u64)?;
        for Fixed { var, value, .. } in &self.fixed {
            let current = reduced.as_ref().unwrap_or(polynomial);
            if current.contains(*var) {
                reduced = Some(current.substitute_within(*var, value, budget)?);
            }
        }
        Ok(reduced)
    }

    /// What a literal says, if it is a comparison, as a fact derived from the premises.
    pub fn fact(&self, literal: Literal) -> Option<Fact> {
        let node = &self.nodes[literal.node()];
        node.facts[usize::from(literal.truth())]
            .get_or_init(|| self.derive(literal, self.fixed.len()))
            .clone()
    }

    /// The fact of a literal with the first `count` fixed variables put in.
    fn derive(&self, literal: Literal, count: usize) -> Option<Fact> {
        let node = &self.nodes[literal.node()];
        let Kind::Comparison(Constraint { polynomial, signs }, _) = &node.kind else { return None };
        let signs = if literal.truth() { *signs } else { !*signs };
        let mut fact = Fact::given(
            Constraint { polynomial: node.written.as_ref().unwrap_or(polynomial).clone(), signs },
            literal.0,
        );
        for (index, fixed) in self.fixed[..count].iter().enumerate() {
            if fact.polynomial().contains(fixed.var) {
                let premise = Literal::new(
                    *self.numbers.get(&fixed.premise.formula)?,
                    fixed.premise.side == Side::Left,
                );
                let equation =
                    fixed.equation.get_or_init(|| self.derive(premise, index)).as_ref()?;
                fact = fact.modulo(equation, fact.polynomial().substitute(fixed.var, &fixed.value));
            }
        }
        Some(fact)
    }

    /// The value of a variable that the premises fix to a number.
    pub fn constant(&self, term: &Term) -> Option<Rational> {
        let own = Polynomial::var(self.unknowns.number(term)?);
        self.fixed
            .iter()
            .fold(own, |value, fixed| value.substitute(fixed.var, &fixed.value))
            .as_constant()
    }

    /// The aliases that still make sense.
    pub fn aliases(&self) -> Vec<Alias> {
        let is_free =
            |alias: &&Alias| self.fixed.iter().all(|fixed| !alias.value.contains(fixed.var));
        self.unknowns.aliases().iter().filter(is_free).cloned().collect()
    }

    /// Gives the fixed variables their values.
    pub fn complete(&self, point: &mut Point, budget: &Budget) -> Result<(), Stop> {
        for Fixed { var, value, .. } in self.fixed.iter().rev() {
            point.fill(value.variables());
            match point.restrict(value).as_constant() {
                Some(value) => point.set(*var, Some(value.into())),
                None => {
                    let equation = Constraint {
                        polynomial: Polynomial::var(*var) - value,
                        signs: Signs::ZERO,
                    };
                    point
                        .extend(*var, &[&equation], budget)?
                        .then_some(())
                        .ok_or(Stop::Exhausted)?;
                }
            }
        }
        Ok(())
    }
}

/// A long equation is not worth reading twice.
fn is_brief(formula: &Formula) -> bool {
    formula.size() <= 16
}
