//! Each rule and axiom on chosen input: exactly what it gives, or exactly why it refuses.

mod axioms;
mod calculus;
mod certificates;
mod footprints;
mod games;
mod odes;
mod rules;
mod substitution;
mod syntax;
mod traces;

use crate::notation::{formula, sequent};
use dlproof_kernel::{Axiom, Error, Rule, Sequent};
use dlproof_parser::Printer;

#[track_caller]
pub fn states(axiom: Axiom, expected: &str) {
    let found = axiom.formula().unwrap();
    assert!(found == formula(expected), "the axiom is\n{}", Printer::new().formula(&found));
}

#[track_caller]
pub fn is_no_axiom(axiom: Axiom, error: Error) {
    assert_eq!(axiom.formula(), Err(error));
}

#[track_caller]
pub fn needs(rule: Rule, goal: &str, premises: &[&str]) {
    let inference = rule.apply(&sequent(goal)).unwrap();
    let expected: Vec<Sequent> = premises.iter().map(|premise| sequent(premise)).collect();
    let shown =
        Vec::from_iter(inference.premises().iter().map(|premise| Printer::new().sequent(premise)));
    assert!(inference.premises() == expected, "the premises are {shown:#?}");
}

#[track_caller]
pub fn refuses(rule: Rule, goal: &str, error: Error) {
    assert_eq!(rule.apply(&sequent(goal)).err(), Some(error));
}
