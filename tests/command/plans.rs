//! Archives whose scripts are followed as plans.

use crate::project::Project;

/// No search finds this witness, or the order in which the hypothesis has to be used.
pub const LEMMA: &str = r#"Lemma "far away"
Definitions Real f(Real x); Bool p(Real x); End.
ProgramVariables Real x, y; End.
Problem \forall y [{x' = f(x)}] p(7*y + 3) -> [{x' = f(x)}] p(7*f(f(41)) + 3) End.
Tactic "by an instance" implyR(1); polish(1); allL("f(f(41))", -1); id End.
End.
"#;

pub const CLIENT: &str = r#"Theorem "client"
Definitions Real f(Real x); Bool p(Real x); End.
ProgramVariables Real x, y; End.
Problem x > 0 & \forall y [{x' = f(x)}] p(7*y + 3) -> [{x' = f(x)}] p(7*f(f(41)) + 3) End.
Tactic "by the lemma" implyR(1); useLemma("far away", "prop") End.
End.
"#;

#[test]
fn a_script_proves_what_annotations_alone_do_not_and_skipped_steps_are_named() {
    let project = Project::new(&[("a.kyx", LEMMA)]);
    let rows = project.run("check a.kyx --format json").rows();
    assert_eq!(rows[0]["status"], "proved");
    assert!(rows[0]["remarks"].to_string().contains("`polish` is skipped"), "{rows:?}");
    let unaided = project.run("check a.kyx --format json --hints annotations");
    assert_eq!(unaided.verdicts(), ["far away open"]);
}

#[test]
fn a_lemma_may_stand_before_after_or_in_another_archive_of_the_folder() {
    let (before, after) = (LEMMA.to_owned() + CLIENT, CLIENT.to_owned() + LEMMA);
    for files in
        [&[("a.kyx", &*before)][..], &[("a.kyx", &after)], &[("a.kyx", CLIENT), ("b.kyx", LEMMA)]]
    {
        let run = Project::new(files).run("check a.kyx --format json --only client");
        assert_eq!(run.verdicts(), ["client proved"]);
    }
}

#[test]
fn a_lemma_that_is_missing_or_rests_on_its_client_is_not_used() {
    let circle = CLIENT.to_owned()
        + &CLIENT
            .replace("\"client\"", "\"it\"")
            .replace("far away", "client")
            .replace("\"it\"", "\"far away\"");
    for text in [CLIENT, &circle] {
        let rows =
            Project::new(&[("a.kyx", text)]).run("check a.kyx --format json --jobs 2").rows();
        assert!(rows.iter().all(|row| row["status"] == "open"), "{rows:?}");
        assert!(rows[0]["remarks"].to_string().contains("its lemma is not found, or not proved"));
    }
}
