//! Isolating real roots by Descartes' rule of signs and bisection.

use super::{Real, Root, Univariate, shifted};
use crate::{Budget, Interval, Rational, Stop};

/// The real roots, in no order, of a polynomial that has no repeated one.
pub(super) fn isolate(polynomial: &Univariate, budget: &Budget) -> Result<Vec<Real>, Stop> {
    let coefficients = polynomial.coefficients();
    match coefficients {
        [] | [_] => return Ok(vec![]),
        [b, a] => return Ok(vec![(-b / a).into()]),
        [c, b, a] => {
            let discriminant = b * b - a * c * Rational::from(4);
            if discriminant.is_negative() {
                return Ok(vec![]);
            }
            if let Some(root) = discriminant.sqrt() {
                return Ok([&root - b, -&root - b].map(|top| (top / (a + a)).into()).into());
            }
        }
        _ => {}
    }
    let bound = root_bound(coefficients);
    // `scaled` runs over the interval as its variable runs over (0, 1).
    let mut pending = Vec::new();
    for end in [-&bound, bound] {
        let scaled: Vec<_> = (0..).zip(coefficients).map(|(n, c)| c * end.pow(n)).collect();
        pending.push((Rational::ZERO, end, scaled));
    }
    let mut roots = Vec::new();
    while let Some((start, end, scaled)) = pending.pop() {
        if scaled[0].is_zero() {
            let factor = Univariate::new(vec![-&start, Rational::ONE]);
            let mut roots = isolate(&polynomial.quotient(&factor), budget)?;
            roots.push(start.into());
            return Ok(roots);
        }
        budget.spend(scaled.iter().map(Rational::cost).sum::<u64>() * scaled.len() as u64)?;
        let count = sign_changes(&shifted(scaled.iter().rev().cloned().collect(), &Rational::ONE));
        if count == 1 {
            let (low, high) = if start < end { (start, end) } else { (end, start) };
            roots.push(Real::Root(Root::new(polynomial.clone(), Interval { low, high })));
        } else if count > 1 {
            let middle = (&start + &end) * Rational::new(1, 2);
            let doubling = (0..scaled.len() as u32).rev().map(|n| Rational::from(2).pow(n));
            let near: Vec<_> = scaled.iter().zip(doubling).map(|(c, power)| c * power).collect();
            pending.push((middle.clone(), end, shifted(near.clone(), &Rational::ONE)));
            pending.push((start, middle, near));
        }
    }
    Ok(roots)
}

/// A power of two beyond every root (Fujiwara's bound, from bit lengths).
fn root_bound(coefficients: &[Rational]) -> Rational {
    let mut downwards = coefficients.iter().rev().map(Rational::bits);
    let lead = downwards.next().unwrap_or(0);
    let growth = (1..).zip(downwards).map(|(k, bits)| (bits + 1).saturating_sub(lead).div_ceil(k));
    Rational::from(2).pow(growth.max().unwrap_or(0) as u32 + 2)
}

fn sign_changes(coefficients: &[Rational]) -> usize {
    let mut signs: Vec<_> = coefficients.iter().map(Rational::sign).filter(|s| s.is_ne()).collect();
    signs.dedup();
    signs.len().saturating_sub(1)
}
