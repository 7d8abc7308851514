//! Recognising that two facts are about one polynomial, up to a factor and a constant.

use dlproof_algebra::{Polynomial, Rational, Signs};

use crate::arith::derivation::Fact;

/// The map `p` to `factor * p + offset`.
pub(super) struct Shift {
    factor: Rational,
    pub offset: Rational,
}

impl Shift {
    /// The shift that takes one polynomial to the other, if there is one. Neither is constant.
    pub fn between(from: &Polynomial, to: &Polynomial) -> Option<Shift> {
        let varying = |p: &Polynomial| {
            p.terms().len() - usize::from(p.terms().last().is_some_and(|t| t.0.is_one()))
        };
        let (first, second) = (from.leading()?, to.leading()?);
        if first.0 != second.0 || varying(from) != varying(to) {
            return None;
        }
        let mut pairs = from.terms().iter().zip(to.terms()).take(varying(from));
        if pairs.clone().any(|(a, b)| a.0 != b.0) {
            return None;
        }
        let factor = &second.1 / &first.1;
        pairs
            .all(|(a, b)| &a.1 * &factor == b.1)
            .then(|| Shift { offset: to.constant_term() - from.constant_term() * &factor, factor })
    }

    pub fn signs(&self, signs: Signs) -> Signs {
        signs * self.factor.sign().into() + self.offset.sign().into()
    }

    pub fn inverse(&self) -> Shift {
        Shift { factor: self.factor.recip(), offset: -&self.offset / &self.factor }
    }

    pub fn apply(&self, fact: &Fact) -> Fact {
        let scaled = fact.scaled(self.factor.clone());
        if self.offset.is_zero() { scaled } else { scaled.plus(self.offset.clone(), &Fact::one()) }
    }
}
