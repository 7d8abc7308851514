//! `dlproof repl` from a pipe.

use crate::project::{Project, Run, check};

const FILE: &str =
    "var x\ntheorem grows: x > 0 |- [{x := 2*x; ++ {x' = 1}}*] x > 0\ntheorem other: x = x";

fn repl(arguments: &str, lines: impl AsRef<[u8]>) -> Run {
    let project = Project::new(&[("a.dl", FILE)]);
    project.write("lines", lines.as_ref());
    let input = std::fs::File::open(project.path().join("lines")).unwrap();
    Run::of(project.command(&format!("repl {arguments}")).stdin(input))
}

fn last_script(run: &Run) -> &str {
    &run.stdout[run.stdout.rfind("proof\n").unwrap()..]
}

#[test]
fn a_step_that_runs_out_of_time_says_so() {
    let run = repl("a.dl grows --timeout 1e-9", "auto\n");
    assert!((run.stdout + &run.stderr).contains("the time limit of 0.000000001 s was reached"));
}

#[test]
fn goals_are_proved_in_any_order_and_the_script_checks() {
    let lines = "loop(\n  x > 0)\n:goal step\nhideL\n:undo\nchoiceb; andR // both\n:next\norR | dI\narith\narith\n:goal 1\narith\ngrind\narith\n";
    let run = repl("a.dl grows", lines);
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""), "{}", run.stdout);
    assert!(run.stdout.contains("goal 2 of 3 (step)") && run.stdout.contains("proved grows"));
    let text = FILE.replace("theorem other", &format!("{}theorem other", last_script(&run)));
    assert_eq!(check(&text, "--only grows --format json").verdicts(), ["grows proved"], "{text}");
}

#[test]
fn a_failed_step_changes_nothing_and_the_work_is_printed_at_the_end() {
    let run =
        repl("a.dl grows", "loop(x > 0)\nandR\nlop\n:goal 9\n:frobnicate\naxiom\n:undo\n:redo\n");
    assert_eq!(run.code, Some(1));
    for cause in ["`andR` fails", "did you mean `loop`", "no goal `9`", "no command `:frobnicate`"]
    {
        assert!(run.stderr.contains(cause), "{cause} in {}", run.stderr);
    }
    assert!(run.stdout.contains("`grows` is not proved"));
    let script =
        "proof\n  loop(x > 0) <(\n    init: axiom,\n    step: skip,\n    use: skip\n  )\nqed\n";
    assert_eq!(last_script(&run), script);
}

#[test]
fn the_rules_are_those_that_fit() {
    let run = repl("", "var x\n:prove x > 0 & x < 1 |- [{x' = 1}] x > 0\n:rules\n");
    let rules = |position: &str| {
        let line = run.stdout.lines().rfind(|line| line.trim_start().starts_with(position));
        line.unwrap().split_whitespace().collect::<Vec<_>>()
    };
    assert!(rules("-1 ").contains(&"andL") && !rules("-1 ").contains(&"dI"));
    assert!(rules("1 ").contains(&"dI") && rules("1 ").contains(&"dC"));
    assert!(["andR", "loop", "auto", "hideR"].iter().all(|rule| !rules("1 ").contains(rule)));
}

#[test]
fn without_a_file_items_are_typed() {
    let run = repl("", "var x\npred p := y > 0\npred p := x^2 >= 0\ntheorem t: p\narith\n");
    assert_eq!(run.stderr.matches("error").count(), 1, "{}", run.stderr);
    assert!(run.stdout.ends_with("proved t\nproof\n  arith\nqed\n"), "{}", run.stdout);
    assert!(repl("a.dl", "").stdout.contains("  grows\n  other\n"));
    let missing = repl("a.dl grow", "");
    assert!(missing.code == Some(2) && missing.stderr.contains("did you mean `grows`"));
}

#[test]
fn a_byte_that_is_not_utf8_costs_no_work() {
    let run = repl("a.dl grows", b"loop(x > 0) // caf\xe9\r\naxiom\r\n\xe9\r\n");
    assert!(last_script(&run).contains("init: axiom"), "{}", run.stdout);
}
