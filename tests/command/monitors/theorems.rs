//! The conditions, and the file of their guarantees.

use super::{any_loop, car, monitor};
use crate::pages::page_text;
use crate::project::Project;

/// The file for the theorem `t`, once `check` has proved it.
fn guarantees(model: &str) -> String {
    let project = Project::new(&[("a.dl", model)]);
    let run = project.run("monitor a.dl --only t --emit dl --timeout 600");
    assert_eq!(run.code, Some(0), "{model}\n{}", run.stderr);
    project.write("b.dl", run.stdout.as_bytes());
    let names = ["starts_inside", "inside_is_safe", "allows_a_step", "stays_inside"];
    let verdicts = project.run("check b.dl --format json --timeout 600").verdicts();
    assert_eq!(verdicts, names.map(|name| format!("{name} proved")), "{}", run.stdout);
    run.stdout
}

fn definition(file: &str, name: &str) -> String {
    let (_, rest) = file.split_once(&format!("pred {name} :=")).unwrap();
    Vec::from_iter(rest.split("\n\n").next().unwrap().split_whitespace()).join(" ")
}

#[test]
fn each_kind_of_controller_has_a_readable_and_equivalent_condition() {
    let table = [
        ("x := 1; y := x + y;", "x_next = 1 & y_next = 1 + y"),
        ("x := *; ?x > y;", "x_next > y"),
        ("x, y := y, x;", "x_next = y & y_next = x"),
        ("if (x > 0) {y := 1;}", "x > 0 & y_next = 1 | x <= 0 & y_next = y"),
        (
            "{x := 1; ++ x := 2;} {y := x; ++ y := 0;}",
            "(x_next = 1 | x_next = 2) & (y_next = x_next | y_next = 0)",
        ),
        ("{x := 1; ++ x := 2;} x := 3*x;", "x_next = 3 | x_next = 6"),
        ("x := *; ?x >= 0; x := x + y;", "x_next - y >= 0"),
        ("x := *; ?y < x & x < z; x := 0;", "y < (y + z)/2 & (y + z)/2 < z & x_next = 0"),
        ("?x > 0;", "x > 0"),
        ("?false; x := 1;", "false"),
    ];
    for (controller, expected) in table {
        let file = guarantees(&any_loop(controller));
        assert_eq!(definition(&file, "allows"), expected, "{controller}");
        assert!(file.contains("<->"), "{file}");
    }
}

#[test]
fn a_guess_that_cannot_be_solved_for_gives_an_implication() {
    let file = guarantees(&any_loop("x := *; x := x^3 + x;"));
    assert!(file.contains("-> <") && !file.contains("<->"), "{file}");
}

#[test]
fn inside_is_the_invariant_with_the_hypotheses_on_constants() {
    let body = "{v := c; {x' = v}}*";
    for (statement, script) in [
        (format!("c > 0, x = 2 |- [{body} @invariant(x >= 1)] x >= 0"), ""),
        (format!("c > 0 & x = 2 -> [{body}] x >= 0"), "proof flatten; loop(x >= 1); auto qed"),
    ] {
        let file = guarantees(&format!("var x, v const c theorem t: {statement} {script}"));
        assert_eq!(definition(&file, "inside"), "c > 0 & x >= 1");
    }
}

#[test]
fn names_of_the_model_are_not_taken_again() {
    let model = "var inside, x, x_next const allows, plant
        theorem t: x >= allows, plant > 0 |- [{inside := plant; x_next := pi; {x' = inside}}*] x >= allows";
    let file = guarantees(model);
    assert_eq!(definition(&file, "allows_"), "inside_next = plant & x_next_next = pi");
}

#[test]
fn what_auto_cannot_repeat_comes_from_the_proof_of_the_model() {
    let model = "var x, v, y func f(u)
        theorem t: x > 0 |- [{v := 1; {x' = v}}*] \\exists y f(y^3 + x) = f(8*x^3 + x)
        proof loop(x > 0) <(init: auto, step: auto, use: existsR(2*x); auto) qed";
    assert!(guarantees(model).contains("import \"a.dl\""));
}

#[test]
fn the_examples_have_monitors() {
    guarantees(&car().replace("stops_in_time", "t"));
    let page = page_text("docs/monitors.md");
    let tolerant = page.split("```").find_map(|block| block.strip_prefix("dl\n")).unwrap();
    let run = monitor(tolerant, "--emit c");
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""));
}

#[test]
fn a_theorem_without_a_monitor_is_told_what_is_needed() {
    let statements = [
        "x > 0 |- x >= 0",
        "x > 0 |- <{v := 1; {x' = v}}*> x > 0",
        "x > 0 |- [{x := x + 1;}*] x > 0",
        "x > 0 |- [{{x' = 1} ++ {x' = 2}}*] x > 0",
        "x > 0 |- [{{v := 1;}* {x' = 1}}*] x > 0",
        "x > 0 |- [{{v := 1;}^@ {x' = 1}}*] x > 0",
        "x > 0 |- [{?\\exists v v > x; {x' = 1}}*] x > 0",
        "x > 0 |- [{v := -1; {x' = v}}*] x > 0",
        "x > 0 |- [{v := f(x); {x' = 1}}*] x > 0",
        "x = 1 |- [{v := 1; {x' = v}}* @invariant(\\exists v (x*v^2 = 1))] x != -1",
    ];
    let told = statements.map(|statement| {
        let run = monitor(&format!("var x, v func f(u) theorem t: {statement}"), "--emit c");
        assert_eq!((run.code, run.stdout.as_str()), (Some(1), ""), "{statement}");
        format!("{statement}\n{}", run.stderr)
    });
    insta::assert_snapshot!(told.join("\n"));
}

#[test]
fn an_equation_that_rounding_breaks_gets_a_warning() {
    let warnings = |controller| monitor(&any_loop(controller), "--emit rust").stderr;
    assert_eq!(warnings("x := -y; z := max(2*y, 0.25);"), "");
    insta::assert_snapshot!(warnings("x := -y^2/(2*z);") + &warnings("?x + y = 1; z := 0.1;"));
}
