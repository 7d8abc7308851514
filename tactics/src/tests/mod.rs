//! The derived rules and automation, in concrete syntax. They are tested from inside the crate so that
//! a rule's premises can be assumed, which shows that its derivation leaves nothing else open.

mod auto;
mod combinators;
mod exits;
mod games;
mod invariants;
mod limits;
mod liveness;
mod logic;
mod loops;
mod odes;
mod phrasing;
mod programs;
mod reach;
mod refutation;
mod stability;

use crate::error::Method;
use crate::{Context, Error, Goal, Locator, Notation, Proof, Tactic};
use dlproof_kernel::{Binding, Bindings, Expr, Formula, Position, Sequent, Term, Var};
use dlproof_parser::{Printer, parse_formula, parse_sequent, parse_term};

pub(crate) struct Plain;

impl Notation for Plain {
    fn expr(&self, expr: &Expr) -> String {
        Printer::new().expr(expr)
    }

    fn sequent(&self, sequent: &Sequent) -> String {
        Printer::new().sequent(sequent)
    }
}

fn f(text: &str) -> Formula {
    parse_formula(text).unwrap()
}

fn t(text: &str) -> Term {
    parse_term(text).unwrap()
}

fn goal(text: &str) -> Goal {
    Goal::new(parse_sequent(text).unwrap())
}

fn bind(pairs: &[(&str, &str)]) -> Bindings {
    Bindings::new(pairs.iter().map(|(var, term)| Binding::new(&Var::new(var), t(term)))).unwrap()
}

/// A position as scripts write it.
fn at(number: isize, path: &[usize]) -> Locator {
    let index = number.unsigned_abs() - 1;
    Locator::Position(
        if number < 0 { Position::left(index) } else { Position::right(index) },
        path.to_vec(),
    )
}

/// The error, with the goals that it is about.
fn explain(error: &Error) -> String {
    let goals = match error {
        Error::Unproved(obstacles) => {
            obstacles.iter().map(|obstacle| obstacle.sequent().clone()).collect()
        }
        Error::Unfinished(goals) => goals.clone(),
        _ => vec![],
    };
    goals
        .iter()
        .fold(error.describe(&Plain), |text, goal| format!("{text}\n  {}", Plain.sequent(goal)))
}

/// The tactic leaves exactly these goals.
#[track_caller]
fn leaves(tactic: Tactic, statement: &str, expected: &[&str]) {
    let root = goal(statement);
    let left = tactic
        .run(&Context::new(), &root)
        .unwrap_or_else(|error| panic!("{statement}: {}", explain(&error)));
    let show = |goal: &Goal| Plain.sequent(goal.sequent());
    let expected: Vec<_> = expected.iter().map(|text| show(&goal(text))).collect();
    assert_eq!(left.iter().map(show).collect::<Vec<_>>(), expected, "{statement}");
    for premise in &left {
        premise.close(&Proof::vouched(premise.sequent().clone())).unwrap();
    }
    let proof = root.finish().unwrap_or_else(|error| panic!("{statement}: {}", explain(&error)));
    assert_eq!(proof.theorem().is_some(), left.is_empty(), "{statement}");
}

/// The tactic proves each statement.
#[track_caller]
fn proves(tactic: Tactic, statements: &[&str]) {
    let failure = |statement: &&str| {
        let outcome = tactic.prove(&Context::new(), goal(statement).sequent());
        outcome
            .map(|proof| assert!(proof.theorem().is_some()))
            .err()
            .map(|error| format!("{statement}: {}", explain(&error)))
    };
    let failures: Vec<_> = statements.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// `auto` proves each statement by just these methods, which are named in the order of their first use.
#[track_caller]
fn automates(cases: &[(&str, &str)]) {
    let failure = |(expected, statement): &(&str, &str)| {
        let root = goal(statement);
        let script = match crate::search::auto::prove(&Context::new(), &root) {
            Ok(script) => script,
            Err(error) => return Some(format!("{statement}: {}", explain(&error))),
        };
        assert!(root.finish().unwrap().theorem().is_some());
        let mut names = Vec::new();
        for method in script.methods() {
            let name = match method {
                Method::Induction { origin, .. } => format!("Induction({origin:?})"),
                other => {
                    format!("{other:?}").chars().take_while(char::is_ascii_alphabetic).collect()
                }
            };
            names.extend((!names.contains(&name)).then_some(name));
        }
        (names.join(" ") != *expected).then(|| format!("{statement}: by {}", names.join(" ")))
    };
    let failures: Vec<_> = cases.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// The tactic fails with a message that has `cause` in it.
#[track_caller]
fn refuses(tactic: Tactic, statement: &str, cause: &str) {
    match tactic.run(&Context::new(), &goal(statement)) {
        Ok(left) => panic!("{statement}: accepted, with {} goals left", left.len()),
        Err(error) => {
            assert!(error.describe(&Plain).contains(cause), "{statement}: {}", explain(&error))
        }
    }
}
