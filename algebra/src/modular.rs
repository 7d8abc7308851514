//! Polynomials in one variable modulo a prime below 2^31.

use crate::{Budget, Monomial, Polynomial, Random, Rational, Stop, Var};

/// Coefficients in `0..prime`, lowest first, the last not zero.
pub(crate) type Residues = Vec<i64>;

/// The integers modulo an odd prime.
#[derive(Clone, Copy)]
pub(crate) struct Field {
    pub prime: i64,
}

fn trimmed(mut residues: Residues) -> Residues {
    while residues.pop_if(|last| *last == 0).is_some() {}
    residues
}

/// The polynomial in `var` with these coefficients.
pub(crate) fn lifted(residues: &[i64], var: Var) -> Polynomial {
    Polynomial::from_terms(
        (0..).zip(residues).map(|(n, &c)| (Monomial::power(var, n), Rational::from(c))),
    )
}

impl Field {
    /// The largest in which a sum of two products of residues fits in a word.
    pub(crate) const LARGE: Field = Field { prime: 2_147_483_647 };

    /// Whether the greatest common divisor is a constant. This needs no reciprocals.
    #[inline]
    pub(crate) fn are_coprime(self, mut a: Residues, mut b: Residues) -> bool {
        while let Some(&lead) = b.last() {
            while let Some(shift) = a.len().checked_sub(b.len()) {
                let top = a.pop().unwrap_or(0);
                a.iter_mut().for_each(|c| *c = *c * lead % self.prime);
                a[shift..].iter_mut().zip(&b).for_each(|(c, d)| *c = (*c - top * d) % self.prime);
            }
            (a, b) = (b, trimmed(a));
        }
        a.len() == 1
    }

    /// The image of a polynomial with integer coefficients. Variables other than `var` get
    /// arbitrary values, the same each time.
    pub(crate) fn image(self, polynomial: &Polynomial, var: Var) -> Residues {
        let mut residues = vec![0; polynomial.degree_in(var) as usize + 1];
        for (monomial, coefficient) in polynomial.terms() {
            let mut value = coefficient.residue(self.prime);
            for (other, exponent) in monomial.powers().filter(|power| power.0 != var) {
                let base = Random::new(other as u64).below(self.prime as usize) as i64;
                value = value * self.power(base, exponent.into()) % self.prime;
            }
            let sum = &mut residues[monomial.exponent(var) as usize];
            *sum = (*sum + value) % self.prime;
        }
        trimmed(residues)
    }

    fn power(self, base: i64, exponent: i64) -> i64 {
        (0..i64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = power * power % self.prime;
            if exponent >> bit & 1 == 1 { square * base % self.prime } else { square }
        })
    }

    fn reciprocal_of_lead(self, a: &[i64]) -> i64 {
        self.power(a.last().copied().unwrap_or(1), self.prime - 2)
    }

    pub(crate) fn monic(self, a: &[i64]) -> Residues {
        self.product(a, &[self.reciprocal_of_lead(a)])
    }

    fn difference(self, a: &[i64], b: &[i64]) -> Residues {
        let entry =
            |i: usize| (a.get(i).unwrap_or(&0) - b.get(i).unwrap_or(&0)).rem_euclid(self.prime);
        trimmed((0..a.len().max(b.len())).map(entry).collect())
    }

    pub(crate) fn product(self, a: &[i64], b: &[i64]) -> Residues {
        let mut product = vec![0; a.len() + b.len()];
        for (i, a) in a.iter().enumerate() {
            product[i..].iter_mut().zip(b).for_each(|(sum, b)| *sum = (*sum + a * b) % self.prime);
        }
        trimmed(product)
    }

    /// The quotient and remainder by a nonzero divisor.
    pub(crate) fn divide(self, a: &[i64], divisor: &[i64]) -> (Residues, Residues) {
        let (mut rest, reciprocal) = (a.to_vec(), self.reciprocal_of_lead(divisor));
        let mut quotient = vec![0; (a.len() + 1).saturating_sub(divisor.len())];
        for shift in (0..quotient.len()).rev() {
            quotient[shift] = rest[shift + divisor.len() - 1] * reciprocal % self.prime;
            for (entry, d) in rest[shift..].iter_mut().zip(divisor) {
                *entry = (*entry - quotient[shift] * d).rem_euclid(self.prime);
            }
        }
        (quotient, trimmed(rest))
    }

    /// The monic greatest common divisor, and what `a` is multiplied by to give it modulo `b`.
    pub(crate) fn euclid(self, a: &[i64], b: &[i64]) -> (Residues, Residues) {
        let (mut older, mut newer) = ((a.to_vec(), vec![1]), (b.to_vec(), vec![]));
        while !newer.0.is_empty() {
            let (quotient, rest) = self.divide(&older.0, &newer.0);
            let cofactor = self.difference(&older.1, &self.product(&quotient, &newer.1));
            older = std::mem::replace(&mut newer, (rest, cofactor));
        }
        (self.monic(&older.0), self.product(&older.1, &[self.reciprocal_of_lead(&older.0)]))
    }

    fn power_modulo(
        self,
        base: &[i64],
        exponent: i64,
        modulus: &[i64],
        budget: &Budget,
    ) -> Result<Residues, Stop> {
        budget.spend(4 * (modulus.len() as u64 + 4).pow(2))?;
        Ok((0..i64::BITS - exponent.leading_zeros()).rev().fold(vec![1], |power, bit| {
            let square = self.product(&power, &power);
            let next = if exponent >> bit & 1 == 1 { self.product(&square, base) } else { square };
            self.divide(&next, modulus).1
        }))
    }

    /// The monic irreducible factors of a polynomial without repeated ones (Cantor and Zassenhaus).
    pub(crate) fn factors(
        self,
        polynomial: &[i64],
        budget: &Budget,
    ) -> Result<Vec<Residues>, Stop> {
        let (mut rest, mut frobenius) = (self.monic(polynomial), vec![0, 1]);
        let (mut factors, mut random, mut degree) = (Vec::new(), Random::new(0), 1);
        while rest.len() > 2 * degree {
            frobenius = self.power_modulo(&frobenius, self.prime, &rest, budget)?;
            let alike = self.euclid(&self.difference(&frobenius, &[0, 1]), &rest).0;
            rest = self.divide(&rest, &alike).0;
            let mut pending = vec![alike];
            while let Some(next) = pending.pop() {
                if next.len() == degree + 1 {
                    factors.push(next);
                } else if next.len() > 1 {
                    let part = self.random_part(&next, degree, &mut random, budget)?;
                    pending.extend([self.divide(&next, &part).0, part]);
                }
            }
            degree += 1;
        }
        factors.extend((rest.len() > 1).then_some(rest));
        Ok(factors)
    }

    /// The product of about half of the factors of a polynomial, all of which have this degree.
    fn random_part(
        self,
        polynomial: &[i64],
        degree: usize,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Residues, Stop> {
        let residues = (1..polynomial.len()).map(|_| random.below(self.prime as usize) as i64);
        let mut conjugate = trimmed(residues.collect());
        let mut norm = conjugate.clone();
        for _ in 1..degree {
            conjugate = self.power_modulo(&conjugate, self.prime, polynomial, budget)?;
            norm = self.divide(&self.product(&norm, &conjugate), polynomial).1;
        }
        let character = self.power_modulo(&norm, self.prime / 2, polynomial, budget)?;
        Ok(self.euclid(&self.difference(&character, &[1]), polynomial).0)
    }
}
