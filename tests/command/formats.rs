//! JSON and JUnit, and names that stay text in every format.

use insta::assert_snapshot;
use serde_json::json;

use crate::project::{Project, Run, check};

const MIXED: &str = "var x\ntheorem good: x = x\ntheorem left: x < 1 -> x < 1 proof impliesR qed\ntheorem bad: y > 0\n";

#[test]
fn json_rows_carry_the_findings() {
    let mut rows = check(MIXED, "--format json").rows();
    for row in &mut rows {
        assert!(row.as_object_mut().unwrap().remove("ms").unwrap().as_f64().unwrap() > 0.0);
    }
    assert_eq!(rows[0], json!({"file": "a.dl", "name": "good", "status": "proved", "line": 2}));
    assert_eq!(
        rows[1]["goals"],
        json!([{"sequent": "x < 1 |- x < 1", "label": null, "reason": null}])
    );
    assert_eq!(rows[1]["goal_count"], 1);
    assert_eq!(rows[2]["message"], "`y` is not declared");
    assert_eq!(
        (&rows[2]["diagnostic"]["line"], &rows[2]["diagnostic"]["column"]),
        (&json!(4), &json!(14))
    );
}

#[test]
fn a_refutation_shows_its_state() {
    let rows = check("var x theorem t: x != 7", "--format json").rows();
    assert_eq!(rows[0]["status"], "refuted");
    assert!(rows[0]["counterexample"].as_str().unwrap().contains("x = 7"), "{}", rows[0]);
}

#[test]
fn junit_fails_for_trouble_outside_the_theorems() {
    for (arguments, cause) in
        [("<lost>.dl", "cannot read `&lt;lost&gt;.dl`"), ("--only u", "no theorem matches `u`")]
    {
        let xml = check("theorem t: true", &format!("{arguments} --format junit")).stdout;
        assert!(
            xml.contains("errors=\"1\"")
                && xml.contains(&format!("<error type=\"error\" message=\"{cause}")),
            "{xml}"
        );
    }
}

#[test]
fn junit() {
    let xml = check(MIXED, "--format junit").stdout;
    let mut pieces = xml.split(" time=\"");
    let start = pieces.next().unwrap().to_owned();
    assert_snapshot!(pieces.fold(start, |text, piece| text + piece.split_once('"').unwrap().1));
}

#[test]
fn strict_junit_has_no_places_and_times_of_three_decimals() {
    let xml = check(MIXED, "--format junit-strict").stdout;
    assert!(!xml.contains(" file=") && !xml.contains(" line="), "{xml}");
    let times = xml.split(" time=\"").skip(1).map(|rest| rest.split_once('"').unwrap().0);
    let decimals: Vec<usize> = times.map(|time| time.split_once('.').unwrap().1.len()).collect();
    assert_eq!(decimals, [3; 5]);
}

#[test]
fn long_formulas_are_laid_out_to_the_width() {
    let text = "var position, speed, thrust, t const limit, brake, period
        theorem t: brake > 0 & period > 0 & (speed >= 0 | position + speed^2/(2*brake) <= limit) & t = 0
        |- [{{?position + speed^2/(2*brake) + (1/brake + 1)*(period^2/2 + period*speed) <= limit; thrust := 1;
          ++ thrust := -brake;} t := 0; {position' = speed, speed' = thrust, t' = 1 & speed >= 0 & t <= period}}*]
          (position <= limit & speed >= 0) proof done qed";
    let project = Project::new(&[("a.dl", text)]);
    let goal = |columns: usize| {
        let run = Run::of(project.command("check a.dl").env("COLUMNS", columns.to_string()));
        let goal = run.timeless().split_once("goal:\n").unwrap().1.to_owned();
        assert!(goal.lines().all(|line| line.len() <= columns), "{goal}");
        goal
    };
    assert_eq!(
        Vec::from_iter(goal(60).split_whitespace()),
        Vec::from_iter(goal(999).split_whitespace())
    );
    assert_eq!(goal(999).lines().count(), 5);
    assert_snapshot!(goal(100) + &goal(60));
}

#[test]
fn a_long_run_of_quantifiers_leaves_room_for_its_body() {
    let binders: String = (1..=12).map(|n| format!("\\forall x{n} ")).collect();
    let body = Vec::from_iter((1..=12).map(|n| format!("x{n}^2 + x{n} >= -1"))).join(" & ");
    let run = check(&format!("theorem t: {binders}({body})\r\nproof done qed\r\n"), "");
    assert_snapshot!(run.timeless());
}

#[test]
fn names_stay_text() {
    let name = "<b a='1'>&]]>\x1b[2J\u{9b}\u{1}\n\u{202e}";
    let project = Project::new(&[(
        "a.kyx",
        &format!("ArchiveEntry \"{name}\"\nProblem\nx > /* \x1b[2J */\nEnd. End."),
    )]);
    let run = |format: &str| {
        Run::of(
            project.command(&format!("check a.kyx --format {format}")).env("CLICOLOR_FORCE", "1"),
        )
    };
    assert_eq!(run("json").rows()[0]["name"], name);
    assert!(
        run("junit")
            .stdout
            .contains(r#"name="&lt;b a='1'&gt;&amp;]]&gt;\u{1b}[2J\u{9b}\u{1}&#10;\u{202e}""#)
    );
    for format in ["text", "json", "junit"] {
        let output = run(format).stdout;
        assert!(
            !output.contains("\x1b[2J") && !output.contains(['\u{9b}', '\u{1}', '\u{202e}']),
            "{output}"
        );
    }
}
