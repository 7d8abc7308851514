//! Theorems that hold for a bad reason.

use insta::assert_snapshot;
use serde_json::json;

use crate::project::{Project, check};

const NAMES: &str = "var x, v, a, t\nconst b, T, limit\nconst top := 30\n\
    pred safe := x + v^2/(2*b) <= limit\n\
    prog drive := { t := 0; {x' = v, v' = a, t' = 1 & v >= 0 & t <= T} }\n\
    prog cap(most) := { if (x > most) { x := most; } else { x := x/2; } }\n";

fn theorems(statements: &[&str]) -> String {
    let numbered = statements.iter().enumerate().map(|(n, at)| format!("theorem t{n}: {at}\n"));
    NAMES.to_owned() + &numbered.collect::<String>()
}

#[test]
fn each_bad_reason_is_named() {
    let run = check(
        &theorems(&[
            "b > 0, T > 0, v >= 0, b < 0 |- [{a := -b; drive;}*] x <= limit",
            "x > top & v >= 0 & x < 10 -> [x := x + 1;] x < 0",
            "x > 1, x < 1 |- [x := 1;] x = 2, <x := 1;> x = 2",
            "x = 0 |- [{ {?x > 1; a := 1; ++ ?x < -1; a := -1;} drive; }*] x = 0",
            "x <= 5 |- [{ ?x < 4; x := x + 1;\n  ++ ?x > top; x := 100; }*] x <= 5",
            "x <= 1 |- [{cap(top);}*] x <= 1 proof loop(x <= 1); auto qed",
            "x = 1 |- [x := 2*x; ?x > top;] x = 0",
            "x = 0 |- [{x' = 1 & x >= 1}] x = 7",
            "x = 0, T > 0 |- [{ t := T; {x' = 1, t' = 1 & t <= T} }*] x <= 0",
            "t = 0, x = 0 |- [{ v := 1; {x' = v, t' = 1 & t <= 1} }* @invariant(x = t & t <= 1)] x <= 1",
        ]),
        "",
    );
    assert_eq!(run.code, Some(0));
    assert_snapshot!(run.timeless());
}

#[test]
fn a_model_that_is_fine_gets_none() {
    let statements = [
        "b > 0, T > 0, v >= 0, safe |- [{ {?x + v*T + v^2/(2*b) <= limit; a := 0; ++ a := -b;} drive; }*
            @invariant(safe & v >= 0)] x <= limit",
        // A branch that is only taken in later rounds, a missing `else`, and a definition that serves one of its uses.
        "x = 0 |- [{ ?x < 5; x := x + 1; ++ ?x >= 5; x := 0; }*] x <= 6",
        "x >= 0 |- [{ if (x >= 0) { x := x + 1; } }*] x >= 0",
        "true |- [cap(1); cap(top);] x <= 1",
        // A horizon for the whole run, an event, and claims that there is no run.
        "t = 0, T > 0 |- [{ v := 1; {x' = v, t' = 1 & t <= T} }*] t <= T",
        "x <= 5 |- [{ if (x = 5) { v := -1; } else { v := 1; } {{x' = v & x <= 5} ++ {x' = v & x >= 5}} }*] x <= 5",
        "x = 1 |- [x := 2*x; ?x > top;] false",
        "x > 1, x < 1 |- x = 2",
    ];
    let run = check(&theorems(&statements), "--deny-warnings");
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""), "{}", run.stdout);
}

#[test]
fn every_format_has_them_and_they_can_be_denied() {
    let text =
        "var x\ntheorem t:\n  x > 1, x < 1 |- [x := 1;] x = 2\ntheorem fine: [x := 1;] x = 1";
    let project = Project::new(&[("a.dl", text)]);
    let message = "the hypotheses `x > 1` and `x < 1` cannot both hold";
    let denied = project.run("check a.dl --format json --deny-warnings --report r.html");
    assert_eq!(denied.verdicts(), ["t proved", "fine proved"]);
    assert_eq!(
        denied.rows()[0]["warnings"],
        json!([{ "kind": "contradictory", "message": message, "line": 3 }])
    );
    assert_eq!(denied.rows()[1].get("warnings"), None);
    assert_eq!(denied.code, Some(1));
    assert_eq!(denied.stderr, "error: 1 warning, which `--deny-warnings` forbids\n");
    let page = std::fs::read_to_string(project.path().join("r.html")).unwrap();
    for part in ["2 of 2 proved, with 1 warning", "row proved\" open", "warning[contradictory]"] {
        assert!(page.contains(part), "{part}");
    }
    let junit = |options: &str| project.run(&format!("check a.dl --format junit {options}")).stdout;
    assert!(
        junit("").contains("<system-out>warning[contradictory]") && !junit("").contains("<error")
    );
    assert!(junit("--deny-warnings").contains("<error"));
    project.write("steps", b"auto\n");
    let steps = std::fs::File::open(project.path().join("steps")).unwrap();
    let repl = crate::project::Run::of(project.command("repl a.dl t").stdin(steps));
    assert!(repl.stdout.contains(message), "{}", repl.stdout);
}
