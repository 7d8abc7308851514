//! Semidefinite programming in floating point.
//!
//! A problem asks for positive semidefinite matrices and free numbers that satisfy linear
//! equations at the least cost. Each matrix enters only through a few linear measures of it, which
//! for a Gram matrix are the coefficients of its polynomial; the solver's work grows with their
//! number, and not with the number of equations in which they take part.

mod free;
mod interior;

use crate::dense::Square;

/// What one unit of some quantity adds to the equations and to the cost.
#[derive(Clone, Debug, Default)]
pub(crate) struct Column {
    /// Pairs of an equation and a coefficient.
    pub entries: Vec<(usize, f64)>,
    pub cost: f64,
}

/// One entry on or above the diagonal of a symmetric matrix, with a factor.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub row: usize,
    pub column: usize,
    pub factor: f64,
}

/// A linear function of a symmetric matrix, and where its value goes.
#[derive(Clone, Debug)]
pub(crate) struct Measure {
    pub entries: Vec<Entry>,
    pub column: Column,
}

impl Measure {
    fn of(&self, matrix: &Square) -> f64 {
        self.entries.iter().map(|entry| entry.factor * matrix[(entry.row, entry.column)]).sum()
    }
}

/// An unknown positive semidefinite matrix.
#[derive(Clone, Debug)]
pub(crate) struct Cone {
    pub size: usize,
    pub measures: Vec<Measure>,
}

/// Minimise the cost of all columns, where in each equation they add up to `right`.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub cones: Vec<Cone>,
    pub free: Vec<Column>,
    pub right: Vec<f64>,
    /// A constant part of the cost.
    pub offset: f64,
}

/// When the solver may stop short of the optimum.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerance {
    /// A solution will do if its cost is within this fraction of the least.
    pub gap: f64,
    /// By how much its equations may then be off.
    pub residual: f64,
    /// No solution that costs more than this is of interest.
    pub cutoff: f64,
}

/// The best point that the solver reached, which is near the centre of the optimal face.
#[derive(Clone, Debug)]
pub(crate) struct Solution {
    pub matrices: Vec<Square>,
    /// The dual matrices, which are large in the directions where `matrices` must vanish.
    pub slacks: Vec<Square>,
    pub free: Vec<f64>,
}

/// What each equation lacks at these matrices.
fn shortfall(cones: &[Cone], right: &[f64], matrices: &[Square]) -> Vec<f64> {
    let mut lack = right.to_vec();
    for (cone, matrix) in cones.iter().zip(matrices) {
        for measure in &cone.measures {
            let value = measure.of(matrix);
            measure.column.entries.iter().for_each(|&(row, factor)| lack[row] -= factor * value);
        }
    }
    lack
}
