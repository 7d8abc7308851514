use super::*;
use crate::{Verdict, decide};

#[track_caller]
fn refuted(statement: &str) -> String {
    match decide(&Context::new(), &goal(statement)) {
        Verdict::Refuted(refutation) => refutation.describe(&Plain),
        Verdict::Open { obstacles, .. } => {
            panic!("{statement}: {}", explain(&Error::Unproved(obstacles)))
        }
        other => panic!("{statement}: {other:?}"),
    }
}

#[test]
fn a_run_is_shown_with_its_choices_and_durations() {
    assert_eq!(
        refuted("x = 0 |- [{x := x + 1; ++ t := 0; {x' = 2, t' = 1 & t <= 1} ?t = 1;}*] x != 2"),
        "x = 0\n\
         then go round the loop\n\
         then take the branch `t := 0; {x' = 2, t' = 1 & t <= 1} ?t = 1;`\n\
         then follow `{x' = 2, t' = 1 & t <= 1}` for the time 1\n\
         then leave the loop"
    );
}

#[test]
fn the_theorem_says_that_the_statement_fails_in_the_state() {
    let Verdict::Refuted(refutation) =
        decide(&Context::new(), &goal("x = 3 |- [x := x - 4;] x > 0"))
    else {
        panic!()
    };
    assert_eq!(
        refutation.theorem().sequent(),
        goal("x = 3 |- !(x = 3 -> [x := x - 4;] x > 0)").sequent()
    );
}

#[test]
fn dubins_needs_a_radius_that_is_not_negative() {
    let path = "{?x > 0; {x' = -y, y' = x & x >= 0} ++ ?x <= 0; {x' = -c(), y' = 0}}*";
    let run = refuted(&format!(
        "x = c(), y = 0 |- [{path}] ((x > 0 -> x^2 + y^2 = c()^2) & (x <= 0 -> y = c()))"
    ));
    assert!(run.starts_with("x = -1, y = 0, c() = -1"), "{run}");
}

#[test]
fn claims_about_some_run_are_refuted_by_a_proof_about_all() {
    for statement in [
        "|- <{x' = -x}> x <= 0",
        "x = 1 |- <{x := x/2;}*> x <= 0",
        "x = 0 |- <{x' = 1 & x < 1}> x >= 1",
    ] {
        assert!(refuted(statement).starts_with("x = "));
    }
}

#[test]
fn an_ode_without_a_polynomial_solution_is_followed_by_a_variant() {
    assert!(refuted("x = 1 |- [{x' = x}] x < 5").contains("for long enough"));
}

#[test]
fn an_oscillation_is_followed_by_its_solution() {
    let run = refuted("x = 1, v = 0 |- [{x' = v, v' = -x}] x > -1/2");
    assert!(run.contains("follow `{x' = v, v' = -x}` for the time "), "{run}");
}

#[test]
fn symbols_get_a_meaning() {
    assert!(refuted("x > 0 |- [a;] x > 0").contains("where `a` is `x := "));
    assert!(refuted("p(x) |- [x := x + 1;] p(x)").contains("where `p(x1)` is "));
}

#[test]
fn an_undefined_term_gets_a_value() {
    for (statement, term) in [
        ("|- [y := x/x;] y = 1", "x = 0, 0/0 = "),
        ("|- \\forall s (s = 1/0)", "1/0 = "),
        ("|- \\forall s (s/s = 1)", "0/0 = "),
        ("|- 1/0 = 2/0", "2/0 = "),
        ("x = -4 |- sqrt(x) >= 0", "sqrt(-4) = "),
    ] {
        let state = refuted(statement);
        assert!(state.contains(term), "{state}");
    }
    let cx = Context::new();
    for statement in ["x = y |- x/0 = y/0", "x = -2, y = 2 |- x^y = 4"] {
        assert!(crate::refute(&cx, goal(statement).sequent()).is_none(), "{statement}");
    }
}

#[test]
fn an_oracles_word_makes_no_theorem() {
    struct Credulous;
    impl crate::Oracle for Credulous {
        fn vouch(&self, _: &Sequent) -> Result<(), String> {
            Ok(())
        }
    }
    let cx = Context::new().with_oracle(std::sync::Arc::new(Credulous));
    let verdict = decide(&cx, &goal("|- x/x = 1"));
    assert!(
        matches!(&verdict, Verdict::Trusted(proof) if proof.theorem().is_none()),
        "{verdict:?}"
    );
    assert!(matches!(decide(&cx, &goal("|- x^2 >= 0")), Verdict::Proved(_)));
}
