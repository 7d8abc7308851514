//! A floating-point simplex method that guesses which columns an exact solution needs. It is our
//! own because it has to count its steps, and may fail but never panic.

use crate::{Budget, Random, Stop};

const TOLERANCE: f64 = 1e-9;

/// Below this an entry is too small to pivot on.
const SMALLEST_PIVOT: f64 = 1e-7;

/// A sparse column: rows and entries.
pub(super) type Column = Vec<(usize, f64)>;

/// Columns of which some nonnegative combination is, approximately, 1 in the last of `height`
/// rows and 0 in the others.
pub(super) fn support(
    columns: &[Column],
    height: usize,
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Stop> {
    // After the columns come the right side and a perturbed copy, which steers the ratio test:
    // nearly every vertex is degenerate.
    let (right, perturbed, width) = (columns.len(), columns.len() + 1, columns.len() + 2);
    budget.spend((height * width / 30) as u64)?;
    let mut rows = vec![vec![0.0; width]; height];
    for (index, column) in columns.iter().enumerate() {
        column.iter().for_each(|&(row, entry)| rows[row][index] = entry);
    }
    equilibrate(&mut rows, columns);
    let mut random = Random::new(0);
    rows[height - 1][right] = 1.0;
    rows.iter_mut().for_each(|row| row[perturbed] = row[right] + 1e-7 * (1.0 + random.unit()));
    // Phase one: the gain of a column is its sum over the rows that are still artificial.
    let mut gains: Vec<f64> = (0..width).map(|j| rows.iter().map(|row| row[j]).sum()).collect();
    let mut weights = vec![1.0; columns.len()];
    let mut basis = vec![None; height];
    for _ in 0..20 * height + 100 {
        let unmet = rows.iter().zip(&basis).filter(|(_, basic)| Option::is_none(basic));
        if unmet.map(|(row, _)| row[right].abs()).sum::<f64>() < TOLERANCE {
            let used = rows.iter().zip(basis).filter(|(row, _)| row[right].abs() > 1e-13);
            return Ok(Some(used.filter_map(|(_, basic)| basic).collect()));
        }
        let merit = |j: usize| gains[j] * gains[j] / weights[j];
        let improving = (0..columns.len()).filter(|&j| gains[j] > SMALLEST_PIVOT);
        let Some(entering) = improving.max_by(|&a, &b| merit(a).total_cmp(&merit(b))) else {
            break;
        };
        let ratio = |i: usize| (rows[i][perturbed].max(0.0) + 1e-13) / rows[i][entering];
        let limiting = (0..height).filter(|&i| rows[i][entering] > SMALLEST_PIVOT);
        let Some(leaving) = limiting.min_by(|&a, &b| ratio(a).total_cmp(&ratio(b))) else {
            gains[entering] = 0.0;
            continue;
        };
        let mut pivot = std::mem::take(&mut rows[leaving]);
        let (factor, weight) = (pivot[entering].recip(), weights[entering]);
        pivot.iter_mut().for_each(|entry| *entry *= factor);
        // Devex pricing.
        weights.iter_mut().zip(&pivot).for_each(|(w, entry)| *w = w.max(entry * entry * weight));
        let mut touched = 8;
        for row in rows.iter_mut().chain([&mut gains]).filter(|row| !row.is_empty()) {
            let factor = row[entering];
            if factor.abs() > 1e-14 {
                row.iter_mut().zip(&pivot).for_each(|(entry, p)| *entry -= factor * p);
                touched += 1;
            }
        }
        (rows[leaving], basis[leaving]) = (pivot, Some(entering));
        budget.spend((touched * width / 120 + height / 8) as u64 + 1)?;
    }
    Ok(None)
}

/// Scales rows and columns so that their entries are near 1. The last row only says which columns
/// count towards the sum that must be positive, so its entries stay as they are.
fn equilibrate(rows: &mut [Vec<f64>], columns: &[Column]) {
    let last = rows.len() - 1;
    let (mut across, mut down) = (vec![1.0; last], vec![1.0; columns.len()]);
    let widen = |(low, high): (f64, f64), size: f64| (low.min(size), high.max(size));
    let balance =
        |(low, high): (f64, f64)| if high > 0.0 { (low.sqrt() * high.sqrt()).recip() } else { 1.0 };
    for _ in 0..3 {
        let mut ranges = vec![(f64::INFINITY, 0.0); last];
        for (column, scale) in columns.iter().zip(&mut down) {
            let entries = column.iter().filter(|entry| entry.0 < last);
            let sizes = entries.clone().map(|&(row, entry)| entry.abs() * across[row]);
            *scale = balance(sizes.fold((f64::INFINITY, 0.0), widen));
            entries
                .for_each(|&(row, entry)| ranges[row] = widen(ranges[row], entry.abs() * *scale));
        }
        across = ranges.into_iter().map(balance).collect();
    }
    for (index, column) in columns.iter().enumerate() {
        for &(row, _) in column.iter().filter(|entry| entry.0 < last) {
            rows[row][index] *= across[row] * down[index];
        }
    }
}
