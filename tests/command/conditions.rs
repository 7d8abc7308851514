//! What users read when a side condition of a rule for ODEs fails.

use insta::assert_snapshot;

use crate::project::check;

#[test]
fn rules_for_boxes() {
    let text = "var h, x, y, v\nconst leak\n\
        theorem tank: h = 0 |- [{h' = 1 - leak*h}] h >= 0 proof dS qed\n\
        theorem turning: [{x' = cos(h), h' = v}] x >= 0 proof dS qed\n\
        theorem spring: [{x' = v, v' = -leak*x}] x >= 0 proof dS qed\n\
        theorem ghost: x > 0 |- [{x' = -1}] x > 0 proof dG(y' = y/x + sqrt(x^2)) qed\n\
        theorem exchanged: [{x' = abs(x)}] x >= 0 proof dE(x' = x) qed\n\
        theorem angle: asin(x) <= 2 proof arith qed\n\
        theorem given: x >= 0 |- [{x' = v, v' = -1 & v >= 0}] (x >= 0 & v >= 0) proof dI qed\n";
    assert_snapshot!(check(text, "").timeless());
}

#[test]
fn rules_for_diamonds() {
    let text = "var x, t\n\
        theorem backwards: x = 1 |- <{x' = -x}> x >= 2 proof dV qed\n\
        theorem fading: x = 1 |- <{x' = -x}> x <= 0 proof dV qed\n\
        theorem slow: x = 1 |- <{x' = x}> x >= 2 proof dV(3) qed\n\
        theorem outside: x = 0 |- <{x' = 1 + x^2 & x > 0}> x >= 2 proof dV qed\n\
        theorem blocked: x = 0 |- <{x' = 1 + x^2 & x != 1}> x >= 2 proof dV qed\n\
        theorem blowing_up: x = 1, t = 0 |- <{x' = x^2, t' = 1}> t >= 1 proof dV qed\n\
        theorem bounded: x = 0 |- <{x' = 1 + 1/(1 + x^2)}> x >= 5 proof dV qed\n";
    assert_snapshot!(check(text, "").timeless());
}
