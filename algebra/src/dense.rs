//! Vectors and square matrices of floats. They are spelt out here because proofs depend on the exact
//! roundings, and libraries choose their kernels by the processor that they find.

use std::ops::{Index, IndexMut};

use crate::{Budget, Stop};

/// Floating-point multiplications in a step of a [`Budget`], in loops over dense vectors.
const MULTIPLICATIONS_PER_STEP: usize = 100;

/// Charges `budget` for dense floating-point work.
pub(crate) fn charge(budget: &Budget, multiplications: usize) -> Result<(), Stop> {
    budget.spend((multiplications / MULTIPLICATIONS_PER_STEP) as u64 + 1)
}

/// The inner product of two vectors, as far as the shorter goes.
#[inline]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let length = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..length].as_chunks::<8>(), b[..length].as_chunks::<8>());
    // Separate sums, so that the compiler may use vector instructions without reordering.
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..8 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    sums.iter().sum::<f64>() + rest
}

/// Adds `factor * source` to `target`.
#[inline]
pub(crate) fn add_scaled(target: &mut [f64], factor: f64, source: &[f64]) {
    if factor != 0.0 {
        target.iter_mut().zip(source).for_each(|(t, s)| *t += factor * s);
    }
}

/// A power by squaring. Unlike `powi`, it rounds alike on every platform.
#[inline]
pub(crate) fn power(mut base: f64, mut exponent: u32) -> f64 {
    let mut product = if exponent % 2 == 1 { base } else { 1.0 };
    while exponent > 1 {
        (base, exponent) = (base * base, exponent / 2);
        product *= if exponent % 2 == 1 { base } else { 1.0 };
    }
    product
}

/// The greatest absolute value.
pub(crate) fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| most.max(value.abs()))
}

/// The place of the greatest absolute value.
pub(crate) fn place_of_largest(values: &[f64]) -> Option<usize> {
    (0..values.len()).max_by(|&a, &b| values[a].abs().total_cmp(&values[b].abs()))
}

/// Gauss-Jordan elimination with complete pivoting, until no entry is above `tolerance`. Gives the
/// place of each pivot as (vector, coordinate); those vectors end with 1 there.
pub(crate) fn eliminate(vectors: &mut [Vec<f64>], tolerance: f64) -> Vec<(usize, usize)> {
    let mut sizes: Vec<f64> = vectors.iter().map(|vector| largest(vector)).collect();
    let mut pivots = Vec::new();
    while let Some(best) = place_of_largest(&sizes).filter(|&best| sizes[best] > tolerance) {
        let mut pivot = std::mem::take(&mut vectors[best]);
        let place = place_of_largest(&pivot).unwrap_or(0);
        let size = pivot[place];
        pivot.iter_mut().for_each(|entry| *entry /= size);
        sizes[best] = 0.0;
        for (vector, size) in vectors.iter_mut().zip(&mut sizes) {
            if let Some(&factor) = vector.get(place).filter(|factor| **factor != 0.0) {
                add_scaled(vector, -factor, &pivot);
                if *size > 0.0 {
                    *size = largest(vector);
                }
            }
        }
        vectors[best] = pivot;
        pivots.push((best, place));
    }
    pivots
}

/// A square matrix, by rows.
#[derive(Clone, Debug)]
pub(crate) struct Square {
    size: usize,
    entries: Vec<f64>,
}

impl Square {
    /// A multiple of the identity.
    pub(crate) fn scalar(size: usize, value: f64) -> Square {
        let mut matrix = Square { size, entries: vec![0.0; size * size] };
        matrix.shift(value);
        matrix
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[f64] {
        &self.entries[row * self.size..][..self.size]
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.entries[row * self.size..][..self.size]
    }

    /// Adds a multiple of the identity.
    pub(crate) fn shift(&mut self, amount: f64) {
        (0..self.size).for_each(|i| self[(i, i)] += amount);
    }

    /// This matrix plus `factor * other`.
    pub(crate) fn plus(&self, factor: f64, other: &Square) -> Square {
        let mut sum = self.clone();
        add_scaled(&mut sum.entries, factor, &other.entries);
        sum
    }

    /// The sum of the products of corresponding entries.
    pub(crate) fn inner(&self, other: &Square) -> f64 {
        dot(&self.entries, &other.entries)
    }

    /// The value of the quadratic form.
    pub(crate) fn form(&self, vector: &[f64]) -> f64 {
        vector.iter().enumerate().map(|(i, entry)| entry * dot(self.row(i), vector)).sum()
    }

    pub(crate) fn times(&self, other: &Square) -> Square {
        let mut product = Square::scalar(self.size, 0.0);
        for i in 0..self.size {
            for (k, &factor) in self.row(i).iter().enumerate() {
                add_scaled(product.row_mut(i), factor, other.row(k));
            }
        }
        product
    }

    /// The mean of this matrix and its transpose.
    pub(crate) fn symmetrised(mut self) -> Square {
        for i in 0..self.size {
            for j in 0..i {
                let mean = 0.5 * (self[(i, j)] + self[(j, i)]);
                (self[(i, j)], self[(j, i)]) = (mean, mean);
            }
        }
        self
    }

    /// The Cholesky factor, if the symmetric matrix with this lower triangle is positive definite.
    pub(crate) fn cholesky(self) -> Option<Cholesky> {
        self.factor(|pivot, _| (pivot > 0.0).then_some(pivot))
    }

    /// The Cholesky factor of a semidefinite matrix. Rows that depend on earlier ones are ignored.
    pub(crate) fn lenient_cholesky(self) -> Option<Cholesky> {
        self.factor(|pivot, diagonal| {
            pivot.is_finite().then_some(if pivot > 1e-15 * diagonal.abs() { pivot } else { 1e128 })
        })
    }

    fn factor(mut self, accept: impl Fn(f64, f64) -> Option<f64>) -> Option<Cholesky> {
        let size = self.size;
        for i in 0..size {
            let (above, rest) = self.entries.split_at_mut(i * size);
            let row = &mut rest[..size];
            let first = row[..i].iter().position(|entry| *entry != 0.0).unwrap_or(i);
            for j in first..i {
                let other = &above[j * size..][..=j];
                row[j] = (row[j] - dot(&row[first..j], &other[first..j])) / other[j];
            }
            row[i] = accept(row[i] - dot(&row[..i], &row[..i]), row[i])?.sqrt();
            row[i + 1..].fill(0.0);
        }
        Some(Cholesky(self))
    }

    /// The eigenvalues of a symmetric matrix, each with a unit eigenvector, by Jacobi's rotations.
    pub(crate) fn eigenpairs(&self) -> Vec<(f64, Vec<f64>)> {
        let (size, mut matrix) = (self.size, self.clone());
        let mut vectors = Square::scalar(size, 1.0);
        let negligible = 1e-16 * largest(&self.entries);
        for _ in 0..30 {
            let mut settled = true;
            for (p, q) in (0..size).flat_map(|q| (0..q).map(move |p| (p, q))) {
                let (first, second, off) = (matrix[(p, p)], matrix[(q, q)], matrix[(p, q)]);
                if off.abs() <= negligible {
                    continue;
                }
                settled = false;
                let slope = (second - first) / (2.0 * off);
                let tangent = slope.signum() / (slope.abs() + (slope * slope + 1.0).sqrt());
                matrix.rotate_rows(p, q, tangent);
                vectors.rotate_rows(p, q, tangent);
                (matrix[(p, p)], matrix[(q, q)]) = (first - tangent * off, second + tangent * off);
                (matrix[(p, q)], matrix[(q, p)]) = (0.0, 0.0);
                for k in 0..size {
                    (matrix[(k, p)], matrix[(k, q)]) = (matrix[(p, k)], matrix[(q, k)]);
                }
            }
            if settled {
                break;
            }
        }
        (0..size).map(|i| (matrix[(i, i)], vectors.row(i).to_vec())).collect()
    }

    fn rotate_rows(&mut self, upper: usize, lower: usize, tangent: f64) {
        let cosine = 1.0 / (tangent * tangent + 1.0).sqrt();
        let sine = tangent * cosine;
        let (above, below) = self.entries.split_at_mut(lower * self.size);
        for (a, b) in above[upper * self.size..][..self.size].iter_mut().zip(below) {
            (*a, *b) = (cosine * *a - sine * *b, sine * *a + cosine * *b);
        }
    }
}

impl Index<(usize, usize)> for Square {
    type Output = f64;
    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.entries[row * self.size + column]
    }
}

impl IndexMut<(usize, usize)> for Square {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.entries[row * self.size + column]
    }
}

/// A lower triangular `L`, standing for `L * Lᵀ`.
pub(crate) struct Cholesky(Square);

impl Cholesky {
    pub(crate) fn lower(&self) -> &Square {
        &self.0
    }

    /// Overwrites `vector` with the solution that has it as the right-hand side.
    pub(crate) fn solve(&self, vector: &mut [f64]) {
        for i in 0..vector.len() {
            let row = self.0.row(i);
            vector[i] = (vector[i] - dot(row, &vector[..i])) / row[i];
        }
        for i in (0..vector.len()).rev() {
            let row = self.0.row(i);
            vector[i] /= row[i];
            let factor = -vector[i];
            add_scaled(&mut vector[..i], factor, row);
        }
    }

    pub(crate) fn inverse(&self) -> Square {
        let mut inverse = Square::scalar(self.0.size, 1.0);
        (0..self.0.size).for_each(|row| self.solve(inverse.row_mut(row)));
        inverse.symmetrised()
    }
}
