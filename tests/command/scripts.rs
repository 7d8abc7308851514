//! The script language.

use crate::project::check;

/// The goals that a script leaves, or its error.
fn after(tactics: &str, statement: &str, script: &str) -> String {
    let text = format!(
        "var x, y const c pred P, Q, R prog a {tactics} theorem t: {statement} proof {script} qed"
    );
    let row = check(&text, "--format json").rows().remove(0);
    if row["status"] == "error" {
        return row["message"].as_str().unwrap().to_owned();
    }
    let goals = row["goals"].as_array().into_iter().flatten();
    goals.map(|goal| goal["sequent"].as_str().unwrap()).collect::<Vec<_>>().join("  ;  ")
}

#[test]
fn combinators() {
    for (statement, script, left) in [
        ("P & Q", "andR", "|- P  ;  |- Q"),
        ("(P | Q) & (Q | R)", "andR; orR;", "|- P, Q  ;  |- Q, R"),
        ("P | Q", "andR | orR", "|- P, Q"),
        ("P & Q", "andR; orR | skip", "|- P & Q"),
        ("P & (Q | R)", "andR; (orR | skip)", "|- P  ;  |- Q, R"),
        ("P & (Q | R)", "andR; try(orR)", "|- P  ;  |- Q, R"),
        ("P & Q & (R | P)", "repeat(andR | orR)", "|- P  ;  |- Q  ;  |- R, P"),
        ("P", "repeat(skip)", "|- P"),
        ("P & (Q | R)", "andR <(skip, orR,)", "|- P  ;  |- Q, R"),
        (
            "(P & Q) & (Q & R)",
            "andR; andR <(skip, trueR | skip)",
            "|- P  ;  |- Q  ;  |- Q  ;  |- R",
        ),
        ("P |- [{a;}*] P", "loop(P) <(use: axiom, init: axiom)", "P |- [a;] P"),
        ("P |- [{a;}*] P", "(loop(P); skip) <(axiom, axiom, step: skip)", "P |- [a;] P"),
        ("P", "fail(\"no way\")", "no way"),
        ("P", "try(cut(z > 0))", "`z` is not declared"),
        ("P", "try(cut(x_0 > 0))", "|- P"),
        ("true", "trueR; nonsense", "there is no tactic `nonsense`"),
    ] {
        assert_eq!(after("", statement, script), left, "{script}");
    }
}

#[test]
fn formulas_are_chosen_by_position_or_pattern() {
    let two = "[x := 1;] x > 0 |- [x := 2;] x > 0, P & [y := 3;] y > 0";
    for (at, left) in [
        ("", "[x := 1;] x > 0 |- 2 > 0, P & [y := 3;] y > 0"),
        ("at -1", "1 > 0 |- [x := 2;] x > 0, P & [y := 3;] y > 0"),
        ("at 2.1", "[x := 1;] x > 0 |- [x := 2;] x > 0, P & 3 > 0"),
        ("at ([y := _;] _)", "[x := 1;] x > 0 |- [x := 2;] x > 0, P & 3 > 0"),
        ("at ([_] x > 0 |-)", "1 > 0 |- [x := 2;] x > 0, P & [y := 3;] y > 0"),
        ("at 0", "this is no position"),
    ] {
        assert_eq!(after("", two, &format!("assignb {at}")), left, "{at}");
    }
}

#[test]
fn users_define_tactics() {
    for (tactics, statement, script, left) in [
        ("tactic split := try(andR; split)", "P & Q & R", "split", "|- P  ;  |- Q  ;  |- R"),
        (
            "tactic odd := andR; even tactic even := try(orR; odd)",
            "P & (Q & R | P)",
            "odd",
            "|- P  ;  |- Q, P  ;  |- R, P",
        ),
        ("tactic twice(t) := t; t", "P -> Q -> R", "twice(impliesR)", "P, Q |- R"),
        (
            "tactic twice(t) := t; t tactic four(t) := twice(twice(t))",
            "P -> P -> Q -> Q -> R",
            "four(impliesR | fail)",
            "P, P, Q, Q |- R",
        ),
        (
            "tactic by(J) := loop(J & c > 0) <(skip, auto, auto)",
            "[{x := 1;}*] x > 0",
            "by(x > 0)",
            "|- x > 0 & c > 0",
        ),
        ("tactic with(x) := inst(x + 1)", "\\exists y y > x", "with(2*x)", "|- 2*x + 1 > x"),
        ("tactic there(p) := orR at p", "|- P | Q, Q | R", "there(2)", "|- P | Q, Q, R"),
        ("tactic there(p) := orR at p", "|- P | Q, Q | R", "there(_ | R)", "|- P | Q, Q, R"),
        ("tactic open := orR", "|- P | Q, Q | R", "open at 2", "|- P | Q, Q, R"),
        ("tactic name(z, e) := ghost(z := e)", "x > 0", "name(w, x + 1)", "|- [w := x + 1;] x > 0"),
        ("tactic both(F, t) := cut(F); t", "P |- P", "both(<x, y := 1, 2;> x < y, axiom)", ""),
        ("tactic grind := skip", "P -> P", "grind", "|- P -> P"),
        ("tactic twice(t) := t; t", "P", "twice", "`twice` takes 1 argument, but has 0 here"),
    ] {
        assert_eq!(after(tactics, statement, script), left, "{script}");
    }
}

#[test]
fn arguments_know_the_goals_variables_and_old() {
    assert_eq!(after("", "\\forall z \\exists y y > z", "forallR; inst(z + 1); arith"), "");
    assert_eq!(after("", "x > 0 |- [{x' = 1}] x > 0", "dC(x >= old(x)); auto"), "");
    assert_eq!(
        after(
            "",
            "x > 0 |- [{x' = -x}] x > 0",
            "dG(z' = z/2, x*z^2 = 1); try(inst(1/sqrt(x))); auto"
        ),
        ""
    );
}
