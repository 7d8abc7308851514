//! Theorems about any game, and about any program that leaves some variables alone.

use crate::project::check;

const NAMES: &str = "var x, y, t  const c  game g  prog a  prog k keeps x  prog f without t  pred P, Q  \
    pred R without t\n";

#[track_caller]
fn assert_last(text: &str, status: &str, says: &str) {
    let last = check(&format!("{NAMES}{text}"), "--format json").rows().pop().unwrap();
    assert!(last["status"] == status && last.to_string().contains(says), "{text}\n{last}");
}

#[test]
fn what_a_symbol_leaves_alone_is_still_known_after_it() {
    for statement in [
        "x > 0 |- [{k; x := x + 1;}*] x > 0",
        "x > 0 |- [x := x + 1; k; x := 2*x; k;] x > 2",
        "x > 0 |- [{k; {x' = y^2}}*][] x > 0",
        "t = 0 |- [{f; {t' = 1}}*] t >= 0",
        "[f; t := 1;] R <-> [t := 1; f;] R",
        "[g;] (P & Q), [g;] c > 0 |- [g;] Q",
        "<g;> P, c > 0 |- <g;> (P & c >= 0)",
    ] {
        assert_last(&format!("theorem it: {statement}"), "proved", "");
    }
}

#[test]
fn a_counterexample_keeps_to_the_footprints() {
    assert_last("theorem it: y > 0 -> [k;] y > 0", "refuted", "`k` is `y := ");
    assert_last("theorem it: [f;] t > 0 -> t > 0", "refuted", "`f` is `?false;`");
    assert_last("theorem it: [g;] true", "refuted", "^@");
    assert_last("theorem it: [g;] P & [g;] Q -> [g;] (P & Q)", "refuted", "^@");
}

#[test]
fn a_lemma_is_applied_within_its_footprints() {
    let lemma = "theorem kept: x > 0 |- [{k;}*] x > 0\n";
    let using = |statement| format!("{lemma}theorem it: {statement} proof apply(kept) qed");
    assert_last(&using("x > 0 |- [{y := x;}*] x > 0"), "proved", "");
    assert_last(&using("y > 0 |- [{x := x - y;}*] y > 0"), "proved", "");
    assert_last(&using("x > 0 |- [{x := x - 1;}*] x > 0"), "error", "may write `x`");
    assert_last(&using("x > 0 |- [{{?y > 0;}^@}*] x > 0"), "error", "is a game");
}

#[test]
fn a_lemma_about_games_is_one_about_programs() {
    let statement = "[x := y;] (x > 0 & y > 0) |- [x := y;] x > 0 & [x := y;] y > 0";
    assert_last(
        &format!("import std.games theorem it: {statement} proof apply(game_and) qed"),
        "proved",
        "",
    );
}

#[test]
fn patterns_find_games_and_traces() {
    let games = "[{a;}^@] P, [{g;}^@] Q |- <g;> Q proof dualb at ([{_}^@] Q |-); axiom qed";
    let traces =
        "[?P;] P, [?P;][] Q |- Q proof hideL at ([_] P |-); traceb at ([_][] _ |-); axiom qed";
    for theorem in [games, traces] {
        assert_last(&format!("theorem it: {theorem}"), "proved", "");
    }
}
