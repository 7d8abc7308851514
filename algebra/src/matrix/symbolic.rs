//! Linear algebra with parameters, which divides only where nothing remains.

use crate::{Budget, Polynomial, Rational, Stop, Var};

/// A dense matrix of polynomials.
#[derive(Clone, Debug, Default)]
pub struct PolynomialMatrix {
    /// They have equal lengths.
    pub rows: Vec<Vec<Polynomial>>,
}

impl PolynomialMatrix {
    /// The derivatives of each polynomial by the first `count` variables.
    pub fn jacobian(polynomials: &[Polynomial], count: usize) -> Self {
        let row = |p: &Polynomial| (0..count).map(|var| p.derivative(var)).collect();
        Self { rows: polynomials.iter().map(row).collect() }
    }

    /// The product with a column.
    pub fn times(&self, column: &[Polynomial], budget: &Budget) -> Result<Vec<Polynomial>, Stop> {
        let dot = |row: &Vec<Polynomial>| {
            row.iter().zip(column).map(|(a, b)| a.mul_within(b, budget)).sum()
        };
        self.rows.iter().map(dot).collect()
    }

    /// The characteristic polynomial, by the recurrence of Faddeev and LeVerrier.
    pub fn characteristic(&self, eigenvalue: Var, budget: &Budget) -> Result<Polynomial, Stop> {
        let size = self.rows.len();
        let mut columns = vec![vec![Polynomial::zero(); size]; size];
        let (mut coefficient, mut polynomial) = (Polynomial::one(), Polynomial::one());
        for step in 1..=size {
            for (index, column) in columns.iter_mut().enumerate() {
                column[index] = &column[index] + &coefficient;
                *column = self.times(column, budget)?;
            }
            let trace: Polynomial = (0..size).map(|index| columns[index][index].clone()).sum();
            coefficient = trace.scale(&Rational::new(-1, step as i64));
            polynomial = polynomial * Polynomial::var(eigenvalue) + &coefficient;
        }
        Ok(polynomial)
    }

    /// Gauss-Jordan elimination without fractions. The columns after the square part are then the solutions
    /// times the result, which is nothing for a singular system.
    pub fn eliminate(&mut self, budget: &Budget) -> Result<Option<Polynomial>, Stop> {
        let (rows, mut previous) = (&mut self.rows, Polynomial::one());
        for step in 0..rows.len() {
            let Some(found) = (step..rows.len()).find(|&row| !rows[row][step].is_zero()) else {
                return Ok(None);
            };
            rows.swap(step, found);
            let pivot = rows[step].clone();
            for (_, row) in rows.iter_mut().enumerate().filter(|(index, _)| *index != step) {
                let factor = row[step].clone();
                for (entry, above) in row.iter_mut().zip(&pivot) {
                    let cross = entry.mul_within(&pivot[step], budget)?
                        - above.mul_within(&factor, budget)?;
                    *entry = cross.divide(&previous, budget)?.quotient;
                }
            }
            previous = pivot[step].clone();
        }
        Ok(Some(previous))
    }
}
