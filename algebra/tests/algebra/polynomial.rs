use dlproof_algebra::{Budget, Polynomial, Random, Stop};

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
    let random = &mut Random::new(3);
    for _ in 0..300 {
        let (p, q) = (polynomial(random), polynomial(random));
        let (quotient, remainder) = p.divide(&q);
        assert_eq!(quotient * &q + &remainder, p);
        if !q.is_zero() {
            assert_eq!(p.divide_exact(&q).is_some(), remainder.is_zero());
            assert_eq!((&p * &q).divide_exact(&q), Some(p.clone()));
            let (power, quotient, remainder) = p.pseudo_divide(&q, 0);
            assert!(remainder.is_zero() || remainder.degree_in(0) < q.degree_in(0));
            let lead = q.coefficients_in(0).pop().unwrap();
            assert_eq!(quotient * &q + remainder, lead.pow(power) * &p);
        }
    }
}

#[test]
fn a_huge_power_is_refused() {
    let [x, y] = variables();
    let budget = Budget::unlimited().limited(10_000);
    assert_eq!((x + y + int(1)).pow_within(1000, &budget), Err(Stop::Exhausted));
}
