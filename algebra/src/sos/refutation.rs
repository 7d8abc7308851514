//! Exact certificates that constraints have no real solution.

use crate::{Constraint, Polynomial, Rational, Signs};

/// A positive multiple of a square.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WeightedSquare {
    /// The positive factor.
    pub weight: Rational,
    /// What is squared.
    pub base: Polynomial,
}

/// A product of constraints, times a sum of squares.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summand {
    /// Indices of constraints, which may repeat. Each stands for its polynomial if that is `>= 0`
    /// or `> 0`, for the negation if it is `<= 0` or `< 0`, and for the square if it is `!= 0`.
    pub factors: Vec<usize>,
    /// The sum of squares.
    pub squares: Vec<WeightedSquare>,
}

/// Summands and multiples of equations that add up to the polynomial 0, although no summand can
/// be negative and one is positive: its factors are strict, and it squares a nonzero constant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refutation {
    /// What cannot be negative.
    pub summands: Vec<Summand>,
    /// Indices of equations, each with the polynomial by which it is multiplied.
    pub multiples: Vec<(usize, Polynomial)>,
}

/// What an inequality or disequation says is not negative.
pub(super) fn nonnegative_form(constraint: &Constraint) -> Option<Polynomial> {
    let polynomial = &constraint.polynomial;
    match constraint.signs {
        Signs::POSITIVE | Signs::NONNEGATIVE => Some(polynomial.clone()),
        Signs::NEGATIVE | Signs::NONPOSITIVE => Some(-polynomial),
        Signs::NONZERO => Some(polynomial * polynomial),
        _ => None,
    }
}

impl Refutation {
    /// Whether this does refute the constraints.
    pub fn refutes(&self, constraints: &[Constraint]) -> bool {
        let is_strict = |summand: &Summand| {
            let is_constant = |s: &WeightedSquare| s.base.is_constant() && !s.base.is_zero();
            summand.squares.iter().any(is_constant)
                && summand.factors.iter().all(|&index| constraints[index].signs.is_strict())
        };
        self.sum(constraints).is_some_and(|sum| sum.is_zero())
            && self.summands.iter().any(is_strict)
    }

    /// The sum, if every part is of the kind that it should be.
    fn sum(&self, constraints: &[Constraint]) -> Option<Polynomial> {
        let mut sum = Polynomial::zero();
        for Summand { factors, squares } in &self.summands {
            let factors = factors.iter().map(|&index| nonnegative_form(constraints.get(index)?));
            let value =
                |s: &WeightedSquare| s.weight.is_positive().then(|| s.base.pow(2).scale(&s.weight));
            sum += factors.product::<Option<Polynomial>>()?
                * squares.iter().map(value).sum::<Option<Polynomial>>()?;
        }
        for (index, cofactor) in &self.multiples {
            sum +=
                cofactor * &constraints.get(*index).filter(|c| c.signs == Signs::ZERO)?.polynomial;
        }
        Some(sum)
    }
}
