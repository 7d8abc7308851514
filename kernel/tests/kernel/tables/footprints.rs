use super::{is_no_axiom, needs, refuses, states};
use crate::notation::*;
use dlproof_kernel::Rule::{self, Generalize, Instance, Monotone, Skolemize, Swap};
use dlproof_kernel::{Axiom, Error, Position};

#[test]
fn a_footprint_is_part_of_its_symbol() {
    let identity = Rule::Identity { antecedent: 0, succedent: 0 };
    let error = Error::NotIdentical(formula("R_without_t"), formula("R"));
    refuses(identity, "R_without_t |- R", error);
    assert_eq!(symbol("k_keeps_x_y_without_y"), symbol("k_keeps_x_without_y"));
    let instance = Instance(sequent("R"), substitution(&[("R_without_t", "true")]));
    needs(instance, "R", &["R"]);
}

#[test]
fn what_a_symbol_keeps_is_read_and_not_written() {
    needs(Generalize(0), "x>0, y>0, t>0 |- [k_keeps_x_without_t;]P", &["x>0, t>0 |- P"]);
    let free = formula("[k_keeps_x_without_t;]true").free().clone();
    assert!(free.contains(&var("x")) && free.contains(&var("y")) && !free.contains(&var("t")));
    is_no_axiom(
        unfold("[x:=1;][k_keeps_x;]true"),
        Error::Clash(None, (&program("k_keeps_x;")).into()),
    );
    states(
        unfold("[t:=c();][k_without_t;]t>0"),
        "[t:=c();][k_without_t;]t>0 <-> [k_without_t;]c()>0",
    );
}

#[test]
fn two_symbols_leave_alone_what_both_do() {
    let rule = || Monotone(0, formula("Q"));
    let both = "k_keeps_x_y; l_keeps_y_z;";
    needs(
        rule(),
        &format!("x>0, y>0, z>0 |- [{both}]P"),
        &[&format!("x>0, y>0, z>0 |- [{both}]Q"), "y>0, Q |- P"],
    );
    needs(rule(), "R_without_x |- [k_keeps_y;]P", &["R_without_x |- [k_keeps_y;]Q", "Q |- P"]);
}

#[test]
fn a_body_keeps_to_the_footprint() {
    let apply = |name, body| substitution(&[(name, body)]).apply(&sequent("true")).err();
    for (name, body, variable) in [
        ("k_keeps_x;", "x:=1;", "x"),
        ("k_keeps_x;", "{y'=1, x'=0}", "x"),
        ("k_keeps_x;", "a;", "x"),
        ("k_keeps_x_y;", "l_keeps_x;", "y"),
        ("k_without_t;", "x:=t;", "t"),
        ("k_without_t;", "t:=1;", "t"),
        ("k_without_t;", "?P;", "t"),
        ("k_without_t;", "l_keeps_t;", "t"),
        ("R_without_t", "t>0", "t"),
        ("R_without_t", "P", "t"),
    ] {
        let error = Error::Footprint(symbol(name.trim_end_matches(';')), var(variable));
        assert_eq!(apply(name, body), Some(error), "{name} {body}");
    }
    for (name, body) in [
        ("k_keeps_x;", "y:=x;"),
        ("k_keeps_x;", "l_without_x_y;"),
        ("k_without_t;", r"?\exists t t>x;"),
        ("R_without_t", "[t:=1;]P"),
    ] {
        assert_eq!(apply(name, body), None, "{name} {body}");
    }
}

#[test]
fn swapping_reaches_footprints() {
    let swap = || Swap(var("x"), var("y"));
    needs(
        swap(),
        "R_without_x |- [k_keeps_x_without_z;]x>0",
        &["R_without_y |- [k_keeps_y_without_z;]y>0"],
    );
    needs(
        swap(),
        "R_without_x_y |- [k_keeps_x_without_y;]P",
        &["R_without_x_y |- [k_keeps_y_without_x;]P"],
    );
}

#[test]
fn renaming_needs_symbols_without_both_variables() {
    states(
        rename(r"\forall x (x>0 & R_without_x_y)", "x", "y"),
        r"\forall x (x>0 & R_without_x_y) <-> \forall y (y>0 & R_without_x_y)",
    );
    is_no_axiom(rename(r"\forall x R_without_y", "x", "y"), not_fresh("x", "R_without_y"));
    is_no_axiom(rename(r"\forall x R_without_x", "x", "y"), not_fresh("y", "R_without_x"));
    // `y` is not free here, but exchanging it with `x` would change what `P` says.
    is_no_axiom(rename(r"\forall x \forall y P", "x", "y"), not_fresh("x", r"\forall y P"));
    is_no_axiom(
        rename(r"\forall x \forall y R_without_x", "x", "y"),
        not_fresh("y", r"\forall y R_without_x"),
    );
}

#[test]
fn a_variable_is_fresh_for_a_symbol_without_it() {
    let rule = || Skolemize(Position::right(0));
    needs(rule(), r"R_without_t |- \forall t P", &["R_without_t |- P"]);
    refuses(rule(), r"[k_keeps_t;]x>0 |- \forall t P", not_fresh("t", "[k_keeps_t;]x>0"));
    let convergence = |body| Axiom::Convergence(program(body), var("n"), formula("x<=n")).formula();
    assert!(convergence("k_without_n;").is_ok());
    assert_eq!(
        convergence("k_keeps_n;"),
        Err(Error::NotFresh(var("n"), (&program("k_keeps_n;")).into()))
    );
}

#[test]
fn a_footprint_counts_towards_the_limits() {
    assert_eq!([program("k;").size(), program("k_keeps_x_y_without_s_t_u;").size()], [1, 6]);
}
