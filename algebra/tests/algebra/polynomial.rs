use dlproof_algebra::{Budget, Division, Polynomial, Random, Stop, monomial_count};

use crate::notation::parse;
use crate::samples::{fraction, int, polynomial, variables};

#[test]
fn operations_commute_with_evaluation() {
    let random = &mut Random::new(2);
    for _ in 0..300 {
        let (p, q) = (polynomial(random), polynomial(random));
        let mut point = [(); 3].map(|()| fraction(random));
        let (a, b) = (p.evaluate(&point), q.evaluate(&point));
        assert_eq!((&p * &q - &p).evaluate(&point), &a * &b - &a);
        assert_eq!(p.assign(|var| point.get(var)).as_constant(), Some(a));
        let substituted = p.substitute(1, &q);
        assert_eq!(substituted, p.compose(|v| if v == 1 { q.clone() } else { Polynomial::var(v) }));
        let value = substituted.evaluate(&point);
        point[1] = b;
        assert_eq!(value, p.evaluate(&point));
        assert_eq!(p.integral(2).derivative(2), p);
        assert_eq!(Polynomial::from_coefficients(0, &p.coefficients_in(0)), p);
    }
}

#[test]
fn divisions_reassemble() {
    let (random, budget) = (&mut Random::new(3), &Budget::unlimited());
    for _ in 0..300 {
        let (p, q) = (polynomial(random), polynomial(random));
        let Division { quotient, remainder } = p.divide(&q, budget).unwrap();
        assert_eq!(quotient * &q + &remainder, p);
        if !q.is_zero() {
            assert_eq!(p.divide_exact(&q).is_some(), remainder.is_zero());
            assert_eq!((&p * &q).divide_exact(&q), Some(p.clone()));
            assert_eq!((&p * &q).quotient(&q), p);
            let Division { quotient, remainder } = p.pseudo_divide(&q, 0, budget).unwrap();
            assert!(remainder.is_zero() || remainder.degree_in(0) < q.degree_in(0));
            let multiple = quotient * &q + remainder;
            assert!((0..=p.degree() + 1).any(|power| multiple == q.leading_in(0).pow(power) * &p));
        }
    }
}

#[test]
fn a_division_that_sprawls_ends() {
    let (p, q) = (parse("x^200 + 1"), parse("x - y - z - a - 1"));
    let budget = || Budget::unlimited().limited(10_000);
    assert!(p.divide_exact(&q).is_none());
    assert_eq!(p.divide(&q, &budget()).err(), Some(Stop::Exhausted));
    assert_eq!(p.pseudo_divide(&q, 0, &budget()).err(), Some(Stop::Exhausted));
    assert!(parse("x^1000 - 1").divide_exact(&parse("x - 1")).is_some());
}

#[test]
fn monomials_are_counted() {
    assert_eq!(
        [(0, 9), (9, 0), (3, 8), (8, 3)].map(|(n, d)| monomial_count(n, d)),
        [1, 1, 165, 165]
    );
    assert!(monomial_count(1000, 1000) > 1 << 50);
}

#[test]
fn a_huge_power_is_refused() {
    let [x, y] = variables();
    let budget = Budget::unlimited().limited(10_000);
    assert_eq!((x + y + int(1)).pow_within(1000, &budget), Err(Stop::Exhausted));
}
