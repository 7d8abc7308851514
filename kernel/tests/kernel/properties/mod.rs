//! Every axiom and rule on random input over few names: what the kernel accepts is never false.
//!
//! Each is tested on the real numbers. One that does not rest on them is also tested in a world of three
//! numbers, on more cases and in all its states.
//!
//! `DLPROOF_CASES` sets the number of cases for each, and `--nocapture` shows how many the kernel
//! accepted and how many the evaluator decided. A case is known by its seed.

mod axioms;
mod certificates;
mod derivatives;
mod forms;
mod generator;
mod odes;
mod rules;
mod unsound;
mod variables;

use crate::semantics::{Evaluator, Line, Point, Reading, Region, State, Truth, World};
use dlproof_kernel::{Axiom, Connective, Formula, FormulaKind};
use dlproof_parser::Printer;
use forms::Form;
use generator::Generator;

const QUICK_CASES: u64 = 200;
/// How many times as many cases the finite world gets.
const FINITE_FACTOR: u64 = 5;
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

/// Makes the generator for a seed, and so picks the real numbers or the finite world.
type Kind = fn(u64) -> Generator;

/// Gives the number of decided cases that have each [`Form`].
fn holds(name: &str, kind: Kind, case: impl Fn(&mut Generator) -> Outcome) -> [u64; 3] {
    let (name, cases) = match kind(0).is_finite() {
        true => (format!("{name}, finite"), FINITE_FACTOR * cases()),
        false => (name.to_owned(), cases()),
    };
    let (mut accepted, mut decided, mut forms) = (0, 0, [0; 3]);
    for seed in 0..cases {
        let random = &mut kind(seed);
        match case(random) {
            Outcome::Refused => {}
            Outcome::Undecided => accepted += 1,
            Outcome::Confirmed => {
                (accepted, decided) = (accepted + 1, decided + 1);
                random.noted().iter().for_each(|&form| forms[form as usize] += 1);
            }
            Outcome::Falsified(what) => panic!("{name}, seed {seed}: {what}"),
        }
    }
    println!(
        "{name}: {cases} cases, {accepted} accepted, {decided} decided, {forms:?} with {:?}",
        Form::ALL
    );
    assert!(decided > 0 && decided * RAREST >= cases, "{name} is hardly tested");
    forms
}

fn holds_of_all_forms(name: &str, kind: Kind, case: impl Fn(&mut Generator) -> Outcome) {
    for (count, form) in holds(name, kind, case).into_iter().zip(Form::ALL) {
        assert!(count > 0, "{name} is never decided with a {form:?}");
    }
}

/// Judges a claim in several states, each with its own meaning of the symbols. `judge` gives `None`
/// where there is nothing to learn.
fn sampled(
    random: &mut Generator,
    shown: impl Fn() -> String,
    judge: impl Fn(Evaluator, &State) -> Option<bool>,
) -> Outcome {
    let outcomes = (0..STATES_PER_CASE).map(|_| {
        let (state, meaning) = (random.state(), random.meaning());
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

/// Judges a claim in all states of one finite world. `judge` gives where it is put to the test, and
/// where it holds.
fn exhausted(
    random: &mut Generator,
    shown: impl Fn() -> String,
    judge: impl Fn(World) -> (Region, Region),
) -> Outcome {
    let meaning = random.meaning();
    let (tested, holding) = judge(World::new(meaning));
    match Point::all().find(|&point| (tested & !holding).contains(point)) {
        Some(point) => {
            Outcome::Falsified(format!("{}\nfails in {point:?} with {meaning:?}", shown()))
        }
        None if tested == Region::NONE => Outcome::Undecided,
        None => Outcome::Confirmed,
    }
}

/// `A -> B -> C` is put to the test only where `A` and `B` are true.
fn validity(random: &mut Generator, formula: &Formula) -> Outcome {
    random.note([formula]);
    let (mut hypotheses, mut claim) = (Vec::new(), formula);
    while let FormulaKind::Binary(Connective::Implies, hypothesis, conclusion) = claim.kind() {
        hypotheses.push(hypothesis);
        claim = conclusion;
    }
    let shown = || Printer::new().formula(formula);
    if random.is_finite() {
        return exhausted(random, shown, |world| {
            (
                hypotheses.iter().fold(Region::ALL, |all, p| all & world.formula(p)),
                world.formula(claim),
            )
        });
    }
    sampled(random, shown, |evaluator, state| {
        let is_tested = hypotheses.iter().all(|p| evaluator.formula(p, state) == Truth::True);
        is_tested.then(|| known(evaluator.formula(claim, state)))?
    })
}

fn axiom_validity(random: &mut Generator, instance: impl Fn(&mut Generator) -> Axiom) -> Outcome {
    instance(random).formula().map_or(Outcome::Refused, |formula| validity(random, &formula))
}

/// For an axiom that has no place for a formula or a program.
fn is_valid_of_terms(name: &str, instance: impl Fn(&mut Generator) -> Axiom) {
    holds(name, Generator::real, |random| axiom_validity(random, &instance));
}

fn is_valid(name: &str, instance: impl Fn(&mut Generator) -> Axiom) {
    holds_of_all_forms(name, Generator::real, |random| axiom_validity(random, &instance));
}

fn is_valid_anywhere(name: &str, instance: impl Fn(&mut Generator) -> Axiom) {
    is_valid(name, &instance);
    holds_of_all_forms(name, Generator::finite, |random| axiom_validity(random, &instance));
}

fn finds_out(kind: Kind, instance: impl Fn(&mut Generator) -> Option<Formula>) -> bool {
    (0..50 * QUICK_CASES).any(|seed| {
        let random = &mut kind(seed);
        instance(random)
            .is_some_and(|formula| matches!(validity(random, &formula), Outcome::Falsified(_)))
    })
}

/// Shows that the search can fail: it must find an unsound schema out.
#[track_caller]
fn is_found_out(instance: impl Fn(&mut Generator) -> Option<Formula>) {
    assert!(finds_out(Generator::real, instance), "not on the real numbers");
}

#[track_caller]
fn is_found_out_anywhere(instance: impl Fn(&mut Generator) -> Option<Formula>) {
    assert!(finds_out(Generator::finite, &instance), "not in the finite world");
    is_found_out(instance);
}
