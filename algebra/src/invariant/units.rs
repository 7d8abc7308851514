//! The origins and units in which a problem is simplest.

use std::collections::BTreeMap;

use super::{Safety, VectorField};
use crate::sos::{balancing_scales, exponent};
use crate::{Budget, Monomial, Polynomial, Rational, Stop, Var};

/// A term of a rate counts as this many of a constraint, since every identity multiplies the rates.
const RATE_WEIGHT: usize = 3;
/// A unit stays unless the best one differs by this power of two.
const TOLERATED: f64 = 4.3;
/// A unit that makes the numbers short may differ from the best one by this factor.
const LATITUDE: f64 = 6.0;
/// No unit is further from 1 than this power of two.
const EXTREME: f64 = 50.0;
/// How many terms of a polynomial suggest units.
const MAX_TERMS: usize = 16;

/// What each monomial in the chosen variables is multiplied by.
pub(super) fn cofactors_of(
    polynomial: &Polynomial,
    is_chosen: impl Fn(Var) -> bool,
) -> Vec<Polynomial> {
    let mut groups: BTreeMap<Monomial, Polynomial> = BTreeMap::new();
    for (monomial, coefficient) in polynomial.terms() {
        let part =
            |chosen| monomial.map_exponents(|var, n| if is_chosen(var) == chosen { n } else { 0 });
        *groups.entry(part(true)).or_default() +=
            Polynomial::term(part(false), coefficient.clone());
    }
    groups.into_values().collect()
}

fn constraints(problem: &Safety) -> impl Iterator<Item = &Polynomial> {
    let Safety { initial, domain, unsafe_cases, .. } = problem;
    initial.iter().chain(domain).chain(unsafe_cases.iter().flatten()).map(|c| &c.polynomial)
}

/// A number or a set point from which to count `var`, if that leaves fewer terms.
pub(super) fn origin(
    problem: &Safety,
    var: Var,
    budget: &Budget,
) -> Result<Option<Polynomial>, Stop> {
    let field = &problem.field;
    let rates = field.rates.iter().map(|rate| (RATE_WEIGHT, rate));
    let mut weighted: Vec<_> = rates.chain(constraints(problem).map(|p| (1, p))).collect();
    weighted.retain(|(_, polynomial)| polynomial.contains(var));
    let is_apart = |other: Var| other != var && (field.evolves(other) || !field.evolves(var));
    let mut origins = Vec::new();
    for part in weighted.iter().flat_map(|(_, polynomial)| cofactors_of(polynomial, is_apart)) {
        budget.spend(part.cost())?;
        // In a power of `var - origin`, the two highest terms give the origin away.
        let [.., next, top] = &part.coefficients_in(var)[..] else { continue };
        let divisor = top.scale(&Rational::from(-i64::from(part.degree_in(var))));
        origins.extend(next.divide_exact(&divisor).filter(|p| !p.is_zero() && p.degree() <= 1));
    }
    origins.sort();
    origins.dedup();
    let (mut least, mut best) = (weighted.iter().map(|(n, p)| n * p.terms().len()).sum(), None);
    for origin in origins {
        let (value, mut size) = (Polynomial::var(var) + &origin, 0);
        for (weight, polynomial) in &weighted {
            if size < least {
                size += weight * polynomial.substitute_within(var, &value, budget)?.terms().len();
            }
        }
        if size < least {
            (least, best) = (size, Some(origin));
        }
    }
    Ok(best)
}

/// The variable that is furthest from its natural size, with a better unit.
pub(super) fn unit(
    problem: &Safety,
    free: &[Var],
    budget: &Budget,
) -> Result<Option<(Var, Rational)>, Stop> {
    let polynomials: Vec<Polynomial> =
        constraints(problem).cloned().chain([as_one_polynomial(&problem.field)]).collect();
    let scales = balancing_scales(&polynomials, free.iter().copied(), budget)?;
    let worst = scales.into_iter().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
    let Some((var, scale)) = worst.filter(|worst| worst.1.abs() >= TOLERATED) else {
        return Ok(None);
    };
    let concerned: Vec<&Polynomial> = polynomials.iter().filter(|p| p.contains(var)).collect();
    let mut ratios = Vec::new();
    for polynomial in &concerned {
        let terms = || polynomial.terms().iter().rev().take(MAX_TERMS);
        for (low, above) in terms() {
            let next = terms().filter(|(high, _)| high.exponent(var) == low.exponent(var) + 1);
            ratios.extend(next.map(|(_, below)| (above / below).abs()));
        }
    }
    let mut heights = Vec::new();
    for unit in units_near(scale, ratios) {
        let (value, mut total) = (Polynomial::var(var).scale(&unit), 0);
        for polynomial in &concerned {
            let integral = polynomial.substitute_within(var, &value, budget)?.primitive();
            let bits = integral.terms().iter().map(|term| term.1.bits());
            total += integral.terms().len() as u64 * bits.max().unwrap_or(0);
        }
        heights.push((total, unit));
    }
    Ok(heights.into_iter().min().map(|(_, unit)| (var, unit)))
}

/// The number by which to divide the rates.
pub(super) fn time_unit(field: &VectorField) -> Rational {
    let sizes: Vec<Rational> =
        field.rates.iter().flat_map(Polynomial::terms).map(|term| term.1.abs()).collect();
    let sum: f64 = sizes.iter().map(|size| f64::from(exponent(size.to_f64()))).sum();
    let scale = sum / sizes.len().max(1) as f64;
    let height = |unit: &Rational| sizes.iter().map(|size| (size / unit).bits()).sum::<u64>();
    let suggested = sizes.iter().take(4 * MAX_TERMS).cloned().collect();
    let units = if scale.abs() < TOLERATED { Vec::new() } else { units_near(scale, suggested) };
    units.into_iter().min_by_key(height).unwrap_or(Rational::ONE)
}

/// The suggested numbers and the powers of ten that are near 2 to the power `scale`.
fn units_near(scale: f64, mut suggested: Vec<Rational>) -> Vec<Rational> {
    let scale = scale.clamp(-EXTREME, EXTREME);
    let best = Rational::power_of_two(scale.round() as i32).to_f64();
    let ten = if scale < 0.0 { Rational::new(1, 10) } else { Rational::from(10) };
    let digits = (scale.abs() * std::f64::consts::LOG10_2) as u32;
    suggested.extend([ten.pow(digits), ten.pow(digits + 1)]);
    suggested.retain(|unit| (best / LATITUDE..=best * LATITUDE).contains(&unit.to_f64()));
    suggested.sort();
    suggested.dedup();
    suggested
}

/// A polynomial with the coefficients of all rates, which a change of units affects as it does them, but for
/// a common factor.
fn as_one_polynomial(field: &VectorField) -> Polynomial {
    let states = field.states();
    let marked = |&var: &Var| {
        let others =
            states.iter().map(|&other| if other == var { field.rates.len() + var } else { other });
        field.rates[var]
            .mul_term(&Monomial::from_powers(others.map(|var| (var, 1))), &Rational::ONE)
    };
    states.iter().map(marked).sum()
}
