//! Precedence, sugar and syntax errors.

use dlproof_parser::internal::{Fragment, Scope};
use dlproof_parser::{DiagnosticKind, Printer, parse_formula, parse_sequent};

#[test]
fn texts_read_as_their_explicit_forms() {
    for (text, explicit) in [
        ("-x^2 >= 0", "-(x^2) >= 0"),
        ("-a*b = 0", "-(a*b) = 0"),
        ("a - b - c = a/b/c", "(a - b) - c = (a/b)/c"),
        ("a*-b*c = 0", "a*(-(b*c)) = 0"),
        ("a/-b + c = 0", "(a/(-b)) + c = 0"),
        ("2^3^2 = 0", "2^9 = 0"),
        ("x^(3-1) = x^-2*y", "x^2 = (1/x^2)*y"),
        ("x^(1/2) = x^1.5 + x^(-1/2)", "sqrt(x) = sqrt(x)^3 + 1/sqrt(x)"),
        ("2^x = e()^y", "exp(x*ln(2)) = exp(y)"),
        ("x^y = tan(x)", "pow(x, y) = sin(x)/cos(x)"),
        ("0.25 = 2.5e-1", "1/4 = 1/4"),
        ("x<-1", "x < (-1)"),
        ("A <- B", "B -> A"),
        ("A -> B -> C", "A -> (B -> C)"),
        ("A & B & C | D <-> !A -> B", "((A & (B & C)) | D) <-> ((!A) -> B)"),
        ("\\forall x x > 0 | A", "(\\forall x (x > 0)) | A"),
        ("\\exists x, y x > y", "\\exists x \\exists y (x > y)"),
        ("[x := 1;] x > 0 & A", "([x := 1;] (x > 0)) & A"),
        ("<?x > 0;> x < 1", "<{?(x > 0);}> (x < 1)"),
        ("[a; b; ++ c; d;] A", "[{a; b;} ++ {c; d;}] A"),
        ("[{x' = 1 & A & B | C}*] A", "[{{x' = 1 & ((A & B) | C)};}*;] A"),
        ("[x := * & x > 0;] A", "[x := *; ?x > 0;] A"),
        ("[if (A) {a;} else {b;}] B", "[?A; a; ++ ?!A; b;] B"),
        ("[if (A) {a;}* else {b;}* c;] B", "[{?A; {a;}* ++ ?!A; {b;}*} c;] B"),
        ("[while (A) {a;} b;] B", "[{{?A; a;}* ?!A;} b;] B"),
        ("[while; game;] while(1)", "[{while;} {game;}] (while(1))"),
        ("!0 <= x < y = 1", "!(0 <= x & x < y & y = 1)"),
        ("-1 < -x<1", "-1 < -x & -x < 1"),
        ("1 > x >= 0", "1 > x & x >= 0"),
        ("[a; b; ∩ c;] A", "[{{a; b;}^@ ++ {c;}^@}^@] A"),
        ("[a; -- b; -- c;] A", "[a; ∩ {b; ∩ c;}] A"),
        ("[a; x := *;^@ b;] A", "[a; {x := *;}^@ b;] A"),
        ("[{a;}*^@ {b;}^@*] A", "[{{a;}*}^@ {{b;}^@}*] A"),
        ("[{a;}× {b;}^×] A", "[{{{a;}^@}*}^@ {{{b;}^@}*}^@] A"),
        ("[a;][]A & <a;><>x > 0", "([{a;}^[]] A) & <{a;}^[]> (x > 0)"),
        ("[a;]□[b;]⟨c;⟩◇A", "[a;][] ([b;] (<c;><> A))"),
        ("[a{|x, y|};] A", "[a{|without y, x|};] A"),
        ("sinh(x) = cosh(x)", "(exp(x) - exp(-x))/2 = (exp(x) + exp(-x))/2"),
        ("tanh(x) = arctan(x)", "(exp(x) - exp(-x))/(exp(x) + exp(-x)) = atan(x)"),
        ("[if (A) {a;} b;] B", "[{?A; a; ++ ?!A;} b;] B"),
        (
            "∀θ ∃y (¬θ ≤ −y·2 ∧ ⟨a; ∪ b;⟩ θ ≠ y)",
            "\\forall θ \\exists y (!(θ <= -y*2) & <a; ++ b;> θ != y)",
        ),
        ("[{x’ = –x}]\u{a0}x > 0", "[{x' = -x}] x > 0"),
    ] {
        assert_eq!(parse_formula(text).unwrap(), parse_formula(explicit).unwrap(), "{text}");
    }
}

#[test]
fn a_sequent_has_two_lists() {
    for text in ["A, [x, y := y, x;] B |- C, D", "|- A", "A |-"] {
        assert_eq!(Printer::new().sequent(&parse_sequent(text).unwrap()), text);
    }
}

#[test]
fn faults_are_named_where_they_are() {
    for (text, at, message) in [
        ("a/-b/c = 0", "-b/c", "it is not clear how much of this is the denominator"),
        ("0 <= x > 1", "0 <= x > 1", "a chain of comparisons must go in one direction"),
        ("x=0<-y=0", "-y", "it is not clear whether the `<-` before this is an arrow"),
        ("0 != x != 1", "0 != x != 1", "a chain of comparisons must go in one direction"),
        ("[{a;}^@][] A", "{a;}^@", "`[]` and `<>` speak of runs, which a game does not have"),
        ("<a;>[] A", "[] A", "`[]` must follow a box, as in `[a;][] P`"),
        ("[a;]<> A", "<> A", "`<>` must follow a diamond, as in `<a;><> P`"),
        ("[x := 1] x > 0", "]", "expected `;` or an operator, found `]`"),
        ("(x > 0", "", "expected `)` here"),
        ("x > ", "", "expected a term here"),
        ("x + 1 & A", "x + 1", "expected a formula, but this is a term"),
        ("(x > 0) + 1 = 0", "x > 0", "expected a term, but this is a formula"),
        ("[x, x := 1, 2;] A", "x", "`x` is on the left twice"),
        ("[{x' = 1, x' = 2}] A", "x", "`x` is on the left twice"),
        ("sin(x, y) = 0", "sin(x, y)", "`sin` takes 1 argument, but has 2 here"),
        ("x > 0 /* on", "/*", "this comment has no closing `*/`"),
        ("x² > 0", "²", "unexpected character U+00B2"),
        (
            "x > 0 /* \u{202e} */ & A",
            "\u{202e}",
            "the control character U+202E reorders text on screen",
        ),
    ] {
        let fault = parse_formula(text).unwrap_err();
        assert_eq!(
            (fault.kind, fault.location.text(), &*fault.message),
            (DiagnosticKind::Error, at, message)
        );
    }
}

#[test]
fn habits_from_other_languages_get_advice() {
    for (text, help) in [
        ("forall x x^2 >= 0", "`\\forall`"),
        ("x > 0 and v > 0", "`&`"),
        ("x > 0 OR v > 0", "`|`"),
        ("not x > 0", "`!`"),
        ("x > 0 ==> x >= 0", "`|-`"),
        ("x == 0", "`=`"),
        ("[{x' = v; v' = a}] A", "separated by `,`"),
        ("[a; ++ b; ∩ c;] A", "do not mix"),
        ("[a; ∩ b; ++ c;] A", "do not mix"),
        ("[if (A) {a;} else {b;}^@] A", "whose dual"),
    ] {
        let fault = parse_formula(text).unwrap_err();
        assert!(fault.help.as_ref().is_some_and(|advice| advice.contains(help)), "{fault}");
    }
}

#[test]
fn what_is_unsupported_is_named() {
    for (text, feature) in [
        ("(x + y)' = 0", "differential symbols"),
        ("[x' := 1;] A", "differential symbols"),
        ("x > ____", "blank"),
        ("[{c & x > 0}] A", "any ODE"),
        ("p(||)", "list of variables"),
    ] {
        let fault = parse_formula(text).unwrap_err();
        assert!(
            fault.kind == DiagnosticKind::Unsupported && fault.message.contains(feature),
            "{fault}"
        );
    }
}

#[test]
fn annotations_come_out_beside_the_formula() {
    let statement = Scope::open()
        .statement(
            &Fragment::from_text(
                "[{{x' = v}@invariant(x >= old(x), (v' = 0 -> v > 0))}*@variant(x)] A",
            )
            .unwrap(),
        )
        .unwrap();
    assert_eq!(statement.sequent, parse_sequent("[{{x' = v}}*] A").unwrap());
    let printer = Printer::new();
    let [ode, repetition] = &statement.annotations[..] else { panic!("{statement:?}") };
    assert_eq!(printer.program(&ode.program), "{x' = v}");
    assert_eq!(printer.formula(&ode.invariants[0].formula), "x >= old(x)");
    assert_eq!(ode.invariants[1].guard.as_ref().unwrap().var.as_str(), "v");
    assert_eq!(printer.formula(&ode.invariants[1].formula), "v > 0");
    assert_eq!(printer.expr(&repetition.variants[0]), "x");
}
