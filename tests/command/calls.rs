//! Paths, options and the exit status.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::project::{Project, Run, check};

const THREE: &str = "var x theorem one: x = x theorem two: x^2 >= 0 theorem three: x > 0";

#[test]
fn the_exit_status_tells_failure_from_trouble() {
    let project = Project::new(&[("a.dl", THREE), ("empty.dl", "var x"), ("notes.txt", "")]);
    project.write("zeros.dl", &[0; 100]);
    for (arguments, code, complaint) in [
        ("a.dl --only one", 0, ""),
        ("a.dl", 1, ""),
        ("empty.dl", 1, "there is no theorem"),
        ("a.dl --only thre", 1, "no theorem matches `thre`; did you mean `three`?"),
        ("missing.dl", 2, "cannot read `missing.dl`: the file is not found"),
        ("notes.txt", 2, "neither in `.dl` nor in `.kyx`"),
        ("zeros.dl", 2, "it is not text"),
        ("a.dl --timeout 0", 2, "positive number"),
        ("a.dl --timeout nan", 2, "positive number"),
        ("a.dl --only one --timeout 1e300", 0, ""),
        ("a.dl --jobs 0", 2, "write a whole number from 1"),
        ("a.dl --trace --format json", 2, "`--trace` works only with `--format text`"),
        ("a.dl --shard 3/2", 2, "write I/N"),
        ("", 2, "PATH"),
    ] {
        let run = project.run(&format!("check {arguments}"));
        assert_eq!(run.code, Some(code), "{arguments}");
        assert!(
            run.stderr.contains(complaint) && run.stderr.is_empty() == complaint.is_empty(),
            "{arguments}: {}",
            run.stderr
        );
    }
}

#[test]
fn a_file_in_place_of_a_subcommand_gets_advice() {
    let run = Project::new(&[]).run("a.dl");
    assert!(run.code == Some(2) && run.stderr.contains("'dlproof check a.dl'"), "{}", run.stderr);
}

#[test]
fn an_unreadable_file_does_not_stop_the_others() {
    let run = Project::new(&[("a.dl", THREE)]).run("check missing.dl a.dl --format json");
    assert_eq!((run.code, run.rows().len()), (Some(2), 3));
}

#[test]
fn folders_are_searched_in_order_and_each_file_counts_once() {
    let files = [
        ("m/b.dl", "theorem b: true"),
        ("m/a/z.kyx", "Problem true End."),
        ("m/.old/c.dl", "?"),
        ("m/c.txt", "?"),
    ];
    let run = Project::new(&files).run("check m ./m/b.dl --format json");
    assert_eq!(run.verdicts(), ["z proved", "b proved"]);
    assert_eq!(run.code, Some(0));
}

#[test]
fn only_takes_an_exact_name_before_a_glob() {
    let entry = |name: &str| format!("ArchiveEntry \"{name}\" Problem true End. End.\n");
    let project =
        Project::new(&[("a.kyx", &["x*y", "x+y", "dir/a[1]", "dir/a1"].map(entry).concat())]);
    let names =
        |only: &str| project.run(&format!("check a.kyx --format json --only {only}")).verdicts();
    assert_eq!(names("x*y"), ["x*y proved"]);
    assert_eq!(names("x?y"), ["x*y proved", "x+y proved"]);
    assert_eq!(names("dir/a[1]"), ["dir/a[1] proved"]);
    assert_eq!(names("*1 --only x+y"), ["x+y proved", "dir/a1 proved"]);
}

#[test]
fn shards_share_out_every_theorem_once() {
    assert_eq!(
        check(THREE, "--format json --shard 1/2").verdicts(),
        ["one proved", "three refuted"]
    );
    assert_eq!(check(THREE, "--format json --shard 2/2").verdicts(), ["two proved"]);
}

fn many_theorems(count: usize) -> String {
    (0..count).fold("var x\n".to_owned(), |text, n| {
        text + &format!("theorem t{n}: x > {n} -> x^{} > 0\n", 1 + n % 7)
    })
}

#[test]
fn results_come_in_file_order_with_any_number_of_jobs() {
    let expected: Vec<String> = (0..60).map(|n| format!("t{n} proved")).collect();
    for jobs in [1, 7] {
        assert_eq!(
            check(&many_theorems(60), &format!("--format json --jobs {jobs}")).verdicts(),
            expected
        );
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let project = Project::new(&[("a.dl", &many_theorems(5_000))]);
    let mut child = project
        .command("check a.dl --format json")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(1), &b""[..]));
}

#[cfg(unix)]
#[test]
fn an_interrupted_check_says_what_is_missing() {
    let text = format!(
        "{}theorem quick: true theorem slow: true proof endless qed",
        crate::project::endless_tactic()
    );
    let project = Project::new(&[("a.dl", &text)]);
    let mut command = project.command("check a.dl --format json --timeout 600 --report r.html");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    let process = nix::unistd::Pid::from_raw(child.id().cast_signed());
    nix::sys::signal::kill(process, nix::sys::signal::SIGINT).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    assert_eq!(output.stderr, b"error: interrupted after 1 of 2 theorems\n");
    let page = std::fs::read_to_string(project.path().join("r.html")).unwrap();
    assert!(page.contains("The check was interrupted"), "{page}");
}

#[test]
fn colour_comes_only_where_it_is_wanted() {
    let project = Project::new(&[("a.dl", THREE)]);
    let is_coloured = |variables: &[&str]| {
        Run::of(project.command("check a.dl").envs(variables.iter().map(|name| (name, "1"))))
            .stdout
            .contains('\x1b')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish"] {
        let run = Project::new(&[]).run(&format!("completions {shell}"));
        assert!(run.code == Some(0) && run.stdout.contains("shard"), "{shell}");
    }
}
