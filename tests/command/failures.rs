//! What users read when a theorem is false, or no proof is found.

use insta::assert_snapshot;
use serde_json::json;

use crate::project::check;

const TANK: &str = "var level, rate, t\nconst top := 100\nconst inflow := 4\n\
    prog control := { if (level < top - 5) { rate := inflow; } else { rate := 0; } }\n\
    prog fill := { t := 0; {level' = rate, t' = 1 & t <= 2} }\n\
    theorem overflows: level = 80 |- [{control; fill;}*] (level >= 0 & level <= top)\n";

#[test]
fn counterexamples_are_tables_of_round_numbers() {
    let others = "var x, y, n\nconst c\n\
        theorem picks: c > 0 |- \\forall y (y > 1/7 -> [x := *; ?7*x > 38*y + c;] x > 6)\n\
        theorem nested: x = 0 |- [{n := 0; {?n < 2; n := n + 1; x := x + 1;}* x := 2*x;}*] x < 9\n\
        theorem state: 38*x > 4441, y > x/3 |- y > 0 & (x > 0 -> y < 30)\n\
        theorem game: x = 0 |- [{y := 1; ++ y := 2;} {n := 0; ++ n := 1;}^@ x := y + n;] x < 2\n\
        theorem trace: x = 0 |- [{x := x + 1; {x' = 1 & x <= 3} x := 0;}*][] x < 3\n\
        prog any keeps x\n\
        theorem footprint: y > 0 |- [any;] y > 0\n\
        theorem no_run: x = 0 |- <{x' = -1}> x > 1\n";
    assert_snapshot!(check(&format!("{TANK}{others}"), "").timeless());
}

#[test]
fn json_has_the_states_and_what_fails() {
    let row = check(TANK, "--format json").rows().remove(0);
    let states = row["states"].as_array().unwrap();
    assert_eq!(
        states[0],
        json!({ "round": null, "time": 0.0, "after": null, "values": { "level": 80.0 } })
    );
    let last = states.last().unwrap();
    assert_eq!((&last["round"], &row["fails"]), (&3.into(), &"level <= top".into()));
    assert!(last["values"]["level"].as_f64().unwrap() > 100.0);
    assert!(row["counterexample"].as_str().unwrap().contains("then go round the loop"));
}

#[test]
fn a_failed_induction_step_names_its_candidate_and_its_branch() {
    let text = "var x\nconst odd := 1001\n\
        prog step := { x := x;\n  ++ ?x < 2*odd; x := x + 2; }\n\
        theorem even: x = 0 |- [{step;}*] x != odd\n";
    assert_snapshot!(check(text, "").timeless());
    let goal = check(text, "--format json").rows()[0]["goals"][0].clone();
    assert_eq!(goal["branch"], json!({ "file": "a.dl", "line": 4 }));
    assert!(goal["tried"].as_array().unwrap().contains(&"the invariant `x != odd`".into()));
}

/// Of three branches the first is easy, and the second takes any search far longer than the limit.
#[test]
fn a_timeout_shows_how_far_the_search_got() {
    let text = "var a, b, c, d, e, f, x\n\
        theorem t: a > 0, b > 0, c > 0, d > 0, e > 0, f > 0 |- [\n\
        x := 3;\n\
        ++ x := a/(b + c) + b/(c + d) + c/(d + e) + d/(e + f) + e/(f + a) + f/(a + b);\n\
        ++ x := 4;] x >= 3 proof choiceb; andR <(auto, auto) qed\n";
    let row = check(text, "--format json --timeout 0.7").rows().remove(0);
    assert_eq!(row["status"], "timeout");
    let goals = row["goals"].as_array().unwrap();
    let shown = goals.iter().map(|goal| goal["sequent"].as_str().unwrap().to_owned() + "\n");
    assert_snapshot!(shown.collect::<String>());
    assert_eq!(goals[0]["branch"]["line"], 4);
    assert_eq!(goals[1]["reason"], "the search did not get to this goal");
}
