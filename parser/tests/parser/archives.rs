//! KeYmaera X archives.

use dlproof_parser::Printer;
use dlproof_parser::internal::archive::{self, Candidate};

use crate::source;

fn entries(text: &str) -> Vec<String> {
    let describe = |entry: &archive::Entry| match entry.problem() {
        Ok(problem) => {
            format!("{}: {}", entry.name(), Printer::new().sequent(&problem.statement.sequent))
        }
        Err(fault) => format!("{}: {:?}: {}", entry.name(), fault.kind, fault.root().message),
    };
    archive::read(&source("models/cart.kyx", text)).iter().map(describe).collect()
}

#[test]
fn definitions_are_shared_and_come_in_any_order() {
    let archive = r#"
        SharedDefinitions
          HP run ::= { {x' = speed(k)} };
          Real speed(Real a) = 2*a;
          HP cheat ::= { {x := 0;}^@ };
        End.
        Theorem first: "one".
          Description "Says End. and Problem in a
             string".
          ProgramVariables Real x, v; End.
          Definitions import kyx.math.{abs,e}; Bool ok(Real s) <-> [run;] abs(s) > e; Real k, m(); Bool on; HP any; End.
          Problem. v=0|-k()>=1 -> ok(m) & on & [any;]true End.
          Tactic "by hand" implyR('R=="x>0 // {"); QE End.
          Illustration "picture.png".
        End.
        Lemma "two" Definitions Real k = 3, j = k; End. Problem [run;] e > j End. End."#;
    assert_eq!(
        entries(archive),
        [
            "one: |- v = 0 | -k() >= 1 -> [{x' = 2*k()}] abs(m()) > exp(1) & on() & [any;] true",
            "two: |- [{x' = 2*3}] e > 3"
        ]
    );
}

#[test]
fn an_entry_without_a_header_is_named_after_its_file() {
    assert_eq!(
        entries("/* Exercise \"no\". */ ProgramVariables Real x; End. Problem x = x End."),
        ["cart: |- x = x"]
    );
}

#[test]
fn each_fault_stays_in_its_entry() {
    for (body, outcome) in [
        ("Problem [{x := 1;}^@] true End.", "|- [{x := 1;}^@] true"),
        (
            "Problem [{x := ____;}*] true End.",
            "Unsupported: this blank of an exercise has to be filled in",
        ),
        (
            "\\problem { true }",
            "Unsupported: this is the format of KeYmaera 3, which is not supported",
        ),
        (
            "Definitions implicit Real f(Real t) = {{t := 0;}; {t' = 1}}; End. Problem f(1) > 0 End.",
            "Unsupported: this `implicit` definition is not supported: it needs a first value and a rate for each function, and nothing else",
        ),
        (
            "Definitions import kyx.math.erf; End. Problem erf(1) > 0 End.",
            "Unsupported: the function `erf` of `kyx.math` is not supported",
        ),
        ("Problem [x := 2.*x;; x := 1;] true End.", "|- [x := 2*x; x := 1;] true"),
        (
            "Problem \"false &\" true End.",
            "Error: expected a term or a formula or `|-`, found a string",
        ),
        ("Problem x > End.", "Error: expected a term here"),
        ("Problem x > 0", "Error: this `Problem` block has no `End.`"),
        ("Description \"lost quote. Problem true End.", "Error: this string has no closing quote"),
        ("ProgramVariables Real x; End.", "Error: this entry has no `Problem`"),
        ("ProgramVariables Real x; End. Problem y > 0 End.", "Error: `y` is not declared"),
        (
            "Definitions Real c; End. Problem [c := 1;] true End.",
            "Error: `c` is a constant, so no program can change it",
        ),
        (
            "Definitions Real a = b; Real b = a; End. Problem a > 0 End.",
            "Error: `a` is defined in terms of itself",
        ),
        (
            "Definitions Real x; End. ProgramVariables Real x; End. Problem true End.",
            "Error: `x` is already declared",
        ),
    ] {
        let archive =
            format!("ArchiveEntry \"bad\" {body}\nArchiveEntry \"good\" Problem true End. End.");
        assert_eq!(entries(&archive), [format!("bad: {outcome}"), "good: |- true".to_owned()]);
    }
}

/// What the last entry states, or its fault.
fn last(text: &str) -> String {
    entries(text).pop().unwrap().split_once(": ").unwrap().1.to_owned()
}

#[test]
fn archives_read_as_people_save_them() {
    for (text, statement) in [
        (
            "package a.b; Definitions Real e = 0.5; End. Theorem \"a\" Problem e() > 1 End. End.",
            "|- 1/2 > 1",
        ),
        ("// Problem\nProgramVariables Real h; // m\nEnd. Problem h > 0 // up\nEnd.", "|- h > 0"),
        ("ProgramVariables End. Problem h > 0 End.", "|- h > 0"),
        (
            "Definitions Real min(Real a, Real b); End. Problem min(1, 2) = 1 End.",
            "|- min(1, 2) = 1",
        ),
        ("Definitions Real sin(Real a); End. Problem sin(0) = 0 End.", "|- sin(0) = 0"),
        ("Definitions Real max(Real a, Real b) = a; End. Problem max(0, 1) = 1 End.", "|- 0 = 1"),
        ("Definitions HG a; HP b; End. Problem [a; b;] true End.", "|- [a{|game|}; b;] true"),
        ("Problem P -> [x := 1;] P End.", "|- P() -> [x := 1;] P()"),
        (
            "Definitions Real f() = x; Real g(Real x) = f() + x; End. Problem g(1) = 1 End.",
            "|- x + 1 = 1",
        ),
        (
            "Functions. R b. R c = 2.\n R half(R) = ((.)/c). B less(R, R) <-> (._0 < half(._1)).
             HP go ::= {x := b;}. End. ProgramVariables. R x. End. Problem. [go;] less(x, 3) End.",
            "|- [x := b();] x < 3/(2)",
        ),
        (
            "ProgramVariables Real x; End. Problem [c := 0; {x' = 1, c' = 1 & c <= 1}] x > 0 End.",
            "|- [c := 0; {x' = 1, c' = 1 & c <= 1}] x > 0",
        ),
    ] {
        assert_eq!(last(text), statement, "{text}");
    }
}

#[test]
fn a_declared_function_is_not_the_built_in_one_unless_it_only_announces_it() {
    let sequent = |definitions: &str, formula: &str| {
        let text = format!("Definitions {definitions} End. Problem {formula} End.");
        archive::read(&source("a.kyx", &text))[0].problem().unwrap().statement.sequent
    };
    assert_eq!(sequent("Real abs(Real x);", "abs(1) = 1"), sequent("", "abs(1) = 1"));
    assert_ne!(sequent("Real sin(Real x);", "sin(0) = 0"), sequent("", "sin(0) = 0"));
    assert_ne!(sequent("import kyx.math.*;", "tanh(0) = 0"), sequent("", "tanh(0) = 0"));
}

#[test]
fn an_undeclared_variable_is_refused_wherever_it_stands() {
    for formula in [
        "[y := 1;] x > 0",
        "[y := *;] x > 0",
        "[y := 1;] y > 0",
        "[{y' = 1}] x > 0",
        "[{y' = 1}] y > 0",
        "[y := 0; {y' = 1 & x <= 1}] x > 0",
        "[{y := 0; ++ ?true;} {y' = 1 & y <= 1}] x > 0",
        "\\forall y y = y & y > 0",
    ] {
        let text = format!("ProgramVariables Real x; End. Problem {formula} End.");
        assert_eq!(last(&text), "Error: `y` is not declared", "{formula}");
    }
}

#[test]
fn an_undeclared_clock_is_accepted_only_if_no_declared_variable_seems_meant() {
    let read = |formula: &str| {
        last(&format!("ProgramVariables Real x, a, time, T; End. Problem {formula} End."))
    };
    for formula in [
        "T > 0 -> [{a := *; c := 0; {x' = a, c' = 1 & c <= T}}*] x > 0",
        "[c := 0; {time := 0; {x' = 1, time' = 1, c' = 1} ++ {x' = 2, c' = 1}}*] (c > 1 -> x > 0)",
    ] {
        assert!(read(formula).starts_with("|- "), "{formula}: {}", read(formula));
    }
    for formula in [
        "[c := 0; {c' = 2 & c <= 9}] true",
        "[c := 5; {c' = 1 & c <= 9}] true",
        "[c := *; {c' = 1 & c <= 9}] true",
        "x <= 5 -> [c := 0; {c' = 1 & c <= 9}] x <= 5",
        "time > 0 -> [c := 0; {x' = 1, c' = 1 & c <= 9}] time > 0",
        "[time := 1; c := 0; {x' = 1, c' = 1 & c <= 9}] time <= 5",
        "time = 0 -> [c := 0; {x' = 1, c' = 1 & c <= 9} ?time > 1;] x > 0",
        "[time := 0; c := 0; {x' = time, c' = 1 & c <= 9}] x > 0",
        "[time := 0; {time' = 1} ++ c := 0; {c' = 1 & c <= 9}] time <= 5",
        "[{time' = 1}] true & [c := 0; {c' = 1 & c <= 9}] time <= 5",
    ] {
        assert_eq!(read(formula), "Error: `c` is not declared", "{formula}");
    }
    let misspelt = "time > 0 -> [tiem := 0; {x' = 1, tiem' = 1 & tiem <= 9} ?time <= 0;] false";
    assert_eq!(read(misspelt), "Error: `tiem` is not declared");
}

#[test]
fn a_parameter_that_is_also_written_as_a_constant_takes_only_that_constant() {
    let read = |formula: &str| {
        last(&format!(
            "Definitions Real c; Bool p(Real c) <-> c() > 1; End. Problem {formula} End."
        ))
    };
    assert_eq!(read("p(c)"), "|- c() > 1");
    assert_eq!(
        read("p(0)"),
        "Error: in `p`, `c` is both a parameter and a constant that its body uses"
    );
}

#[test]
fn one_name_is_not_both_a_variable_and_a_constant() {
    for text in [
        "Problem e() > 0 -> [e := -1;] e() > 0 End.",
        "Problem c() > 0 -> [c := -1;] c() > 0 End.",
        "Definitions Real c; End. Problem c() > 0 -> \\forall c c() > 0 End.",
    ] {
        assert!(last(text).contains("is used both as a variable and as the constant"), "{text}");
    }
}

#[test]
fn what_may_have_been_shared_is_in_doubt() {
    let entry = "\nArchiveEntry \"last\" Problem e() > 1 End. End.";
    for before in [
        "SharedDefinitons Real e = 0.5; End.",
        "SharedDefinitions Real g = 9.81 Real e = 0.5; End.",
        "SharedDefinitions Real e = 0.5;",
        "Theorem \"a\" Problem true End. End. Definitions Real e = 0.5; End.",
        "Theorem \"a\" Problem /* true End. End.",
        "Theorem \"a\" Title \"lost. Problem true End. End.\nSharedDefinitions Real e = 0.5; End.",
    ] {
        assert!(last(&format!("{before}{entry}")).starts_with("Error"), "{before}");
    }
}

#[test]
fn a_line_comment_cannot_cut_a_formula() {
    for formula in ["x > 0 // so\n -> x > 0", "x = 4 -> x = 4//2\n"] {
        assert_eq!(
            last(&format!("Problem {formula} End.")),
            "Error: in an archive, a `//` comment cannot stand within a formula"
        );
    }
}

#[test]
fn an_implicit_function_is_a_built_in_one_or_brings_its_ode() {
    for (definition, statement) in [
        ("Real f(Real t) = {{f := 1;}; {f' = f}}", "|- exp(1) > 0"),
        ("Real s(Real t), f(Real t) = {{s := 0; f := 1;}; {s' = f, f' = -s}}", "|- cos(1) > 0"),
        (
            "Real f(Real t) = {{f := 2; t := 0;}; {f' = f, t' = 1}}",
            "[f, t := 2, 0;] ([{f' = f, t' = 1}] f = f(t) & [{f' = -f, t' = -1}] f = f(t)) |- f(1) > 0",
        ),
        ("Real f(Real t) = {{f := 0;}; {f' = sqrt(f)}}", "solution may not be unique"),
        ("Real f(Real t) = {{f := 1;}; {f' = 1/f}}", "solution may not be unique"),
        ("Real f(Real t) = {{f := 1;}; {f' = f, t' = 0}}", "its time must have the rate 1"),
        ("Real f(Real t) = {{f := x;}; {f' = f}}", "it reads a variable"),
        ("Real f(Real t) = {{f := 1;}; {f' = f & t < 0}}", "and nothing else"),
    ] {
        let read = last(&format!("Definitions implicit {definition}; End. Problem f(1) > 0 End."));
        assert!(
            read == statement || (read.starts_with("Unsupported") && read.ends_with(statement)),
            "{read}"
        );
    }
}

#[test]
fn a_prime_in_a_hint_is_the_rate_along_its_ode() {
    let text = "Problem [{x' = 2, y' = x}@invariant((x + y)' > 0, (x > 0)', x' > 1)] true End.";
    let statement = archive::read(&source("a.kyx", text))[0].problem().unwrap().statement;
    let hints = statement.annotations[0].invariants.iter();
    let hints: Vec<String> = hints.map(|hint| Printer::new().formula(&hint.formula)).collect();
    assert_eq!(hints, ["2 + x > 0", "2 > 1"]);
}

#[test]
fn scripts_give_candidates() {
    let text = r#"Definitions Real g; Bool up(Real h) <-> h > g; End. ProgramVariables Real x; End. Problem true End.
        Tactic "a" loop("up(x)", 'R=="x>5"); dG("y'=-y,z'=y", "x*y^2=1", 1); existsR({`1/x`}, 1); cut("x >"); print("x");
          dC("x>=old(x) :: x<9 :: nil", 1); loop("up(x)", 2) End."#;
    let printer = Printer::new();
    let show = |candidate: &Candidate| match candidate {
        Candidate::Formula(formula) => printer.formula(formula),
        Candidate::Term(term) => printer.term(term),
        Candidate::Equations(all) => {
            all.iter().map(|one| format!("{}' = {};", one.var, printer.term(&one.term))).collect()
        }
    };
    let hints = archive::read(&source("a.kyx", text))[0].problem().unwrap().script_hints();
    let shown: Vec<String> = hints
        .iter()
        .map(|hint| {
            format!("{} {:?}", hint.tactic, hint.candidates.iter().map(show).collect::<Vec<_>>())
        })
        .collect();
    assert_eq!(
        shown,
        [
            r#"loop ["x > g()"]"#,
            r#"dG ["y' = -y;z' = y;", "x*y^2 = 1"]"#,
            r#"existsR ["1/x"]"#,
            r#"dC ["x >= old(x)", "x < 9"]"#
        ]
    );
}
