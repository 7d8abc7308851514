//! Coordinates that turn and stretch with a flow, so that its errors need not be wrapped in a box at each step
//! (Lohner, *Enclosing the Solutions of Ordinary Initial and Boundary Value Problems*, 1987).

use super::coefficient::{power_below, shortened};
use super::series::{Powers, Series};

/// The bits of a row's largest entry.
const BITS: u32 = 18;

/// A square matrix of floats, by rows.
#[derive(Clone, Debug)]
pub struct Grid(Vec<Vec<f64>>);

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

fn length(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

impl Grid {
    /// The matrix with these entries.
    pub fn new(size: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        Self((0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect())
    }

    /// The identity.
    pub fn identity(size: usize) -> Self {
        Self::new(size, |i, j| f64::from(i == j))
    }

    fn map(&self, entry: impl Fn(usize, usize, f64) -> f64) -> Self {
        Self::new(self.0.len(), |i, j| entry(i, j, self.0[i][j]))
    }

    fn transposed(&self) -> Self {
        self.map(|i, j, _| self.0[j][i])
    }

    fn times(&self, other: &Self) -> Self {
        let columns = other.transposed();
        self.map(|i, j, _| dot(&self.0[i], &columns.0[j]))
    }

    /// The entries are not finite if the matrix is singular.
    fn inverse(&self) -> Self {
        let size = self.0.len();
        let (mut left, mut right) = (self.0.clone(), Self::identity(size).0);
        for column in 0..size {
            let height = |row: &usize| left[*row][column].abs();
            let pivot = (column..size).max_by(|a, b| height(a).total_cmp(&height(b)));
            let pivot = pivot.unwrap_or(column);
            left.swap(column, pivot);
            right.swap(column, pivot);
            let factors = Vec::from_iter(left.iter().map(|row| row[column]));
            for rows in [&mut left, &mut right] {
                let unit = Vec::from_iter(rows[column].iter().map(|x| x / factors[column]));
                for (row, factor) in rows.iter_mut().zip(&factors) {
                    row.iter_mut().zip(&unit).for_each(|(x, y)| *x -= factor * y);
                }
                rows[column] = unit;
            }
        }
        Self(right)
    }

    /// The map to orthogonal coordinates along about these columns, the longest of which keeps its direction.
    pub fn coordinates(&self) -> Self {
        let mut axes = self.transposed().0;
        let unit = |axis: &Vec<f64>| Vec::from_iter(axis.iter().map(|x| x / length(axis)));
        for done in 0..axes.len() {
            axes[done..].sort_by(|a, b| length(b).total_cmp(&length(a)));
            let first = unit(&axes[done]);
            for axis in &mut axes[done + 1..] {
                let along = dot(axis, &first);
                axis.iter_mut().zip(&first).for_each(|(x, y)| *x -= along * y);
            }
            axes[done] = first;
        }
        Self(axes)
    }
}

/// The value of a polynomial whose coefficients are matrices.
fn value(coefficients: &[Grid], at: f64) -> Grid {
    let entry =
        |i: usize, j: usize| coefficients.iter().rfold(0.0, |rest, c| rest * at + c.0[i][j]);
    coefficients[0].map(|i, j, _| entry(i, j))
}

/// How a linear flow `e' = J(s)*e` takes the state at the time 0 to the time `s`, and back, as power series.
pub struct Transport {
    there: Vec<Grid>,
    back: Vec<Grid>,
    /// The rate at which the series depart from the flow, where `s` is 1.
    pub defect: f64,
}

impl Transport {
    /// The series of the same degree as that of `J`.
    pub fn new(jacobian: &[Grid]) -> Self {
        let one = Grid::identity(jacobian[0].0.len());
        let (mut there, mut back) = (vec![one.clone()], vec![one.clone()]);
        for k in 0..jacobian.len() {
            let next = |sign: f64, term: &dyn Fn(usize) -> Grid| {
                let terms = Vec::from_iter((0..=k).map(term));
                value(&terms, 1.0).map(|_, _, sum| sign * sum / (k + 1) as f64)
            };
            there.push(next(1.0, &|i| jacobian[i].times(&there[k - i])));
            back.push(next(-1.0, &|i| back[k - i].times(&jacobian[i])));
        }
        let rows = [there.pop(), back.pop()].into_iter().flatten().flat_map(|grid| grid.0);
        let defect = rows.map(|row| length(&row)).fold(0.0, f64::max) * jacobian.len() as f64;
        Self { there, back, defect }
    }

    /// The frame that the flow carries along, and that has these `coordinates` at the time -1. It measures a state
    /// whose components are given in these `units`.
    pub fn frame(&self, coordinates: &Grid, units: &[f64]) -> Frame {
        let middle = coordinates.times(&value(&self.back, -1.0).inverse());
        let largest =
            |row: &Vec<f64>| row.iter().zip(units).fold(0.0, |a, (x, u)| (x * u).abs().max(a));
        let scales = Vec::from_iter(middle.0.iter().map(|row| power_below(largest(row))));
        let middle = middle.map(|i, _, entry| entry / scales[i]);
        let rows = self.back.iter().map(|back| {
            let grid = (1u64 << BITS) as f64;
            middle.times(back).map(|_, j, entry| (entry * units[j] * grid).round() / grid)
        });
        let undone = middle.inverse();
        let columns = self.there.iter().map(|it| it.times(&undone).map(|j, _, x| x / units[j]));
        Frame { rows: rows.collect(), inverse: columns.collect() }
    }
}

/// A matrix that is a polynomial in the time, with another that is about its inverse. The time is variable 0.
#[derive(Clone, Debug)]
pub struct Frame {
    rows: Vec<Grid>,
    inverse: Vec<Grid>,
}

fn entry(coefficients: &[Grid], i: usize, j: usize) -> Series<f64> {
    coefficients.iter().zip(0..).map(|(grid, k)| (Powers::of(0, k), grid.0[i][j])).collect()
}

impl Frame {
    /// An entry, whose coefficients are short.
    pub fn entry(&self, row: usize, column: usize) -> Series<f64> {
        entry(&self.rows, row, column)
    }

    /// The factor of a row in the combination of rows that is about `target`.
    pub fn share(&self, target: &[f64], row: usize) -> Series<f64> {
        let parts = target.iter().enumerate().map(|(j, x)| entry(&self.inverse, j, row).scaled(x));
        let share = Series::sum(&Vec::from_iter(parts));
        share.terms().iter().map(|&(powers, value)| (powers, shortened(value, BITS))).collect()
    }

    /// The frame at the time 1.
    pub fn last(&self) -> Self {
        let rows = value(&self.rows, 1.0);
        Self { inverse: vec![rows.inverse()], rows: vec![rows] }
    }

    /// The half axes, as columns, of the set whose coordinates at the time 0 are within `radii`.
    pub fn axes(&self, radii: &[f64], units: &[f64]) -> Grid {
        self.inverse[0].map(|j, i, entry| entry * units[j] * radii[i])
    }
}
