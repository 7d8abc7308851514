//! The real roots of a polynomial with rational coefficients, by Sturm's theorem.

use super::polynomial::integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

/// Roots that are multiples of one over this are found exactly.
const GRID: i64 = 12;

pub enum Root {
    At(BigRational),
    /// One or more roots, strictly between these.
    Between(BigRational, BigRational),
}

/// Coefficients, lowest power first; the last is not zero.
type Coefficients = Vec<BigRational>;

pub fn roots(polynomial: &[BigRational]) -> Vec<Root> {
    let leading = polynomial.last().unwrap();
    let bound = polynomial.iter().map(|c| (c / leading).abs()).max().unwrap().ceil() + integer(1);
    let chain = sturm_chain(polynomial);
    let changes = |point: &BigRational| {
        let values = chain.iter().map(|member| at(member, point)).filter(|value| !value.is_zero());
        let signs: Vec<_> = values.map(|value| value.is_positive()).collect();
        signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
    };
    let mut found = Vec::new();
    let mut pending = vec![((changes(&-&bound), -&bound), (changes(&bound), bound))];
    while let Some(((before, low), (after, high))) = pending.pop() {
        let middle = ((&low + &high) * integer(GRID / 2)).floor() / integer(GRID);
        if before > after && middle > low {
            let middle = (changes(&middle), middle);
            pending.extend([((before, low), middle.clone()), (middle, (after, high))]);
        } else if before == after + 1 && at(polynomial, &high).is_zero() {
            found.push(Root::At(high));
        } else if before > after {
            found.push(Root::Between(low, high));
        }
    }
    found
}

fn at(polynomial: &[BigRational], point: &BigRational) -> BigRational {
    polynomial.iter().rev().fold(integer(0), |sum, next| sum * point + next)
}

/// The chain with its common factor divided out, so that it also counts at a multiple root.
fn sturm_chain(polynomial: &[BigRational]) -> Vec<Coefficients> {
    let derivative = polynomial.iter().zip(0..).skip(1).map(|(c, power)| c * integer(power));
    let mut chain = vec![polynomial.to_vec()];
    let mut next: Coefficients = derivative.collect();
    while !next.is_empty() {
        let (_, remainder) = divide(chain.last().unwrap(), &next);
        chain.push(next);
        next = remainder.iter().map(|c| -c).collect();
    }
    chain.iter().map(|member| divide(member, chain.last().unwrap()).0).collect()
}

fn divide(dividend: &[BigRational], divisor: &[BigRational]) -> (Coefficients, Coefficients) {
    let mut rest = dividend.to_vec();
    let mut quotient = vec![integer(0); rest.len() + 1 - divisor.len()];
    while rest.len() >= divisor.len() {
        let shift = rest.len() - divisor.len();
        quotient[shift] = rest.last().unwrap() / divisor.last().unwrap();
        for (power, coefficient) in divisor.iter().enumerate() {
            rest[shift + power] -= coefficient * &quotient[shift];
        }
        while rest.last().is_some_and(Zero::is_zero) {
            rest.pop();
        }
    }
    (quotient, rest)
}
