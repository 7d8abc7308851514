use std::cmp::Ordering;

use dlproof_algebra::{Budget, Cells, Constraint, Point, Polynomial, Signs, Univariate};

use crate::samples::{int, variables};

#[test]
fn roots_are_found_once_and_in_order() {
    let [x] = variables();
    let two = x.pow(2) - int(2);
    let polynomials =
        [two.pow(3) * (&x - int(1)), &two * (x.pow(3) - int(3)) * &x * (&x * int(3) + int(1))];
    let cells =
        Cells::new(&polynomials.map(|p| Univariate::from_polynomial(&p)), &Budget::unlimited())
            .unwrap();
    let expected = [-(2f64.sqrt()), -1.0 / 3.0, 0.0, 1.0, 2f64.sqrt(), 3f64.cbrt()];
    assert_eq!(cells.roots.len(), expected.len());
    for (index, value) in expected.into_iter().enumerate() {
        assert!((cells.roots[index].0.to_f64() - value).abs() < 1e-12);
        assert!(cells.gaps[index].to_f64() < value && value < cells.gaps[index + 1].to_f64());
    }
}

#[test]
fn signs_at_irrational_points_are_exact() {
    let ([x, y, z], budget) = (variables(), &Budget::unlimited());
    let mut point = Point::default();
    let equations = [x.pow(2) - int(2), y.pow(2) - int(3), &z - &x * &y];
    for (var, polynomial) in equations.into_iter().enumerate() {
        let equation = Constraint { polynomial, signs: Signs::ZERO };
        let positive = Constraint { polynomial: Polynomial::var(var), signs: Signs::POSITIVE };
        assert_eq!(point.extend(var, &[&equation, &positive], budget), Ok(true));
    }
    assert_eq!(point.sign(&(z.pow(2) - int(6)), budget), Ok(Ordering::Equal));
    assert_eq!(point.sign(&(&z * &x - int(2) * &y), budget), Ok(Ordering::Equal));
    let barely = (&z * &x - int(2) * &y) * int(1_000_000_000) + int(1);
    assert_eq!(point.sign(&barely, budget), Ok(Ordering::Greater));
}

#[test]
fn a_resultant_is_the_product_of_differences_of_roots() {
    let [x, a, b] = variables();
    let p = (&x - &a) * (&x - int(1)) * (&x + int(2));
    let resultant = p.resultant(&((&x - &b) * &x), 0, &Budget::unlimited()).unwrap();
    let expected = (&a - &b) * (int(1) - &b) * (int(2) + &b) * &a * int(2);
    assert!(resultant == expected || resultant == -expected);
}
