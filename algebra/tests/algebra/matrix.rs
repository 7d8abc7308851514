use dlproof_algebra::{Budget, Matrix, Random, Rational};

use crate::samples::fraction;

fn apply(matrix: &Matrix, vector: &[Rational]) -> Vec<Rational> {
    matrix.rows().iter().map(|row| row.iter().zip(vector).map(|(a, b)| a * b).sum()).collect()
}

#[test]
fn solutions_and_null_vectors_check() {
    let (random, budget) = (&mut Random::new(4), &Budget::unlimited());
    let mut row = || (0..20).map(|_| fraction(random)).collect::<Vec<_>>();
    let matrix = Matrix::from_rows(20, (0..17).map(|_| row()).collect());
    let right = apply(&matrix, &row());
    assert_eq!(apply(&matrix, &matrix.solve(&right, budget).unwrap().unwrap()), right);
    let kernel = matrix.null_space(budget).unwrap();
    assert_eq!(kernel.len(), 3);
    assert!(kernel.iter().all(|vector| apply(&matrix, vector).iter().all(Rational::is_zero)));
}

#[test]
fn an_inconsistent_system_has_no_solution() {
    let matrix = Matrix::from_rows(1, vec![vec![1.into()], vec![2.into()]]);
    assert_eq!(matrix.solve(&[1.into(), 3.into()], &Budget::unlimited()), Ok(None));
}
