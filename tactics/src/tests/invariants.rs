use super::*;
use crate::catalog::auto;

#[test]
fn darboux_polynomials_and_first_integrals_are_found() {
    automates(&[
        ("Generated", "x >= 2, y <= 1 |- [{x' = x^2 + x*y, y' = x*y + y^2}] x > y - 1"),
        ("Generated", "x^2 + y^2 <= 1 |- [{x' = y, y' = -x^3}] abs(x) < 1.25"),
        ("Generated", "x = b, y = 0, a > 0 |- [{x' = y, y' = -a*x^3}] 2*y^2 <= a*b^4"),
        (
            "Generated",
            "x^2 + y^2 <= 1 |- [{x' = y + x*(5 - x^2 - y^2), y' = -x + y*(5 - x^2 - y^2)}] x + 2*y <= 5",
        ),
    ]);
}

#[test]
fn energies_and_logarithmic_integrals_are_found() {
    automates(&[
        ("Generated", "x = 0, y = 1 |- [{x' = y, y' = -sin(x)}] y <= 1"),
        ("Generated", "x = 0, y = 1, k > 0 |- [{x' = y, y' = -sin(x) - k*y}] y^2 <= 1"),
        ("Logarithms", "x = 1, y = 1 |- [{x' = x*(2 - y), y' = y*(x - 1)}] y >= 0.9"),
    ]);
}

#[test]
fn barriers_are_found() {
    automates(&[
        ("Generated", "x^2 + y^2 <= 1 |- [{x' = y, y' = -x + y - x^2*y}] x < 4"),
        ("Generated", "x^2 + y^2 <= 0.25 |- [{x' = y, y' = -x - y + x^3/8}] [z := x - 1.2;] z < 0"),
        (
            "Generated",
            "x^2 <= 0.5, y^2 <= 0.5, 1 <= k, k <= 2 |- [{x' = y, y' = -x - k*y - y^3}] x + y < 3",
        ),
        ("Generated", "x = 0, t = 0 |- [{x' = 1 + x^2/9 + x^4/99, t' = 1 & t <= 1}] x^2 <= 9"),
    ]);
}

#[test]
fn inequalities_that_hold_only_together_are_found() {
    automates(&[("Generated", "x >= 1, y >= 1 |- [{x' = y^3 - x/2, y' = x^3 - y/2}] x + 2*y > 2")]);
}

#[test]
fn a_sign_of_a_parameter_may_follow_from_the_state() {
    automates(&[("Generated", "x > 0, k = x^2 + y^2 |- [{x' = k + x*y, y' = -x^3}] x > 0")]);
}

#[test]
fn irrational_eigenvectors_are_found() {
    automates(&[(
        "Candidates",
        "x = 1, y = 0, k > 0, d > 0, d^2 > 4*k |- [{x' = y, y' = -k*x - d*y}] x >= 0",
    )]);
}

#[test]
fn a_run_that_drifts_off_a_separatrix_does_not_end_the_search() {
    automates(&[("Generated", "x = 2, y = 0 |- [{x' = y, y' = 2*x - x^3}] y^2 <= 2*x^2")]);
}

#[test]
fn a_false_claim_is_left_open() {
    refuses(auto(), "x^2 + y^2 <= 1 |- [{x' = y, y' = -x + y - x^2*y}] x < 1.5", "for example");
}
