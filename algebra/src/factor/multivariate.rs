//! Factoring in several variables: give all but one a value, factor, and lift the factors to power
//! series in the others.

use super::gcd::content_in;
use super::recombination::recombine;
use super::univariate;
use crate::{Budget, Ideal, Monomial, Polynomial, Random, Rational, Stop, Var};

/// The irreducible factors of a polynomial whose factors are distinct and all have `var` in them.
pub(super) fn split(
    polynomial: &Polynomial,
    var: Var,
    budget: &Budget,
) -> Result<Vec<Polynomial>, Stop> {
    if polynomial.degree_in(var) == 1 {
        return Ok(vec![polynomial.clone()]);
    }
    let others: Vec<Var> =
        polynomial.variables().into_iter().filter(|&other| other != var).collect();
    if others.is_empty() {
        return univariate::split(polynomial, var, budget);
    }
    let (point, image) = separating_point(polynomial, var, &others, budget)?;
    let factors = univariate::split(&image.primitive(), var, budget)?;
    if factors.len() == 1 {
        return Ok(vec![polynomial.clone()]);
    }
    let shift = |polynomial: &Polynomial, sign: i64| {
        others.iter().zip(&point).try_fold(polynomial.clone(), |shifted, (&other, value)| {
            let moved = Polynomial::var(other) + Polynomial::from(value * Rational::from(sign));
            shifted.substitute_within(other, &moved, budget)
        })
    };
    let centred = shift(polynomial, 1)?;
    let series =
        Series { var, order: centred.monomials().map(|m| order(m, var)).max().unwrap_or(0) };
    let pieces = factors.iter().map(|factor| series.lift(&centred, &image, factor, budget));
    let found = recombine(&centred, pieces.collect::<Result<_, _>>()?, budget, |rest, chosen| {
        let mut product = rest.leading_in(var);
        for piece in chosen {
            product = series.cut(&product.mul_within(piece, budget)?);
        }
        Ok(product.divide(&content_in(&product, var, budget)?, budget)?.quotient)
    })?;
    found.iter().map(|factor| shift(factor, -1)).collect()
}

/// Small values of the other variables that keep the degree and the factors distinct, and the
/// polynomial there.
fn separating_point(
    polynomial: &Polynomial,
    var: Var,
    others: &[Var],
    budget: &Budget,
) -> Result<(Vec<Rational>, Polynomial), Stop> {
    let mut random = Random::new(0);
    for attempt in 0..u32::MAX {
        budget.spend(4 * polynomial.cost())?;
        let point: Vec<Rational> =
            others.iter().map(|_| random.integer(attempt.div_ceil(2)).into()).collect();
        let image = polynomial.assign(|other| others.binary_search(&other).ok().map(|i| &point[i]));
        if image.degree() == polynomial.degree_in(var)
            && image.gcd(&image.derivative(var), budget)?.is_constant()
        {
            return Ok((point, image));
        }
    }
    Err(Stop::Exhausted)
}

/// The degree in all variables but `var`.
fn order(monomial: &Monomial, var: Var) -> u32 {
    monomial.degree() - monomial.exponent(var)
}

/// Polynomials in `var` whose coefficients are power series, known up to some order.
#[derive(Clone, Copy)]
struct Series {
    var: Var,
    order: u32,
}

impl Series {
    fn cut(self, polynomial: &Polynomial) -> Polynomial {
        polynomial.filter(|monomial| order(monomial, self.var) <= self.order)
    }

    /// The monic divisor of `polynomial` that starts like `factor`, a divisor of its start `image`.
    fn lift(
        self,
        polynomial: &Polynomial,
        image: &Polynomial,
        factor: &Polynomial,
        budget: &Budget,
    ) -> Result<Polynomial, Stop> {
        let start = factor.scale(&factor.terms()[0].1.recip());
        let mut coprime = Ideal::new([&image.divide(&start, budget)?.quotient, &start]);
        let inverse =
            coprime.express(&Polynomial::one(), budget)?.ok_or(Stop::Exhausted)?.swap_remove(0);
        let mut piece = start.clone();
        for order in 1..=self.order {
            let error = Series { order, ..self }.remainder(polynomial, &piece, budget)?;
            let change = error.mul_within(&inverse, budget)?;
            piece += change.divide(&start, budget)?.remainder;
        }
        Ok(piece)
    }

    fn remainder(
        self,
        dividend: &Polynomial,
        monic: &Polynomial,
        budget: &Budget,
    ) -> Result<Polynomial, Stop> {
        let (mut rest, degree) = (self.cut(dividend), monic.degree_in(self.var));
        while let Some(excess) = rest.degree_in(self.var).checked_sub(degree) {
            let top = rest.leading_in(self.var);
            let step = top.mul_term(&Monomial::power(self.var, excess), &Rational::ONE);
            rest -= self.cut(&step.mul_within(monic, budget)?);
        }
        Ok(rest)
    }
}
