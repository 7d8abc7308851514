//! Large developments: proofs that are kept from call to call, goals in parallel, and progress.

use serde_json::Value;

use crate::project::{Project, Run, check, endless_tactic, timeless};

const LIBRARY: &str = "var x, y\n\
    theorem grows: x > 1 |- [{x := x^2;}*] x > 1\n\
    theorem uses: x > 1, y = 0 |- [{x := x^2;}*] x > 1 proof apply(grows) qed\n\
    theorem idle: x <= 1 |- [{ ?x > 1; x := 5; ++ x := x/2; }*] x <= 1\n\
    theorem wrong: x > 0 |- x > 1\n";

fn replayed(run: &Run) -> Vec<String> {
    let rows = run.rows().into_iter().filter(|row| row["replayed"] == true);
    rows.map(|row| row["name"].as_str().unwrap().to_owned()).collect()
}

fn saved(project: &Project, folder: &str) -> Vec<(std::path::PathBuf, String)> {
    let paths =
        std::fs::read_dir(project.path().join(folder)).unwrap().map(|at| at.unwrap().path());
    let mut files =
        Vec::from_iter(paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())));
    files.sort();
    files
}

#[test]
fn only_what_has_changed_is_searched_for_again() {
    let project = Project::new(&[("a.dl", LIBRARY)]);
    let run = || project.run("check a.dl --proofs kept --format json");
    let (first, second) = (run(), run());
    assert!(replayed(&first).is_empty() && first.rows()[2]["warnings"].is_array());
    assert_eq!(replayed(&second), ["grows", "uses", "idle"]);
    assert_eq!(second.timeless().replace(",\"replayed\":true", ""), first.timeless());
    assert_eq!((first.code, second.code), (Some(1), Some(1)));

    // A new statement is searched for, with a lemma that is replayed.
    project.write("a.dl", LIBRARY.replace("y = 0", "y = 1").as_bytes());
    let changed = run();
    assert_eq!(
        (replayed(&changed), changed.verdicts()),
        (vec!["grows".into(), "idle".into()], first.verdicts())
    );
    assert_eq!(project.run("replay a.dl --proofs kept --only uses").code, Some(0));

    project.write("a.dl", LIBRARY.replace("grows: x > 1", "grows: x > 0").as_bytes());
    assert_eq!(run().verdicts()[..2], ["grows refuted", "uses error"]);
    project.write("a.dl", LIBRARY.replace("apply(grows)", "apply(grows").as_bytes());
    assert_eq!(run().verdicts()[1], "uses error");
}

#[test]
fn a_saved_proof_that_does_not_hold_is_replaced_and_never_believed() {
    let project = Project::new(&[("a.dl", "var x\ntheorem a: x^2 >= 0\ntheorem b: x^4 + 1 > 0")]);
    let run = || project.run("check a.dl --proofs kept --format json");
    run();
    let before = saved(&project, "kept");
    std::fs::write(&before[0].0, &before[1].1).unwrap();
    std::fs::write(&before[1].0, &before[1].1[..before[1].1.len() / 2]).unwrap();
    let mended = run();
    assert_eq!((mended.code, replayed(&mended).len()), (Some(0), 0));
    assert_eq!(saved(&project, "kept"), before);
    assert_eq!(project.run("check a.dl --proofs kept --save-proofs other").code, Some(2));
}

#[test]
fn proofs_traces_and_failures_are_the_same_for_any_jobs() {
    let modes =
        Vec::from_iter((1..=6).map(|n| format!("?m = {n}; {{x' = {n}*y, y' = -x}}"))).join(" ++ ");
    let text = format!(
        "var x, y, m\ntheorem lemma: x^2 >= 0\n\
         theorem t: x = 0, y = 0 |- [{{{modes}}}*] x = 0\n\
         proof loop(x = 0 & y = 0) <(auto?, unfold; (print; auto), cut(x^2 >= 0) <(try(apply(lemma)); auto, auto)) qed\n\
         theorem u: x > 0 |- x > -1 & x^3 > 0 & x > 1 & x > 2 proof repeat(andR); arith qed"
    );
    let project = Project::new(&[("a.dl", &text)]);
    let results = |jobs: usize| {
        let folder = format!("by{jobs}");
        let call = |name| {
            project
                .run(&format!("check a.dl --only {name} -j {jobs} --trace --save-proofs {folder}"))
        };
        let output = timeless(&(call("t").stdout + &call("u").stdout));
        (output, Vec::from_iter(saved(&project, &folder).into_iter().map(|file| file.1)))
    };
    let alone = results(1);
    assert!(
        alone.0.contains("proved  t") && alone.0.contains("refuted  u") && alone.1.len() == 1,
        "{}",
        alone.0
    );
    assert_eq!(results(2), alone);
    assert_eq!(results(8), alone);
}

#[test]
fn a_long_proof_tells_how_far_it_has_got() {
    let script = "andR <(arith, endless; arith)";
    let text =
        format!("var x\n{}theorem t: x^2 >= 0 & x^4 >= 0 proof {script} qed", endless_tactic());
    let run = check(&text, "--timeout 1.8 --progress --format json");
    assert_eq!(run.rows()[0]["status"], Value::from("timeout"));
    assert!(run.stderr.starts_with("t: 1 of 2 goals closed after "), "{}", run.stderr);
}
