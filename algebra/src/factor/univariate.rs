//! Factoring in one variable: modulo a prime, then modulo a power of it, then over the integers.

use super::recombination::{division_cost, recombine};
use crate::modular::{Field, lifted};
use crate::{Budget, Polynomial, Rational, Stop, Var};

/// The irreducible factors of a primitive polynomial in `var` alone that has no repeated ones.
pub(super) fn split(
    polynomial: &Polynomial,
    var: Var,
    budget: &Budget,
) -> Result<Vec<Polynomial>, Stop> {
    let field = separating_field(polynomial, var, budget)?;
    let image = field.image(polynomial, var);
    let factors = field.factors(&image, budget)?;
    if factors.len() == 1 {
        return Ok(vec![polynomial.clone()]);
    }
    // Mignotte's bound on the coefficients of a factor that is scaled to lead like the whole.
    let size: Rational = polynomial.terms().iter().map(|term| term.1.abs()).sum();
    let bound = size * Rational::from(2).pow(polynomial.degree() + 1);
    let inverse = |factor: &Vec<i64>| field.euclid(&field.divide(&image, factor).0, factor).1;
    let inverses: Vec<_> = factors.iter().map(inverse).collect();
    let mut pieces: Vec<Polynomial> = factors.iter().map(|factor| lifted(factor, var)).collect();
    let mut modulus = Rational::from(field.prime);
    while modulus <= bound {
        // Hensel's step: what the piece leaves of the polynomial is a multiple of the modulus.
        for ((piece, factor), inverse) in pieces.iter_mut().zip(&factors).zip(&inverses) {
            budget.spend(division_cost(polynomial) * modulus.cost() * 3)?;
            let error = field
                .image(&polynomial.divide(piece, budget)?.remainder.scale(&modulus.recip()), var);
            let change = field.divide(&field.product(&error, inverse), factor).1;
            *piece = piece.add_scaled(&modulus, &lifted(&change, var));
        }
        modulus *= Rational::from(field.prime);
    }
    recombine(polynomial, pieces, budget, |rest, chosen| {
        let lead = Polynomial::from(rest.leading().map_or(Rational::ONE, |term| term.1.clone()));
        let product = chosen.iter().try_fold(lead, |p, piece| p.mul_within(piece, budget))?;
        let nearest = |c: &Rational| c - (c / &modulus + Rational::new(1, 2)).floor() * &modulus;
        Ok(Polynomial::from_terms(product.terms().iter().map(|(m, c)| (m.clone(), nearest(c))))
            .primitive())
    })
}

/// A field in which the polynomial keeps its degree and has no repeated factor.
fn separating_field(polynomial: &Polynomial, var: Var, budget: &Budget) -> Result<Field, Stop> {
    let derivative = polynomial.derivative(var);
    let is_prime = |n: &i64| (2..).take_while(|d| d * d <= *n).all(|d| n % d != 0);
    for prime in (10_007..1 << 31).filter(is_prime) {
        budget.spend(division_cost(polynomial) + u64::from(polynomial.degree()).pow(2))?;
        let field = Field { prime };
        let image = field.image(polynomial, var);
        if image.len() == polynomial.degree() as usize + 1
            && field.are_coprime(image, field.image(&derivative, var))
        {
            return Ok(field);
        }
    }
    Err(Stop::Exhausted)
}
