//! Showing that a polynomial vanishes at a point whose coordinates are all algebraic numbers.
//!
//! Their equations have many solutions, and the polynomial `p` need not vanish at the others. But
//! linear algebra finds the `k` for which `k*p` vanishes at all of them. If `p` is not zero then
//! each `k` is, which subdivision refutes within the bounds that single out the point.

use dlproof_algebra::{Budget, Matrix, Monomial, Polynomial, Rational, Stop};

use super::subdivision::subdivide;
use super::system::System;
use crate::arith::derivation::{Fact, Verdict};

/// The most solutions that the equations may have.
const MAX_SOLUTIONS: usize = 400;

/// Nearly any `k` will do, so only a few are used.
const ANNIHILATORS: usize = 3;

impl System {
    pub fn refute_among_roots(&self, budget: &Budget) -> Result<Verdict, Stop> {
        let defining = |var| {
            self.facts
                .iter()
                .find(|fact| fact.is_equation() && fact.polynomial().variables() == [var])
        };
        if self.facts.iter().filter(|fact| fact.is_equation()).count() < 2 {
            return Ok(Verdict::Unknown);
        }
        for fact in self.facts.iter().filter(|fact| fact.signs().is_strict()) {
            let variables = fact.polynomial().variables();
            let equations: Option<Vec<_>> = variables.iter().map(|&var| defining(var)).collect();
            let Some(equations) = equations.filter(|equations| equations.len() > 1) else {
                continue;
            };
            let zeros = annihilators(fact, &equations, budget)?;
            if zeros.is_empty() {
                continue;
            }
            let mut part = self.part(|fact| matches!(fact.polynomial().variables()[..], [var] if variables.contains(&var)));
            part.facts.extend(zeros);
            if let Verdict::Refuted(refutation) = subdivide(&part, budget)? {
                return Ok(Verdict::Refuted(refutation));
            }
        }
        Ok(Verdict::Unknown)
    }
}

/// Equations that follow from `equations`, each in a variable of its own, since `strict` is not zero.
fn annihilators(strict: &Fact, equations: &[&Fact], budget: &Budget) -> Result<Vec<Fact>, Stop> {
    let divisors: Vec<_> = equations.iter().map(|equation| equation.polynomial().clone()).collect();
    let mut basis = vec![Monomial::one()];
    for (var, degree) in
        divisors.iter().filter_map(Polynomial::leading).flat_map(|term| term.0.powers())
    {
        if basis.len() * degree as usize > MAX_SOLUTIONS {
            return Ok(Vec::new());
        }
        basis = (0..degree)
            .flat_map(|n| basis.iter().map(move |other| other * &Monomial::power(var, n)))
            .collect();
    }
    basis.sort();
    let divide = |multiple: Polynomial| {
        budget.spend(basis.len() as u64)?;
        multiple.divide_by_all(&divisors, budget)
    };
    let mut matrix = Matrix::zero(basis.len(), basis.len());
    for (column, monomial) in basis.iter().enumerate() {
        let remainder = divide(strict.polynomial().mul_term(monomial, &Rational::ONE))?.remainder;
        for (row, other) in basis.iter().enumerate() {
            matrix[(row, column)] = remainder.coefficient(other);
        }
    }
    let equation = |vector: Vec<Rational>| {
        let annihilator = Polynomial::from_terms(basis.iter().cloned().zip(vector));
        let cofactors = divide(annihilator.mul_within(strict.polynomial(), budget)?)?.quotient;
        let multiples =
            equations.iter().zip(cofactors).map(|(equation, c)| equation.times(&Fact::term(c)));
        Ok(Fact::sum(multiples).divided(strict, annihilator))
    };
    matrix.null_space(budget)?.into_iter().take(ANNIHILATORS).map(equation).collect()
}
