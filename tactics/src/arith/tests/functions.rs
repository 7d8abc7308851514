//! Statements about `exp`, `ln`, `sin` and `cos`.

use super::{assert_all, assert_proved, assert_refuted};
use crate::error::Failure;
use crate::proof::Effort;

#[test]
fn the_basic_laws_need_little_effort() {
    assert_proved(
        Effort::Quick,
        &[
            "exp(x) > 0",
            "exp(x*ln(x)) >= 0",
            "sin(x)^2 + cos(x)^2 = 1",
            "v >= 0 -> v*cos(x) <= v",
            "x = c*cos(a) & y = c*sin(a) -> x^2 + y^2 = c^2",
        ],
    );
}

#[test]
fn identities_and_order() {
    assert_proved(
        Effort::Full,
        &[
            "exp(3*x) = exp(x)^3",
            "exp(2*x)^3 = exp(3*x)^2",
            "x = 2*y -> exp(x) = exp(y)^2",
            "k > 0 & t >= 0 & x >= 0 -> x*exp(-k*t) <= x",
            "exp(x - y)*exp(y + c) = exp(x)*exp(c)",
            "k*t >= ln(2) -> exp(-k*t) <= 1/2",
            "x > 0 -> ln(x^2) = 2*ln(x)",
            "sin(3*x) = 3*sin(x) - 4*sin(x)^3",
            "\\forall t (t >= 0 -> exp(-2*t) <= exp(-t))",
        ],
    );
}

#[test]
fn bounds() {
    assert_proved(
        Effort::Full,
        &[
            "x >= 0 -> ln(1+x) <= x",
            "0 <= x & x <= 1 -> sin(x) >= x - x^3/6",
            "exp(1) < 2.7183",
            "x != 0 -> exp(x) > 1 + x",
            "x > 0 -> sin(x) < x",
            "x >= 0 -> ln(1+x) >= x - x^2/2",
            "cos(x) <= 1 - x^2/2 + x^4/24",
            "0.693 < ln(2) & ln(2) < 0.694",
            "ln(10^50) > 115",
            "sin(10) < -0.544",
            "1 <= x & x <= 3 -> sin(x) > 0.14",
            "x > 0 -> exp(x) > ln(x) + 2",
            "x >= 5 -> exp(x) > x^3",
            "t >= 0 -> t*exp(-t) < 0.37",
            "exp(50) > 10^21",
            "-1.57 <= x & x <= 1.57 -> tan(x)*cos(x) = sin(x)",
            "\\exists x exp(x) > 100",
            "exp(sin(x)) < 2.72",
        ],
    );
}

#[test]
fn inverse_functions() {
    assert_proved(
        Effort::Full,
        &[
            "atan(x) < 2",
            "x > 0 -> atan(x) < x",
            "tan(atan(x)) = x",
            "abs(x) <= 1 -> atan(tan(x)) = x",
            "abs(x) <= 1 -> cos(asin(x)) = sqrt(1 - x^2)",
            "abs(x) <= 1 -> acos(x) >= 0",
            "0 <= x & x <= 1 -> asin(x) >= x",
            "abs(atan(x) - atan(y)) <= abs(x - y)",
            "atan(1/2) + atan(1/3) = atan(1)",
            "0.523 < asin(0.5) & asin(0.5) < 0.524",
        ],
    );
    assert_refuted(Effort::Full, &["atan(x) < 1.5", "2 <= x & x <= 3 -> atan(tan(x)) = x"]);
}

#[test]
fn real_powers_and_hyperbolic_functions() {
    assert_proved(
        Effort::Full,
        &[
            "x >= 3 -> 2^x >= 8",
            "x <= -2 -> 3^x <= 1/9",
            "x > 0 -> (x^(1/3))^3 = x",
            "x > 0 & y > 0 -> (x*y)^z = x^z * y^z",
            "0 < x & x < y -> x^1.4 < y^1.4",
            "cosh(x)^2 - sinh(x)^2 = 1",
            "x >= 0 -> tanh(x) <= x",
        ],
    );
}

#[test]
fn false_statements_are_refuted() {
    assert_refuted(
        Effort::Full,
        &[
            "sin(x) <= x",
            "exp(x) > 1 + x",
            "exp(1) < 2.7182",
            "exp(x + y) = exp(x) + exp(y)",
            "x > 0 -> ln(x) > 0",
            "sin(x) < 0.99",
            "cos(x + y) = cos(x)*cos(y)",
            "t >= 0 -> t*exp(-t) < 0.36",
        ],
    );
}

#[test]
fn nothing_is_known_outside_the_domain_or_without_a_rational_witness() {
    let is_open = |result: &Result<(), Failure>| matches!(result, Err(Failure::GaveUp(_)));
    assert_all(
        &["exp(ln(x)) = x | x > 0", "ln(-1) <= 0", "sin(x) < 1", "asin(x) <= 2"],
        Effort::Normal,
        is_open,
    );
}
