use dlproof_algebra::{
    Budget, Constraint, Polynomial, Refutation, Signs, Stop, Summand, WeightedSquare,
    refute_by_squares,
};

use crate::notation::{constraints, parse};

fn budget() -> Budget {
    Budget::unlimited().limited(1000 * Budget::STEPS_PER_MILLISECOND)
}

/// Whether it does refute the constraints.
fn refutes(found: &Refutation, constraints: &[Constraint]) -> bool {
    let is_strict = |summand: &Summand| {
        let is_constant = |s: &WeightedSquare| s.base.is_constant() && !s.base.is_zero();
        summand.squares.iter().any(is_constant)
            && summand.factors.iter().all(|&index| constraints[index].signs.is_strict())
    };
    sum(found, constraints).is_some_and(|sum| sum.is_zero()) && found.summands.iter().any(is_strict)
}

/// The sum, if every part is of the kind that it should be.
fn sum(found: &Refutation, constraints: &[Constraint]) -> Option<Polynomial> {
    let mut sum = Polynomial::zero();
    for Summand { factors, squares } in &found.summands {
        let factors = factors.iter().map(|&index| nonnegative_form(constraints.get(index)?));
        let value =
            |s: &WeightedSquare| s.weight.is_positive().then(|| s.base.pow(2).scale(&s.weight));
        sum += factors.product::<Option<Polynomial>>()?
            * squares.iter().map(value).sum::<Option<Polynomial>>()?;
    }
    for (index, cofactor) in &found.multiples {
        sum += cofactor * &constraints.get(*index).filter(|c| c.signs == Signs::ZERO)?.polynomial;
    }
    Some(sum)
}

fn nonnegative_form(Constraint { polynomial, signs }: &Constraint) -> Option<Polynomial> {
    match *signs {
        Signs::POSITIVE | Signs::NONNEGATIVE => Some(polynomial.clone()),
        Signs::NEGATIVE | Signs::NONPOSITIVE => Some(-polynomial),
        Signs::NONZERO => Some(polynomial.pow(2)),
        _ => None,
    }
}

fn is_refuted(constraints: &[Constraint]) -> bool {
    let found = refute_by_squares(constraints, &budget());
    found
        .ok()
        .flatten()
        .inspect(|found| assert!(refutes(found, constraints), "{constraints:?}"))
        .is_some()
}

fn assert_refuted(cases: &[&str]) {
    let missed: Vec<_> = cases.iter().filter(|case| !is_refuted(&constraints(case))).collect();
    assert!(missed.is_empty(), "{missed:#?}");
}

#[test]
fn refutes_with_room_to_spare() {
    assert_refuted(&[
        "x^2 + 1 <= 0",
        "x^4 + y^4 - 3*x*y + 2 <= 0",
        "x^2 + y^2 <= 1 & x + y >= 1.5",
        "x^2 + y^2 = 1 & x*y >= 0.51",
        "x >= 0 & x <= 1 & y >= 0 & y <= 1 & x^3 + y^3 - x*y > 1.01",
        "x*y = 1 & x^2 + y^2 < 1.9",
        "x^2 + y^2 + z^2 <= 1 & x*y*z > 0.2",
        "a > 0 & b^2 = 2 & x^2 + y^2 <= 1 & x > 2 & c + x*y > 0",
    ]);
}

#[test]
fn refutes_tight_inequalities() {
    assert_refuted(&[
        "x^2 + y^2 < 2*x*y",
        "x^4*y^2 + x^2*y^4 + 1 < 3*x^2*y^2",
        "x^4*y^2 + x^2*y^4 + z^6 < 3*x^2*y^2*z^2",
        "x^6 + y^6 + z^6 + 3*x^2*y^2*z^2 < x^4*(y^2 + z^2) + y^4*(x^2 + z^2) + z^4*(x^2 + y^2)",
        "x >= 0 & y >= 0 & z >= 0 & (x + y + z)^3 < 27*x*y*z",
        "x^4 + y^4 + z^4 + a^4 < 4*x*y*z*a",
        "(x^2 + y^2 + z^2)*(a^2 + b^2 + c^2) < (x*a + y*b + z*c)^2",
        "x > 0 & y > 0 & z > 0 & x*y*z = 1 & x + y + z < 3",
        "x >= 0 & y >= 0 & z >= 0 & x*(x-y)*(x-z) + y*(y-x)*(y-z) + z*(z-x)*(z-y) < 0",
        "x^2 + y^2 <= 25 & 3*x + 4*y > 25",
        "(x - 0.37)^2 + (y + 1.21)^2 <= 0.25 & y > -0.71",
        "(x^2 - 2)^2 + (x*y - 1)^2 < 0",
        "x^2 + y^2 <= 0 & x != 0",
        "x^2 + y^2 = 0 & x + y > 0",
        "x^2 + y^2 = 1 & a^2 + b^2 = 1 & x*a + y*b > 1",
        "x > 0 & y > 0 & x*y <= 0",
        "x^3 > y^3 & x <= y",
    ]);
}

#[test]
fn refutes_at_any_scale() {
    assert_refuted(&[
        "(x - 3000)^2 + (y + 2000)^2 <= 0.0001 & x*y > -5999900",
        "x^2 + y^2 <= 0.00000001 & x^3 + y > 0.00011",
        "x^4 - 20000*x^2*y + 101000000*y^2 + 1 < 1000*y",
        "x >= 900 & x <= 925 & y >= -0.002 & y <= -0.001 & x^2*y^3 > -0.0008",
    ]);
}

#[test]
fn refutes_that_a_flow_leaves_a_barrier() {
    let cases: [(&str, &[&str]); 3] = [
        (
            "1.0312*x^2 + 0.3391*x*y + 0.9127*y^2 - 0.0713*x - 5.113",
            &["y - x^3", "-x - y^3 + 0.31*y"],
        ),
        (
            "0.21734*x^4 + 0.0312*x^2*y + 0.4113*y^2 + 0.1907*x*y - 0.0101*x - 7.7719",
            &["y - 0.7*x", "-x^3 - y"],
        ),
        (
            "1.01*x^2 + 0.98*y^2 + 1.1*z^2 + 0.93*a^2 + 1.07*b^2 + 0.99*c^2 + 0.113*x*c - 0.07*y - 9.13",
            &["y - x^3", "z*a - y^3", "b - z^3", "-y*z - a^3", "c - x - b^3", "-b - c^3"],
        ),
    ];
    for (barrier, field) in cases {
        let barrier = parse(barrier);
        let rate: Polynomial =
            field.iter().enumerate().map(|(i, f)| barrier.derivative(i) * parse(f)).sum();
        assert!(is_refuted(&[
            Constraint { polynomial: barrier, signs: Signs::ZERO },
            Constraint { polynomial: rate, signs: Signs::NONNEGATIVE },
        ]));
    }
}

#[test]
fn choosing_among_programs_is_charged() {
    let lofty = constraints("x > 0 & y > 0 & x^1000*y + y^1000*x + 1 < 3*x^334*y^334");
    assert_eq!(refute_by_squares(&lofty, &budget().limited(100_000)), Err(Stop::Exhausted));
}

#[test]
fn leaves_what_is_satisfiable() {
    for case in ["x^2 + y^2 <= 2*x*y", "x^2 + y^2 <= 1 & x + y >= 1.414", "x^2 = 2 & x*y != 1", ""]
    {
        assert!(!is_refuted(&constraints(case)), "{case}");
    }
}

#[test]
fn a_refutation_fits_only_its_constraints() {
    let strict = constraints("x^2 + y^2 < 2*x*y");
    let found = refute_by_squares(&strict, &budget()).unwrap().unwrap();
    assert!(!refutes(&found, &constraints("x^2 + y^2 <= 2*x*y")));
    assert!(!refutes(&found, &constraints("x^2 + y^2 < 3*x*y")));
    assert_eq!(refute_by_squares(&strict, &budget().limited(10)), Err(Stop::Exhausted));
}
