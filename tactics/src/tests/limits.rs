//! Claims that are short to write and enormous to work out end within their steps, or at the clock.

use super::goal;
use crate::ode::cofactors::cofactors;
use crate::ode::induction::by_induction;
use crate::proof::Effort;
use crate::search::ode;
use crate::{Context, Error};
use dlproof_algebra::Budget;
use std::time::Instant;

fn nested_equivalences(operand: &str) -> String {
    (0..40).fold(operand.to_string(), |inner, _| format!("({operand} <-> {inner})"))
}

#[test]
fn the_search_for_a_cofactor_is_charged() {
    let claim = goal("|- [{x' = x^200}] x - y - z - w - 1 >= 0");
    assert!(matches!(cofactors(&Context::new().limited(5), &claim), Err(Error::Exhausted)));
}

#[test]
fn induction_on_nested_equivalences_sees_the_clock() {
    let mut cx = Context::new();
    cx.budget = Budget::new(Some(Instant::now()), None);
    let claim = goal(&format!("|- [{{x' = 0}}] {}", nested_equivalences("x > 0")));
    assert!(matches!(by_induction(&cx, &claim), Err(Error::Interrupted)));
}

#[test]
fn nested_equivalences_are_not_multiplied_into_cases() {
    let claim = goal(&format!("{} |- [{{x' = y, y' = -x}}] x < 1", nested_equivalences("true")));
    let cx = Context::new().at_most(Effort::Normal);
    assert!(ode::prove_arithmetic(&cx, &claim).is_err());
}
