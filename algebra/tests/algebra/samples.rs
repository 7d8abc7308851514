//! Inputs that several test modules use.

use dlproof_algebra::{Monomial, Polynomial, Random, Rational};

/// The first `N` variables.
pub fn variables<const N: usize>() -> [Polynomial; N] {
    std::array::from_fn(Polynomial::var)
}

/// An integer as a polynomial.
pub fn int(value: i64) -> Polynomial {
    Polynomial::from(value)
}

/// A small fraction.
pub fn fraction(random: &mut Random) -> Rational {
    Rational::new(random.integer(9), 1 + random.below(4) as i64)
}

/// A polynomial of up to five terms in three variables.
pub fn polynomial(random: &mut Random) -> Polynomial {
    Polynomial::from_terms((0..1 + random.below(5)).map(|_| {
        (Monomial::from_powers((0..3).map(|var| (var, random.below(3) as u32))), fraction(random))
    }))
}
