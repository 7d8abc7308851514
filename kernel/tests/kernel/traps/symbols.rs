use super::trap;
use crate::notation::*;
use crate::tables::{is_no_axiom, states};
use dlproof_kernel::Rule::Generalize;
use dlproof_kernel::{Error, OdeAxiom};

#[test]
fn predicate_across_assignment() {
    let goal = trap("p(x) -> [x:=x+1;]p(x)");
    goal.by(Generalize(0)).is("|- p(x)");
    states(goal.unfolding(), "[x:=x+1;]p(x) <-> p(x+1)");
}

#[test]
fn arbitrary_program() {
    trap("x>0 -> [a;]x>0").by(Generalize(0)).is("|- x>0");
}

#[test]
fn programs_commute() {
    trap("[a;b;]x>0 -> [b;a;]x>0").is_no_identity();
    states(unfold("[b;a;]x>0"), "[b;a;]x>0 <-> [b;][a;]x>0");
}

#[test]
fn program_reads_x() {
    let goal = trap("x=1 & [a;]y>0 -> [x:=2;][a;]y>0");
    goal.by(Generalize(0)).is("|- [a;]y>0");
    is_no_axiom(goal.unfolding(), Error::Clash(None, (&program("a;")).into()));
}

#[test]
fn box_to_diamond() {
    let goal = trap("[a;]x>0 -> <a;>x>0");
    goal.is_no_identity();
    goal.refuses(Generalize(0), shape("<a;>x>0"));
}

#[test]
fn injective() {
    trap("f(x)=f(y) -> x=y").has_no_contradiction("L0; term -1; product 0 1; R0; sum 2 3");
}

#[test]
fn derivative_of_unknown() {
    is_no_axiom(
        trap("f(x)>=0 -> [{x'=1}]f(x)>=0").about(OdeAxiom::Invariant),
        Error::Irregular(term("f(x)")),
    );
}
