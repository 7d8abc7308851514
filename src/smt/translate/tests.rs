use dlproof_parser::parse_sequent;

use super::Problem;

#[test]
fn what_a_solver_is_not_told_is_named() {
    for (goal, gaps) in [
        ("x/2 > abs(x)", None),
        ("pi() < 0", Some("`sin`")),
        ("(1/x)^2 < 0", Some("`a/0`")),
        ("sqrt(x)^2 < 0", Some("roots of negative numbers")),
        ("x^x < 0", Some("real powers")),
        ("atan(x) < asin(x) + acos(x)", Some("`acos`, `asin`, `atan`")),
        ("sinh(x) < cosh(x)", Some("`exp`")),
        ("[{x' = x^2}] x > 0", Some("formulas about programs")),
        ("[{x := *;}^@] x > 0", Some("formulas about programs")),
        ("[x := 1;][] x > 0", Some("formulas about programs")),
    ] {
        let problem = Problem::of(&parse_sequent(goal).unwrap()).unwrap();
        assert_eq!(problem.gaps().as_deref(), gaps, "{goal}");
    }
}
