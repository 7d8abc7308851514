//! Sign conditions on polynomials.

use std::fmt;

use crate::{Polynomial, Signs};

/// The claim that a polynomial's sign is in a set.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Constraint {
    /// The polynomial.
    pub polynomial: Polynomial,
    /// The signs that it may have.
    pub signs: Signs,
}

impl Constraint {
    /// The constraint that holds exactly where this one does not.
    pub fn negation(&self) -> Constraint {
        Constraint { polynomial: self.polynomial.clone(), signs: !self.signs }
    }

    /// Whether this is a false statement about a constant.
    pub fn is_absurd(&self) -> bool {
        self.polynomial.as_constant().is_some_and(|value| !self.signs.allows(value.sign()))
    }
}

impl fmt::Debug for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {:?}", self.polynomial, self.signs)
    }
}
