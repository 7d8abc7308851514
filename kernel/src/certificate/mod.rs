//! Checking Positivstellensatz refutations.
//!
//! Suppose that a sequent is false in some state. Each step of a certificate is a polynomial with the
//! signs that it can have in that state. If the last is a constant with none of its signs, there is no
//! such state.

mod polynomial;
mod signs;

use crate::error::Result;
use crate::{Error, FormulaKind, Position, Sequent, Side, Term};
use polynomial::{Polynomial, Ring};
use signs::Signs;

/// Steps that end in a false comparison of constants.
///
/// Division by a nonzero constant is polynomial. Any other subterm that is not polynomial is an
/// unknown, the same wherever it is written the same.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Certificate(pub Vec<Step>);

/// One step of a [`Certificate`]. Numbers are indices of earlier steps.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Step {
    /// Left minus right of a comparison, which is true in the antecedent and false in the succedent.
    Hypothesis(Position),
    /// A term, which has its own sign if it is a constant and any sign otherwise.
    Term(Term),
    /// A sum.
    Sum(Vec<usize>),
    /// A product. A multiple of an equation is zero, whatever the other factor.
    Product(usize, usize),
    /// A square, which is positive if its base is not zero.
    Square(usize),
}

struct Fact {
    polynomial: Polynomial,
    signs: Signs,
}

impl Certificate {
    pub(crate) fn check(&self, sequent: &Sequent) -> Result<()> {
        let mut ring = Ring::default();
        let mut facts = Vec::with_capacity(self.0.len());
        for step in &self.0 {
            facts.push(step.derive(sequent, &facts, &mut ring)?);
        }
        let is_false = |fact: &Fact| {
            fact.polynomial.constant_sign().is_some_and(|sign| !fact.signs.allows(sign))
        };
        if facts.last().is_some_and(is_false) { Ok(()) } else { Err(Error::NoContradiction) }
    }
}

impl Step {
    fn derive(&self, sequent: &Sequent, facts: &[Fact], ring: &mut Ring) -> Result<Fact> {
        let fact = |index: &usize| facts.get(*index).ok_or(Error::NoStep(*index));
        Ok(match self {
            Self::Hypothesis(position) => {
                let formula = sequent.get(*position)?;
                let FormulaKind::Compare(relation, a, b) = formula.kind() else {
                    return Err(Error::Shape(formula.into()));
                };
                let signs = Signs::of_difference(*relation);
                let signs = if position.side == Side::Left { signs } else { signs.complement() };
                Fact { polynomial: ring.normalize(&(a - b))?, signs }
            }
            Self::Term(term) => {
                let polynomial = ring.normalize(term)?;
                Fact {
                    signs: polynomial.constant_sign().map_or(Signs::ANY, Signs::exactly),
                    polynomial,
                }
            }
            Self::Sum(indices) => {
                let mut sum = Fact { polynomial: Polynomial::zero(), signs: Signs::ZERO };
                for summand in indices.iter().map(fact) {
                    let Fact { polynomial, signs } = summand?;
                    let copy = ring.copy(polynomial)?;
                    sum = Fact {
                        polynomial: ring.add(sum.polynomial, copy)?,
                        signs: sum.signs.plus(*signs),
                    };
                }
                sum
            }
            Self::Product(left, right) => {
                let (a, b) = (fact(left)?, fact(right)?);
                Fact {
                    polynomial: ring.multiply(&a.polynomial, &b.polynomial)?,
                    signs: a.signs.times(b.signs),
                }
            }
            Self::Square(base) => {
                let Fact { polynomial, signs } = fact(base)?;
                Fact { polynomial: ring.multiply(polynomial, polynomial)?, signs: signs.squared() }
            }
        })
    }
}
