//! Derivatives against difference quotients, and definitions against the standard library's functions.
//! Floats serve here, since exact arithmetic cannot evaluate `exp`, `sin` and the like.

use super::{Generator, Outcome, holds};
use crate::notation::{bindings, definition, term};
use dlproof_kernel::{Binary, Binding, Bindings, FormulaKind, Term, TermKind, Unary, Var};
use num_traits::ToPrimitive;

const TOLERANCE: f64 = 1e-4;

fn smooth_term(random: &mut Generator, depth: usize) -> Term {
    use Unary::{Acos, Asin, Atan, Cos, Exp, Ln, Neg, Sin, Sqrt};
    let Some(less) = depth.checked_sub(1) else {
        return if random.one_in(4) { random.number() } else { Term::from(&random.var()) };
    };
    let a = smooth_term(random, less);
    match random.below(5) {
        0 | 1 => random.pick(&[Neg, Sqrt, Exp, Ln, Sin, Cos, Atan, Asin, Acos]).of(a),
        2 => a.pow(random.below(5) as u32),
        _ => random
            .pick(&[Binary::Add, Binary::Sub, Binary::Mul, Binary::Div, Binary::Pow])
            .of(a, smooth_term(random, less)),
    }
}

/// `None` outside a function's domain, or where floats are too coarse.
fn approximate(term: &Term, state: &dyn Fn(&Var) -> Option<f64>) -> Option<f64> {
    let value = |operand| approximate(operand, state);
    let result = match term.kind() {
        TermKind::Var(var) => state(var)?,
        TermKind::Number(number) => number.value().to_f64()?,
        TermKind::Power(a, exponent) => value(a)?.powi(*exponent as i32),
        TermKind::Unary(Unary::Neg, a) => -value(a)?,
        TermKind::Unary(Unary::Sqrt, a) => value(a)?.sqrt(),
        TermKind::Unary(Unary::Exp, a) => value(a)?.exp(),
        TermKind::Unary(Unary::Ln, a) => value(a)?.ln(),
        TermKind::Unary(Unary::Sin, a) => value(a)?.sin(),
        TermKind::Unary(Unary::Cos, a) => value(a)?.cos(),
        TermKind::Unary(Unary::Atan, a) => value(a)?.atan(),
        TermKind::Unary(Unary::Asin, a) => value(a)?.asin(),
        TermKind::Unary(Unary::Acos, a) => value(a)?.acos(),
        TermKind::Binary(Binary::Pow, a, b) => value(a).filter(|base| *base > 0.0)?.powf(value(b)?),
        TermKind::Binary(Binary::Add, a, b) => value(a)? + value(b)?,
        TermKind::Binary(Binary::Sub, a, b) => value(a)? - value(b)?,
        TermKind::Binary(Binary::Mul, a, b) => value(a)? * value(b)?,
        TermKind::Binary(Binary::Div, a, b) => value(a)? / value(b)?,
        other => unreachable!("{other:?}"),
    };
    (result.abs() < 1e3).then_some(result)
}

fn error(field: &Bindings, term: &Term) -> Option<f64> {
    const STEP: f64 = 1e-7;
    let start = |var: &Var| {
        Some(if var.as_str() == "x" {
            0.7
        } else if var.as_str() == "y" {
            1.9
        } else {
            -0.43
        })
    };
    let after = |time: f64| {
        approximate(term, &|var| {
            Some(
                start(var)?
                    + time * field.get(var).map_or(Some(0.0), |rate| approximate(rate, &start))?,
            )
        })
    };
    let quotient = (after(STEP)? - after(-STEP)?) / (2.0 * STEP);
    Some((approximate(&field.derivative(term).unwrap(), &start)? - quotient).abs())
}

#[test]
fn derivatives_are_rates_of_change() {
    holds("Derivative", Generator::real, |random| {
        let field = Bindings::new(
            ["x", "y"].map(|name| Binding::new(&Var::new(name), smooth_term(random, 1))),
        )
        .unwrap();
        let term = smooth_term(random, 3);
        match error(&field, &term) {
            None => Outcome::Undecided,
            Some(error) if error < TOLERANCE => Outcome::Confirmed,
            Some(error) => {
                Outcome::Falsified(format!("{term:?} along {field:?} is off by {error}"))
            }
        }
    });
}

/// Random terms seldom have these inside their domains, with every argument changing.
#[test]
fn inverse_functions_and_powers_have_their_rates_of_change() {
    let field = bindings("x'=y, y'=3");
    for text in ["atan(x*y)", "asin(x/y)", "acos(x/y)", "x^y", "y^(z*x)", "2^x", "x^z"] {
        assert!(error(&field, &term(text)).is_some_and(|error| error < TOLERANCE), "{text}");
    }
}

#[test]
fn definitions_agree_with_floats_up_to_the_ends_of_their_domains() {
    let unit = [-1.0, -0.8, -0.1, 0.0, 0.5, 1.0];
    for (text, points) in
        [("asin(x)", unit), ("acos(x)", unit), ("x^y", [0.01, 0.5, 1.0, 2.0, 3.5, 40.0])]
    {
        let axiom = definition(text).formula().unwrap();
        let FormulaKind::Binary(_, _, equation) = axiom.kind() else { panic!("no condition") };
        let FormulaKind::Compare(_, left, right) = equation.kind() else { panic!("no equation") };
        for x in points {
            let state = |var: &Var| Some(if var.as_str() == "x" { x } else { -1.3 });
            let error = approximate(&(left - right), &state).unwrap();
            assert!(error.abs() < 1e-9, "{text} at {x}");
        }
    }
}
