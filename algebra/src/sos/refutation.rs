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
