//! Finding polynomial solutions.

use crate::error::Result;
use crate::syntax::atoms::Atoms;
use crate::{Context, Error};
use dlproof_algebra::{Budget, Monomial, Polynomial, Rational};
use dlproof_kernel::{Bindings, Term, TermKind, Var};

/// A cyclic system is given up once a derivative has this many terms.
const MAX_TERMS: usize = 400;

/// The right-hand sides, if they are polynomials in the evolving variables, which are the first atoms.
pub(crate) fn polynomial_rates(
    cx: &Context,
    equations: &Bindings,
) -> Result<Option<(Atoms, Vec<Polynomial>)>> {
    let evolving = equations.variables();
    let mut atoms = Atoms::default();
    equations.iter().for_each(|equation| _ = atoms.index(&Term::from(&equation.var)));
    let is_constant = |term: &Term| !term.free().meets(&evolving);
    let rates = equations
        .terms()
        .map(|rate| atoms.expand(rate, &cx.budget, &is_constant))
        .collect::<std::result::Result<Vec<_>, _>>()?;
    if atoms
        .terms()
        .iter()
        .any(|atom| !is_constant(atom) && !matches!(atom.kind(), TermKind::Var(_)))
    {
        return Ok(None);
    }
    Ok(Some((atoms, rates)))
}

/// The solution at `time` of a triangular or nilpotent system, in terms of the initial values.
pub(crate) fn find(cx: &Context, equations: &Bindings, time: &Var) -> Result<Option<Vec<Term>>> {
    let Some((mut atoms, rates)) = polynomial_rates(cx, equations)? else { return Ok(None) };
    let count = equations.len();
    let time = atoms.index(&Term::from(time));
    let solution = match integrate(&rates, time, &cx.budget)? {
        Some(solution) => Some(solution),
        None => {
            (0..count).map(|var| series(&rates, var, time, &cx.budget)).collect::<Result<_>>()?
        }
    };
    let written = |polynomial: &Polynomial| {
        let mut terms = polynomial.terms().to_vec();
        terms.sort_by_key(|(monomial, _)| monomial.exponent(time));
        atoms.in_order(&terms)
    };
    Ok(solution.map(|solution| solution.iter().map(written).collect()))
}

/// Solves one equation after another, if they can be ordered so that each reads only earlier ones.
fn integrate(
    rates: &[Polynomial],
    time: usize,
    budget: &Budget,
) -> Result<Option<Vec<Polynomial>>> {
    let mut solved: Vec<Option<Polynomial>> = vec![None; rates.len()];
    let is_known =
        |solved: &[Option<Polynomial>], var: usize| solved.get(var).is_none_or(Option::is_some);
    while let Some(next) = (0..rates.len()).find(|&var| {
        solved[var].is_none()
            && rates[var].variables().into_iter().all(|read| is_known(&solved, read))
    }) {
        let mut rate = Polynomial::zero();
        for (monomial, coefficient) in rates[next].terms() {
            let mut product = Polynomial::constant(coefficient.clone());
            for (var, exponent) in monomial.powers() {
                let value =
                    solved.get(var).cloned().flatten().unwrap_or_else(|| Polynomial::var(var));
                product = product.mul_within(&value.pow_within(exponent, budget)?, budget)?;
            }
            rate = &rate + &product;
        }
        solved[next] = Some(&Polynomial::var(next) + &rate.integral(time));
    }
    Ok(solved.into_iter().collect())
}

/// The Taylor series of a variable, if it ends. For a linear system it then ends within its dimension.
fn series(
    rates: &[Polynomial],
    var: usize,
    time: usize,
    budget: &Budget,
) -> Result<Option<Polynomial>> {
    let (mut sum, mut coefficient) = (Polynomial::zero(), Polynomial::var(var));
    for order in 0..rates.len() as u32 + 3 {
        if coefficient.is_zero() {
            return Ok(Some(sum));
        }
        if coefficient.terms().len() > MAX_TERMS {
            break;
        }
        sum = &sum + &coefficient.mul_term(&Monomial::power(time, order), &Rational::ONE);
        let parts = rates
            .iter()
            .enumerate()
            .map(|(var, rate)| coefficient.derivative(var).mul_within(rate, budget));
        let derivative: Polynomial =
            parts.sum::<std::result::Result<_, _>>().map_err(Error::from)?;
        coefficient = derivative.scale(&Rational::new(1, i64::from(order) + 1));
    }
    Ok(None)
}
