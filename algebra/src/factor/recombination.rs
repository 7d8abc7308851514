//! From the factors of an image of a polynomial to its own.

use crate::{Budget, Polynomial, Stop};

/// About the steps of a division whose quotient is no longer than `dividend`.
pub(super) fn division_cost(dividend: &Polynomial) -> u64 {
    dividend.cost() * (1 + dividend.terms().len() as u64 / 2)
}

/// Zassenhaus's recombination. Each irreducible factor of `polynomial` is the `candidate` of some
/// of the `pieces`, which is also told what is still to be factored.
pub(super) fn recombine(
    polynomial: &Polynomial,
    mut pieces: Vec<Polynomial>,
    budget: &Budget,
    candidate: impl Fn(&Polynomial, &[&Polynomial]) -> Result<Polynomial, Stop>,
) -> Result<Vec<Polynomial>, Stop> {
    let (mut rest, mut factors) = (polynomial.clone(), Vec::new());
    let mut chosen = vec![0];
    while 2 * chosen.len() <= pieces.len() {
        let factor = candidate(&rest, &chosen.iter().map(|&i| &pieces[i]).collect::<Vec<_>>())?;
        budget.spend(division_cost(&rest) + factor.cost())?;
        let size = chosen.len();
        if let Some(quotient) = rest.divide_exact(&factor) {
            chosen.iter().rev().for_each(|&i| drop(pieces.remove(i)));
            factors.push(factor);
            (rest, chosen) = (quotient, (0..size).collect());
        } else if let Some(place) = (0..size).rfind(|&k| chosen[k] + size - k < pieces.len()) {
            let first = chosen[place] + 1;
            chosen.truncate(place);
            chosen.extend(first..first + size - place);
        } else {
            chosen = (0..=size).collect();
        }
    }
    factors.push(rest);
    Ok(factors)
}
