//! Approximate Darboux polynomials, from the hypersurfaces that hug a solution most closely.
//!
//! With `n` monomials, some hypersurface agrees with the solution through any point up to order
//! `n - 2`. An invariant one agrees to every order, so on it the determinant of the first `n`
//! Taylor coefficients of the monomials vanishes (the *extactic*). We look for its zeros on lines.
//! They are too narrow to be seen on a hypersurface that attracts or repels strongly, but then
//! simulated runs end on it.

use super::VectorField;
use super::simulation::simulate;
use crate::dense::{add_scaled, charge, eliminate, largest};
use crate::float::FloatRegion;
use crate::{Budget, Monomial, Polynomial, Random, Stop};

/// Beyond this many monomials, floats cannot tell the determinant's sign.
const MAX_TERMS: usize = 10;
const LINES: usize = 2;
/// Points on either half of a line, ever further apart.
const GRID: i32 = 30;
const BISECTIONS: usize = 16;

/// Coefficients for `terms`, among which should be those of the real invariant hypersurfaces.
pub(super) fn hypersurfaces(
    field: &VectorField,
    terms: &[Monomial],
    budget: &Budget,
) -> Result<Vec<Vec<f64>>, Stop> {
    let (mut found, mut random) = (Vec::new(), Random::new(0));
    if terms.len() > MAX_TERMS {
        return Ok(found);
    }
    let size: usize =
        field.rates.iter().flat_map(Polynomial::monomials).map(|m| 1 + m.degree() as usize).sum();
    for _ in 0..LINES {
        let line: Vec<[f64; 2]> =
            field.rates.iter().map(|_| [(); 2].map(|()| 2.0 * random.unit() - 1.0)).collect();
        let jets = |place: f64| {
            charge(budget, size * terms.len() * (terms.len().pow(2) + 200))?;
            let distance = place / (1.0 - place * place);
            Ok(jets(
                field,
                terms,
                line.iter().map(|[base, slope]| base + 3.0 * slope * distance).collect(),
            ))
        };
        let start = [line.iter().map(|[base, _]| *base).collect()];
        for direction in [field, &field.reversed()] {
            for run in simulate(direction, &FloatRegion::new(&[], line.len()), &start, budget)? {
                let values =
                    |state: &Vec<f64>| terms.iter().map(|term| term.evaluate_f64(state)).collect();
                let tail = run.iter().rev().step_by(1 + run.len() / (2 * terms.len()));
                found.extend(null_vector(tail.take(terms.len()).map(values).collect()));
            }
        }
        let mut previous: Option<(f64, bool)> = None;
        for step in -GRID..=GRID {
            let place = f64::from(step) / (f64::from(GRID) + 0.5);
            let sign = has_positive_determinant(jets(place)?);
            if let Some((mut low, _)) =
                previous.replace((place, sign)).filter(|before| before.1 != sign)
            {
                let mut high = place;
                for _ in 0..BISECTIONS {
                    let middle = 0.5 * (low + high);
                    *(if has_positive_determinant(jets(middle)?) == sign {
                        &mut high
                    } else {
                        &mut low
                    }) = middle;
                }
                found.extend(null_vector(jets(low)?));
            }
        }
    }
    Ok(found)
}

/// Row `k` has the `k`th Taylor coefficient of each term along the solution from `point`, scaled.
fn jets(field: &VectorField, terms: &[Monomial], point: Vec<f64>) -> Vec<Vec<f64>> {
    let mut solution: Vec<Vec<f64>> = point.into_iter().map(|value| vec![value]).collect();
    for order in 0..terms.len() - 1 {
        let next = |rate: &Polynomial| {
            let coefficients =
                rate.terms().iter().map(|(m, c)| c.to_f64() * series(m, &solution)[order]);
            coefficients.sum::<f64>() / (order + 1) as f64
        };
        let next: Vec<f64> = field.rates.iter().map(next).collect();
        solution.iter_mut().zip(next).for_each(|(series, coefficient)| series.push(coefficient));
    }
    let columns: Vec<Vec<f64>> = terms.iter().map(|term| series(term, &solution)).collect();
    let row = |order: usize| {
        let row: Vec<f64> = columns.iter().map(|column| column[order]).collect();
        let size = largest(&row).max(f64::MIN_POSITIVE);
        row.iter().map(|entry| entry / size).collect()
    };
    (0..terms.len()).map(row).collect()
}

/// The Taylor series of a monomial, from those of the variables.
fn series(monomial: &Monomial, solution: &[Vec<f64>]) -> Vec<f64> {
    let mut product = vec![0.0; solution[0].len()];
    product[0] = 1.0;
    for var in monomial.powers().flat_map(|(var, n)| std::iter::repeat_n(var, n as usize)) {
        for order in (0..product.len()).rev() {
            product[order] = (0..=order).map(|k| product[k] * solution[var][order - k]).sum();
        }
    }
    product
}

fn has_positive_determinant(mut rows: Vec<Vec<f64>>) -> bool {
    let mut is_positive = true;
    for column in (0..rows.len()).rev() {
        let best =
            (0..=column).max_by(|&a, &b| rows[a][column].abs().total_cmp(&rows[b][column].abs()));
        let pivot = rows.swap_remove(best.unwrap_or(column));
        is_positive ^= (best != Some(column)) ^ (pivot[column] < 0.0);
        for row in &mut rows {
            let factor = -row[column] / pivot[column];
            add_scaled(row, factor, &pivot);
        }
    }
    is_positive
}

/// A vector that is orthogonal to all rows but the last.
fn null_vector(mut rows: Vec<Vec<f64>>) -> Option<Vec<f64>> {
    let mut vector = vec![0.0; rows.pop()?.len()];
    let pivots = eliminate(&mut rows, 1e-13);
    let free = (0..vector.len()).find(|place| pivots.iter().all(|pivot| pivot.1 != *place))?;
    vector[free] = 1.0;
    pivots.into_iter().for_each(|(row, place)| vector[place] = -rows[row][free]);
    Some(vector)
}
