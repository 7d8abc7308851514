//! All monomials up to a degree.

use super::{Monomial, Var};
use crate::{Budget, Stop};

/// How many monomials in `vars` variables have at most this degree. A huge count is only a lower bound.
pub fn monomial_count(vars: usize, degree: u32) -> u64 {
    let (vars, degree) = (vars as u64, u64::from(degree));
    (1..=vars.min(degree)).fold(1, |count: u64, k| count.saturating_mul(vars.max(degree) + k) / k)
}

/// The monomials of at most this degree, least first.
pub(crate) fn monomials(vars: &[Var], degree: u32, budget: &Budget) -> Result<Vec<Monomial>, Stop> {
    budget.spend(monomial_count(vars.len(), degree).saturating_mul(4))?;
    let mut all = vec![Monomial::one()];
    for &var in vars {
        let multiples = |monomial: &Monomial| {
            let powers = 0..=degree - monomial.degree();
            powers.map(|n| monomial * &Monomial::power(var, n)).collect::<Vec<_>>()
        };
        all = all.iter().flat_map(multiples).collect();
    }
    all.sort();
    Ok(all)
}
