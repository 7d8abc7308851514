//! Every axiom and rule on random input over few names: what the kernel accepts is never false.
//!
//! `DLPROOF_CASES` sets the number of cases for each, and `--nocapture` shows how many the kernel
//! accepted and how many the evaluator decided. A case is known by its seed.

mod axioms;
mod certificates;
mod derivatives;
mod generator;
mod odes;
mod rules;

use crate::semantics::{Evaluator, Line, Meaning, Reading, State, Truth};
use dlproof_kernel::{Axiom, Connective, Formula, FormulaKind};
use dlproof_parser::Printer;
use generator::Generator;

const QUICK_CASES: u64 = 200;
/// A property must be put to a real test in one case out of this many.
const RAREST: u64 = 20;
const STATES_PER_CASE: usize = 4;

/// Later ones say more.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Refused,
    /// The evaluator could not tell, or the claim held only because a hypothesis did not.
    Undecided,
    Confirmed,
    Falsified(String),
}

fn cases() -> u64 {
    std::env::var("DLPROOF_CASES")
        .map_or(QUICK_CASES, |count| count.parse().expect("a number of cases"))
}

fn holds(name: &str, case: impl Fn(&mut Generator) -> Outcome) {
    let (cases, mut accepted, mut decided) = (cases(), 0, 0);
    for seed in 0..cases {
        match case(&mut Generator::new(seed)) {
            Outcome::Refused => {}
            Outcome::Undecided => accepted += 1,
            Outcome::Confirmed => (accepted, decided) = (accepted + 1, decided + 1),
            Outcome::Falsified(what) => panic!("{name}, seed {seed}: {what}"),
        }
    }
    println!("{name}: {cases} cases, {accepted} accepted, {decided} decided");
    assert!(decided > 0 && decided * RAREST >= cases, "{name} is hardly tested");
}

/// Judges a claim in several states, each with its own meaning of the symbols. `judge` gives `None`
/// where there is nothing to learn.
fn sampled(
    random: &mut Generator,
    shown: impl Fn() -> String,
    judge: impl Fn(Evaluator, &State) -> Option<bool>,
) -> Outcome {
    let outcomes = (0..STATES_PER_CASE).map(|_| {
        let (state, meaning) = (random.state(), Meaning(random.below(1000) as u64));
        match judge(Evaluator { meaning, reading: Reading::Plain, line: &Line::default() }, &state)
        {
            None => Outcome::Undecided,
            Some(true) => Outcome::Confirmed,
            Some(false) => {
                Outcome::Falsified(format!("{}\nfails in {state:?} with {meaning:?}", shown()))
            }
        }
    });
    outcomes.max().unwrap()
}

fn known(truth: Truth) -> Option<bool> {
    truth.is_known().then_some(truth == Truth::True)
}

/// `A -> B -> C` is put to the test only where `A` and `B` are true.
fn validity(random: &mut Generator, formula: &Formula) -> Outcome {
    sampled(
        random,
        || Printer::new().formula(formula),
        |evaluator, state| {
            let mut claim = formula;
            while let FormulaKind::Binary(Connective::Implies, hypothesis, conclusion) =
                claim.kind()
            {
                known(evaluator.formula(hypothesis, state)).filter(|holds| *holds)?;
                claim = conclusion;
            }
            known(evaluator.formula(claim, state))
        },
    )
}

fn is_valid(name: &str, instance: impl Fn(&mut Generator) -> Axiom) {
    holds(name, |random| match instance(random).formula() {
        Ok(formula) => validity(random, &formula),
        Err(_) => Outcome::Refused,
    });
}

/// Shows that the search can fail: it must find an unsound schema out.
#[track_caller]
fn is_found_out(instance: impl Fn(&mut Generator) -> Option<Formula>) {
    let is_falsified = |seed| {
        let random = &mut Generator::new(seed);
        instance(random)
            .is_some_and(|formula| matches!(validity(random, &formula), Outcome::Falsified(_)))
    };
    assert!((0..50 * QUICK_CASES).any(is_falsified));
}
