use dlproof_algebra::{Budget, Factorisation, Polynomial, Random, Stop};

use crate::notation::parse;
use crate::samples::polynomial;

fn factor(polynomial: &Polynomial) -> Vec<(Polynomial, u32)> {
    let Factorisation { content, factors } = polynomial.factor(&Budget::unlimited()).unwrap();
    let product: Polynomial = factors.iter().map(|(factor, n)| factor.pow(*n)).product();
    assert_eq!(&product.scale(&content), polynomial);
    factors
}

#[test]
fn finds_the_irreducible_factors() {
    let cases: [&[(&str, u32)]; 9] = [
        &[],
        &[("x", 2), ("y", 1), ("2*x - 3", 3)],
        &[("x^4 + 1", 1), ("x^4 - 10*x^2 + 1", 1)],
        &[("123456789*x^2 - 987654323", 1), ("10007*x^3 + x + 99999999977", 1), ("x + 1", 1)],
        &[("x - y", 1), ("x + y", 1), ("x^2 + y^2", 1), ("x^2 + x*y + y^2", 2)],
        &[("x^2 - y - 1", 1), ("x^2*y^2 - 2*y - 4", 1)],
        &[("y^3 - x^2 + 1", 1)],
        &[("x*y*z - 1", 1), ("y*x^2 + z^2 + a", 1), ("z + 1", 2), ("a*x - y", 1)],
        &[("x + y + z", 1), ("x^2 + y^2 + z^2 - x*y - y*z - x*z", 1)],
    ];
    for case in cases {
        let mut expected: Vec<_> = case.iter().map(|&(text, n)| (parse(text), n)).collect();
        expected.sort();
        let product: Polynomial = expected.iter().map(|(factor, n)| factor.pow(*n)).product();
        assert_eq!(factor(&(product * parse("-2/7"))), expected);
    }
    assert_eq!(factor(&parse("x^24 - 1")).len(), 8);
    assert_eq!(factor(&Polynomial::zero()), []);
}

#[test]
fn the_factors_of_a_product_are_those_of_its_parts() {
    let mut random = Random::new(3);
    let count = |p: &Polynomial| factor(p).iter().map(|factor| factor.1).sum::<u32>();
    for _ in 0..40 {
        let (a, b) = (polynomial(&mut random), polynomial(&mut random));
        if !a.is_zero() && !b.is_zero() {
            assert_eq!(count(&(&a * &b)), count(&a) + count(&b), "{a:?} and {b:?}");
        }
    }
}

#[test]
fn greatest_common_divisors() {
    for (a, b, expected) in [
        ("0", "0", "0"),
        ("0", "-2*x", "x"),
        ("6", "4*x", "1"),
        ("x^2 - y^2", "x^3 - y^3", "x - y"),
        ("(y + 1)*(x*z - 2)^2*(x + y)", "(y + 1)^2*(x*z - 2)*(x - y)/3", "(y + 1)*(x*z - 2)"),
    ] {
        assert_eq!(parse(a).gcd(&parse(b), &Budget::unlimited()), Ok(parse(expected)));
    }
}

#[test]
fn factoring_respects_its_budget() {
    assert_eq!(
        parse("x^60 - y^60").factor(&Budget::unlimited().limited(1000)),
        Err(Stop::Exhausted)
    );
}
