use super::*;
use crate::catalog::auto;
use crate::{Annotation, Hints};

#[test]
fn discrete_programs() {
    proves(
        auto(),
        &[
            "x >= 0 |- [y := *; ?y > x; {x := y; ++ x := x + 1;}] x > 0",
            "|- <x := *; ?x > y; {x := x - 1; ++ x := x + 1;}> x > y + 1",
            "[x := x + 1; ++ x := -x;] x > 0 |- x < 0",
            "x = 1 |- [x := x+x;] x = 2 <-> <y := x;> y = 1",
        ],
    );
}

#[test]
fn many_branches_in_a_row_are_not_multiplied_out() {
    let branches = "if (x > y) {x := x + 1;} else {x := x + 2;}".repeat(30);
    proves(
        auto(),
        &[&format!("x >= 0 |- [{branches}] x >= 0"), &format!("x >= 0 |- [{branches}] x >= 30")],
    );
}

#[test]
fn repeated_doubling_does_not_blow_up() {
    proves(auto(), &[&format!("x >= 0 |- [{}] x >= 0", "x := x + x;".repeat(80))]);
}

/// The number of formulas in all the goals of the proof by `auto`, which is what a proof's time and memory go by.
fn weight(statement: &str) -> usize {
    let proof = auto().prove(&Context::new(), goal(statement).sequent()).unwrap();
    let (mut seen, mut pending) = (std::collections::HashSet::new(), vec![&proof]);
    while let Some(proof) = pending.pop() {
        pending.extend(proof.premises().iter().filter(|premise| seen.insert(*premise)));
    }
    seen.iter().map(|proof| proof.sequent().formulas().count()).sum()
}

#[test]
fn a_long_run_of_assignments_has_a_proof_of_linear_size() {
    for (round, rest) in [
        ("v := x; x := y + 1; y := v; x := x + y - y;", "] x >= 0"),
        ("x := x + y; y := y + 2;", "{x' = y}] x >= 0"),
        ("x, y := y, x + 1; unread := x;", "] x + y >= 0"),
    ] {
        let [short, long] =
            [20, 80].map(|n| weight(&format!("x >= 0, y >= 0 |- [{}{rest}", round.repeat(n))));
        assert!(long < 5 * short, "{round}: {short} and {long}");
    }
}

#[test]
fn a_long_run_of_assignments_keeps_its_meaning() {
    let (run, divisions) =
        ("v := x; x := y + 1; y := v;".repeat(20), "y := x/y; x := x/2 + 1;".repeat(10));
    proves(
        auto(),
        &[
            &format!("x = 3, y = 7 |- [{run}] (x = 13 & y = 17)"),
            &format!("x = 3, y = 7 |- <{run}> (x = 13 & y = 17)"),
            &format!("[{run}] x > 10 |- x > 0"),
            &format!("z > 0 |- [{run}] z > 0"),
            &format!("x = 2 |- [{divisions}] x = 2"),
        ],
    );
    refuses(auto(), &format!("x = 3, y = 7 |- [{run}] x = 17"), "the goal is false");
}

#[test]
fn programs_that_stand_for_anything() {
    automates(&[
        ("Frame", "|- [a;](P & Q) <-> [a;]P & [a;]Q"),
        ("Frame", "|- <a;>(P | Q) <-> <a;>P | <a;>Q"),
        ("Frame", "[a;]P, <a;>Q |- <a;>(P & Q)"),
        ("Now", "[{a;}*]P |- P"),
        ("Frame", "[{x' = x^2 & x > 1}] y > x |- [{x' = x^2 & x > 1}] y > 1"),
        ("Weakening", "<{x' = -x^3 & x > 1}> x < 0 |- false"),
    ]);
}

#[test]
fn loops_without_annotations() {
    automates(&[
        ("Induction(Postcondition) Candidates", "x > 0 |- [{x := 2*x; {x' = -x}}*] x > 0"),
        ("Induction(Search)", "x = 0, y = 1 |- [{x := x + y; y := y + x;}*] x >= 0"),
        (
            "Induction(Search) Solution",
            "v >= 0, b > 0, v^2 <= 2*b*(m-x) |- [{{?v = 0; a := 0; ++ a := -b;} {x' = v, v' = a & v >= 0}}*] x <= m",
        ),
        (
            "Induction(Search) Solution",
            "v = 0, x <= m, b > 0 |- [{{a := -b; ++ ?v = 0; v := *; ?v^2 <= b*(m-x); a := -b;} {x' = v, v' = a & v >= 0}}*] x <= m",
        ),
        ("Induction(Search) Candidates", "x > 1 |- [{x := x + 1;}*][{x' = x}] x > 0"),
        (
            "Induction(Search) Solution",
            "h >= 0, x = h, v = 0, g > 0, 0 <= c, c <= 1 |- [{{x' = v, v' = -g & x >= 0} {?x = 0; v := -c*v; ++ ?x > 0;}}*] x <= h",
        ),
    ]);
}

#[test]
fn liveness() {
    automates(&[
        ("", "v > 0 |- <{x' = v & v > 0}> x >= p"),
        ("Rate", "x = 1 |- <{x' = 2*x}> x >= 10"),
        ("Unrolling", "x = 1 |- <{x := 3*x;}*> x = 27"),
        ("Variant", "d > 0 |- <{x := x + d;}*> x > 100"),
        ("Variant", "|- <{t := 0; {x' = 2, t' = 1 & t <= 1}}*> x >= y"),
        ("Witness Candidates", "|- \\exists y [{x' = -x^3, y' = y}] y = 0"),
        ("Witness Candidates", "x > 0 |- \\exists y [{x' = -x, y' = y/2}] x*y^2 = 1"),
    ]);
}

#[test]
fn annotations_survive_substitution_and_cuts() {
    let annotated = |program: &str, invariant: &str| {
        let mut hints = Hints::default();
        hints.annotate(
            dlproof_parser::parse_program(program).unwrap(),
            Annotation::Invariant(f(invariant)),
        );
        hints
    };
    let found = |hints: &Hints, program: &str| {
        hints.annotations_of(&dlproof_parser::parse_program(program).unwrap())
    };
    let hints = annotated("{x' = a & x > 0}", "x >= a");
    assert_eq!(found(&hints, "{x' = -b & x > 0 & y > 0}"), [Annotation::Invariant(f("x >= -b"))]);
    assert_eq!(found(&hints, "{y' = a & y > 0}"), []);
}

#[test]
fn the_script_has_no_cut_after_the_one_that_suffices() {
    let statement = goal("x > 0 |- [{x := 2*x; {x' = -x}}*] x > 0");
    let script = crate::search::auto::prove(&Context::new(), &statement).unwrap().describe(&Plain);
    assert_eq!(script.matches("dC(").count(), 1, "{script}");
}

#[test]
fn a_failure_names_the_obligation() {
    let statement = "x = 1 |- [{x := x + 1; ++ x := x - 2;}*] x > 0";
    refuses(
        auto(),
        statement,
        "for the best candidate, `x > 0`, the induction step fails in the second branch (`x := x - 2;`)",
    );
    refuses(auto(), "|- [y := 1/x;] x*y = 1", "`x` may be zero");
}
