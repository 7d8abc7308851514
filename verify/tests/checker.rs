//! The command, on proofs that are written out here.

use std::fs;
use std::path::Path;
use std::process::Command;

struct Run {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

/// Runs the command on files `0`, `1` and so on with these texts, and on `others`.
fn run(test: &str, texts: &[&str], others: &[&str]) -> Run {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(test);
    fs::create_dir_all(&folder).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_dlproof-verify"));
    for (number, text) in texts.iter().enumerate() {
        fs::write(folder.join(number.to_string()), text).unwrap();
        command.arg(number.to_string());
    }
    let output = command.args(others).current_dir(folder).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// A proof of `F |- true`, where `F` is the last of these lines, which `;` separates. The first is line 2.
fn assuming(lines: &str) -> String {
    let last = lines.split("; ").count() + 1;
    let (lines, truth) = (lines.replace("; ", "\n"), last + 1);
    let ending =
        format!("true\nsequent #{last} / #{truth}\ndecompose R0\nqed #{} #{}", last + 2, last + 3);
    format!("dlproof-proof 1\n{lines}\n{ending}\n")
}

#[track_caller]
fn prints(test: &str, table: &[(&str, &str)]) {
    for (lines, printed) in table {
        let run = run(test, &[&assuming(lines)], &[]);
        assert_eq!(
            run.stdout,
            format!("\"0\" proves\n  {printed}\n|-\n  true\n"),
            "{}",
            run.stderr
        );
        assert_eq!(run.code, Some(0));
    }
}

#[test]
fn every_operator_is_printed_in_brackets() {
    let start =
        r#"name "x"; name "y"; var #2; var #3; gt #4 #5; any #2; test #6; bindings #2 #5 #3 #4"#;
    let terms = [
        ("number -3/4", "(-3/4)"),
        ("number 12", "12"),
        ("neg #4", "(-x)"),
        ("atan #4", "atan(x)"),
        ("add #4 #5", "(x + y)"),
        ("sub #4 #5", "(x - y)"),
        ("mul #4 #5", "(x * y)"),
        ("div #4 #5", "(x / y)"),
        ("min #4 #5", "min(x, y)"),
        ("pow #4 #5", "pow(x, y)"),
        ("power #4 3", "(x^3)"),
        ("apply #2", "x()"),
        ("apply #2 #4 #5", "x(x, y)"),
    ];
    let formulas = [
        ("false", "false"),
        ("eq #4 #5", "(x = y)"),
        ("ne #4 #5", "(x != y)"),
        ("lt #4 #5", "(x < y)"),
        ("le #4 #5", "(x <= y)"),
        ("ge #4 #5", "(x >= y)"),
        ("predicate #2 #5", "x(y)"),
        ("property #2", "x"),
        ("symbol #2 / #3; property #10", "x(without y)"),
        ("not #6", "(!(x > y))"),
        ("true; and #6 #10", "((x > y) & true)"),
        ("true; or #6 #10", "((x > y) | true)"),
        ("true; implies #6 #10", "((x > y) -> true)"),
        ("true; iff #6 #10", "((x > y) <-> true)"),
        ("forall #3 #6", r"(\forall y (x > y))"),
        ("exists #3 #6", r"(\exists y (x > y))"),
        ("diamond #7 #6", "(<x := *;> (x > y))"),
        ("symbol #2 #2 / #3; program #10; box #11 #6", "([x(keeps x)(without y);] (x > y))"),
        ("game-symbol #2 /; program #10; box #11 #6", "([x(a game);] (x > y))"),
    ];
    let programs = [
        ("assign #9", "x, y := y, x;"),
        ("ode #9 #6", "{x' = y, y' = x & (x > y)}"),
        ("sequence #7 #8", "{x := *; ?(x > y);}"),
        ("choice #7 #8", "{x := *; ++ ?(x > y);}"),
        ("loop #7", "{x := *;}*"),
        ("dual #7", "{x := *;}^@"),
        ("prefixes #7", "{x := *;}^prefixes"),
    ];
    let check = |lines: String, printed: String| {
        prints("operators", &[(&format!("{start}; {lines}"), &printed)])
    };
    terms
        .iter()
        .for_each(|(line, text)| check(format!("{line}; eq #10 #4"), format!("({text} = x)")));
    formulas.iter().for_each(|(lines, text)| check(lines.to_string(), text.to_string()));
    programs.iter().for_each(|(line, text)| {
        check(format!("{line}; box #10 #6"), format!("([{text}] (x > y))"))
    });
}

#[test]
fn a_name_cannot_pass_for_anything_else() {
    prints(
        "names",
        &[
            (r#"name "false"; property #2"#, r#""false""#),
            (r#"name "(0 = 1)"; property #2"#, r#""(0 = 1)""#),
            (r#"name "1"; var #2; eq #3 #3"#, r#"("1" = "1")"#),
            (r#"name "sin"; number 0; apply #2 #3; eq #4 #3"#, r#"("sin"(0) = 0)"#),
            (r#"name "х"; property #2"#, r#""\u{445}""#),
            (r#"name "a\"\n\u0000\\\/"; property #2"#, r#""a\"\n\u{0}\\/""#),
            (r#"name "\ud835\udc65\t\r\b\f"; property #2"#, r#""\u{1d465}\t\r\u{8}\u{c}""#),
        ],
    );
}

#[test]
fn a_name_is_one_json_string() {
    for name in [
        "x",
        "\"",
        r#""a"b""#,
        r#""a\""#,
        r#""\x""#,
        r#""\u12""#,
        r#""\u+123""#,
        r#""\ud835""#,
        "\"\t\"",
    ] {
        let run = run("strings", &[&assuming(&format!("name {name}; property #2"))], &[]);
        assert_eq!(run.stderr, "\"0\" is not verified: line 2: expected a JSON string\n", "{name}");
    }
}

#[test]
fn one_failure_fails_the_run_and_the_others_are_still_checked() {
    let (good, wrong) = (assuming("false"), assuming("false").replace("\ntrue\n", "\nfalse\n"));
    let run = run("failures", &[&wrong, &good], &["missing", "."]);
    assert_eq!((run.code, &*run.stdout), (Some(1), "\"1\" proves\n  false\n|-\n  true\n"));
    let complaints = Vec::from_iter(run.stderr.lines());
    assert!(complaints[0].starts_with("\"0\" is not verified: line 5: the kernel refuses it"));
    assert!(complaints[1].starts_with("\"missing\" is not verified"));
    assert_eq!(complaints[2], "\".\" is not verified: it is not a regular file");
}

#[test]
fn nothing_to_check_is_no_success() {
    let run = run("usage", &[], &[]);
    assert!(run.code == Some(1) && run.stderr.starts_with("Usage:"));
}

#[test]
fn a_statement_that_shares_its_way_to_an_endless_text_is_refused() {
    let doubling: String = (3..80).map(|line| format!("; and #{line} #{line}")).collect();
    let lines = format!("name \"{}\"; property #2{doubling}", "p".repeat(100));
    let run = run("endless", &[&assuming(&lines)], &[]);
    assert_eq!((run.code, &*run.stdout), (Some(1), ""));
    assert!(run.stderr.ends_with("its statement is too long to be written out\n"));
}

#[test]
fn a_deep_statement_needs_no_stack() {
    let negations: String = (2..100_002).map(|line| format!("; not #{line}")).collect();
    let run = run("deep", &[&assuming(&format!("true{negations}"))], &[]);
    assert_eq!((run.code, run.stdout.matches('!').count()), (Some(0), 100_000));
}
