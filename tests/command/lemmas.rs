//! Using one theorem in the proof of another.

use crate::project::{Project, check};

const NAMES: &str = "var x, y, z, v  const b, c  func f(x)  pred p(x)  pred P  pred Q  prog a\n";

/// The last theorem of the text is proved.
fn assert_proved(text: &str) {
    let run = check(&format!("{NAMES}{text}"), "");
    assert_eq!(run.code, Some(0), "{text}\n{}", run.stdout);
}

/// The last theorem of the text is an error, whose report says `reason`.
fn assert_error(text: &str, reason: &str) {
    let run = check(&format!("{NAMES}{text}"), "--format json");
    let last = run.rows().pop().unwrap();
    assert_eq!(last["status"], "error", "{text}\n{last}");
    assert!(last.to_string().contains(reason), "{text}\n{last}");
}

#[test]
fn matching_finds_each_sort_of_symbol() {
    for text in [
        "theorem l: c > 0 |- c^3 > 0  theorem t: x + y > 0 |- (x + y)^3 > 0 proof apply(l) qed",
        "theorem l: x^2 >= 0  theorem t: (y*z - 1)^2 >= 0 proof apply(l) qed",
        "theorem l: [a;] (P & Q) |- [a;] P proof Mb | (frame; flatten) qed
         theorem t: [x := 1;] (x > 0 & y > 0) |- [x := 1;] x > 0 proof apply(l) qed",
        "theorem l: \\forall x p(x) |- p(c) proof inst(c); axiom qed
         theorem t: \\forall y y*y >= b |- (z + 1)*(z + 1) >= b proof apply(l, c := z + 1) qed",
        "theorem l: [x := f(x);] p(x) <-> p(f(x)) proof assignb; ground qed
         theorem t: y + b > 0 |- [y := y + b;] y > 0 proof apply(l) qed",
        "theorem l: P |- Q, P proof axiom qed  theorem t: x > 0 |- y > 0 | x > 0 proof apply(l) qed",
    ] {
        assert_proved(text);
    }
}

#[test]
fn bound_variables_are_renamed_even_in_a_cycle() {
    assert_proved(
        "theorem l: x >= 0, y >= 0, z >= 0 |- [{x' = y, y' = z, z' = 1}] x >= 0
         theorem t: x >= 0, y >= 0, z >= 0 |- [{y' = z, z' = x, x' = 1}] y >= 0 proof apply(l) qed",
    );
}

#[test]
fn premises_that_are_no_hypotheses_remain() {
    assert_proved(
        "theorem l: b > 0, x > 0 |- [{x' = b}] x > 0
         theorem t: v > 0 |- [{v' = 2}] v > 0 proof apply(l) <(premise: arith) qed",
    );
}

#[test]
fn use_takes_its_instance_from_the_goal() {
    assert_proved(
        "theorem l: x >= 0 |- sqrt(x) >= 0
         theorem t: y >= 0, z >= 0 |- sqrt(z) >= 0 proof use(l); axiom qed
         theorem u: y >= 0 -> sqrt(y) >= 0 proof use(l, x := y); axiom qed",
    );
}

#[test]
fn rewriting_reaches_below_binders_and_into_programs() {
    assert_proved(
        "theorem l: x + x = 2*x  theorem m: !!P <-> P
         theorem t: [a;] \\forall y 2*y > 0 |- [a;] \\forall y y + y > 0 proof rewrite(l); axiom qed
         theorem u: [{y' = 2*b}] P |- [{y' = b + b}] P proof rewrite(l); axiom qed
         theorem evolving: <{y' = 2*y, z' = 2*y + 1}> P |- <{y' = y + y, z' = y + y + 1}> P proof rewrite(l); axiom qed
         theorem w: [{?!!(x > 0); a;}*] Q |- [{?x > 0; a;}*] Q proof rewrite(m) at -1; axiom qed
         theorem back: y + y > 0 |- 2*y > 0 proof rewriteBack(l); axiom qed",
    );
}

#[test]
fn a_premise_of_a_rewrite_must_outlast_the_binders() {
    let lemma = "theorem l: y != 0 |- x/y*y = x\n";
    assert_proved(&format!(
        "{lemma} theorem t: b > 0, P | <a;> \\exists z [x := *;] \\forall v !(x > z)
           |- P | <a;> \\exists z [x := *;] \\forall v !(x/b*b > z)
         proof rewrite(l) <(premise: arith, rewritten: axiom) qed"
    ));
    assert_error(
        &format!("{lemma} theorem t: z > 0 |- [z := 0;] x/z*z = x proof rewrite(l); grind qed"),
        "`z := 0;` binds `z`",
    );
}

#[test]
fn a_clash_names_the_variable_and_its_binder() {
    let lemma = "theorem l: c > 0 -> [x := 0;] c > 0\n";
    for script in ["apply(l)", "use(l, c := x)"] {
        assert_error(
            &format!("{lemma} theorem t: x > 0 -> [x := 0;] x > 0 proof {script} qed"),
            "`x := 0;` binds `x`",
        );
    }
    assert_error(
        "theorem l: x > 0 -> [{x' = 1}] x > 0  theorem t: true proof use(l, x := y + 1) qed",
        "binds `x`",
    );
}

#[test]
fn different_bound_variables_stay_different() {
    assert_error(
        "theorem l: [x := 1; y := 2;] x = 1  theorem t: [x := 1; x := 2;] x = 1 proof apply(l) qed",
        "finds none",
    );
}

#[test]
fn a_lemma_about_pi_brings_its_definition() {
    assert_proved(
        "import std.trig  theorem t: 0 < y, y < 3 |- sin(y) > 0 proof apply(sin_positive); arith qed",
    );
    assert_error("theorem l: pi > 3  theorem t: b > 3 proof apply(l) qed", "finds none");
}

#[test]
fn faulty_calls_say_what_is_wrong() {
    for (script, reason) in [
        ("apply", "needs the name of a theorem"),
        ("apply(x + 1)", "needs the name of a theorem"),
        ("apply(k)", "there is no theorem `k`"),
        ("apply(t)", "it is the theorem being proved"),
        ("apply(l, 1)", "expected a value"),
        ("apply(l, d := 1)", "no variable or symbol of this name"),
        ("apply(l, c := P)", "another sort"),
        ("apply(l, c := 1, c := 2)", "already has a value"),
        ("apply(l)", "`c` of the lemma is not found by matching"),
        ("rewrite(l)", "neither an equivalence nor an equation"),
    ] {
        assert_error(
            &format!("theorem l: x > c, c > 0 |- x > 0  theorem t: y > 0 proof {script} qed"),
            reason,
        );
    }
}

#[test]
fn a_lemma_that_is_not_proved_proves_nothing() {
    assert_error(
        "theorem l: x > 0  theorem t: y^2 + 1 > 0 proof try(apply(l)); arith qed",
        "the lemma `l` cannot be used: it is not proved (refuted",
    );
    let circle = "var x  theorem s: x > 0 proof apply(t) qed  theorem t: x > 0 proof apply(s) qed";
    for row in check(circle, "--format json --jobs 2").rows() {
        assert_eq!(row["status"], "error");
        assert!(row.to_string().contains("it comes later in the file"), "{row}");
    }
}

#[test]
fn only_the_lemmas_in_use_matter() {
    let project = Project::new(&[
        ("facts.dl", "var x  theorem wrong: x > 0  theorem square: x^2 >= 0"),
        (
            "a.dl",
            "import \"facts.dl\"  tactic by(lemma) := apply(lemma)
             theorem t: (x + 1)^2 >= 0 proof by(facts.square) qed",
        ),
    ]);
    assert_eq!(project.run("check a.dl").code, Some(0));
}
