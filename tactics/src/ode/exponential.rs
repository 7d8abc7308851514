//! Solving linear systems with constant coefficients, by `exp`, `sin` and `cos`.
//!
//! Each variable is a combination of the modes of the characteristic polynomial. The weights are those that
//! give it the right derivatives at time zero.

use crate::Context;
use crate::error::Result;
use crate::syntax::atoms::{Atoms, product, sum};
use dlproof_algebra::{Budget, Monomial, Polynomial, PolynomialMatrix, Rational};
use dlproof_kernel::{Bindings, Term, Unary, Var};

/// Larger systems are not tried.
const MAX_EQUATIONS: usize = 12;

/// `t^power * exp(rate*t)` times a wave, for the eigenvalues `rate ± sqrt(-square)`.
struct Mode {
    rate: Polynomial,
    square: Polynomial,
    power: u32,

    wave: Wave,
}

/// `cos(w*t)` or `sin(w*t)/w`, where `w^2` is a mode's square.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wave {
    Even,
    Odd,
}

/// The solution at `time`, if the system is linear and its characteristic polynomial has factors of
/// degree at most two.
pub(crate) fn find(cx: &Context, equations: &Bindings, time: &Var) -> Result<Option<Vec<Term>>> {
    let (count, budget) = (equations.len(), &cx.budget);
    let Some((mut atoms, rates)) = super::solution::polynomial_rates(cx, equations)? else {
        return Ok(None);
    };
    let state_degree =
        |monomial: &Monomial| (0..count).map(|var| monomial.exponent(var)).sum::<u32>();
    if count > MAX_EQUATIONS
        || rates.iter().flat_map(Polynomial::monomials).any(|m| state_degree(m) > 1)
    {
        return Ok(None);
    }
    let time = atoms.index(&Term::from(time));
    let matrix = PolynomialMatrix::jacobian(&rates, count);
    // The eigenvalue 0 accounts for the constant part. Time is not in use yet, so it names the eigenvalue.
    let characteristic = &matrix.characteristic(time, budget)? * &Polynomial::var(time);
    let Some(modes) = modes(&characteristic, time, budget)? else { return Ok(None) };

    let mut derivatives: Vec<_> = (0..count).map(Polynomial::var).collect();
    let mut system = PolynomialMatrix::default();
    for order in 0..modes.len() as u32 {
        system.rows.push(
            modes
                .iter()
                .map(|mode| mode.derivative(order))
                .chain(derivatives.iter().cloned())
                .collect(),
        );
        derivatives = PolynomialMatrix::jacobian(&derivatives, count).times(&rates, budget)?;
    }
    let Some(determinant) = system.eliminate(budget)? else { return Ok(None) };
    let mut writer = Writer { atoms, time: Polynomial::var(time), budget };
    let solution = (0..count).map(|var| {
        let weights = system.rows.iter().map(|row| &row[modes.len() + var]);
        let parts = modes.iter().zip(weights).filter(|(_, weight)| !weight.is_zero());
        let parts = parts
            .map(|(mode, weight)| writer.summand(mode, weight, &determinant))
            .collect::<Result<Vec<_>>>()?;
        Ok(sum(parts))
    });
    solution.collect::<Result<_>>().map(Some)
}

fn modes(
    characteristic: &Polynomial,
    eigenvalue: usize,
    budget: &Budget,
) -> Result<Option<Vec<Mode>>> {
    let mut modes = Vec::new();
    for (factor, multiplicity) in characteristic.factor(budget)?.factors {
        let Some(leading) = factor.leading_in(eigenvalue).as_constant() else { return Ok(None) };
        let (rate, square, waves) =
            match factor.scale(&leading.recip()).coefficients_in(eigenvalue).as_slice() {
                [constant, _] => (-constant.clone(), Polynomial::zero(), &[Wave::Even][..]),
                [constant, linear, _] => {
                    let rate = linear.scale(&Rational::new(-1, 2));
                    (rate.clone(), constant - &(&rate * &rate), &[Wave::Even, Wave::Odd][..])
                }
                _ => return Ok(None),
            };
        for power in 0..multiplicity {
            modes.extend(waves.iter().map(|&wave| Mode {
                rate: rate.clone(),
                square: square.clone(),
                power,
                wave,
            }));
        }
    }
    Ok(Some(modes))
}

impl Mode {
    /// The derivative of this order at time zero.
    fn derivative(&self, order: u32) -> Polynomial {
        let Some(rest) = order.checked_sub(self.power) else { return Polynomial::zero() };
        let (mut even, mut odd) = (Polynomial::one(), Polynomial::zero());
        for _ in 0..rest {
            (even, odd) =
                (&(&self.rate * &even) - &(&self.square * &odd), &even + &(&self.rate * &odd));
        }
        let falling = (rest + 1..=order)
            .fold(Rational::ONE, |product, k| product * Rational::from(i64::from(k)));
        (if self.wave == Wave::Odd { odd } else { even }).scale(&falling)
    }
}

struct Writer<'a> {
    atoms: Atoms,
    time: Polynomial,
    budget: &'a Budget,
}

impl Writer<'_> {
    /// `numerator/denominator` times the mode.
    fn summand(
        &mut self,
        mode: &Mode,
        numerator: &Polynomial,
        denominator: &Polynomial,
    ) -> Result<Term> {
        let mut factors = Vec::new();
        if mode.power > 0 {
            factors.push(self.atoms.term(&self.time.pow_within(mode.power, self.budget)?));
        }
        if !mode.rate.is_zero() {
            factors.push(self.over_time(Unary::Exp, &mode.rate));
        }
        let mut denominator = denominator.clone();
        if !mode.square.is_zero() {
            let oscillates = mode.square.terms().iter().any(|(_, c)| c.is_positive());
            let speed =
                self.root(&if oscillates { mode.square.clone() } else { -mode.square.clone() })?;
            let hyperbolic =
                || [speed.clone(), -speed.clone()].map(|rate| self.over_time(Unary::Exp, &rate));
            factors.push(match (oscillates, mode.wave) {
                (true, Wave::Even) => self.over_time(Unary::Cos, &speed),
                (true, Wave::Odd) => self.over_time(Unary::Sin, &speed),
                (false, wave) => {
                    let [up, down] = hyperbolic();
                    (if wave == Wave::Odd { up - down } else { up + down }) / 2
                }
            });
            if mode.wave == Wave::Odd {
                denominator = &denominator * &speed;
            }
        }
        let weight = Some(self.quotient(numerator, &denominator)?).filter(|weight| !weight.is(1));
        Ok(product(weight.into_iter().chain(factors)))
    }

    fn over_time(&self, function: Unary, speed: &Polynomial) -> Term {
        function.of(self.atoms.term(&(speed * &self.time)))
    }

    /// A square root, as a polynomial if there is one.
    fn root(&mut self, square: &Polynomial) -> Result<Polynomial> {
        let factored = square.factor(self.budget)?;
        match factored.content.sqrt().filter(|_| factored.factors.iter().all(|(_, n)| n % 2 == 0)) {
            Some(content) => factored
                .factors
                .iter()
                .try_fold(Polynomial::constant(content), |root, (factor, n)| {
                    Ok(&root * &factor.pow_within(n / 2, self.budget)?)
                }),
            None => Ok(Polynomial::var(self.atoms.index(&Unary::Sqrt.of(self.atoms.term(square))))),
        }
    }

    /// The fraction in lowest terms.
    fn quotient(&self, numerator: &Polynomial, denominator: &Polynomial) -> Result<Term> {
        let common = numerator.gcd(denominator, self.budget)?;

        let denominator = denominator.quotient(&common);
        let scale = denominator.content().recip();
        let numerator = self.atoms.term(&numerator.quotient(&common).scale(&scale));
        Ok(if denominator.is_constant() {
            numerator
        } else {
            numerator / self.atoms.term(&denominator.scale(&scale))
        })
    }
}
