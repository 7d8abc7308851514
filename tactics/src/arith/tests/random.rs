//! Random statements in the fragments where arithmetic claims to be complete. Each must be proved
//! or refuted, and the kernel checks either answer.

use dlproof_algebra::Random;

use super::{Plain, decide, sequent};
use crate::error::Failure;
use crate::proof::Effort;

fn pick<'a>(random: &mut Random, choices: &[&'a str]) -> &'a str {
    choices[random.below(choices.len())]
}

fn formula(random: &mut Random, depth: usize, term: fn(&mut Random) -> String) -> String {
    if depth == 0 {
        return format!(
            "{} {} {}",
            term(random),
            pick(random, &["<", "<=", "=", "!=", ">=", ">"]),
            random.integer(2)
        );
    }
    let (left, right) = (formula(random, depth - 1, term), formula(random, depth / 2, term));
    format!("({left} {} {right})", pick(random, &["&", "&", "|", "->", "<->"]))
}

fn assert_decided(statement: impl Fn(&mut Random) -> String) {
    let (random, mut proved, mut refuted) = (&mut Random::new(7), 0, 0);
    for _ in 0..100 {
        let text = statement(random);
        match decide(&sequent(&text), Effort::Full) {
            Ok(()) => proved += 1,
            Err(Failure::False(_)) => refuted += 1,
            Err(failure) => panic!("{text}: {}", failure.describe(&Plain)),
        }
    }
    assert!(proved >= 5 && refuted >= 5, "{proved} proved, {refuted} refuted");
}

fn implication(random: &mut Random, hypotheses: usize, term: fn(&mut Random) -> String) -> String {
    let hypotheses: Vec<_> =
        (0..hypotheses).map(|index| formula(random, index % 2, term)).collect();
    format!("{} -> {}", hypotheses.join(" & "), formula(random, 1, term))
}

fn linear(random: &mut Random) -> String {
    let names = ["x", "y", "z"];
    format!("({})*{} + {}", random.integer(2), pick(random, &names), pick(random, &names))
}

#[test]
fn linear_with_functions() {
    assert_decided(|random| {
        implication(random, 6, |random| {
            let (a, b) = (linear(random), linear(random));
            match random.below(6) {
                0 => format!("abs({a}) - ({b})"),
                1 => format!("min({a}, abs({b}))"),
                2 => format!("x - max({a}, {b})"),
                3 => format!("f({a})"),
                _ => a,
            }
        })
    });
}

#[test]
fn one_variable() {
    assert_decided(|random| {
        implication(random, 3, |random| {
            let factors = ["x", "(x^2-2)", "(x^2-2)^2", "(x^3-x-1)", "(2*x+1)^3", "(x^4-3*x+1)"];
            format!(
                "{}*{} + ({})",
                pick(random, &factors),
                pick(random, &factors),
                random.integer(1)
            )
        })
    });
}

#[test]
fn linear_with_quantifiers() {
    assert_decided(|random| {
        let [outer, inner] = [(); 2].map(|()| pick(random, &["forall", "exists"]));
        format!("\\{outer} y \\{inner} z {}", formula(random, 2, linear))
    });
}

/// No method is complete here, but these are small enough for conflicts and radicals.
#[test]
fn quadratic_in_three_variables() {
    assert_decided(|random| {
        implication(random, 4, |random| {
            let factors = ["x", "y", "z", "(x-y)", "(z+1)"];
            format!("{}*{} + {}", pick(random, &factors), pick(random, &factors), linear(random))
        })
    });
}
