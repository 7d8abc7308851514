//! Imports.

use std::sync::Arc;

use dlproof::{Cancel, Options, Session, Status};

use crate::project::{Project, check};

#[test]
fn imports_start_from_the_importing_file_and_bring_names_and_tactics() {
    let files = [
        ("lib/units.dl", "var x const b"),
        ("lib/car.dl", "import \"units.dl\" func stop(w) := w^2/(2*b) tactic easy := flatten theorem unseen: false"),
        ("models/a.dl", "import \"../lib/car.dl\" import \"../lib/units.dl\" import std.tactics
            theorem plain: stop(x) > 0 -> x^2/(2*b) > 0 proof easy qed
            theorem qualified: car.stop(units.x) > 0 -> stop(x) > 0 proof std.tactics.finish(car.easy) qed"),
    ];
    let run = Project::new(&files).run("check models/a.dl --format json");
    assert_eq!(run.verdicts(), ["plain proved", "qualified proved"]);
    assert_eq!(run.code, Some(0));
}

#[test]
fn a_clash_is_an_error_only_where_the_name_is_used() {
    let files = [
        ("one.dl", "var x const k := 1 const j := 1 tactic go := skip"),
        ("two.dl", "var x const k := 2 const j := 2 tactic go := auto"),
        (
            "a.dl",
            "import \"one.dl\" import \"two.dl\" const j := 3
            theorem name: k > 0
            theorem call: true proof go qed
            theorem qualified: x + one.k < x + two.k proof two.go qed
            theorem own: j = 3",
        ),
    ];
    let run = Project::new(&files).run("check a.dl --format json");
    assert_eq!(run.verdicts(), ["name error", "call error", "qualified proved", "own proved"]);
    assert_eq!(
        run.rows()[0]["message"],
        "`k` is ambiguous: it is declared at one.dl:1:13 and at two.dl:1:13"
    );
}

#[test]
fn a_failed_import_says_why() {
    for (import, why) in [
        ("\"gone.dl\"", "cannot import `gone.dl`: the file is not found"),
        ("\"a.dl\"", "the imports form a cycle: a.dl -> a.dl"),
        ("\"b.dl\"", "the imports form a cycle: a.dl -> b.dl -> a.dl"),
        ("\"c.kyx\"", "only a file whose name ends in `.dl`"),
        ("std.tactic", "there is no module `std.tactic`"),
    ] {
        let text = format!("import {import} theorem t: true");
        let files = [("a.dl", text.as_str()), ("b.dl", "import \"./a.dl\""), ("c.kyx", "")];
        let run = Project::new(&files).run("check a.dl --format json");
        assert_eq!(run.verdicts(), ["t error"]);
        assert!(run.rows()[0]["message"].as_str().unwrap().contains(why), "{}", run.stdout);
    }
}

#[test]
fn a_session_reads_each_file_once_and_keeps_only_lemmas() {
    let user = "import \"a.dl\" theorem u: true proof apply(a.t) qed";
    let project = Project::new(&[("a.dl", "theorem t: true"), ("b.dl", user)]);
    let mut session = Session::new(Options::default());
    let [one, other] = ["a.dl", "./a.dl"]
        .map(|name| session.load(project.path().join(name)).unwrap().theorems().remove(0));
    let cancelled = Cancel::new();
    cancelled.cancel();
    assert_eq!(one.check(&cancelled).status, Status::Timeout);
    let outcome = one.check(&Cancel::new());
    assert_eq!(outcome.status, Status::Proved);
    assert!(one == other && !Arc::ptr_eq(&outcome, &other.check(&Cancel::new())));

    let user = session.load(project.path().join("b.dl")).unwrap();
    assert_eq!(user.theorem("a.t").as_ref(), Some(&one));
    assert!(Arc::ptr_eq(&one.check(&Cancel::new()), &other.check(&Cancel::new())));
    assert!(user.theorem("u").unwrap().check(&Cancel::new()).theorem.is_some());
}

#[test]
fn what_an_import_cannot_read_hides_built_in_and_imported_names() {
    let files = [
        ("base.dl", "const m := 1 const k := 1"),
        ("slip.dl", "import \"base.dl\"\nconts e := 0.5, m := -1"),
        (
            "a.dl",
            "import \"slip.dl\" import \"base.dl\"
            theorem built_in: e > 1
            theorem imported: m > 0
            theorem qualified: slip.m > 0
            theorem others: k > 0 & math.e > 1 & base.m > 0",
        ),
    ];
    let run = Project::new(&files).run("check a.dl --format json");
    assert_eq!(
        run.verdicts(),
        ["built_in error", "imported error", "qualified error", "others proved"]
    );
}

#[test]
fn a_definition_cannot_keep_a_meaning_that_its_file_then_hides() {
    for (text, verdict) in [
        ("func f := e import \"lib.dl\"", "t error"),
        ("import \"lib.dl\" func f := m const m := 0", "t error"),
        ("import \"late.dl\"", "t error"),
        ("import \"lib.dl\" func f := lib.m const m := 0", "t proved"),
        ("import \"lib.dl\" func f := twice const m := 0", "t proved"),
        ("import \"lib.dl\" func f := m + x^2 var x", "t proved"),
    ] {
        let text = format!("{text} theorem t: f > 1");
        let files = [
            ("lib.dl", "var x const e := 0.5, m := 2, twice := 2*m"),
            ("late.dl", "func f := e const e := 0.5"),
            ("a.dl", &text),
        ];
        let run = Project::new(&files).run("check a.dl --format json");
        assert_eq!(run.verdicts(), [verdict], "{text}");
    }
}

#[test]
fn a_quantifier_cannot_seem_to_bind_an_imported_constant() {
    let user = "import \"lib.dl\" var b theorem t: pos -> \\forall b pos";
    let files = [("lib.dl", "const b pred pos := b > 0"), ("a.dl", user)];
    assert_eq!(Project::new(&files).run("check a.dl --format json").verdicts(), ["t error"]);
}

#[test]
fn a_malformed_import_fails_the_call_that_names_one_theorem() {
    for import in ["import", "import \"b.dl", "import \"b.dl\" as c", "imprt \"b.dl\"", "\"b.dl\""]
    {
        for text in [
            format!("{import}\ntheorem t: true"),
            format!("theorem t: true proof auto qed\n{import}"),
        ] {
            let project = Project::new(&[("a.dl", &text), ("b.dl", "")]);
            assert_eq!(project.run("check a.dl --only t").code, Some(1), "{text}");
        }
    }
}

#[cfg(unix)]
#[test]
fn a_linked_module_imports_from_its_real_folder_whichever_path_comes_first() {
    let project = Project::new(&[
        ("lib/car.dl", "import \"units.dl\""),
        ("lib/units.dl", "const m := -1"),
        ("units.dl", "const m := 1"),
        ("linked.dl", "import \"car.dl\" theorem linked: m < 0"),
        ("direct.dl", "import \"lib/car.dl\" theorem direct: m < 0"),
    ]);
    std::os::unix::fs::symlink("lib/car.dl", project.path().join("car.dl")).unwrap();
    for files in ["linked.dl direct.dl", "direct.dl linked.dl"] {
        assert_eq!(project.run(&format!("check {files}")).code, Some(0), "{files}");
    }
}

#[test]
fn a_malformed_annotation_is_an_error_only_where_hints_are_wanted() {
    for hint in ["@invariant(y > 0)", "@invariant(x >)", "@invarant(x > 0)"] {
        let text = format!("var x theorem t: x > 0 -> [{{x := x + 1;}}*{hint}] x > 0");
        assert_eq!(check(&text, "--format json").verdicts(), ["t error"]);
        assert_eq!(check(&text, "--format json --hints none").verdicts(), ["t proved"]);
    }
    let unclosed = "var x theorem t: [{x := 1;}*@invariant(x > 0] (false)] true";
    assert_eq!(check(unclosed, "--format json --hints none").verdicts(), ["t error"]);
}
