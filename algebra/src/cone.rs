//! Polynomials on simplicial cones: Bernstein's form, projectively.
//!
//! A cone is where some linear forms `l0, ..., ln` of a point are nonnegative. Written as a
//! homogeneous polynomial in these, its *shape*, a polynomial has one sign on the cone if all its
//! coefficients do. Bounded cones are simplices, whose shapes are Bernstein forms up to binomial
//! factors; the others have vertices at infinity and need no special treatment. In a product of cones
//! a shape is homogeneous in each group of forms, and a box is a product of segments.

use crate::line::shifted;
use crate::{Budget, Monomial, Polynomial, Rational, Stop, Var};

/// A change of forms that keeps the part of a cone where `kept >= ratio * moved`. The form `kept`
/// becomes that difference, and `moved` is divided by the ratio's denominator. Of the vertices only
/// `moved` changes: it slides towards `kept`.
#[derive(Clone, Debug)]
pub struct Shear {
    /// The index of the form that becomes the difference.
    pub kept: Var,
    /// The index of the vertex that slides.
    pub moved: Var,
    /// A positive number.
    pub ratio: Rational,
}

impl Shear {
    /// The change that keeps the other part.
    pub fn opposite(&self) -> Shear {
        Shear { kept: self.moved, moved: self.kept, ratio: self.ratio.recip() }
    }

    /// The shape of the same polynomial in the new forms.
    pub fn apply(&self, shape: &Polynomial, budget: &Budget) -> Result<Polynomial, Stop> {
        if !shape.contains(self.kept) && !shape.contains(self.moved) {
            return Ok(shape.clone());
        }
        let (top, bottom) = (self.ratio.numerator(), self.ratio.denominator());
        // Terms that differ only in the two forms make up a binary form, which is shifted densely.
        let mut lines: Vec<_> = shape
            .terms()
            .iter()
            .map(|(monomial, coefficient)| {
                let rest = monomial
                    .map_exponents(|v, n| if v == self.kept || v == self.moved { 0 } else { n });
                (rest, monomial, coefficient)
            })
            .collect();
        lines.sort_by(|a, b| a.0.cmp(&b.0));
        let mut terms = Vec::with_capacity(lines.len());
        for line in lines.chunk_by(|a, b| a.0 == b.0) {
            let (rest, degree) = (&line[0].0, line[0].1.degree() - line[0].0.degree());
            let mut dense = Vec::new();
            for (_, monomial, coefficient) in line {
                let power = monomial.exponent(self.kept);
                dense.resize(dense.len().max(power as usize + 1), Rational::ZERO);
                dense[power as usize] = *coefficient * bottom.pow(degree - power);
            }
            let cost: u64 = dense.iter().map(Rational::cost).sum();
            budget.spend(cost * (dense.len() as u64 + 4) / 4 + 4 * dense.len() as u64)?;
            for (power, coefficient) in (0..).zip(shifted(dense, &top)) {
                let pair = &Monomial::power(self.kept, power)
                    * &Monomial::power(self.moved, degree - power);
                terms.push((rest * &pair, coefficient));
            }
        }
        Ok(Polynomial::from_terms(terms))
    }
}

impl Polynomial {
    /// The degree in these variables together.
    pub fn degree_among(&self, variables: &[Var]) -> u32 {
        self.monomials().map(|monomial| degree_among(monomial, variables)).max().unwrap_or(0)
    }

    /// This polynomial with each term raised to its degree in `variables` by a power of `unit`.
    pub fn homogenized(&self, unit: Var, variables: &[Var]) -> Polynomial {
        let degree = self.degree_among(variables);
        let raise = |m: &Monomial| m * &Monomial::power(unit, degree - degree_among(m, variables));
        Polynomial::from_terms(self.terms().iter().map(|(m, c)| (raise(m), c.clone())))
    }
}

fn degree_among(monomial: &Monomial, variables: &[Var]) -> u32 {
    monomial.powers().filter(|power| variables.contains(&power.0)).map(|power| power.1).sum()
}
