//! What users read when something is wrong, and the proof trees of scripts.

use insta::assert_snapshot;

use crate::project::{Project, check};

#[test]
fn faults_in_statements() {
    let text = "var speed, x\nconst b\n\
        theorem typo: sped >= 0\n\
        theorem constant: [b := 1;] b > 0\n\
        theorem semicolon: [x := 1] x > 0\n\
        theorem product: 2x > 0\n\
        theorem braces: [x' = 1] x > 0\n\
        theorem denominator: x/-b/2 = 0\n\
        theorem primed: [x' := 1;] x > 0\n\
        theorem wide:\t∀θ (θ² ≥ 0)\n\
        theorem hidden: x > 0 /* \u{202e} */ -> x > 0\n\
        theorem unended: x = x proof grind\n\
        theorem typo: true\n\
        theorem fine: x = x\n";
    assert_snapshot!(check(text, "").timeless());
}

#[test]
fn faults_in_other_items() {
    let text = "var x\n\
        func half(a) := a/\n\
        pred unused := y > 0\n\
        tactic idle := flaten\n\
        theorm lost: x = x\n\
        theorem uses: half(x) = x/2\n\
        theorem fine: x = x\n";
    let run = check(text, "");
    assert_eq!(run.code, Some(1));
    assert_snapshot!(run.timeless());
}

#[test]
fn failing_scripts() {
    let text = "var x, v\nconst b\n\
        func stop(w) := w^2/(2*b)\n\
        pred safe := x + stop(v) <= 10\n\
        prog wait := { ?v = 0; }\n\
        tactic split := impliesR; andR\n\
        theorem step: safe |- [{wait;}*] safe proof loop(safe) <(skip, andR, axiom) qed\n\
        theorem name: safe |- safe proof try(axoim) qed\n\
        theorem label: safe |- [{wait;}*] safe proof loop(safe) <(setp: skip) qed\n\
        theorem count: safe |- safe & safe proof andR <(axiom) qed\n\
        theorem missing: safe |- [{wait;}*] safe proof loop qed\n\
        theorem sort: safe |- [{wait;}*] safe proof loop(x + 1) qed\n\
        theorem inner: safe -> safe proof split qed\n\
        theorem unfinished: safe -> safe proof impliesR; done qed\n";
    assert_snapshot!(check(text, "").timeless());
}

#[test]
fn scripts_with_the_habits_of_other_provers() {
    let text = "var x, y\n\
        theorem good: x^2 >= 0\n\
        theorem name: x = x proof QE qed\n\
        theorem lemma: x^2 >= 0 proof good qed\n\
        theorem position: x > 0 -> x > 0 proof impliesR(1) qed\n\
        theorem quotes: x > 0 |- [{x := 1;}*] x > 0 proof loop(\"x > 0\") qed\n\
        theorem star: x = x & y = y proof andR* qed\n\
        theorem prefix: x = x proof dl-grind qed\n\
        theorem hidden: [y := 2; {y' = 1}] y > 0 proof dI qed\n\
        theorem misfit: x = x proof apply(good) qed\n";
    assert_snapshot!(check(text, "").timeless());
}

#[test]
fn open_goals_are_in_the_users_names() {
    let text = "var x, v\nconst b\n\
        func stop(w) := w^2/(2*b)\n\
        pred safe := x + stop(v) <= 10\n\
        prog wait := { ?v = 0; }\n\
        theorem t: b > 0, safe |- [{wait;}*] safe proof loop(safe) <(init: axiom, step: print(\"before\"); testb) qed\n";
    assert_snapshot!(check(text, "").timeless());
}

#[test]
fn proof_trees() {
    let text = "var x\npred P, Q\n\
        tactic close := axiom\n\
        theorem swap: P & Q -> Q & P proof impliesR; andL; (orR | andR); close qed\n\
        theorem keep: x > 0 |- [{x := x;}*] x > 0 proof loop(x > 0) <(axiom, assignb; try(axiom), axiom) qed\n\
        theorem stuck: P |- P & (Q | P) proof andR <(skip, orR; trueR) qed\n";
    assert_snapshot!(check(text, "--trace").timeless());
}

#[test]
fn the_trace_of_a_theorem_without_a_script_is_what_auto_found() {
    let run = check("var x theorem t: x > 1 |- [{x := x^2;}*] x > 1", "--trace");
    assert!(
        run.stdout.contains("`auto` found:") && run.stdout.contains("loop(x > 1)"),
        "{}",
        run.stdout
    );
}

#[test]
fn faults_in_archives() {
    let text = "SharedDefinitions HP cheat ::= { x' := 0; }; End.\n\
        ArchiveEntry \"primed\" Problem [cheat;] x = 0 End. End.\n\
        Exercise \"blank\" Problem ____ -> ____ End. End.\n\
        Exercise \"term\" Problem x > ____ End. End.\n\
        ArchiveEntry \"old\" ProgramVariables. R x. End. Problem. x = x End. End.\n\
        ArchiveEntry \"broken\" Problme true End. End.\n\
        ArchiveEntry \"fine\" Problem true End. End.\n";
    assert_snapshot!(Project::new(&[("a.kyx", text)]).run("check a.kyx").timeless());
}
