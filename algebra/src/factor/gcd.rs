//! Greatest common divisors, by primitive remainder sequences.

use crate::modular::Field;

use crate::{Budget, Polynomial, Stop, Var};

impl Polynomial {
    /// The [primitive](Polynomial::primitive) greatest common divisor, which for 0 and 0 is 0.
    pub fn gcd(&self, other: &Polynomial, budget: &Budget) -> Result<Polynomial, Stop> {
        budget.spend(4 * (self.cost() + other.cost()))?;
        let (a, b) = (self.primitive(), other.primitive());
        if a.is_zero() || b.is_zero() {
            return Ok(a + b);
        }
        let shared = a.variables().into_iter().filter(|&var| b.contains(var));
        let Some(var) = shared.min_by_key(|&var| a.degree_in(var).min(b.degree_in(var))) else {
            return Ok(Polynomial::one());
        };
        let contents = [content_in(&a, var, budget)?, content_in(&b, var, budget)?];
        let common = contents[0].gcd(&contents[1], budget)?;
        budget.spend(u64::from(a.degree_in(var)) * u64::from(b.degree_in(var)))?;
        if are_plainly_coprime_in(&a, &b, var) {
            return Ok(common);
        }
        let (mut a, mut b) =
            (a.divide(&contents[0], budget)?.quotient, b.divide(&contents[1], budget)?.quotient);
        while !b.is_zero() {
            let rest = a.pseudo_divide(&b, var, budget)?.remainder;
            let rest = rest.divide(&content_in(&rest, var, budget)?, budget)?.quotient;
            (a, b) = (b, rest.primitive());
        }
        Ok((a * common).primitive())
    }
}

/// The greatest common divisor of the coefficients of the powers of `var`.
pub(super) fn content_in(
    polynomial: &Polynomial,
    var: Var,
    budget: &Budget,
) -> Result<Polynomial, Stop> {
    let mut coefficients = polynomial.coefficients_in(var);
    coefficients.sort_by_key(|coefficient| coefficient.terms().len());
    let mut content = Polynomial::zero();
    for coefficient in &coefficients {
        content = content.gcd(coefficient, budget)?;
        if content.is_constant() && !content.is_zero() {
            break;
        }
    }
    Ok(content)
}

/// Whether one image modulo a prime shows that no common factor has `var` in it.
fn are_plainly_coprime_in(a: &Polynomial, b: &Polynomial, var: Var) -> bool {
    let (left, right) = (Field::LARGE.image(a, var), Field::LARGE.image(b, var));
    left.len() == a.degree_in(var) as usize + 1 && Field::LARGE.are_coprime(left, right)
}
