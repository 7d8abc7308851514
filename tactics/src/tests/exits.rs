//! ODEs with poles, roots and kinks.

use super::*;
use crate::catalog::*;

#[test]
fn the_step_assumes_the_closure_and_the_side() {
    leaves(d_exit(None), "x = 1 |- [{x' = -x}] x > 0", &["x = 1 |- [{x' = -x & x >= 0}] x > 0"]);
    refuses(d_exit(None), "x = 1 |- [{x' = -x}] x >= 0", "keeps clear of no pole or kink");
    refuses(
        d_exit(None),
        "f(x) > 0 |- [{x' = -1}] f(x) > 0",
        "no strict conjunct that is continuous",
    );
}

#[test]
fn the_rules_use_it_unasked() {
    proves(
        di().then(arith()),
        &["x > 0 |- [{x' = 1/x}] x > 0", "x >= 1 |- [{x' = sqrt(x)}] x >= 1"],
    );
    proves(dbx(None), &["x = 1 |- [{x' = -x/(1 + x)}] x > 0"]);
    proves(
        barrier(),
        &[
            "x = 2 |- [{x' = 0.5 - 0.6*sqrt(x)}] x >= 0.5",
            "x = 1, y = 1 |- [{x' = 1 - sqrt(x), y' = sqrt(x) - sqrt(y)}] (0.5 <= x <= 2 & 0.2 <= y <= 3)",
        ],
    );
}

#[test]
fn poles_and_roots() {
    proves(
        auto(),
        &[
            "x = 2 |- [{x' = 0.5 - 0.6*sqrt(x)}] x <= 3",
            "k > 0, c > 0, x > 0 |- [{x' = -k*x/(c + x)}] x > 0",
            "x = 1, v = 2 |- [{x' = v, v' = -1/x^2}] x >= 1",
            "x = 1 |- [{x' = -x*ln(x/2)}] (x > 0 & x <= 2)",
            "x = 1, k > 0 |- [{x' = x^k}] x >= 1",
        ],
    );
}

#[test]
fn kinks_and_saturations() {
    proves(
        auto(),
        &[
            "x = 1 |- [{x' = 2 - abs(x)}] x <= 2",
            "x = 0 |- [{x' = max(-1, min(1, 5 - x))}] x <= 5",
            "v = 0, x = 0 |- [{x' = v, v' = 9.8 - 0.1*v*abs(v)}] x >= 0",
            "x >= 0 |- [{x' = -min(x, 1)}] x >= 0",
            "abs(x) <= 1 |- [{x' = -atan(x)}] abs(x) <= 1",
            "x <= 1 |- [{x' = -tanh(x)}] x <= 1",
        ],
    );
}

#[test]
fn a_run_that_reaches_the_edge_is_not_overlooked() {
    for statement in ["x = 1 |- [{x' = -sqrt(x)}] x > 0", "x = 0 |- [{x' = -sqrt(abs(x))}] x >= 0"]
    {
        assert!(d_inv().run(&Context::new(), &goal(statement)).is_err(), "{statement}");
    }
}
