//! Values in floating point. Each carries a bound on its error, so a comparison may be too close to call.

use super::Function;
use super::atoms::signs_of;
use dlproof_algebra::Rational;
use dlproof_kernel::{Binary, Connective, Formula, FormulaKind, Term, TermKind, Unary};
use std::cmp::Ordering;

/// The relative error that each operation may add.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// A value, which is not a number where it is unknown.
#[derive(Clone, Copy)]
struct Estimate {
    value: f64,
    error: f64,
}

impl Estimate {
    fn new(value: f64, inherited: f64) -> Self {
        Self { value, error: inherited + ROUNDING * value.abs() }
    }

    fn times(self, other: Self) -> Self {
        let inherited =
            self.error * (other.value.abs() + other.error) + other.error * self.value.abs();
        Self::new(self.value * other.value, inherited)
    }

    /// For a function that is monotone, or changes little, within the error.
    fn through(self, function: impl Fn(f64) -> f64) -> Self {
        let value = function(self.value);
        let change = |shift: f64| (function(self.value + shift) - value).abs();
        Self::new(value, change(self.error) + change(-self.error))
    }

    /// The sign, with `Equal` for too close to call.
    fn sign(self) -> Option<Ordering> {
        let sign = if self.value.abs() <= 4.0 * self.error { 0.0 } else { self.value };
        sign.partial_cmp(&0.0).filter(|_| self.error.is_finite())
    }
}

/// Values for some terms. Any other built-in function is computed.
#[derive(Clone, Copy)]
pub(crate) struct Valuation<'a>(pub(crate) &'a dyn Fn(&Term) -> Option<f64>);

impl Valuation<'_> {
    pub(crate) fn value(self, term: &Term) -> f64 {
        self.estimate(term).value
    }

    /// Whether the formula is a comparison that has this truth value, beyond any doubt from rounding.
    pub(crate) fn clearly(self, formula: &Formula, truth: bool) -> bool {
        let FormulaKind::Compare(relation, a, b) = formula.kind() else { return false };
        self.estimate(&(a - b))
            .sign()
            .is_some_and(|sign| sign.is_ne() && signs_of(*relation).allows(sign) == truth)
    }

    /// The truth of a formula without binders, where values too close to call count as equal.
    pub(crate) fn truth(self, formula: &Formula) -> Option<bool> {
        match formula.kind() {
            FormulaKind::Compare(relation, a, b) => {
                Some(signs_of(*relation).allows(self.estimate(&(a - b)).sign()?))
            }
            FormulaKind::Binary(Connective::And, p, q) => {
                if self.truth(p)? {
                    self.truth(q)
                } else {
                    Some(false)
                }
            }
            FormulaKind::Binary(Connective::Implies, p, q) => {
                if self.truth(p)? {
                    self.truth(q)
                } else {
                    Some(true)
                }
            }
            _ => None,
        }
    }

    fn estimate(self, term: &Term) -> Estimate {
        if let Some(value) = self.0(term) {
            return Estimate::new(value, 0.0);
        }
        if let Some((function, argument)) = Function::applied_in(term) {
            let x = self.estimate(argument);
            return match function {
                Function::Sin | Function::Cos => Estimate::new(function.at(x.value), x.error),
                Function::Exp | Function::Ln => x.through(|x| function.at(x)),
            };
        }
        match term.kind() {
            TermKind::Number(number) => Estimate::new(Rational::from(number.value()).to_f64(), 0.0),
            TermKind::Unary(Unary::Neg, a) => self.estimate(a).through(|x| -x),
            TermKind::Unary(Unary::Abs, a) => self.estimate(a).through(f64::abs),
            TermKind::Unary(Unary::Sqrt, a) => self.estimate(a).through(f64::sqrt),
            TermKind::Power(a, exponent) => {
                self.estimate(a).through(|x| x.powf(f64::from(*exponent)))
            }
            TermKind::Binary(operator, a, b) => {
                combine(*operator, self.estimate(a), self.estimate(b))
            }
            _ => Estimate::new(f64::NAN, 0.0),
        }
    }
}

fn combine(operator: Binary, a: Estimate, b: Estimate) -> Estimate {
    let value = match operator {
        Binary::Add => a.value + b.value,
        Binary::Sub => a.value - b.value,
        Binary::Min => a.value.min(b.value),
        Binary::Max => a.value.max(b.value),
        Binary::Mul => return a.times(b),
        Binary::Div if b.sign().is_some_and(Ordering::is_ne) => {
            return a.times(b.through(f64::recip));
        }
        Binary::Pow if a.sign() == Some(Ordering::Greater) => {
            return b.times(a.through(f64::ln)).through(f64::exp);
        }
        _ => f64::NAN,
    };
    Estimate::new(value, a.error + b.error)
}
