//! Each forgery is a true theorem of the kernel, offered for a statement that it does not refute.

use dlproof_kernel::{Replacement, Sequent, Substitution, Symbol, Theorem};
use dlproof_parser::{parse_formula, parse_program, parse_sequent, parse_term};
use dlproof_tactics::{Context, Goal, Verdict, decide};

use super::refutes;

fn theorem(sequent: Sequent) -> Theorem {
    match decide(&Context::new(), &Goal::new(sequent)) {
        Verdict::Proved(proof) => proof.theorem().unwrap().clone(),
        other => panic!("{other:?}"),
    }
}

fn passes(shown: &str, meanings: &[Replacement], statement: &str) -> bool {
    let (shown, meanings) =
        (theorem(parse_sequent(shown).unwrap()), Substitution(meanings.to_vec()));
    refutes(&shown, &[meanings], &parse_sequent(statement).unwrap())
}

fn constant(name: &str, value: &str) -> Replacement {
    Replacement::Function(Symbol::new(name), vec![], parse_term(value).unwrap())
}

#[test]
fn a_state_that_breaks_the_statement_passes() {
    assert!(passes("x = 1, c() = 2 |- x > 0 & !(x > c())", &[], "x > 0 |- x > c()"));
    assert!(passes(
        "x = 1 |- !(x > 0 -> [x := x - 1;] x > 0)",
        &[],
        "x > 0 |- [x := x - 1;] x > 0"
    ));
    assert!(passes("|- \\exists x (x > 1 & !(x != 2))", &[], "|- x != 2"));
    let never = Replacement::Property(Symbol::new("P"), parse_formula("false").unwrap());
    assert!(passes("|- !false", &[never], "|- P"));
}

#[test]
fn a_state_that_cannot_be_is_refused() {
    for state in [
        "x = 1, x = 2",
        "1 = 2",
        "x = x + 1",
        "x^2 = -1",
        "x < x",
        "false",
        "x = 1 & x = 2",
        "f(x) = 1, f(0) = 2, x = 0",
    ] {
        assert!(!passes(&format!("{state} |- !(x = x)"), &[], "|- x = x"), "{state}");
    }
}

#[test]
fn only_undefined_terms_at_numerals_may_be_given_values() {
    assert!(passes("1/0 = 1, 2/0 = 2 |- !(1/0 = 2/0)", &[], "|- 1/0 = 2/0"));
    assert!(passes("x = 0, ln(0) = 1 |- !(ln(x) <= x)", &[], "|- ln(x) <= x"));
    for (power, is_undefined) in [("(-4)^(1/4)", true), ("(-8)^(1/3)", false), ("0^(1/3)", false)] {
        let (shown, statement) =
            (format!("{power} = 2 |- !({power} = 0)"), format!("|- {power} = 0"));
        assert_eq!(passes(&shown, &[], &statement), is_undefined, "{power}");
    }
    for state in [
        "1/0 = 1, 1/0 = 2",
        "1/0 = 1, (2 - 1)/0 = 2",
        "x = 1, x/0 = 1, 1/0 = 2",
        "1/1 = 2",
        "sqrt(0) = 1",
        "ln(1) = 1",
        "asin(1) = 0",
        "1^0.5 = 2",
    ] {
        assert!(!passes(&format!("{state} |- !(x = x)"), &[], "|- x = x"), "{state}");
    }
}

#[test]
fn a_theorem_about_something_else_is_refused() {
    for shown in [
        "x = -1 |- !(x > 0)",
        "x = 1 |- x > 1 -> !(x > 0)",
        "x = 1 |- x > 1 & !(x > 0), true",
        "|- \\exists x (x = 1 | x > 1 & !(x > 0))",
        "|- \\forall x (x != x -> x > 1 & !(x > 0))",
    ] {
        assert!(!passes(shown, &[], "x > 1 |- x > 0"), "{shown}");
    }
    assert!(!passes("x = 0 |- !(x > 0)", &[], "|- x > 0, x <= 0"));
}

#[test]
fn a_meaning_that_is_not_lawful_is_refused() {
    let captured = [constant("c", "x")];
    assert!(!passes(
        "x = 0 |- x = 0 & ![x := 1;] x = 0",
        &captured,
        "c() = 0 |- [x := 1;] c() = 0"
    ));
    let writes = Replacement::Program(Symbol::new("a"), parse_program("x := 1;").unwrap());
    assert!(!passes(
        "x = 0 |- x = 0 & ![x := 1;] x = 0",
        &[writes],
        "x = 0 |- [a{|keeps x|};] x = 0"
    ));
}

#[test]
fn pi_cannot_be_given_another_value() {
    let statement = parse_sequent("|- pi() > 3").unwrap();
    let claim = statement.succedent()[0].clone();
    let value = parse_formula("pi() = 0").unwrap();
    let without_definition = theorem(Sequent::new([value], [claim.not()]));
    assert!(!refutes(&without_definition, &[], &statement));
    assert!(!passes("|- !(0 > 3)", &[constant(dlproof_parser::internal::PI, "0")], "|- pi() > 3"));
}
