//! `check --save-proofs` and `replay`.

mod every_step;
mod format;
mod powers;
mod small_checker;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::pages::in_repository;
use crate::project::{Project, Run};

const CAR: &str = "var x, v
const b
pred safe := x <= 10
theorem stops: b > 0, v = 0, safe |- [{x' = -v^2, v' = -b}] safe
theorem square: x^2 - 2*x + 1 >= 0
";

fn fixtures() -> PathBuf {
    in_repository("tests/fixtures/saved_proofs/v1")
}

fn saved(files: &[(&str, &str)]) -> Project {
    let project = Project::new(files);
    let run = project.run("check . --save-proofs proofs");
    assert_eq!(run.code, Some(0), "{}{}", run.stdout, run.stderr);
    project
}

fn replay(project: &Project) -> Run {
    project.run("replay . --proofs proofs --format json")
}

fn contents(folder: &Path) -> BTreeMap<String, String> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    entries
        .map(|entry| {
            (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap())
        })
        .collect()
}

/// The path and the text of the saved proof of a theorem.
fn proof_of(project: &Project, theorem: &str) -> (String, String) {
    let mut files = contents(&project.path().join("proofs")).into_iter();
    let (name, text) = files.find(|(name, _)| name.contains(&format!("-{theorem}-"))).unwrap();
    (format!("proofs/{name}"), text)
}

/// Checks that `stops` fails with a message that ends like this, and that `square` still replays.
#[track_caller]
fn only_the_first_fails(project: &Project, ending: &str) {
    let run = replay(project);
    assert_eq!(run.verdicts(), ["stops error", "square proved"]);
    let message = run.rows()[0]["message"].as_str().unwrap().to_owned();
    assert!(message.ends_with(ending), "{message}");
    assert_eq!(run.code, Some(1));
}

#[test]
fn proofs_that_earlier_releases_saved_still_replay() {
    let run = Run::of(
        Project::new(&[]).command("replay . --proofs proofs --format json").current_dir(fixtures()),
    );
    assert_eq!(run.code, Some(0), "{}{}", run.stdout, run.stderr);
    assert_eq!(run.rows().len(), contents(&fixtures().join("proofs")).len());
}

#[test]
fn files_of_earlier_releases_are_still_proved() {
    let run = Run::of(
        Project::new(&[]).command("check abbreviations.dl archive.kyx").current_dir(fixtures()),
    );
    assert_eq!(run.code, Some(0), "{}{}", run.stdout, run.stderr);
}

#[test]
fn a_replay_runs_no_script() {
    let project = saved(&[("car.dl", CAR)]);
    project.write("car.dl", format!("{CAR} proof fail qed").as_bytes());
    assert_eq!(project.run("check . --format json").verdicts(), ["stops proved", "square error"]);
    let run = replay(&project);
    assert_eq!(
        (run.verdicts(), run.code),
        (vec!["stops proved".to_owned(), "square proved".to_owned()], Some(0))
    );
}

#[test]
fn files_are_the_same_from_run_to_run_and_from_anywhere() {
    let project = saved(&[("models/car.dl", CAR)]);
    let elsewhere = Project::new(&[("car.dl", &format!("// A comment.\r\n{CAR}"))]);
    assert_eq!(elsewhere.run("check car.dl --jobs 1 --save-proofs deep/er").code, Some(0));
    let files = contents(&project.path().join("proofs"));
    assert_eq!(files.len(), 2);
    assert_eq!(files, contents(&elsewhere.path().join("deep/er")));
}

#[test]
fn a_changed_model_fails() {
    let project = saved(&[("car.dl", CAR)]);
    project.write("car.dl", CAR.replace("x <= 10", "x <= 11").as_bytes());
    only_the_first_fails(&project, "the statement has changed since its proof was saved");
}

#[test]
fn a_changed_lemma_fails() {
    let user = "import \"facts.dl\"  theorem stops: y^2 >= 0 proof apply(facts.fact) qed  theorem square: true";
    let project = saved(&[("a.dl", user), ("facts.dl", "var y  theorem fact: y^2 >= 0")]);
    let replay_the_user = || project.run("replay a.dl --proofs proofs --format json");
    assert_eq!(replay_the_user().code, Some(0));
    for changed in ["var y  theorem fact: y^2 > 0", "var y"] {
        project.write("facts.dl", changed.as_bytes());
        let run = replay_the_user();
        assert_eq!(run.verdicts(), ["stops error", "square proved"]);
        assert_eq!(
            run.rows()[0]["message"],
            "the lemma `facts.fact` has changed since the proof was saved"
        );
    }
}

#[test]
fn copies_of_a_file_may_use_different_lemmas() {
    let copy = |lemma| {
        format!("var y  theorem {lemma}: y^2 >= 0  theorem t: y^2 >= 0 proof apply({lemma}) qed")
    };
    let project = saved(&[("old/a.dl", &copy("one")), ("new/a.dl", &copy("two"))]);
    assert_eq!(replay(&project).verdicts(), ["two proved", "t proved", "one proved", "t proved"]);
}

#[test]
fn a_file_name_is_not_believed() {
    let project = saved(&[("car.dl", CAR)]);
    project.write(&proof_of(&project, "stops").0, proof_of(&project, "square").1.as_bytes());
    only_the_first_fails(&project, "it was saved for another statement");
}

#[test]
fn a_damaged_file_fails() {
    let project = saved(&[("car.dl", CAR)]);
    let (path, text) = proof_of(&project, "stops");
    let (steps, qed) = text.rsplit_once("qed ").unwrap();
    let statement = qed.split(' ').next().unwrap();
    let other_ending = format!("{steps}identity 9 0\nqed {statement} #{}\n", text.lines().count());
    for (damaged, ending) in [
        (text[..text.len() / 2].to_owned(), "it is cut short"),
        (String::new(), "it is cut short"),
        (other_ending, "the kernel refuses it: there is no formula at that position"),
        (
            text.replacen("proof 1", "proof 2", 1),
            "it has format version 2, and this release reads up to 1",
        ),
        ("\u{0}\u{1b}[2J".to_owned(), "it does not start as a saved proof does"),
    ] {
        project.write(&path, damaged.as_bytes());
        only_the_first_fails(&project, ending);
    }
    fs::remove_file(project.path().join(&path)).unwrap();
    only_the_first_fails(&project, "there is no saved proof in `proofs`");
    fs::create_dir(project.path().join(&path)).unwrap();
    only_the_first_fails(&project, "it is not a regular file");
}

#[test]
fn only_what_is_proved_is_saved() {
    let project = Project::new(&[("a.dl", "var x  theorem wrong: x > 0  theorem right: x = x")]);
    assert_eq!(project.run("check . --save-proofs proofs").code, Some(1));
    assert_eq!(replay(&project).verdicts(), ["wrong error", "right proved"]);
}

#[test]
fn names_neither_leave_the_folder_nor_collide() {
    let long = "n".repeat(400);
    let names =
        ["../../out", "/etc/out", "a/b", "a:b", "A:B", "..", "nul", &long, &format!("{long}2")];
    let entry = |name: &str, bound: usize| {
        format!("ArchiveEntry \"{name}\" Problem {bound} >= 0 End. End.\n")
    };
    let archive: String = names.iter().map(|name| entry(name, 0)).chain([entry("..", 1)]).collect();
    let project = saved(&[("one/a.kyx", &archive), ("two/a.kyx", &entry("..", 2))]);
    assert_eq!(contents(&project.path().join("proofs")).len(), names.len() + 2);
    assert_eq!(fs::read_dir(project.path()).unwrap().count(), 3);
    let run = replay(&project);
    assert_eq!((run.rows().len(), run.code), (names.len() + 2, Some(0)));
}

#[test]
fn a_folder_that_cannot_be_used_is_trouble() {
    let project = saved(&[("car.dl", CAR)]);
    for (call, complaint) in [
        ("replay . --proofs missing", "cannot read the folder `missing`"),
        ("check . --save-proofs car.dl", "cannot make the folder `car.dl`"),
    ] {
        let run = project.run(call);
        assert!(run.code == Some(2) && run.stderr.contains(complaint), "{}", run.stderr);
    }
    let blocked = project.path().join(proof_of(&project, "stops").0);
    fs::remove_file(&blocked).and_then(|()| fs::create_dir(&blocked)).unwrap();
    let run = project.run("check . --save-proofs proofs --format json");
    assert!(
        run.code == Some(2) && run.stderr.contains("the proof of `stops` is not saved"),
        "{}",
        run.stderr
    );
    assert_eq!(run.verdicts(), ["stops proved", "square proved"]);
    assert_eq!(fs::read_dir(project.path().join("proofs")).unwrap().count(), 2);
}

#[test]
fn a_proof_that_would_fill_the_memory_is_cut_off() {
    let project = saved(&[("a.dl", "theorem t: true")]);
    // Each step makes a new copy of a sequent of a million formulas.
    let mut text = "dlproof-proof 1\ntrue\nsequent / #2\ndecompose R0\n".to_owned();
    text.extend((4..2_000).map(|line| format!("cut #2 from #{line} #{line}\n")));
    text += &format!("select /{} from #2000\nqed #3 #2001\n", " 0".repeat(1_000_000));
    project.write(&proof_of(&project, "t").0, text.as_bytes());
    let run = project.run("replay . --proofs proofs --format json --timeout 600");
    assert!(run.stdout.contains("it needs more than 1024 MiB of memory"), "{}", run.stdout);
}
