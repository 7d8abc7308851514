//! Tables of statements, each proved or refuted by the kernel.

mod functions;
mod invalid;
mod limits;
mod random;
mod valid;

use dlproof_kernel::Sequent;
use dlproof_parser::parse_formula;

use super::{prove, refute};
use crate::error::Failure;
use crate::proof::Effort;
use crate::tests::Plain;
use crate::{Context, Goal};

fn sequent(text: &str) -> Sequent {
    Sequent::new([], [parse_formula(text).unwrap()])
}

/// Proves the sequent, or has the kernel confirm the counterexample that is reported.
fn decide(sequent: &Sequent, effort: Effort) -> Result<(), Failure> {
    let (cx, goal) = (Context::new(), Goal::new(sequent.clone()));
    let result = prove(&cx, &goal, effort);
    match &result {
        Ok(()) => assert_eq!(goal.finish().unwrap().theorem().unwrap().sequent(), sequent),
        Err(Failure::False(state)) => assert!(refute(&cx, sequent, state)?.0.theorem().is_some()),
        Err(_) => {}
    }
    result
}

fn assert_all(statements: &[&str], effort: Effort, expected: fn(&Result<(), Failure>) -> bool) {
    let miss = |text: &&str| {
        let result = decide(&sequent(text), effort);
        let outcome =
            result.as_ref().map_or_else(|failure| failure.describe(&Plain), |()| "proved".into());
        (!expected(&result)).then(|| format!("{text}\n    {outcome}"))
    };
    let misses: Vec<_> = statements.iter().filter_map(miss).collect();
    assert!(misses.is_empty(), "\n{}", misses.join("\n"));
}

fn assert_proved(effort: Effort, statements: &[&str]) {
    assert_all(statements, effort, Result::is_ok);
}

fn assert_refuted(effort: Effort, statements: &[&str]) {
    assert_all(statements, effort, |result| matches!(result, Err(Failure::False(_))));
}
