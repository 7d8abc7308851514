//! `dlproof convert`

use crate::plans::{CLIENT, LEMMA};
use crate::project::Project;

/// Converts `a.kyx`, sees that the verdicts stay the same, and gives the text.
#[track_caller]
fn converted(files: &[(&str, &str)]) -> String {
    let project = Project::new(files);
    let run = project.run("convert a.kyx");
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""), "{}", run.stdout);
    project.write("a.dl", run.stdout.as_bytes());
    let statuses = |file: &str| {
        let rows = project.run(&format!("check {file} --format json")).rows();
        Vec::from_iter(rows.iter().map(|row| row["status"].to_string()))
    };
    assert_eq!(statuses("a.dl"), statuses("a.kyx"), "{}", run.stdout);
    run.stdout
}

const TANK: &str = r#"/* Models of a tank. */
SharedDefinitions
  Real top; /* the rim */
  Bool safe(Real l) <-> l <= limit() /* not above it */ & l >= 0;
  Real limit() = top - 1;
End.

Theorem "Tanks/Filling stops"
  Description "The valve closes in time."
  Definitions
    /* One round. */
    HP round ::= {
      f := *; ?f >= 0;   /* any inflow */
      {l' = f & l <= limit}
    };
  End.
  ProgramVariables Real l; /* level */ Real f, t; End.
  Problem safe(l) -> [{round;}*@invariant(safe(l))] l < top End.
  Tactic "t" implyR(1); /* this goes with its script */ auto End.
End.

Theorem "Tanks/Filling stops"
  Definitions Real f; HP round ::= {l := l + f;}; End.
  ProgramVariables Real l; /* litres */ End.
  Problem safe(l) & f > 0 -> [round;] safe(l) End.
End.
/* The end. */
"#;

#[test]
fn definitions_and_comments_stay_and_clashing_names_are_numbered() {
    insta::assert_snapshot!(converted(&[("a.kyx", TANK)]));
}

#[test]
fn a_script_is_kept_only_as_far_as_it_is_needed() {
    let text = converted(&[("a.kyx", &(LEMMA.to_owned() + CLIENT))]);
    assert!(text.contains("forallL(f(f(41)))") && text.matches("far_away").count() == 2, "{text}");
    assert!(!text.contains("polish") && !text.contains(" at "), "{text}");
}

#[test]
fn the_lemma_of_another_archive_is_proved_in_place() {
    let text = converted(&[("a.kyx", CLIENT), ("b.kyx", LEMMA)]);
    assert!(text.contains("forallL(f(f(41)))") && text.matches("theorem").count() == 1, "{text}");
}

#[test]
fn users_text_stays_text() {
    let archive = "ArchiveEntry \"qed\ntheorem smuggled: true */ \u{1b}[2J\"
  Description \"ends */ here\u{2028}theorem other: true\"
  Definitions Real proof = 2.; Real func(Real var) = var*proof; End. // closes */ early
  ProgramVariables Real theorem, theorem_, e; End.
  Problem theorem>0|-theorem>=0 -> [e:=func(theorem); {e'=theorem_^2}] e>=2*theorem End.
End.
ArchiveEntry \"1\" Definitions import kyx.math.e; End. Problem e > 2 End. End.";
    let text = converted(&[("a.kyx", archive)]);
    assert_eq!(text.lines().filter(|line| line.starts_with("theorem")).count(), 2, "{text}");
    assert!(
        text.contains("func func2(var_) := var_*proof2") && text.contains("// closes */ early"),
        "{text}"
    );
    assert!(!text.contains(['\u{1b}', '\u{2028}']));
}

#[test]
fn what_would_mean_something_else_is_written_out() {
    let lexical = r#"ArchiveEntry "lexical" Definitions Real f() = x; Real g(Real x) = f(); End.
        ProgramVariables Real x; End. Problem g(1) = 1 End. End."#;
    assert!(converted(&[("a.kyx", lexical)]).contains("x = 1"));
    let old = r#"ArchiveEntry "old". Functions. R h(R) = (. + 1). R abs(R). End.
        ProgramVariables. R x. End. Problem. abs(h(x)) >= 0 End. End."#;
    assert!(converted(&[("a.kyx", old)]).contains("func h(u1) := (u1 + 1)"));
    converted(&[(
        "a.kyx",
        r#"ArchiveEntry "bare" Problem P & f(x) > 0 -> [{y:=1;} -- {y:=2;}] P | [a;] true End. End."#,
    )]);
}

#[test]
fn an_entry_that_cannot_be_read_is_named_and_kept_as_a_comment() {
    let archive = "ArchiveEntry \"bad\" Problem x > End. End.\nArchiveEntry \"good\" Problem x^2 >= 0 End. End.";
    let project = Project::new(&[("a.kyx", archive)]);
    let run = project.run("convert a.kyx -o a.dl");
    assert_eq!((run.code, run.stdout.as_str()), (Some(1), ""));
    assert!(run.stderr.contains("`bad` is left out"), "{}", run.stderr);
    assert_eq!(project.run("check a.dl --format json").verdicts(), ["good proved"]);
    assert!(
        std::fs::read_to_string(project.path().join("a.dl")).unwrap().contains("Problem x > End.")
    );
}

#[test]
fn no_file_is_overwritten_and_only_archives_are_taken() {
    let project = Project::new(&[("a.kyx", LEMMA), ("a.dl", "mine"), ("empty.kyx", "")]);
    for (call, cause) in [
        ("a.kyx -o a.dl", "exists already"),
        ("a.kyx -o b.kyx", "does not end in `.dl`"),
        ("a.kyx -o none/b.dl", "folder is not found"),
        ("a.dl", "only a `.kyx` archive"),
        ("b.kyx", "not found"),
        ("empty.kyx", "no entry"),
    ] {
        let run = project.run(&format!("convert {call}"));
        assert!(run.code == Some(2) && run.stderr.contains(cause), "{call}: {}", run.stderr);
    }
    assert_eq!(std::fs::read_to_string(project.path().join("a.dl")).unwrap(), "mine");
}
