//! Exact linear algebra, by fraction-free elimination.

mod symbolic;

pub use symbolic::PolynomialMatrix;

use std::ops::{Index, IndexMut};

use crate::{Budget, Rational, Stop};

/// A dense matrix of rationals, indexed by `(row, column)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    rows: Vec<Vec<Rational>>,
    columns: usize,
}

impl Matrix {
    /// A matrix of zeros.
    pub fn zero(rows: usize, columns: usize) -> Matrix {
        Matrix { rows: vec![vec![Rational::ZERO; columns]; rows], columns }
    }

    /// The reduced row echelon form without its zero rows, and the pivot column of each row.
    fn echelon(&self, budget: &Budget) -> Result<(Matrix, Vec<usize>), Stop> {
        let mut rows: Vec<_> = self.rows.iter().map(|row| primitive(row.clone())).collect();
        let mut pivots = Vec::new();
        for column in 0..self.columns {
            let rank = pivots.len();
            let weight = |row: &Vec<Rational>| row.iter().map(Rational::bits).sum::<u64>();
            let candidates = (rank..rows.len()).filter(|&row| !rows[row][column].is_zero());
            let Some(best) = candidates.min_by_key(|&row| weight(&rows[row])) else { continue };
            rows.swap(rank, best);
            let pivot = std::mem::take(&mut rows[rank]);
            // Rows stay integral and primitive. Unlike Bareiss's scheme, whose entries bound
            // these, this leaves alone the rows that are already 0 here: most of a sparse matrix.
            for row in rows.iter_mut().filter(|row| row.get(column).is_some_and(|x| !x.is_zero())) {
                budget.spend(row.iter().chain(&pivot).map(Rational::cost).sum())?;
                *row = eliminate(row, &pivot, column);
            }
            rows[rank] = pivot;
            pivots.push(column);
        }
        let normalise = |(row, &pivot): (&Vec<Rational>, &usize)| {
            let factor = row[pivot].recip();
            row.iter().map(|entry| entry * &factor).collect()
        };
        let rows = rows.iter().zip(&pivots).map(normalise).collect();
        Ok((Matrix { rows, columns: self.columns }, pivots))
    }

    /// A solution of `self * x = right` whose free unknowns are 0, if there is one.
    pub fn solve(
        &self,
        right: &[Rational],
        budget: &Budget,
    ) -> Result<Option<Vec<Rational>>, Stop> {
        let extend = |(row, value): (&Vec<Rational>, &Rational)| {
            row.iter().chain([value]).cloned().collect()
        };
        let rows = self.rows.iter().zip(right).map(extend).collect();
        let (reduced, pivots) = Matrix { rows, columns: self.columns + 1 }.echelon(budget)?;
        if pivots.last() == Some(&self.columns) {
            return Ok(None);
        }
        let mut solution = vec![Rational::ZERO; self.columns];
        for (row, pivot) in reduced.rows.iter().zip(pivots) {
            solution[pivot] = row[self.columns].clone();
        }
        Ok(Some(solution))
    }

    /// A basis of the solutions of `self * x = 0`, one vector for each column without a pivot.
    pub fn null_space(&self, budget: &Budget) -> Result<Vec<Vec<Rational>>, Stop> {
        let (reduced, pivots) = self.echelon(budget)?;
        let vector = |free: usize| {
            let mut vector = vec![Rational::ZERO; self.columns];
            vector[free] = Rational::ONE;
            for (row, &pivot) in reduced.rows.iter().zip(&pivots) {
                vector[pivot] = -&row[free];
            }
            vector
        };
        Ok((0..self.columns).filter(|column| !pivots.contains(column)).map(vector).collect())
    }
}

/// The primitive combination of two integer rows that is 0 in `column`.
fn eliminate(row: &[Rational], pivot: &[Rational], column: usize) -> Vec<Rational> {
    let ratio = &row[column] / &pivot[column];
    let (take, keep) = (ratio.numerator(), ratio.denominator());
    primitive(row.iter().zip(pivot).map(|(a, b)| a * &keep - b * &take).collect())
}

/// The positive multiple of `row` whose entries are coprime integers.
fn primitive(mut row: Vec<Rational>) -> Vec<Rational> {
    let integral = row.iter().all(Rational::is_integer);
    let mut content = Rational::ZERO;
    for entry in row.iter().filter(|entry| !entry.is_zero()) {
        content = content.gcd(entry);
        if integral && content.is_one() {
            return row;
        }
    }
    row.iter_mut().filter(|entry| !entry.is_zero()).for_each(|entry| *entry /= &content);
    row
}

impl Index<(usize, usize)> for Matrix {
    type Output = Rational;
    fn index(&self, (row, column): (usize, usize)) -> &Rational {
        &self.rows[row][column]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut Rational {
        &mut self.rows[row][column]
    }
}
