//! Derivatives against difference quotients. Floats serve here, since exact arithmetic cannot
//! evaluate `exp`, `ln`, `sin` and `cos`.

use super::{Generator, Outcome, holds};
use dlproof_kernel::{Binary, Binding, Bindings, Term, TermKind, Unary, Var};
use num_traits::ToPrimitive;

const TOLERANCE: f64 = 1e-4;

fn smooth_term(random: &mut Generator, depth: usize) -> Term {
    use Unary::{Cos, Exp, Ln, Neg, Sin, Sqrt};
    let Some(less) = depth.checked_sub(1) else {
        return if random.one_in(4) { random.number() } else { Term::from(&random.var()) };
    };
    let a = smooth_term(random, less);
    match random.below(5) {
        0 | 1 => random.pick(&[Neg, Sqrt, Exp, Ln, Sin, Cos]).of(a),
        2 => a.pow(random.below(5) as u32),
        _ => random
            .pick(&[Binary::Add, Binary::Sub, Binary::Mul, Binary::Div])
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
    holds("Derivative", |random| {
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
