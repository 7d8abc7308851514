//! Division of polynomials.
//!
//! A short polynomial can have an enormous quotient, as `x^200` has by `x - y - z - w`. So a division
//! is either charged step by step, or abandoned once it sprawls, or known to come out even.

use super::ring::merge;
use super::{Monomial, Polynomial, Var};
use crate::{Budget, Rational, Stop};

/// How many terms more than its dividend's size suggests an exact quotient may have.
const SPARE_TERMS: usize = 200;

/// The outcome of a division.
#[derive(Clone, Debug)]
pub struct Division<Q = Polynomial> {
    /// The quotient, or one for each divisor.
    pub quotient: Q,
    /// What is left.
    pub remainder: Polynomial,
}

impl Polynomial {
    /// The quotient, if `divisor` is not 0 and divides this polynomial, and the quotient is not far longer.
    pub fn divide_exact(&self, divisor: &Polynomial) -> Option<Polynomial> {
        self.quotient_up_to(divisor, 2 * self.terms.len() + self.degree() as usize + SPARE_TERMS)
    }

    /// The quotient by a divisor that is known to divide this polynomial.
    pub fn quotient(&self, divisor: &Polynomial) -> Polynomial {
        self.quotient_up_to(divisor, usize::MAX).unwrap_or_default()
    }

    fn quotient_up_to(&self, divisor: &Polynomial, most_terms: usize) -> Option<Polynomial> {
        let (lead, factor) = divisor.leading()?;
        if let (Some(last), Some(lowest)) = (self.terms.last(), divisor.terms.last())
            && !lowest.0.divides(&last.0)
        {
            return None;
        }
        let (mut rest, mut terms) = (self.clone(), Vec::new());
        while let Some((monomial, coefficient)) = rest.leading() {
            if terms.len() == most_terms {
                return None;
            }
            let term = (monomial.divide(lead)?, coefficient / factor);
            rest = rest.minus_multiple(divisor, &term);
            terms.push(term);
        }
        Some(Polynomial { terms })
    }

    /// A quotient and a remainder in which no monomial is a multiple of the divisor's leading one.
    pub fn divide(&self, divisor: &Polynomial, budget: &Budget) -> Result<Division, Stop> {
        let Division { mut quotient, remainder } =
            self.divide_by_all(std::slice::from_ref(divisor), budget)?;
        Ok(Division { quotient: quotient.pop().unwrap_or_default(), remainder })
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
    pub fn divide_by_all(
        &self,
        divisors: &[Polynomial],
        budget: &Budget,
    ) -> Result<Division<Vec<Polynomial>>, Stop> {
        let mut quotients = vec![Polynomial::zero(); divisors.len()];
        let (mut rest, mut settled) = (self.clone(), 0);
        while let Some((monomial, coefficient)) = rest.terms.get(settled) {
            let step = divisors.iter().enumerate().find_map(|(index, divisor)| {
                let (lead, factor) = divisor.leading()?;
                Some((index, (monomial.divide(lead)?, coefficient / factor)))
            });
            match step {
                Some((index, term)) => {
                    budget.spend(
                        rest.terms.len() as u64 / 2 + divisors[index].cost() * term.1.cost(),
                    )?;
                    rest = rest.minus_multiple(&divisors[index], &term);
                    quotients[index].terms.push(term);
                }
                None => settled += 1,
            }
        }
        Ok(Division { quotient: quotients, remainder: rest })
    }

    /// Division as polynomials in `var`, without fractions: the remainder has lower degree in `var`
    /// than the divisor, or is 0. To that end this polynomial is first multiplied by a power of the
    /// divisor's leading coefficient, unless that is a number. Dividing by 0 leaves it all.
    pub fn pseudo_divide(
        &self,
        divisor: &Polynomial,
        var: Var,
        budget: &Budget,
    ) -> Result<Division, Stop> {
        let (degree, lead) = (divisor.degree_in(var), divisor.leading_in(var));
        let (mut quotient, mut rest) = (Polynomial::zero(), self.clone());
        while !rest.is_zero() && !divisor.is_zero() && rest.degree_in(var) >= degree {
            budget.spend(rest.cost())?;
            let shift = Monomial::power(var, rest.degree_in(var) - degree);
            let step = rest.leading_in(var).mul_term(&shift, &Rational::ONE);
            if let Some(step) = step.divide_exact(&lead) {
                rest -= step.mul_within(divisor, budget)?;
                quotient += step;
            } else {
                rest = rest.mul_within(&lead, budget)? - step.mul_within(divisor, budget)?;
                quotient = quotient.mul_within(&lead, budget)? + step;
            }
        }
        Ok(Division { quotient, remainder: rest })
    }

    fn minus_multiple(self, other: &Polynomial, term: &(Monomial, Rational)) -> Polynomial {
        let factor = -&term.1;
        merge(self.terms.into_iter(), other.terms.iter().map(|(m, c)| (m * &term.0, c * &factor)))
    }
}
