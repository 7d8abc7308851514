//! `--oracle` and `--export-smt`, against stand-ins for each way that a solver can behave, and against Z3.

use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::time::Duration;

use dlproof::parser::parse_sequent;
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::project::{Project, Run, check, is_installed};

/// `hard` is true but far beyond `arith`, so it is left to the oracle.
const MODEL: &str = "var x
    theorem easy: x^2 >= 0
    theorem hard: \\exists y (sin(y^3) = 0 & y > x)  proof arith qed";

/// A project whose `bin/z3` and `bin/cvc5` are this shell script.
fn with_solver(script: &str) -> Project {
    let project = Project::new(&[("a.dl", MODEL)]);
    for solver in ["bin/z3", "bin/cvc5"] {
        project.write(solver, format!("#!/bin/sh\nPATH=/usr/bin:/bin\n{script}\n").as_bytes());
        std::fs::set_permissions(project.path().join(solver), PermissionsExt::from_mode(0o755))
            .unwrap();
    }
    project
}

fn command(project: &Project, options: &str) -> Command {
    let mut command = project.command(&format!("check a.dl --format json {options}"));
    command.env("PATH", project.path().join("bin"));
    command
}

#[test]
fn unsat_gives_trusted_and_only_where_the_kernel_has_no_proof() {
    for solver in ["z3", "cvc5"] {
        let run = Run::of(&mut command(
            &with_solver("cat > /dev/null; echo unsat"),
            &format!("--oracle {solver}"),
        ));
        assert_eq!(run.verdicts(), ["easy proved", "hard trusted"]);
        assert_eq!(run.code, Some(0));
    }
    assert_eq!(Run::of(&mut command(&with_solver("echo unsat"), "")).code, Some(1));
}

#[test]
fn a_theorem_that_rests_on_a_trusted_lemma_is_trusted() {
    let project = with_solver("cat > /dev/null; echo unsat");
    let user = "theorem user: \\exists y (sin(y^3) = 0 & y > 2*x)  proof apply(hard) qed";
    project.write("a.dl", format!("{MODEL}\n{user}").as_bytes());
    let run = Run::of(&mut command(&project, "--oracle z3 --only user"));
    assert_eq!(run.verdicts(), ["user trusted"]);
}

#[test]
fn every_other_answer_is_explained() {
    for (script, explanation) in [
        ("echo sat", "answers `sat`"),
        ("echo unknown", "answers `unknown`"),
        ("kill -KILL $$", "crashed"),
        ("echo unsat; exit 3", "crashed"),
        ("echo '(error \\\"line 1\\\")'; echo unsat", "no clean answer"),
        ("echo unsatisfiable", "no clean answer"),
        ("yes unsat", "no clean answer"),
        ("true", "ended without an answer"),
    ] {
        let run = Run::of(&mut command(&with_solver(script), "--oracle z3"));
        assert!(
            run.code == Some(1) && run.stdout.contains(explanation),
            "{script}: {}",
            run.stdout
        );
    }
    let without_solver = Run::of(&mut command(&Project::new(&[("a.dl", MODEL)]), "--oracle z3"));
    assert!(without_solver.stdout.contains("`z3` is not found"), "{}", without_solver.stdout);
}

#[test]
fn sat_calls_a_goal_false_only_if_the_solver_was_told_all_of_it() {
    let project = with_solver("cat > /dev/null; echo sat");
    for (other, verdict) in [
        ("x/2 > abs(x)", "it finds the goal false"),
        ("exp(x) < 0 & ln(x) > 0", "may assume anything of `exp`, `ln`"),
    ] {
        let hard = "\\exists y f(y^3) = f(y + x)";
        let text = format!("var x func f(x) theorem t: {hard} | {other} proof arith qed");
        project.write("a.dl", text.as_bytes());
        let output = Run::of(&mut command(&project, "--oracle z3")).stdout;
        assert!(output.contains(verdict), "{other}: {output}");
        assert_eq!(output.contains("finds the goal false"), verdict.contains("false"), "{output}");
    }
}

/// A solver that never answers, and whose own child holds the pipe `alive` open.
const STUBBORN: &str = "sleep 600 > alive & wait";

/// Runs the command while reading the pipe `alive`, which ends only when the solver's child has.
fn run_stubborn(options: &str, meanwhile: impl FnOnce(Pid)) -> std::process::Output {
    let project = with_solver(STUBBORN);
    assert!(Command::new("mkfifo").arg(project.path().join("alive")).status().unwrap().success());
    let child =
        command(&project, options).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (sender, events) = std::sync::mpsc::channel();
    let pipe = project.path().join("alive");
    std::thread::spawn(move || {
        let opened = std::fs::File::open(pipe).unwrap();
        sender.send(()).unwrap();
        std::io::read_to_string(opened).unwrap();
        sender.send(()).unwrap();
    });
    let patience = Duration::from_secs(90);
    events.recv_timeout(patience).expect("the solver starts");
    meanwhile(Pid::from_raw(child.id().cast_signed()));
    events.recv_timeout(patience).expect("the solver ends");
    child.wait_with_output().unwrap()
}

#[test]
fn a_solver_ends_at_the_time_limit() {
    let output = run_stubborn("--oracle z3 --timeout 5", |_| {});
    assert!(
        String::from_utf8(output.stdout).unwrap().contains("did not answer within the time limit")
    );
}

#[test]
fn ctrl_c_ends_the_command_and_its_solver() {
    let output =
        run_stubborn("--oracle z3 --timeout 600", |command| kill(command, Signal::SIGINT).unwrap());
    assert_eq!(output.status.code(), Some(130));
}

/// Z3's answer.
fn z3(problem: &str) -> String {
    let mut child = Command::new("z3")
        .args(["-in", "-T:120"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(problem.as_bytes()).unwrap();
    String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap().trim().to_owned()
}

#[test]
fn z3_reads_goals_as_we_mean_them() {
    assert!(dlproof::to_smt_lib(&parse_sequent("P |- \\forall x P").unwrap()).is_err());
    if !is_installed("z3") {
        return;
    }
    for (sequent, answer) in [
        ("0.1 + 0.2 = 0.3 & -1/3 < -0.333333333333333333333", "unsat"),
        ("x/y = x/y & (y != 0 -> x/y*y = x)", "unsat"),
        ("x/x = 1", "sat"),
        ("x/0 = 0", "sat"),
        ("0/x = 0", "sat"),
        ("x/0 = y/0", "sat"),
        ("x^0 = 1 & 2^21 = 2097152", "unsat"),
        ("x >= 0 |- sqrt(x)^2 = x & sqrt(x) >= 0", "unsat"),
        ("sqrt(x)^2 = x", "sat"),
        ("sqrt(x) >= 0", "sat"),
        ("min(b, a) <= max(abs(a), b) & abs(b - a) >= a - b & min(max(b, a), a) = a", "unsat"),
        ("let = and, θ = let |- θ = and", "unsat"),
        ("x = x()", "sat"),
        ("x = y, p(f(x)) |- p(f(y))", "unsat"),
        ("x > 0 |- \\forall x (x > 0)", "sat"),
        ("\\forall x \\exists y (y > x)", "unsat"),
        ("[a;] P |- [a;] P", "unsat"),
        ("x > 0 |- [x := 0;] x > 0", "sat"),
    ] {
        let problem = dlproof::to_smt_lib(&parse_sequent(sequent).unwrap()).unwrap();
        assert_eq!(z3(&problem), answer, "{sequent}");
    }
}

#[test]
fn z3_closes_a_goal_with_alternating_quantifiers() {
    let text = "var x, y theorem t: \\exists z \\forall w (w^4 + x*w^3 + y*w > z)";
    if is_installed("z3") {
        let run = check(text, "--format json --oracle z3 --timeout 300");
        assert_eq!(run.code, Some(0), "{}", run.stdout);
    }
}

#[test]
fn open_goals_are_exported_inside_the_folder() {
    let entry = |name: &str| format!("ArchiveEntry \"{name}\" Problem x^2 + 1 > x End. End.\n");
    let project = Project::new(&[(
        "a.dl",
        "var x theorem t: x > 1 -> x > 0 & x < 0 proof impliesR; andR qed",
    )]);
    project.run("check a.dl --export-smt out");
    let mut files: Vec<_> = std::fs::read_dir(project.path().join("out"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    files.sort();
    assert_eq!(files.len(), 2);
    if is_installed("z3") {
        let answers = files.iter().map(|file| z3(&std::fs::read_to_string(file).unwrap()));
        assert_eq!(answers.collect::<Vec<_>>(), ["unsat", "sat"]);
    }
    project.write(
        "b.kyx",
        ["../up", "__/up", "../up", "a\n(check-sat)"].map(entry).concat().as_bytes(),
    );
    project.run("check b.kyx --export-smt out/more --timeout 1e-9");
    assert_eq!(std::fs::read_dir(project.path().join("out/more")).unwrap().count(), 4);
}
