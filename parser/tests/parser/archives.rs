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
            "Functions. R f(). End. Problem. f() > 0 End.",
            "Unsupported: this is the old style of KeYmaera files, which is not supported",
        ),
        (
            "\\problem { true }",
            "Unsupported: this is the old style of KeYmaera files, which is not supported",
        ),
        (
            "Definitions implicit Real f(Real t) = {{t := 0;}; {t' = 1}}; End. Problem f(1) > 0 End.",
            "Unsupported: functions defined by an ODE are not supported",
        ),
        (
            "Definitions import kyx.math.erf; End. Problem erf(1) > 0 End.",
            "Unsupported: the function `erf` of `kyx.math` is not supported",
        ),
        ("Problem [x := 2.*x;; x := 1;] true End.", "|- [x := 2*x; x := 1;] true"),
        ("Problem x > End.", "Error: expected a term here"),
        ("Problem x > 0", "Error: this `Problem` block has no `End.`"),
        ("Description \"lost quote. Problem true End.", "Error: this string has no closing quote"),
        ("Problem /* true End.", "Error: this comment has no closing `*/`"),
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
