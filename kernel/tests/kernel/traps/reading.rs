//! Formulas that would be valid if they were grouped the other way.

use super::{is_false, trap};
use crate::notation::*;
use crate::tables::states;
use dlproof_kernel::{Position, Rule};

#[test]
fn minus_and_power() {
    trap("-x^2>=0").has_no_contradiction("R0; term -x; square 1; term -1; product 0 3; sum 2 4");
    is_false("[x:=1;]-x^2>=0");
}

#[test]
fn power_to_the_right() {
    trap("2^3^2=64").has_no_contradiction("R0");
}

#[test]
fn division_to_the_left() {
    trap("8/4/2=4").has_no_contradiction("R0");
}

#[test]
fn implication_to_the_right() {
    let goal = trap("!(false -> false -> false)").split(0);
    let cases = Rule::Decompose(Position::left(0)).apply(&goal.0).unwrap();
    assert_eq!(cases.premises()[0], sequent("false"));
}

#[test]
fn quantifier_scope() {
    let goal = trap(r"\forall x x>0 | x<=0");
    goal.refuses(Rule::Skolemize(Position::right(0)), shape(r"(\forall x x>0) | x<=0"));
    goal.split(0).refuses(Rule::Skolemize(Position::right(0)), not_fresh("x", "x<=0"));
}

#[test]
fn modality_scope() {
    trap("[x:=1;]x>0 & x>0").split(0).is("|- x>0");
}

#[test]
fn choice_scope() {
    let goal = trap("x=0 -> [?false; x:=1; ++ x:=2;]x=0");
    states(goal.unfolding(), "[?false; x:=1; ++ x:=2;]x=0 <-> [?false; x:=1;]x=0 & [x:=2;]x=0");
}
