use dlproof_algebra::{Budget, Matrix, Random, Rational};

use crate::samples::fraction;

fn apply(rows: &[Vec<Rational>], vector: &[Rational]) -> Vec<Rational> {
    rows.iter().map(|row| row.iter().zip(vector).map(|(a, b)| a * b).sum()).collect()
}

fn matrix(rows: &[Vec<Rational>]) -> Matrix {
    let mut matrix = Matrix::zero(rows.len(), rows[0].len());
    for (i, row) in rows.iter().enumerate() {
        row.iter().enumerate().for_each(|(j, entry)| matrix[(i, j)] = entry.clone());
    }
    matrix
}

#[test]
fn solutions_and_null_vectors_check() {
    let (random, budget) = (&mut Random::new(4), &Budget::unlimited());
    let mut row = || (0..20).map(|_| fraction(random)).collect::<Vec<_>>();
    let rows: Vec<_> = (0..17).map(|_| row()).collect();
    let matrix = matrix(&rows);
    let right = apply(&rows, &row());
    assert_eq!(apply(&rows, &matrix.solve(&right, budget).unwrap().unwrap()), right);
    let kernel = matrix.null_space(budget).unwrap();
    assert_eq!(kernel.len(), 3);
    assert!(kernel.iter().all(|vector| apply(&rows, vector).iter().all(Rational::is_zero)));
}

#[test]
fn an_inconsistent_system_has_no_solution() {
    let matrix = matrix(&[vec![1.into()], vec![2.into()]]);
    assert_eq!(matrix.solve(&[1.into(), 3.into()], &Budget::unlimited()), Ok(None));
}
