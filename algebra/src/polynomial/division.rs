//! Division of polynomials.

use super::ring::merge;
use super::{Monomial, Polynomial, Var};
use crate::Rational;

impl Polynomial {
    /// The quotient, if `divisor` is not 0 and divides this polynomial.
    pub fn divide_exact(&self, divisor: &Polynomial) -> Option<Polynomial> {
        let (lead, factor) = divisor.leading()?;
        if let (Some(last), Some(lowest)) = (self.terms.last(), divisor.terms.last())
            && !lowest.0.divides(&last.0)
        {
            return None;
        }
        let (mut rest, mut terms) = (self.clone(), Vec::new());
        while let Some((monomial, coefficient)) = rest.leading() {
            let term = (monomial.divide(lead)?, coefficient / factor);
            rest = rest.minus_multiple(divisor, &term);
            terms.push(term);
        }
        Some(Polynomial { terms })
    }

    /// A quotient and a remainder in which no monomial is a multiple of the divisor's leading one.
    pub fn divide(&self, divisor: &Polynomial) -> (Polynomial, Polynomial) {
        let (mut quotients, remainder) = self.divide_by_all(std::slice::from_ref(divisor));
        (quotients.pop().unwrap_or_default(), remainder)
    }

    /// A polynomial with fewer terms that differs by a multiple of `divisor`, if division leads to
    /// one. It is abandoned as soon as it sprawls, so the cost stays near that of the product.
    pub fn short_remainder(&self, divisor: &Polynomial) -> Option<Polynomial> {
        let (lead, factor) = divisor.leading()?;
        let (mut rest, mut best) = (self.clone(), None::<Polynomial>);
        for _ in 0..self.terms.len() + 8 {
            let Some(term) =
                rest.terms.iter().find_map(|(m, c)| Some((m.divide(lead)?, c / factor)))
            else {
                break;
            };
            rest = rest.minus_multiple(divisor, &term);
            if rest.terms.len() < best.as_ref().unwrap_or(self).terms.len() {
                best = Some(rest.clone());
            } else if rest.terms.len() > 2 * (self.terms.len() + divisor.terms.len()) {
                break;
            }
        }
        best
    }

    /// A quotient for each divisor, and a remainder that none of them reduces further.
    pub fn divide_by_all(&self, divisors: &[Polynomial]) -> (Vec<Polynomial>, Polynomial) {
        let mut quotients = vec![Polynomial::zero(); divisors.len()];
        let (mut rest, mut settled) = (self.clone(), 0);
        while let Some((monomial, coefficient)) = rest.terms.get(settled) {
            let step = divisors.iter().enumerate().find_map(|(index, divisor)| {
                let (lead, factor) = divisor.leading()?;
                Some((index, (monomial.divide(lead)?, coefficient / factor)))
            });
            match step {
                Some((index, term)) => {
                    rest = rest.minus_multiple(&divisors[index], &term);
                    quotients[index].terms.push(term);
                }
                None => settled += 1,
            }
        }
        (quotients, rest)
    }

    /// Division as polynomials in `var`, without fractions: `(k, q, r)` such that
    /// `c^k * self = q * divisor + r`, where `c` is the divisor's leading coefficient in `var`
    /// and `r` has lower degree in `var` than the divisor, or is 0. Dividing by 0 leaves it all.
    pub fn pseudo_divide(&self, divisor: &Polynomial, var: Var) -> (u32, Polynomial, Polynomial) {
        let top = |p: &Polynomial| p.leading_in(var).1;
        let (degree, lead) = (divisor.degree_in(var), top(divisor));
        let (mut power, mut quotient, mut rest) = (0, Polynomial::zero(), self.clone());
        while !rest.is_zero() && !divisor.is_zero() && rest.degree_in(var) >= degree {
            let shift = Monomial::power(var, rest.degree_in(var) - degree);
            let step = top(&rest).mul_term(&shift, &Rational::ONE);
            if let Some(step) = step.divide_exact(&lead) {
                rest -= &step * divisor;
                quotient += step;
            } else {
                rest = rest * &lead - &step * divisor;
                quotient = quotient * &lead + step;
                power += 1;
            }
        }
        (power, quotient, rest)
    }

    fn minus_multiple(self, other: &Polynomial, term: &(Monomial, Rational)) -> Polynomial {
        let factor = -&term.1;
        merge(self.terms.into_iter(), other.terms.iter().map(|(m, c)| (m * &term.0, c * &factor)))
    }
}
