//! Sign conditions on polynomials.

use std::collections::BTreeSet;
use std::fmt;

use crate::{Polynomial, Rational, Signs, Var};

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

    /// An inequality as `> 0` or `>= 0`.
    pub(crate) fn lower_bound(&self) -> Option<Constraint> {
        let turned = || Constraint { polynomial: -&self.polynomial, signs: -self.signs };
        match self.signs {
            Signs::POSITIVE | Signs::NONNEGATIVE => Some(self.clone()),
            Signs::NEGATIVE | Signs::NONPOSITIVE => Some(turned()),
            _ => None,
        }
    }

    /// The variable that this sets to a number, with that number.
    pub fn pinned(&self) -> Option<(Var, Rational)> {
        let (monomial, slope) = self.polynomial.leading()?;
        let var = monomial.as_var().filter(|&var| self.polynomial.variables() == [var])?;
        (self.signs == Signs::ZERO).then(|| (var, -self.polynomial.constant_term() / slope))
    }

    /// Whether this is a false statement about a constant.
    pub fn is_absurd(&self) -> bool {
        self.polynomial.as_constant().is_some_and(|value| !self.signs.allows(value.sign()))
    }
}

/// The constraints that a chain of shared variables links to `vars`, and all the variables on the way.
pub(crate) fn connected(
    constraints: &[Constraint],
    vars: impl IntoIterator<Item = Var>,
) -> (Vec<Constraint>, BTreeSet<Var>) {
    let mut vars: BTreeSet<Var> = vars.into_iter().collect();
    let mut rest: Vec<_> = constraints.iter().map(|c| (c, c.polynomial.variables())).collect();
    let mut linked = Vec::new();
    while let Some(place) =
        rest.iter().position(|(_, own)| own.iter().any(|var| vars.contains(var)))
    {
        let (constraint, own) = rest.remove(place);
        linked.push(constraint.clone());
        vars.extend(own);
    }
    (linked, vars)
}

impl fmt::Debug for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {:?}", self.polynomial, self.signs)
    }
}
