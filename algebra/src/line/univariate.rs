//! Dense polynomials in one variable, up to a positive factor.

use std::cmp::Ordering;

use crate::modular::{Field, Residues};
use crate::{Budget, Monomial, Polynomial, Rational, Stop, Var};

/// A polynomial in one variable, scaled by a positive number to coprime integer coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Univariate {
    /// Lowest first, and the last is not zero.
    coefficients: Vec<Rational>,
}

impl Univariate {
    /// The polynomial with these coefficients, lowest first.
    pub(crate) fn new(mut coefficients: Vec<Rational>) -> Univariate {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        let content = coefficients.iter().fold(Rational::ZERO, |content, c| content.gcd(c));
        if !content.is_one() {
            coefficients.iter_mut().for_each(|c| *c /= &content);
        }
        Univariate { coefficients }
    }

    /// A polynomial in which at most one variable occurs.
    pub fn from_polynomial(polynomial: &Polynomial) -> Univariate {
        let mut coefficients = vec![Rational::ZERO; polynomial.degree() as usize + 1];
        for (monomial, coefficient) in polynomial.terms() {
            coefficients[monomial.degree() as usize] += coefficient;
        }
        Univariate::new(coefficients)
    }

    /// This polynomial in the variable `var`.
    pub fn in_variable(&self, var: Var) -> Polynomial {
        let term = |(n, c): (u32, &Rational)| (Monomial::power(var, n), c.clone());
        Polynomial::from_terms((0..).zip(&self.coefficients).map(term))
    }

    /// The coefficients, lowest first.
    pub fn coefficients(&self) -> &[Rational] {
        &self.coefficients
    }

    /// The degree, which is 0 for every constant.
    pub fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    /// The sign of the value at `x`.
    pub fn sign_at(&self, x: &Rational) -> Ordering {
        // Homogeneous Horner stays in the integers, where nothing needs reducing.
        let (top, bottom) = (x.numerator(), x.denominator());
        let (mut value, mut scale) = (Rational::ZERO, Rational::ONE);
        for coefficient in self.coefficients.iter().rev() {
            value = value * &top + coefficient * &scale;
            scale *= &bottom;
        }
        value.sign()
    }

    pub(super) fn cost(&self) -> u64 {
        self.coefficients.iter().map(Rational::cost).sum()
    }

    pub(super) fn derivative(&self) -> Univariate {
        let higher = (0..).zip(&self.coefficients).skip(1);
        Univariate::new(higher.map(|(n, c)| c * Rational::from(n)).collect())
    }

    /// The quotient by a divisor that is known to divide this polynomial.
    pub(super) fn quotient(&self, divisor: &Univariate) -> Univariate {
        Univariate::from_polynomial(&self.in_variable(0).quotient(&divisor.in_variable(0)))
    }

    /// The greatest common divisor, up to sign.
    pub(super) fn gcd(&self, other: &Univariate, budget: &Budget) -> Result<Univariate, Stop> {
        budget.spend(self.cost() + other.cost())?;
        if self.is_plainly_coprime_to(other) {
            return Ok(Univariate::new(vec![Rational::ONE]));
        }
        let (mut a, mut b) = (self.clone(), other.clone());
        while let Some(lead) = b.coefficients.last() {
            let mut rest = a.coefficients;
            while let Some(shift) = rest.len().checked_sub(b.coefficients.len()) {
                budget.spend(4 * (b.cost() + rest.iter().map(Rational::cost).sum::<u64>()))?;
                let top = rest.pop().unwrap_or_default();
                rest.iter_mut().for_each(|c| *c *= lead);
                rest[shift..].iter_mut().zip(&b.coefficients).for_each(|(c, d)| *c -= &top * d);
            }
            (a, b) = (b, Univariate::new(rest));
        }
        Ok(a)
    }

    /// Whether Euclid's algorithm modulo a prime already shows that there is no common factor.
    fn is_plainly_coprime_to(&self, other: &Univariate) -> bool {
        let [a, b]: [Residues; 2] = [self, other]
            .map(|p| p.coefficients.iter().map(|c| c.residue(Field::LARGE.prime)).collect());
        a.last() != Some(&0) && b.last() != Some(&0) && Field::LARGE.are_coprime(a, b)
    }

    /// Pairwise coprime polynomials without repeated roots, such that each of `polynomials` is a
    /// constant times a product of their powers.
    pub(super) fn coprime_basis(
        polynomials: &[Univariate],
        budget: &Budget,
    ) -> Result<Vec<Univariate>, Stop> {
        let (mut basis, mut pending) = (Vec::<Univariate>::new(), polynomials.to_vec());
        'pending: while let Some(next) = pending.pop() {
            if next.degree() == 0 {
                continue;
            }
            let repeated = next.gcd(&next.derivative(), budget)?;
            if repeated.degree() > 0 {
                pending.extend([next.quotient(&repeated), repeated]);
                continue;
            }
            for index in 0..basis.len() {
                let common = next.gcd(&basis[index], budget)?;
                if common.degree() > 0 {
                    let old = basis.swap_remove(index);
                    pending.extend([next.quotient(&common), old.quotient(&common), common]);
                    continue 'pending;
                }
            }
            basis.push(next);
        }
        Ok(basis)
    }
}

/// The coefficients of `p(x + amount)` from those of `p(x)`, lowest first.
pub(crate) fn shifted(mut coefficients: Vec<Rational>, amount: &Rational) -> Vec<Rational> {
    for start in 1..coefficients.len() {
        for index in (start..coefficients.len()).rev() {
            let (lower, higher) = (&coefficients[index - 1], &coefficients[index]);
            coefficients[index - 1] =
                if amount.is_one() { lower + higher } else { lower + higher * amount };
        }
    }
    coefficients
}
