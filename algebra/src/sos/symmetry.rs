//! Changes of sign of variables that leave a problem as it is. Averaging over them keeps a
//! certificate valid, so only monomials that change alike need to share a Gram matrix.

use crate::{Monomial, Polynomial};

/// The span, modulo 2, of the exponents that occur.
pub(crate) struct Symmetry {
    /// No member has the highest bit of an earlier one.
    span: Vec<u64>,
}

impl Symmetry {
    /// No change of sign.
    pub(crate) fn none() -> Symmetry {
        Symmetry { span: (0..u64::BITS).map(|bit| 1 << bit).collect() }
    }

    pub(crate) fn of<'a>(polynomials: impl IntoIterator<Item = &'a Polynomial>) -> Symmetry {
        let mut symmetry = Symmetry { span: Vec::new() };
        for monomial in polynomials.into_iter().flat_map(Polynomial::monomials) {
            let class = symmetry.class(monomial);
            if class != 0 {
                symmetry.span.push(class);
            }
        }
        symmetry
    }

    /// Equal for monomials that change alike, and 0 for those that never change. Variables that
    /// share a bit change sign together, which only loses symmetries.
    pub(crate) fn class(&self, monomial: &Monomial) -> u64 {
        let parity =
            monomial.powers().fold(0, |bits, (var, n)| bits ^ u64::from(n % 2) << (var % 64));
        self.span.iter().fold(parity, |bits, member| bits.min(bits ^ member))
    }

    /// The monomials, grouped by class.
    pub(crate) fn split(&self, mut monomials: Vec<Monomial>) -> Vec<Vec<Monomial>> {
        monomials.sort_by_key(|monomial| self.class(monomial));
        monomials.chunk_by(|a, b| self.class(a) == self.class(b)).map(<[_]>::to_vec).collect()
    }
}
