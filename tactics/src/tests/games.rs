use super::*;
use crate::catalog::{self, auto};
use crate::{Verdict, decide};

#[test]
fn demon_wins_by_his_choices() {
    proves(
        auto(),
        &[
            "|- [{x := 1; ++ x := 3;}^@] x > 2",
            "|- [y := *; {x := *;}^@] x > y",
            "|- <{?false;}^@> false",
            "|- [{x' = 2}^@] x > y",
            "x = 0 |- [{{x := x - 1; ++ x := x + 1;} {{x := x + 1;} ∩ {x := x - 1;}}}*] x = 0",
            "v > 0 |- [{{{a := 1;} ∩ {a := -1;}} {v' = a*v^2}}*] v > 0",
        ],
    );
}

#[test]
fn a_witness_comes_from_the_bounds_of_the_choice() {
    proves(
        auto(),
        &["x > 0 |- [{u := *; ?u >= 7 & u <= 8;}^@ {x' = u - 6 - sin(x)^2 + x^2}] x > 0"],
    );
}

#[test]
fn angel_wins_a_loop_by_a_variant() {
    proves(
        auto(),
        &[
            "|- <{{x := x - 1; ++ x := x - 2;}^@}*> x < 0",
            "|- <{{x := x + 1; ++ x := x - 1;}^@ {x := x + 2; ++ x := x - 2;}}*> x >= y",
        ],
    );
    leaves(
        catalog::con(Var::new("n"), f("x <= n")),
        "b > 0 |- <{{x := x - 1; ++ x := x - b;}^@}*> x <= 0",
        &[
            "b > 0 |- \\exists n x <= n",
            "b > 0, n > 0, x <= n |- <{x := x - 1; ++ x := x - b;}^@> x <= n - 1",
            "b > 0, n <= 0, x <= n |- x <= 0",
        ],
    );
}

#[test]
fn the_rules_of_programs_refuse_games() {
    let coin = "{x := 1; ++ x := -1;}^@";
    refuses(catalog::k(), &format!("|- [{coin}] x > 0 -> [{coin}] false"), "is a game");
    refuses(catalog::box_and(), &format!("|- [{coin}] (x > 0 & x < 0)"), "is a game");
    refuses(
        catalog::frame(),
        &format!("[{coin}] x > 0, [{coin}] x < 0 |- [{coin}] false"),
        "is a game",
    );
    leaves(catalog::gb(), "|- [{?false;}^@] x = x", &["|- [{?false;}^@] true", "|- x = x"]);
}

#[test]
fn traces_pass_every_state() {
    proves(
        auto(),
        &[
            "x = 0 |- [x := 1; {x := 2; ++ x := *; ?false;}][] x^2 >= 0",
            "x = 0 |- <x := 5; x := 0; ?false;><> x = 5",
            "x = 0 |- [{{x' = 1 & x <= 2} x := x/2;}*][] (0 <= x & x <= 2)",
            "x = 0 |- <{x := x + 3; x := x - 1;}*><> x = 5",
            "[x := x + 1; x := x - 2;][] x > 0 |- x > 1",
            "[a;][] P |- P & [a;] P",
            "<a;> P |- <a;><> P",
        ],
    );
}

#[test]
fn assignments_and_solutions_go_through_before_a_symbol() {
    proves(
        auto(),
        &[
            "\\forall x (x > 0 -> [a;] P), x > 1 |- [x := x - 1;][a;] P",
            "[{x' = 1}] P |- [x := x + 2;] P",
            "[x := x + 1;][a;] P |- [x := x + 1;][a;] (P | Q)",
            "[x := 1;] P |- [x := 2;] P, [x := 2 - 1;] P",
            "\\forall x (x >= 0 -> P), x = 0 |- [{x' = 1}] P",
        ],
    );
}

#[test]
fn a_contract_for_all_states_serves_each_round() {
    proves(
        auto(),
        &["\\forall x (x > 0 -> [{x' = f(x)}] x > 1), x > 1 |- [{x := x - 1; {x' = f(x)}}*] x > 1"],
    );
}

#[test]
fn a_backup_that_is_safe_for_ever_may_take_over_for_a_round() {
    let (fast, backup) = ("{x' = f(x)}", "{x' = g(x)}");
    let statement = format!(
        "\\forall x (ok(x) -> [{fast}] (x > 0 & near(x))), \\forall x (near(x) -> [{{{backup}}}*] x > 0), \
         x > 0, near(x) |- [{{?ok(x); {fast} ++ {backup}}}*] x > 0"
    );
    proves(auto(), &[&statement, "[{a;}*] P |- [a;][a;] P"]);
}

#[test]
fn lost_games_and_bad_traces_are_refuted() {
    for statement in [
        "|- [{?x > 0;}^@] true",
        "x = 1 |- <{{x := 0; ++ x := 1;}^@}*> x = 0",
        "|- [{x' = 1 & x <= 3}^@] x <= 3",
        "x = 0 |- [x := 5; x := 0;][] x = 0",
        "x = 0 |- [{x' = 1} ?false;][] x <= 3",
        "x = 1 |- [{x' = x} x := 0;][] x <= 3",
    ] {
        let verdict = decide(&Context::new(), &goal(statement));
        assert!(matches!(verdict, Verdict::Refuted(_)), "{statement}: {verdict:?}");
    }
}
